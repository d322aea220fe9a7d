//! Recognising, in an expression, a feature of full Java or a habit from another language.

use fgj_source::{Code, Diagnostic, Span};

use super::expected::Stuck;
use super::habits::{in_type, is_misspelt, misspelt};
use super::statements;
use super::view::View;
use crate::errors::{assignment, lacks};
use crate::lexer::Kind::*;

pub(super) fn in_expression(view: View, stuck: &Stuck) -> Option<Diagnostic> {
    let (at, here) = (stuck.at, view.place(stuck.at));
    let follows_operand = stuck.expects("?");
    let follows_bare_name =
        view.before(at, 1) == Some(Name) && !matches!(view.before(at, 2), Some(Dot | New));
    let (previous, word) = (view.word(at.wrapping_sub(1)), view.word(at));
    if view.before(at, 2) == Some(New)
        && view.before(at, 1) == Some(Name)
        && !matches!(view.kind(at), Some(Bracket | Dot))
    {
        let error = Diagnostic::new(Code::Syntax, "`new` needs its arguments in parentheses");
        return Some(error.label(view.place(at - 1), "add `()` after this"));
    }
    if let Some(steps) = (0..=3).find(|&steps| view.before(at, steps) == Some(Super))
        && view.is(at - steps + 1, Dot)
    {
        return Some(super_call(view.place(at - steps)));
    }
    Some(match view.kind(at)? {
        Name if follows_bare_name && is_misspelt(previous, "new") => misspelt(view, at - 1, "new"),
        Name if follows_operand && let Some(meant) = symbol_for(word) => foreign(word, here, meant),
        _ if follows_bare_name && previous == "not" => foreign(previous, view.place(at - 1), "!"),
        _ if follows_bare_name && previous == "if" => {
            Diagnostic::new(Code::Syntax, "`if` is a statement, with its condition in parentheses")
                .label(view.place(at - 1), "")
                .help("write `if (c) return a; else return b;`, or the expression `c ? a : b`")
        }
        Name if is_pattern(view, at) => lacks(
            "patterns in `instanceof`",
            here,
            "after the test, declare the variable with a cast: `var x = (C) e;`",
        ),
        Equals | Update => assignment(here),
        Operator if word == "::" => {
            lacks("method references", here, "write a lambda, such as `x -> x.size()`")
        }
        Operator if let Some(meant) = symbol_for(word) => foreign(word, here, meant),
        Operator | Ampersand => bitwise(word, here),
        Less | Greater | LessOrEqual | GreaterOrEqual | Star if view.gap(at).is_empty() => {
            let (symbol, span) =
                ([previous, word].concat(), view.place(at.checked_sub(1)?).to(here));
            match symbol.as_str() {
                "<<" | ">>" | "<<=" | ">>=" => bitwise(&symbol, span),
                "**" => foreign(&symbol, span, "Math.pow(a, b)"),
                _ => return None,
            }
        }
        Class | NestedClass if view.before(at, 1) == Some(Dot) => {
            lacks("class literals", here, "test the class of an object with `instanceof`")
        }
        This if view.before(at, 1) == Some(Dot) => {
            lacks("qualified `this`", here, "no class is nested, so write `this` alone")
        }
        OpenBrace if view.before(at, 1) == Some(CloseParen) => {
            let name = open_paren(view, at - 1)?.checked_sub(1)?;
            return statements::keyword(view, name).or_else(|| {
                view.slice(..at).find(New)?;
                let help = "write a lambda, or declare a class with a field for each value it uses";
                Some(lacks("anonymous classes", here, help))
            });
        }
        _ => return in_type(view, at),
    })
}

pub(super) fn super_call(span: Span) -> Diagnostic {
    lacks("calls through `super`", span, "move the shared part into a method of its own")
}

/// The `(` that the `)` at `close` closes.
fn open_paren(view: View, close: usize) -> Option<usize> {
    let mut depth = 0;
    (0..=close).rev().find(|&at| {
        depth += i32::from(view.is(at, CloseParen));
        depth -= i32::from(matches!(view.kind(at), Some(OpenParen | OpenCast | OpenLambda)));
        depth == 0
    })
}

/// Whether the name at `at` follows `instanceof C`.
fn is_pattern(view: View, at: usize) -> bool {
    let test = (0..at).rev().find(|&earlier| view.is(earlier, InstanceOf));
    test.is_some_and(|test| view.past_type(test + 1) == Some(at))
}

/// How Java writes an operator of another language.
fn symbol_for(word: &str) -> Option<&'static str> {
    Some(match word {
        "and" => "&&",
        "or" => "||",
        "mod" => "%",
        "=>" => "->",
        "===" => "==",
        "!==" => "!=",
        "is" | "instanceOf" => "instanceof",
        _ => return None,
    })
}

fn foreign(word: &str, span: Span, meant: &str) -> Diagnostic {
    Diagnostic::new(Code::Operator, format!("`{word}` is not an operator of Java"))
        .label(span, "")
        .help(format!("write `{meant}`"))
}

fn bitwise(symbol: &str, span: Span) -> Diagnostic {
    let help = match symbol {
        "&" => "for truth values write `&&`; for the bits of a number use `/` and `%`",
        "|" => "for truth values write `||`; for the bits of a number use `/` and `%`",
        "^" => "for truth values write `!=`, and for a power `Math.pow(a, b)`",
        "~" => "write `-x - 1`",
        _ => "multiply or divide by a power of two",
    };
    Diagnostic::new(Code::Operator, format!("FGJ has no bitwise operator `{symbol}`"))
        .label(span, "")
        .help(help)
}
