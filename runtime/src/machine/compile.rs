//! From the erased program to the machine's code.

use fgj_erase::Erasure;
use fgj_source::Span;
use fgj_types::{ClassId, Expr, ExprKind, MethodId};
use index_vec::IndexVec;

use super::code::{Address, Code, Constant, Op, Site};
use super::layout::Layouts;
use crate::natives::NativeMethod;

/// With `counts_steps`, each step of the erased reducer is one instruction after a [`Op::Step`].
/// Without, steps are merged and casts that cannot fail are left out.
pub(super) fn compile<'a>(erasure: Erasure<'_, 'a>, main: &Expr<'a>, counts_steps: bool) -> Code {
    let program = erasure.program;
    let code = Code {
        ops: Vec::new(),
        sites: Vec::new(),
        entries: IndexVec::with_capacity(program.methods.len()),
        constants: Vec::new(),
        layouts: Layouts::new(program),
    };
    let mut compiler = Compiler { erasure, counts_steps, body: None, code };
    compiler.tail(main);
    program.methods.indices().for_each(|method| compiler.method(method));
    let mut code = compiler.code;
    code.layouts.link(&code.entries);
    code
}

struct Compiler<'c, 'a> {
    erasure: Erasure<'c, 'a>,
    counts_steps: bool,
    body: Option<MethodId>,
    code: Code,
}

impl<'a> Compiler<'_, 'a> {
    fn method(&mut self, id: MethodId) {
        let method = &self.erasure.program[id];
        self.body = Some(id);
        self.code.entries.push(self.here());
        if let Some(native) = NativeMethod::of(self.erasure.program, id) {
            // On entry the operands are the whole frame, and so on top of the stack.
            self.code.ops.extend([
                Op::Native { method: native, operands: 1 + method.params.len() as u32 },
                Op::Return,
            ]);
        } else if method.is_abstract() {
            self.code.ops.push(Op::Abstract { method: id });
        } else {
            self.tail(method.body);
        }
        self.code.sites.resize(self.code.ops.len(), None);
    }

    /// Code that returns the value of `expr`.
    fn tail(&mut self, expr: &Expr<'a>) {
        match expr.kind {
            ExprKind::Conditional { condition, then, otherwise } => {
                let test = self.test(condition, expr.span);
                self.tail(then);
                self.land(test);
                self.tail(otherwise);
            }
            ExprKind::Cast { operand, .. } if !self.needs_cast(expr, operand) => self.tail(operand),
            _ => {
                self.value(expr);
                self.finish(expr.span);
            }
        }
    }

    /// Returns the value that the last instruction left, by a tail call if it is a call.
    fn finish(&mut self, span: Span) {
        match self.code.ops.last_mut() {
            Some(op @ &mut Op::Call { method, operands }) => {
                *op = Op::TailCall { method, operands }
            }
            Some(op @ &mut Op::Dispatch { slot, operands }) => {
                *op = Op::TailDispatch { slot, operands }
            }
            _ => self.emit(Op::Return, span),
        }
    }

    /// Code that pushes the value of `expr`.
    fn value(&mut self, expr: &Expr<'a>) {
        if let ExprKind::Conditional { condition, then, otherwise } = expr.kind {
            let test = self.test(condition, expr.span);
            self.value(then);
            let skip = self.here();
            self.emit(Op::Jump { target: 0 }, expr.span);
            self.land(test);
            self.value(otherwise);
            self.land(skip);
        } else {
            for operand in expr.operands() {
                self.value(operand);
            }
            self.operation(expr);
        }
    }

    /// The code of `expr` that comes after that of its operands.
    #[inline(never)]
    fn operation(&mut self, expr: &Expr<'a>) {
        let span = expr.span;
        match expr.kind {
            ExprKind::This => self.emit(Op::Load { slot: 0 }, span),
            ExprKind::Var(position) => self.emit(Op::Load { slot: 1 + position }, span),
            ExprKind::Field { receiver, .. } => self.field(expr, receiver),
            ExprKind::Call { args, .. } => self.call(expr, 1 + args.len() as u32),
            ExprKind::New { class, args, .. } => {
                match (self.code.layouts.headers[class], args.len() as u32) {
                    (header, 0) => self.constant(Constant::Object(header), span),
                    (header, fields) => self.emit(Op::New { header, fields }, span),
                }
            }
            ExprKind::Cast { operand, .. } if self.needs_cast(expr, operand) => {
                self.step(Op::Cast { class: self.class_of(expr), is_synthetic: false }, span);
            }
            ExprKind::Cast { .. } => {}
            ExprKind::Literal { value, .. } => {
                self.constant(Constant::Primitive(value.into()), span)
            }
            _ => unreachable!("this is no operation"),
        }
        // Igarashi, Pierce and Wadler show that only an unchecked cast can make a synthetic one fail.
        if (self.counts_steps || self.erasure.derivation.has_unchecked_cast)
            && let Some(class) = self.erasure.synthetic_cast(expr, self.body)
        {
            self.step(Op::Cast { class, is_synthetic: true }, span);
        }
    }

    fn field(&mut self, access: &Expr<'a>, receiver: &Expr<'a>) {
        let (class, index) = self.erasure.derivation.field(access.id);
        let field = self.erasure.program[class].inherited_fields + index as u32;
        // After any other receiver, a jump may land between the two instructions.
        let may_merge =
            !self.counts_steps && matches!(receiver.kind, ExprKind::This | ExprKind::Var(_));
        match self.code.ops.last_mut() {
            Some(op @ &mut Op::Load { slot }) if may_merge => *op = Op::LoadField { slot, field },
            _ => self.step(Op::Field { field }, access.span),
        }
    }

    fn call(&mut self, call: &Expr<'a>, operands: u32) {
        let method = self.erasure.derivation.callee(call.id).0;
        let layouts = &self.code.layouts;
        let op = match (NativeMethod::of(self.erasure.program, method), layouts.slots[method]) {
            (Some(method), _) => Op::Native { method, operands },
            (None, Some(slot)) if layouts.is_overridden[method] => Op::Dispatch { slot, operands },
            (None, _) => Op::Call { method, operands },
        };
        self.step(op, call.span);
    }

    fn constant(&mut self, constant: Constant, span: Span) {
        self.emit(Op::Constant { index: self.code.constants.len() as u32 }, span);
        self.code.constants.push(constant);
    }

    fn needs_cast(&self, cast: &Expr<'a>, operand: &Expr<'a>) -> bool {
        self.counts_steps
            || !self.erasure.program.is_subclass(self.class_of(operand), self.class_of(cast))
    }

    fn class_of(&self, expr: &Expr<'a>) -> ClassId {
        self.erasure.class_of(expr, self.body)
    }

    /// Code that jumps if `condition` is false, and the address of that jump.
    fn test(&mut self, condition: &Expr<'a>, span: Span) -> Address {
        self.value(condition);
        self.step(Op::JumpUnless { target: 0 }, span);
        self.here() - 1
    }

    /// Makes the jump at this address go to the next instruction.
    fn land(&mut self, jump: Address) {
        let here = self.here();
        if let Op::Jump { target } | Op::JumpUnless { target } = &mut self.code.ops[jump as usize] {
            *target = here;
        }
    }

    fn step(&mut self, op: Op, span: Span) {
        if self.counts_steps {
            self.emit(Op::Step, span);
        }
        self.emit(op, span);
    }

    fn emit(&mut self, op: Op, span: Span) {
        self.code.ops.push(op);
        self.code.sites.push(Some(Site { span, body: self.body }));
    }

    fn here(&self) -> Address {
        self.code.ops.len() as Address
    }
}
