//! Recalling a solution from before an edit, in place of a search.
//!
//! A *precedent* is what a body was given in an earlier version of the program, if it still has that
//! typing. The schedule goes as it always does. When it comes to a problem whose units all have a
//! precedent, and the signatures that they use are the same again, it commits to those. Like any
//! other solution, that one is reopened if a user fails with it.
//!
//! The verdict is therefore that of a run without precedents. The typing need not be the default: a
//! signature that was narrowed for a caller stays so when the caller is deleted.

use fgj_types::{Completion, MethodId};
use rustc_hash::FxHashMap;

use super::Scheduler;
use crate::environment::{Unit, UnitId};
use crate::problem::{Problem, Request, Stop};
use crate::theory::Solution;

pub struct Precedents<'a> {
    /// The earlier annotations, in terms of this program.
    pub completion: Completion<'a>,
    /// Each body that is well typed with them, and the methods that it calls, overrides or implements
    /// by a lambda. `None` is the main expression.
    pub uses: FxHashMap<Option<MethodId>, &'a [MethodId]>,
}

impl<'a> Scheduler<'_, 'a> {
    /// What the solver would be asked for, unless the precedents do not apply to the problem.
    pub(super) fn recall(&self, problem: &Problem) -> Option<Result<Solution<'a>, Stop>> {
        let (earlier, families) = (&self.precedents?.completion, &self.env.families);
        let progress = &self.solver.theory.progress;
        let (mut solution, mut missing) = (Solution::default(), Vec::new());
        for &(_, unit) in problem {
            for &used in self.earlier_uses(unit)? {
                let inferring = families.inferring(used);
                match progress.signatures[used] {
                    _ if inferring.is_some_and(|used| self.clusters.is_in(problem, used)) => {}
                    Some(signature) if signature == earlier.signatures[used] => {}
                    Some(_) => return None,
                    None => missing.push(Request::Signature(used)),
                }
                solution.uses.extend(inferring.map(|_| (unit, used)));
            }
        }
        if !missing.is_empty() {
            return Some(Err(Stop::Requests(missing)));
        }
        for &(_, unit) in problem {
            let signature = |method| (method, earlier.signatures[method]);
            solution.signatures.extend(families.inferred_by(unit).map(signature));
            if let Some(body) = families.body(self.env.program, unit) {
                body.walk(&mut |e| solution.type_args.push((e.id, earlier.type_args[e.id])));
            }
        }
        Some(Ok(solution))
    }

    /// The methods that the precedent of a unit uses, if it has one.
    fn earlier_uses(&self, unit: UnitId) -> Option<&'a [MethodId]> {
        let (precedents, families) = (self.precedents?, &self.env.families);
        let is_mended = self.solver.theory.progress.mended.is_some_and(|(own, _)| own == unit);
        let has_changed = |method: MethodId| {
            families.given[method]
                .is_some_and(|now| now != precedents.completion.signatures[method])
        };
        match families.units[unit] {
            _ if is_mended => None,
            Unit::Method(method) | Unit::Anchor(method) if has_changed(method) => None,
            Unit::Method(method) => precedents.uses.get(&Some(method)).copied(),
            Unit::Anchor(method) => {
                precedents.uses.get(&Some(method)).map(|_| self.env.program[method].overrides)
            }
            Unit::Main => precedents.uses.get(&None).copied(),
            Unit::Meeting(_) => None,
        }
    }
}
