//! The machine's instructions.
//!
//! A method's *frame* is a stretch of the value stack: the receiver, the arguments, and then the
//! locals and the operands that are being worked on. Instructions name its *slots*. One that writes
//! to a slot leaves no value above it in use, which tells the collector where the roots end.

use std::cell::Cell;

use fgj_source::Span;
use fgj_syntax::Symbol;
use fgj_term::Primitive;
use fgj_types::{ClassId, MethodId, Operator};

use super::layout::{Header, Layouts};
use super::operand::Operand;
use crate::natives::NativeMethod;

/// A position in [`Code::ops`].
pub(super) type Address = u32;

/// A position in the frame.
pub(super) type Slot = u32;

/// The first operands of a call, which it moves into place itself. Any further ones are there by then.
pub(super) type Operands = [Operand; PASSED];
pub(super) const PASSED: usize = 3;

/// A method, or else a lambda or the main expression, which are numbered after the methods. Linking
/// replaces it by its address.
pub(super) type Routine = u32;

/// The class of the last receiver at a call, and the method that it had. While the class stays the
/// same, the processor can go on into that method before the receiver has come from memory.
pub(super) type Cache = Cell<(Header, Address)>;

#[derive(Debug)]
pub(super) enum Op {
    Move {
        to: Slot,
        from: Operand,
    },
    Constant {
        to: Slot,
        index: u32,
    },
    Field {
        to: Slot,
        object: Operand,
        field: u32,
    },
    New1 {
        to: Slot,
        header: Header,
        a: Operand,
    },
    New2 {
        to: Slot,
        header: Header,
        a: Operand,
        b: Operand,
    },
    /// The fields are in the slots from `to` on.
    New {
        to: Slot,
        header: Header,
        fields: u32,
    },
    /// Calls a method that has no override. Its frame starts at `to`, where it leaves its result.
    Call {
        to: Slot,
        routine: Routine,
        operands: Operands,
    },
    /// Calls the method at this index of the receiver's table.
    Dispatch {
        to: Slot,
        index: u32,
        operands: Operands,
        cache: Cache,
    },
    /// Like `Call`, but the callee's frame takes the place of the caller's.
    TailCall {
        routine: Routine,
        operands: Operands,
    },
    TailDispatch {
        index: u32,
        operands: Operands,
        cache: Cache,
    },
    /// Moves the many operands of a tail call to the start of the frame.
    Slide {
        from: Slot,
        count: u32,
    },
    Return {
        value: Operand,
    },
    /// The commonest cases of `Binary`.
    Add {
        to: Slot,
        a: Operand,
        b: Operand,
    },
    Subtract {
        to: Slot,
        a: Operand,
        b: Operand,
    },
    Multiply {
        to: Slot,
        a: Operand,
        b: Operand,
    },
    Divide {
        to: Slot,
        a: Operand,
        b: Operand,
    },
    Remainder {
        to: Slot,
        a: Operand,
        b: Operand,
    },
    Binary {
        to: Slot,
        operator: Operator,
        a: Operand,
        b: Operand,
    },
    Native {
        to: Slot,
        method: NativeMethod,
        count: u8,
        operands: Operands,
    },
    Cast {
        value: Operand,
        class: ClassId,
        is_synthetic: bool,
    },
    Test {
        to: Slot,
        value: Operand,
        class: ClassId,
    },
    /// Jumps go forwards, over this many instructions.
    Jump {
        over: u32,
    },
    JumpUnless {
        condition: Operand,
        over: u32,
    },
    /// A comparison and then `JumpUnless`. `holds_if` has its result for less, equal and greater.
    JumpUnlessHolds {
        operator: Operator,
        holds_if: [bool; 3],
        a: Operand,
        b: Operand,
        over: u32,
    },
    Throw {
        exception: Symbol,
        message: Option<Operand>,
    },
    /// The whole code of an abstract method.
    Abstract {
        method: MethodId,
    },
    /// Burns the fuel for the reduction step that the next instruction performs.
    Step,
}

/// A value that is allocated once. Objects have no identity, so no program can tell.
pub(super) enum Constant {
    Primitive(Primitive),
    /// The object of a class without fields, or a lambda that captures nothing.
    Object(Header),
}

/// Where an instruction came from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Site {
    pub(super) span: Span,
    /// `None` is the main expression.
    pub(super) body: Option<MethodId>,
    pub(super) in_lambda: bool,
}

pub(super) struct Code {
    pub(super) ops: Vec<Op>,
    /// One for each instruction. Native and abstract methods have none, and fail at their call.
    pub(super) sites: Vec<Option<Site>>,
    pub(super) main: Address,
    /// No frame has more slots.
    pub(super) frame_size: usize,
    pub(super) constants: Vec<Constant>,
    pub(super) layouts: Layouts,
}
