//! Recognising Java's statements in a body, where FGJ has only `return`.

use fgj_source::{Code, Diagnostic, Span};

use super::expected::{self, Stuck};
use super::habits::{is_misspelt, lacks, misspelt};
use super::view::View;
use crate::errors::{assignment, empty_body};
use crate::lexer::Kind::*;

/// For a method whose body, opened at `brace`, doesn't start with `return`.
pub(super) fn without_return(view: View, brace: usize) -> Option<Diagnostic> {
    let (first, body) = (brace + 1, view.slice(brace + 1..));
    view.kind(first).filter(|&kind| kind != OpenBrace)?;
    if let Some(error) = expected::malformed_token(view, first).or_else(|| statement(view, first)) {
        return Some(error);
    }
    if view.is(first, Name) && is_misspelt(view.word(first), "return") {
        return Some(misspelt(view, first, "return"));
    }
    let semicolon = body.find(Semicolon).unwrap_or(body.len());
    if body.kind(semicolon + 1).is_some_and(|next| next != CloseBrace) {
        return Some(several_statements(body.slice(..=semicolon).span()));
    }
    Some(match body.is(0, CloseBrace) {
        true => empty_body(view.span()),
        false => Diagnostic::new(Code::MissingReturn, "this method has no `return`")
            .label(body.place(0), "add `return` before this"),
    })
}

/// For a body that starts with `return`, if the fault is not in its expression.
pub(super) fn after_return(view: View, at: usize) -> Option<Diagnostic> {
    match (view.before(at, 1)?, view.kind(at)?) {
        (Return, Semicolon) => Some(
            Diagnostic::new(Code::MissingReturn, "`return` needs a value")
                .label(view.place(at - 1), "")
                .help("every method returns an object; with nothing else to give, `return this;`"),
        ),
        (Semicolon, next) if next != Semicolon => Some(several_statements(view.place(at))),
        _ => None,
    }
}

pub(super) fn in_constructor(view: View, stuck: &Stuck) -> Diagnostic {
    if view.is(1, Name) {
        return Diagnostic::new(Code::NonCanonicalConstructor, "a constructor has no result type")
            .label(view.place(0), "remove this");
    }
    if stuck.at == view.len() || stuck.expects(";") && view.starts_line(stuck.at) {
        return expected::unexpected(view, stuck);
    }
    Diagnostic::new(Code::NonCanonicalConstructor, "a constructor can only store its parameters")
        .label(view.place(stuck.at), "")
        .note(
            "its body is `super(..);` with the inherited fields, then `this.f = f;` for the others",
        )
        .help("leave the constructor out, and compute the values where `new` is called")
}

/// The error for the statement of Java that starts at `at`, if it is more than an expression.
pub(super) fn statement(view: View, at: usize) -> Option<Diagnostic> {
    let is_final = view.word(at) == "final" && view.is(at + 1, Name);
    let mut name = view.past_type(at + usize::from(is_final));
    while let Some(bracket) = name.filter(|&at| view.is(at, Bracket)) {
        name = Some(bracket + 1);
    }
    if let Some(error) = keyword(view, at) {
        return Some(error);
    }
    if let Some(name) = name.filter(|&name| view.is(name, Name))
        && (view.is(name + 1, Equals)
            || view.is(name + 1, Semicolon) && !is_misspelt(view.word(at), "return"))
    {
        let error = Diagnostic::new(Code::LocalVariable, "FGJ has no local variables")
            .label(view.place(at).to(view.place(name)), "")
            .help("use the value directly, or pass it to a method that takes it as a parameter");
        return Some(error);
    }
    let target =
        (at..view.len()).find(|&later| !matches!(view.kind(later), Some(Name | This | Dot)))?;
    let changes = matches!(view.word(target), "=" | "++" | "--" | "+=" | "-=" | "*=" | "/=" | "%=");
    changes.then(|| assignment(view.place(target)))
}

/// The error for the word at `at`, if it starts one of Java's statements.
pub(super) fn keyword(view: View, at: usize) -> Option<Diagnostic> {
    let (word, span) = (view.word(at), view.place(at));
    let help = match word {
        "if" => "write `return condition ? a : b;`, or override a method in each subclass",
        "switch" => "declare a method, and override it in a subclass for each case",
        "for" | "while" | "do" => "write a method that calls itself",
        "throw" | "try" => {
            return Some(lacks("exceptions", span, "return an object that stands for the failure"));
        }
        _ => return None,
    };
    let error = Diagnostic::new(Code::Statement, format!("FGJ has no `{word}` statement"));
    Some(error.label(span, "").help(help))
}

fn several_statements(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Statement, "a method has only one statement, its `return`")
        .label(span, "")
        .help("nothing has side effects, so only the returned expression matters")
}
