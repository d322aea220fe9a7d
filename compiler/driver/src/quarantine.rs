//! Sets aside the declarations that the checker refuses. Inference takes written types for granted,
//! so they become error types, and it can still find what is wrong with the rest of the program.

use std::collections::BTreeSet;

use fgj_source::{Diagnostic, Span};
use fgj_types::{Expr, ExprKind, Field, Program, Ty, TypeParam, Types, Written};

/// Replaces each declaration in which one of `errors` has its primary label.
pub fn quarantine(program: &mut Program, errors: &[Diagnostic]) {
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
        let Some(superclass) = &mut class.superclass else { continue };
        if class.span.is_some_and(|name| faulty(name.to(header_end(class.generics, superclass)))) {
            class.generics = blank_bounds(types, class.generics);
            superclass.ty = blank_arguments(types, superclass.ty);
        }
        class.fields = arena.alloc_slice_fill_iter(class.fields.iter().map(|&field| {
            if faulty(field.ty.span) { Field { ty: error(field.ty), ..field } } else { field }
        }));
    }
    for method in methods {
        if faulty(Span { end: method.body.span.start, ..method.span }) {
            let written = &mut method.written;
            written.generics = written.generics.map(|generics| blank_bounds(types, generics));
            written.params =
                arena.alloc_slice_fill_iter(written.params.iter().map(|p| p.map(error)));
            written.result = written.result.map(error);
        }
        if faulty(method.span) {
            method.body = set_aside(method.body);
        }
    }
    *main = main.map(|main| if faulty(main.span) { set_aside(main) } else { main });
}

/// A superclass that is not written has the place of the class's name.
fn header_end(generics: &[TypeParam], superclass: &Written) -> Span {
    generics.iter().filter_map(|generic| generic.span).fold(superclass.span, Span::max)
}

fn blank_bounds<'a>(types: &Types<'a>, generics: &[TypeParam<'a>]) -> &'a [TypeParam<'a>] {
    let blank = |&p: &TypeParam<'a>| TypeParam { bound: blank_arguments(types, p.bound), ..p };
    types.arena().alloc_slice_fill_iter(generics.iter().map(blank))
}

/// A bound or a superclass has to stay a class type.
fn blank_arguments<'a>(types: &Types<'a>, ty: Ty<'a>) -> Ty<'a> {
    ty.as_class().map_or(ty, |(class, args)| types.class(class, &vec![types.error(); args.len()]))
}
