//! What only a faulty solver could hand to the checker, and so no golden case can show.

use bumpalo::Bump;
use fgj_check::{Options, check};
use fgj_source::{Code, Sources};
use fgj_types::{ClassId, Completion, MethodId, Param, Program, Ty, TypeParam};

const FIRST: MethodId = MethodId::from_raw_unchecked(0);
const REFUSED: [Code; 1] = [Code::Internal];

/// The checker's codes for `text`, once `complete` has worked on what is written there.
fn codes(
    text: &str,
    unsolved: &[Option<MethodId>],
    complete: impl for<'a> FnOnce(&Program<'a>, &mut Completion<'a>),
) -> Vec<Code> {
    let (arena, mut sources) = (Bump::new(), Sources::default());
    sources.add("test.fgj", text);
    let resolved = fgj_resolve::resolve(&arena, &mut sources, Default::default());
    assert_eq!(resolved.diagnostics, []);
    let mut completion = Completion::start(&resolved.program);
    complete(&resolved.program, &mut completion);
    let checked = check(&resolved.program, &completion, Options { unsolved, ..Options::default() });
    checked.diagnostics.iter().map(|diagnostic| diagnostic.code).collect()
}

fn class_a<'a>(program: &Program<'a>) -> Ty<'a> {
    program[ClassId::new(1)].self_type
}

fn generics<'a>(program: &Program<'a>, bounds: &[Ty<'a>]) -> &'a [TypeParam<'a>] {
    program.name_generics(FIRST, bounds)
}

#[test]
fn a_written_type_must_stay() {
    let text = "class A { <T> Object m(Object x) { return this; } }";
    assert_eq!(codes(text, &[], |_, _| ()), []);
    assert_eq!(codes(text, &[], |p, c| c.signatures[FIRST].result = class_a(p)), REFUSED);
    assert_eq!(
        codes(text, &[], |p, c| c.signatures[FIRST].params = p.types.list(&[class_a(p)])),
        REFUSED
    );
    assert_eq!(
        codes(text, &[], |p, c| c.signatures[FIRST].generics = generics(p, &[class_a(p)])),
        REFUSED
    );
    assert_eq!(codes(text, &[], |_, c| c.signatures[FIRST].generics = &[]), REFUSED);
}

#[test]
fn only_an_open_list_of_type_parameters_may_grow() {
    let grown = |header: &str| {
        codes(&format!("class A {{ {header} m() {{ return this; }} }}"), &[], |p, c| {
            c.signatures[FIRST].generics = generics(p, &[p.types.object(); 2]);
            c.signatures[FIRST].result = class_a(p);
        })
    };
    assert_eq!(grown("<T>"), []);
    assert_eq!(grown("<>"), REFUSED);
    assert_eq!(grown("<T> A"), REFUSED);
}

#[test]
fn written_type_arguments_must_stay() {
    let changed = codes("class A { } class B<X> { } new B<Object>()", &[], |p, c| {
        c.type_args[p.main.unwrap().id] = p.types.list(&[class_a(p)]);
    });
    assert_eq!(changed, REFUSED);
}

#[test]
fn no_variable_may_be_left_over() {
    let text = "class B<X> { } new B()";
    let with = |leaf: for<'a> fn(&Program<'a>) -> Ty<'a>| {
        codes(text, &[], |p, c| c.type_args[p.main.unwrap().id] = p.types.list(&[leaf(p)]))
    };
    assert_eq!(with(|p| p.types.object()), []);
    assert_eq!(with(|p| p.types.var(0)), REFUSED);
    assert_eq!(with(|p| p.types.param(Param::Class(0))), REFUSED);
    assert_eq!(with(|p| p.types.error()), [Code::MissingAnnotation]);
}

#[test]
fn a_bound_must_be_a_class_type() {
    let bare = codes("class A { m() { return this; } }", &[], |p, c| {
        c.signatures[FIRST].generics =
            generics(p, &[p.types.object(), p.types.param(Param::Method(0))]);
        c.signatures[FIRST].result = class_a(p);
    });
    assert_eq!(bare, REFUSED);
}

#[test]
fn only_an_unsolved_method_may_have_a_gap() {
    let text = "class A { m(x) { return x; } } new A().m(new A())";
    assert_eq!(codes(text, &[Some(FIRST)], |_, _| ()), []);
    assert_eq!(codes(text, &[], |_, _| ()), [Code::MissingAnnotation]);
}

#[test]
fn a_type_is_not_walked_at_its_written_size() {
    let doubled = codes("class P<X, Y> { } new P()", &[], |p, c| {
        let pair = |ty| p.types.class(ClassId::new(1), &[ty, ty]);
        let huge = (0..200).fold(p.types.object(), |ty, _| pair(ty));
        c.type_args[p.main.unwrap().id] = p.types.list(&[huge, huge]);
    });
    assert_eq!(doubled, []);
}
