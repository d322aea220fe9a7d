//! What can be told from the tokens of a method that is still being typed.

use fgj_source::{FileId, Sources};
use fgj_syntax::unfinished::{Before, before_name, open_call, variables_in_scope};

fn file() -> FileId {
    Sources::default().add("test.fgj", "")
}

#[test]
fn the_receiver_before_a_dot_is_found_in_unfinished_text() {
    let receiver = |text: &'static str| {
        let file = file();
        match before_name(file, text)? {
            Before::Receiver(span) => Some(&text[span.range()]),
            _ => None,
        }
    };
    assert_eq!(receiver("m(x) { return this.f(x."), Some("x"));
    assert_eq!(
        receiver("return (A) new B<C<D>>(x.y).<T>m().n<U>(1).f\n  .ne"),
        Some("new B<C<D>>(x.y).<T>m().n<U>(1).f")
    );
    assert_eq!(receiver("return ((A) x).new"), Some("((A) x)"));
    assert_eq!(receiver("c ? \"a.\".concat(\")\") . "), Some("\"a.\".concat(\")\")"));
    assert_eq!(receiver("40."), Some("40"));
    for text in ["", ".", "x", "x.f ", "x).", "// x.", "x. // y", "/* x.", "\"x.", "{ ."] {
        assert_eq!(receiver(text), None, "{text}");
    }
}

#[test]
fn the_open_call_is_found_with_its_argument() {
    let call = |text: &'static str| {
        open_call(file(), text).map(|call| (&text[call.name.range()], call.argument))
    };
    assert_eq!(call("a.m<T, U>(new P<A, B>(1, 2), "), Some(("m", 1)));
    assert_eq!(call("m(a > (b), x -> { return n(x, 1); }, (c + "), Some(("m", 2)));
    assert_eq!(call("m(1, \"(,\", n("), Some(("n", 0)));
    for text in ["", "m(a)", "m(x -> { return ", "m(a; (b"] {
        assert_eq!(call(text), None, "{text}");
    }
}

#[test]
fn a_variable_is_in_scope_until_its_block_or_its_lambda_ends() {
    let declarations = |text: &'static str| {
        let variables = variables_in_scope(file(), text).into_iter();
        variables.map(|variable| &text[variable.declaration.range()]).collect::<Vec<_>>()
    };
    let text = "m() { var gone = f(; } n() { if (c) { int inner = 1; } var f = x -> { return x; }; \
                Map<A, B> m = g(y -> y, (Map<A, B> k, v) -> h(w -> ";
    assert_eq!(declarations(text), ["var f = x -> { return x; };", "Map<A, B> k", "v", "w"]);
    assert_eq!(declarations("{ int a = 1, b = 2; "), ["int a = 1, b = 2;"; 2]);
}
