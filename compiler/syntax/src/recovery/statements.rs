//! Recognising the statements of Java that the subset leaves out.

use fgj_source::{Code, Diagnostic};

use super::expected::Stuck;
use super::expressions::{in_expression, super_call};
use super::habits::{in_type, is_misspelt, misspelt, other_kind_of_type, qualifies_class};
use super::view::View;
use crate::errors::{assignment, lacks};
use crate::lexer::Kind::*;

/// For a member in whose body the parser stopped.
pub(super) fn in_body(view: View, stuck: &Stuck) -> Option<Diagnostic> {
    let (start, at) = (statement_start(view, stuck.at), stuck.at);
    let statement = view.slice(start..).without_modifiers();
    let (start, here) = (view.len() - statement.len(), view.place(at));
    if statement.len() == 0 || at < start {
        return None;
    }
    if let Some(error) = keyword(view, start).or_else(|| other_kind_of_type(statement)) {
        return Some(error);
    }
    let name = view.past_type(start).filter(|&name| view.is(name, Name));
    let is_unassigned = matches!(view.kind(at), Some(Semicolon | Comma));
    Some(match (view.kind(start)?, view.kind(start + 1)) {
        (Return, Some(Semicolon)) => Diagnostic::new(Code::MissingReturn, "`return` needs a value")
            .label(view.place(start), "")
            .help("every method returns a value; with nothing else to give, `return this;`"),
        (Throw, Some(Name)) => {
            lacks("exception objects", here, r#"write `throw new AnyException("text");`"#)
        }
        (Super, Some(Dot)) if !view.is(start + 3, Equals) => super_call(view.place(start)),
        (Super, Some(Dot)) => assignment(view.place(start + 3)),
        (This, Some(OpenParen)) => lacks(
            "calls of one constructor from another",
            view.place(start),
            "a class has one constructor; turn the others into static methods that use `new`",
        ),
        (Else, _) => Diagnostic::new(Code::Syntax, "this `else` follows no `if`")
            .label(view.place(start), "")
            .help("put braces round the statements of the `if`"),
        (Name, _) if is_misspelt(view.word(start), "return") => misspelt(view, start, "return"),
        (Name, _) if view.word(start) == "elif" => misspelt(view, start, "else if"),
        (Name, _) if let Some(name) = name => match view.before(start, 1) {
            Some(CloseParen | Else) => {
                Diagnostic::new(Code::LocalVariable, "a local can only be declared in a block")
                    .label(view.place(start).to(view.place(name)), "")
                    .help("put braces round the statements of the `if`")
            }
            _ if at == name + 1 && is_unassigned => {
                Diagnostic::new(Code::LocalVariable, "a local needs its value at once")
                    .label(view.place(start).to(view.place(name)), "it can't be assigned later")
                    .help("there is no assignment: write `var x = e;`, and choose with `c ? a : b`")
            }
            _ => return in_expression(view, stuck),
        },
        (Return | Throw | If | Super | OpenBrace | CloseBrace, _) => {
            return in_expression(view, stuck);
        }
        _ if view.slice(start..at).find(Equals).is_some() => return in_expression(view, stuck),
        _ => return expression_statement(view, start, stuck),
    })
}

/// Where the innermost statement round `at` starts.
fn statement_start(view: View, at: usize) -> usize {
    // The start of the statement in each open block, and how many parentheses are open in it.
    let mut blocks = vec![(0, 0)];
    for (position, token) in view.tokens[..at.min(view.len())].iter().enumerate() {
        if token.kind == CloseBrace && blocks.len() > 1 {
            blocks.pop();
        }
        let Some((start, parens)) = blocks.last_mut() else { break };
        let is_branch = view.is(*start, If);
        match token.kind {
            OpenBrace => blocks.push((position + 1, 0)),
            OpenParen | OpenCast | OpenLambda => *parens += 1,
            CloseParen => *parens -= 1,
            _ => {}
        }
        let Some((start, parens)) = blocks.last_mut() else { break };
        let is_ended = match token.kind {
            Semicolon | Else => true,
            CloseParen => is_branch && *parens == 0,
            CloseBrace => view.is(*start, OpenBrace),
            _ => false,
        };
        if is_ended {
            (*start, *parens) = (position + 1, 0);
        }
    }
    blocks.last().map_or(0, |&(start, _)| start)
}

/// For a statement that starts like an expression.
fn expression_statement(view: View, start: usize, stuck: &Stuck) -> Option<Diagnostic> {
    let rest = view.slice(start..);
    let end = rest.find(Semicolon).unwrap_or(rest.len());
    let statement = rest.slice(..end.max(1));
    let change = statement.tokens.iter().position(|token| matches!(token.kind, Equals | Update));
    let is_typed = view.is(stuck.at, Dot)
        && qualifies_class(view, stuck.at)
        && change.is_some_and(|equals| statement.before(equals, 2) != Some(Dot));
    if statement.word(0) == "System" {
        let help = "return the text; `fgj run` prints the value of the main expression";
        return Some(lacks("input or output", statement.span(), help));
    }
    if is_typed || !view.is(stuck.at, Dot) && in_type(view, stuck.at).is_some() {
        return in_type(view, stuck.at);
    }
    if let Some(change) = change {
        return Some(assignment(statement.place(change)));
    }
    if !statement.kind(0)?.starts_expr() && !statement.is(0, Bang) && !statement.is(0, Minus) {
        return None;
    }
    let is_last = statement.find(CloseBrace).is_some() || rest.is(end + 1, CloseBrace);
    Some(match is_last && view.slice(start..).find(Return).is_none() {
        true => Diagnostic::new(Code::MissingReturn, "this value is not returned")
            .label(statement.place(0), "add `return` before this"),
        false => Diagnostic::new(Code::Statement, "an expression by itself does nothing")
            .label(statement.span(), "its value is not used")
            .help("nothing has side effects: return the value, or name it with `var x = ..;`"),
    })
}

/// For a statement that stands where a class or the main expression should.
pub(super) fn outside_a_method(view: View) -> Option<Diagnostic> {
    let name = view.past_type(0).filter(|&name| view.is(name, Name) && view.is(name + 1, Equals));
    let is_statement = name.is_some() || view.word(0) == "if" && view.is(1, OpenParen);
    keyword(view, 0).or_else(|| {
        is_statement.then(|| {
            let code = if name.is_some() { Code::LocalVariable } else { Code::Statement };
            Diagnostic::new(code, "a statement can't stand outside a method")
                .label(view.place(0).to(view.place(name.unwrap_or(0))), "")
                .help("put it into a static method, and call that in the main expression")
        })
    })
}

/// The error for the word at `at`, if it starts a statement that the subset leaves out.
pub(super) fn keyword(view: View, at: usize) -> Option<Diagnostic> {
    let (word, span) = (view.word(at), view.place(at));
    let (feature, help) = match word {
        "for" | "while" | "do" | "break" | "continue" => {
            ("loops", "write a method that calls itself, with a parameter for each variable")
        }
        "switch" => ("`switch`", "write a chain of `if` and `else if`, or override a method"),
        "try" | "catch" | "finally" => (
            "`try` or `catch`",
            "`throw` ends the run; to go on, return an object that stands for the failure",
        ),
        "assert" => ("`assert`", r#"write `if (!c) throw new AssertionError("text");`"#),
        "synchronized" => ("threads", "remove `synchronized (..)`"),
        _ => return None,
    };
    Some(Diagnostic { code: Code::Statement, ..lacks(feature, span, help) })
}
