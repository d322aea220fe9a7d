//! Expressions that compute a value. `free` is always the lowest slot that is not in use.

use fgj_source::Span;
use fgj_types::{ClassId, Expr, ExprKind, Operator};
use smallvec::SmallVec;

use super::Compiler;
use crate::machine::code::{Cache, Constant, Op, Operands, PASSED, Slot};
use crate::machine::layout::Header;
use crate::machine::operand::Operand;
use crate::machine::value;
use crate::natives::NativeMethod;

type List = SmallVec<[Operand; 4]>;

impl<'a> Compiler<'_, 'a> {
    /// Code that leaves the value of `expr` in `free`.
    pub(super) fn load(&mut self, expr: &Expr<'a>, free: Slot) {
        let from = self.operand(expr, free);
        self.place(&[from], free, expr.span);
    }

    /// Code for `expr`, and where its value then is: in `free`, unless it is somewhere already.
    pub(super) fn operand(&mut self, expr: &Expr<'a>, free: Slot) -> Operand {
        self.reserve(free);
        let value = match expr.kind {
            ExprKind::This => self.variable(0, free, expr.span),
            ExprKind::Var(position) => self.variable(1 + position as usize, free, expr.span),
            ExprKind::Literal { value, .. }
                if let Some(value) = value::immediate(&value.into()) =>
            {
                value
            }
            ExprKind::Field { receiver, .. } => {
                let object = self.operand(receiver, free);
                let (class, index) = self.erasure.derivation.field(expr.id);
                self.step(expr.span);
                self.field(
                    object,
                    self.erasure.program[class].inherited_fields + index as u32,
                    free,
                    expr.span,
                )
            }
            ExprKind::Cast { operand, .. } => {
                let value = self.operand(operand, free);
                if self.needs_cast(expr, operand) {
                    self.cast(value, self.erasure.class_of(expr), false, expr.span);
                }
                value
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                self.conditional([condition, then, otherwise], free, expr.span);
                free
            }
            _ => {
                let op = self.operation(expr, free);
                self.emit(op, expr.span);
                free
            }
        };
        if let Some(class) = self.synthetic_cast(expr) {
            self.cast(value, class, true, expr.span);
        }
        value
    }

    /// Code for the operands of `expr`, and where they then are.
    pub(super) fn operands(&mut self, expr: &Expr<'a>, mut free: Slot) -> List {
        let mut list = List::new();
        for operand in expr.operands() {
            list.push(self.operand(operand, free));
            free += Slot::from(list.last() == Some(&free));
        }
        list
    }

    /// Code for the operands of `expr`, and the instruction that then puts its value in `to`.
    fn operation(&mut self, expr: &Expr<'a>, to: Slot) -> Op {
        let method = self.native_of(expr);
        match expr.kind {
            ExprKind::Literal { value, .. } => {
                return self.constant(to, Constant::Primitive(value.into()));
            }
            ExprKind::Lambda { params, body, .. } => {
                return self.closure(expr, params.len(), body, to);
            }
            ExprKind::Call { .. } | ExprKind::StaticCall { .. } if method.is_none() => {
                return self.call(expr, to, false);
            }
            _ => {}
        }
        let operands = self.operands(expr, to);
        if let ExprKind::New { class, .. } = expr.kind {
            return self.object(self.code.layouts.header(class), &operands, to, expr.span);
        }
        self.step(expr.span);
        match (expr.kind, method) {
            (_, Some(method)) => native(to, method, &operands),
            (ExprKind::InstanceOf { class, .. }, _) => Op::Test { to, value: operands[0], class },
            _ => unreachable!("this is no operation"),
        }
    }

    /// Code for the operands of a call, and the instruction that then makes it.
    pub(super) fn call(&mut self, call: &Expr<'a>, to: Slot, is_tail: bool) -> Op {
        let mut list = self.operands(call, to);
        if list.len() > PASSED {
            self.place(&list, to, call.span);
            if is_tail {
                self.emit(Op::Slide { from: to, count: list.len() as u32 }, call.span);
            }
            list = (if is_tail { 0 } else { to }..).take(PASSED).collect();
        }
        self.step(call.span);
        let (method, operands) = (self.erasure.derivation.callee(call.id).0, passed(&list));
        let cache = Cache::new((Header::MAX, 0));
        match (self.code.layouts.index(method), is_tail) {
            (Some(index), false) => Op::Dispatch { to, index, operands, cache },
            (Some(index), true) => Op::TailDispatch { index, operands, cache },
            (None, false) => Op::Call { to, routine: method.raw(), operands },
            (None, true) => Op::TailCall { routine: method.raw(), operands },
        }
    }

    #[inline(never)]
    fn closure(&mut self, lambda: &Expr<'a>, params: usize, body: &Expr<'a>, to: Slot) -> Op {
        let (routine, captures) = self.lambda(params, body);
        let (program, class) = (self.erasure.program, self.erasure.class_of(lambda));
        let header = self.code.layouts.add_lambda(program, class, captures.len() as u32, routine);
        let fields: List =
            (to..).zip(captures).map(|(free, v)| self.variable(v, free, lambda.span)).collect();
        self.object(header, &fields, to, lambda.span)
    }

    fn object(&mut self, header: Header, fields: &[Operand], to: Slot, span: Span) -> Op {
        match *fields {
            [] => self.constant(to, Constant::Object(header)),
            [a] => Op::New1 { to, header, a },
            [a, b] => Op::New2 { to, header, a, b },
            _ => {
                self.place(fields, to, span);
                Op::New { to, header, fields: fields.len() as u32 }
            }
        }
    }

    /// Moves operands to the slots from `first` on. The last goes first, as none has to move down.
    fn place(&mut self, operands: &[Operand], first: Slot, span: Span) {
        let slots = first..first + operands.len() as Slot;
        self.reserve(slots.end);
        for (to, &from) in slots.zip(operands).rev().filter(|&(to, &from)| to != from) {
            self.emit(Op::Move { to, from }, span);
        }
    }

    fn cast(&mut self, value: Operand, class: ClassId, is_synthetic: bool, span: Span) {
        self.step(span);
        self.emit(Op::Cast { value, class, is_synthetic }, span);
    }

    pub(super) fn needs_cast(&self, cast: &Expr<'a>, operand: &Expr<'a>) -> bool {
        let erasure = self.erasure;
        let is_upcast =
            erasure.program.is_subclass(erasure.class_of(operand), erasure.class_of(cast));
        (self.counts_steps || !is_upcast) && !erasure.derivation.only_types_a_lambda(cast)
    }

    /// Igarashi, Pierce and Wadler show that only an unchecked cast can make a synthetic one fail.
    pub(super) fn synthetic_cast(&self, expr: &Expr<'a>) -> Option<ClassId> {
        let is_kept = self.counts_steps || self.erasure.derivation.has_unchecked_cast;
        self.erasure.synthetic_cast(expr).filter(|_| is_kept)
    }

    /// What computes an operation, or a call of a native method.
    pub(super) fn native_of(&self, expr: &Expr<'a>) -> Option<NativeMethod> {
        match expr.kind {
            ExprKind::Operation { operator, .. } => Some(NativeMethod::Operator(operator)),
            ExprKind::Call { .. } => {
                NativeMethod::of(self.erasure.program, self.erasure.derivation.callee(expr.id).0)
            }
            _ => None,
        }
    }
}

pub(super) fn native(to: Slot, method: NativeMethod, operands: &[Operand]) -> Op {
    match (method, operands) {
        (NativeMethod::Operator(Operator::Add), &[a, b]) => Op::Add { to, a, b },
        (NativeMethod::Operator(Operator::Subtract), &[a, b]) => Op::Subtract { to, a, b },
        (NativeMethod::Operator(Operator::Multiply), &[a, b]) => Op::Multiply { to, a, b },
        (NativeMethod::Operator(Operator::Divide), &[a, b]) => Op::Divide { to, a, b },
        (NativeMethod::Operator(Operator::Remainder), &[a, b]) => Op::Remainder { to, a, b },
        (NativeMethod::Operator(operator), &[a, b]) if operator != Operator::Pow => {
            Op::Binary { to, operator, a, b }
        }
        _ => Op::Native { to, method, count: operands.len() as u8, operands: passed(operands) },
    }
}

/// Slot 0 stands for each operand that a call lacks, as it is cheaper to copy than to ask.
fn passed(operands: &[Operand]) -> Operands {
    std::array::from_fn(|position| operands.get(position).copied().unwrap_or(0))
}
