//! Parts of a program as a sentence names them.

use fgj_source::Span;
use fgj_types::{Expr, ExprKind, MethodId, Program, Scope, Ty};

use super::places::Places;
use crate::environment::{Member, Selector};

/// A type shows so many names, and a list so many items.
const NAMES: usize = 16;
const ITEMS: usize = 5;

/// The longest expression that a sentence quotes, in bytes.
const SKETCH: usize = 36;

pub(super) fn method(program: &Program, method: MethodId) -> String {
    format!("`{}`", program.method_name(method))
}

pub(super) fn member(program: &Program, member: Member) -> String {
    match member {
        Member::Method(id) => method(program, id),
        Member::Functional(class) => format!("`{}`", program.class_name(class)),
        Member::Field(class, position) => {
            let name = program[class].fields[position as usize].name.symbol;
            format!("`{}.{}`", program.class_name(class), &program.names[name])
        }
    }
}

/// "method `purr`"
pub(super) fn member_name(program: &Program, selector: Selector) -> String {
    match selector {
        Selector::Field(name) => format!("field `{}`", &program.names[name]),
        Selector::Method { name, .. } => format!("method `{}`", &program.names[name]),
        Selector::Lambda { arity } => {
            format!("abstract method with {}", count(arity as usize, "parameter"))
        }
    }
}

/// "1 argument"
pub(super) fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "an `Animal`", "an `HList`"
pub(super) fn indefinite(name: &str) -> String {
    let is_spelt = !name.chars().nth(1).is_some_and(char::is_lowercase);
    let vowels = if is_spelt { "AEFHILMNORSX" } else { "AEIOUaeiou" };
    let sounds_other = ["One", "Eu", "Uni", "Us", "Ut"].iter().any(|start| name.starts_with(start));
    let article =
        if name.starts_with(|c| vowels.contains(c)) && !sounds_other { "an" } else { "a" };
    format!("{article} `{name}`")
}

/// A type with its article.
pub(super) fn ty<'a>(program: &Program<'a>, ty: Ty<'a>, scope: Scope<'a>) -> String {
    indefinite(&format!("{:.NAMES$}", program.show(ty, scope)))
}

pub(super) fn quoted<'a>(program: &Program<'a>, ty: Ty<'a>, scope: Scope<'a>) -> String {
    format!("`{:.NAMES$}`", program.show(ty, scope))
}

/// "`p.fst`", "`new Pair(..)`", or for a long expression "the result of `get`"
pub(super) fn subject<'a>(program: &Program<'a>, expr: &Expr, places: &Places<'a>) -> String {
    let sketch = sketch(program, expr, places, 3).filter(|sketch| sketch.len() <= SKETCH);
    match (sketch, expr.kind) {
        (Some(sketch), _) => format!("`{sketch}`"),
        (_, ExprKind::Field { name, .. }) => format!("the field `{}`", &program.names[name.symbol]),
        (_, ExprKind::Call { name, .. }) => {
            format!("the result of `{}`", &program.names[name.symbol])
        }
        (_, ExprKind::Cast { .. }) => "the cast".to_owned(),
        (_, ExprKind::Conditional { .. }) => "the conditional".to_owned(),
        (_, ExprKind::Lambda { .. }) => "the lambda".to_owned(),
        (_, ExprKind::Operation { operator, .. }) => format!("the result of `{}`", operator.name()),
        _ => "this value".to_owned(),
    }
}

/// An expression without its arguments, if it has at most `depth` members in a row.
fn sketch<'a>(
    program: &Program<'a>,
    expr: &Expr,
    places: &Places<'a>,
    depth: u32,
) -> Option<String> {
    let inner = |inner| sketch(program, inner, places, depth.checked_sub(1)?);
    let (names, dots) = (&program.names, |args: &[Expr]| if args.is_empty() { "" } else { ".." });
    Some(match expr.kind {
        ExprKind::This => "this".to_owned(),
        ExprKind::Var(index) => names[places.variable(program, expr, index)?.symbol].to_owned(),
        ExprKind::Field { receiver, name } => {
            format!("{}.{}", inner(receiver)?, &names[name.symbol])
        }
        ExprKind::Call { receiver, name, args, .. } => {
            format!("{}.{}({})", inner(receiver)?, &names[name.symbol], dots(args))
        }
        ExprKind::StaticCall { name, args, .. } => {
            format!("{}({})", &names[name.symbol], dots(args))
        }
        ExprKind::New { name, args, .. } => format!("new {}({})", &names[name.symbol], dots(args)),
        ExprKind::Literal { value, .. } => value.to_string(),
        _ => return None,
    })
}

pub(super) fn receiver<'a>(site: &Expr<'a>) -> &'a Expr<'a> {
    site.operands().next().expect("a field access or call has a receiver")
}

/// Whether a site has a receiver.
pub(super) fn is_member(site: &Expr) -> bool {
    matches!(site.kind, ExprKind::Field { .. } | ExprKind::Call { .. })
}

pub(super) fn selector(site: &Expr) -> Selector {
    Selector::of(site).expect("a member constraint comes from a field access or call")
}

/// The name in a field access, call or `new`.
pub(super) fn name_span(expr: &Expr) -> Span {
    match expr.kind {
        ExprKind::Field { name, .. }
        | ExprKind::Call { name, .. }
        | ExprKind::StaticCall { name, .. }
        | ExprKind::New { name, .. } => name.span,
        ExprKind::Operation { span, .. } => span,
        _ => expr.span,
    }
}

/// "a, b or c"
pub(super) fn list(items: &[String], conjunction: &str) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        _ if items.len() > ITEMS => {
            format!(
                "{} {conjunction} {} others",
                items[..ITEMS - 1].join(", "),
                items.len() - ITEMS + 1
            )
        }
        [first @ .., last] => format!("{} {conjunction} {last}", first.join(", ")),
    }
}
