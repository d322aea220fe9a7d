//! The one grammar of FJ, FGJ and FGJ-GT. Parsing yields a tree and errors, never only a failure.

pub mod ast;
mod builder;
pub mod errors;
mod lexer;
mod literal;
mod literal_text;
mod names;
mod nesting;
mod receiver;
mod recovery;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar
);

use bumpalo::Bump;
use fgj_source::{Code, Diagnostic, FileId, Sources, Span};
use lalrpop_util::ParseError;

use builder::{Builder, Piece};
use lexer::{Kind, Tokens};
pub use literal::Literal;
pub use names::{Ident, Names, Symbol};
pub use receiver::receiver_before;

/// Parses the files of one program.
pub struct Parser<'a> {
    arena: &'a Bump,
    pub names: Names,
    pub diagnostics: Vec<Diagnostic>,
}

impl<'a> Parser<'a> {
    pub fn new(arena: &'a Bump) -> Self {
        Self { arena, names: Names::default(), diagnostics: Vec::new() }
    }

    pub fn file(&mut self, sources: &Sources, file: FileId) -> ast::File<'a> {
        self.parse(sources, file, Kind::StartFile)
    }

    /// Parses a file that holds a main expression and nothing else.
    pub fn expression(&mut self, sources: &Sources, file: FileId) -> ast::File<'a> {
        self.parse(sources, file, Kind::StartExpr)
    }

    fn parse(&mut self, sources: &Sources, file: FileId, start: Kind) -> ast::File<'a> {
        let text = &sources[file].text;
        let mut builder =
            Builder::new(self.arena, file, text, &mut self.names, &mut self.diagnostics);
        match builder.parse(start, Tokens::new(file, text)) {
            Ok(Piece::Expr(main)) => builder.main = Some(main),
            Ok(_) => {}
            Err(ParseError::User { error }) => builder.diagnostics.push(error.into()),
            Err(_) => match Tokens::new(file, text).all() {
                Err(too_deep) => builder.diagnostics.push(too_deep.into()),
                Ok(tokens) if start == Kind::StartFile => recovery::file(&mut builder, tokens),
                Ok(tokens) if !tokens.is_empty() => recovery::expression(&mut builder, &tokens),
                Ok(_) => {
                    let error = Diagnostic::new(Code::Syntax, "expected an expression");
                    builder.diagnostics.push(error.label(Span { file, start: 0, end: 0 }, ""));
                }
            },
        }
        builder.finish()
    }
}
