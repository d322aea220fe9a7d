//! Parsing an import, a header or a member by itself, and saving what can be saved of it.

use fgj_source::Diagnostic;
use lalrpop_util::ParseError;

use super::expected::{self, Stuck};
use super::outline::{self, Braces};
use super::view::View;
use super::{Body, Recovery, habits};
use crate::ast::{Constructor, ExprKind, Header, LostImports, Member, Modifiers};
use crate::builder::Piece;
use crate::errors;
use crate::lexer::{Kind, Token};

impl<'r, 's: 'r, 'a> Recovery<'r, 's, 'a> {
    pub(super) fn parse(&mut self, start: Kind, view: View) -> Result<Piece<'a>, Stuck> {
        // The parser stops at the first token that it can't take, so that is the last one read.
        let mut read = 0;
        let tokens = view.tokens.iter().inspect(|_| read += 1).copied();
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
        if tokens[0].kind == Kind::Name {
            tokens[0].kind = Kind::Import;
        }
        let view = View { tokens: &tokens, ..view };
        let Err(stuck) = self.parse(Kind::StartImport, view) else { return };
        if self.parse_with(Kind::StartImport, view, stuck.at, &[Kind::Semicolon]).is_some() {
            self.report(expected::missing(view, stuck.at, ";"));
        } else if view.word(1) == "static" {
            self.doubt(view);
            let help = "name the class at each use, as in `Math.sqrt(x)`";
            self.report(errors::lacks("static imports", view.place(1), help));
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
            self.builder.alloc(Header {
                span: view.span(),
                modifiers: Modifiers::default(),
                is_interface: view.word(0) == "interface",
                name,
                generics: None,
                superclass: None,
                interfaces: &[],
                broken: true,
            })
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
        if view.starts_line(stuck.at)
            && let field = view.slice(..stuck.at)
            && field.find(Kind::OpenBrace).is_none()
            && view.indentation(0).is_none_or(|own| view.indentation(stuck.at) <= Some(own))
            && !matches!(view.kind(stuck.at), Some(Kind::Return | Kind::This | Kind::Super))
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

    /// Keeps the whole of a member that only lacks a `;` or its `}`, or has one `{` too many.
    fn repair(&mut self, view: View, stuck: &Stuck, class: &mut Body<'a>) -> Option<Diagnostic> {
        let is_doubled =
            |&at: &usize| view.is(at, Kind::OpenBrace) && view.is(at + 1, Kind::OpenBrace);
        if let Some(extra) = (0..view.len()).find(is_doubled) {
            let tokens = [&view.tokens[..=extra], &view.tokens[extra + 2..]].concat();
            if let Ok(piece) = self.parse(Kind::StartMember, View { tokens: &tokens, ..view }) {
                class.add(piece);
                return Some(expected::extra_brace(view.place(extra + 1)));
            }
        }
        // In `return new A() { }` or `return a or b;` more than a `;` is amiss.
        let is_next_line = view.starts_line(stuck.at);
        if view.is(stuck.at, Kind::OpenBrace) || view.is(stuck.at, Kind::Name) && !is_next_line {
            return None;
        }
        [(Kind::Semicolon, ";"), (Kind::CloseBrace, "}")].into_iter().find_map(|(kind, text)| {
            class.add(self.parse_with(Kind::StartMember, view, stuck.at, &[kind])?);
            Some(expected::missing(view, stuck.at, text))
        })
    }

    /// Keeps the signature of a method or constructor whose body is at fault.
    fn salvage(&mut self, whole: View, stuck: &Stuck, class: &mut Body<'a>) -> Diagnostic {
        use Kind::*;
        let view = whole.without_modifiers();
        let is_class =
            |at| class.header.is_some_and(|h| view.word(at) == &view.text[h.name.span.range()]);
        let is_constructor = view.find(Return).is_none()
            && is_class(0)
            && view.past_type(0).is_some_and(|past| view.is(past, OpenParen));
        let signature = whole.find(CloseParen).and_then(|last| {
            let span = whole.place(last + 1).to(whole.place(whole.len()));
            let body: &[Kind] = match is_constructor {
                true => &[OpenBrace, CloseBrace],
                false => &[OpenBrace, Return, Unparsed, Semicolon, CloseBrace],
            };
            let mut tokens = whole.tokens[..=last].to_vec();
            tokens.extend(body.iter().map(|&kind| Token { kind, span }));
            self.parse(StartMember, View { tokens: &tokens, ..view }).ok()
        });
        match signature {
            Some(Piece::Members(&[Member::Constructor(&constructor)])) => {
                let body = self.builder.leaf(constructor.body.span, ExprKind::Error);
                let constructor = self.builder.alloc(Constructor { body, ..constructor });
                class.members.push(Member::Constructor(constructor));
            }
            // What else is wrong in a `void` method follows from its being one.
            Some(Piece::Members(&[Member::Method(method)]))
                if let Some(void) =
                    method.result.filter(|ty| &view.text[ty.span.range()] == "void") =>
            {
                self.builder.unparsed_names.insert(method.name.symbol);
                return errors::void(void.span);
            }
            Some(method) => class.add(method),
            None => {
                class.lacks_fields = true;
                let is_method =
                    view.find(OpenParen).zip(view.find(OpenBrace)).filter(|(p, b)| p < b);
                let is_method = is_method.filter(|_| habits::other_kind_of_type(view).is_none());
                self.doubt(is_method.map_or(view, |(paren, _)| view.slice(..paren)));
            }
        }
        if view.is(view.len() - 1, OpenComment) {
            self.doubt(view.slice(view.len() - 1..));
        }
        let is_static = (0..whole.len() - view.len()).any(|at| whole.word(at) == "static")
            || class.header.is_some_and(|header| header.is_interface);
        if is_static
            && stuck.at > 0
            && whole.is(stuck.at, Equals)
            && whole.slice(..stuck.at).find(OpenParen).is_none()
        {
            return errors::static_field(whole.slice(..stuck.at).span());
        }
        habits::in_member(view, &stuck.after_modifiers(whole))
    }
}

impl<'a> Body<'a> {
    fn add(&mut self, piece: Piece<'a>) {
        if let Piece::Members(members) = piece {
            self.members.extend(members);
        }
    }
}
