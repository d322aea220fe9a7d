//! A point at which the search branches.

use smallvec::SmallVec;

use crate::few::few;
use crate::reason::Reason;

pub(crate) type Alternatives<A> = SmallVec<[A; 4]>;

/// Alternatives of which one holds in every solution, in the order in which they are tried.
///
/// In front of them may stand *wishes*, which are tried first but are not needed to cover every
/// solution. For a variable above `Cat`, the alternatives are `Cat`, `Animal` and `Object`, and a
/// wish might be that it is the class's parameter `R`.
pub(crate) struct Choice<A, R> {
    pub alternatives: Alternatives<A>,
    /// So many of the first are wishes.
    pub wishes: usize,
    /// So many of the first wishes are *gentle*: they are dropped if they disturb the space.
    pub gentle: usize,
    /// Stands for further alternatives, which are too many to list before they are needed.
    pub rest: Option<R>,
    /// Why there is no other alternative.
    pub why: Reason,
}

impl<A: Copy, R> Choice<A, R> {
    pub fn new(alternatives: impl IntoIterator<Item = A>, why: Reason) -> Self {
        Self { alternatives: few(alternatives), wishes: 0, gentle: 0, rest: None, why }
    }

    /// A step that is right in every solution.
    pub fn forced(only: A) -> Self {
        Self::new([only], Reason::Given)
    }

    /// A dead end.
    pub fn none(why: Reason) -> Self {
        Self::new([], why)
    }

    /// Puts off all its alternatives.
    pub fn later(rest: R) -> Self {
        Self::none(Reason::Given).or_else(rest)
    }

    pub fn or_else(self, rest: R) -> Self {
        Self { rest: Some(rest), ..self }
    }

    pub fn wishing(mut self, wishes: impl IntoIterator<Item = A>) -> Self {
        debug_assert_eq!(self.gentle, 0, "gentle wishes come first");
        for (position, wish) in wishes.into_iter().enumerate() {
            self.alternatives.insert(position, wish);
            self.wishes += 1;
        }
        self
    }

    pub fn wishing_gently(self, wishes: impl IntoIterator<Item = A>) -> Self {
        let before = self.wishes;
        let choice = self.wishing(wishes);
        Self { gentle: choice.wishes - before, ..choice }
    }

    /// The alternative, if there is nothing to choose.
    pub fn only(&self) -> Option<A> {
        match (&self.alternatives[..], self.wishes, &self.rest) {
            (&[only], 0, None) => Some(only),
            _ => None,
        }
    }
}
