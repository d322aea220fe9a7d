//! Which of the algorithm's known gaps a well-typed program has met. docs/paper.md lists them.

use fgj_types::{MethodId, Program};
use rustc_hash::FxHashSet;

use super::account::{Gap, Shortfall};
use super::notation::SHOWN;
use crate::guide::Guide;
use crate::order::Order;
use crate::search::{Alone, Search};

pub struct Diagnosis<'d, 'a> {
    pub program: &'d Program<'a>,
    pub order: &'d Order,
    pub guide: &'d Guide<'a>,
}

impl<'a> Diagnosis<'_, 'a> {
    /// For the group that the search could not get past.
    pub fn of_search(&self, search: &mut Search<'_, 'a>) -> Shortfall {
        let (position, has_failed) = (search.frontier(), search.failure_at_frontier().is_some());
        let known =
            self.late_callee(position).or_else(|| match search.solve_alone(position, self.guide) {
                Alone::Unsolvable(_) => Some(self.of_group(position)),
                _ => self.early_root(position, search),
            });
        match known {
            Some(shortfall) => shortfall,
            None if !has_failed => self.of_effort(position),
            None => {
                let name = self.name(position);
                let detail =
                    format!("{name} needs a typing of a callee that Unify never produces.");
                Shortfall { gap: Gap::MergedVariables, detail }
            }
        }
    }

    /// For a group that has no solution even with the guide's types for all other methods.
    pub fn of_group(&self, position: usize) -> Shortfall {
        let (methods, name) = (self.order.groups[position].methods(), self.name(position));
        let calls_group = |&caller: &MethodId| {
            self.guide.callees(self.program, caller).iter().any(|callee| methods.contains(callee))
        };
        if methods.iter().any(calls_group) {
            let detail = format!("The recursive calls of {name} need type arguments of their own.");
            return Shortfall { gap: Gap::RecursiveTypeArguments, detail };
        }
        let detail = format!("{name} needs a value for a variable that Unify never tries.");
        Shortfall { gap: Gap::MergedVariables, detail }
    }

    pub fn of_effort(&self, position: usize) -> Shortfall {
        let detail = format!("{} has too many of them to follow.", self.name(position));
        Shortfall { gap: Gap::Combinations, detail }
    }

    /// A call that means a method which is not yet in `Π`.
    fn late_callee(&self, position: usize) -> Option<Shortfall> {
        let (program, methods) = (self.program, self.order.groups[position].methods());
        let is_late = |&callee: &MethodId| {
            !program[callee].written.is_full()
                && self.order.position[callee].is_none_or(|group| group > position)
        };
        let (caller, callee) = methods.iter().find_map(|&caller| {
            Some((caller, self.guide.callees(program, caller).into_iter().find(is_late)?))
        })?;
        let (gap, ending) = match self.leads_to(callee, caller) {
            true => (Gap::RecursionAcrossClasses, "calls it back"),
            false => (Gap::CycleOfNames, "only seems to call it back"),
        };
        let [caller, callee] = [caller, callee].map(|method| program.method_name(method));
        let detail = format!("`{caller}` calls `{callee}`, which has no type yet, as it {ending}.");
        Some(Shortfall { gap, detail })
    }

    fn leads_to(&self, start: MethodId, goal: MethodId) -> bool {
        let (mut pending, mut seen) = (vec![start], FxHashSet::default());
        while let Some(method) = pending.pop() {
            let callees = self.guide.callees(self.program, method);
            pending.extend(callees.into_iter().filter(|&callee| seen.insert(callee)));
        }
        seen.contains(&goal)
    }

    /// An overridden method that gets another type by itself than it has in the guide.
    fn early_root(&self, position: usize, search: &mut Search<'_, 'a>) -> Option<Shortfall> {
        let (program, methods) = (self.program, self.order.groups[position].methods());
        let chain = |&method: &MethodId| {
            std::iter::successors(program[method].overridden(), |&above| {
                program[above].overridden()
            })
        };
        methods.iter().flat_map(chain).find_map(|above| {
            let Alone::Solved(attempt) = search.solve_alone(self.order.position[above]?, self.guide)
            else {
                return None;
            };
            let (_, solution) = attempt.solution?;
            let &(_, alone) = solution.signatures.iter().find(|&&(method, _)| method == above)?;
            let needed = self.guide.completion.signatures[above];
            (!alone.types().eq(needed.types())).then(|| {
                let [alone, needed] =
                    [alone, needed].map(|it| program.show_signature(program[above].class, it));
                let detail = format!(
                    "By itself `{}` gets `{alone:.SHOWN$}`, but with its overrides it is `{needed:.SHOWN$}`.",
                    program.method_name(above),
                );
                Shortfall { gap: Gap::SuperclassFirst, detail }
            })
        })
    }

    fn name(&self, position: usize) -> String {
        let group = &self.order.groups[position];
        match group.methods() {
            [] => "The main expression".to_owned(),
            _ => format!("`{}`", group.name(self.program)),
        }
    }
}
