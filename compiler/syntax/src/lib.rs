//! The one grammar of FJ, FGJ, FGJ-GT and the pure subset of Java. Parsing yields a tree and errors,
//! never only a failure.

pub mod ast;
mod builder;
mod context;
pub mod errors;
mod extension;
mod lexer;
mod literal;
mod literal_text;
mod names;
mod nesting;
mod recovery;
pub mod unfinished;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar
);

use bumpalo::Bump;
use fgj_source::{Code, Diagnostic, FileId, Sources, Span};
use lalrpop_util::ParseError;

use builder::Builder;
use context::OddTypes;
pub use extension::{Extension, Form, JAVA_NAMES};
use lexer::{Kind, Token};
pub use literal::Literal;
pub use names::{Ident, Names, Symbol};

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
        self.files(sources, [file], None)[0]
    }

    /// Files are read together, as a class in one makes its name no keyword in the others. The
    /// file `with_main` must have a main expression.
    pub fn files(
        &mut self,
        sources: &Sources,
        files: impl IntoIterator<Item = FileId>,
        with_main: Option<FileId>,
    ) -> Vec<ast::File<'a>> {
        let mut odd_types = OddTypes::default();
        let lex = |file| {
            let tokens = lexer::tokens(file, &sources[file].text);
            odd_types.add_from(&sources[file].text, &tokens);
            (file, tokens)
        };
        let lexed: Vec<_> = files.into_iter().map(lex).collect();
        let parse = |(file, mut tokens)| {
            let (text, errors) = (&sources[file].text, self.diagnostics.len());
            context::classify(text, &mut tokens, &odd_types);
            let parsed = self.parse(file, text, tokens);
            if with_main == Some(file) && parsed.main.is_none() && self.diagnostics.len() == errors
            {
                let end = text.len() as u32;
                let error = Diagnostic::new(Code::Syntax, "expected an expression");
                self.diagnostics.push(error.label(Span { file, start: end, end }, ""));
            }
            parsed
        };
        lexed.into_iter().map(parse).collect()
    }

    fn parse(&mut self, file: FileId, text: &str, tokens: Vec<Token>) -> ast::File<'a> {
        let mut builder =
            Builder::new(self.arena, file, text, &mut self.names, &mut self.diagnostics);
        let checked = nesting::check(&tokens).map_err(|error| ParseError::User { error });
        match checked.and_then(|()| builder.parse(Kind::StartFile, tokens.iter().copied())) {
            Ok(_) => {}
            Err(ParseError::User { error }) => builder.diagnostics.push(error.into()),
            Err(_) => recovery::file(&mut builder, tokens),
        }
        builder.finish()
    }
}
