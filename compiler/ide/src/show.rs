//! Declarations as the editor shows them. A huge type is cut short.

use fgj_types::{ClassId, ClassKind, Field, MethodId, Program, Scope, Signature, Ty, TypeParam};

/// How many names of one type are shown.
pub(crate) const NAMES: usize = 40;

pub(crate) fn ty<'a>(program: &Program<'a>, ty: Ty<'a>, scope: Scope<'a>) -> String {
    format!("{:.NAMES$}", program.show(ty, scope))
}

/// `<Z> (Z) -> Pair<Z, Y>`
pub(crate) fn signature<'a>(
    program: &Program<'a>,
    method: MethodId,
    signature: Signature<'a>,
) -> String {
    format!("{:.NAMES$}", program.show_signature(program[method].class, signature))
}

/// `Pair.setfst: <Z> (Z) -> Pair<Z, Y>`
pub(crate) fn method<'a>(program: &Program<'a>, method: MethodId, typing: Signature<'a>) -> String {
    format!("{}: {}", program.method_name(method), signature(program, method, typing))
}

/// `Pair.fst: X`
pub(crate) fn field<'a>(program: &Program<'a>, class: ClassId, field: &Field<'a>) -> String {
    let (owner, name) = (program.class_name(class), &program.names[field.name.symbol]);
    format!("{owner}.{name}: {}", ty(program, field.ty.ty, program.scope(class, &[])))
}

/// `class Pair<X, Y extends A> extends B implements I`
pub(crate) fn class(program: &Program, class: ClassId) -> String {
    let (declared, scope) = (&program[class], program.scope(class, &[]));
    let (keyword, before_interfaces) = match declared.kind {
        ClassKind::Plain => ("class", "implements"),
        ClassKind::Abstract => ("abstract class", "implements"),
        ClassKind::Final => ("final class", "implements"),
        ClassKind::Interface => ("interface", "extends"),
    };
    let mut text =
        format!("{keyword} {}{}", program.class_name(class), generics(program, scope.class, scope));
    text.extend(declared.superclass.map(|written| extends(program, written.ty, scope)));
    let interfaces: Vec<_> =
        declared.interfaces.iter().map(|written| ty(program, written.ty, scope)).collect();
    text.extend(
        (!interfaces.is_empty()).then(|| format!(" {before_interfaces} {}", interfaces.join(", "))),
    );
    text
}

/// `<X, Y extends A>`, or nothing.
pub(crate) fn generics<'a>(
    program: &Program<'a>,
    all: &[TypeParam<'a>],
    scope: Scope<'a>,
) -> String {
    let all: Vec<_> = all.iter().map(|generic| type_param(program, generic, scope)).collect();
    if all.is_empty() { String::new() } else { format!("<{}>", all.join(", ")) }
}

fn type_param<'a>(program: &Program<'a>, param: &TypeParam<'a>, scope: Scope<'a>) -> String {
    format!("{}{}", param.name, extends(program, param.bound, scope))
}

fn extends<'a>(program: &Program<'a>, bound: Ty<'a>, scope: Scope<'a>) -> String {
    if bound.is_object() {
        String::new()
    } else {
        format!(" extends {}", ty(program, bound, scope))
    }
}
