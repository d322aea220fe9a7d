//! Parts of a program as a sentence names them.

use fgj_source::Span;
use fgj_types::{Expr, ExprKind, MethodId, Program, Scope, Ty};

use crate::members::{Member, Selector};

/// A type shows so many names, and a list so many items.
const NAMES: usize = 16;
const ITEMS: usize = 5;

pub(super) fn method(program: &Program, method: MethodId) -> String {
    format!("`{}`", program.method_name(method))
}

pub(super) fn member(program: &Program, member: Member) -> String {
    match member {
        Member::Method(id) => method(program, id),
        Member::Field(class, position) => {
            let name = program[class].fields[position as usize].name.symbol;
            format!("`{}.{}`", program.class_name(class), &program.names[name])
        }
    }
}

/// "method `purr`"
pub(super) fn selector(program: &Program, selector: Selector) -> String {
    match selector {
        Selector::Field(name) => format!("field `{}`", &program.names[name]),
        Selector::Method { name, .. } => format!("method `{}`", &program.names[name]),
    }
}

/// "an `Animal`"
pub(super) fn indefinite(name: &str) -> String {
    let is_letter = name.chars().skip(1).all(|c| c.is_ascii_digit());
    let vowels = if is_letter { "AEFHILMNORSX" } else { "AEIOaeio" };
    let article = if name.starts_with(|c| vowels.contains(c)) { "an" } else { "a" };
    format!("{article} `{name}`")
}

/// A type that belongs in the body of `method`, with its article.
pub(super) fn ty<'a>(program: &Program<'a>, ty: Ty<'a>, method: Option<MethodId>) -> String {
    let scope = |method: MethodId| {
        program.scope(program[method].class, program[method].written.generics.unwrap_or_default())
    };
    indefinite(&format!("{:.NAMES$}", program.show(ty, method.map_or(Scope::default(), scope))))
}

/// "`x`", "`p.fst`", "the result of `get`"
pub(super) fn subject(program: &Program, expr: &Expr, method: Option<MethodId>) -> String {
    fn path(
        program: &Program,
        expr: &Expr,
        method: Option<MethodId>,
        depth: u32,
    ) -> Option<String> {
        match expr.kind {
            ExprKind::This => Some("this".to_owned()),
            ExprKind::Var(index) => {
                Some(program.names[program[method?].params[index as usize].symbol].to_owned())
            }
            ExprKind::Field { receiver, name } => {
                let receiver = path(program, receiver, method, depth.checked_sub(1)?)?;
                Some(format!("{receiver}.{}", &program.names[name.symbol]))
            }
            _ => None,
        }
    }
    match (path(program, expr, method, 3), expr.kind) {
        (Some(path), _) => format!("`{path}`"),
        (_, ExprKind::Field { name, .. }) => format!("the field `{}`", &program.names[name.symbol]),
        (_, ExprKind::Call { name, .. }) => {
            format!("the result of `{}`", &program.names[name.symbol])
        }
        (_, ExprKind::New { .. }) => "the new object".to_owned(),
        _ => "this value".to_owned(),
    }
}

/// The name in a field access, call or `new`.
pub(super) fn name_span(expr: &Expr) -> Span {
    match expr.kind {
        ExprKind::Field { name, .. } | ExprKind::Call { name, .. } | ExprKind::New { name, .. } => {
            name.span
        }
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
