//! Literals, and assignments to them.

use std::ops::Not;

use smallvec::SmallVec;

/// Those of a clause.
pub(crate) type Lits = SmallVec<[Lit; 4]>;

/// A variable or its negation. The two sort next to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(pub(crate) u32);

impl Lit {
    pub(crate) fn positive(var: usize) -> Lit {
        Lit::from_index(2 * var)
    }

    pub(crate) fn from_index(index: usize) -> Lit {
        Lit(index as u32)
    }

    /// Its position in a table that has two entries for each variable.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn var(self) -> usize {
        self.index() / 2
    }

    /// Itself, or for `false` its negation.
    pub(crate) fn signed(self, sign: bool) -> Lit {
        if sign { self } else { !self }
    }

    pub(crate) fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }
}

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

/// A value for every variable.
pub(crate) struct Model(pub Vec<bool>);

impl Model {
    pub fn holds(&self, lit: Lit) -> bool {
        self.0[lit.var()] == lit.is_positive()
    }
}
