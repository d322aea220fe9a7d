//! What the grammar's actions share: the arena, the names, and the parts of the file so far.

use bumpalo::Bump;
use fgj_source::{Diagnostic, FileId, Span, limits};
use lalrpop_util::ParseError;
use rustc_hash::FxHashSet;

use crate::ast::{Class, Expr, ExprKind, File, Header, Import, Member, Method, Param};
use crate::grammar::StartParser;
use crate::lexer::{Kind, Token};
use crate::nesting::TooDeep;
use crate::{Ident, Literal, Names, Symbol};

/// A location is the position of a token.
pub(crate) type Failure = ParseError<usize, Token, TooDeep>;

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
    pub text: &'s str,
    pub names: &'s mut Names,
    pub diagnostics: &'s mut Vec<Diagnostic>,
    /// The parameters in scope. One that is called `true` or `false` hides the literal.
    pub params: &'a [Param<'a>],
    pub imports: Vec<Import<'a>>,
    pub classes: Vec<&'a Class<'a>>,
    pub main: Option<&'a Expr<'a>>,
    pub unparsed_names: FxHashSet<Symbol>,
    extensions: Vec<&'a Expr<'a>>,
}

impl<'s, 'a> Builder<'s, 'a> {
    pub fn new(
        arena: &'a Bump,
        text: &'s str,
        names: &'s mut Names,
        diagnostics: &'s mut Vec<Diagnostic>,
    ) -> Self {
        Self {
            arena,
            text,
            names,
            diagnostics,
            params: &[],
            imports: Vec::new(),
            classes: Vec::new(),
            main: None,
            unparsed_names: FxHashSet::default(),
            extensions: Vec::new(),
        }
    }

    pub fn finish(self, id: FileId) -> File<'a> {
        File {
            id,
            imports: self.arena.alloc_slice_copy(&self.imports),
            classes: self.arena.alloc_slice_copy(&self.classes),
            main: self.main,
            extensions: self.arena.alloc_slice_copy(&self.extensions),
            unparsed_names: self.arena.alloc_slice_fill_iter(self.unparsed_names),
        }
    }

    /// Parses `tokens`, of which there is at least one, as what `start` says. A failure leaves no
    /// trace in the builder.
    pub fn parse(&mut self, start: Kind, tokens: &[Token]) -> Result<Piece<'a>, Failure> {
        let (imports, classes, main) = (self.imports.len(), self.classes.len(), self.main);
        let (extensions, diagnostics) = (self.extensions.len(), self.diagnostics.len());
        let start = (0, Token { kind: start, ..tokens[0] }, 0);
        let located = tokens.iter().enumerate().map(|(at, &token)| (at, token, at + 1));
        let piece = StartParser::new().parse(self, [start].into_iter().chain(located).map(Ok));
        self.params = &[];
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

    pub fn variable(&mut self, name: Ident) -> &'a Expr<'a> {
        let is_param = || self.params.iter().any(|param| param.name.symbol == name.symbol);
        let kind = match self.text[name.span.range()].parse() {
            Ok(value) if !is_param() => ExprKind::Literal(Literal::Bool(value)),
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
            ExprKind::Error
        });
        self.leaf(span, kind)
    }
}
