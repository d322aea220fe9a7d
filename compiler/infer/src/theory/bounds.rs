//! Upper bounds that do not make a good type parameter.

use fgj_types::{MethodId, Subst, Ty, TyKind};
use smallvec::SmallVec;

use super::Theory;
use super::alternative::{Alternative, Choice};
use super::scope::Scope;
use super::solution::Form;
use super::store::Var;
use crate::budgets::COPIED_LEVEL;
use crate::problem::Request;
use crate::reason::{Premise, Reason};

impl<'a> Theory<'_, 'a> {
    /// The ways out, if the variable's upper bound is an intersection that Java refuses. Where
    /// `Named` and `Priced` each have a default `label`, a type below both must be below one class
    /// that settles which it has.
    pub fn illegal_bound(&mut self, var: Var) -> Option<Choice<'a>> {
        let (program, upper) = (self.program, self.store[var].upper?);
        let TyKind::Intersection(_) = upper.value.kind() else { return None };
        let (mut meetings, mut why) = (program.meetings_in(upper.value).into_iter(), upper.why);
        let clash = meetings.find(|meeting| !self.agree_in_bound(var, meeting, &mut why))?;
        let mut below = self.env.subclasses.subtree(program[clash[0]].class);
        below.retain(|&class| clash.iter().all(|&m| program.is_subclass(class, program[m].class)));
        below.sort_by_key(|&class| {
            program[class].depth as usize + program[class].all_interfaces.len()
        });
        below.retain(|&class| self.may_invent(var, class, COPIED_LEVEL, &mut why));
        let below = below.into_iter().map(|class| Alternative::Below(var, class));
        let parameters = self.parameter_values(var, &mut why);
        Some(Choice::new(below.chain(parameters), why))
    }

    /// The checker's AGREE, for declarations that meet in the variable's bound. Those whose
    /// signatures are still open to change count as disagreeing.
    fn agree_in_bound(&mut self, var: Var, meeting: &[MethodId], why: &mut Reason) -> bool {
        let program = self.program;
        let is_default =
            |&m: &MethodId| program[m].has_body() && program.is_interface(program[m].class);
        if meeting.iter().any(is_default) {
            return false;
        }
        let all: Vec<_> = meeting.iter().map(|&m| self.signature_in_bound(var, m, why)).collect();
        let Some(all) = all.into_iter().collect::<Option<Vec<_>>>() else { return false };
        let is_below = |sub: Ty<'a>, sup: Ty<'a>| {
            let inherited =
                |(class, _)| Some(program.types.class(class, program.args_at(sub, class)?));
            let at_sup = self.store.peek(sup).as_class().and_then(inherited);
            sup.is_object() || self.are_equal(at_sup.unwrap_or(sub), sup)
        };
        let overrides = |own: &[Ty<'a>], other: &[Ty<'a>]| {
            own.len() == other.len()
                && is_below(own[0], other[0])
                && own.iter().zip(other).skip(1).all(|(&a, &b)| self.are_equal(a, b))
        };
        let count = if program[meeting[0]].has_body() { 1 } else { all.len() };
        meeting.iter().all(|&m| program[m].params.len() == program[meeting[0]].params.len())
            && all[..count].iter().any(|own| all.iter().all(|other| overrides(own, other)))
    }

    /// The result, the bounds and the parameter types of a method, as the variable inherits it.
    fn signature_in_bound(
        &mut self,
        var: Var,
        method: MethodId,
        why: &mut Reason,
    ) -> Option<Vec<Ty<'a>>> {
        let program = self.program;
        self.note_use(self.store[var].scope, method);
        let signature = match (self.scopes.open(method), self.progress.signatures[method]) {
            (Some(open), _) => {
                let facts = self.facts_of_signature(open);
                self.reasons.add(why, facts);
                let Scope { bounds, params, result, .. } = self.scopes[open];
                let types = [bounds, params, &[result]].concat();
                let is_settled = self.variables(types.into_iter()).is_empty();
                is_settled.then(|| self.lone_signature(open, Form::Whole))??
            }
            (None, Some(known)) => {
                self.reasons.add(why, self.reliance(method, Premise::Inherited));
                known
            }
            (None, None) => {
                self.requests.push(Request::Signature(method));
                return None;
            }
        };
        let args = program.args_at(self.upper(var), program[method].class)?;
        let mut types: Vec<_> =
            signature.subst(&program.types, Subst::class(args)).types().collect();
        types.rotate_right(1);
        Some(types)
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
