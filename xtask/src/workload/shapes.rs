//! Shapes that ordinary code has, with no signature written and as many classes as are asked for.

use std::fmt::Write;

/// A syntax tree with `kinds` binary nodes, and three visitors at different result types.
pub fn visitor(kinds: usize) -> String {
    let each = |line: &dyn Fn(usize) -> String| (0..kinds).map(line).collect::<String>();
    let accept = |body: &str| format!("accept(v) {{ return {body}; }}");
    let visitor = |header: &str, literal: &str, node: &dyn Fn(usize) -> String| {
        let nodes = each(&|i| format!("  on{i}(e) {{ return {}; }}\n", node(i)));
        format!("class {header} {{\n  lit(e) {{ return {literal}; }}\n{nodes}}}\n")
    };
    let (left, right) = ("e.l.accept(this)", "e.r.accept(this)");
    [
        format!("import std.*;\nclass Expr {{ {} }}\n", accept("this.accept(v)")),
        format!("class Lit extends Expr {{ Int n; {} }}\n", accept("v.lit(this)")),
        each(&|i| {
            let accept = accept(&format!("v.on{i}(this)"));
            format!("class N{i} extends Expr {{ Expr l; Expr r; {accept} }}\n")
        }),
        visitor("Visitor<R>", "this.lit(e)", &|i| format!("this.on{i}(e)")),
        visitor("ToInt extends Visitor<Int>", "e.n", &|_| format!("{left}.add({right})")),
        visitor("ToString extends Visitor<String>", "e.n.toString()", &|_| {
            format!("{left}.concat({right})")
        }),
        visitor("ToExpr extends Visitor<Expr>", "e", &|i| format!("new N{i}({left}, {right})")),
    ]
    .concat()
}

/// Sequence, map, repetition and a number: each with its header and fields, and its body.
const PARSERS: [(&str, &str); 4] = [
    (
        "<A, B> extends Parser<Pair<A, B>> { Parser<A> p; Parser<B> q;",
        "new Res(new Pair(this.p.parse(s).val, this.q.parse(this.p.parse(s).rest).val), s)",
    ),
    (
        "<A, B> extends Parser<B> { Parser<A> p; Function<A, B> f;",
        "new Res(this.f.apply(this.p.parse(s).val), this.p.parse(s).rest)",
    ),
    (
        "<A> extends Parser<List<A>> { Parser<A> p;",
        "s.length().eq(0) ? new Res(new Nil(), s) : \
         new Res(this.parse(this.p.parse(s).rest).val.prepend(this.p.parse(s).val), s)",
    ),
    (" extends Parser<Int> {", "new Res(s.toInt(), s.slice(1, 9))"),
];

/// One method with `count` overrides, which call it at other class arguments.
pub fn combinators(count: usize) -> String {
    let mut text = "import std.*;\nclass Res<T> { T val; String rest; }\n\
                    class Parser<T> { parse(s) { return this.parse(s); } }\n"
        .to_owned();
    for (i, (header, body)) in PARSERS.iter().cycle().take(count).enumerate() {
        let _ = writeln!(text, "class P{i}{header} parse(s) {{ return {body}; }} }}");
    }
    text
}

/// Unrelated pairs of an entity and its service, whose members all have the same names.
pub fn entities(count: usize) -> String {
    let pair = |i| {
        format!(
            "class E{i} {{ Int id; String name; getId() {{ return this.id; }} \
             getName() {{ return this.name; }} same(o) {{ return this.getId().eq(o.getId()); }} }}\n\
             class S{i} {{ E{i} e; label(x) {{ return x.getName().concat(x.getId().toString()); }} \
             run() {{ return this.e.same(this.e) ? this.label(this.e) : \"\"; }} }}\n"
        )
    };
    (0..count).map(pair).collect()
}

/// A chain of subclasses, each of which overrides two methods.
pub fn tower(height: usize) -> String {
    let floor = |i: usize| {
        let parent = i.checked_sub(1).map_or("Object".to_owned(), |below| format!("D{below}"));
        format!(
            "class D{i} extends {parent} {{ me() {{ return this; }} with(x) {{ return x; }} }}\n"
        )
    };
    (0..height).map(floor).collect()
}
