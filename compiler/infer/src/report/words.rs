//! Parts of a program as a sentence names them.

use fgj_source::Span;
use fgj_types::{Expr, ExprKind, MethodId, Program, Scope, Ty, TyKind};

use super::places::Places;
use crate::environment::{Member, Selector};
use crate::theory::parts;

/// A type shows so many names, and a list so many items.
const NAMES: usize = 16;
const ITEMS: usize = 5;

/// The longest expression that a sentence quotes, in bytes.
const SKETCH: usize = 36;

pub(crate) fn method(program: &Program, method: MethodId) -> String {
    format!("`{}`", program.method_name(method))
}

pub(crate) fn member(program: &Program, member: Member) -> String {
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

/// "a method `purr`"
pub(super) fn indefinite_member(program: &Program, selector: Selector) -> String {
    format!("a {}", member_name(program, selector))
}

/// A note for the labels that found no room.
pub(crate) fn more_places(count: usize) -> Option<String> {
    match count {
        0 => None,
        1 => Some("one more place takes part".to_owned()),
        _ => Some(format!("{count} more places take part")),
    }
}

/// "1 argument"
pub(super) fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "an `Animal`", "an `HList`"
pub(crate) fn indefinite(name: &str) -> String {
    let is_spelt = !name.chars().nth(1).is_some_and(char::is_lowercase);
    let vowels = if is_spelt { "AEFHILMNORSX" } else { "AEIOUaeiou" };
    let sounds_other = ["One", "Eu", "Uni", "Us", "Ut"].iter().any(|start| name.starts_with(start));
    let article =
        if name.starts_with(|c| vowels.contains(c)) && !sounds_other { "an" } else { "a" };
    format!("{article} `{name}`")
}

/// A type with its article.
pub(super) fn ty<'a>(program: &Program<'a>, ty: Ty<'a>, scope: Scope<'a>) -> String {
    indefinite(&spelt(program, ty, scope))
}

pub(super) fn quoted<'a>(program: &Program<'a>, ty: Ty<'a>, scope: Scope<'a>) -> String {
    format!("`{}`", spelt(program, ty, scope))
}

/// A type that may have unknown parts. A class with nothing known of its arguments stands alone, as
/// in `Box<List>`. Any other unknown gets a letter, as in `Rule<T, T>` and `Pair<Int, T>`.
fn spelt<'a>(program: &Program<'a>, ty: Ty<'a>, scope: Scope<'a>) -> String {
    let mut speller = Speller { program, scope, unknown: Vec::new(), room: NAMES };
    speller.spell(ty)
}

struct Speller<'s, 'a> {
    program: &'s Program<'a>,
    scope: Scope<'a>,
    /// Those that have letters, in order.
    unknown: Vec<Ty<'a>>,
    /// For so many more names.
    room: usize,
}

impl<'a> Speller<'_, 'a> {
    fn spell(&mut self, ty: Ty<'a>) -> String {
        self.room = self.room.saturating_sub(1);
        let is_free = |(at, arg): (usize, &Ty<'a>)| match arg.kind() {
            TyKind::Var(_) => !parts(ty)[..at].contains(arg),
            kind => matches!(kind, TyKind::Error),
        };
        match ty.kind() {
            TyKind::Class(class, args) if args.iter().enumerate().all(is_free) => {
                self.program.class_name(class).to_owned()
            }
            TyKind::Class(class, args) => {
                format!("{}<{}>", self.program.class_name(class), self.spell_all(args, ", "))
            }
            TyKind::Intersection(conjuncts) => self.spell_all(conjuncts, " & "),
            TyKind::Param(param) => match self.scope.get(param) {
                Some(generic) => generic.name.to_owned(),
                None => self.letter(ty),
            },
            TyKind::Var(_) | TyKind::Error => self.letter(ty),
        }
    }

    fn spell_all(&mut self, types: &[Ty<'a>], separator: &str) -> String {
        let mut spelt = Vec::new();
        for &ty in types {
            if self.room == 0 {
                spelt.push("...".to_owned());
                break;
            }
            spelt.push(self.spell(ty));
        }
        spelt.join(separator)
    }

    /// One that names nothing else here.
    fn letter(&mut self, ty: Ty<'a>) -> String {
        let known = self.unknown.iter().position(|&other| other == ty && !ty.has_error());
        let position = known.unwrap_or(self.unknown.len());
        self.unknown.extend(known.is_none().then_some(ty));
        let (program, scope) = (self.program, self.scope);
        let is_free = |name: &String| {
            scope.class.iter().chain(scope.method).all(|generic| generic.name != name)
                && program.names.get(name).is_none_or(|s| !program.class_named.contains_key(&s))
        };
        let names = ('T'..='Z').map(String::from).chain((1u32..).map(|n| format!("T{n}")));
        names.filter(is_free).nth(position).expect("there is no last name")
    }
}

/// "`p.fst`", "`new Pair(..)`", or for a long expression "the result of `get`"
pub(super) fn subject<'a>(program: &Program<'a>, expr: &Expr, places: &Places<'_, 'a>) -> String {
    let is_short = |text: &String| text.len() <= SKETCH && !text.contains(['\n', '\r']);
    // Java's `size()` has a `this` that is not written, and `&&` a `false`.
    let is_plain =
        !matches!(expr.kind, ExprKind::This | ExprKind::Var(_) | ExprKind::Literal { .. });
    let text = places.text(expr.span).filter(|text| is_plain && text.len() <= SKETCH);
    let text = text.map(str::to_owned).filter(is_short);
    let sketch = text.or_else(|| sketch(program, expr, places, 3).filter(is_short));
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
    places: &Places<'_, 'a>,
    depth: u32,
) -> Option<String> {
    let inner = |inner| sketch(program, inner, places, depth.checked_sub(1)?);
    let (names, dots) = (&program.names, |args: &[Expr]| if args.is_empty() { "" } else { ".." });
    Some(match expr.kind {
        ExprKind::This => "this".to_owned(),
        ExprKind::Var(index) => {
            names[places.variables(program, expr).get(index as usize)?.symbol].to_owned()
        }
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
pub(crate) fn name_span(expr: &Expr) -> Span {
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
pub(crate) fn list(items: &[String], conjunction: &str) -> String {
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
