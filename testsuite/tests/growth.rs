//! Programs of ten times the classes take at most fifteen times the solver's steps. No clock is read.

use fgj_driver::{Bump, Options, on_deep_stack};
use fgj_testsuite::count_steps;
use fgj_testsuite::generate::compile;

/// The first classes, and those that are repeated, with `#` for their number and `@` for the one before.
type Shape = [&'static str; 2];

/// The type of the field tells which override is called.
const LISTS: Shape = [
    "class List<A> { map(f) { return this.map(f); } }
     class Fn<A, B> { B apply(A a) { return this.apply(a); } }
     class C0<A> extends List<A> { map(f) { return new C0(); } }",
    "class C#<A> extends List<A> {
       A head; C@<A> rest;
       map(f) { return new C#(f.apply(this.head), this.rest.map(f)); }
     }",
];

/// Only inference tells.
const CODECS: Shape = [
    r#"interface Codec<A> { write(a); }
       class T0 { static codec() { return new C0(); } }
       class C0 implements Codec<T0> { public write(t) { return ""; } }"#,
    r#"class T# { T@ inner; String name; static codec() { return new C#(); } }
       class C# implements Codec<T#> {
         public write(t) { return T@.codec().write(t.inner) + t.name; }
       }"#,
];

/// No copy mentions another.
const VECTORS: Shape = [
    "",
    "class V# {
       double x;
       add(o) { return new V#(x + o.x); }
       scale(k) { return new V#(x * k); }
       dot(o) { return x * o.x; }
       norm() { return dot(this); }
       mix(o, k) { return scale(k).add(o.scale(k)); }
     }
     class B# { V# place; V# speed; energy(o) { return o.speed.dot(speed) + o.place.norm(); } }",
];

/// Each copy mentions the one before.
const BUILDERS: Shape = [
    "import java.util.function.*; class B0 { build() { return 0; } }",
    "class B# {
       B@ inner;
       build() { return inner.build() + 1; }
       map(f) { return f.apply(build()); }
     }",
];

const TOWER: Shape =
    ["class D0 { with(x) { return x; } }", "class D# extends D@ { with(x) { return x; } }"];

/// Replaces the first of two texts by the second in the middle copy.
type Mistake = [&'static str; 2];

const MOST_GROWTH: u32 = 15;

/// The steps for so many copies and for ten times as many. Both programs must have these errors.
fn steps(copies: usize, text: impl Fn(usize) -> String, wanted: &[&str]) -> [u32; 2] {
    [copies, 10 * copies].map(text).map(|text| {
        let infer = |budget: fgj_source::Budget| {
            let arena = Bump::new();
            let found = compile(&arena, &text).infer(Options { budget, ..<_>::default() });
            let codes: Vec<_> = found.diagnostics.iter().map(|it| it.code.as_str()).collect();
            assert_eq!(codes, wanted, "{:?}", found.diagnostics);
        };
        on_deep_stack(|| count_steps(infer)).expect("there is room for a stack")
    })
}

fn assert_linear(shape: Shape, is_reversed: bool, mistakes: &[Mistake], wanted: &[&str]) {
    let [short, long] = steps(100, |count| text(shape, count, is_reversed, mistakes), wanted);
    assert!(long <= MOST_GROWTH * short, "{long} steps against {short} with {mistakes:?}");
}

fn text([first, copy]: Shape, count: usize, is_reversed: bool, mistakes: &[Mistake]) -> String {
    let copy = |place: usize| {
        let number = if is_reversed { count + 1 - place } else { place };
        let own = mistakes.iter().filter(|_| number == count / 2);
        let text = own.fold(copy.to_owned(), |text, [right, wrong]| {
            assert!(text.contains(right));
            text.replacen(right, wrong, 1)
        });
        text.replace('#', &number.to_string()).replace('@', &(number - 1).to_string())
    };
    (1..=count).map(copy).fold(first.to_owned(), |text, copy| text + &copy)
}

#[test]
fn overrides_that_call_one_another_may_be_declared_callers_first() {
    assert_linear(LISTS, true, &[], &[]);
    assert_linear(CODECS, true, &[], &[]);
}

#[test]
fn an_operand_that_no_operator_takes_reopens_no_other() {
    assert_linear(CODECS, false, &[["t.name", "t.inner"]], &["E0401"]);
}

#[test]
fn a_mistake_refutes_each_stranger_once() {
    for mistake in
        [["o.scale(k)", "o.add(k)"], ["o.speed.dot", "o.speed.add"], ["norm()", "size()"]]
    {
        assert_linear(VECTORS, false, &[mistake], &["E0401"]);
    }
}

#[test]
fn a_call_that_tries_every_namesake_does_not_wait_for_each() {
    assert_linear(BUILDERS, false, &[["f.apply", "f.build().apply"]], &["E0401"]);
}

/// A known fault, which docs/performance.md lists. The occurs check goes round the whole cycle for
/// each of its methods.
#[test]
fn one_long_cycle_of_generic_overrides_is_not_linear() {
    let ring =
        |count| text(LISTS, count, false, &[]).replace("C0<A> rest", &format!("C{count}<A> rest"));
    let [short, long] = steps(30, ring, &[]);
    assert!(long > MOST_GROWTH * short, "{long} steps against {short}");
}

/// A known fault too. Each result above the override is tried at each class between the two.
#[test]
fn an_override_that_widens_a_whole_tower_is_not_linear() {
    let [short, long] =
        steps(30, |count| text(TOWER, count, false, &[["return x", "return this"]]), &[]);
    assert!(long > MOST_GROWTH * short, "{long} steps against {short}");
}

/// And a third. Neither receiver is known, so each `bigger` is refuted again for each `area`.
#[test]
fn a_mistake_between_two_unknown_receivers_is_not_linear() {
    let shapes = [
        "",
        "class S# { area() { return 1.0; } bigger(o) { return area() > o.area() ? this : o; } }
         class U# { static pick(a, b) { return a.bigger(b); } }",
    ];
    let wrong = |count| text(shapes, count, false, &[["(b)", "(b.area())"]]);
    let [short, long] = steps(30, wrong, &["E0401"]);
    assert!(long > MOST_GROWTH * short, "{long} steps against {short}");
}
