//! Asking a SAT solver whether a choice of candidates can lead anywhere.
//!
//! Backjumping draws no conclusions from a choice that is still open, and a program can encode any
//! Boolean formula in such choices. So once the search has wasted some work, each candidate of each
//! open site is tried alone, to see which classes it puts variables below. No variable is below two
//! unrelated classes. That formula holds in every solution, so a candidate that leaves it without a
//! model is a conflict.
//!
//! The order of the choices stays as it is. The oracle only says *whether*, never *which*.

use fgj_sat::{Answer, Lit, Model};
use fgj_types::{ClassId, ExprKind, Program};
use rustc_hash::FxHashMap;

use crate::budgets::{FEWEST_SITES_FOR_SAT, WASTED_DECISIONS};
use crate::environment::Member;
use crate::preferences::Preferences;
use crate::reason::{Conflict, Reason, Step};
use crate::search::Effort;
use crate::theory::{Alternative, Rest, SiteId, Theory, Var};

/// Above this, saying for each pair of literals that they exclude each other takes more clauses
/// than a new literal for some of them does.
const PAIRWISE: usize = 6;

/// When the SAT solver is asked. That changes how long inference takes, and nothing else.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SatOracle {
    #[default]
    WhenStuck,
    Always,
    Never,
}

pub(super) struct Oracle {
    policy: SatOracle,
    formula: Option<Box<Formula>>,
}

#[derive(Default)]
struct Formula {
    solver: fgj_sat::Solver,
    candidates: FxHashMap<(SiteId, Member), Lit>,
    /// The variable is a subtype of a type of the class.
    below: FxHashMap<(Var, ClassId), Lit>,
    /// For a variable and a class, the literals of its direct subclasses.
    siblings: Vec<((Var, ClassId), Lit)>,
    /// What the clauses rest on.
    support: Option<Reason>,
    /// The candidates that are decided, and why.
    assumptions: Vec<Lit>,
    decisions: Vec<Reason>,
    /// One in which the assumptions hold.
    model: Option<Model>,
}

impl Oracle {
    pub fn new(policy: SatOracle) -> Self {
        Self { policy, formula: None }
    }

    pub fn clear(&mut self) {
        self.formula = None;
    }

    #[inline]
    pub fn is_due(&self, theory: &Theory, effort: Effort) -> bool {
        let open_sites = || theory.stages().iter().map(|stage| stage.sites.len()).sum::<usize>();
        self.formula.is_none()
            && match self.policy {
                SatOracle::Never => false,
                SatOracle::Always => true,
                SatOracle::WhenStuck => {
                    effort.wasted > theory.site_count() / 4 + WASTED_DECISIONS
                        && open_sites() >= FEWEST_SITES_FOR_SAT
                }
            }
    }

    /// Builds the formula, and asks whether it has a model at all.
    pub fn pose<'a>(
        &mut self,
        theory: &mut Theory<'_, 'a>,
        preferences: &mut Preferences<'a>,
    ) -> Step {
        theory.tell(|_| "  asking the SAT solver".to_owned());
        let formula = self.formula.insert(Box::default());
        let sites = theory.stages().iter().flat_map(|stage| &stage.sites).copied();
        let is_due = |&site: &SiteId| {
            theory.is_open(site)
                && !matches!(theory.site_expr(site).kind, ExprKind::Operation { .. })
        };
        let mut support = Reason::Given;
        for site in sites.filter(is_due).collect::<Vec<_>>() {
            let choice = preferences.expand(theory, Rest::Candidates(site));
            if choice.alternatives.iter().all(|a| matches!(a, Alternative::Candidate(..))) {
                for reason in
                    formula.add_site(theory, &choice.alternatives).into_iter().chain([choice.why])
                {
                    theory.reasons().add(&mut support, reason);
                }
            }
            if theory.clock.halt().is_some() {
                return Ok(());
            }
        }
        formula.exclude_siblings();
        formula.support = Some(support);
        formula.ask(theory)
    }

    /// Fails if no model has this candidate beside those that are decided.
    #[inline]
    pub fn assume(&mut self, theory: &mut Theory, alternative: Alternative, why: Reason) -> Step {
        let (Some(formula), Alternative::Candidate(site, member)) =
            (&mut self.formula, alternative)
        else {
            return Ok(());
        };
        let Some(&lit) = formula.candidates.get(&(site, member)) else { return Ok(()) };
        formula.assumptions.push(lit);
        formula.decisions.push(why);
        match formula.model.as_ref().is_some_and(|model| model.holds(lit)) {
            true => Ok(()),
            false => formula.ask(theory),
        }
    }

    pub fn checkpoint(&self) -> usize {
        self.formula.as_ref().map_or(0, |formula| formula.assumptions.len())
    }

    pub fn restore(&mut self, assumptions: usize) {
        if let Some(formula) = &mut self.formula {
            formula.assumptions.truncate(assumptions);
            formula.decisions.truncate(assumptions);
        }
    }
}

impl Formula {
    fn ask(&mut self, theory: &mut Theory) -> Step {
        let Some(mut why) = self.support else { return Ok(()) };
        let should_stop = || theory.clock.look(theory.program).is_some();
        match self.solver.solve(&self.assumptions, &should_stop) {
            Answer::Model(model) => self.model = Some(model),
            Answer::Stopped => theory.clock.read(theory.program),
            Answer::Unsatisfiable(blamed) => {
                // They come in the order of the assumptions, and are mostly the last few.
                let mut decided = self.assumptions.iter().zip(&self.decisions).rev();
                for lit in blamed.into_iter().rev() {
                    let (_, &decision) =
                        decided.find(|&(&own, _)| own == lit).expect("it was assumed");
                    theory.reasons().add(&mut why, decision);
                }
                return Err(Conflict(why));
            }
        }
        Ok(())
    }

    /// One of the candidates holds, and each implies what it was seen to. Gives the reasons.
    fn add_site<'a>(
        &mut self,
        theory: &mut Theory<'_, 'a>,
        candidates: &[Alternative<'a>],
    ) -> Vec<Reason> {
        let (before, known) = (theory.checkpoint(), Var::from_usize(theory.store().len()));
        let (mut options, mut reasons) = (Vec::new(), Vec::new());
        for &candidate in candidates {
            let Alternative::Candidate(site, member) = candidate else { continue };
            let (lit, mut found) = (self.solver.new_var(), Vec::new());
            self.candidates.insert((site, member), lit);
            options.push(lit);
            match theory.assume(candidate, Reason::Given) {
                Err(Conflict(why)) => {
                    self.solver.add_clause([!lit]);
                    found.push(why);
                }
                Ok(()) => {
                    for (var, class, why) in theory.ceilings_since(before, known) {
                        let below = self.below(theory.program, var, class);
                        self.solver.add_clause([!lit, below]);
                        found.push(why);
                    }
                }
            }
            reasons.extend(theory.reasons().leaves(found, before.reasons));
            theory.restore(before);
        }
        self.solver.add_clause(options);
        reasons.sort_unstable();
        reasons.dedup();
        reasons
    }

    fn below(&mut self, program: &Program, var: Var, class: ClassId) -> Lit {
        if let Some(&lit) = self.below.get(&(var, class)) {
            return lit;
        }
        let lit = self.solver.new_var();
        self.below.insert((var, class), lit);
        if let Some(parent) = program.parent(class) {
            self.siblings.push(((var, parent), lit));
            if parent != ClassId::OBJECT {
                let above = self.below(program, var, parent);
                self.solver.add_clause([!lit, above]);
            }
        }
        lit
    }

    fn exclude_siblings(&mut self) {
        let mut siblings = std::mem::take(&mut self.siblings);
        siblings.sort_by_key(|&(key, _)| key);
        for children in siblings.chunk_by(|a, b| a.0 == b.0) {
            let mut lits: Vec<Lit> = children.iter().map(|&(_, lit)| lit).collect();
            // A new literal stands in for the ones that have been dealt with.
            while lits.len() > PAIRWISE {
                let mut some = lits.split_off(lits.len() - PAIRWISE / 2);
                let any = self.solver.new_var();
                some.push(!any);
                self.exclude_pairs(&some);
                lits.push(any);
            }
            self.exclude_pairs(&lits);
        }
    }

    fn exclude_pairs(&mut self, lits: &[Lit]) {
        for (position, &a) in lits.iter().enumerate() {
            lits[..position].iter().for_each(|&b| self.solver.add_clause([!a, !b]));
        }
    }
}
