//! Boolean satisfiability, as an oracle: many questions about one growing set of clauses.
//!
//! ```
//! use fgj_sat::{Answer, Solver};
//!
//! let mut solver = Solver::default();
//! let [a, b, c] = [(); 3].map(|()| solver.new_var());
//! solver.add_clause([a, b]);
//! let Answer::Model(model) = solver.solve(&[!a], &|| false) else { panic!("b is a model") };
//! assert!(model.holds(b));
//!
//! solver.add_clause([!b]);
//! assert_eq!(solver.solve(&[c, !a], &|| false), Answer::Unsatisfiable(vec![!a]));
//! ```
//!
//! Most variables of a generated formula only name a subformula or repeat another variable.
//! `simplify` removes those, and `search` runs on the `kernel` that is left. So a hard formula
//! costs what its problem does, and not what its encoding does. The whole formula stays beside the
//! kernel, so any variable can be assumed or put into a new clause at any time.

mod kernel;
mod lit;
mod search;
mod simplify;
mod solver;
mod watch;

pub use lit::{Lit, Model};
pub use solver::{Answer, Solver};

/// A conjunction of clauses.
#[derive(Clone, Debug, Default)]
pub struct Formula {
    var_count: usize,
    /// Every clause, back to back.
    lits: Vec<Lit>,
    /// Where in `lits` each clause ends.
    ends: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Model(Model),
    Unsatisfiable,
    Stopped,
}

impl Formula {
    /// The positive literal of a new variable.
    pub fn new_var(&mut self) -> Lit {
        self.var_count += 1;
        Lit::positive(self.var_count - 1)
    }

    /// Requires one of `lits` to hold.
    pub fn add_clause(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.lits.extend(lits);
        self.ends.push(self.lits.len());
    }

    /// Asks a new [`Solver`] once.
    pub fn solve(&self, stop: &dyn Fn() -> bool) -> Outcome {
        let mut solver = Solver::default();
        (0..self.var_count).for_each(|_| _ = solver.new_var());
        self.clauses().for_each(|lits| solver.add_clause(lits.iter().copied()));
        match solver.solve(&[], stop) {
            Answer::Model(model) => Outcome::Model(model),
            Answer::Unsatisfiable(_) => Outcome::Unsatisfiable,
            Answer::Stopped => Outcome::Stopped,
        }
    }

    fn clauses(&self) -> impl Iterator<Item = &[Lit]> {
        let starts = [&0].into_iter().chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.lits[start..end])
    }
}
