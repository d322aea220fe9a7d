//! The solver: propagation over the whole formula, and a search of its kernel.

use crate::kernel::Kernel;
use crate::search::{Failure, Search};
use crate::watch::Watch;
use crate::{Formula, Lit};

/// The same calls in the same order give the same answers. The assumptions that a call starts with
/// cost nothing if the call before started with them too.
pub struct Solver {
    whole: Search,
    kernel: Kernel,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Satisfiable,
    /// The formula refutes these assumptions, which are in the order given and need not be minimal.
    /// If there are none, it has no model at all.
    Unsatisfiable(Vec<Lit>),
    /// The solver can be asked again, and keeps what it has learnt.
    Stopped,
}

impl Solver {
    /// Gives none if it is stopped. `should_stop` is asked every few hundred steps, so it may read a
    /// clock.
    pub fn new(formula: &Formula, should_stop: &dyn Fn() -> bool) -> Option<Self> {
        let kernel = Kernel::of(formula, &Watch::new(should_stop)).ok()?;
        let mut whole = Search::default();
        (0..formula.var_count).for_each(|_| _ = whole.new_var());
        formula.clauses.iter().for_each(|lits| whole.add_clause(lits.iter().copied()));
        Some(Self { whole, kernel })
    }

    /// Whether propagation alone leads from the assumptions to `lit`. Then it need not be assumed,
    /// which keeps the kernel small.
    pub fn follows(&mut self, assumptions: &[Lit], lit: Lit) -> bool {
        self.whole.assume(assumptions).is_ok() && self.whole.holds(lit)
    }

    /// Whether the formula has a model in which the assumptions hold.
    pub fn solve(&mut self, assumptions: &[Lit], should_stop: &dyn Fn() -> bool) -> Answer {
        let propagated = self.whole.assume(assumptions);
        match propagated.and_then(|()| self.kernel.solve(assumptions, &Watch::new(should_stop))) {
            Ok(()) => Answer::Satisfiable,
            Err(Failure::Refuted(blamed)) => Answer::Unsatisfiable(blamed),
            Err(Failure::Stopped) => Answer::Stopped,
        }
    }
}
