//! Conflict-driven clause learning under assumptions.
//!
//! The trail outlives a question. So one that starts with the same assumptions as the one before
//! pays only for the rest of them. That is why this is not a crate's solver: those start each
//! question from nothing, and fixing *n* choices one by one would take *n*² steps.

mod analysis;
mod order;
mod store;
mod trail;

use analysis::Analysis;
use order::Order;
use store::Store;
use trail::Trail;

use crate::lit::{Lit, Model};
use crate::watch::Watch;

/// The runs between restarts have this many conflicts, times the terms of Luby's sequence.
const RESTART_UNIT: u64 = 512;
/// The room for learnt clauses before the first conflict.
const LEAST_ROOM: usize = 500;

#[derive(Default)]
pub struct Search {
    store: Store,
    trail: Trail,
    order: Order,
    analysis: Analysis,
    /// The decision of each of the first levels. One that held already has an empty level.
    assumed: Vec<Lit>,
    /// By variable: the value that it had last, which a decision gives it again.
    phases: Vec<bool>,
    is_contradictory: bool,
    conflicts: u64,
}

/// Why a search ended without a model.
pub enum Failure {
    /// These assumptions can't all hold. They are in the order given.
    Refuted(Vec<Lit>),
    Stopped,
}

impl Search {
    pub fn new_var(&mut self) -> Lit {
        self.store.new_var();
        self.order.new_var();
        self.analysis.new_var();
        self.phases.push(false);
        self.trail.new_var()
    }

    fn var_count(&self) -> usize {
        self.trail.var_count()
    }

    pub fn add_clause(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.backtrack(0);
        let lits = lits.into_iter().filter(|&lit| !self.trail.holds(!lit));
        let mut lits: smallvec::SmallVec<[Lit; 8]> = lits.collect();
        lits.sort_unstable();
        lits.dedup();
        let is_tautology = lits.windows(2).any(|pair| pair[0] == !pair[1]);
        match lits[..] {
            _ if is_tautology || lits.iter().any(|&lit| self.trail.holds(lit)) => {}
            [] => self.is_contradictory = true,
            [unit] => self.trail.assign(unit, None),
            _ => self.store.add_given(&lits),
        }
    }

    /// Makes the assumptions and propagates them, but decides nothing else.
    pub fn assume(&mut self, assumptions: &[Lit]) -> Result<(), Failure> {
        self.backtrack(self.assumed.iter().zip(assumptions).take_while(|(a, b)| a == b).count());
        self.settle(assumptions)
    }

    /// Whether it does after `assume`.
    pub fn holds(&self, lit: Lit) -> bool {
        self.trail.holds(lit)
    }

    pub fn solve(&mut self, assumptions: &[Lit], watch: &Watch) -> Result<Model, Failure> {
        self.assume(assumptions)?;
        let (mut restarts, mut last_restart) = (0, self.conflicts);
        let mut run = RESTART_UNIT;
        loop {
            watch.tick().map_err(|_| Failure::Stopped)?;
            if self.conflicts - last_restart >= run {
                (restarts, last_restart) = (restarts + 1, self.conflicts);
                run = RESTART_UNIT * luby(restarts + 1);
                self.backtrack(assumptions.len());
            }
            if self.trail.lits.len() == self.var_count() {
                let values = (0..self.var_count()).map(|var| self.trail.holds(Lit::positive(var)));
                return Ok(Model(values.collect()));
            }
            self.decide();
            self.settle(assumptions)?;
        }
    }

    fn decide(&mut self) {
        let mut by_activity = std::iter::from_fn(|| self.order.pop()).map(Lit::positive);
        let lit = by_activity.find(|&lit| self.trail.is_open(lit)).expect("a variable is open");
        self.trail.open_level();
        self.trail.assign(if self.phases[lit.var()] { lit } else { !lit }, None);
    }

    /// Propagates and learns, until every assumption is made and nothing conflicts.
    fn settle(&mut self, assumptions: &[Lit]) -> Result<(), Failure> {
        while !self.is_contradictory {
            if let Err(conflict) = self.store.propagate(&mut self.trail) {
                self.learn_from(conflict);
                continue;
            }
            let Some(&lit) = assumptions.get(self.assumed.len()) else { return Ok(()) };
            if self.trail.holds(!lit) {
                let mut blamed = self.analysis.decisions_behind(!lit, &self.trail, &self.store);
                blamed.push(lit);
                return Err(Failure::Refuted(blamed));
            }
            self.assumed.push(lit);
            self.trail.open_level();
            if !self.trail.holds(lit) {
                self.trail.assign(lit, None);
            }
        }
        Err(Failure::Refuted(Vec::new()))
    }

    fn learn_from(&mut self, conflict: store::ClauseRef) {
        if self.trail.level() == 0 {
            self.is_contradictory = true;
            return;
        }
        let learnt = self.analysis.learn(conflict, &self.trail, &mut self.store, &mut self.order);
        self.order.end_conflict();
        self.conflicts += 1;
        self.backtrack(learnt.get(1).map_or(0, |&lit| self.trail.origin(lit).level as usize));
        // Forgetting visits every clause, so it waits for a share of them. The room also grows
        // without end, which keeps the search complete.
        let room = LEAST_ROOM + self.store.given / 3 + 4 * self.conflicts.isqrt() as usize;
        if self.store.learnt > room + self.trail.lits.len() {
            self.store.forget_half(&mut self.trail);
        }
        let reason = (learnt.len() > 1).then(|| self.store.add_learnt(&learnt));
        self.trail.assign(learnt[0], reason);
    }

    fn backtrack(&mut self, level: usize) {
        self.assumed.truncate(level);
        self.trail.backtrack(level, |lit| {
            self.phases[lit.var()] = lit.is_positive();
            self.order.insert(lit.var());
        });
    }
}

/// The `index`th of 1, 1, 2, 1, 1, 2, 4, 1, ..., counted from 1.
fn luby(index: u64) -> u64 {
    let power = 1 << index.ilog2();
    if index == 2 * power - 1 { power } else { luby(index - power + 1) }
}
