//! What it takes for a cast to give no warning.
//!
//! Any cast is well typed. It is *quiet* if it can succeed and erasure can check it. For
//! `(Box<A>) k`, where `Box<X> extends Kind<X>`, that takes `k <: Kind<A>`: the type argument is
//! then known before the test. `instanceof` only has to be able to succeed.

use fgj_types::{ClassId, Expr, ExprKind, Param, Ty, TyKind};

use super::Theory;
use super::alternative::{Alternative, Choice};
use super::floor::upwards;
use super::generate::Typed;
use super::scope::ScopeId;
use super::store::Watcher;
use crate::environment::classes;
use crate::reason::{Conflict, Premise, Reason, Step};

index_vec::define_index_type! {
    pub(crate) struct CastId = u32;
}

#[derive(Clone, Copy)]
pub(super) struct Cast<'a> {
    pub expr: &'a Expr<'a>,
    scope: ScopeId,
    operand: Typed<'a>,
    target: Ty<'a>,
}

impl<'a> Theory<'_, 'a> {
    /// Only a cast whose operand has an inferred type is of interest.
    pub(super) fn add_cast(
        &mut self,
        scope: ScopeId,
        expr: &'a Expr<'a>,
        operand: Typed<'a>,
        target: Ty<'a>,
    ) {
        let is_inferred = operand.value.has_vars() || operand.why != Reason::Given;
        if is_inferred && !target.has_error() && !self.progress.noisy_casts.contains(&expr.id) {
            let id = self.sites.casts.push(Cast { expr, scope, operand, target });
            let stage = self.scopes[scope].stage;
            self.scopes.stages[stage].casts.push(id);
        }
    }

    /// The ways to keep a cast quiet: one for each widest class from which it can be checked.
    pub fn quiet_ways(&self, id: CastId) -> Choice<'a> {
        let (Cast { expr, target, .. }, program) = (self.sites.casts[id], self.program);
        let (class, args) = target.as_class().expect("a cast is to a class type");
        let mut widest = smallvec::smallvec![ClassId::OBJECT];
        if !args.is_empty() && matches!(expr.kind, ExprKind::Cast { .. }) {
            let mut all = upwards(program, &[class]);
            all.retain(|&mut above| self.determines(above, class));
            widest = all.clone();
            widest.retain(|&mut c| !all.iter().any(|&d| c != d && program.is_subclass(c, d)));
        }
        let ways = widest.into_iter().map(|above| Alternative::Quiet(id, above));
        Choice::new(ways, Premise::Quiet(expr.id).into())
    }

    /// Whether the type arguments that `class` gives to `above` mention all its parameters.
    fn determines(&self, above: ClassId, class: ClassId) -> bool {
        let declared = &self.program[class];
        let args = self.program.args_at(declared.self_type, above).unwrap_or_default();
        (0..declared.generics.len() as u32).all(|index| {
            let is_param = |part: Ty| part.kind() == TyKind::Param(Param::Class(index));
            self.store.any_part(args.iter().copied(), is_param)
        })
    }

    pub(super) fn make_quiet(&mut self, id: CastId, above: ClassId, mut why: Reason) -> Step {
        let Cast { scope, operand, target, .. } = self.sites.casts[id];
        let operand = self.reasons.using(operand, &mut why);
        let args = self.program.args_at(target, above).expect("it is a supertype");
        self.subtype(scope, operand, self.program.types.class(above, args), why)?;
        self.store.watch_type(operand, Watcher::Cast(id, why));
        self.keep_quiet(id, why)
    }

    /// Some value of the operand's type, as far as that is known, must have the target type.
    pub(super) fn keep_quiet(&mut self, id: CastId, mut why: Reason) -> Step {
        let Cast { expr, scope, operand, target } = self.sites.casts[id];
        let mut ty = self.resolve_inside(operand.value, &mut why);
        if let TyKind::Param(param) = ty.kind() {
            ty = self.resolve_inside(self.bound(scope, param), &mut why);
        }
        if let ExprKind::InstanceOf { class, .. } = expr.kind {
            let may_hold = classes(ty.conjuncts()).all(|own| self.may_overlap(own, class));
            return if may_hold { Ok(()) } else { Err(Conflict(why)) };
        }
        ty.conjuncts().iter().try_for_each(|&conjunct| self.overlap(conjunct, target, why))
    }
}
