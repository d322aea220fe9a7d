//! Reading a file that doesn't parse. It is cut into imports, headers, members and expressions,
//! and each is parsed by itself, so that an error stays in its piece.

mod expected;
mod expressions;
mod habits;
mod outline;
mod pieces;
mod statements;
mod view;

use fgj_source::{Code, Diagnostic, Span};

use crate::ast::{Class, Header, LostImports, Member};
use crate::builder::{Builder, Piece};
use crate::errors;
use crate::lexer::{Kind, Token};
use outline::Braces;
use view::View;

/// Past this many errors, the rest of a file is not read.
const MOST_ERRORS: usize = 100;

/// Reads the tokens of a file that failed to parse.
pub(crate) fn file(builder: &mut Builder, mut tokens: Vec<Token>) {
    outline::mark_nested_classes(builder.text, &mut tokens);
    let imports_a_class = |token: &Token| match token.kind {
        Kind::Number | Kind::String | Kind::Question | Kind::OpenString | Kind::OpenComment => true,
        _ => matches!(&builder.text[token.span.range()], "true" | "false"),
    };
    if tokens.iter().any(imports_a_class) {
        builder.lose(LostImports::Natives);
    }
    Recovery::new(builder, &tokens).file();
}

struct Recovery<'r, 's, 'a> {
    builder: &'r mut Builder<'s, 'a>,
    /// The tokens not yet read.
    rest: View<'r>,
    errors: usize,
}

impl<'r, 's: 'r, 'a> Recovery<'r, 's, 'a> {
    fn new(builder: &'r mut Builder<'s, 'a>, tokens: &'r [Token]) -> Self {
        let rest = View { text: builder.text, tokens };
        Self { builder, rest, errors: 0 }
    }

    fn take(&mut self, count: usize) -> View<'r> {
        let taken = self.rest.slice(..count);
        self.rest = self.rest.slice(count..);
        taken
    }

    fn report(&mut self, mut error: Diagnostic) {
        self.errors += 1;
        if self.errors == MOST_ERRORS {
            error =
                error.note(format!("after {MOST_ERRORS} errors, the rest of the file is not read"));
            let rest = self.take(self.rest.len());
            self.doubt(rest);
        }
        if self.errors <= MOST_ERRORS {
            self.builder.diagnostics.push(error);
        }
    }

    /// Notes that any name in `skipped` may have been meant as a declaration.
    fn doubt(&mut self, skipped: View) {
        for at in 0..skipped.len() {
            let word = skipped.word(at);
            match skipped.tokens[at].kind {
                Kind::Name => self.doubt_word(word),
                // A stray `"` or `/*` may have swallowed code.
                Kind::OpenComment | Kind::String => {
                    let is_separator = |c: char| !(c.is_alphanumeric() || c == '_' || c == '$');
                    word.split(is_separator).for_each(|word| self.doubt_word(word));
                }
                _ => {}
            }
        }
    }

    fn doubt_word(&mut self, word: &str) {
        let name = self.builder.names.intern(word);
        self.builder.unparsed_names.insert(name);
    }

    fn file(&mut self) {
        // Text that is no part of a program gets one error, not one for each of its lines.
        let mut after_nonsense = false;
        while let Some(kind) = self.rest.kind(0) {
            if kind == Kind::Semicolon {
                self.take(1);
            } else if outline::starts_class(self.rest) {
                let errors = self.errors;
                self.class();
                // An error in the class may have hidden a `{`.
                after_nonsense = self.errors > errors && self.rest.is(0, Kind::CloseBrace);
            } else if outline::starts_import(self.rest, 0) {
                after_nonsense = false;
                self.import();
            } else if let Some(error) = self.main()
                && !(after_nonsense && error.code == Code::Syntax)
            {
                after_nonsense = error.code == Code::Syntax;
                self.report(error);
            }
        }
    }

    fn class(&mut self) {
        let first = self.rest.tokens[0].span;
        let modifiers = self.take(outline::modifiers(self.rest));
        let modifiers = self.builder.modifiers(modifiers.tokens);
        let mut braces = Braces::of_class(self.rest);
        let (header, has_body) = self.header(&mut braces);
        let header = header.map(|&header| {
            self.builder.alloc(Header { span: modifiers.to(header.span), modifiers, ..header })
        });
        let mut body = Body { header, members: Vec::new(), lacks_fields: !has_body, last: first };
        if has_body {
            self.members(&mut body, &mut braces);
        }
        let Some(header) = header else { return self.doubt_members(&body.members) };
        let members = self.builder.arena.alloc_slice_copy(&body.members);
        let span = Span { end: body.last.end.max(header.span.end), ..first };
        let class = Class { span, header, members, lacks_fields: body.lacks_fields };
        let class = self.builder.alloc(class);
        self.builder.classes.push(class);
    }

    fn members(&mut self, body: &mut Body<'a>, braces: &mut Braces) {
        let mut was_swallowed = false;
        while let Some(kind) = self.rest.kind(0).filter(|_| !outline::starts_class(self.rest)) {
            let span = self.rest.tokens[0].span;
            match kind {
                Kind::Semicolon => body.last = self.take(1).span(),
                Kind::CloseBrace => {
                    body.last = self.take(1).span();
                    if !braces.closes_too_early(self.rest) {
                        return;
                    }
                    self.report(expected::early_brace(span));
                }
                Kind::OpenBrace if braces.unclosed > 0 => {
                    braces.unclosed -= 1;
                    self.take(1);
                    self.report(expected::extra_brace(span));
                }
                _ if braces.ends_before(self.rest) => break,
                _ => {
                    let mut after = *braces;
                    let member = self.rest.slice(..after.member(self.rest));
                    let read = self.member(member, body);
                    if read.span == member.place(member.len()) {
                        *braces = after;
                    }
                    body.last = read.span;
                    was_swallowed = read.kind == Kind::OpenComment;
                }
            }
        }
        body.lacks_fields |= was_swallowed || self.errors >= MOST_ERRORS;
        if let Some(header) = body.header.filter(|_| !was_swallowed) {
            let name = &self.builder.names[header.name.symbol];
            let end = if body.members.is_empty() { header.span } else { body.last };
            self.report(expected::unclosed_class(name, header.span, end));
        }
    }

    fn doubt_members(&mut self, members: &[Member]) {
        self.builder.unparsed_names.extend(members.iter().map(|member| match member {
            Member::Field(field) => field.name.symbol,
            Member::Constructor(constructor) => constructor.name.symbol,
            Member::Method(method) => method.name.symbol,
        }));
    }

    /// Reads what stands between classes, and gives its error.
    fn main(&mut self) -> Option<Diagnostic> {
        let mut view = self.rest.slice(..outline::between_classes(self.rest));
        let mut parsed = self.parse(Kind::StartExpr, view);
        if let Err(stuck) = &parsed
            && view.starts_line(stuck.at)
            && view.kind(stuck.at).is_some_and(Kind::starts_expr)
            && let Ok(first) = self.parse(Kind::StartExpr, view.slice(..stuck.at))
        {
            (view, parsed) = (view.slice(..stuck.at), Ok(first));
        }
        self.take(view.len());
        match (parsed, self.builder.main) {
            (Ok(Piece::Expr(second)), Some(first)) => {
                self.report(errors::second_main(second.span, first.span));
            }
            (Ok(Piece::Expr(main)), None) => self.builder.main = Some(main),
            (Ok(_), _) => {}
            (Err(stuck), _) => {
                if !matches!(view.kind(0), Some(Kind::New | Kind::OpenParen | Kind::OpenCast))
                    || view.is(view.len() - 1, Kind::OpenComment)
                {
                    self.doubt(view);
                }
                return Some(habits::between_classes(
                    view.without_modifiers(),
                    &stuck.after_modifiers(view),
                ));
            }
        }
        None
    }
}

/// A class as far as it has been read.
struct Body<'a> {
    /// There is none if the class has no name.
    header: Option<&'a Header<'a>>,
    members: Vec<Member<'a>>,
    lacks_fields: bool,
    /// Its last token.
    last: Span,
}
