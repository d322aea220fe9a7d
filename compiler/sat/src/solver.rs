//! The solver: a search of the whole formula, which turns to the kernel once it proves hard.

use crate::kernel::Kernel;
use crate::search::{Failure, Search};
use crate::simplify::Halt;
use crate::watch::Watch;
use crate::{Lit, Model};

/// A growing set of clauses, which can be asked for a model again and again.
///
/// The same calls in the same order give the same answers.
#[derive(Default)]
pub struct Solver {
    /// Every clause as it was given, back to back, and where each ends. Kernels are made of them.
    lits: Vec<Lit>,
    ends: Vec<usize>,
    whole: Search,
    kernel: Option<Kernel>,
    /// How many kernels have been made.
    kernels: u32,
    /// What `whole` had wasted when the last one was.
    excused: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// It has a value for every variable, and every clause and assumption holds in it.
    Model(Model),
    /// The clauses refute these assumptions, which are in the order given and need not be minimal.
    /// If there are none, the clauses have no model at all.
    Unsatisfiable(Vec<Lit>),
    /// The solver can be asked again, and keeps what it has learnt.
    Stopped,
}

impl Solver {
    /// The positive literal of a new variable.
    pub fn new_var(&mut self) -> Lit {
        self.whole.new_var()
    }

    /// Requires one of `lits` to hold, from now on.
    pub fn add_clause(&mut self, lits: impl IntoIterator<Item = Lit>) {
        let start = self.lits.len();
        self.lits.extend(lits);
        self.ends.push(self.lits.len());
        let lits = &self.lits[start..];
        self.whole.add_clause(lits.iter().copied());
        if let Some(kernel) = &mut self.kernel
            && lits.iter().all(|&lit| kernel.has(lit))
        {
            kernel.add_clause(lits);
        }
    }

    /// Looks for a model in which the assumptions hold. `should_stop` is asked every few hundred
    /// steps, so it may read a clock.
    ///
    /// The assumptions that this call starts with cost nothing if the call before started with
    /// them too, and no clause was added between the two.
    pub fn solve(&mut self, assumptions: &[Lit], should_stop: &dyn Fn() -> bool) -> Answer {
        let watch = Watch::new(should_stop);
        loop {
            match self.attempt(assumptions, &watch) {
                Ok(model) => return Answer::Model(model),
                Err(Failure::Refuted(blamed)) => return Answer::Unsatisfiable(blamed),
                Err(Failure::Stopped) => return Answer::Stopped,
                Err(Failure::TooWasteful) => {}
            }
            match Kernel::of(self.clauses(), self.whole.var_count(), assumptions, &watch) {
                Ok(kernel) => self.kernel = Some(kernel),
                Err(Halt::Contradiction) => self.whole.add_clause([]),
                Err(Halt::Stopped) => return Answer::Stopped,
            }
            (self.kernels, self.excused) = (self.kernels + 1, self.whole.waste);
        }
    }

    fn clauses(&self) -> impl Iterator<Item = &[Lit]> {
        let starts = [&0].into_iter().chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.lits[start..end])
    }

    /// A new kernel is due when the search has wasted about what making one costs, so an easy
    /// formula never pays for it. The allowance doubles each time, so some attempt is the last.
    fn attempt(&mut self, assumptions: &[Lit], watch: &Watch) -> Result<Model, Failure> {
        let allowance = (self.lits.len() as u64).saturating_mul(1 << self.kernels.min(63));
        let most_waste = self.excused.saturating_add(allowance);
        let whole = &mut self.whole;
        let Some(kernel) = &mut self.kernel else {
            return whole.solve(assumptions, most_waste, watch);
        };
        loop {
            whole.assume(assumptions)?;
            let proposal = match kernel.propose(whole.consequences(), watch) {
                Err(Failure::Refuted(known)) => {
                    return Err(Failure::Refuted(whole.assumptions_behind(known)));
                }
                other => other?,
            };
            whole.aim_at(&kernel.extend(&proposal, whole.consequences(), whole.var_count()));
            match whole.solve(&[assumptions, &proposal].concat(), most_waste, watch) {
                // An assumption or a later clause speaks of a variable that the kernel lacks.
                Err(Failure::Refuted(blamed)) => {
                    kernel.add_clause(&Vec::from_iter(blamed.into_iter().map(|lit| !lit)));
                    whole.waste += whole.var_count() as u64;
                    if whole.waste > most_waste {
                        return Err(Failure::TooWasteful);
                    }
                }
                other => return other,
            }
        }
    }
}
