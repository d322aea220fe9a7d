//! The *kernel* of a formula: what simplification leaves of it, with a search of its own.
//!
//! Of `g ∨ c`, `¬g ∨ a` and `¬g ∨ b`, where `g` only names "`a` and `b`", it has `a ∨ c` and
//! `b ∨ c`. Every clause of the kernel follows from the formula, however the formula grows. So what
//! the kernel refutes is refuted, and a model of it is a proposal for the formula to complete.

use crate::search::{Failure, Search};
use crate::simplify::{Clauses, Halt, SetAside};
use crate::watch::Watch;
use crate::{Lit, Model};

pub struct Kernel {
    /// It numbers its variables anew, and densely.
    search: Search,
    /// By variable of the formula: its positive literal in `search`.
    inner: Vec<Option<Lit>>,
    /// By variable of `search`: its positive literal in the formula.
    outer: Vec<Lit>,
    set_aside: SetAside,
}

impl Kernel {
    /// Keeps the variables of `kept`, and those that it does not pay to eliminate.
    pub fn of<'c>(
        clauses: impl Iterator<Item = &'c [Lit]>,
        var_count: usize,
        kept: &[Lit],
        watch: &Watch,
    ) -> Result<Kernel, Halt> {
        let mut simplified = Clauses::new(var_count, kept);
        for lits in clauses {
            simplified.add(lits.into())?;
        }
        simplified.substitute_equivalent_literals()?;
        simplified.eliminate_variables(watch)?;
        let mut kernel = Kernel {
            search: Search::default(),
            inner: vec![None; var_count],
            outer: Vec::new(),
            set_aside: simplified.take_set_aside(),
        };
        simplified.iter().for_each(|lits| kernel.add_clause(lits));
        simplified.kept_units().for_each(|unit| kernel.add_clause(&[unit]));
        Ok(kernel)
    }

    pub fn has(&self, lit: Lit) -> bool {
        self.to_inner(lit).is_some()
    }

    /// The clause must follow from the formula.
    pub fn add_clause(&mut self, lits: &[Lit]) {
        for &lit in lits {
            if !self.has(lit) {
                self.inner.resize(self.inner.len().max(lit.var() + 1), None);
                self.inner[lit.var()] = Some(self.search.new_var());
                self.outer.push(Lit::positive(lit.var()));
            }
        }
        let lits: Vec<Lit> = lits.iter().filter_map(|&lit| self.to_inner(lit)).collect();
        self.search.add_clause(lits);
    }

    /// A literal for each variable of the kernel, in agreement with `known`.
    pub fn propose(&mut self, known: &[Lit], watch: &Watch) -> Result<Vec<Lit>, Failure> {
        let known: Vec<Lit> = known.iter().filter_map(|&lit| self.to_inner(lit)).collect();
        match self.search.solve(&known, u64::MAX, watch) {
            Ok(Model(values)) => {
                Ok(self.outer.iter().zip(values).map(|(lit, value)| lit.signed(value)).collect())
            }
            Err(Failure::Refuted(blamed)) => {
                let to_outer = |lit: Lit| self.outer[lit.var()].signed(lit.is_positive());
                Err(Failure::Refuted(blamed.into_iter().map(to_outer).collect()))
            }
            Err(failure) => Err(failure),
        }
    }

    /// Values for the eliminated variables that go with a proposal, and where there is a choice
    /// with `known`.
    pub fn extend(&self, proposal: &[Lit], known: &[Lit], var_count: usize) -> Model {
        let mut model = Model(vec![false; var_count]);
        known.iter().chain(proposal).for_each(|&lit| model.set(lit));
        self.set_aside.extend_model(&mut model);
        model
    }

    fn to_inner(&self, lit: Lit) -> Option<Lit> {
        Some((*self.inner.get(lit.var())?)?.signed(lit.is_positive()))
    }
}
