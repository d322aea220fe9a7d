//! What to say of a mistake whose verdict has not come in time.
//!
//! A conflict is a type error only if no stranger's member would mend it, with any signature, and among
//! many namesakes that can take too long to show. The conflict that is left without the strangers is
//! then a *suspicion*. It is explained as an error would be, but as a part of the limit.

use std::cell::Cell;

use fgj_source::{Budget, Diagnostic};

use super::Scheduler;
use super::failure::Reporter;
use crate::Options;
use crate::budgets::{CORE_PATIENCE, SUSPICION_WORK};
use crate::problem::{Problem, Terms};
use crate::reason::Premise;

impl<'p> Scheduler<'p, '_> {
    /// A well-typed cluster may be looking at strangers just when a large program runs out of time. So
    /// there is none unless that cluster has taken most of it. This has a little work of its own.
    pub(super) fn suspicion(&self, options: Options<'p>) -> Option<Diagnostic> {
        self.stack.last().filter(|last| last.began < self.solver.theory.clock.steps() / 2)?;
        let spent = Cell::new(0);
        let is_overdue = || spent.replace(spent.get() + 1) >= SUSPICION_WORK;
        let budget = Budget { deadline: None, is_overdue: Some(&is_overdue), ..options.budget };
        let options = Options { budget, ..options };
        let mut copy =
            Scheduler { reporter: Some(Reporter::new(self.env, options)), ..self.copy(options) };
        let terms = Terms { patience: Some(CORE_PATIENCE), ..Terms::new(self.strict) };
        let (problem, premises) =
            copy.conflict_without_strangers(&terms).or_else(|| copy.nearest_conflict(&terms))?;
        copy.report(&problem, premises, &terms);
        copy.diagnostics.pop().filter(|_| copy.solver.theory.clock.halt().is_none())
    }

    /// The one that made the attempt look further, and have its lambdas join strangers' methods. It is
    /// a second best, as some sites may be right to look further.
    fn nearest_conflict(&mut self, terms: &Terms) -> Option<(Box<Problem>, Vec<Premise>)> {
        self.progress().reach.clear();
        self.progress().awaiting_lambdas.clear();
        self.conflict_among(self.own_reopened(), terms)
            .filter(|(_, premises)| premises.iter().any(|p| matches!(p, Premise::Near(_))))
    }
}
