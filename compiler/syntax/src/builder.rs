//! What the grammar's actions share: the arena, the names, and the parts of the file so far.

use bumpalo::Bump;
use fgj_source::{Diagnostic, FileId, Span, limits};
use lalrpop_util::ParseError;
use rustc_hash::FxHashSet;

use crate::ast::{Class, Expr, ExprKind, File, Header, Import, LostImports, Member, Method, Param};
use crate::grammar::StartParser;
use crate::lexer::{Kind, Token};
use crate::nesting::TooDeep;
use crate::{Ident, Literal, Names, Symbol};

/// Tokens have their own spans, so the parser keeps no locations.
pub(crate) type Failure = ParseError<(), Token, TooDeep>;

/// What the parser has read. Imports, classes and a file's main expression go to the builder.
#[derive(Clone, Copy)]
pub(crate) enum Piece<'a> {
    Added,
    Header(&'a Header<'a>),
    Member(Member<'a>),
    Expr(&'a Expr<'a>),
}

pub(crate) struct Builder<'s, 'a> {
    pub arena: &'a Bump,
    file: FileId,
    pub text: &'s str,
    pub names: &'s mut Names,
    pub diagnostics: &'s mut Vec<Diagnostic>,
    /// The values of the literals that a parameter called `true` or `false` hides.
    hidden: Vec<bool>,
    pub imports: Vec<Import<'a>>,
    pub classes: Vec<&'a Class<'a>>,
    pub main: Option<&'a Expr<'a>>,
    pub unparsed_names: FxHashSet<Symbol>,
    lost_imports: LostImports,
    extensions: Vec<&'a Expr<'a>>,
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
            hidden: Vec::new(),
            imports: Vec::new(),
            classes: Vec::new(),
            main: None,
            unparsed_names: FxHashSet::default(),
            lost_imports: LostImports::Nothing,
            extensions: Vec::new(),
        }
    }

    pub fn finish(self) -> File<'a> {
        File {
            id: self.file,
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
        tokens: impl Iterator<Item = Result<Token, TooDeep>>,
    ) -> Result<Piece<'a>, Failure> {
        let (imports, classes, main) = (self.imports.len(), self.classes.len(), self.main);
        let (extensions, diagnostics) = (self.extensions.len(), self.diagnostics.len());
        let start = Token { kind: start, span: Span { file: self.file, start: 0, end: 0 } };
        let tokens = [Ok(start)].into_iter().chain(tokens).map(|token| Ok(((), token?, ())));
        let piece = StartParser::new().parse(self, tokens);
        self.set_params(&[]);
        if piece.is_err() {
            self.imports.truncate(imports);
            self.classes.truncate(classes);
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
        Ident { symbol: self.names.intern(&self.text[token.span.range()]), span: token.span }
    }

    /// `method` spans from its name on.
    pub fn method(&mut self, mut method: Method<'a>) -> Member<'a> {
        let first = method.generics.map(|list| list.span).or(method.result.map(|ty| ty.span));
        method.span = first.unwrap_or(method.span).to(method.span);
        Member::Method(self.alloc(method))
    }

    pub fn leaf(&mut self, span: Span, kind: ExprKind<'a>) -> &'a Expr<'a> {
        self.node(Expr { span, kind, height: 1 })
    }

    pub fn compound(&mut self, span: Span, kind: ExprKind<'a>) -> Result<&'a Expr<'a>, Failure> {
        let height = 1 + kind.operands().map(|operand| operand.height).max().unwrap_or(0);
        if height > limits::NESTING {
            let error = TooDeep(Span { start: span.end, ..span });
            return Err(ParseError::User { error });
        }
        Ok(self.node(Expr { span, kind, height }))
    }

    pub fn parenthesized(&self, span: Span, inner: &Expr<'a>) -> &'a Expr<'a> {
        self.alloc(Expr { span, ..*inner })
    }

    fn node(&mut self, expr: Expr<'a>) -> &'a Expr<'a> {
        let expr = self.alloc(expr);
        if matches!(expr.kind, ExprKind::Literal(_) | ExprKind::Conditional { .. }) {
            self.extensions.push(expr);
        }
        expr
    }

    /// Makes these the parameters in scope.
    pub fn set_params(&mut self, params: &[Param]) {
        let values = params
            .iter()
            .filter_map(|param| self.text[param.name.span.range()].parse::<bool>().ok());
        self.hidden.clear();
        self.hidden.extend(values.take(2));
    }

    pub fn variable(&mut self, name: Ident) -> &'a Expr<'a> {
        let kind = match self.text[name.span.range()].parse() {
            Ok(value) if !self.hidden.contains(&value) => ExprKind::Literal(Literal::Bool(value)),
            _ => ExprKind::Var(name),
        };
        self.leaf(name.span, kind)
    }

    pub fn literal(&mut self, Token { kind, span }: Token) -> &'a Expr<'a> {
        let text = &self.text[span.range()];
        let value = match kind {
            Kind::Number => Literal::number(text, span),
            _ => Literal::string(text, span, self.arena),
        };
        let kind = value.map(ExprKind::Literal).unwrap_or_else(|invalid| {
            self.diagnostics.push(invalid);
            self.lose(LostImports::Natives);
            ExprKind::Error
        });
        self.leaf(span, kind)
    }
}
