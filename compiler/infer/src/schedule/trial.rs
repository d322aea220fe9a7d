//! Going on from a conflict with one thing changed, on a copy of the scheduler.

use std::cell::Cell;
use std::rc::Rc;

use fgj_source::Budget;
use fgj_types::{ClassId, Completion, MethodId, Ty};

use super::attempt::Attempt;
use super::clusters::{Clusters, State};
use super::order::LikelyCalls;
use super::{Precedents, Scheduler};
use crate::Options;
use crate::budgets::{CLOCK_PERIOD, CORE_PATIENCE, TRIAL_WORK, TRIAL_WORK_PER_ERROR};
use crate::environment::{Environment, Progress, UnitId};
use crate::problem::{Problem, Recursion};
use crate::reason::Constraint;
use crate::report::{Change, Trials, Verdict, Witnesses};
use crate::solver::Solver;
use crate::theory::{Observations, parts};

/// The scheduler as it was at a conflict. Work is counted in looks at the clock.
pub(super) struct Fork<'f, 'p, 'a> {
    env: &'p Environment<'p, 'a>,
    calls: Rc<LikelyCalls<'p, 'a>>,
    precedents: Option<&'p Precedents<'a>>,
    options: Options<'p>,
    progress: Progress<'a>,
    clusters: Clusters,
    completion: Completion<'a>,
    queue: Vec<UnitId>,
    stack: Vec<Attempt>,
    problem: &'f Problem,
    work_for_error: u32,
    work_for_program: &'f mut u32,
}

impl<'f, 'p, 'a> Fork<'f, 'p, 'a> {
    pub fn new(
        at: &Scheduler<'p, 'a>,
        problem: &'f Problem,
        options: Options<'p>,
        work: &'f mut u32,
    ) -> Self {
        let signatures = at.completion.signatures.clone();
        Self {
            env: at.env,
            calls: at.calls.clone(),
            precedents: at.precedents,
            options,
            progress: at.solver.theory.progress.clone(),
            clusters: at.clusters.clone(),
            completion: Completion { signatures, type_args: <_>::default() },
            queue: at.queue.clone(),
            stack: at.stack.clone(),
            problem,
            work_for_error: TRIAL_WORK_PER_ERROR,
            work_for_program: work,
        }
    }

    fn run<T>(
        &mut self,
        change: Change<'_, 'a>,
        witnesses: Witnesses,
        then: impl FnOnce(&mut Scheduler<'_, 'a>) -> T,
    ) -> Option<(Verdict, T)> {
        // Copying a unit is no more work than a step.
        let copying = self.env.families.units.len() as u32 / CLOCK_PERIOD;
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
        let passes = counts && !is_hollow && trial.clusters.is_solved(self.stack.last()?.leader);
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
        let (mut progress, mut stack) = (self.progress.clone(), self.stack.clone());
        if let Change::Body { unit, body, .. } = change {
            progress.mended = Some((unit, body));
        }
        stack.last_mut().into_iter().for_each(Attempt::start_afresh);
        let options = Options { budget, trace: None, ..self.options };
        Scheduler {
            solver: Solver::new(self.env, progress, options),
            clusters: self.clusters.clone(),
            completion: self.completion.clone(),
            diagnostics: Vec::new(),
            env: self.env,
            calls: self.calls.clone(),
            precedents: self.precedents,
            strict: options.strict,
            since_error: None,
            queue: match witnesses {
                Witnesses::These(units) => units.iter().rev().copied().collect(),
                Witnesses::All => self.queue.clone(),
            },
            stack,
            reporter: None,
        }
    }

    fn verdict(&self, trial: &Scheduler<'_, 'a>) -> Verdict {
        let (families, after) = (&self.env.families, &trial.solver.theory.progress);
        let has_failed = |clusters: &Clusters, unit| clusters[unit].state == State::Failed;
        let objects = |&unit: &UnitId| {
            trial.clusters.leader(unit) == unit
                && has_failed(&trial.clusters, unit)
                && !has_failed(&self.clusters, unit)
        };
        let methods = self.problem.iter().filter_map(|&(_, unit)| families.inferred_by(unit));
        let signatures = methods.clone().filter_map(|method| after.signatures[method]);
        let is_changed = |&method: &MethodId| {
            self.progress.signatures[method]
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
        let (mut attempt, failed) = (self.stack.last()?.clone(), self.problem);
        attempt.start_afresh();
        attempt.leave_out(without.iter().copied());
        let options = Options { trace: None, ..self.options };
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
