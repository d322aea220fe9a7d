//! What to say of a mistake whose verdict has not come in time.
//!
//! A conflict is a type error only if no other signatures of strangers would mend it, and among many
//! namesakes that can take too long to show. The conflict that is left without those strangers is then
//! a *suspicion*. It is explained as an error would be, but as a part of the limit.

use std::cell::Cell;

use fgj_source::{Budget, Diagnostic};

use super::Scheduler;
use super::failure::Reporter;
use crate::Options;
use crate::budgets::SUSPICION_WORK;
use crate::problem::Terms;

impl<'p> Scheduler<'p, '_> {
    /// There is none unless a stranger was reopened. The time is up, so this has a fixed amount of
    /// work of its own.
    pub(super) fn suspicion(&self, options: Options<'p>) -> Option<Diagnostic> {
        let spent = Cell::new(0);
        let is_overdue = || spent.replace(spent.get() + 1) >= SUSPICION_WORK;
        let budget = Budget { deadline: None, is_overdue: Some(&is_overdue), ..options.budget };
        let options = Options { budget, ..options };
        let mut copy = self.copy(options);
        copy.reporter = Some(Reporter::new(self.env, options));
        let terms = Terms::new(self.strict);
        let (problem, premises) = copy.conflict_without_strangers(&terms)?;
        copy.report(&problem, premises, &terms);
        copy.diagnostics.pop().filter(|_| copy.solver.theory.clock.halt().is_none())
    }
}
