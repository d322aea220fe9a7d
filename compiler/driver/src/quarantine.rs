//! Sets aside the declarations that the checker refuses. Inference takes written types for granted,
//! so they become error types, and it can still find what is wrong with the rest of the program.

use std::collections::BTreeSet;

use fgj_source::{Diagnostic, Span};
use fgj_types::{ClassId, Expr, ExprKind, Field, Program, Ty, TypeParam, Types, Written};

/// Replaces each declaration in which one of `errors` has its primary label.
pub fn quarantine<'a>(program: &mut Program<'a>, errors: &[Diagnostic]) {
    let places: BTreeSet<_> = errors
        .iter()
        .filter_map(|e| e.labels.first())
        .map(|l| (l.span.file, l.span.start))
        .collect();
    let faulty = |s: Span| places.range((s.file, s.start)..(s.file, s.end)).next().is_some();
    let Program { types, classes, methods, main, .. } = program;
    let arena = types.arena();
    let error = |written: Written| Written { ty: types.error(), span: written.span };
    let set_aside =
        |body: &Expr| &*arena.alloc(Expr { id: body.id, span: body.span, kind: ExprKind::Error });

    for class in classes {
        let Some((name, superclass)) = class.span.zip(class.superclass) else { continue };
        let supertypes = class.interfaces.iter().map(|interface| interface.span);
        let generics = class.generics.iter().filter_map(|generic| generic.span);
        // A superclass that is not written has the place of the class's name.
        if faulty(name.to(generics.chain(supertypes).fold(superclass.span, Span::max))) {
            let blank = |&written: &Written<'a>| Written {
                ty: blank_arguments(types, written.ty),
                ..written
            };
            class.generics = blank_bounds(types, class.generics, usize::MAX);
            class.superclass = Some(blank(&superclass));
            class.interfaces = arena.alloc_slice_fill_iter(class.interfaces.iter().map(blank));
        }
        class.fields = arena.alloc_slice_fill_iter(class.fields.iter().map(|&field| {
            if faulty(field.ty.span) { Field { ty: error(field.ty), ..field } } else { field }
        }));
    }
    for method in methods {
        if faulty(Span { end: method.body.span.start, ..method.span }) {
            let written = &mut method.written;
            // No class may be within an intersection that was refused, and then no call would be.
            written.generics = written.generics.map(|generics| blank_bounds(types, generics, 1));
            written.params =
                arena.alloc_slice_fill_iter(written.params.iter().map(|p| p.map(error)));
            written.result = written.result.map(error);
        }
        if faulty(method.span) && method.has_body() {
            method.body = set_aside(method.body);
        }
    }
    *main = main.map(|main| if faulty(main.span) { set_aside(main) } else { main });

    let mut downwards: Vec<ClassId> = program.classes.indices().collect();
    downwards
        .sort_by_key(|&class| program[class].depth as usize + program[class].all_interfaces.len());
    for class in downwards {
        program.inherit_interfaces(class);
    }
}

/// Keeps at most this many parts of each bound.
fn blank_bounds<'a>(
    types: &Types<'a>,
    generics: &[TypeParam<'a>],
    parts: usize,
) -> &'a [TypeParam<'a>] {
    let blank = |&param: &TypeParam<'a>| {
        let kept = param.bound.conjuncts().iter().take(parts);
        let kept: Vec<Ty> = kept.map(|&part| blank_arguments(types, part)).collect();
        TypeParam {
            bound: if let [only] = kept[..] { only } else { types.intersection(&kept) },
            ..param
        }
    };
    types.arena().alloc_slice_fill_iter(generics.iter().map(blank))
}

/// A bound or a superclass has to stay a class type.
fn blank_arguments<'a>(types: &Types<'a>, ty: Ty<'a>) -> Ty<'a> {
    ty.as_class().map_or(ty, |(class, args)| types.class(class, &vec![types.error(); args.len()]))
}
