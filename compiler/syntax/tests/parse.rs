//! Each test gives a text, and the tree or the errors that it should parse to.

use std::thread;

use bumpalo::Bump;
use fgj_source::{Code, Sources, limits};
use fgj_syntax::ast::{Expr, ExprKind, File, Type, TypeArgs};
use fgj_syntax::{Names, Parser};

fn parse<T>(text: &str, look: impl FnOnce(File, &Names) -> T) -> Result<T, Vec<Code>> {
    let (arena, mut sources) = (Bump::new(), Sources::default());
    let id = sources.add("test.fgj", text);
    let mut parser = Parser::new(&arena);
    let file = parser.file(&sources, id);
    match &parser.diagnostics[..] {
        [] => Ok(look(file, &parser.names)),
        errors => Err(errors.iter().map(|error| error.code).collect()),
    }
}

fn errors(text: &str) -> Vec<Code> {
    parse(text, |_, _| ()).err().unwrap_or_default()
}

/// The main expression, or else the first body, with every node in parentheses.
fn tree(text: &str) -> String {
    let body = |file: File, names: &Names| {
        show(file.main.unwrap_or_else(|| file.classes[0].methods().next().unwrap().body), names)
    };
    parse(text, body).unwrap()
}

fn show(expr: &Expr, names: &Names) -> String {
    fn types(list: &[&Type], names: &Names) -> String {
        let show = |ty: &&Type| format!("{}{}", &names[ty.name.symbol], types(ty.args, names));
        let shown = list.iter().map(show).collect::<Vec<_>>().join(",");
        if list.is_empty() { shown } else { format!("<{shown}>") }
    }
    let args = |list: Option<&TypeArgs>| list.map_or(String::new(), |l| types(l.items, names));
    let head = match expr.kind {
        ExprKind::This => return "this".to_owned(),
        ExprKind::Var(name) => return names[name.symbol].to_owned(),
        ExprKind::Literal(value) => return format!("{value:?}"),
        ExprKind::Error => return "error".to_owned(),
        ExprKind::Field { name, .. } => format!("field {}", &names[name.symbol]),
        ExprKind::Call { name, type_args, .. } => {
            format!("call {}{}", &names[name.symbol], args(type_args))
        }
        ExprKind::New { name, type_args, .. } => {
            format!("new {}{}", &names[name.symbol], args(type_args))
        }
        ExprKind::Cast { target, .. } => format!("cast {}", types(&[target], names)),
        ExprKind::Conditional { .. } | ExprKind::If { .. } => "if".to_owned(),
        ExprKind::BareCall { name, type_args, .. } => {
            format!("bare {}{}", &names[name.symbol], args(type_args))
        }
        ExprKind::Unary { operator, .. } => format!("{operator:?}"),
        ExprKind::Binary { operator, .. } => format!("{operator:?}"),
        ExprKind::Lambda { params, .. } => format!("lambda/{}", params.items.len()),
        ExprKind::InstanceOf { class, .. } => format!("instanceof {}", types(&[class], names)),
        ExprKind::Block(_) => "block".to_owned(),
        ExprKind::Return(_) => "return".to_owned(),
        ExprKind::Throw { .. } => "throw".to_owned(),
        ExprKind::Local { ty, name, .. } => {
            format!("{} {}", types(&[ty], names), &names[name.symbol])
        }
        ExprKind::Assign { .. } | ExprKind::Super(_) | ExprKind::Absent => {
            format!("{:?}", expr.kind)
        }
    };
    let operands = expr.kind.operands().map(|operand| format!(" {}", show(operand, names)));
    format!("({head}{})", operands.collect::<String>())
}

#[test]
fn what_follows_tells_a_cast_from_parentheses() {
    assert_eq!(tree("(a).f"), "(field f a)");
    assert_eq!(tree("(A) a.f"), "(cast <A> (field f a))");
    assert_eq!(tree("(A) (b)"), "(cast <A> b)");
    assert_eq!(tree("((A<B<C>>) (D) e).f"), "(field f (cast <A<B<C>>> (cast <D> e)))");
    assert_eq!(tree("(A) -1"), "(cast <A> Int(-1))");
    assert_eq!(tree("(a) class A {}"), "a");
    assert_eq!(tree("(a) import std.Int;"), "a");
}

#[test]
fn a_conditional_binds_least_and_groups_to_the_right() {
    assert_eq!(tree("(A) a ? b : c ? d : e.f"), "(if (cast <A> a) b (if c d (field f e)))");
    assert_eq!(tree("(a) ? b ? c : d : e"), "(if a (if b c d) e)");
}

#[test]
fn type_arguments_stand_before_or_after_the_name() {
    assert_eq!(tree("a.m<T, U<V>>(b)"), "(call m<T,U<V>> a b)");
    assert_eq!(tree("a.<T, U<V>>m(b)"), "(call m<T,U<V>> a b)");
    assert_eq!(tree("new A<>().<>m()"), "(call m (new A))");
}

#[test]
fn a_dot_after_a_number_starts_a_member_unless_a_digit_follows() {
    assert_eq!(tree("40.add(2)"), "(call add Int(40) Int(2))");
    assert_eq!(tree("0.5.add(-1.0)"), "(call add Double(0.5) Double(-1.0))");
    assert_eq!(tree("1.e5"), "(field e5 Int(1))");
    assert_eq!(
        tree("2.5e-3.m(1E3, 1e+3)"),
        "(call m Double(0.0025) Double(1000.0) Double(1000.0))"
    );
}

#[test]
fn numbers_have_javas_spellings() {
    assert_eq!(
        tree("m(1_000, 0x1F, -0b11, .5, 2., 3d)"),
        "(bare m Int(1000) Int(31) Int(-3) Double(0.5) Double(2.0) Double(3.0))"
    );
}

#[test]
fn operators_have_javas_precedence() {
    assert_eq!(
        tree("a || b && !c == d < e + f * -g"),
        "(Or a (And b (Equal (Not c) (Less d (Add e (Multiply f (Minus g)))))))"
    );
    assert_eq!(tree("a - b - c"), "(Subtract (Subtract a b) c)");
    assert_eq!(tree("(A) a instanceof B == c"), "(Equal (instanceof <B> (cast <A> a)) c)");
}

#[test]
fn a_minus_is_a_sign_only_where_no_operand_ends() {
    assert_eq!(tree("a -1"), "(Subtract a Int(1))");
    assert_eq!(tree("(a) -1"), "(Subtract a Int(1))");
    assert_eq!(tree("a.m() -1 - -2"), "(Subtract (Subtract (call m a) Int(1)) Int(-2))");
    assert_eq!(tree("class a { } (a) -1"), "(cast <a> Int(-1))");
    assert_eq!(tree("(int) -a"), "(cast <int> (Minus a))");
    assert_eq!(tree("(A) - a"), "(Subtract A a)");
}

#[test]
fn angle_brackets_hold_types_or_compare() {
    assert_eq!(tree("m(a.x < b, c > (d))"), "(bare m (Less (field x a) b) (Greater c d))");
    assert_eq!(tree("a.x<B, C>(d)"), "(call x<B,C> a d)");
    assert_eq!(tree("a < m<T>(b)"), "(Less a (bare m<T> b))");
    assert_eq!(tree("class A<b, c> { } a.x<b, c>(d)"), "(call x<b,c> a d)");
}

#[test]
fn a_lambda_reaches_as_far_as_it_can() {
    assert_eq!(
        tree("x -> (y, int z) -> () -> x + y"),
        "(lambda/1 (lambda/2 (lambda/0 (Add x y))))"
    );
    assert_eq!(
        tree("c ? (F) x -> x : (x) -> { return x; }"),
        "(if c (cast <F> (lambda/1 x)) (lambda/1 x))"
    );
}

#[test]
fn an_else_belongs_to_the_nearest_if() {
    assert_eq!(
        tree(
            "class A { m() { P<A, B> p = q, r = p; if (a) if (b) return c; else throw new E(); return d; } }"
        ),
        "(block (<P<A,B>> p q) (<P<A,B>> r p) (if a (if b (return c) (throw))) (return d))"
    );
}

#[test]
fn a_class_takes_a_keyword_for_the_whole_program() {
    let result =
        |text| parse(text, |file, _| file.classes[0].methods().all(|m| m.result.is_some()));
    assert_eq!(result("class A { static m() { return this; } }"), Ok(false));
    assert_eq!(result("class A { static m() { return this; } } class static { }"), Ok(true));
    assert_eq!(result("class A<B, static> { static m() { return this; } }"), Ok(true));
}

#[test]
fn numbers_must_fit() {
    assert_eq!(tree("-9223372036854775808"), format!("Int({})", i64::MIN));
    for text in ["9223372036854775808", "1e999", "007", "1_", "2L", "1.5f", "0x", "2nd"] {
        assert_eq!(errors(text), [Code::InvalidLiteral], "{text}");
    }
}

#[test]
fn escapes_are_decoded_once() {
    assert_eq!(tree(r#""\101\477""#), r#"String("A'7")"#);
    assert_eq!(
        tree(r#""\u0022 \\u0022 \uD83D\uDE00 é\t// /*""#),
        r#"String("\" \\u0022 😀 é\t// /*")"#
    );
    for text in
        [r#""\q""#, r#""\é""#, r#""\u12""#, r#""\u+123""#, r#""\uD83D""#, r#""\uDE00\uD83D""#]
    {
        assert_eq!(errors(text), [Code::InvalidLiteral], "{text}");
    }
}

#[test]
fn only_the_words_of_the_calculus_are_reserved() {
    let text = "class import { import import; m(import true) { return true.false(false); } }";
    assert_eq!(tree(text), "(call false true Bool(false))");
    assert_eq!(tree("class A { m(true) { return true; } } true"), "Bool(true)");
    assert_eq!(tree("import.int"), "(field int import)");
}

#[test]
fn names_may_be_in_any_script() {
    assert_eq!(
        tree("new Größe($_1).名前.मान.€x"),
        "(field €x (field मान (field 名前 (new Größe $_1))))"
    );
}

#[test]
fn any_space_and_any_line_end_separate_tokens() {
    assert_eq!(
        tree("new\u{A0}A\t(\u{202F}) // a\r.f // b\r\n/**/ /* * ** / **/.g //"),
        "(field g (field f (new A)))"
    );
}

#[test]
fn the_body_tells_a_constructor_from_a_method() {
    let text = "class P<X> { X x; P<X>(X x) { super(); this.x = x; }; P(x) { this.x = x; } P() {}
                P<X> P(x) { return this; } P() { return this; } <> m() { return this; } };";
    let counts = |file: File, _: &Names| {
        let class = file.classes[0];
        (class.fields().count(), class.constructors().count(), class.methods().count())
    };
    assert_eq!(parse(text, counts), Ok((1, 3, 3)));
}

#[test]
fn each_way_to_nest_works_up_to_the_limit() {
    let on_deep_stack = thread::Builder::new().stack_size(limits::STACK_SIZE);
    on_deep_stack.spawn(nest_each_way).unwrap().join().unwrap();
}

fn nest_each_way() {
    let forms = [
        ("(", "x", ")"),
        ("(A) ", "x", ""),
        ("", "x", ".f"),
        ("x.m(", "x", ")"),
        ("x ? x : ", "x", ""),
        ("!", "x", ""),
        ("x -> ", "x", ""),
        ("", "x", " * x"),
    ];
    for (open, inner, close) in forms {
        let nested =
            |depth: u32| open.repeat(depth as usize) + inner + &close.repeat(depth as usize);
        assert_eq!(errors(&nested(limits::NESTING - 1)), [], "{open}{inner}{close}");
        assert_eq!(errors(&nested(limits::NESTING + 1)), [Code::NestingTooDeep]);
    }
    let chain =
        |length| format!("x -> {{ {} return x; }}", "if (x) return x; else ".repeat(length));
    assert_eq!(errors(&chain(limits::NESTING as usize - 3)), []);
    assert_eq!(errors(&chain(10 * limits::NESTING as usize)), [Code::NestingTooDeep]);
    let deep_type = format!("class A {{ {} }}", "A<".repeat(limits::NESTING as usize));
    assert_eq!(errors(&deep_type), [Code::NestingTooDeep]);
}

#[test]
fn width_is_not_nesting() {
    let args = vec!["(A) x ? x : x"; limits::NESTING as usize / 2 + 1];
    assert_eq!(errors(&format!("x.m({})", args.join(", "))), []);
}

#[test]
fn reading_stops_after_a_hundred_errors() {
    let members = "m() { return 1 ^ 1; }\n".repeat(500);
    assert_eq!(errors(&format!("class A {{ {members} }} class B {{")), [Code::Operator; 100]);
}
