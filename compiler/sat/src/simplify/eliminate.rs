//! Bounded variable elimination: a variable's clauses give way to their resolvents, if those are
//! no more.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Clauses, Halt};
use crate::lit::{Lit, Lits};
use crate::watch::Watch;

/// A longer resolvent propagates too late to be worth a variable.
const MAX_RESOLVENT_LENGTH: usize = 20;
/// A variable with more pairs of clauses to resolve is not tried.
const MAX_RESOLUTIONS: usize = 2500;

impl Clauses {
    /// Eliminates the variables with the fewest resolvents first, until none can go.
    pub fn eliminate_variables(&mut self, watch: &Watch) -> Result<(), Halt> {
        let mut queue = BinaryHeap::new();
        let mut is_queued = vec![false; self.var_count()];
        loop {
            self.subsume_with_fresh_clauses(watch)?;
            for var in self.take_touched() {
                is_queued[var] = true;
                queue.push(Reverse((self.resolutions(var), var)));
            }
            let Some(Reverse((resolutions, var))) = queue.pop() else { return Ok(()) };
            watch.tick()?;
            let is_current = is_queued[var] && resolutions == self.resolutions(var);
            if is_current && resolutions <= MAX_RESOLUTIONS {
                is_queued[var] = false;
                self.try_to_eliminate(Lit::positive(var))?;
            }
        }
    }

    fn resolutions(&self, var: usize) -> usize {
        self.count(Lit::positive(var)).saturating_mul(self.count(!Lit::positive(var)))
    }

    fn try_to_eliminate(&mut self, pivot: Lit) -> Result<(), Halt> {
        let (positive, negative) = (self.with(pivot), self.with(!pivot));
        let mut resolvents = Vec::new();
        for &first in &positive {
            for &second in &negative {
                let Some(lits) = resolve(&self.get(first).lits, &self.get(second).lits, pivot)
                else {
                    continue;
                };
                let is_one_too_many = resolvents.len() == positive.len() + negative.len();
                if is_one_too_many || lits.len() > MAX_RESOLVENT_LENGTH {
                    return Ok(());
                }
                resolvents.push(lits);
            }
        }
        for id in positive.into_iter().chain(negative) {
            let lits = self.remove(id);
            self.set_aside(pivot.var(), lits);
        }
        resolvents.into_iter().try_for_each(|lits| self.add(lits))
    }
}

/// The resolvent of two sorted clauses, unless it is a tautology.
fn resolve(first: &[Lit], second: &[Lit], pivot: Lit) -> Option<Lits> {
    let mut lits: Lits = first.iter().copied().filter(|&lit| lit != pivot).collect();
    for &lit in second.iter().filter(|&&lit| lit != !pivot) {
        match first.binary_search_by_key(&lit.var(), |other| other.var()) {
            Ok(position) if first[position] == lit => {}
            Ok(_) => return None,
            Err(_) => lits.push(lit),
        }
    }
    Some(lits)
}
