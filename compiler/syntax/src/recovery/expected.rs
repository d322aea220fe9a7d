//! The plain syntax errors: what was expected, and what stands there instead.

use fgj_source::{Code, Diagnostic, Span};

use super::view::View;
use crate::lexer::Kind;

/// Where the parser stopped in a piece, and the tokens that it would have taken.
pub(super) struct Stuck {
    /// May be the length of the piece.
    pub at: usize,
    expected: Vec<String>,
}

impl Stuck {
    /// `expected` has the grammar's terminals, in quotes.
    pub fn new(at: usize, expected: Vec<String>) -> Self {
        Self {
            at,
            expected: expected.iter().map(|name| name.trim_matches('"').to_owned()).collect(),
        }
    }

    /// Outside its brackets, a class header could also have ended here.
    pub fn in_header(mut self) -> Self {
        if !self.expects("name") && !self.expects(">") {
            self.expected.push("{".to_owned());
        }
        self
    }

    /// The same place, counted in `view.without_modifiers()`.
    pub fn after_modifiers(&self, view: View) -> Self {
        let modifiers = view.len() - view.without_modifiers().len();
        Self { at: self.at.saturating_sub(modifiers), expected: self.expected.clone() }
    }

    pub fn expects(&self, terminal: &str) -> bool {
        self.expected.iter().any(|expected| expected == terminal)
    }

    /// Names what would move on, and leaves out what would only lengthen the last type or
    /// expression.
    fn describe(&self) -> Option<String> {
        if self.expects("number") {
            return Some("an expression".to_owned());
        }
        if self.expects("return") {
            return Some("a statement".to_owned());
        }
        let likely = ["name", "extends", "(", ",", ")", ">", ":", "=", ";", "{", "}"];
        let mut names: Vec<_> = likely.into_iter().filter(|name| self.expects(name)).collect();
        if self.expects("?") {
            names.retain(|&name| name != "(" && name != "name" && name != "=");
        }
        if names == [";", "{"] {
            names.remove(0);
        }
        let show =
            |name: &&str| if *name == "name" { "a name".to_owned() } else { format!("`{name}`") };
        let (last, others) = names.split_last()?;
        let others: Vec<_> = others.iter().map(show).collect();
        Some(match others.is_empty() {
            true => show(last),
            false => format!("{} or {}", others.join(", "), show(last)),
        })
    }
}

/// A token, cut short if it is long.
fn quote(word: &str) -> String {
    match word.char_indices().nth(24) {
        Some((cut, _)) => format!("`{}...`", &word[..cut]),
        None => format!("`{word}`"),
    }
}

pub(super) fn unexpected(view: View, stuck: &Stuck) -> Diagnostic {
    let (at, wanted) = (stuck.at, stuck.describe());
    if let Some(error) = malformed_token(view, at) {
        return error;
    }
    let (found, previous) = (quote(view.word(at)), quote(view.word(at.wrapping_sub(1))));
    let message = match &wanted {
        Some(wanted) if at == view.len() => format!("expected {wanted} after {previous}"),
        Some(wanted) => format!("expected {wanted}, but found {found}"),
        None => format!("{found} can't stand here"),
    };
    let mut error = Diagnostic::new(Code::Syntax, message).label(view.place(at), "");
    if view.starts_line(at) {
        error = error.label(view.place(at - 1), "after this");
    }
    let ends_piece =
        matches!(view.kind(at), None | Some(Kind::Semicolon | Kind::OpenBrace | Kind::CloseBrace));
    if let Some(open) = open_paren(view, at).filter(|_| ends_piece && stuck.expects(")")) {
        error = error.label(view.place(open), "this `(` is not closed");
    }
    use Kind::*;
    if stuck.expects("name")
        && !stuck.expects("new")
        && matches!(
            view.kind(at),
            Some(Class | NestedClass | Extends | New | Return | Super | This)
        )
    {
        error = error.note(format!("{found} is a keyword, and can't be a name"));
    }
    error
}

/// The innermost `(` that is open at `at`.
fn open_paren(view: View, at: usize) -> Option<usize> {
    let mut closed = 0;
    (0..at).rev().find(|&earlier| {
        closed += isize::from(view.is(earlier, Kind::CloseParen));
        closed -= isize::from(matches!(
            view.kind(earlier),
            Some(Kind::OpenParen | Kind::OpenCast | Kind::OpenLambda)
        ));
        closed < 0
    })
}

/// The error for a token that is wrong wherever it stands.
pub(super) fn malformed_token(view: View, at: usize) -> Option<Diagnostic> {
    let (word, span) = (view.word(at), view.place(at));
    let opening = |length: u32| Span { end: span.start + length, ..span };
    Some(match view.kind(at)? {
        Kind::OpenComment => Diagnostic::new(Code::Syntax, "this comment is never closed")
            .label(opening(2), "there is no `*/` after this"),
        Kind::OpenString => Diagnostic::new(Code::InvalidLiteral, "this string is not closed")
            .label(opening(1), "its line has no closing `\"`")
            .help(r"a string stays on one line; write a line break as `\n`"),
        Kind::SingleQuoted => {
            Diagnostic::new(Code::InvalidLiteral, "FGJ has no character literals")
                .label(span, "")
                .help("write a string, in double quotes")
        }
        Kind::TextBlock => Diagnostic::new(Code::InvalidLiteral, "FGJ has no text blocks")
            .label(opening(3), "")
            .help(r"join strings with `+`, and write a line break as `\n`"),
        Kind::Update if word == "--" && is_comment(view, at) => {
            Diagnostic::new(Code::Syntax, "`--` doesn't start a comment")
                .label(span, "")
                .help("a comment starts with `//`")
        }
        Kind::Stray => {
            let character = word.chars().next()?;
            let code = format!("U+{:04X}", u32::from(character));
            let name = match character {
                _ if character.is_ascii_graphic() => format!("`{character}`"),
                _ if character.escape_debug().len() > 1 => code,
                _ => format!("`{character}` ({code})"),
            };
            let error =
                Diagnostic::new(Code::Syntax, format!("the character {name} has no meaning here"))
                    .label(span, "");
            match character {
                '“' | '”' | '„' => error.help("write a string in straight quotes, `\"`"),
                '#' => error.help("a comment starts with `//`"),
                '◁' | '⊲' | '◃' => error.help("the paper's `◁` is written `extends`"),
                '−' | '–' => error.help("write a minus sign as `-`"),
                _ => error,
            }
        }
        _ => return None,
    })
}

/// Whether the `--` at `at` stands apart from what follows, and has no operand before it.
fn is_comment(view: View, at: usize) -> bool {
    let is_alone = at == 0 || !view.gap(at).is_empty();
    let has_text =
        at + 1 == view.len() || !view.gap(at + 1).is_empty() || view.is(at + 1, Kind::Update);
    is_alone && has_text && !matches!(view.kind(at + 1), Some(Kind::Semicolon | Kind::CloseParen))
}

/// For a token that is known to be all that is missing before `at`.
pub(super) fn missing(view: View, at: usize, token: &str) -> Diagnostic {
    let previous = view.place(at.saturating_sub(1));
    Diagnostic::new(Code::Syntax, format!("a `{token}` is missing"))
        .label(previous, format!("add `{token}` after this"))
}

pub(super) fn unclosed_class(name: &str, header: Span, last: Span) -> Diagnostic {
    let error = Diagnostic::new(Code::Syntax, format!("the class `{name}` is never closed"))
        .label(last, "add `}` after this");
    if last == header { error } else { error.label(header, "the class starts here") }
}

pub(super) fn early_brace(brace: Span) -> Diagnostic {
    Diagnostic::new(Code::Syntax, "this `}` closes the class too early")
        .label(brace, "more members follow")
}

pub(super) fn extra_brace(brace: Span) -> Diagnostic {
    Diagnostic::new(Code::Syntax, "this `{` opens nothing").label(brace, "remove it")
}
