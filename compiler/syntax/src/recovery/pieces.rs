//! Parsing an import, a header or a member by itself, and saving what can be saved of it.

use fgj_source::{Code, Diagnostic};
use lalrpop_util::ParseError;

use super::expected::{self, Stuck};
use super::outline::{self, Braces};
use super::view::View;
use super::{Body, Recovery, habits};
use crate::ast::{Header, LostImports};
use crate::builder::Piece;
use crate::errors;
use crate::lexer::{Kind, Token};

impl<'r, 's: 'r, 'a> Recovery<'r, 's, 'a> {
    pub(super) fn parse(&mut self, start: Kind, view: View) -> Result<Piece<'a>, Stuck> {
        // The parser stops at the first token that it can't take, so that is the last one read.
        let mut read = 0;
        let tokens = view.tokens.iter().inspect(|_| read += 1).map(|&token| Ok(token));
        self.builder.parse(start, tokens).map_err(|failure| match failure {
            ParseError::UnrecognizedToken { expected, .. } => Stuck::new(read - 1, expected),
            ParseError::UnrecognizedEof { expected, .. } => Stuck::new(read, expected),
            ParseError::User { error } => {
                self.builder.diagnostics.push(error.into());
                Stuck::new(0, Vec::new())
            }
            _ => Stuck::new(read.saturating_sub(1), Vec::new()),
        })
    }

    /// Parses as if tokens of these kinds stood before `at`.
    fn parse_with(
        &mut self,
        start: Kind,
        view: View,
        at: usize,
        kinds: &[Kind],
    ) -> Option<Piece<'a>> {
        self.parse(start, View { tokens: &view.with(at, kinds), ..view }).ok()
    }

    pub(super) fn import(&mut self) {
        let view = self.take(outline::import(self.rest));
        let mut tokens = view.tokens.to_vec();
        tokens[0].kind = Kind::Import;
        let view = View { tokens: &tokens, ..view };
        let Err(stuck) = self.parse(Kind::StartImport, view) else { return };
        if self.parse_with(Kind::StartImport, view, stuck.at, &[Kind::Semicolon]).is_some() {
            self.report(expected::missing(view, stuck.at, ";"));
        } else {
            self.doubt(view);
            self.builder.lose(LostImports::Anything);
            let help = "an import is written `import std.Int;` or `import std.*;`";
            self.report(expected::unexpected(view, &stuck).help(help));
        }
    }

    /// Reads up to the first member. Gives the header if the class has a name, and whether members
    /// follow.
    pub(super) fn header(&mut self, braces: &mut Braces) -> (Option<&'a Header<'a>>, bool) {
        let view = self.rest.slice(..braces.header(self.rest));
        let has_brace = self.rest.is(view.len(), Kind::OpenBrace);
        let stuck = match self.parse(Kind::StartHeader, view) {
            Ok(Piece::Header(header)) if has_brace => {
                self.take(view.len() + 1);
                return (Some(header), true);
            }
            Ok(_) => Stuck::new(view.len(), Vec::new()),
            Err(stuck) => stuck.in_header(),
        };
        let lacks_brace = stuck.at == view.len() || braces.unclosed < 0;
        if lacks_brace
            && let Ok(Piece::Header(header)) = self.parse(Kind::StartHeader, view.slice(..stuck.at))
        {
            self.take(stuck.at);
            self.report(expected::missing(view, stuck.at, "{"));
            braces.unclosed += 1;
            return (Some(header), braces.unclosed <= 0);
        }
        self.take(view.len() + usize::from(has_brace));
        self.doubt(view);
        self.report(habits::in_header(view, &stuck));
        let header = view.is(1, Kind::Name).then(|| {
            let name = self.builder.ident(view.tokens[1]);
            let header =
                Header { span: view.span(), name, generics: None, superclass: None, broken: true };
            self.builder.alloc(header)
        });
        (header, has_brace)
    }

    /// Reads `view`, or the first part of it if that is a field without its `;`. Gives the last
    /// token read.
    pub(super) fn member(&mut self, view: View<'r>, class: &mut Body<'a>) -> Token {
        let stuck = match self.parse(Kind::StartMember, view) {
            Ok(piece) => {
                class.add(piece);
                return self.take(view.len()).tokens[view.len() - 1];
            }
            Err(stuck) => stuck,
        };
        let modifiers = outline::modifiers(view);
        if modifiers > 0 {
            let modifiers = self.take(modifiers);
            self.report_modifiers(modifiers);
            return modifiers.tokens[modifiers.len() - 1];
        }
        if view.starts_line(stuck.at)
            && let field = view.slice(..stuck.at)
            && let Some(piece) =
                self.parse_with(Kind::StartMember, field, stuck.at, &[Kind::Semicolon])
        {
            class.add(piece);
            self.take(stuck.at);
            self.report(expected::missing(view, stuck.at, ";"));
            return view.tokens[stuck.at - 1];
        }
        self.take(view.len());
        let error =
            self.repair(view, &stuck, class).unwrap_or_else(|| self.salvage(view, &stuck, class));
        self.report(error);
        view.tokens[view.len() - 1]
    }

    /// Keeps the whole of a member that only lacks a `;` or its `}`.
    fn repair(&mut self, view: View, stuck: &Stuck, class: &mut Body<'a>) -> Option<Diagnostic> {
        [(Kind::Semicolon, ";"), (Kind::CloseBrace, "}")].into_iter().find_map(|(kind, text)| {
            class.add(self.parse_with(Kind::StartMember, view, stuck.at, &[kind])?);
            Some(expected::missing(view, stuck.at, text))
        })
    }

    /// Keeps the signature of a method whose body is at fault.
    fn salvage(&mut self, view: View, stuck: &Stuck, class: &mut Body<'a>) -> Diagnostic {
        use Kind::*;
        let class_name = class.header.map_or("", |header| &view.text[header.name.span.range()]);
        let named = |at: usize| {
            view.word(at) == class_name
                && view.past_type(at).is_some_and(|past| view.is(past, OpenParen))
        };
        let is_constructor = view.find(Return).is_none() && (named(0) || named(1));
        let signature = view.find(CloseParen).filter(|_| !is_constructor);
        let method = signature.and_then(|last| {
            let mut tokens = view.slice(..=last).with(last + 1, &[OpenBrace, Return]);
            let span = view.place(last + 1).to(view.place(view.len()));
            tokens.extend([Unparsed, Semicolon, CloseBrace].map(|kind| Token { kind, span }));
            self.parse(StartMember, View { tokens: &tokens, ..view }).ok()
        });
        match method {
            Some(method) => class.add(method),
            None => {
                class.lacks_fields = true;
                let is_method =
                    view.find(OpenParen).zip(view.find(OpenBrace)).filter(|(p, b)| p < b);
                self.doubt(is_method.map_or(view, |(paren, _)| view.slice(..paren)));
            }
        }
        if view.is(view.len() - 1, OpenComment) {
            self.doubt(view.slice(view.len() - 1..));
        }
        habits::in_member(view, stuck, is_constructor)
    }

    /// One error stands for all uses of a modifier in the file.
    pub(super) fn report_modifiers(&mut self, view: View) {
        for at in 0..view.len() {
            let (word, error) = match view.tokens[at].kind {
                Kind::At => {
                    let error = Diagnostic::new(Code::Modifier, "FGJ has no `@` annotations")
                        .label(view.place(at).to(view.place(at + 1)), "")
                        .help("remove it");
                    ("@", Some(error))
                }
                _ => (view.word(at), errors::modifier(view.word(at), view.place(at))),
            };
            let Some(error) = error else { continue };
            match self.modifiers.iter().find(|(known, _)| known == word) {
                Some(&(_, position)) => {
                    errors::add_use(&mut self.builder.diagnostics[position], error.labels[0].span);
                }
                None => {
                    self.doubt_word(word);
                    self.modifiers.push((word.to_owned(), self.builder.diagnostics.len()));
                    self.builder.diagnostics.push(error);
                }
            }
        }
    }
}

impl<'a> Body<'a> {
    fn add(&mut self, piece: Piece<'a>) {
        if let Piece::Member(member) = piece {
            self.members.push(member);
        }
    }
}
