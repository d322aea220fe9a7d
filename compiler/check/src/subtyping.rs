//! Subtyping, `Δ ⊢ S <: T`, and least common supertypes.

use fgj_types::{Ty, TyKind};

use crate::Checker;

impl<'a> Checker<'_, 'a> {
    /// S-REFL, or else S-TRANS over at most one S-VAR and a chain of S-CLASS. That is every
    /// derivation, because a bound is a class type.
    pub(crate) fn is_subtype(&self, sub: Ty<'a>, sup: Ty<'a>) -> bool {
        let bound = self.bound(sub);
        sub == sup || self.is_subclass_type(bound, sup) || bound.has_error() || sup.has_error()
    }

    /// S-VAR, which is also `bound_Δ(T)`: a type parameter is below its bound.
    pub(crate) fn bound(&self, ty: Ty<'a>) -> Ty<'a> {
        match ty.kind() {
            TyKind::Param(param) => self.scope.get(param).map_or(self.error, |p| p.bound),
            _ => ty,
        }
    }

    /// S-CLASS, as often as it takes to reach the class of `sup`. Type arguments are invariant.
    fn is_subclass_type(&self, sub: Ty<'a>, sup: Ty<'a>) -> bool {
        sup.as_class().is_some_and(|(class, args)| self.program.args_at(sub, class) == Some(args))
    }

    /// The least common supertype. There is one, as the supertypes of a type form a chain.
    pub(crate) fn join(&self, a: Ty<'a>, b: Ty<'a>) -> Ty<'a> {
        if a == b {
            return a;
        }
        let (a, b) = (self.bound(a), self.bound(b));
        let (Some((class_a, _)), Some((class_b, _))) = (a.as_class(), b.as_class()) else {
            return self.error;
        };
        if a.has_error() || b.has_error() {
            return self.error;
        }
        let program = self.program;
        let common = program[program.common_ancestor(class_a, class_b)].depth;
        let from_common = |ty, depth: u32| program.supertypes(ty).skip((depth - common) as usize);
        from_common(a, program[class_a].depth)
            .zip(from_common(b, program[class_b].depth))
            .find_map(|(a, b)| (a == b).then_some(a))
            .unwrap_or(self.error)
    }
}
