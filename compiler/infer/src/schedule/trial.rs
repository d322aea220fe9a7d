//! Going on from a conflict with one thing changed, on a copy of the scheduler.

use std::cell::Cell;

use fgj_source::Budget;
use fgj_types::{ClassId, MethodId, Ty};

use super::Scheduler;
use super::clusters::{Clusters, State};
use crate::Options;
use crate::budgets::{CLOCK_PERIOD, CORE_PATIENCE, TRIAL_WORK, TRIAL_WORK_PER_ERROR};
use crate::environment::UnitId;
use crate::problem::{Problem, Recursion};
use crate::reason::Constraint;
use crate::report::{Change, Trials, Verdict, Witnesses};
use crate::solver::Solver;
use crate::theory::{Observations, parts};

/// Work is counted in looks at the clock.
pub(super) struct Fork<'f, 'p, 'a> {
    /// The scheduler as it was at the conflict.
    at: Scheduler<'p, 'a>,
    options: Options<'p>,
    problem: &'f Problem,
    work_for_error: u32,
    work_for_program: &'f mut u32,
}

impl<'f, 'p, 'a> Fork<'f, 'p, 'a> {
    pub fn new(
        at: &Scheduler<'p, 'a>,
        problem: &'f Problem,
        options: Options<'p>,
        work_for_program: &'f mut u32,
    ) -> Self {
        let (at, options) = (at.copy(options), Options { trace: None, ..options });
        Self { at, options, problem, work_for_error: TRIAL_WORK_PER_ERROR, work_for_program }
    }

    fn run<T>(
        &mut self,
        change: Change<'_, 'a>,
        witnesses: Witnesses,
        then: impl FnOnce(&mut Scheduler<'_, 'a>) -> T,
    ) -> Option<(Verdict, T)> {
        // Copying a unit is no more work than a step.
        let copying = self.at.env.families.units.len() as u32 / CLOCK_PERIOD;
        let allowed = match witnesses {
            Witnesses::These(_) => self.work_for_error.min(TRIAL_WORK + copying),
            Witnesses::All => u32::MAX,
        };
        let (allowed, spent) = (allowed.min(*self.work_for_program), Cell::new(copying));
        if allowed == 0 {
            return None;
        }
        let is_overdue = || {
            spent.set(spent.get() + 1);
            spent.get() > allowed || self.options.budget.check(|| "an error".to_owned()).is_err()
        };
        let budget = Budget { is_overdue: Some(&is_overdue), ..Budget::default() };
        let mut trial = self.scheduler(change, witnesses, budget);
        let is_over = trial.go_on(change);
        let counts = is_over || matches!(witnesses, Witnesses::These(_));
        let failed = &trial.solver.theory.progress.failed;
        let is_hollow =
            matches!(change, Change::Body { callee: Some(m), .. } if failed.contains(&m));
        let passes = counts && !is_hollow && trial.clusters.is_solved(self.at.stack.last()?.leader);
        let outcome = passes.then(|| (self.verdict(&trial), then(&mut trial)));
        drop(trial);
        self.work_for_error = self.work_for_error.saturating_sub(spent.get());
        *self.work_for_program = self.work_for_program.saturating_sub(spent.get().max(1));
        outcome
    }

    fn scheduler<'t>(
        &self,
        change: Change<'_, 'a>,
        witnesses: Witnesses,
        budget: Budget<'t>,
    ) -> Scheduler<'t, 'a>
    where
        'p: 't,
    {
        let mut trial = self.at.copy(Options { budget, ..self.options });
        if let Change::Body { unit, body, .. } = change {
            trial.progress().mended = Some((unit, body));
        }
        if let Witnesses::These(units) = witnesses {
            trial.queue = units.iter().rev().copied().collect();
        }
        trial.attempt().start_afresh();
        trial
    }

    fn verdict(&self, trial: &Scheduler<'_, 'a>) -> Verdict {
        let (families, after) = (&self.at.env.families, &trial.solver.theory.progress);
        let has_failed = |clusters: &Clusters, unit| clusters[unit].state == State::Failed;
        let objects = |&unit: &UnitId| {
            trial.clusters.leader(unit) == unit
                && has_failed(&trial.clusters, unit)
                && !has_failed(&self.at.clusters, unit)
        };
        let methods = self.problem.iter().filter_map(|&(_, unit)| families.inferred_by(unit));
        let signatures = methods.clone().filter_map(|method| after.signatures[method]);
        let is_changed = |&method: &MethodId| {
            self.at.solver.theory.progress.signatures[method]
                .is_some_and(|old| Some(old) != after.signatures[method])
        };
        Verdict {
            objectors: families.units.indices().filter(objects).count(),
            changed: methods.filter(is_changed).count(),
            vague_results: signatures.filter(|own| has_object(own.result)).count(),
        }
    }
}

/// Whether a type is `Object`, or has it as a type argument.
fn has_object(ty: Ty) -> bool {
    let is_object = |ty: &Ty| matches!(ty.as_class(), Some((ClassId::OBJECT, _)));
    is_object(&ty) || parts(ty).iter().any(is_object)
}

impl<'a> Trials<'a> for Fork<'_, '_, 'a> {
    fn hold(&mut self, change: Change<'_, 'a>, witnesses: Witnesses) -> Option<Verdict> {
        self.run(change, witnesses, |_| ()).map(|(verdict, ())| verdict)
    }

    fn observe(
        &mut self,
        without: &[Constraint],
        witnesses: Witnesses,
    ) -> Option<(Verdict, Observations<'a>)> {
        let (mut attempt, failed) = (self.at.stack.last()?.clone(), self.problem);
        attempt.start_afresh();
        attempt.leave_out(without.iter().copied());
        let options = self.options;
        self.run(Change::Without(without), witnesses, |trial| {
            let problem = trial.clusters.problem(failed.iter().map(|&(_, unit)| unit));
            for cluster in problem.iter().map(|&(_, unit)| &trial.clusters[unit]) {
                attempt.terms.wide_results |= cluster.wide_results;
                if cluster.recursion == Recursion::Polymorphic {
                    attempt.allow_polymorphic_recursion();
                }
            }
            // The witnesses may have used up the work of the trial's own solver.
            let progress = std::mem::take(&mut trial.solver.theory.progress);
            let seen = Solver::new(trial.env, progress, options).observe(&problem, &attempt.terms);
            Observations { is_whole: true, ..seen }
        })
    }
}

impl<'a> Scheduler<'_, 'a> {
    /// Whether it came to the end. It stops at a limit, or if the cluster on top fails again.
    fn go_on(&mut self, change: Change<'_, 'a>) -> bool {
        let first = self.attempt().leader;
        loop {
            while let Some(attempt) = self.stack.last_mut() {
                if let Change::Without(constraints) = change {
                    attempt.leave_out(constraints.iter().copied());
                }
                attempt.terms.patience = Some(CORE_PATIENCE);
                if self.step().is_err() || self.clusters[first].state == State::Failed {
                    return false;
                }
            }
            let Some(unit) = self.queue.pop() else { return true };
            self.start(unit);
        }
    }
}
