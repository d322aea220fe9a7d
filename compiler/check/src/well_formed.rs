//! Well-formed types, `Δ ⊢ T ok`.

use fgj_source::Span;
use fgj_types::{ClassId, Param, Subst, Ty, TyKind, TypeParam};
use rustc_hash::FxHashSet;

use crate::Checker;

/// Up to this size, checking a type again is cheaper than remembering it.
const SMALL: u32 = 8;

/// A type argument that is not below the bound of its parameter.
pub(crate) struct BoundViolation<'a> {
    pub(crate) param: &'a TypeParam<'a>,
    pub(crate) arg: Ty<'a>,
    /// With the arguments substituted.
    pub(crate) bound: Ty<'a>,
}

pub(crate) enum IllFormed<'a> {
    /// The class type, perhaps a part of the type in question, has an argument out of bounds.
    OutOfBounds(Ty<'a>, BoundViolation<'a>),
    OutOfScope,
}

impl<'a> Checker<'_, 'a> {
    /// Reports `ty` at `span` unless it is well formed, and returns whether it is.
    pub(crate) fn require_ok(&mut self, ty: Ty<'a>, span: Span) -> bool {
        self.type_ok(ty).map_err(|why| self.ill_formed(*why, span)).is_ok()
    }

    fn type_ok(&mut self, ty: Ty<'a>) -> Result<(), Box<IllFormed<'a>>> {
        match ty.kind() {
            // WF-OBJECT, and WF-CLASS where it has no premise left.
            TyKind::Class(_, []) | TyKind::Error => Ok(()),
            TyKind::Class(class, args) if ty.size() <= SMALL => self.wf_class(ty, class, args),
            TyKind::Class(class, args) => {
                if !self.known_ok(ty).contains(&ty) {
                    self.wf_class(ty, class, args)?;
                    self.known_ok(ty).insert(ty);
                }
                Ok(())
            }
            TyKind::Param(param) => self.wf_var(param),
            TyKind::Var(_) | TyKind::Intersection(_) => Err(Box::new(IllFormed::OutOfScope)),
        }
    }

    /// WF-VAR: a type parameter is in `Δ`.
    fn wf_var(&self, param: Param) -> Result<(), Box<IllFormed<'a>>> {
        self.scope.get(param).map(drop).ok_or_else(|| Box::new(IllFormed::OutOfScope))
    }

    /// WF-CLASS: the arguments of `C<T̄>` are well formed, and `T̄ <: [T̄/X̄]N̄`.
    fn wf_class(
        &mut self,
        ty: Ty<'a>,
        class: ClassId,
        args: &'a [Ty<'a>],
    ) -> Result<(), Box<IllFormed<'a>>> {
        args.iter().try_for_each(|&arg| self.type_ok(arg))?;
        match self.violated_bound(self.program[class].generics, args, Subst::class(args)) {
            Some((_, violation)) => Err(Box::new(IllFormed::OutOfBounds(ty, violation))),
            None => Ok(()),
        }
    }

    /// The first of `args` that is not below its parameter's bound under `subst`, and its position.
    pub(crate) fn violated_bound(
        &self,
        params: &'a [TypeParam<'a>],
        args: &[Ty<'a>],
        subst: Subst<'_, 'a>,
    ) -> Option<(usize, BoundViolation<'a>)> {
        params.iter().zip(args).enumerate().find_map(|(position, (param, &arg))| {
            let bound = self.program.types.subst(param.bound, subst);
            let holds = bound.is_object() || self.is_subtype(arg, bound);
            (!holds).then_some((position, BoundViolation { param, arg, bound }))
        })
    }

    fn known_ok(&mut self, ty: Ty<'a>) -> &mut FxHashSet<Ty<'a>> {
        if ty.has_params() { &mut self.ok_in_scope } else { &mut self.ok_everywhere }
    }
}
