//! The literals that hold at present, in the order in which they came to, each with its reason.

use super::store::ClauseRef;
use crate::Lit;

/// A *level* is a decision with all that follows from it. Level 0 has what follows from none.
#[derive(Default)]
pub struct Trail {
    pub lits: Vec<Lit>,
    /// How many of `lits` have had their consequences drawn.
    pub propagated: usize,
    /// Where in `lits` each level but the first starts.
    starts: Vec<usize>,
    /// By literal.
    holds: Vec<bool>,
    /// By variable. It is stale while the variable has no value.
    origins: Vec<Origin>,
}

#[derive(Clone, Copy, Default)]
pub struct Origin {
    pub level: u32,
    /// The clause that left no choice, whose first literal this is. A decision has none.
    pub reason: Option<ClauseRef>,
}

impl Trail {
    pub fn new_var(&mut self) -> Lit {
        self.holds.extend([false; 2]);
        self.origins.push(Origin::default());
        Lit::positive(self.origins.len() - 1)
    }

    pub fn var_count(&self) -> usize {
        self.origins.len()
    }

    pub fn holds(&self, lit: Lit) -> bool {
        self.holds[lit.index()]
    }

    pub fn is_open(&self, lit: Lit) -> bool {
        !self.holds(lit) && !self.holds(!lit)
    }

    pub fn origin(&self, lit: Lit) -> Origin {
        self.origins[lit.var()]
    }

    pub fn level(&self) -> usize {
        self.starts.len()
    }

    pub fn open_level(&mut self) {
        self.starts.push(self.lits.len());
    }

    pub fn assign(&mut self, lit: Lit, reason: Option<ClauseRef>) {
        debug_assert!(self.is_open(lit));
        self.holds[lit.index()] = true;
        self.origins[lit.var()] = Origin { level: self.level() as u32, reason };
        self.lits.push(lit);
    }

    pub fn move_reason(&mut self, lit: Lit, reason: ClauseRef) {
        self.origins[lit.var()].reason = Some(reason);
    }

    /// Takes back the levels above `level`, and tells `undone` of each literal.
    pub fn backtrack(&mut self, level: usize, mut undone: impl FnMut(Lit)) {
        let Some(&start) = self.starts.get(level) else { return };
        for lit in self.lits.drain(start..) {
            self.holds[lit.index()] = false;
            undone(lit);
        }
        self.starts.truncate(level);
        self.propagated = self.propagated.min(start);
    }
}
