//! Upper bounds that do not make a good type parameter.

use fgj_types::{MethodId, Ty, TyKind};
use smallvec::SmallVec;

use super::Theory;
use super::alternative::{Alternative, Choice};
use super::store::Var;
use crate::budgets::COPIED_LEVEL;
use crate::environment::classes;

impl<'a> Theory<'_, 'a> {
    /// The ways out, if the variable's upper bound is an intersection that Java refuses. Where
    /// `Named` and `Priced` each have a default `label`, a type below both must be below one class
    /// that settles which it has.
    pub fn illegal_bound(&mut self, var: Var) -> Option<Choice<'a>> {
        let (program, upper) = (self.program, self.store[var].upper?);
        let TyKind::Intersection(conjuncts) = upper.value.kind() else { return None };
        let owners = classes(conjuncts).flat_map(|class| program.all_ancestors(class));
        let mut names = owners.flat_map(|owner| program[owner].methods).map(|&m| program[m].name);
        let clash = names.find_map(|name| {
            let each = classes(conjuncts).map(|class| program.declarations(class, name.symbol));
            let meeting = program.nearest(each.clone().flatten());
            let is_new = each.into_iter().all(|own| own != meeting);
            (is_new && !self.may_meet(var, &meeting)).then_some(meeting)
        })?;
        let mut below = self.env.subclasses.subtree(program[clash[0]].class);
        below.retain(|&class| clash.iter().all(|&m| program.is_subclass(class, program[m].class)));
        below.sort_by_key(|&class| {
            program[class].depth as usize + program[class].all_interfaces.len()
        });
        let mut why = upper.why;
        below.retain(|&class| self.may_invent(var, class, COPIED_LEVEL, &mut why));
        let below = below.into_iter().map(|class| Alternative::Below(var, class));
        let parameters = self.parameter_values(var, &mut why);
        Some(Choice::new(below.chain(parameters), why))
    }

    /// A default conflicts with any other declaration. That the signatures agree is known only if
    /// some class inherits them all.
    fn may_meet(&self, var: Var, meeting: &[MethodId]) -> bool {
        let program = self.program;
        let is_default =
            |&m: &MethodId| program[m].has_body() && program.is_interface(program[m].class);
        let mut below = self.env.subclasses.subtree(self.store[var].ceiling()).into_iter();
        !meeting.iter().any(is_default) && below.any(|class| self.is_within_ceilings(var, class))
    }

    /// The one type below the variable's upper bound, if there is no other: a final class itself,
    /// or `String` for `Comparable<String>`.
    pub fn sole_subtype(&self, var: Var) -> Option<Alternative<'a>> {
        let (class, args) = self.store[var].upper?.value.as_class()?;
        if self.env.is_final(class) {
            return Some(Alternative::Head(var, class));
        }
        let args: SmallVec<[Ty; 2]> = args.iter().map(|&arg| self.store.peek(arg)).collect();
        Some(Alternative::Head(var, self.env.sole_native(class, &args)?))
    }
}
