//! Solving ahead what a cluster is likely to ask for next.
//!
//! A search stops at the first signature that is missing, and starts over once that is there. With a
//! thousand missing ones, that would be a thousand searches, each longer than the last.

use super::Scheduler;
use super::clusters::State;
use crate::budgets::WAITS;
use crate::environment::{Member, Selector, UnitId};
use crate::problem::{Problem, Request};

impl Scheduler<'_, '_> {
    /// From its second wait on, the attempt has more solved than it asks for.
    pub(super) fn look_ahead(&mut self, problem: &Problem, requests: &[Request]) {
        self.attempt().waits += 1;
        let (leader, waits) = (self.attempt().leader, self.attempt().waits);
        if waits == 1 {
            return;
        }
        let mut asked_for = requests.iter().filter_map(|&request| match request {
            Request::Signature(method) => Some(self.unit(method)),
            _ => None,
        });
        // A namesake that is connected may call this cluster, and would then join it for nothing.
        let one_of_many = asked_for.find(|&unit| waits > WAITS || self.are_strangers(leader, unit));
        let mut likely = one_of_many.map_or(Vec::new(), |unit| self.the_like_of(unit, problem));
        likely.extend(problem.iter().flat_map(|&(_, unit)| self.calls.callees(unit)));
        likely.retain(|&unit| self.clusters[unit].state == State::Waiting);
        self.attempt().needs.extend(likely);
    }

    /// Those that the attempt may go on to after this one, the first of them last.
    ///
    /// An override that a sample calls waits for the sample, joins its cluster, and may call the next
    /// override. Otherwise a site is trying candidates, and may go on to each that is as near.
    fn the_like_of(&self, asked_for: UnitId, problem: &Problem) -> Vec<UnitId> {
        let (env, families) = (self.env, &self.env.families);
        let family = families.family(asked_for);
        if problem.iter().any(|&(_, unit)| families.family(unit) == family) {
            return families.all[family].units().rev().collect();
        }
        let leader = self.stack.last().expect("a cluster is being solved").leader;
        let class = families.class(env.program, leader);
        let method = families.inferred_by(asked_for).expect("its signature is missing");
        let tier = env.tier(class, Member::Method(method));
        let namesakes = env.nearest_first(class, Selector::of_method(env.program, method), tier);
        let inferring = |(_, member)| match member {
            Member::Method(method) => families.inferring(method),
            _ => None,
        };
        let mut units: Vec<_> = namesakes.filter_map(inferring).collect();
        units.reverse();
        units
    }
}
