//! GT-INVK: the constraints of a call, once it is known which method it goes to.

use fgj_types::{ExprKind, MethodId, Subst, Ty};

use super::fresh::Role;
use super::generate::Typed;
use super::instance::{InstanceId, Occasion};
use super::member::{Site, SiteId, SiteState};
use super::reason::{Conflict, Constraint, Fact, Premise, Reason, Step};
use super::{Request, Solver};
use crate::arity::Arity;

#[derive(Clone, Copy)]
pub(super) struct Callee<'a> {
    pub method: MethodId,
    /// For a method that is being inferred, only those of the type parameters it is known to have.
    pub type_args: &'a [Ty<'a>],
    /// There is one if the method is being inferred.
    pub instance: Option<InstanceId>,
    pub result: Typed<'a>,
    pub why: Reason,
}

impl<'a> Solver<'_, 'a> {
    /// Gives no callee if something must be done first, and asks for that. `family` is the call to
    /// the highest declaration, if this is one to an override of it.
    pub(super) fn call(
        &mut self,
        id: SiteId,
        method: MethodId,
        family: Option<Callee<'a>>,
        mut why: Reason,
    ) -> Step<Option<Callee<'a>>> {
        let (Site { expr, scope, first_arg, .. }, program) = (self.sites[id], self.program);
        let ExprKind::Call { type_args: written, args, .. } = expr.kind else {
            unreachable!("only a call selects a method")
        };
        let class_args = self.receiver_args(id, program[method].class, &mut why)?;
        if let Some(family) = family {
            self.reasons.add(&mut why, family.why);
        }
        let open = self.open[method];
        let group = self.env.groups.inferring(method);
        let (bounds, params, result): (smallvec::SmallVec<[Ty; 4]>, _, _) =
            match (open.map(|open| self.scopes[open]), self.env.signatures[method]) {
                (Some(open), _) => (open.bounds.into(), open.params, open.result),
                (None, Some(known)) => {
                    (known.generics.iter().map(|g| g.bound).collect(), known.params, known.result)
                }
                (None, None) => {
                    return Ok(
                        self.request(id, Request::Signature(group.expect("it is not given")))
                    );
                }
            };
        let has_failed = group.is_some_and(|group| self.env.failed.contains(&group));
        if group.is_some() && open.is_none() && !has_failed {
            self.reasons.add(&mut why, Reason::Premise(Premise::Signature(method)));
        }

        // Written type arguments say how many type parameters the method has.
        if let Some(count) = written.filter(|_| !has_failed).map(<[_]>::len) {
            let may_grow = |group| matches!(self.env.arity(group), Arity::AtLeast(_));
            if count != bounds.len() || open.and(group).is_some_and(may_grow) {
                let group = group.filter(|&group| self.env.may_take(group, count));
                let group = group.ok_or(Conflict(why))?;
                return Ok(self.request(id, Request::Arity { group, count }));
            }
        }
        let type_args = match (family, written) {
            (Some(family), _) if family.type_args.len() == bounds.len() => family.type_args,
            (_, Some(written)) if written.len() == bounds.len() => {
                program.types.arena().alloc_slice_fill_iter(written.iter().map(|w| w.ty))
            }
            _ => {
                program.types.list(&self.fresh_list(Role::Call(id, method), scope, bounds.len(), 0))
            }
        };

        let occasion = Occasion::Call(id, method);
        let instance =
            open.map(|from| self.instantiate(occasion, from, scope, class_args, type_args, why));
        let subst = Subst { class: class_args, method: type_args };
        let instantiate = |solver: &mut Self, ty| match instance {
            Some(instance) => solver.image(instance, ty),
            None => Fact { value: program.types.subst(ty, subst), why },
        };
        let constraint = Constraint::Bounds(expr.id);
        for (&arg, bound) in type_args.iter().zip(bounds) {
            let bound = instantiate(self, bound);
            if self.rules.selects(constraint) {
                let why = self.reasons.both(bound.why, constraint.into());
                self.subtype(scope, arg, bound.value, why)?;
            }
        }
        for (position, (arg, &param)) in args.iter().zip(params).enumerate() {
            let wanted = instantiate(self, param);
            self.pass(scope, arg, self.arguments[first_arg + position], wanted)?;
        }
        let result = instantiate(self, result);
        Ok(Some(Callee { method, type_args, instance, result, why }))
    }

    /// The site is left alone from here on, as the problem will be posed again.
    fn request(&mut self, id: SiteId, request: Request) -> Option<Callee<'a>> {
        self.requests.push(request);
        self.set_state(id, SiteState::Settled);
        None
    }
}
