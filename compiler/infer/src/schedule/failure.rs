//! What becomes of a cluster that has no typing.

use std::cell::OnceCell;

use super::Scheduler;
use super::clusters::State;
use super::trial::Fork;
use crate::Options;
use crate::budgets::{
    CLOCK_PERIOD, MOST_ERRORS, TRIAL_STEPS_PER_EXPRESSION, TRIAL_WORK_PER_PROGRAM,
};
use crate::environment::{Environment, UnitId};
use crate::problem::{Problem, Terms};
use crate::reason::Premise;
use crate::report::{self, Failure, Trials, Usage};

/// What the errors of one program share.
pub(super) struct Reporter<'p> {
    options: Options<'p>,
    usage: OnceCell<Usage>,
    /// What is left for trials.
    work: u32,
}

impl<'p> Reporter<'p> {
    pub fn new(env: &Environment, options: Options<'p>) -> Self {
        let for_size = env.program.expr_count as u32 / (CLOCK_PERIOD / TRIAL_STEPS_PER_EXPRESSION);
        Self { options, usage: OnceCell::new(), work: TRIAL_WORK_PER_PROGRAM + for_size }
    }
}

impl Scheduler<'_, '_> {
    /// Reports a conflict. If the problem may have another, it goes on without this one's
    /// constraints. A trial has no reporter, and only gives up.
    pub(super) fn report(&mut self, problem: &Problem, premises: Vec<Premise>, terms: &Terms) {
        let Some(mut reporter) = self.reporter.take() else { return self.give_up() };
        let Reporter { options, usage, work } = &mut reporter;
        let mut fork = (*work > 0).then(|| Fork::new(self, problem, *options, work));
        let trials = fork
            .as_mut()
            .map(|fork| (usage.get_or_init(|| Usage::new(self.env)), fork as &mut dyn Trials));
        let failure = Failure { problem, terms, premises };
        let explanation = report::conflict(&mut self.solver, failure, options.sources, trials);
        self.reporter = Some(reporter);

        self.diagnostics.push(explanation.diagnostic);
        self.since_error.get_or_insert(0);
        let attempt = self.attempt();
        attempt.errors += 1;
        let may_have_more = explanation.culprit.is_none() && attempt.errors < MOST_ERRORS;
        match explanation.minimal.filter(|_| may_have_more) {
            Some(constraints) => attempt.go_on_without(constraints),
            None => self.give_up(),
        }
        explanation.culprit.into_iter().for_each(|unit| self.withdraw(unit));
    }

    /// Leaves the cluster on top of the stack without a typing. Those that it reopened keep theirs.
    pub(super) fn give_up(&mut self) {
        let leader = self.stack.pop().expect("it was tried").leader;
        self.fail(leader);
    }

    /// From here on its signatures agree with every use.
    fn fail(&mut self, unit: UnitId) {
        self.clusters[unit].state = State::Failed;
        let (program, progress) = (self.env.program, &mut self.solver.theory.progress);
        let members = self.clusters[unit].members.iter();
        for method in members.filter_map(|&unit| self.env.families.inferred_by(unit)) {
            let signature = program[method].written.signature(&program.types);
            progress.failed.insert(method);
            progress.awaiting_lambdas.remove(&method);
            (progress.signatures[method], self.completion.signatures[method]) =
                (Some(signature), signature);
        }
    }

    /// A mistake can give its method a wrong signature, which only a user shows up. The other users
    /// must not be held to that signature, and nor must those who have taken it over.
    fn withdraw(&mut self, culprit: UnitId) {
        if self.clusters.is_solved(culprit) && self.env.families.inferred_by(culprit).is_some() {
            self.fail(culprit);
            let members = self.clusters[culprit].members.clone();
            let mut users: Vec<_> =
                members.into_iter().flat_map(|unit| self.clusters.take_users(unit)).collect();
            users.retain(|&user| self.clusters.is_solved(user));
            self.clusters[culprit].revisions = 0;
            self.revise(self.clusters.leader(culprit), users);
        }
    }
}
