//! The terms on which one cluster is tried, and how they are loosened when it has no solution.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::budgets::{FIRST_DEPTH, GROWTH_PATIENCE, LAST_DEPTH, LAST_GROWTH, PATIENCE};
use crate::environment::{Progress, UnitId};
use crate::problem::{Recursion, Selection, Terms};
use crate::reason::{Constraint, Premise};

/// A cluster that is being solved. It waits for the attempt above it on the stack.
#[derive(Clone)]
pub(super) struct Attempt {
    pub leader: UnitId,
    /// The steps of the clock before it.
    pub began: u64,
    /// Units of other clusters that are solved along with it.
    pub reopened: Vec<UnitId>,
    /// Those of them that stay in its cluster if it uses them, even if they do not change.
    pub joined: Vec<UnitId>,
    /// How often it has reopened some.
    pub rounds: u32,
    /// The callers that it has taken in, to hear what they pass.
    pub callers: Vec<UnitId>,
    /// Units to solve first.
    pub needs: Vec<UnitId>,
    /// How often it has asked for some.
    pub waits: u32,
    pub terms: Terms,
    pub errors: usize,
    /// Whether all other guesses at arities have been tried.
    pub keeps_guesses: bool,
    /// A conflict that is a verdict, while a search that need not end looks for a way round it.
    verdict: Option<(Vec<Premise>, Terms)>,
    /// The constraints of the errors reported so far. What is left may have independent ones.
    reported: FxHashSet<Constraint>,
}

/// What comes after a search that found no solution.
pub(super) enum Next {
    /// Another, as the terms have changed.
    Retry,
    /// A type error, for a conflict on these terms.
    Report(Vec<Premise>, Terms),
    /// Nothing: the cluster has an error already.
    GiveUp,
    /// A limit, as there is no verdict.
    Undecided,
}

impl Attempt {
    pub fn new(leader: UnitId, began: u64, strict: bool) -> Self {
        Self {
            leader,
            began,
            reopened: Vec::new(),
            joined: Vec::new(),
            rounds: 0,
            callers: Vec::new(),
            needs: Vec::new(),
            waits: 0,
            terms: Terms::new(strict),
            errors: 0,
            keeps_guesses: false,
            verdict: None,
            reported: FxHashSet::default(),
        }
    }

    /// Takes over an attempt that it was waiting for, which has led back to it.
    pub fn absorb(&mut self, inner: Self) {
        self.reopened.extend(inner.reopened);
        self.joined.extend(inner.joined);
        self.needs.extend(inner.needs);
        self.errors += inner.errors;
        self.leave_out(inner.reported);
    }

    /// Gives up the weakest assumption that a conflict rests on, if there is one.
    pub fn relax(&mut self, premises: Vec<Premise>, progress: &mut Progress) -> Next {
        if self.relax_preference(&premises, progress) {
            return Next::Retry;
        }
        let rests_on = |premise| premises.contains(&premise);
        let is_recursive = premises.iter().any(|p| matches!(p, Premise::Monomorphic(_)));
        let is_monomorphic = self.terms.recursion == Recursion::Monomorphic;
        if rests_on(Premise::Depth) && self.terms.depth < LAST_DEPTH && self.verdict.is_none() {
            self.terms.depth *= 2;
            self.terms.patience = self.terms.patience.or(is_recursive.then_some(PATIENCE));
            return Next::Retry;
        }
        if !rests_on(Premise::Depth)
            && (self.verdict.is_none() || !(is_recursive || rests_on(Premise::NoGrowth)))
        {
            self.verdict = Some((premises.clone(), self.terms.clone()));
        }
        if is_recursive && is_monomorphic && !self.terms.strict {
            self.terms.depth = FIRST_DEPTH;
            self.allow_polymorphic_recursion();
        } else if rests_on(Premise::NoGrowth) && self.terms.growth < LAST_GROWTH {
            self.terms.growth += 1;
            self.terms.patience = Some(GROWTH_PATIENCE);
        } else {
            return self.fall_back();
        }
        Next::Retry
    }

    /// The premises that are only there for the look of the solution. A later rule goes first.
    fn relax_preference(&mut self, premises: &[Premise], progress: &mut Progress) -> bool {
        let (mut sites, mut cast) = (Vec::new(), None);
        for &premise in premises {
            match premise {
                Premise::Near(site) => sites.push(site),
                Premise::Quiet(expr) => cast = Some(expr),
                _ => {}
            }
        }
        let is_result = |p: &Premise| matches!(p, Premise::Constraint(Constraint::Result(_)));
        if premises.contains(&Premise::NoStranger) {
            self.terms.guesses_strangers = true;
        } else if !sites.is_empty() {
            sites.into_iter().for_each(|site| *progress.reach.entry(site).or_default() += 1);
        } else if cast.is_some() && !self.terms.wide_results && premises.iter().any(is_result) {
            self.terms.wide_results = true;
        } else if let Some(cast) = cast {
            progress.noisy_casts.insert(cast);
        } else if premises.contains(&Premise::Nameable) {
            // The program has types all the same, and printing them says what to rename.
            self.terms.nameable = false;
        } else {
            return false;
        }
        true
    }

    /// After a search without a verdict, goes on from what was known before it.
    pub fn fall_back(&mut self) -> Next {
        match self.verdict.take() {
            Some((premises, terms)) => Next::Report(premises, terms),
            None if self.errors > 0 => Next::GiveUp,
            None => Next::Undecided,
        }
    }

    pub fn allow_polymorphic_recursion(&mut self) {
        self.terms.recursion = Recursion::Polymorphic;
        self.terms.patience = self.terms.patience.or(Some(PATIENCE));
    }

    /// Starts again without the constraints of an error, to look for another.
    pub fn go_on_without(&mut self, constraints: Vec<Constraint>) {
        (self.terms, self.verdict) = (Terms::new(self.terms.strict), None);
        self.leave_out(constraints);
    }

    /// Starts again as if it had met no conflict, but keeps the units that it has reopened.
    pub fn start_afresh(&mut self) {
        self.errors = 0;
        self.go_on_without(Vec::new());
    }

    pub fn leave_out(&mut self, constraints: impl IntoIterator<Item = Constraint>) {
        self.reported.extend(constraints);
        if !self.reported.is_empty() {
            self.terms.selection = Selection::Except(Rc::new(self.reported.clone()));
            self.terms.patience = Some(PATIENCE);
        }
    }
}
