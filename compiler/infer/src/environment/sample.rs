//! Choosing the sample of a large family.

use fgj_types::{MethodId, Program};
use rustc_hash::FxHashSet;

use super::families::{Families, Unit, is_silent};
use super::members::{Member, Selector, evident_class};
use crate::budgets::SAMPLE;

/// How an override calls its own family. The less it does, the more it says for the least search.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum FamilyCalls {
    None,
    WithinSample,
    /// It calls an override that is not in the sample. That would have to join it, and so would all
    /// that it calls in turn.
    Beyond,
}

#[derive(Default)]
struct Sample {
    units: Vec<Unit>,
    methods: FxHashSet<MethodId>,
    /// How many of them return something.
    telling: usize,
}

impl Families<'_> {
    /// The roots, and then overrides that return something, each after those that it overrides.
    pub(super) fn sample(
        &self,
        program: &Program,
        members: impl Iterator<Item = Unit> + Clone,
    ) -> Vec<Unit> {
        let (mut sample, mut allowed) = (Sample::default(), FamilyCalls::None);
        loop {
            let before = sample.telling;
            for unit in members.clone() {
                let is_root = self.inferred_above(program, unit).next().is_none();
                let is_due = sample.telling < SAMPLE
                    && self
                        .inferred_above(program, unit)
                        .all(|above| sample.methods.contains(&above))
                    && self.family_calls(program, unit, &sample) <= allowed;
                let mut is_new = || match unit {
                    Unit::Method(method) => sample.methods.insert(method),
                    _ => allowed == FamilyCalls::None,
                };
                if (is_root || is_due) && is_new() {
                    sample.units.push(unit);
                    sample.telling += usize::from(!is_silent(program, unit));
                }
            }
            allowed = match allowed {
                FamilyCalls::None => FamilyCalls::WithinSample,
                // A caller may be declared before its callee.
                FamilyCalls::WithinSample if sample.telling > before => FamilyCalls::WithinSample,
                FamilyCalls::WithinSample => FamilyCalls::Beyond,
                FamilyCalls::Beyond => return sample.units,
            };
        }
    }

    fn family_calls(&self, program: &Program, unit: Unit, sample: &Sample) -> FamilyCalls {
        let Unit::Method(method) = unit else { return FamilyCalls::None };
        let (own, mut found) = (Selector::of_method(program, method), FamilyCalls::None);
        program[method].body.walk(&mut |expr| {
            if Selector::of(expr) == Some(own) {
                let class = evident_class(program, program[method].class, expr);
                let is_outside = |callee: MethodId| {
                    callee != method
                        && self.given[callee].is_none()
                        && !sample.methods.contains(&callee)
                };
                found = found.max(match class.and_then(|class| own.find(program, class)) {
                    Some(Member::Method(callee)) if is_outside(callee) => FamilyCalls::Beyond,
                    _ => FamilyCalls::WithinSample,
                });
            }
        });
        if program[method].is_abstract() { FamilyCalls::None } else { found }
    }
}
