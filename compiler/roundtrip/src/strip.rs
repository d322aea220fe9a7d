//! The paper's erasure on the class table, where old and new types can be compared.

use std::mem::replace;

use fgj_types::{Annotations, Binder, Expr, ExprKind, MethodId, Param, Program, TyKind, Types};

/// Takes a method's signature away and returns it. Its type parameters stay if a cast names one.
pub fn signature<'a>(program: &mut Program<'a>, id: MethodId) -> Annotations<'a> {
    let method = &program[id];
    let mut is_named = false;
    method.body.walk(&mut |expr| {
        if let ExprKind::Cast { target, .. } = expr.kind {
            program.types.replace(target.ty, |part| {
                is_named |= matches!(part.kind(), TyKind::Param(Param::Method(_)));
                None
            });
        }
    });
    let stripped = Annotations {
        generics: method.written.generics.filter(|_| is_named),
        params: program.types.arena().alloc_slice_fill_copy(method.params.len(), None),
        result: None,
    };
    replace(&mut program.methods[id].written, stripped)
}

/// Removes the type arguments, and the types of locals and lambda parameters, outside the library.
/// Those in a method that keeps its signature go too, as its callee may get other types.
pub fn bodies(program: &mut Program) {
    let types = &program.types;
    for method in &mut program.methods {
        if !program.classes[method.class].in_library {
            method.body = one(types, method.body);
        }
    }
    program.main = program.main.map(|main| one(types, main));
}

fn untyped<'a>(binder: &Binder<'a>) -> Binder<'a> {
    Binder { written: None, ..*binder }
}

fn one<'a>(types: &Types<'a>, expr: &Expr<'a>) -> &'a Expr<'a> {
    &all(types, std::slice::from_ref(expr))[0]
}

fn all<'a>(types: &Types<'a>, exprs: &[Expr<'a>]) -> &'a [Expr<'a>] {
    let copies = types.arena().alloc_slice_copy(exprs);
    for copy in copies.iter_mut() {
        match &mut copy.kind {
            ExprKind::Field { receiver: operand, .. }
            | ExprKind::Cast { operand, .. }
            | ExprKind::InstanceOf { operand, .. }
            | ExprKind::Throw { message: Some(operand), .. } => {
                *operand = one(types, operand);
            }
            ExprKind::Call { receiver, type_args, args, .. } => {
                (*receiver, *type_args, *args) = (one(types, receiver), None, all(types, args));
            }
            ExprKind::New { type_args, args, .. }
            | ExprKind::StaticCall { type_args, args, .. } => {
                (*type_args, *args) = (None, all(types, args))
            }
            ExprKind::Operation { args, .. } => *args = all(types, args),
            ExprKind::Lambda { params, body, .. } => {
                *params = types.arena().alloc_slice_fill_iter(params.iter().map(untyped));
                *body = one(types, body);
            }
            ExprKind::Let { local, value, body } => {
                *local = types.arena().alloc(untyped(local));
                (*value, *body) = (one(types, value), one(types, body));
            }
            ExprKind::Sequence { first, rest } => {
                (*first, *rest) = (one(types, first), one(types, rest))
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                for part in [condition, then, otherwise] {
                    *part = one(types, part);
                }
            }
            _ => {}
        }
    }
    copies
}
