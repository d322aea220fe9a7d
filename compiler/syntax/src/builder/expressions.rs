//! Building expressions and statements.

use bumpalo::collections::Vec as BumpVec;
use fgj_source::{Span, limits};
use lalrpop_util::ParseError;

use super::{Body, Builder, Failure};
use crate::ast::{Binary, Expr, ExprKind, List, LostImports, Params, Type, Unary};
use crate::lexer::{Kind, Token};
use crate::nesting::TooDeep;
use crate::{Form, Ident, Literal};

type Built<'a> = Result<&'a Expr<'a>, Failure>;

impl<'a> Builder<'_, 'a> {
    pub fn leaf(&mut self, span: Span, kind: ExprKind<'a>) -> &'a Expr<'a> {
        if let ExprKind::Literal(value) = kind {
            self.uses(Form::Literal(value.class_name()), span);
        }
        self.alloc(Expr { span, kind, height: 1, goes_on: false })
    }

    #[inline]
    pub fn compound(&mut self, span: Span, kind: ExprKind<'a>) -> Built<'a> {
        let goes_on = match kind {
            ExprKind::If { then, otherwise, .. } => {
                then.goes_on || otherwise.is_none_or(|otherwise| otherwise.goes_on)
            }
            ExprKind::Local { .. } | ExprKind::Assign { .. } | ExprKind::Super(_) => true,
            _ => false,
        };
        let height = kind.operands().fold(0, |height, operand| operand.height.max(height));
        let height = u32::from(!matches!(kind, ExprKind::Return(_))) + height;
        self.node(Expr { span, kind, height, goes_on })
    }

    /// In the core each statement contains those after it, so the length of a block counts as depth.
    pub fn block(&mut self, List { span, items: statements }: List<'a, &'a Expr<'a>>) -> Built<'a> {
        let height = statements.iter().zip(0..).map(|(statement, at)| statement.height + at).max();
        let goes_on = statements.iter().all(|statement| statement.goes_on);
        let kind = ExprKind::Block(statements);
        self.node(Expr { span, kind, height: height.unwrap_or(1), goes_on })
    }

    pub fn body(&mut self, statements: List<'a, &'a Expr<'a>>) -> Result<Body<'a>, Failure> {
        let expr = match *statements.items {
            [&Expr { kind: ExprKind::Return(result), .. }] => result,
            _ => self.block(statements)?,
        };
        Ok(Body { span: statements.span, expr })
    }

    fn node(&mut self, expr: Expr<'a>) -> Built<'a> {
        if expr.height > limits::NESTING {
            let error = TooDeep(Span { start: expr.span.end, ..expr.span });
            return Err(ParseError::User { error });
        }
        Ok(self.alloc(expr))
    }

    pub fn parenthesized(&self, span: Span, inner: &Expr<'a>) -> &'a Expr<'a> {
        self.alloc(Expr { span, ..*inner })
    }

    pub fn variable(&mut self, name: Ident) -> &'a Expr<'a> {
        if !self.hiding.contains(&name.symbol) {
            if let Ok(value) = self.word(name.span).parse() {
                return self.leaf(name.span, ExprKind::Literal(Literal::Bool(value)));
            }
            self.mentions_class(name);
        }
        self.leaf(name.span, ExprKind::Var(name))
    }

    pub fn literal(&mut self, Token { kind, span }: Token) -> &'a Expr<'a> {
        let value = match kind {
            Kind::Number => Literal::number(self.word(span), span),
            _ => Literal::string(self.word(span), span, self.arena),
        };
        let kind = value.map(ExprKind::Literal).unwrap_or_else(|invalid| {
            self.diagnostics.push(invalid);
            self.lose(LostImports::Natives);
            ExprKind::Error
        });
        self.leaf(span, kind)
    }

    pub fn unary(&mut self, token: Token, operand: &'a Expr<'a>) -> Built<'a> {
        let operator = match token.kind {
            Kind::Plus => Unary::Plus,
            Kind::Minus => Unary::Minus,
            _ => Unary::Not,
        };
        let symbol = self.uses(Form::Operator, token.span);
        self.compound(symbol.to(operand.span), ExprKind::Unary { operator, symbol, operand })
    }

    pub fn binary(&mut self, left: &'a Expr<'a>, token: Token, right: &'a Expr<'a>) -> Built<'a> {
        let operator = match token.kind {
            Kind::Or => Binary::Or,
            Kind::And => Binary::And,
            Kind::Equal => Binary::Equal,
            Kind::NotEqual => Binary::NotEqual,
            Kind::Less => Binary::Less,
            Kind::LessOrEqual => Binary::LessOrEqual,
            Kind::Greater => Binary::Greater,
            Kind::GreaterOrEqual => Binary::GreaterOrEqual,
            Kind::Plus => Binary::Add,
            Kind::Minus => Binary::Subtract,
            Kind::Star => Binary::Multiply,
            Kind::Slash => Binary::Divide,
            _ => Binary::Remainder,
        };
        let symbol = self.uses(Form::Operator, token.span);
        self.compound(left.span.to(right.span), ExprKind::Binary { operator, symbol, left, right })
    }

    pub fn lambda(&mut self, params: &'a Params<'a>, body: Body<'a>) -> Built<'a> {
        let span = self.uses(Form::Lambda(params.items.len()), params.span.to(body.span));
        self.compound(span, ExprKind::Lambda { params, body: body.expr })
    }

    pub fn branch(
        &mut self,
        (word, condition): (Span, &'a Expr<'a>),
        then: &'a Expr<'a>,
        otherwise: Option<&'a Expr<'a>>,
    ) -> Built<'a> {
        let span = self.uses(Form::If, word).to(otherwise.unwrap_or(then).span);
        self.compound(span, ExprKind::If { condition, then, otherwise })
    }

    /// Adds a statement for each of `locals`.
    pub fn locals(
        &mut self,
        mut statements: BumpVec<'a, &'a Expr<'a>>,
        ty: &'a Type<'a>,
        locals: &[(Ident, &'a Expr<'a>)],
    ) -> Result<BumpVec<'a, &'a Expr<'a>>, Failure> {
        for (position, &(name, value)) in locals.iter().enumerate() {
            let first = if position == 0 { ty.span } else { name.span };
            self.uses(Form::Local, first.to(name.span));
            statements
                .push(self.compound(first.to(value.span), ExprKind::Local { ty, name, value })?);
        }
        Ok(statements)
    }
}
