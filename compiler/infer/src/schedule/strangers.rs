//! Whose say in a signature comes first.
//!
//! Two classes are *strangers* if no chain of mentions connects them. A site may still mean a
//! stranger's member: `f.apply(a, b)` has every `apply` in its file as a candidate. But a signature
//! is first for the classes around it to decide. Otherwise a failed call would reopen each
//! namesake, and unrelated code would become one problem.

use super::Scheduler;
use super::clusters::State;
use crate::environment::UnitId;
use crate::problem::Problem;

impl Scheduler<'_, '_> {
    fn are_strangers(&self, user: UnitId, used: UnitId) -> bool {
        let [user, used] = [user, used].map(|unit| self.env.families.class(self.env.program, unit));
        self.env.is_stranger(user, used)
    }

    /// Of the units whose signatures are in a conflict, those to reopen before the others.
    ///
    /// A stranger's is left alone while there is anything else to try, unless it is *vacant*: of a
    /// bare family, and without a user.
    pub(super) fn first_to_reopen(
        &self,
        problem: &Problem,
        units: Vec<UnitId>,
        may_look_further: bool,
    ) -> Vec<UnitId> {
        let is_stranger = |&unit: &_| problem.iter().all(|&(_, user)| self.are_strangers(user, unit));
        let is_vacant = |unit| self.env.families.is_bare(unit) && self.clusters.users(unit).is_empty();
        let (strangers, first): (Vec<_>, Vec<_>) =
            units.into_iter().partition(|unit| is_stranger(unit) && !is_vacant(*unit));
        if first.is_empty() && !may_look_further { strangers } else { first }
    }

    /// The units to solve before a stranger's lambda may join an abstract method: those that are
    /// connected to it, the first one last. There are none if one of them is what waits.
    pub(super) fn with_first_say(&self, method: UnitId) -> Vec<UnitId> {
        if self.stack.iter().any(|attempt| !self.are_strangers(attempt.leader, method)) {
            return Vec::new();
        }
        let is_waiting = |&unit: &UnitId| self.clusters[unit].state == State::Waiting;
        let waiting = self.queue.iter().copied().filter(is_waiting);
        let class = |unit| self.env.families.class(self.env.program, unit);
        waiting.filter(|&unit| self.env.are_connected(class(method), class(unit))).collect()
    }
}
