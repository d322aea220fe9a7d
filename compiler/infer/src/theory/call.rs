//! GT-INVK: the constraints of a call, once it is known which method it goes to.

use fgj_types::{ExprKind, MethodId, Subst, Ty};

use super::Theory;
use super::fresh::Role;
use super::generate::Typed;
use super::instance::{InstanceId, Occasion};
use super::site::SiteId;
use crate::environment::{Arity, Member};
use crate::problem::Request;
use crate::reason::{Conflict, Constraint, Fact, Premise, Reason, Step};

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

/// A signature as far as it is known, in the scope of its method.
pub(super) struct Declared<'a> {
    pub bounds: &'a [Ty<'a>],
    pub params: &'a [Ty<'a>],
    pub result: Ty<'a>,
}

impl<'a> Theory<'_, 'a> {
    /// Gives no callee if something must be done first, and asks for that. `family` is the call to
    /// the highest declaration, if this is one to an override of it.
    pub(super) fn call(
        &mut self,
        id: SiteId,
        method: MethodId,
        family: Option<Callee<'a>>,
        mut why: Reason,
    ) -> Step<Option<Callee<'a>>> {
        let (expr, scope, program) = (self.sites[id].expr, self.sites[id].scope, self.program);
        let (ExprKind::Call { type_args: written, args, .. }
        | ExprKind::StaticCall { type_args: written, args, .. }) = expr.kind
        else {
            unreachable!("only a call selects a method")
        };
        let class_args = self.receiver_args(id, Member::Method(method), &mut why)?;
        family.into_iter().for_each(|family| self.reasons.add(&mut why, family.why));
        let Some(Declared { bounds, params, result }) =
            self.declared(id, method, Premise::Signature, &mut why)
        else {
            return Ok(None);
        };
        if let Some(written) = written
            && !self.takes(id, method, bounds.len(), written.len(), why)?
        {
            return Ok(None);
        }
        let type_args = match (family, written) {
            _ if bounds.is_empty() => &[],
            (Some(family), _) if family.type_args.len() == bounds.len() => family.type_args,
            (_, Some(written)) if written.len() == bounds.len() => {
                program.types.arena().alloc_slice_fill_iter(written.iter().map(|w| w.ty))
            }
            _ => {
                program.types.list(&self.fresh_list(Role::Call(id, method), scope, bounds.len(), 0))
            }
        };

        let (occasion, subst) =
            (Occasion::Call(id, method), Subst { class: class_args, method: type_args });
        let open = self.scopes.open(method);
        let instance = open.map(|from| self.instantiate(occasion, from, scope, subst, why));
        let constraint = Constraint::Bounds(expr.id);
        for (&arg, &bound) in type_args.iter().zip(bounds).filter(|(_, bound)| !bound.is_object()) {
            let mut bound = self.seen(instance, subst, bound, why);
            if self.terms.selects(constraint) {
                self.reasons.add(&mut bound.why, constraint);
                self.subtype(scope, arg, bound.value, bound.why)?;
            }
        }
        let first = self.sites.operands(id).len() - args.len();
        for ((arg, &param), position) in args.iter().zip(params).zip(first..) {
            let wanted = self.seen(instance, subst, param, why);
            self.pass(scope, arg, self.sites.operands(id)[position], wanted)?;
        }
        let result = self.seen(instance, subst, result, why);
        Ok(Some(Callee { method, type_args, instance, result, why }))
    }

    /// The signature that a site is to use. If there is none yet, it is asked for.
    pub(super) fn declared(
        &mut self,
        id: SiteId,
        method: MethodId,
        premise: fn(MethodId) -> Premise,
        why: &mut Reason,
    ) -> Option<Declared<'a>> {
        self.note_use(self.sites[id].scope, method);
        if let Some(open) = self.scopes.open(method).map(|open| &self.scopes[open]) {
            return Some(Declared {
                bounds: open.bounds,
                params: open.params,
                result: open.result,
            });
        }
        let Some(known) = self.progress.signatures[method] else {
            self.request(id, Request::Signature(method));
            return None;
        };
        self.reasons.add(why, self.reliance(method, premise));
        let bounds = known.generics.iter().map(|generic| generic.bound);
        let bounds = self.program.types.arena().alloc_slice_fill_iter(bounds);
        Some(Declared { bounds, params: known.params, result: known.result })
    }

    /// A type of a signature as its user sees it: through an instance while it is being inferred.
    #[inline]
    pub(super) fn seen(
        &mut self,
        instance: Option<InstanceId>,
        subst: Subst<'_, 'a>,
        ty: Ty<'a>,
        why: Reason,
    ) -> Typed<'a> {
        match instance {
            Some(instance) => self.image(instance, ty),
            None => Fact { value: self.program.types.subst(ty, subst), why },
        }
    }

    /// Written type arguments say how many type parameters the method has. False if that is yet to
    /// be guessed, which is asked for.
    fn takes(
        &mut self,
        id: SiteId,
        method: MethodId,
        known: usize,
        count: usize,
        why: Reason,
    ) -> Step<bool> {
        let (env, progress) = (self.env, &self.progress);
        let unit = env.families.inferring(method);
        let may_grow = self.scopes.open(method).is_some()
            && unit.is_some_and(|unit| matches!(progress.arity(env, unit), Arity::AtLeast(_)));
        if (count == known && !may_grow) || progress.failed.contains(&method) {
            return Ok(true);
        }
        unit.filter(|&unit| progress.may_take(env, unit, count)).ok_or(Conflict(why))?;
        self.request(id, Request::Arity { method, count });
        Ok(false)
    }
}
