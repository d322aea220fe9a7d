//! The three parts put together. The search runs over a [`Typings`] space, in which the theory
//! says what is possible and the preferences in which order to try it.
//!
//! Solving, listing, comparing and observing are four callers of the one search.

mod covers;
mod formula;
mod grounds;
mod listing;
mod oracle;
mod space;

use fgj_source::{Budget, Span};
use fgj_types::{Expr, MethodId};

pub use self::covers::Coverage;
pub(crate) use self::grounds::Grounds;
pub(crate) use self::listing::{Listed, Typing};
use self::oracle::Oracle;
pub use self::oracle::SatOracle;
use self::space::{Censor, Checkpoint, Refutations, Typings};
use crate::Options;
use crate::budgets::{PATIENCE, PATIENCE_GROWTH};
use crate::clock::{Clock, Halt};
use crate::environment::{Environment, Progress};
use crate::preferences::Preferences;
use crate::problem::{Persistence, Problem, Stop, Terms};
use crate::reason::Step;
use crate::search::{Outcome, Search};
use crate::theory::{Alternative, Observations, Rest, ScopeId, Solution, Theory};

/// Which solution a search has come to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Found {
    Preferred,
    Any,
}

pub(crate) struct Solver<'p, 'a> {
    pub theory: Theory<'p, 'a>,
    preferences: Preferences<'a>,
    search: Search<Alternative<'a>, Rest, Checkpoint>,
    oracle: Oracle,
    refutations: Refutations,
}

impl<'p, 'a> Solver<'p, 'a> {
    pub fn new(env: &'p Environment<'p, 'a>, progress: Progress<'a>, options: Options<'p>) -> Self {
        Self {
            theory: Theory::new(env, progress, Clock::new(options.budget), options.trace),
            preferences: Preferences::default(),
            search: Search::default(),
            oracle: Oracle::new(options.oracle),
            refutations: Refutations::default(),
        }
    }

    /// One for questions about types alone.
    pub fn judge(env: &'p Environment<'p, 'a>, budget: Budget<'p>) -> Self {
        let budget = Budget { progress: None, ..budget };
        Self::new(env, Progress::default(), Options { budget, ..Options::default() })
    }

    /// The preferred solution of a problem.
    pub fn solve(&mut self, problem: &Problem, terms: &Terms) -> Result<Solution<'a>, Stop> {
        if self.find(problem, terms)? == Found::Any {
            self.in_order(problem, terms)?;
        }
        self.theory.solution().map_err(Stop::TooLarge)
    }

    /// Whether a problem has a solution.
    pub fn satisfy(&mut self, problem: &Problem, terms: &Terms) -> Result<(), Stop> {
        self.find(problem, terms).map(drop)
    }

    /// The order of the stages finds the preferred solution, but is a poor way to show that there is
    /// none: each value of a callee's variable is tried against a caller whose sites are still
    /// open. So a search that is slow to end first asks the same with all sites before any value.
    ///
    /// Either way can be the far shorter one, so the two take turns, with more patience each time.
    fn find(&mut self, problem: &Problem, terms: &Terms) -> Result<Found, Stop> {
        let is_staged = problem.first().map(|first| first.0) != problem.last().map(|last| last.0);
        if !is_staged {
            return self.in_order(problem, terms).map(|()| Found::Preferred);
        }
        match self.in_order(problem, &Terms { persistence: Persistence::Brief, ..terms.clone() }) {
            Err(Stop::GaveUp) => {}
            outcome => return outcome.map(|()| Found::Preferred),
        }
        let flat: Vec<_> = problem.iter().rev().map(|&(_, unit)| (0, unit)).collect();
        let mut patience = terms.patience.unwrap_or(PATIENCE);
        loop {
            let turn = Terms { patience: Some(patience), ..terms.clone() };
            match self.in_order(&flat, &Terms { in_any_order: true, ..turn.clone() }) {
                Err(Stop::GaveUp) => {}
                outcome => return outcome.map(|()| Found::Any),
            }
            match self.in_order(problem, &turn) {
                Err(Stop::GaveUp) if terms.patience.is_none() && self.conflicts() > patience => {}
                outcome => return outcome.map(|()| Found::Preferred),
            }
            patience *= PATIENCE_GROWTH;
        }
    }

    fn in_order(&mut self, problem: &Problem, terms: &Terms) -> Result<(), Stop> {
        self.theory.tell(|theory| format!("solving {}", theory.show_problem(problem)));
        let posed = self.theory.pose(problem, terms);
        self.begin(None);
        self.search(posed, &mut ())
    }

    /// The types of a problem's expressions in its preferred solution. If it has none, they are
    /// what follows without any choice, up to the first conflict.
    pub fn observe(&mut self, problem: &Problem, terms: &Terms) -> Observations<'a> {
        let unaided = Terms { persistence: Persistence::Unaided, ..terms.clone() };
        let posed = self.theory.pose_observing(problem, &unaided);
        self.begin(None);
        if self.search(posed, &mut ()).is_err() {
            _ = self.theory.pose_observing(problem, terms);
        }
        let mut seen = self.theory.finish_observing();
        self.theory.hear_users(&mut seen);
        seen
    }

    /// For the problem that was just posed.
    fn begin(&mut self, listed: Option<ScopeId>) {
        self.preferences.begin(listed);
        self.search.clear();
        self.oracle.clear();
        self.refutations = Refutations::default();
    }

    /// Goes on from the outcome of the last step to the next solution.
    fn search(&mut self, mut step: Step, censor: &mut impl Censor<'a>) -> Result<(), Stop> {
        let Self { theory, preferences, search, oracle, refutations } = self;
        // With constraints missing, even a conflict may not be the one that the problem has.
        if theory.clock.halt().is_some() {
            return Err(self.stopped());
        } else if theory.has_requests() {
            return Err(Stop::Requests(theory.take_requests()));
        }
        let mut space = Typings { theory, preferences, oracle, refutations, censor };
        loop {
            match search.run(&mut space, step) {
                Outcome::Solved if space.theory.clock.halt().is_none() => return Ok(()),
                Outcome::Refuted(premises) => {
                    let theory = &space.theory;
                    theory.tell(|_| {
                        format!("  no solution with {}", theory.show_premises(&premises))
                    });
                    return Err(Stop::Conflict(premises));
                }
                Outcome::Paused if space.theory.has_requests() => {
                    return Err(Stop::Requests(space.theory.take_requests()));
                }
                Outcome::Paused if space.wants_restart(search.effort()) => {
                    let effort = search.effort();
                    search.restart(&mut space);
                    step = space.restart(effort);
                }
                _ => return Err(self.stopped()),
            }
        }
    }

    fn stopped(&self) -> Stop {
        match self.theory.clock.halt() {
            Some(Halt::Budget(exhausted)) => Stop::Exhausted(exhausted),
            Some(Halt::Memory) => self.busiest_place().map_or(Stop::GaveUp, Stop::TooLarge),
            None => Stop::GaveUp,
        }
    }

    /// How many conflicts the last problem took.
    pub fn conflicts(&self) -> u64 {
        self.search.effort().conflicts
    }

    /// Those of the last problem.
    pub fn busiest_calls(&self) -> Vec<&'a Expr<'a>> {
        let sites = self.refutations.busiest_sites();
        sites.into_iter().map(|site| self.theory.site_expr(site)).collect()
    }

    /// Where the time of the last problem went. `None` is the main expression.
    pub fn busiest_method(&self) -> Option<MethodId> {
        let sites = self.refutations.busiest_sites();
        let busiest = sites.first().map(|&site| self.theory.site_scope(site));
        busiest.map_or(self.theory.clock.subject, |scope| self.theory.scope(scope).method)
    }

    pub fn busiest_place(&self) -> Option<Span> {
        let program = self.theory.program;
        let method = self.busiest_method().map(|method| program[method].name.span);
        method.or(program.main.map(|main| main.span))
    }
}
