//! Asking a SAT solver whether a choice of candidates can lead anywhere.
//!
//! Backjumping draws no conclusions from a choice that is still open, and a program can encode any
//! Boolean formula in such choices. So once the search has wasted some work, a SAT solver gets the
//! problem's [`BooleanPart`]. A candidate that leaves that without a model is a conflict.
//!
//! The order of the choices stays as it is. The oracle only says *whether*, never *which*.

use std::cell::OnceCell;

use fgj_sat::{Answer, Lit};
use rustc_hash::FxHashMap;

use super::formula::{BooleanPart, Cube};
use crate::budgets::{FEWEST_SITES_FOR_SAT, TRIALS_PER_WASTE, WASTED_DECISIONS};
use crate::environment::Member;
use crate::preferences::Preferences;
use crate::reason::{Conflict, Reason, Step};
use crate::search::Effort;
use crate::theory::{Alternative, SiteId, Theory};

/// When the SAT solver is asked. That changes how long inference takes, and nothing else.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SatOracle {
    #[default]
    WhenStuck,
    Always,
    Never,
}

/// A search is *stuck* once it has wasted about as much work as starting again takes.
#[inline]
pub(super) fn is_stuck(theory: &Theory, effort: Effort) -> bool {
    effort.wasted > theory.site_count() / 4 + WASTED_DECISIONS
}

fn trials(theory: &Theory) -> usize {
    let sites = theory.stages().iter().flat_map(|stage| &stage.sites);
    let selectors = sites.filter_map(|&site| theory.selector(site));
    selectors.map(|selector| theory.env.members.candidates(selector).len()).sum()
}

pub(super) struct Oracle {
    policy: SatOracle,
    /// Whether it has yet to be posed the problem at hand.
    is_waiting: bool,
    /// How many candidates posing would try.
    trials: OnceCell<usize>,
    /// For so many of the latest problems it was posed and refuted nothing. Each doubles its wait.
    in_vain: u32,
    session: Option<Box<Session>>,
}

struct Session {
    solver: fgj_sat::Solver,
    cubes: FxHashMap<(SiteId, Member), Cube>,
    support: Reason,
    /// What the candidates that are decided imply, but for what follows from earlier ones, and why.
    assumptions: Vec<Lit>,
    decisions: Vec<Reason>,
    has_refuted: bool,
}

impl Oracle {
    pub fn new(policy: SatOracle) -> Self {
        Self { policy, is_waiting: true, trials: OnceCell::new(), in_vain: 0, session: None }
    }

    /// For a new problem.
    pub fn clear(&mut self) {
        let in_vain = match &self.session {
            Some(session) if session.has_refuted => 0,
            session => self.in_vain + u32::from(session.is_some()),
        };
        *self = Self { in_vain, ..Self::new(self.policy) };
    }

    #[inline]
    pub fn is_due(&self, theory: &Theory, effort: Effort) -> bool {
        let open_sites = || theory.stages().iter().map(|stage| stage.sites.len()).sum::<usize>();
        self.is_waiting
            && match self.policy {
                SatOracle::Never => false,
                SatOracle::Always => true,
                SatOracle::WhenStuck => {
                    let wasted = (effort.wasted + theory.terms().lost).unbounded_shr(self.in_vain);
                    is_stuck(theory, Effort { wasted, ..effort })
                        && open_sites() >= FEWEST_SITES_FOR_SAT
                        && wasted > *self.trials.get_or_init(|| trials(theory)) / TRIALS_PER_WASTE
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
        self.is_waiting = false;
        let Some(BooleanPart { formula, cubes, support }) = BooleanPart::of(theory, preferences)
        else {
            return Ok(());
        };
        let should_stop = || theory.clock.look(theory.program).is_some();
        let Some(solver) = fgj_sat::Solver::new(&formula, &should_stop) else {
            theory.clock.read(theory.program);
            return Ok(());
        };
        let (assumptions, decisions) = Default::default();
        let session =
            Session { solver, cubes, support, assumptions, decisions, has_refuted: false };
        self.session.insert(Box::new(session)).ask(theory)
    }

    /// Fails if no model has this candidate beside those that are decided.
    #[inline]
    pub fn assume(&mut self, theory: &mut Theory, alternative: Alternative, why: Reason) -> Step {
        let (Some(session), Alternative::Candidate(site, member)) =
            (&mut self.session, alternative)
        else {
            return Ok(());
        };
        let before = session.assumptions.len();
        for &lit in session.cubes.get(&(site, member)).into_iter().flatten() {
            if !session.solver.follows(&session.assumptions, lit) {
                session.assumptions.push(lit);
                session.decisions.push(why);
            }
        }
        if session.assumptions.len() > before { session.ask(theory) } else { Ok(()) }
    }

    pub fn checkpoint(&self) -> usize {
        self.session.as_ref().map_or(0, |session| session.assumptions.len())
    }

    pub fn restore(&mut self, assumptions: usize) {
        if let Some(session) = &mut self.session {
            session.assumptions.truncate(assumptions);
            session.decisions.truncate(assumptions);
        }
    }
}

impl Session {
    fn ask(&mut self, theory: &mut Theory) -> Step {
        let should_stop = || theory.clock.look(theory.program).is_some();
        match self.solver.solve(&self.assumptions, &should_stop) {
            Answer::Satisfiable => {}
            Answer::Stopped => theory.clock.read(theory.program),
            Answer::Unsatisfiable(blamed) => {
                self.has_refuted = true;
                let (mut why, mut decided) =
                    (self.support, self.assumptions.iter().zip(&self.decisions));
                for lit in blamed {
                    let (_, &decision) =
                        decided.find(|&(&own, _)| own == lit).expect("it was assumed");
                    theory.reasons().add(&mut why, decision);
                }
                return Err(Conflict(why));
            }
        }
        Ok(())
    }
}
