//! Subsumption: a clause removes the clauses that contain it, and shortens those that nearly do.

use super::{Clause, ClauseId, Clauses, Halt};
use crate::Lit;
use crate::watch::Watch;

/// A clause is compared with at most this many others, which keeps the pass linear.
const MAX_COMPARISONS: usize = 1000;

enum Effect {
    Redundant,
    /// Resolving on this literal gives the other clause without it.
    Drop(Lit),
}

impl Clauses {
    pub fn subsume_with_fresh_clauses(&mut self, watch: &Watch) -> Result<(), Halt> {
        while let Some(id) = self.fresh.pop() {
            watch.tick()?;
            self.subsume_with(id)?;
        }
        Ok(())
    }

    fn subsume_with(&mut self, id: ClauseId) -> Result<(), Halt> {
        let frequency = |&lit: &Lit| self.count(lit) + self.count(!lit);
        let rarest = self.get(id).lits.iter().copied().min_by_key(frequency);
        let Some(rarest) = rarest.filter(|lit| frequency(lit) <= MAX_COMPARISONS) else {
            return Ok(());
        };
        for other in self.with(rarest).into_iter().chain(self.with(!rarest)) {
            match effect(self.get(id), self.get(other)).filter(|_| other != id) {
                Some(Effect::Redundant) => drop(self.remove(other)),
                Some(Effect::Drop(dropped)) => {
                    let mut lits = self.remove(other);
                    lits.retain(|lit| *lit != dropped);
                    self.add(lits)?;
                }
                None => {}
            }
        }
        Ok(())
    }
}

/// What `clause` does to `other`. Either may have been removed meanwhile.
fn effect(clause: &Clause, other: &Clause) -> Option<Effect> {
    if clause.filter & !other.filter != 0 || clause.lits.is_empty() {
        return None;
    }
    let mut effect = Effect::Redundant;
    let mut rest = other.lits.iter();
    for &lit in &clause.lits {
        let &same_var = rest.find(|other| other.var() == lit.var())?;
        if same_var != lit {
            let Effect::Redundant = effect else { return None };
            effect = Effect::Drop(same_var);
        }
    }
    Some(effect)
}
