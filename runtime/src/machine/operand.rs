//! Where an instruction finds a value: in a slot, in a field of the object in a slot, or in the
//! operand itself, if it is an [immediate](super::value) value.
//!
//! Fields never change, so one can be read as late as its value is needed. No frame has 2³⁰ slots, so
//! the bounds check of a slot also tells it from the other kinds.

use super::code::Slot;
use super::heap::Heap;
use super::value::{FALSE, Value};

pub(super) type Operand = u32;

/// Marks a field. Below it are the position of the field, and then that of the slot.
const FIELD: Operand = 1 << 30;
const SLOT_BITS: u32 = 16;

/// The operand for a field of another, if that is a slot and both numbers fit.
pub(super) fn field_of(object: Operand, field: u32) -> Option<Operand> {
    (object < 1 << SLOT_BITS && field < FIELD >> SLOT_BITS)
        .then_some(FIELD | field << SLOT_BITS | object)
}

#[inline(always)]
pub(super) fn read(slots: &[Value], heap: &Heap, operand: Operand) -> Value {
    match slots.get(operand as usize) {
        Some(&value) => value,
        None if operand >= FALSE => operand,
        None => {
            let (slot, field): (Slot, _) =
                (operand % (1 << SLOT_BITS), (operand - FIELD) >> SLOT_BITS);
            heap.field(slots[slot as usize], field)
        }
    }
}
