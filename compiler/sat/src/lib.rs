//! Boolean satisfiability: a clause-learning search, after simplification in the manner of SatELite.
//!
//! Most variables of a generated formula only name a subformula or repeat another variable.
//! Simplification removes those, so the cost is that of the problem and not of its encoding.
//!
//! ```
//! use fgj_sat::{Formula, Outcome};
//!
//! let mut formula = Formula::default();
//! let (a, b) = (formula.new_var(), formula.new_var());
//! formula.add_clause([a, b]);
//! formula.add_clause([!a]);
//! let Outcome::Model(model) = formula.solve(&|| false) else { panic!("b is a model") };
//! assert!(model.holds(b) && model.holds(!a));
//! ```

mod clauses;
mod eliminate;
mod equivalence;
mod lit;
mod search;
mod subsume;

use clauses::Clauses;
pub use lit::{Lit, Model};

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

/// Why there will be no model.
enum Halt {
    Contradiction,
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

    /// Looks for a model until `stop` says so. It is asked every few hundred steps, so it may read
    /// a clock. Each call starts afresh, and gives the same answer for the same formula.
    pub fn solve(&self, stop: &dyn Fn() -> bool) -> Outcome {
        match self.find_model(stop) {
            Ok(model) => Outcome::Model(model),
            Err(Halt::Contradiction) => Outcome::Unsatisfiable,
            Err(Halt::Stopped) => Outcome::Stopped,
        }
    }

    fn find_model(&self, stop: &dyn Fn() -> bool) -> Result<Model, Halt> {
        let watch = search::Watch::new(stop);
        let mut clauses = Clauses::new(self.var_count);
        let mut start = 0;
        for &end in &self.ends {
            clauses.add(self.lits[start..end].into())?;
            start = end;
        }
        clauses.substitute_equivalent_literals()?;
        clauses.eliminate_variables(&watch)?;
        let mut model = search::search(&clauses, &watch)?;
        clauses.extend_model(&mut model);
        Ok(model)
    }
}
