//! What is tried when a search ends without a solution.

use super::Scheduler;
use super::attempt::Next;
use crate::budgets::{BRIEF_PATIENCE, NARROW_REOPENINGS, PATIENCE};
use crate::problem::{Problem, Stop, Terms};
use crate::reason::Premise;

/// Changes the problem, given the premises of its conflict. False if it has nothing to change.
type Resort = fn(&mut Scheduler, &Problem, &[Premise]) -> bool;

/// In order. Only after the last of them does the attempt loosen its terms.
const RESORTS: [Resort; 4] = [
    |it, _, premises| it.has_dearer_callee(premises) && it.hear_a_caller(premises),
    |it, problem, premises| it.reopen(problem, premises),
    |it, _, premises| it.hear_a_caller(premises),
    |it, problem, premises| it.guess_again(problem, premises),
];

impl Scheduler<'_, '_> {
    /// Finds something to change after a search that failed, or else reports it.
    pub(super) fn recover(&mut self, problem: &Problem, stop: Stop) -> Result<(), Stop> {
        let (next, limit) = match stop {
            Stop::Conflict(_) | Stop::GaveUp if self.is_too_dear() => {
                match self.attempt().fall_back() {
                    Next::Undecided => (Next::GiveUp, stop),
                    next => (next, stop),
                }
            }
            Stop::Conflict(premises) => {
                if RESORTS.iter().any(|resort| resort(self, problem, &premises)) {
                    return Ok(());
                }
                if !self.needs_a_verdict() && premises.contains(&Premise::NoStranger) {
                    self.give_up();
                    return Ok(());
                }
                let attempt = self.stack.last_mut().expect("a cluster is being solved");
                (attempt.relax(premises, &mut self.solver.theory.progress), Stop::TooDeep)
            }
            Stop::GaveUp => (self.attempt().fall_back(), stop),
            limit => return Err(limit),
        };
        match next {
            Next::Retry => {}
            Next::Report(premises, terms) => {
                let terms = Terms { guesses_strangers: false, lost: 0, ..terms };
                match self.conflict_without_strangers(&terms) {
                    Some((problem, premises)) => self.report(&problem, premises, &terms),
                    None => self.report(problem, premises, &terms),
                }
            }
            Next::GiveUp => self.give_up(),
            Next::Undecided => return Err(limit),
        }
        Ok(())
    }

    /// Counts the search that has just failed. A program that has an error is rejected whatever else it
    /// has, so past some patience, a further error that is hard to be sure of is left for later.
    fn is_too_dear(&mut self) -> bool {
        let (conflicts, Some(so_far)) = (self.solver.conflicts(), &mut self.since_error) else {
            return false;
        };
        *so_far += conflicts;
        *so_far > PATIENCE && conflicts > BRIEF_PATIENCE
    }

    /// Adds to the attempt a cluster whose signatures are in the conflict, if there is one. It is
    /// the one that chose last, as the earlier ones have the first claim to what they prefer.
    fn reopen(&mut self, problem: &Problem, premises: &[Premise]) -> bool {
        let relied_on = premises.iter().filter_map(|premise| match *premise {
            Premise::Signature(method) | Premise::Inherited(method) => Some(self.unit(method)),
            _ => None,
        });
        let may_look_further =
            premises.iter().any(|p| matches!(p, Premise::Near(_) | Premise::NoStranger));
        let mut units = self.first_to_reopen(problem, relied_on.collect(), may_look_further);
        let Some(&latest) = units.iter().max_by_key(|&&unit| self.clusters.rank(unit)) else {
            return false;
        };
        if self.attempt().rounds < NARROW_REOPENINGS {
            units = vec![latest];
        } else if self.attempt().rounds >= 2 * NARROW_REOPENINGS {
            let seen = problem.iter().map(|&(_, unit)| unit).collect();
            self.clusters.add_callees(&mut units, seen, problem.len());
        }
        self.add_users_of_strangers(problem, &mut units);
        let lost = units.iter().map(|&unit| self.clusters[unit].conflicts as usize).max();
        self.attempt().terms.lost += lost.unwrap_or(0);
        self.attempt().rounds += 1;
        self.attempt().reopened.extend(units);
        true
    }

    /// Tries other guesses at arities, before any preference is given up for them. If none helps, an
    /// error is best explained with the first ones.
    fn guess_again(&mut self, problem: &Problem, premises: &[Premise]) -> bool {
        let attempt = self.stack.last_mut().expect("a cluster is being solved");
        let (arities, families) = (&mut self.solver.theory.progress.arities, &self.env.families);
        let is_involved = |family| problem.iter().any(|&(_, unit)| families.family(unit) == family);
        let is_preference =
            |p: &Premise| matches!(p, Premise::Near(_) | Premise::NoStranger | Premise::Quiet(_));
        if attempt.keeps_guesses || premises.iter().any(is_preference) {
            return false;
        }
        arities.refuse_latest(is_involved) || {
            attempt.keeps_guesses = arities.forgive(is_involved);
            attempt.keeps_guesses
        }
    }
}
