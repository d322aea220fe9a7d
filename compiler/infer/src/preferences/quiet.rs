//! Rule 1, no warning: `open(k) { return ((Box<A>) k).value; }` takes a `Kind<A>`, not an `Object`.
//!
//! This is a premise and no wish, because it outranks what callees have chosen. A conflict that
//! rests on it reopens them, and only a cast that no typing can keep quiet is let go.

use super::{Chooser, Finding};
use crate::theory::CastId;

pub(super) fn cast<'a>(chooser: &mut Chooser<'_, '_, 'a>, cast: CastId) -> Option<Finding<'a>> {
    chooser.prefers().then(|| Finding::Offers(chooser.theory.quiet_ways(cast)))
}
