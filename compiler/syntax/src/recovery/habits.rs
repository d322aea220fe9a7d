//! Recognising a feature of full Java at the place where the parser stopped.

use fgj_source::{Code, Diagnostic, Span};

use super::expected::{self, Stuck};
use super::statements;
use super::view::View;
use crate::errors;
use crate::lexer::Kind::*;

pub(super) fn between_classes(view: View, stuck: &Stuck) -> Diagnostic {
    let (word, first) = (view.word(0), view.place(0));
    let declares = view.is(1, Name);
    if let Some(error) = other_kind_of_type(view) {
        error
    } else if word == "package" && declares {
        lacks(
            "packages",
            first,
            "remove this line; the files of a program see each other's classes",
        )
    } else if declares && word != "class" && is_misspelt(word, "class") {
        misspelt(view, 0, "class")
    } else if declares && is_misspelt(word, "import") {
        misspelt(view, 0, "import")
    } else if view.is(0, CloseBrace) {
        Diagnostic::new(Code::Syntax, "this `}` closes nothing").label(first, "")
    } else if view.is(0, Return) {
        Diagnostic::new(Code::Syntax, "the main expression has no `return`")
            .label(first, "remove this")
    } else if let Some(error) = statements::statement(view, 0) {
        error
    } else if let Some(brace) = view.find(OpenBrace)
        && matches!(view.kind(0), Some(Name | Less))
        && view.before(brace, 1) == Some(CloseParen)
        && view.slice(..brace).find(New).is_none()
    {
        Diagnostic::new(Code::Syntax, "this method is outside any class")
            .label(view.slice(..brace).span(), "")
            .help("every method belongs to a class")
    } else if view.is(0, Name) && declares {
        Diagnostic::new(Code::Syntax, "expected a class, an import or the main expression")
            .label(first.to(view.place(1)), "")
    } else {
        in_expression(view, stuck, false).unwrap_or_else(|| expected::unexpected(view, stuck))
    }
}

pub(super) fn in_header(view: View, stuck: &Stuck) -> Diagnostic {
    let (at, here) = (stuck.at, view.place(stuck.at));
    let word = view.word(at);
    if word == "implements" {
        no_interfaces(here)
    } else if view.is(at, Name) && is_misspelt(word, "extends") || view.is(at, Colon) {
        misspelt(view, at, "extends")
    } else if view.is(at, Comma) && !stuck.expects(">") && !stuck.expects("name") {
        lacks("multiple inheritance", here, "extend one class, and keep the others in fields")
    } else if view.is(at, OpenParen) && at > 1 {
        lacks("parameters on a class", here, "declare fields; `new` takes an argument for each")
    } else {
        in_type(view, at).unwrap_or_else(|| expected::unexpected(view, stuck))
    }
}

pub(super) fn in_member(view: View, stuck: &Stuck, is_constructor: bool) -> Diagnostic {
    let habit = match view.find(OpenBrace).filter(|&brace| brace < stuck.at) {
        _ if let Some(error) = expected::malformed_token(view, stuck.at) => Some(error),
        Some(_) if is_constructor => Some(statements::in_constructor(view, stuck)),
        Some(brace) if view.is(brace + 1, Return) => {
            statements::after_return(view, stuck.at).or_else(|| in_expression(view, stuck, true))
        }
        Some(brace) => statements::without_return(view, brace),
        None => other_kind_of_type(view).or_else(|| in_declaration(view, stuck)),
    };
    habit.unwrap_or_else(|| expected::unexpected(view, stuck))
}

fn other_kind_of_type(view: View) -> Option<Diagnostic> {
    let first = view.place(0);
    Some(match view.word(0) {
        _ if !view.is(1, Name) => return None,
        "interface" => no_interfaces(first),
        "enum" => lacks("enums", first, "write a class, with a subclass for each constant"),
        "record" => lacks("records", first, "write a class with fields; it needs no constructor"),
        "class" => lacks("nested classes", first, "move the class out, next to the others"),
        _ => return None,
    })
}

/// In a field, or in a method or constructor before its body.
fn in_declaration(view: View, stuck: &Stuck) -> Option<Diagnostic> {
    let (at, here) = (stuck.at, view.place(stuck.at));
    let in_field = view.slice(..at).find(OpenParen).is_none();
    let is_whole_field = in_field && stuck.expects(";");
    if let Some(error) =
        errors::modifier(view.word(at.wrapping_sub(2)), view.place(at.saturating_sub(2)))
    {
        return Some(error);
    }
    Some(match view.kind(at)? {
        _ if view.word(0) == "import" && view.is(1, Name) => {
            Diagnostic::new(Code::Syntax, "an import can't stand inside a class")
                .label(view.span(), "move it before the class")
        }
        Name if view.word(at) == "throws" => {
            lacks("exceptions", here, "remove the `throws` clause")
        }
        OpenBrace if at == 0 => lacks("initialiser blocks", here, "`new` sets every field"),
        Equals if in_field => Diagnostic::new(Code::Assignment, "a field has no initial value")
            .label(here.to(view.place(view.len())), "")
            .help("declare it as `Type name;`, and pass its value to `new`"),
        Comma if is_whole_field => {
            lacks("lists of fields", here, "give each field a declaration of its own")
        }
        Semicolon if in_field && view.past_type(0) == Some(at) => {
            Diagnostic::new(Code::Syntax, "a field needs both a type and a name")
                .label(view.slice(..at).span(), "")
                .note("only the types in methods are inferred")
        }
        Semicolon if stuck.expects("{") && at + 1 == view.len() => no_body(view, at),
        Colon => Diagnostic::new(Code::Syntax, "a type stands before its name")
            .label(here, "")
            .help("write `Type name`, as in Java"),
        Dot if view.is(at + 1, Dot) => lacks("variable arguments", here, "take a list instead"),
        _ => return in_type(view, at),
    })
}

fn no_body(view: View, semicolon: usize) -> Diagnostic {
    let open = view.find(OpenParen).unwrap_or(1);
    let ends_param = |&at: &usize| {
        let starts_argument =
            || (open..at).rev().find(|&a| !view.is(a, Name) && !view.is(a, Comma));
        view.is(at, Name)
            && matches!(view.kind(at + 1), Some(Comma | CloseParen))
            && !starts_argument().is_some_and(|bracket| view.is(bracket, Less))
    };
    let params: Vec<_> =
        (open..semicolon).take(200).filter(ends_param).map(|at| view.word(at)).collect();
    let call = format!("this.{}({})", view.word(open - 1), params.join(", "));
    Diagnostic::new(Code::MethodWithoutBody, "a method needs a body")
        .label(view.place(semicolon), "")
        .help(format!("an abstract method is one that only calls itself: `{{ return {call}; }}`"))
}

fn in_type(view: View, at: usize) -> Option<Diagnostic> {
    let here = view.place(at);
    let in_arguments = matches!(view.before(at, 1), Some(Less | Comma));
    Some(match view.kind(at)? {
        Question if in_arguments => {
            lacks("wildcards", here, "declare a type parameter, and write that instead")
        }
        Bracket => lacks("arrays", here, "use a list: `import std.List;`"),
        Operator if view.word(at) == "&" => lacks("multiple bounds", here, "a bound is one class"),
        Super if view.before(at, 1) == Some(Name) => {
            lacks("lower bounds", here, "a bound is written `X extends C`")
        }
        Dot if view.before(at, 1) == Some(Name) && qualifies_class(view, at) => {
            lacks("qualified names", here, "write the name of the class alone")
        }
        _ => return None,
    })
}

fn in_expression(view: View, stuck: &Stuck, in_method: bool) -> Option<Diagnostic> {
    let (at, here) = (stuck.at, view.place(stuck.at));
    let follows_operand = stuck.expects("?");
    let follows_bare_name =
        view.before(at, 1) == Some(Name) && !matches!(view.before(at, 2), Some(Dot | New));
    let previous = view.word(at.wrapping_sub(1));
    if let Some(less) = comparison(view, at) {
        return Some(operator("<", view.place(less)));
    }
    if view.before(at, 2) == Some(New)
        && view.before(at, 1) == Some(Name)
        && !matches!(view.kind(at), Some(Bracket | Dot))
    {
        let error = Diagnostic::new(Code::Syntax, "`new` needs its arguments in parentheses");
        return Some(error.label(view.place(at - 1), "add `()` after this"));
    }
    Some(match view.kind(at)? {
        _ if follows_bare_name && let Some(error) = statements::keyword(view, at - 1) => error,
        OpenParen if follows_bare_name => bare_call(previous, view.place(at - 1), in_method),
        Less if follows_bare_name
            && view.gap(at).is_empty()
            && view.past_type(at - 1).is_some() =>
        {
            bare_call(previous, view.place(at - 1), in_method)
        }
        Name if follows_bare_name && is_misspelt(previous, "new") => misspelt(view, at - 1, "new"),
        Equals if follows_operand => errors::assignment(here),
        Operator if matches!(view.word(at), "++" | "--" | "+=" | "-=" | "*=" | "/=" | "%=") => {
            errors::assignment(here)
        }
        Operator => operator(view.word(at), here),
        Star | Less | Greater if follows_operand => operator(view.word(at), here),
        Number if follows_operand && view.word(at).starts_with('-') => {
            operator("-", Span { end: here.start + 1, ..here })
        }
        Dot if stuck.expects("new") && view.is(at + 1, Number) && view.gap(at + 1).is_empty() => {
            Diagnostic::new(Code::InvalidLiteral, "a number needs a digit before its point")
                .label(here.to(view.place(at + 1)), "")
                .help("add a `0`, as in `0.5`")
        }
        Name if view.word(at) == "instanceof" => {
            lacks("`instanceof`", here, "declare a method, and override it in each subclass")
        }
        Super => lacks("calls through `super`", here, "move the shared part into its own method"),
        Arrow => no_lambdas(here),
        Comma | CloseParen if is_lambda(view, at) => no_lambdas(here),
        OpenBrace if view.before(at, 1) == Some(CloseParen) => lacks(
            "anonymous classes",
            here,
            "declare a subclass, with a field for each value it uses",
        ),
        _ => return in_type(view, at),
    })
}

/// In `a.b < c`, the parser takes `<` to open type arguments, and stops some way after it.
fn comparison(view: View, at: usize) -> Option<usize> {
    let less = (0..at).rev().find(|&earlier| !matches!(view.kind(earlier), Some(Name | Comma)))?;
    let follows_member = view.before(less, 1) == Some(Name) && view.before(less, 2) == Some(Dot);
    let is_spaced =
        !view.gap(less).is_empty() || matches!(view.kind(at), Some(Number | This | Dot));
    (view.is(less, Less) && follows_member && is_spaced).then_some(less)
}

/// Whether `at` lies in the parameter list of `(a, b) -> e`.
fn is_lambda(view: View, at: usize) -> bool {
    let close = (at..view.len()).find(|&later| !matches!(view.kind(later), Some(Name | Comma)));
    close.is_some_and(|close| view.is(close, CloseParen) && view.is(close + 1, Arrow))
}

fn bare_call(name: &str, span: Span, in_method: bool) -> Diagnostic {
    if name.starts_with(char::is_uppercase) {
        return Diagnostic::new(Code::Syntax, "creating an object needs `new`")
            .label(span, "")
            .help(format!("write `new {name}(..)`"));
    }
    let receiver = if in_method { "this" } else { "new C()" };
    Diagnostic::new(Code::MissingThis, format!("the call of `{name}` needs a receiver"))
        .label(span, "every method is called on an object")
        .help(format!("write `{receiver}.{name}(..)`"))
}

fn operator(symbol: &str, span: Span) -> Diagnostic {
    let call = match symbol {
        "+" => "`a.add(b)`, or `a.concat(b)` for strings",
        "-" => "`a.sub(b)` or `a.negate()`",
        "*" => "`a.mult(b)`",
        "/" => "`a.div(b)`",
        "%" => "`a.rem(b)`",
        "==" => "`a.eq(b)`",
        "!=" => "`a.eq(b).not()`",
        "<" => "`a.lt(b)`",
        "<=" => "`a.le(b)`",
        ">" => "`a.gt(b)`",
        ">=" => "`a.ge(b)`",
        "&&" | "&" => "`a.and(b)`, or `a ? b : false` to leave `b` unevaluated",
        "||" | "|" => "`a.or(b)`, or `a ? true : b` to leave `b` unevaluated",
        "!" => "`a.not()`",
        _ => "`a.m(b)`",
    };
    Diagnostic::new(Code::Operator, format!("FGJ has no operator `{symbol}`"))
        .label(span, "")
        .help(format!("call a method: {call}"))
}

fn no_interfaces(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Interface, "FGJ has no interfaces").label(span, "").help(
        "extend a class whose methods only call themselves, as in `area() { return this.area(); }`",
    )
}

fn no_lambdas(span: Span) -> Diagnostic {
    lacks(
        "lambdas",
        span,
        "declare a subclass of `std.Function`, with a field for each value it uses",
    )
}

pub(super) fn lacks(feature: &str, span: Span, help: &str) -> Diagnostic {
    Diagnostic::new(Code::JavaFeature, format!("FGJ has no {feature}")).label(span, "").help(help)
}

pub(super) fn is_misspelt(word: &str, keyword: &str) -> bool {
    word.len() <= keyword.len() + 1 && strsim::osa_distance(&word.to_lowercase(), keyword) <= 1
}

pub(super) fn misspelt(view: View, at: usize, keyword: &str) -> Diagnostic {
    Diagnostic::new(Code::Syntax, format!("`{}` is not a keyword", view.word(at)))
        .label(view.place(at), format!("did you mean `{keyword}`?"))
}

/// Whether the `.` at `at` is one of those in `a.b.C`.
fn qualifies_class(view: View, at: usize) -> bool {
    let last = (at..).step_by(2).take_while(|&dot| view.is(dot, Dot)).last().unwrap_or(at);
    view.word(last + 1).starts_with(char::is_uppercase)
}
