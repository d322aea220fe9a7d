//! Statements, conditionals and tail calls. `free` is always the lowest slot that is not in use.

use std::cmp::Ordering::{Equal, Greater, Less};

use fgj_source::Span;
use fgj_syntax::Literal;
use fgj_types::{Expr, ExprKind, Native, Operator};

use super::Compiler;
use crate::machine::code::{Address, Op, Slot};
use crate::machine::operand::Operand;
use crate::natives::NativeMethod;
use crate::operators::compare;

impl<'a> Compiler<'_, 'a> {
    /// Code that returns the value of `expr`.
    pub(super) fn tail(&mut self, expr: &Expr<'a>, free: Slot) {
        match expr.kind {
            ExprKind::Conditional { condition, then, otherwise } => {
                let if_false = self.test(condition, free, expr.span);
                self.tail(then, free);
                self.land(if_false);
                self.tail(otherwise, free);
            }
            ExprKind::Let { value, body, .. } => {
                let local = self.operand(value, free);
                self.step(expr.span);
                self.open.variables.push(local);
                self.tail(body, free + Slot::from(local == free));
                self.open.variables.pop();
            }
            ExprKind::Sequence { first, rest } => {
                self.open.sequences.push((expr.span, Vec::new()));
                self.tail(first, free);
                let skips = self.open.sequences.pop().map(|(_, skips)| skips);
                self.land(skips.unwrap_or_default());
                self.tail(rest, free);
            }
            ExprKind::Skip => {
                let innermost = self.open.sequences.len() - 1;
                self.step(self.open.sequences[innermost].0);
                let jump = self.emit(Op::Jump { over: 0 }, expr.span);
                self.open.sequences[innermost].1.push(jump);
            }
            ExprKind::Cast { operand, .. }
                if !self.counts_steps && !self.needs_cast(expr, operand) =>
            {
                self.tail(operand, free);
            }
            _ => self.leave(expr, free),
        }
    }

    /// `return e` or `throw`.
    fn leave(&mut self, expr: &Expr<'a>, free: Slot) {
        if self.counts_steps {
            for sequence in (0..self.open.sequences.len()).rev() {
                self.step(self.open.sequences[sequence].0);
            }
        }
        let op = match expr.kind {
            ExprKind::Throw { exception, message } => {
                let message = message.map(|message| self.operand(message, free));
                self.step(expr.span);
                Op::Throw { exception: exception.symbol, message }
            }
            ExprKind::Call { .. } | ExprKind::StaticCall { .. }
                if self.native_of(expr).is_none() && self.synthetic_cast(expr).is_none() =>
            {
                self.call(expr, free, true)
            }
            _ => Op::Return { value: self.operand(expr, free) },
        };
        self.emit(op, expr.span);
    }

    /// Code that leaves the value of a conditional in `free`.
    pub(super) fn conditional(
        &mut self,
        [condition, then, otherwise]: [&Expr<'a>; 3],
        free: Slot,
        span: Span,
    ) {
        let if_false = self.test(condition, free, span);
        self.load(then, free);
        let done = self.emit(Op::Jump { over: 0 }, span);
        self.land(if_false);
        self.load(otherwise, free);
        self.land([done]);
    }

    /// Code that goes on if `condition` is true, and the jumps that it takes if not.
    fn test(&mut self, condition: &Expr<'a>, free: Slot, span: Span) -> Vec<Address> {
        let is = |expr: &Expr, truth| matches!(expr.kind, ExprKind::Literal { value, .. } if value == Literal::Bool(truth));
        let op = match (condition.kind, self.comparison(condition)) {
            // `a && b`
            (ExprKind::Conditional { condition: a, then: b, otherwise }, _)
                if !self.counts_steps && is(otherwise, false) =>
            {
                let mut if_false = self.test(a, free, span);
                if_false.extend(self.test(b, free, span));
                return if_false;
            }
            // `a || b`
            (ExprKind::Conditional { condition: a, then, otherwise: b }, _)
                if !self.counts_steps && is(then, true) =>
            {
                let unless_a = self.test(a, free, span);
                let done = self.emit(Op::Jump { over: 0 }, span);
                self.land(unless_a);
                let if_false = self.test(b, free, span);
                self.land([done]);
                return if_false;
            }
            (_, Some(operator)) if !self.counts_steps => {
                let operands: &[Operand] = &self.operands(condition, free);
                let holds_if = [Less, Equal, Greater].map(|order| compare(operator, Some(order)));
                Op::JumpUnlessHolds { operator, holds_if, a: operands[0], b: operands[1], over: 0 }
            }
            _ => Op::JumpUnless { condition: self.operand(condition, free), over: 0 },
        };
        self.step(span);
        vec![self.emit(op, span)]
    }

    /// The operator of a condition that compares two operands.
    fn comparison(&self, condition: &Expr<'a>) -> Option<Operator> {
        let NativeMethod::Operator(operator) = self.native_of(condition)? else { return None };
        let row = operator.rows()[0];
        (row.operands.len() == 2 && row.result == Native::Bool).then_some(operator)
    }
}
