//! Each test gives texts, and the text or the differences that should come of them.

use bumpalo::Bump;
use fgj_resolve::{Resolved, resolve};
use fgj_rewrite::Dialect;
use fgj_source::{Code, Diagnostic, Sources, Span};
use fgj_types::{ClassId, Completion, ExprKind, Param, Program, Signature, Ty};

fn load<'a>(arena: &'a Bump, text: &str) -> (Resolved<'a>, Sources) {
    let mut sources = Sources::default();
    sources.add("test.fgj", text);
    let resolved = resolve(arena, &mut sources, Default::default());
    assert_eq!(resolved.diagnostics, []);
    (resolved, sources)
}

fn strip(text: &str, keep_abstract: bool) -> String {
    let arena = Bump::new();
    let (resolved, sources) = load(&arena, text);
    fgj_rewrite::strip(&resolved, &sources, keep_abstract).remove(0)
}

/// Completes a program as if each method had `generics` type parameters, and as if `ty` were
/// inferred for each parameter and result and as the one type argument of each call and `new`.
fn complete(
    text: &str,
    generics: usize,
    ty: impl for<'a> Fn(&Program<'a>) -> Ty<'a>,
) -> Result<String, Diagnostic> {
    let arena = Bump::new();
    let (resolved, sources) = load(&arena, text);
    let (program, ty) = (&resolved.program, ty(&resolved.program));
    let mut completion = Completion::start(program);
    for (id, method) in program.methods.iter_enumerated() {
        let generics = program.name_generics(id, &vec![program.types.object(); generics]);
        let params = program.types.list(&vec![ty; method.params.len()]);
        completion.signatures[id] = Signature { generics, params, result: ty };
    }
    for body in program.methods.iter().map(|method| method.body).chain(program.main) {
        body.walk(&mut |expr| {
            if matches!(expr.kind, ExprKind::Call { .. } | ExprKind::New { .. }) {
                completion.type_args[expr.id] = program.types.list(&[ty]);
            }
        });
    }
    let derivation = fgj_check::verify(program, false).derivation;
    Ok(fgj_rewrite::complete(&resolved, &sources, (&completion, &derivation), Dialect::Fgj)?
        .remove(0))
}

fn first_class<'a>(program: &Program<'a>) -> Ty<'a> {
    program[ClassId::new(1)].self_type
}

fn differences(completed: &str, source: &str) -> Vec<String> {
    let arena = Bump::new();
    let ((completed, files), (source, source_files)) =
        (load(&arena, completed), load(&arena, source));
    let start = Span { file: completed.files[0].id, start: 0, end: 0 };
    let found = fgj_rewrite::differences(&completed.program, start, &source.program, &source_files);
    found
        .iter()
        .map(|d| format!("{}: {}", files.text(d.labels[0].span), d.labels[0].message))
        .collect()
}

#[test]
fn a_completion_keeps_comments_line_ends_and_what_is_written() {
    let source = "class A {}\r\nclass B<X> { X x; B(x) { this.x = x; } // why\r\n\
                  \tm(/* p */ p, Object q) { return new B<>(this.m(p, this.<A>m(p, q))); } }\r\n\
                  new B(new A<>())";
    let wanted = "class A {}\r\nclass B<X> { X x; B(X x) { this.x = x; } // why\r\n\
                  \t<Y> A m(/* p */ A p, Object q) { return new B<A>(this.m<A>(p, this.<A>m(p, q))); } }\r\n\
                  new B<A>(new A<A>())";
    assert_eq!(complete(source, 1, first_class).unwrap(), wanted);
}

#[test]
fn inferred_type_parameters_follow_the_written_ones() {
    let completed = complete("class A { <T> m(T a, b) { return b; } }", 2, |program| {
        program.types.param(Param::Method(1))
    });
    assert_eq!(completed.unwrap(), "class A { <T, U> U m(T a, U b) { return b; } }");
}

#[test]
fn a_constructor_gets_the_types_of_inherited_fields() {
    let source = "class A {} class B<X> { X x; } class C extends B<A> { C(x) { super(x); } }";
    assert!(complete(source, 0, first_class).unwrap().contains("C(A x)"));
}

#[test]
fn a_parameter_that_hides_a_needed_class_gets_another_name() {
    let source = "class A {} class L<A> { L<A> next; m(x) { return (L<A>) x; } static s(A a) { return a; } }";
    let wanted = "class A {} class L<A1> { L<A1> next; A m(A x) { return (L<A1>) x; } static A s(A a) { return a; } }";
    assert_eq!(complete(source, 0, first_class).unwrap(), wanted);
}

#[test]
fn huge_types_reach_a_limit() {
    let code = |doublings: usize| {
        let source = "class P<X, Y> { m(a, b, c, d, e, f, g, h, i, j, k, l) { return a; } }";
        let completed = complete(source, 0, |program| {
            let double = |ty, _| program.types.class(ClassId::new(1), &[ty, ty]);
            (0..doublings).fold(program.types.object(), double)
        });
        completed.err().map(|error| error.code)
    };
    assert_eq!(code(10), None);
    assert_eq!(code(18), Some(Code::CompletionTooLarge));
    assert_eq!(code(40), Some(Code::TypeTooLarge));
}

#[test]
fn stripping_leaves_headers_fields_casts_and_comments() {
    let source = "class B<X> { X x; B(X x) { this.x = x; }\n\
                  <Y> B</* why */ Y // how\n> m(Y y) { return new B<Y>(this.<Y>m(y).m<Y>(y).x); }\n\
                  <Y, Z> B<Y> n(Z z) { return (B<Y>) z; } }";
    let wanted = "class B<X> { X x; B(x) { this.x = x; }\n\
                  /* why */ // how\nm(y) { return new B(this.m(y).m(y).x); }\n\
                  <Y, Z> n(z) { return (B<Y>) z; } }";
    assert_eq!(strip(source, false), wanted);
}

#[test]
fn only_a_method_that_passes_on_its_arguments_is_abstract() {
    let source =
        "class A { A m(A a, A b) { return this.m(a, b); } A n(A a, A b) { return this.n(b, a); } }";
    assert_eq!(strip(source, true), source.replace("A n(A a, A b)", "n(a, b)"));
    assert!(strip(source, false).starts_with("class A { m(a, b)"));
}

#[test]
fn a_completion_may_add_annotations_and_nothing_else() {
    let source = "class A {} class B<X> { X x; <T> m(T t, A a, b) { return new B(a).x; } } new A()";
    let completed =
        "class B<X extends Object> { X x; <S, U> A m(S t, A a, U b) { return (new B<A>(a)).x; } }
                     class A {} new A();";
    assert_eq!(differences(completed, source), [""; 0]);
    for (from, to, wanted) in [
        ("A a", "Object a", "Object: the source has another type"),
        ("<S, U>", "<S, U, A>", "A: the source has another type"),
        ("<S, U>", "<S extends A, U>", "m: the type parameters differ"),
        ("U b", "U c", "c: the source has `b`"),
        ("(a)", "(b)", "b: the source has another expression"),
        ("A {}", "A { n() { return this; } }", "n: the source has no method `n` in this class"),
        ("A {}", "A {} class C {}", "C: the source has no class `C`"),
        ("X extends Object", "X extends A", "B: the type parameters differ"),
        ("new A();", "", ": the main expression of the source is missing"),
    ] {
        assert_eq!(differences(&completed.replace(from, to), source), [wanted]);
    }
}
