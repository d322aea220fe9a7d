//! What the grammar's actions share: the arena, the names, and the parts of the file so far.

mod declarations;
mod expressions;

use bumpalo::Bump;
use fgj_source::{Diagnostic, FileId, Span};
use lalrpop_util::ParseError;
use rustc_hash::FxHashSet;

use crate::ast::{Class, Expr, File, Header, Import, LostImports, Member};
use crate::grammar::StartParser;
use crate::lexer::{Kind, Token};
use crate::nesting::TooDeep;
use crate::{Extension, Form, Ident, JAVA_NAMES, Names, Symbol};

/// Tokens have their own spans, so the parser keeps no locations.
pub(crate) type Failure = ParseError<(), Token, TooDeep>;

/// What the parser has read. Imports, classes and a file's main expression go to the builder.
#[derive(Clone, Copy)]
pub(crate) enum Piece<'a> {
    Added,
    Header(&'a Header<'a>),
    Members(&'a [Member<'a>]),
    Expr(&'a Expr<'a>),
}

/// That of a method or a lambda. For `{ return e; }` it is `e`, with the place of the whole.
#[derive(Clone, Copy)]
pub(crate) struct Body<'a> {
    pub span: Span,
    pub expr: &'a Expr<'a>,
}

pub(crate) struct Builder<'s, 'a> {
    pub arena: &'a Bump,
    file: FileId,
    pub text: &'s str,
    pub names: &'s mut Names,
    pub diagnostics: &'s mut Vec<Diagnostic>,
    /// The parameters in scope that hide a literal or one of Java's names: `true`, `Math`.
    hiding: Vec<Symbol>,
    /// The type parameters of the file that have one of Java's names.
    own_java_names: Vec<Symbol>,
    pub package: Option<Import<'a>>,
    pub imports: Vec<Import<'a>>,
    pub classes: Vec<&'a Class<'a>>,
    /// Those of the class being read.
    members: Vec<Member<'a>>,
    pub main: Option<&'a Expr<'a>>,
    pub unparsed_names: FxHashSet<Symbol>,
    lost_imports: LostImports,
    extensions: Vec<Extension>,
}

impl<'s, 'a> Builder<'s, 'a> {
    pub fn new(
        arena: &'a Bump,
        file: FileId,
        text: &'s str,
        names: &'s mut Names,
        diagnostics: &'s mut Vec<Diagnostic>,
    ) -> Self {
        Self {
            arena,
            file,
            text,
            names,
            diagnostics,
            hiding: Vec::new(),
            own_java_names: Vec::new(),
            package: None,
            imports: Vec::new(),
            classes: Vec::new(),
            members: Vec::new(),
            main: None,
            unparsed_names: FxHashSet::default(),
            lost_imports: LostImports::Nothing,
            extensions: Vec::new(),
        }
    }

    pub fn finish(mut self) -> File<'a> {
        let is_own = |form| matches!(form, Form::JavaName(n) if self.own_java_names.contains(&n));
        self.extensions.retain(|extension| !is_own(extension.form));
        File {
            id: self.file,
            package: self.package,
            imports: self.arena.alloc_slice_copy(&self.imports),
            classes: self.arena.alloc_slice_copy(&self.classes),
            main: self.main,
            extensions: self.arena.alloc_slice_copy(&self.extensions),
            unparsed_names: self.arena.alloc_slice_fill_iter(self.unparsed_names),
            lost_imports: self.lost_imports,
        }
    }

    pub fn lose(&mut self, imports: LostImports) {
        self.lost_imports = self.lost_imports.max(imports);
    }

    /// Parses `tokens` as what `start` says. A failure leaves no trace in the builder.
    pub fn parse(
        &mut self,
        start: Kind,
        tokens: impl Iterator<Item = Token>,
    ) -> Result<Piece<'a>, Failure> {
        let (imports, classes, main) = (self.imports.len(), self.classes.len(), self.main);
        let (extensions, diagnostics) = (self.extensions.len(), self.diagnostics.len());
        let start = Token { kind: start, span: Span { file: self.file, start: 0, end: 0 } };
        let tokens = [start].into_iter().chain(tokens).map(|token| Ok(((), token, ())));
        let piece = StartParser::new().parse(self, tokens);
        self.set_params(&[]);
        if piece.is_err() {
            self.imports.truncate(imports);
            self.classes.truncate(classes);
            self.members.clear();
            self.main = main;
            self.extensions.truncate(extensions);
            self.diagnostics.truncate(diagnostics);
        }
        piece
    }

    pub fn alloc<T>(&self, node: T) -> &'a T {
        self.arena.alloc(node)
    }

    pub fn ident(&mut self, token: Token) -> Ident {
        Ident { symbol: self.names.intern(self.word(token.span)), span: token.span }
    }

    fn word(&self, span: Span) -> &'s str {
        &self.text[span.range()]
    }

    /// Notes a form that the calculus lacks, and gives back its place.
    pub fn uses(&mut self, form: Form, span: Span) -> Span {
        self.extensions.push(Extension { form, span });
        span
    }

    fn is_java_name(&self, name: Ident) -> bool {
        let word = &self.text.as_bytes()[name.span.range()];
        JAVA_NAMES.iter().any(|&(known, _)| known.as_bytes() == word)
    }

    pub fn mentions_class(&mut self, name: Ident) {
        if self.is_java_name(name) {
            self.uses(Form::JavaName(name.symbol), name.span);
        }
    }
}
