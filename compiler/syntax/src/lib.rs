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

use builder::Builder;
use lexer::{Kind, Tokens};
pub use literal::Literal;
pub use names::{Ident, Names, Symbol};
pub use receiver::{OpenCall, Target, call_before, names_in, receiver_before};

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
        let text = &sources[file].text;
        let mut builder =
            Builder::new(self.arena, file, text, &mut self.names, &mut self.diagnostics);
        match builder.parse(Kind::StartFile, Tokens::new(file, text)) {
            Ok(_) => {}
            Err(ParseError::User { error }) => builder.diagnostics.push(error.into()),
            Err(_) => match Tokens::new(file, text).all() {
                Ok(tokens) => recovery::file(&mut builder, tokens),
                Err(too_deep) => builder.diagnostics.push(too_deep.into()),
            },
        }
        builder.finish()
    }

    /// Parses a file that must have a main expression.
    pub fn file_with_main(&mut self, sources: &Sources, file: FileId) -> ast::File<'a> {
        let errors = self.diagnostics.len();
        let parsed = self.file(sources, file);
        if parsed.main.is_none() && self.diagnostics.len() == errors {
            let end = sources[file].text.len() as u32;
            let error = Diagnostic::new(Code::Syntax, "expected an expression");
            self.diagnostics.push(error.label(Span { file, start: end, end }, ""));
        }
        parsed
    }
}
