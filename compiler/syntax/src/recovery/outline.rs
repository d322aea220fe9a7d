//! Where each piece of a file ends, going by its braces and semicolons.

use super::view::View;
use crate::lexer::{Kind, Token};

fn brace(token: &Token) -> isize {
    isize::from(token.kind == Kind::OpenBrace) - isize::from(token.kind == Kind::CloseBrace)
}

/// `class` inside braces starts either a nested class, or the next class after a missing `}`. It
/// is taken as nested if the file's braces match and it is not at the margin.
pub(super) fn mark_nested_classes(text: &str, tokens: &mut [Token]) {
    if tokens.iter().map(brace).sum::<isize>() != 0 {
        return;
    }
    let mut depth = 0;
    for token in tokens {
        depth += brace(token);
        if token.kind == Kind::Class {
            if depth > 0 && !is_at_margin(text, token) {
                token.kind = Kind::NestedClass;
            } else {
                depth = 0;
            }
        }
    }
}

/// Whether the line of `token` has only words before it, and no indentation.
fn is_at_margin(text: &str, token: &Token) -> bool {
    let before = text[..token.span.start as usize].chars().rev();
    let mut first = 'c';
    for character in before.take("public abstract strictfp ".len() + 1) {
        match character {
            '\r' | '\n' => return first != ' ',
            'a'..='z' | ' ' => first = character,
            _ => break,
        }
    }
    false
}

/// How many tokens at the start are modifiers and annotations.
pub(super) fn modifiers(view: View) -> usize {
    view.tokens.iter().take_while(|token| token.kind == Kind::Modifier).count()
}

pub(super) fn starts_class(view: View) -> bool {
    view.is(modifiers(view), Kind::Class)
}

/// An `import` that follows an unclosed bracket is still a name.
pub(super) fn starts_import(view: View, at: usize) -> bool {
    view.word(at) == "import" && view.is(at + 1, Kind::Name)
        || view.is(at, Kind::Package)
        || view.word(at) == "import" && view.is(at + 1, Kind::Modifier)
}

/// The length of the import at the start.
pub(super) fn import(view: View) -> usize {
    let ends_before = |&at: &usize| {
        let is_continued = view.before(at, 1) == Some(Kind::Dot) || view.is(at, Kind::Dot);
        view.before(at, 1) == Some(Kind::Semicolon)
            || matches!(view.kind(at), Some(Kind::Class | Kind::New | Kind::Import))
            || view.starts_line(at) && !is_continued && !view.is(at, Kind::Semicolon)
    };
    (2..view.len()).find(ends_before).unwrap_or(view.len())
}

/// The length of the piece at the start, which is neither a class nor an import.
pub(super) fn between_classes(view: View) -> usize {
    let mut depth = 0;
    for (at, token) in view.tokens.iter().enumerate() {
        let starts_declaration = || {
            let is_first =
                matches!(view.word(at), "enum" | "record") || token.kind == Kind::Modifier;
            view.starts_line(at) && is_first && view.before(at, 1) != Some(Kind::Modifier)
                || starts_import(view, at)
        };
        if at > 0 && (token.kind == Kind::Class || depth == 0 && starts_declaration()) {
            return at;
        }
        depth += brace(token);
        if depth <= 0 && matches!(token.kind, Kind::Semicolon | Kind::CloseBrace) {
            return at + 1;
        }
    }
    view.len()
}

/// What is wrong with the braces of one class, and not yet accounted for.
#[derive(Clone, Copy)]
pub(super) struct Braces {
    /// Positive if a `}` is missing, negative if a `{` is.
    pub unclosed: isize,
}

impl Braces {
    pub fn of_class(view: View) -> Self {
        let class = view.tokens[1..].iter().take_while(|token| token.kind != Kind::Class);
        Self { unclosed: class.map(brace).sum() }
    }

    /// The length of the class header at the start, without its `{`.
    pub fn header(&self, view: View) -> usize {
        use Kind::*;
        let ends_before = |&at: &usize| match view.tokens[at].kind {
            OpenBrace | CloseBrace | Semicolon => true,
            // With the `{` missing, these are the type parameters of the first method.
            OpenAngle => self.unclosed < 0 && view.starts_line(at),
            kind => kind == Class && at > 1,
        };
        (1..view.len()).find(ends_before).unwrap_or(view.len())
    }

    /// Whether the `}` before `rest` is one too many, as more members follow.
    pub fn closes_too_early(&mut self, rest: View) -> bool {
        let is_early = self.unclosed < 0
            && matches!(
                rest.kind(0),
                Some(Kind::Name | Kind::Less | Kind::OpenAngle | Kind::Modifier)
            )
            && !starts_class(rest);
        self.unclosed += isize::from(is_early);
        is_early
    }

    /// Whether the class lacks its `}`, and `rest` starts with something other than a member.
    pub fn ends_before(&self, rest: View) -> bool {
        let is_expression = matches!(
            rest.kind(0),
            Some(Kind::New | Kind::OpenParen | Kind::OpenCast | Kind::Number)
        );
        self.unclosed > 0 && (is_expression || starts_import(rest, 0))
    }

    /// The length of the member at the start, which is at least one token.
    pub fn member(&mut self, view: View) -> usize {
        let unclosed = self.unclosed;
        let by_braces = self.member_by_braces(view);
        if unclosed != 0
            && let Some(length) = member_by_layout(view)
            && length.abs_diff(by_braces) > 1
            && view.tokens[..length].iter().map(brace).sum::<isize>() == unclosed.signum()
        {
            self.unclosed = unclosed - unclosed.signum();
            return length;
        }
        by_braces
    }

    fn member_by_braces(&mut self, view: View) -> usize {
        use Kind::*;
        let (mut depth, mut in_parens, mut has_returned) = (0, false, false);
        let mut is_initialised = false;
        for (at, token) in view.tokens.iter().enumerate() {
            let next = view.kind(at + 1);
            is_initialised |= depth == 0 && token.kind == Equals;
            match token.kind {
                Class => return at,
                CloseBrace if depth == 0 => return at,
                // `int[] xs = { 1, 2 };` goes on, as does a lambda in a field's initialiser.
                CloseBrace if depth == 1 && !is_initialised => return at + 1,
                OpenBrace if self.unclosed > 0 && view.before(at, 1) == Some(OpenBrace) => {
                    self.unclosed -= 1;
                }
                OpenBrace | CloseBrace => depth += brace(token),
                OpenParen => in_parens = true,
                CloseParen => {
                    in_parens = false;
                    if depth == 0
                        && self.unclosed < 0
                        && matches!(next, Some(Return | Super | This))
                    {
                        self.unclosed += 1;
                        depth = 1;
                    }
                }
                Return | Throw | Super | Equals => has_returned = true,
                Semicolon if depth == 0 => {
                    let goes_on = next == Some(OpenBrace) || in_parens && !view.starts_line(at + 1);
                    if !goes_on {
                        return at + 1;
                    }
                }
                Semicolon
                    if depth == 1
                        && self.unclosed > 0
                        && has_returned
                        && starts_member(view, at + 1) =>
                {
                    self.unclosed -= 1;
                    return at + 1;
                }
                _ => {}
            }
        }
        view.len()
    }
}

/// Where a member with a brace too many or too few ends: before the next line that is indented no
/// further than it, apart from its own braces.
fn member_by_layout(view: View) -> Option<usize> {
    let own = view.indentation(0)?;
    (1..view.len()).find(|&at| {
        let is_brace = brace(&view.tokens[at]) != 0;
        matches!(view.before(at, 1), Some(Kind::Semicolon | Kind::CloseBrace))
            && view.indentation(at).is_some_and(|other| other < own || other == own && !is_brace)
    })
}

/// Whether what stands at `at` looks more like a member than like a statement.
fn starts_member(view: View, at: usize) -> bool {
    let Some(past_type) = view.past_type(at) else {
        return matches!(view.kind(at), Some(Kind::OpenAngle | Kind::Modifier))
            && view.word(at) != "final";
    };
    let past_name = past_type + usize::from(view.is(past_type, Kind::Name));
    let is_statement = matches!(view.word(at), "while" | "for" | "switch");
    !is_statement && matches!(view.kind(past_name), Some(Kind::OpenParen | Kind::Semicolon))
}
