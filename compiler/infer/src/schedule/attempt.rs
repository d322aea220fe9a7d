//! The rules under which one cluster is tried, and how they are loosened when it has no solution.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::groups::GroupId;
use crate::solver::{Constraint, FIRST_DEPTH, Premise, Recursion, Rules, Selection};

/// The deepest that made-up types get before the search is declared too deep.
const LAST_DEPTH: u32 = 4 * FIRST_DEPTH;

/// The conflicts that a search may take to get round a recursion, which is undecidable, or to find
/// one more error in a cluster.
const PATIENCE: u64 = 30_000;

/// A cluster that is being solved. It waits for the attempt above it on the stack.
pub(super) struct Attempt {
    pub leader: GroupId,
    /// Groups of other clusters that are solved along with it.
    pub reopened: Vec<GroupId>,
    /// How often it has reopened some.
    pub rounds: u32,
    /// Groups to solve first.
    pub needs: Vec<GroupId>,
    pub rules: Rules,
    pub errors: usize,
    /// Whether all other guesses at arities have been tried.
    pub keeps_guesses: bool,
    /// The conflict that deeper types, or else polymorphic recursion, are to get round.
    monomorphic_conflict: Option<Vec<Premise>>,
    /// The constraints of the errors reported so far. What is left may have independent ones.
    reported: FxHashSet<Constraint>,
}

/// What comes after a search that found no solution.
pub(super) enum Next {
    /// Another, as the rules have changed.
    Retry,
    /// A type error, for a conflict under this kind of recursion.
    Report(Vec<Premise>, Recursion),
    /// Nothing: the cluster has an error already.
    GiveUp,
    /// A limit, as there is no verdict.
    Undecided,
}

impl Attempt {
    pub fn new(leader: GroupId, strict: bool) -> Self {
        Self {
            leader,
            reopened: Vec::new(),
            rounds: 0,
            needs: Vec::new(),
            rules: Rules::new(strict),
            errors: 0,
            keeps_guesses: false,
            monomorphic_conflict: None,
            reported: FxHashSet::default(),
        }
    }

    /// Takes over an attempt that it was waiting for, which has led back to it.
    pub fn absorb(&mut self, inner: Self) {
        self.reopened.extend(inner.reopened);
        self.needs.extend(inner.needs);
        self.errors += inner.errors;
        self.leave_out(inner.reported);
    }

    /// Gives up an assumption that a conflict rests on, if there is one.
    pub fn relax(&mut self, premises: Vec<Premise>) -> Next {
        let is_recursive = premises.iter().any(|p| matches!(p, Premise::Monomorphic(_)));
        let is_shallow = premises.contains(&Premise::Depth);
        if premises.contains(&Premise::Nameable) {
            // The program has types all the same, and printing them says what to rename.
            self.rules.nameable = false;
        } else if is_recursive && self.monomorphic_conflict.is_some() {
            return self.fall_back();
        } else if is_recursive && self.rules.recursion == Recursion::Monomorphic {
            self.monomorphic_conflict = Some(premises);
            match is_shallow {
                true => (self.rules.depth, self.rules.patience) = (LAST_DEPTH, Some(PATIENCE)),
                false => self.allow_polymorphic_recursion(),
            }
        } else if is_recursive || !is_shallow {
            return Next::Report(premises, self.rules.recursion);
        } else if self.rules.depth < LAST_DEPTH {
            self.rules.depth *= 2;
        } else {
            return self.fall_back();
        }
        Next::Retry
    }

    /// After a search without a verdict, goes on from what was known before it.
    pub fn fall_back(&mut self) -> Next {
        match &self.monomorphic_conflict {
            Some(_) if self.rules.recursion == Recursion::Monomorphic => {
                self.rules.depth = FIRST_DEPTH;
                self.allow_polymorphic_recursion();
                Next::Retry
            }
            Some(earlier) => Next::Report(earlier.clone(), Recursion::Monomorphic),
            None if self.errors > 0 => Next::GiveUp,
            None => Next::Undecided,
        }
    }

    pub fn allow_polymorphic_recursion(&mut self) {
        self.rules.recursion = Recursion::Polymorphic;
        self.rules.patience = Some(PATIENCE);
    }

    /// Starts again without the constraints of an error, to look for another.
    pub fn go_on_without(&mut self, constraints: Vec<Constraint>) {
        (self.rules, self.monomorphic_conflict) = (Rules::new(self.rules.strict), None);
        self.leave_out(constraints);
    }

    fn leave_out(&mut self, constraints: impl IntoIterator<Item = Constraint>) {
        self.reported.extend(constraints);
        if !self.reported.is_empty() {
            self.rules.selection = Selection::Except(Rc::new(self.reported.clone()));
            self.rules.patience = Some(PATIENCE);
        }
    }
}
