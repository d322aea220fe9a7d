//! The search of what simplification leaves, by batsat.

use std::cell::Cell;

use batsat::{Callbacks, Solver, SolverInterface, SolverOpts, lbool};

use crate::clauses::Clauses;
use crate::{Halt, Model};

const TICKS_BETWEEN_QUESTIONS: u32 = 256;

/// Asks the caller now and then whether to stop, and remembers a yes.
pub(crate) struct Watch<'s> {
    stop: &'s dyn Fn() -> bool,
    ticks: Cell<u32>,
    stopped: Cell<bool>,
}

impl<'s> Watch<'s> {
    pub fn new(stop: &'s dyn Fn() -> bool) -> Self {
        Self { stop, ticks: Cell::new(0), stopped: Cell::new(false) }
    }

    pub fn tick(&self) -> Result<(), Halt> {
        self.ticks.set((self.ticks.get() + 1) % TICKS_BETWEEN_QUESTIONS);
        if self.ticks.get() == 0 && (self.stop)() {
            self.stopped.set(true);
        }
        if self.stopped.get() { Err(Halt::Stopped) } else { Ok(()) }
    }
}

impl Callbacks for &Watch<'_> {
    fn stop(&self) -> bool {
        self.tick().is_err()
    }
}

/// A model of `clauses`, in which the variables that they lack are false.
pub fn search(clauses: &Clauses, watch: &Watch) -> Result<Model, Halt> {
    let mut solver = Solver::new(SolverOpts::default(), watch);
    let mut vars = vec![None; clauses.var_count()];
    let mut clause = Vec::new();
    for lits in clauses.iter() {
        clause.clear();
        for &lit in lits {
            let var = *vars[lit.var()].get_or_insert_with(|| solver.new_var_default());
            clause.push(batsat::Lit::new(var, lit.is_positive()));
        }
        solver.add_clause_reuse(&mut clause);
    }
    match solver.solve_limited(&[]) {
        verdict if verdict == lbool::TRUE => {}
        verdict if verdict == lbool::FALSE => return Err(Halt::Contradiction),
        _ => return Err(Halt::Stopped),
    }
    let is_true = |var: Option<_>| var.is_some_and(|var| solver.value_var(var) == lbool::TRUE);
    Ok(Model(vars.into_iter().map(is_true).collect()))
}
