//! A table that is cheap to copy. Each trial copies the schedule, and changes a few units of it.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use crate::environment::UnitId;

/// About the square root of the number of units in a large program. Then copying the list of pages
/// costs no more than copying one of them.
const PAGE: usize = 64;

/// Has an entry for each unit. Its copies share each page of entries until one of them writes to it.
#[derive(Clone)]
pub(super) struct Paged<T>(Vec<Rc<[T]>>);

impl<T> Paged<T> {
    pub fn new(units: usize, entry: impl Fn(UnitId) -> T) -> Self {
        let page = |first| (first..units.min(first + PAGE)).map(UnitId::new).map(&entry).collect();
        Self((0..units).step_by(PAGE).map(page).collect())
    }
}

impl<T> Index<UnitId> for Paged<T> {
    type Output = T;

    #[inline]
    fn index(&self, unit: UnitId) -> &T {
        &self.0[unit.index() / PAGE][unit.index() % PAGE]
    }
}

impl<T: Clone> IndexMut<UnitId> for Paged<T> {
    #[inline]
    fn index_mut(&mut self, unit: UnitId) -> &mut T {
        &mut Rc::make_mut(&mut self.0[unit.index() / PAGE])[unit.index() % PAGE]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_to_a_copy_changes_one_entry_of_that_copy() {
        let (count, changed) = (2 * PAGE + 1, UnitId::new(PAGE));
        let original = Paged::new(count, UnitId::index);
        let mut copy = original.clone();
        copy[changed] = 0;
        for unit in (0..count).map(UnitId::new) {
            assert_eq!(original[unit], unit.index());
            assert_eq!(copy[unit], if unit == changed { 0 } else { unit.index() });
        }
    }
}
