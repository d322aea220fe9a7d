//! A run of tokens with their text. Looking past either end is allowed, and finds nothing.

use std::slice::SliceIndex;

use fgj_source::Span;

use crate::lexer::{Kind, Token};

#[derive(Clone, Copy)]
pub(super) struct View<'t> {
    /// The whole file.
    pub text: &'t str,
    pub tokens: &'t [Token],
}

impl<'t> View<'t> {
    pub fn len(self) -> usize {
        self.tokens.len()
    }

    pub fn slice(self, range: impl SliceIndex<[Token], Output = [Token]>) -> Self {
        Self { tokens: &self.tokens[range], ..self }
    }

    /// Without the modifiers at its start, unless that is all it has.
    pub fn without_modifiers(self) -> Self {
        let first = self.tokens.iter().position(|token| token.kind != Kind::Modifier);
        self.slice(first.unwrap_or(0)..)
    }

    pub fn kind(self, at: usize) -> Option<Kind> {
        self.tokens.get(at).map(|token| token.kind)
    }

    /// The kind of the token that is `steps` before `at`.
    pub fn before(self, at: usize, steps: usize) -> Option<Kind> {
        self.kind(at.checked_sub(steps)?)
    }

    pub fn is(self, at: usize, kind: Kind) -> bool {
        self.kind(at) == Some(kind)
    }

    pub fn find(self, kind: Kind) -> Option<usize> {
        self.tokens.iter().position(|token| token.kind == kind)
    }

    pub fn word(self, at: usize) -> &'t str {
        self.tokens.get(at).map_or("", |token| &self.text[token.span.range()])
    }

    /// The place of a token, or else of the last one. The view must not be empty.
    pub fn place(self, at: usize) -> Span {
        self.tokens[at.min(self.len() - 1)].span
    }

    /// The view must not be empty.
    pub fn span(self) -> Span {
        self.place(0).to(self.place(self.len()))
    }

    /// The space and comments before a token that is not the first.
    pub fn gap(self, at: usize) -> &'t str {
        match self.tokens.get(at.wrapping_sub(1)).zip(self.tokens.get(at)) {
            Some((left, right)) => &self.text[left.span.end as usize..right.span.start as usize],
            None => "",
        }
    }

    pub fn starts_line(self, at: usize) -> bool {
        self.gap(at).contains(['\r', '\n'])
    }

    /// How far a token is indented, if it is the first on its line.
    pub fn indentation(self, at: usize) -> Option<usize> {
        let before = &self.text[..self.tokens.get(at)?.span.start as usize];
        let rest = before.trim_end_matches([' ', '\t']);
        rest.ends_with(['\r', '\n']).then_some(before.len() - rest.len())
    }

    /// The position just past the type that starts at `at`, if one does.
    pub fn past_type(self, at: usize) -> Option<usize> {
        if !self.is(at, Kind::Name) {
            return None;
        }
        let (mut depth, mut next) = (0, at + 1);
        loop {
            match self.kind(next) {
                Some(Kind::OpenAngle) => depth += 1,
                _ if depth == 0 => return Some(next),
                Some(Kind::CloseAngle) => depth -= 1,
                Some(Kind::Name | Kind::Comma) => {}
                _ => return None,
            }
            next += 1;
        }
    }

    /// A copy with more tokens before `at`, which take up no room in the text.
    pub fn with(self, at: usize, kinds: &[Kind]) -> Vec<Token> {
        let previous = self.place(at.saturating_sub(1));
        let span = Span { start: previous.end, ..previous };
        let inserted = kinds.iter().map(|&kind| Token { kind, span });
        let (before, after) = self.tokens.split_at(at);
        before.iter().copied().chain(inserted).chain(after.iter().copied()).collect()
    }
}
