//! The public API, as another crate sees it.

use std::time::Duration;

use fgj::{ErrorKind, Program};

fn program(text: &str) -> Program {
    Program::new().file("a.fgj", text)
}

#[test]
fn each_file_has_its_own_completion() {
    let two = program("class A { me() { return this; } }").file("b.fgj", "class B extends A { }");
    let wanted = ["class A { A me() { return this; } }", "class B extends A { }"];
    assert_eq!(two.complete().unwrap().value, wanted);
}

#[test]
fn a_limit_on_typings_says_when_it_cuts() {
    let two = program("class A { A f; } class B { B f; } class C { get(x) { return x.f; } }");
    let (all, first) = (&two.typings(2).unwrap().value[0], &two.typings(1).unwrap().value[0]);
    assert_eq!(all.signatures, ["(A) -> A", "(B) -> B"]);
    assert_eq!(first.signatures, ["(A) -> A"]);
    assert!(first.cut_short && !all.cut_short);
}

#[test]
fn a_warning_comes_with_the_answer() {
    let accepted = program("class A { } class B { } (A) new B()").check().unwrap();
    assert!(matches!(&accepted.warnings[..], [w] if w.is_warning && w.code == "W0301"));
}

#[test]
fn each_kind_of_error_is_told_apart() {
    let kind = |program: Program| program.run().unwrap_err().kind;
    let endless = "class A { go(x) { return x.go(this); } } new A().go(new A())";
    assert_eq!(kind(program("42").strict(true)), ErrorKind::Rejected);
    assert_eq!(kind(program("class A { }")), ErrorKind::Usage);
    assert_eq!(kind(program("1.div(0)")), ErrorKind::Evaluation);
    assert_eq!(kind(program(endless).fuel(100)), ErrorKind::Limit);
    assert_eq!(
        program(endless).timeout(Duration::ZERO).check().unwrap_err().kind,
        ErrorKind::Limit
    );
}

#[test]
fn the_callers_stack_may_be_small() {
    let casts = format!("{}new Object()", "(Object) ".repeat(100_000));
    assert_eq!(program(&casts).run().unwrap().value, "new Object()");
}
