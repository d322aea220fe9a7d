//! The interpreter loop.

use fgj_source::{Diagnostic, limits};
use fgj_types::{Operator, Program};
use smallvec::SmallVec;

use super::code::{Address, Cache, Code, Op, PASSED};
use super::heap::{Full, Heap};
use super::layout::Header;
use super::operand;
use super::trace;
use super::value::{self, TRUE, Value};
use crate::fault::Fault;
use crate::natives::NativeMethod;
use crate::operators;

/// A call that has not returned yet.
#[derive(Clone, Copy)]
struct Caller {
    resume: Address,
    frame: u32,
}

#[inline(never)]
pub(super) fn execute<'a>(
    program: &Program<'a>,
    code: &Code,
    heap: &mut Heap,
    fuel: u64,
) -> Result<Value, Diagnostic> {
    let mut stack: Vec<Value> = vec![0; code.frame_size];
    let mut callers: Vec<Caller> = Vec::new();
    let (mut next, mut frame, mut fuel_left) = (code.main as usize, 0, fuel);
    // The stack from the start of the frame on.
    let mut slots = &mut stack[..];
    // The address after the latest tail call, which it leaves nowhere else. A call clears it.
    let mut after_tail_call = 0;

    macro_rules! read {
        ($operand:expr) => {
            operand::read(slots, heap, $operand)
        };
    }
    macro_rules! read_all {
        ($operands:expr) => {
            [read!($operands[0]), read!($operands[1]), read!($operands[2])]
        };
    }
    macro_rules! call {
        ($to:expr, $entry:expr, $values:expr) => {{
            let start = frame + $to as usize;
            if callers.len() >= limits::CALL_DEPTH {
                break Fault::TooDeep { limit: limits::CALL_DEPTH, of: "calls" };
            }
            if start + code.frame_size > stack.len() && !grow(&mut stack, start + code.frame_size) {
                break Fault::TooMuchData;
            }
            callers.push(Caller { resume: next as Address, frame: frame as u32 });
            (next, frame, slots, after_tail_call) =
                ($entry as usize, start, &mut stack[start..], 0);
            slots[..PASSED].copy_from_slice(&$values);
        }};
    }
    macro_rules! tail_call {
        ($entry:expr, $values:expr) => {{
            (after_tail_call, next) = (next, $entry as usize);
            slots[..PASSED].copy_from_slice(&$values);
        }};
    }
    /// Writes a value that may be new on the heap.
    macro_rules! keep {
        ($to:expr, $value:expr) => {{
            slots[$to as usize] = $value;
            if heap.wants_collection() {
                if let Err(Full) = heap.collect(&mut stack[..=frame + $to as usize]) {
                    break Fault::TooMuchData;
                }
                slots = &mut stack[frame..];
            }
        }};
    }
    macro_rules! or_fail {
        ($result:expr) => {
            match $result {
                Ok(value) => value,
                Err(fault) => break *fault,
            }
        };
    }
    macro_rules! binary {
        ($to:expr, $operator:expr, $a:expr, $b:expr) => {{
            let (a, b) = (read!($a), read!($b));
            match on_small_ints($operator, a, b) {
                Some(result) => slots[$to as usize] = result,
                None => keep!($to, or_fail!(on_two(heap, $operator, a, b))),
            }
        }};
    }

    let ops = &code.ops[..];
    let fault = loop {
        let op = &ops[next];
        next += 1;
        match *op {
            Op::Move { to, from } => slots[to as usize] = read!(from),
            Op::Constant { to, index } => slots[to as usize] = heap.constants[index as usize],
            Op::Field { to, object, field } => {
                slots[to as usize] = heap.field(read!(object), field)
            }
            Op::New1 { to, header, a } => {
                let fields = [read!(a)];
                keep!(to, heap.object(header, &fields));
            }
            Op::New2 { to, header, a, b } => {
                let fields = [read!(a), read!(b)];
                keep!(to, heap.object(header, &fields));
            }
            Op::New { to, header, fields } => {
                keep!(to, heap.object(header, &slots[to as usize..][..fields as usize]))
            }
            Op::Call { to, routine, ref operands } => {
                let values = read_all!(operands);
                call!(to, routine, values);
            }
            Op::Dispatch { to, index, ref operands, ref cache } => {
                let values = read_all!(operands);
                call!(to, dispatch(code, heap.header(values[0]), index, cache), values);
            }
            Op::TailCall { routine, ref operands } => {
                let values = read_all!(operands);
                tail_call!(routine, values);
            }
            Op::TailDispatch { index, ref operands, ref cache } => {
                let values = read_all!(operands);
                tail_call!(dispatch(code, heap.header(values[0]), index, cache), values);
            }
            Op::Slide { from, count } => {
                slots.copy_within(from as usize..(from + count) as usize, 0)
            }
            Op::Return { value } => {
                slots[0] = read!(value);
                let Some(caller) = callers.pop() else { return Ok(slots[0]) };
                (next, frame) = (caller.resume as usize, caller.frame as usize);
                slots = &mut stack[frame..];
            }
            Op::Add { to, a, b } => binary!(to, Operator::Add, a, b),
            Op::Subtract { to, a, b } => binary!(to, Operator::Subtract, a, b),
            Op::Multiply { to, a, b } => binary!(to, Operator::Multiply, a, b),
            Op::Divide { to, a, b } => binary!(to, Operator::Divide, a, b),
            Op::Remainder { to, a, b } => binary!(to, Operator::Remainder, a, b),
            Op::Binary { to, operator, a, b } => binary!(to, operator, a, b),
            Op::Native { to, method, count, ref operands } => {
                let values = read_all!(operands);
                keep!(to, or_fail!(on_any(heap, method, &values[..count.into()])));
            }
            Op::Cast { value, class, is_synthetic } => {
                let found = heap.class(read!(value));
                if !program.is_subclass(found, class) {
                    break Fault::erased_cast(program, found, class, is_synthetic);
                }
            }
            Op::Test { to, value, class } => {
                slots[to as usize] =
                    value::of_bool(program.is_subclass(heap.class(read!(value)), class));
            }
            Op::Jump { over } => next += over as usize,
            Op::JumpUnless { condition, over } => {
                if read!(condition) != TRUE {
                    next += over as usize;
                }
            }
            Op::JumpUnlessHolds { operator, ref holds_if, a, b, over } => {
                let (a, b) = (read!(a), read!(b));
                let holds = match value::is_small_int(a) && value::is_small_int(b) {
                    true => holds_if[usize::from(a >= b) + usize::from(a > b)],
                    false => or_fail!(on_two(heap, operator, a, b)) == TRUE,
                };
                if !holds {
                    next += over as usize;
                }
            }
            Op::Throw { exception, message } => {
                break Fault::Thrown {
                    exception,
                    message: message.and_then(|text| heap.primitive(read!(text))),
                };
            }
            Op::Abstract { method } => {
                break Fault::Abstract { method, receiver: heap.class(slots[0]) };
            }
            Op::Step if fuel_left == 0 => break Fault::OutOfFuel(fuel),
            Op::Step => fuel_left -= 1,
        }
    };
    let mut resumes: Vec<Address> = callers.into_iter().map(|caller| caller.resume).collect();
    let innermost = if code.sites[next - 1].is_some() { next } else { after_tail_call };
    resumes.extend((innermost > 0).then_some(innermost as Address));
    let sites = resumes.iter().rev().filter_map(|&resume| code.sites[resume as usize - 1]);
    Err(trace::report(program, fault, sites))
}

#[inline(always)]
fn dispatch(code: &Code, header: Header, index: u32, cache: &Cache) -> Address {
    let (last, entry) = cache.get();
    if header == last {
        return entry;
    }
    cache.set((header, code.layouts.method(header, index)));
    cache.get().1
}

/// Lengthens the stack, unless it would hold too much.
#[cold]
fn grow(stack: &mut Vec<Value>, needed: usize) -> bool {
    let fits = needed <= limits::LIVE_DATA / size_of::<Value>();
    if fits {
        stack.resize(needed + needed / 8, 0);
    }
    fits
}

/// The common case of an operator: nothing fails, and nothing is on the heap.
#[inline(always)]
fn on_small_ints(operator: Operator, a: Value, b: Value) -> Option<Value> {
    value::immediate(&operators::on_ints(operator, value::small_int(a)?, value::small_int(b)?)?)
}

/// Any operator on two operands but `Math.pow`.
#[inline(never)]
fn on_two<'a>(
    heap: &mut Heap,
    operator: Operator,
    a: Value,
    b: Value,
) -> Result<Value, Box<Fault<'a>>> {
    if let Some((a, b)) = heap.int(a).zip(heap.int(b)) {
        Ok(heap.store(operators::on_ints(operator, a, b).ok_or(Fault::DivisionByZero)?))
    } else if let Some((a, b)) = heap.double(a).zip(heap.double(b)) {
        Ok(heap.store(operators::on_doubles(operator, a, b)))
    } else {
        on_any(heap, NativeMethod::Operator(operator), &[a, b])
    }
}

#[inline(never)]
fn on_any<'a>(
    heap: &mut Heap,
    method: NativeMethod,
    operands: &[Value],
) -> Result<Value, Box<Fault<'a>>> {
    let primitives: SmallVec<[_; PASSED]> =
        operands.iter().filter_map(|&operand| heap.primitive(operand)).collect();
    Ok(heap.store(method.apply(&primitives)?))
}
