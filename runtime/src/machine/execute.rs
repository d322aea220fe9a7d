//! The interpreter loop.

use fgj_source::{Diagnostic, limits};
use fgj_types::Program;
use smallvec::SmallVec;

use super::code::{Address, Code, Op};
use super::heap::{Full, Heap, Value};
use super::trace;
use crate::fault::Fault;
use crate::natives::NativeMethod;

/// A call that has not returned yet.
#[derive(Clone, Copy)]
struct Caller {
    resume: Address,
    frame: u32,
}

pub(super) fn execute<'a>(
    program: &Program<'a>,
    code: &Code,
    heap: &mut Heap,
    fuel: u64,
) -> Result<Value, Diagnostic> {
    let mut stack = Stack { values: Vec::new(), top: 0 };
    let mut callers: Vec<Caller> = Vec::new();
    let (mut next, mut frame, mut fuel_left) = (0, 0, fuel);
    // The address after the latest call, which a tail call leaves nowhere else.
    let mut after_call = 0;

    macro_rules! call {
        ($entry:expr, $operands:expr) => {{
            if callers.len() >= limits::CALL_DEPTH {
                break Fault::TooDeep { limit: limits::CALL_DEPTH, of: "calls" };
            }
            if stack.top * size_of::<Value>() > limits::LIVE_DATA {
                break Fault::TooMuchData;
            }
            callers.push(Caller { resume: next, frame: frame as u32 });
            (after_call, next, frame) = (next, $entry, stack.top - $operands as usize);
        }};
    }
    macro_rules! tail_call {
        ($entry:expr, $operands:expr) => {{
            (after_call, next) = (next, $entry);
            stack.slide($operands as usize, frame);
        }};
    }
    macro_rules! make_room {
        () => {
            if heap.wants_collection()
                && let Err(Full) = heap.collect(&mut stack.values[..stack.top])
            {
                break Fault::TooMuchData;
            }
        };
    }
    let dispatch = |heap: &Heap, stack: &Stack, slot, operands: u32| {
        code.layouts.method(heap.header(stack.values[stack.top - operands as usize]), slot)
    };

    let ops = &code.ops[..];
    let fault = loop {
        let op = &ops[next as usize];
        next += 1;
        match *op {
            Op::Load { slot } => stack.push(stack.values[frame + slot as usize]),
            Op::LoadField { slot, field } => {
                stack.push(heap.field(stack.values[frame + slot as usize], field))
            }
            Op::Field { field } => stack.replace(1, heap.field(stack.last(), field)),
            Op::Constant { index } => stack.push(heap.constants[index as usize]),
            Op::New { header, fields } => {
                let object = heap.object(header, stack.operands(fields));
                stack.replace(fields, object);
                make_room!();
            }
            Op::Call { method, operands } => call!(code.entries[method], operands),
            Op::Dispatch { slot, operands } => {
                call!(dispatch(heap, &stack, slot, operands), operands)
            }
            Op::TailCall { method, operands } => tail_call!(code.entries[method], operands),
            Op::TailDispatch { slot, operands } => {
                tail_call!(dispatch(heap, &stack, slot, operands), operands)
            }
            Op::Return => {
                let Some(caller) = callers.pop() else { return Ok(stack.last()) };
                stack.slide(1, frame);
                (next, frame) = (caller.resume, caller.frame as usize);
            }
            Op::Native { method, operands } => {
                let result = match on_ints(heap, method, stack.operands(operands)) {
                    Some(result) => result,
                    None => match on_any(program, heap, method, stack.operands(operands)) {
                        Ok(result) => result,
                        Err(fault) => break fault,
                    },
                };
                stack.replace(operands, result);
                make_room!();
            }
            Op::Cast { class, is_synthetic } => {
                let found = heap.class(stack.last());
                if !program.is_subclass(found, class) {
                    break Fault::erased_cast(program, found, class, is_synthetic);
                }
            }
            Op::Jump { target } => next = target,
            Op::JumpUnless { target } => {
                if !heap.is_true(stack.last()) {
                    next = target;
                }
                stack.top -= 1;
            }
            Op::Abstract { method } => {
                break Fault::Abstract { method, receiver: heap.class(stack.values[frame]) };
            }
            Op::Step if fuel_left == 0 => break Fault::OutOfFuel(fuel),
            Op::Step => fuel_left -= 1,
        }
    };
    let mut resumes: Vec<Address> = callers.into_iter().map(|caller| caller.resume).collect();
    if code.sites[next as usize - 1].is_some() {
        resumes.push(next);
    } else if matches!(ops[after_call as usize - 1], Op::TailCall { .. } | Op::TailDispatch { .. })
    {
        resumes.push(after_call);
    }
    let sites = resumes.iter().rev().filter_map(|&resume| code.sites[resume as usize - 1]);
    Err(trace::report(program, fault, sites))
}

/// The common case of a native call, if it applies and succeeds.
#[inline(always)]
fn on_ints(heap: &mut Heap, method: NativeMethod, operands: &[Value]) -> Option<Value> {
    let &[a, b] = operands else { return None };
    let result = method.on_ints(heap.int(a)?, heap.int(b)?)?;
    Some(heap.store(result))
}

#[inline(never)]
fn on_any<'a>(
    program: &Program<'a>,
    heap: &mut Heap,
    method: NativeMethod,
    operands: &[Value],
) -> Result<Value, Fault<'a>> {
    if method.casts_its_argument() && heap.header(operands[0]) != heap.header(operands[1]) {
        return Err(Fault::erased_cast(
            program,
            heap.class(operands[1]),
            heap.class(operands[0]),
            true,
        ));
    }
    let primitives: SmallVec<[_; 3]> =
        operands.iter().filter_map(|&operand| heap.primitive(operand)).collect();
    Ok(heap.store(method.apply(&primitives)?))
}

/// The frames of all methods under way. `values` only grows, so that `top` can live in a register.
struct Stack {
    values: Vec<Value>,
    top: usize,
}

impl Stack {
    #[inline(always)]
    fn push(&mut self, value: Value) {
        match self.values.get_mut(self.top) {
            Some(free) => *free = value,
            None => self.values = grown(std::mem::take(&mut self.values), value),
        }
        self.top += 1;
    }

    #[inline(always)]
    fn last(&self) -> Value {
        self.values[self.top - 1]
    }

    #[inline(always)]
    fn operands(&self, count: u32) -> &[Value] {
        &self.values[self.top - count as usize..self.top]
    }

    /// Pops `count` values, at least one, and pushes `value`.
    #[inline(always)]
    fn replace(&mut self, count: u32, value: Value) {
        self.top -= count as usize - 1;
        self.values[self.top - 1] = value;
    }

    /// Moves the top `count` values down to `start`, and drops all that was between.
    #[inline(always)]
    fn slide(&mut self, count: usize, start: usize) {
        for offset in 0..count {
            self.values[start + offset] = self.values[self.top - count + offset];
        }
        self.top = start + count;
    }
}

#[cold]
fn grown(mut values: Vec<Value>, last: Value) -> Vec<Value> {
    values.push(last);
    values
}
