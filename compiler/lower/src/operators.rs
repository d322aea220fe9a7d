//! Operators and conversions.

use fgj_source::Span;
use fgj_syntax::Literal;
use fgj_syntax::ast::{self, Binary, Unary};
use fgj_types::{Expr, ExprKind, Native, Operator};

use crate::{Lowering, Resolver};

impl<'a, R: Resolver<'a>> Lowering<'_, 'a, R> {
    fn operation(&self, operator: Operator, span: Span, args: &[Expr<'a>]) -> ExprKind<'a> {
        let args = self.program().types.arena().alloc_slice_copy(args);
        ExprKind::Operation { operator, span, args }
    }

    pub(crate) fn unary(
        &mut self,
        operator: Unary,
        at: Span,
        operand: &ast::Expr<'a>,
    ) -> ExprKind<'a> {
        let operand = self.expr(operand);
        match operator {
            Unary::Not => self.operation(Operator::Not, at, &[operand]),
            Unary::Minus => self.operation(Operator::Negate, at, &[operand]),
            // `- -e` has the types and the value of `+e`.
            Unary::Plus => {
                let negated = self.operation(Operator::Negate, at, &[operand]);
                let negated = self.node(at.to(operand.span), negated);
                self.operation(Operator::Negate, at, &[negated])
            }
        }
    }

    pub(crate) fn binary(
        &mut self,
        operator: Binary,
        at: Span,
        left: &ast::Expr<'a>,
        right: &ast::Expr<'a>,
    ) -> ExprKind<'a> {
        let operands = [self.expr(left), self.expr(right)];
        let operator = match operator {
            Binary::Or => return self.lazy(true, at, &operands),
            Binary::And => return self.lazy(false, at, &operands),
            Binary::Equal => Operator::Equal,
            Binary::NotEqual => Operator::NotEqual,
            Binary::Less => Operator::Less,
            Binary::LessOrEqual => Operator::LessOrEqual,
            Binary::Greater => Operator::Greater,
            Binary::GreaterOrEqual => Operator::GreaterOrEqual,
            Binary::Add => Operator::Add,
            Binary::Subtract => Operator::Subtract,
            Binary::Multiply => Operator::Multiply,
            Binary::Divide => Operator::Divide,
            Binary::Remainder => Operator::Remainder,
        };
        self.operation(operator, at, &operands)
    }

    /// `a || b` is `a ? true : b`, and `a && b` is `a ? b : false`. `decisive` is the value of `a`
    /// that leaves `b` unevaluated.
    fn lazy(&mut self, decisive: bool, at: Span, &[left, right]: &[Expr<'a>; 2]) -> ExprKind<'a> {
        let (condition, rest) = (self.alloc(left), self.as_truth_value(self.alloc(right)));
        let decided = self.truth(decisive, at);
        let (then, otherwise) = if decisive { (decided, rest) } else { (rest, decided) };
        ExprKind::Conditional { condition, then, otherwise }
    }

    /// A branch may have any type, so `e` becomes `e ? true : false` unless it plainly is a `Bool`.
    fn as_truth_value(&mut self, condition: &'a Expr<'a>) -> &'a Expr<'a> {
        let is_bool = match condition.kind {
            ExprKind::Operation { operator, .. } => operator.rows()[0].result == Native::Bool,
            ExprKind::InstanceOf { .. } | ExprKind::Literal { value: Literal::Bool(_), .. } => true,
            _ => false,
        };
        if is_bool {
            return condition;
        }
        let [then, otherwise] = [true, false].map(|value| self.truth(value, condition.span));
        self.boxed_node(condition.span, ExprKind::Conditional { condition, then, otherwise })
    }

    fn truth(&mut self, value: bool, at: Span) -> &'a Expr<'a> {
        self.boxed_node(at, self.literal(Literal::Bool(value)))
    }

    /// `(int) e` and `(double) e`, which are no casts.
    pub(crate) fn conversion(
        &self,
        target: &ast::Type,
        operand: &Expr<'a>,
    ) -> Option<ExprKind<'a>> {
        let conversions = [("int", Operator::ToInt), ("double", Operator::ToDouble)];
        let (_, operator) =
            conversions.into_iter().find(|(word, _)| self.is_word(target.name, word))?;
        target.args.is_empty().then(|| self.operation(operator, target.span, &[*operand]))
    }
}
