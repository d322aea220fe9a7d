//! The machine's instructions.
//!
//! A method's frame is a stretch of the value stack: the receiver, the arguments, and then the
//! operands that are being worked on.

use fgj_source::Span;
use fgj_types::{ClassId, MethodId};
use index_vec::IndexVec;

use super::layout::{Header, Layouts};
use crate::natives::{NativeMethod, Primitive};

/// A position in [`Code::ops`].
pub(super) type Address = u32;

#[derive(Clone, Copy, Debug)]
pub(super) enum Op {
    /// Pushes the receiver, which is slot 0, or an argument.
    Load {
        slot: u32,
    },
    /// `Load` and then `Field`.
    LoadField {
        slot: u32,
        field: u32,
    },
    Field {
        field: u32,
    },
    Constant {
        index: u32,
    },
    New {
        header: Header,
        fields: u32,
    },
    /// Calls a method that has no override, on the top `operands` values.
    Call {
        method: MethodId,
        operands: u32,
    },
    /// Calls the method in this slot of the receiver's table.
    Dispatch {
        slot: u32,
        operands: u32,
    },
    /// Like `Call`, but the callee's frame takes the place of the caller's.
    TailCall {
        method: MethodId,
        operands: u32,
    },
    TailDispatch {
        slot: u32,
        operands: u32,
    },
    Return,
    Native {
        method: NativeMethod,
        operands: u32,
    },
    Cast {
        class: ClassId,
        is_synthetic: bool,
    },
    Jump {
        target: Address,
    },
    JumpUnless {
        target: Address,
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
    /// The object of a class without fields.
    Object(Header),
}

/// Where an instruction came from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Site {
    pub(super) span: Span,
    /// `None` is the main expression.
    pub(super) body: Option<MethodId>,
}

/// The main expression starts at address 0.
pub(super) struct Code {
    pub(super) ops: Vec<Op>,
    /// One for each instruction. Native and abstract methods have none, and fail at their call.
    pub(super) sites: Vec<Option<Site>>,
    pub(super) entries: IndexVec<MethodId, Address>,
    pub(super) constants: Vec<Constant>,
    pub(super) layouts: Layouts,
}
