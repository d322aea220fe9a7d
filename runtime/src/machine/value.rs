//! A value in one word. A `Bool` or a small `Int` is *immediate*: it is the word itself, with the top
//! bit set. Any other value is the position of an object on the heap.
//!
//! No stack or heap has 2³¹ words, so the bounds check of an access also tells the two kinds apart.

use fgj_term::Primitive;

/// A position holds until the next collection.
pub(super) type Value = u32;

pub(super) const FALSE: Value = 1 << 31;
pub(super) const TRUE: Value = FALSE + 1;

/// The small `Int`s take up the rest, around this one.
const ZERO: Value = 3 << 30;

#[inline(always)]
pub(super) fn of_bool(value: bool) -> Value {
    FALSE + Value::from(value)
}

#[inline(always)]
pub(super) fn of_int(value: i64) -> Option<Value> {
    Value::try_from(value.wrapping_add(ZERO.into())).ok().filter(|&value| is_small_int(value))
}

pub(super) fn immediate(primitive: &Primitive) -> Option<Value> {
    match *primitive {
        Primitive::Bool(value) => Some(of_bool(value)),
        Primitive::Int(value) => of_int(value),
        _ => None,
    }
}

/// Small `Int`s compare as their words do.
#[inline(always)]
pub(super) fn is_small_int(value: Value) -> bool {
    value > TRUE
}

#[inline(always)]
pub(super) fn small_int(value: Value) -> Option<i64> {
    is_small_int(value).then(|| i64::from(value) - i64::from(ZERO))
}
