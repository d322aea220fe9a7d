//! From the erased program to the machine's code, routine by routine.

mod control;
mod operations;

use std::mem;

use fgj_erase::Erasure;
use fgj_source::Span;
use fgj_types::{Expr, MethodId};

use super::code::{Address, Code, Constant, Op, PASSED, Routine, Site, Slot};
use super::layout::Layouts;
use super::operand::{Operand, field_of};
use crate::natives::{NativeMethod, casts_its_argument};

/// With `counts_steps`, each step of the erased reducer comes after an [`Op::Step`]. Without, steps
/// are merged and casts that cannot fail are left out.
pub(super) fn compile<'a>(erasure: &Erasure<'_, 'a>, main: &Expr<'a>, counts_steps: bool) -> Code {
    let program = erasure.program;
    let code = Code {
        ops: Vec::new(),
        sites: Vec::new(),
        main: 0,
        frame_size: 0,
        constants: Vec::new(),
        layouts: Layouts::new(program),
    };
    let entries = vec![0; program.methods.len()];
    let mut compiler =
        Compiler { erasure, counts_steps, body: None, open: Open::default(), entries, code };
    compiler.open.variables.push(0);
    compiler.tail(main, 0);
    compiler.code.main = compiler.close(Open::default()).0;
    program.methods.indices().for_each(|method| compiler.method(method));

    let Compiler { mut code, entries, .. } = compiler;
    code.layouts.link(&entries);
    for op in &mut code.ops {
        if let Op::Call { routine, .. } | Op::TailCall { routine, .. } = op {
            *routine = entries[*routine as usize];
        }
    }
    code
}

/// `this` is 0, and the variable at a position is one more.
type Variable = usize;

/// The routine that is being compiled.
#[derive(Default)]
struct Open {
    ops: Vec<Op>,
    sites: Vec<Option<Site>>,
    /// The variables before this one belong to the routines round a lambda.
    first_variable: Variable,
    /// Where the others are.
    variables: Vec<Operand>,
    /// The outer variables that a lambda uses, in the order of its fields.
    captures: Vec<Variable>,
    /// The sequences whose first part this is in, each with the jumps to its rest.
    sequences: Vec<(Span, Vec<Address>)>,
}

struct Compiler<'c, 'a> {
    erasure: &'c Erasure<'c, 'a>,
    counts_steps: bool,
    /// The method that has the routine, or the lambda that it is.
    body: Option<MethodId>,
    open: Open,
    /// The address of each routine.
    entries: Vec<Address>,
    code: Code,
}

impl<'a> Compiler<'_, 'a> {
    fn method(&mut self, id: MethodId) {
        let (program, method) = (self.erasure.program, &self.erasure.program[id]);
        let free = method.params.len() as Slot + Slot::from(!method.is_static);
        self.body = Some(id);
        // A static method never looks for `this`.
        self.open.variables.extend(method.is_static.then_some(0).into_iter().chain(0..free));
        self.reserve(free);
        if let Some(native) = NativeMethod::of(program, id) {
            let cast = Op::Cast { value: 1, class: method.class, is_synthetic: true };
            self.open.ops.extend(casts_its_argument(program, id).then_some(cast));
            self.open.ops.push(operations::native(0, native, &(0..free).collect::<Vec<_>>()));
            self.open.ops.push(Op::Return { value: 0 });
        } else if method.is_abstract() {
            self.open.ops.push(Op::Abstract { method: id });
        } else {
            self.tail(method.body, free);
        }
        self.entries[id.index()] = self.close(Open::default()).0;
    }

    /// Compiles the body of a lambda, and gives the variables that it captures.
    fn lambda(&mut self, params: usize, body: &Expr<'a>) -> (Routine, Vec<Variable>) {
        let (first_variable, free) =
            (self.open.first_variable + self.open.variables.len(), 1 + params as Slot);
        let inner = Open { first_variable, variables: (1..free).collect(), ..Open::default() };
        let outer = mem::replace(&mut self.open, inner);
        self.tail(body, free);
        let (entry, captures) = self.close(outer);
        self.entries.push(entry);
        (self.entries.len() as Routine - 1, captures)
    }

    /// Ends the open routine, gives its address and what it captures, and goes on with `next`.
    fn close(&mut self, next: Open) -> (Address, Vec<Variable>) {
        let (mut closed, entry) = (mem::replace(&mut self.open, next), self.code.ops.len());
        self.code.ops.append(&mut closed.ops);
        self.code.sites.append(&mut closed.sites);
        self.code.sites.resize(self.code.ops.len(), None);
        (entry as Address, closed.captures)
    }

    /// Where a variable is. A captured one is a field of the lambda, which is in slot 0.
    fn variable(&mut self, variable: Variable, free: Slot, span: Span) -> Operand {
        if let Some(own) = variable.checked_sub(self.open.first_variable) {
            return self.open.variables[own];
        }
        let captures = &mut self.open.captures;
        let field =
            captures.iter().position(|&captured| captured == variable).unwrap_or_else(|| {
                captures.push(variable);
                captures.len() - 1
            });
        self.field(0, field as u32, free, span)
    }

    /// Where a field of an object is. It is loaded into `free` if no operand can name it, or if the
    /// object is there, as that slot may soon be used again.
    fn field(&mut self, object: Operand, field: u32, free: Slot, span: Span) -> Operand {
        field_of(object, field).filter(|_| object != free).unwrap_or_else(|| {
            self.emit(Op::Field { to: free, object, field }, span);
            free
        })
    }

    fn constant(&mut self, to: Slot, constant: Constant) -> Op {
        self.code.constants.push(constant);
        Op::Constant { to, index: self.code.constants.len() as u32 - 1 }
    }

    /// Makes room for a call whose frame starts at this slot.
    fn reserve(&mut self, slot: Slot) {
        self.code.frame_size = self.code.frame_size.max(slot as usize + PASSED);
    }

    /// Marks the start of a reduction step.
    fn step(&mut self, span: Span) {
        if self.counts_steps {
            self.emit(Op::Step, span);
        }
    }

    fn emit(&mut self, op: Op, span: Span) -> Address {
        self.open.ops.push(op);
        self.open.sites.push(Some(Site {
            span,
            body: self.body,
            in_lambda: self.open.first_variable > 0,
        }));
        self.open.ops.len() as Address - 1
    }

    /// Makes these jumps go to the next instruction.
    fn land(&mut self, jumps: impl IntoIterator<Item = Address>) {
        let last = self.open.ops.len() as Address - 1;
        for jump in jumps {
            if let Op::Jump { over }
            | Op::JumpUnless { over, .. }
            | Op::JumpUnlessHolds { over, .. } = &mut self.open.ops[jump as usize]
            {
                *over = last - jump;
            }
        }
    }
}
