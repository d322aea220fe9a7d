//! Many unrelated copies of one program, whose members have the same names, get their verdict
//! within a number of the solver's steps. No clock is read.

use fgj_driver::{Bump, Options, on_deep_stack};
use fgj_source::{Budget, Diagnostic};
use fgj_testsuite::generate::compile;
use fgj_testsuite::{count_steps, within_steps};

/// Each copy has its number in place of `@`.
const STREAMS: &str = r#"
interface Stream@<A> {
  head(); tail(); isEmpty();
  default map(f) { return isEmpty() ? new Done@<>() : new More@<>(f.apply(head()), tail().map(f)); }
  default filter(p) { return isEmpty() ? this : p.test(head()) ? new More@<>(head(), tail().filter(p)) : tail().filter(p); }
  default fold(z, g) { return isEmpty() ? z : tail().fold(g.apply(z, head()), g); }
  default size() { return fold(0, (n, x) -> n + 1); }
}
class Done@<A> implements Stream@<A> {
  public head() { throw new IllegalStateException("e"); }
  public tail() { return this; }
  public isEmpty() { return true; }
}
class More@<A> implements Stream@<A> {
  A h; Stream@<A> t;
  More@(A h, Stream@<A> t) { this.h = h; this.t = t; }
  public head() { return h; }
  public tail() { return t; }
  public isEmpty() { return false; }
}
class Item@ { String name; int price; Item@(String name, int price) { this.name = name; this.price = price; } }
class Use@ {
  static items() { return new More@<>(new Item@("a", 1), new More@<>(new Item@("b", 2), new Done@<>())); }
  static total(items) { return items.filter(i -> i.price > 0).map(i -> i.price).fold(0, (a, b) -> a * b); }
  static names(items) { return items.map(i -> i.name).fold("", (a, b) -> a.concat(b)); }
  static run() { return names(items()).length() + total(items()) + items().size(); }
}
"#;

/// Nothing calls `total`, so nothing says which copy its parameters are of.
const SHAPES: &str = r#"
interface Shape@ { area(); scale(k); default bigger(o) { return area() > o.area() ? this : o; } }
class Circle@ implements Shape@ {
  double r;
  Circle@(double r) { this.r = r; }
  public area() { return 3.14 * r * r; }
  public scale(k) { return new Circle@(r * k); }
}
class Box@<T> { T v; Box@(T v) { this.v = v; } map(f) { return new Box@<>(f.apply(v)); } get() { return v; } }
class Use@ {
  static total(b, s) { return b.map(x -> x.scale(2.0)).get().bigger(s).area(); }
  static unit() { return new Box@<>(new Circle@(1.0)); }
}
"#;

const VECTORS: &str = "
class Vector@ {
  double x; double y;
  Vector@(double x, double y) { this.x = x; this.y = y; }
  dot(o) { return x * o.x + y * o.y; }
  norm() { return dot(this); }
}
class Body@ {
  Vector@ place; Vector@ speed;
  Body@(Vector@ place, Vector@ speed) { this.place = place; this.speed = speed; }
  energy(o) { return o.speed.dot(speed) + o.place.norm(); }
}
";

const LIBRARY_FUNCTIONS: &str = "import java.util.function.*;";
const OWN_FUNCTIONS: &str = "
interface Fn@<A, B> { apply(a); }
interface Fn2@<A, B, C> { apply(a, b); }
interface Test@<A> { test(a); }";

const MULTIPLIES_NAMES: [&str; 2] = ["map(i -> i.price)", "map(i -> i.name)"];
const FOLDS_TO_A_LENGTH: [&str; 2] = ["a.concat(b)", "a.length()"];

const STEPS: u32 = 5000;

/// Those of thirty copies of the streams.
fn codes(functions: &str, mistake: Option<[&str; 2]>) -> Vec<&'static str> {
    codes_of_copies(&format!("{functions}{STREAMS}"), 30, mistake)
}

/// The codes of the diagnostics, with a mistake in the middle copy if there is one.
fn codes_of_copies(program: &str, count: usize, mistake: Option<[&str; 2]>) -> Vec<&'static str> {
    codes_within(STEPS, program, count, mistake)
}

fn codes_within(
    steps: u32,
    program: &str,
    count: usize,
    mistake: Option<[&str; 2]>,
) -> Vec<&'static str> {
    let found = diagnostics(steps, &copies(program, count, mistake));
    found.iter().map(|found| found.code.as_str()).collect()
}

fn copies(program: &str, count: usize, mistake: Option<[&str; 2]>) -> String {
    let copy = |number: usize| {
        let text = match mistake.filter(|_| number == count / 2) {
            Some([right, wrong]) => program.replace(right, wrong),
            None => program.to_owned(),
        };
        text.replace('@', &format!("_{number}"))
    };
    (0..count).map(copy).collect()
}

fn infer(text: &str, budget: Budget) -> Vec<Diagnostic> {
    compile(&Bump::new(), text).infer(Options { budget, ..Options::default() }).diagnostics
}

fn diagnostics(steps: u32, text: &str) -> Vec<Diagnostic> {
    on_deep_stack(|| within_steps(steps, |budget| infer(text, budget)))
        .expect("there is room for a stack")
}

/// The program must reach the limit. Gives the line that this blames.
fn suspected_line(steps: u32, text: &str) -> &str {
    let [limit] = &diagnostics(steps, text)[..] else { panic!("there is one error") };
    assert_eq!(limit.code.as_str(), "L0001");
    assert!(limit.message.contains("probably because"), "{}", limit.message);
    let above = text[..limit.labels[0].span.start as usize].matches('\n').count();
    text.lines().nth(above).expect("the label is in the text")
}

/// The classes of a program, with `@` after the name of each that it declares.
fn numbered(source: &str) -> String {
    let classes = source[..source.rfind('}').expect("it has a class") + 1].replace("@Override", "");
    let is_gap = |c: char| !c.is_alphanumeric();
    let number = |piece: &str| {
        let word = piece.trim_end_matches(is_gap);
        let declares = |kind| [' ', '<'].map(|next| format!("{kind} {word}{next}"));
        let is_own = word.starts_with(char::is_uppercase)
            && ["class", "interface"]
                .into_iter()
                .flat_map(declares)
                .any(|it| classes.contains(&it));
        [word, if is_own { "@" } else { "" }, &piece[word.len()..]].concat()
    };
    classes.split_inclusive(is_gap).map(number).collect()
}

#[test]
fn well_typed_copies_are_accepted() {
    for functions in [LIBRARY_FUNCTIONS, OWN_FUNCTIONS] {
        assert_eq!(codes(functions, None), [""; 0]);
    }
}

#[test]
fn a_mistake_in_one_copy_is_one_error() {
    for mistake in [MULTIPLIES_NAMES, FOLDS_TO_A_LENGTH] {
        assert_eq!(codes(LIBRARY_FUNCTIONS, Some(mistake)), ["E0401"]);
    }
}

/// Each namesake has to be refuted, but not each pair of them.
#[test]
fn a_mistake_in_a_method_without_callers_is_one_error() {
    let shapes = format!("{LIBRARY_FUNCTIONS}{SHAPES}");
    for (program, mistake) in [
        (&*shapes, ["x.scale(2.0)", "x.scale(\"a\")"]),
        (&*shapes, [".bigger(s).area()", ".area().bigger(s)"]),
        (VECTORS, ["o.place.norm()", "o.place.norm().place"]),
    ] {
        assert_eq!(codes_of_copies(program, 500, Some(mistake)), ["E0401"], "{mistake:?}");
    }
}

/// Being sure of the second error takes a refutation for each pair of namesakes. The program is
/// rejected anyway, so that is left for later.
#[test]
fn a_further_error_that_is_hard_to_be_sure_of_is_left_for_later() {
    let shapes = format!("{LIBRARY_FUNCTIONS}{SHAPES}");
    let both =
        [".bigger(s).area(); }", ".bigger(s.area()).area(); } static typo() { return nothing; }"];
    assert_eq!(codes_of_copies(&shapes, 500, Some(both)), ["E0202"]);
}

/// A known fault, which docs/inference.md lists: this should be E0401 too. Any of the interfaces
/// might get a signature that mends the program, and each combination is refuted by itself.
#[test]
fn a_mistake_among_many_unmentioned_interfaces_reaches_the_limit() {
    let text = copies(&format!("{OWN_FUNCTIONS}{STREAMS}"), 30, Some(MULTIPLIES_NAMES));
    assert!(suspected_line(STEPS, &text).contains(MULTIPLIES_NAMES[1]));
}

/// Any copy's `Visitor` might be the one that `Num` calls, and that visitor's methods might in turn
/// call any copy's. Only a few of the sites have a part in the conflict.
#[test]
fn a_mistake_among_visitors_is_refuted_at_the_sites_that_matter() {
    let program = numbered(include_str!("../unannotated/interpreter.java"));
    let mistake = ["visitor.number(value)", "visitor.variable(value)"];
    assert_eq!(codes_of_copies(&program, 10, Some(mistake)), ["E0401"]);
}

/// Another known fault. The other copies' members can stand in for so many of this one's that the
/// refutation is long. With the right `cond`, the same steps are enough.
#[test]
fn a_mistake_that_other_copies_almost_mend_reaches_the_limit() {
    let program = numbered(include_str!("../unannotated/peano.fgj"));
    let codes = |mistake| codes_within(STEPS / 10, &program, 10, mistake);
    assert_eq!(codes(None), [""; 0]);
    assert_eq!(codes(Some(["{ return b; }", "{ return this; }"])), ["L0001"]);
}

#[test]
fn the_limit_shows_the_mistake_that_it_was_trying_to_mend() {
    let program = numbered(include_str!("../unannotated/collections.java"));
    let text = copies(&program, 10, Some(["(item, rest) -> f.apply", "(rest, item) -> f.apply"]));
    let text = text + &numbered(include_str!("../unannotated/parsers.java")).replace('@', "");
    assert!(suspected_line(STEPS / 5, &text).contains("(rest, item) -> f.apply"));
}

/// It needs another `apply` than the nearest, so it is often between two tries.
#[test]
fn a_well_typed_program_that_runs_out_of_time_is_not_suspected() {
    let text = copies(&numbered(include_str!("../unannotated/hm.fgj")), 10, None);
    let needed = on_deep_stack(|| count_steps(|budget| assert!(infer(&text, budget).is_empty())));
    let needed = needed.expect("there is room for a stack");
    for percent in (50..95).step_by(3) {
        let found = diagnostics(needed * percent / 100, &text);
        assert!(found[0].message.ends_with("ran out of time"), "{found:?}");
    }
}
