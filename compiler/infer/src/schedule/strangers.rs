//! Whose say in a signature comes first.
//!
//! Two classes are *strangers* if no chain of mentions connects them. A site may still mean a
//! stranger's member: `f.apply(a, b)` has every `apply` in its file as a candidate. But a signature
//! is first for the classes around it to decide. Otherwise a failed call would reopen each
//! namesake, and unrelated code would become one problem.

use rustc_hash::FxHashSet;

use super::Scheduler;
use super::clusters::State;
use crate::budgets::CALLERS;
use crate::environment::UnitId;
use crate::problem::{Problem, Stop, Terms};
use crate::reason::Premise;

impl Scheduler<'_, '_> {
    pub(super) fn are_strangers(&self, user: UnitId, used: UnitId) -> bool {
        let [user, used] = [user, used].map(|unit| self.env.families.class(self.env.program, unit));
        self.env.is_stranger(user, used)
    }

    /// False while it only tries a mend, or looks for a further error. Neither is worth guessing
    /// each stranger's class.
    pub(super) fn needs_a_verdict(&self) -> bool {
        self.reporter.is_some() && self.stack.last().is_some_and(|attempt| attempt.errors == 0)
    }

    /// Of the units whose signatures are in a conflict, those to reopen before the others.
    ///
    /// A stranger's is left alone while there is anything else to try, unless it is *vacant*: of a
    /// bare family, and without a user. The wording of an error is not worth reopening every namesake,
    /// so a trial leaves them alone for good.
    pub(super) fn first_to_reopen(
        &self,
        problem: &Problem,
        units: Vec<UnitId>,
        may_look_further: bool,
    ) -> Vec<UnitId> {
        // With nothing else to try, nobody has to know who is a stranger.
        if units.len() < 2 && !may_look_further {
            return units;
        }
        let is_stranger =
            |&unit: &_| problem.iter().all(|&(_, user)| self.are_strangers(user, unit));
        let is_vacant =
            |unit| self.env.families.is_bare(unit) && self.clusters.users(unit).is_empty();
        let (strangers, first): (Vec<_>, Vec<_>) =
            units.into_iter().partition(|unit| is_stranger(unit) && !is_vacant(*unit));
        let is_last_resort = first.is_empty() && !may_look_further && self.reporter.is_some();
        if is_last_resort { strangers } else { first }
    }

    /// Once a stranger has been changed to suit a cluster, and that has led to this conflict, further
    /// ones are reopened together with their users. Otherwise each namesake in turn would be changed,
    /// until its users object.
    pub(super) fn add_users_of_strangers(&self, problem: &Problem, units: &mut Vec<UnitId>) {
        if !problem.iter().any(|&(_, unit)| self.are_strangers(self.clusters.leader(unit), unit)) {
            return;
        }
        let leader = self.stack.last().expect("a cluster is being solved").leader;
        let (mut seen, mut next) = (FxHashSet::from_iter(units.iter().copied()), 0);
        while let Some(&unit) = units.get(next) {
            next += 1;
            if self.are_strangers(leader, unit) {
                let users = self.clusters.users(unit).iter().copied();
                units.extend(
                    users.filter(|&user| self.clusters.is_solved(user) && seen.insert(user)),
                );
            }
        }
    }

    /// Whether a caller is to be heard before a callee is reopened: the callee's cluster is the larger
    /// one, and the call may mean another. An unrelated file must not change that order.
    pub(super) fn has_dearer_callee(&self, premises: &[Premise]) -> bool {
        let size = |unit| self.clusters[unit].members.len();
        let own = size(self.stack.last().expect("a cluster is being solved").leader);
        let is_dearer =
            |p: &Premise| matches!(*p, Premise::Signature(m) if size(self.unit(m)) > own);
        premises.contains(&Premise::NoneInSight) && premises.iter().any(is_dearer)
    }

    /// If no candidate in reach fits a site, takes a caller into the cluster as a later stage. What
    /// it passes rules out most candidates at once, which would otherwise be reopened and refuted
    /// one by one.
    pub(super) fn hear_a_caller(&mut self, premises: &[Premise]) -> bool {
        let attempt = self.stack.last().expect("a cluster is being solved");
        let (leader, heard) = (attempt.leader, &attempt.callers);
        if heard.len() >= CALLERS || !premises.iter().any(|p| matches!(p, Premise::Near(_))) {
            return false;
        }
        let callee = heard.last().copied().unwrap_or(leader);
        let method = self.env.families.inferred_by(callee);
        if method.is_none_or(|method| self.env.program[method].params.is_empty()) {
            return false;
        }
        let is_waiting = |&caller: &UnitId| self.clusters[caller].state == State::Waiting;
        let Some(caller) = self.calls.callers(callee).iter().copied().find(is_waiting) else {
            return false;
        };
        self.clusters.put_off(caller, heard.len() + 1);
        self.clusters.merge(leader, caller);
        self.attempt().callers.push(caller);
        true
    }

    /// Strangers that were reopened in vain have no part in the mistake. So the attempt lets them
    /// go, and its error is about the conflict that is left.
    pub(super) fn conflict_without_strangers(
        &mut self,
        terms: &Terms,
    ) -> Option<(Box<Problem>, Vec<Premise>)> {
        let own = self.own_reopened();
        let is_due = self.reporter.is_some() && own.len() < self.attempt().reopened.len();
        is_due.then(|| self.conflict_among(own, terms))?
    }

    /// The units that the attempt has reopened, but for strangers.
    pub(super) fn own_reopened(&self) -> Vec<UnitId> {
        let attempt = self.stack.last().expect("a cluster is being solved");
        let is_own = |&unit: &UnitId| !self.are_strangers(attempt.leader, unit);
        attempt.reopened.iter().copied().filter(is_own).collect()
    }

    /// If the attempt has a conflict with only these units reopened, it lets the others go.
    pub(super) fn conflict_among(
        &mut self,
        own: Vec<UnitId>,
        terms: &Terms,
    ) -> Option<(Box<Problem>, Vec<Premise>)> {
        let leader = self.attempt().leader;
        let problem = self.clusters.problem(own.iter().copied().chain([leader]));
        let Err(Stop::Conflict(premises)) = self.solver.satisfy(&problem, terms) else {
            return None;
        };
        self.attempt().joined.retain(|unit| own.contains(unit));
        self.attempt().reopened = own;
        Some((problem.into_boxed_slice(), premises))
    }

    /// The units to solve before a stranger's lambda may join an abstract method: those that are
    /// connected to it, the first one last. There are none if one of them is what waits.
    pub(super) fn with_first_say(&self, method: UnitId) -> Vec<UnitId> {
        if self.stack.iter().any(|attempt| !self.are_strangers(attempt.leader, method)) {
            return Vec::new();
        }
        let is_waiting = |&unit: &UnitId| self.clusters[unit].state == State::Waiting;
        self.calls.connected(method).iter().rev().copied().filter(is_waiting).collect()
    }
}
