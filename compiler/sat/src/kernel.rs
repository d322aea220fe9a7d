//! The *kernel* of a formula: what simplification leaves of it, with a search of its own.
//!
//! Of `g ∨ c`, `¬g ∨ a` and `¬g ∨ b`, where `g` only names "`a` and `b`", it has `a ∨ c` and
//! `b ∨ c`. If `g` is assumed after all, it takes those three clauses back. So it always has a model
//! exactly if the formula does.

use crate::lit::Model;
use crate::search::{Failure, Search};
use crate::simplify::{Clauses, Halt, SetAside};
use crate::watch::{Stopped, Watch};
use crate::{Formula, Lit};

pub struct Kernel {
    /// It numbers its variables anew, and densely.
    search: Search,
    /// By variable of the formula: its positive literal in `search`.
    inner: Vec<Option<Lit>>,
    /// By variable of `search`: its positive literal in the formula.
    outer: Vec<Lit>,
    set_aside: SetAside,
    /// The last one found, while `search` has gained no variable.
    model: Option<Model>,
}

impl Kernel {
    pub fn of(formula: &Formula, watch: &Watch) -> Result<Kernel, Stopped> {
        let mut simplified = Clauses::new(formula.var_count);
        let added = formula.clauses.iter().try_for_each(|lits| simplified.add(lits.clone()));
        let outcome = added.and_then(|()| simplified.eliminate_variables(watch));
        let mut kernel = Kernel {
            search: Search::default(),
            inner: vec![None; formula.var_count],
            outer: Vec::new(),
            set_aside: simplified.take_set_aside(),
            model: None,
        };
        match outcome {
            Ok(()) => simplified.iter().for_each(|lits| kernel.add_clause(lits)),
            Err(Halt::Contradiction) => kernel.add_clause(&[]),
            Err(Halt::Stopped) => return Err(Stopped),
        }
        Ok(kernel)
    }

    pub fn solve(&mut self, assumptions: &[Lit], watch: &Watch) -> Result<(), Failure> {
        let restored = self.outer.len();
        let assumptions: Vec<Lit> = assumptions.iter().map(|&lit| self.admit(lit)).collect();
        self.restore_from(restored);
        let fits = |model: &Model| assumptions.iter().all(|&lit| model.holds(lit));
        if self.model.as_ref().is_some_and(fits) {
            return Ok(());
        }
        let to_outer = |lit: Lit| self.outer[lit.var()].signed(lit.is_positive());
        self.model = Some(self.search.solve(&assumptions, watch).map_err(|why| match why {
            Failure::Refuted(blamed) => {
                Failure::Refuted(blamed.into_iter().map(to_outer).collect())
            }
            Failure::Stopped => Failure::Stopped,
        })?);
        Ok(())
    }

    /// Takes back what was set aside with the variables from `next` on, and with those in that.
    fn restore_from(&mut self, mut next: usize) {
        while let Some(lit) = self.outer.get(next) {
            self.set_aside.take(lit.var()).for_each(|lits| self.add_clause(&lits));
            next += 1;
        }
    }

    fn add_clause(&mut self, lits: &[Lit]) {
        let lits: Vec<Lit> = lits.iter().map(|&lit| self.admit(lit)).collect();
        self.search.add_clause(lits);
    }

    /// A literal as `search` knows it.
    fn admit(&mut self, lit: Lit) -> Lit {
        let inner = self.inner[lit.var()].get_or_insert_with(|| {
            self.outer.push(Lit::positive(lit.var()));
            self.model = None;
            self.search.new_var()
        });
        inner.signed(lit.is_positive())
    }
}
