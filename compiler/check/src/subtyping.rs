//! Subtyping, `Δ ⊢ S <: T`, and least common supertypes.

use fgj_types::{ClassId, Subst, Ty, TyKind};

use crate::{Checker, Judgement};

impl<'a> Checker<'_, 'a> {
    /// `sub <: sup` as a premise of a rule.
    #[inline]
    pub(crate) fn subtype(&mut self, sub: Ty<'a>, sup: Ty<'a>) -> bool {
        let holds = sub == sup || self.is_subtype(sub, sup);
        if self.proof.is_some() && holds {
            self.spell_out(sub, sup);
        }
        holds
    }

    /// S-REFL, or else S-TRANS over at most one S-VAR, one S-PART and a chain of S-CLASS. That is
    /// every derivation for a class type, because a bound is no type parameter.
    pub(crate) fn is_subtype(&self, sub: Ty<'a>, sup: Ty<'a>) -> bool {
        let bound = self.bound(sub);
        sub == sup || self.is_below(bound, sup) || bound.has_error() || sup.has_error()
    }

    /// S-VAR, which is also `bound_Δ(T)`: a type parameter is below its bound.
    pub(crate) fn bound(&self, ty: Ty<'a>) -> Ty<'a> {
        match ty.kind() {
            TyKind::Param(param) => self.scope.get(param).map_or(self.error, |p| p.bound),
            _ => ty,
        }
    }

    fn is_below(&self, sub: Ty<'a>, sup: Ty<'a>) -> bool {
        match sup.kind() {
            // S-PART, and S-CLASS as often as it takes. Type arguments are invariant.
            TyKind::Class(class, args) => self.program.args_at(sub, class) == Some(args),
            // S-INTER
            TyKind::Intersection(parts) => parts.iter().all(|&part| self.is_below(sub, part)),
            _ => false,
        }
    }

    /// The single steps of a subtyping that [`Self::is_subtype`] has taken in one stride.
    #[cold]
    fn spell_out(&mut self, sub: Ty<'a>, sup: Ty<'a>) {
        let (premises, judgement) = (self.premises(), Judgement::Subtype(sub, sup));
        if sub == sup {
            return self.axiom("S-REFL", judgement);
        }
        if let TyKind::Intersection(parts) = sup.kind()
            && self.bound(sub) != sup
        {
            parts.iter().for_each(|&part| self.spell_out(sub, part));
            return self.conclude(premises, "S-INTER", judgement);
        }
        let (rule, direct) = match sub.kind() {
            TyKind::Class(class, args) => {
                let class = &self.program[class];
                let header = class.superclass.iter().chain(class.interfaces);
                let here = |ty| self.program.types.subst(ty, Subst::class(args));
                ("S-CLASS", header.map(|written| here(written.ty)).collect())
            }
            TyKind::Intersection(parts) => ("S-PART", parts.to_vec()),
            _ => ("S-VAR", vec![self.bound(sub)]),
        };
        if direct.contains(&sup) {
            self.axiom(rule, judgement);
        } else if let Some(&next) = direct.iter().find(|&&next| self.is_subtype(next, sup)) {
            self.axiom(rule, Judgement::Subtype(sub, next));
            self.spell_out(next, sup);
            self.conclude(premises, "S-TRANS", judgement);
        }
    }

    /// The interfaces that a class type or an intersection is below. One may come twice.
    pub(crate) fn interfaces(&self, ty: Ty<'a>) -> impl Iterator<Item = Ty<'a>> {
        let program = self.program;
        (0..ty.conjuncts().len()).flat_map(move |index| {
            let part = ty.conjuncts()[index];
            let (class, args) = part.as_class().unwrap_or((ClassId::OBJECT, &[]));
            let above = program[class].all_interfaces.iter();
            let above = above.map(move |&above| program.types.subst(above, Subst::class(args)));
            program.is_interface(class).then_some(part).into_iter().chain(above)
        })
    }

    /// `a ⊔ b`, the intersection of all common supertypes. So `a ⊔ b <: T` exactly if `a <: T` and
    /// `b <: T`. For a `Duck` and a `Goose` it may be `Flier & Swimmer`.
    pub(crate) fn join(&self, a: Ty<'a>, b: Ty<'a>) -> Ty<'a> {
        if a == b {
            return a;
        }
        let (a, b) = (self.bound(a), self.bound(b));
        let Some(superclass) = self.common_superclass(a.conjuncts()[0], b.conjuncts()[0]) else {
            return self.error;
        };
        let mut common = self.interfaces(a).filter(|&above| self.is_below(b, above)).peekable();
        match common.peek() {
            None => superclass,
            Some(_) => self.program.intersection(common.chain([superclass])),
        }
    }

    /// There is a least one, as the superclasses of a type form a chain.
    fn common_superclass(&self, a: Ty<'a>, b: Ty<'a>) -> Option<Ty<'a>> {
        let (program, (class_a, _), (class_b, _)) = (self.program, a.as_class()?, b.as_class()?);
        if a.has_error() || b.has_error() {
            return None;
        }
        let common = program[program.common_ancestor(class_a, class_b)].depth;
        let from_common = |ty, depth: u32| program.supertypes(ty).skip((depth - common) as usize);
        from_common(a, program[class_a].depth)
            .zip(from_common(b, program[class_b].depth))
            .find_map(|(a, b)| (a == b).then_some(a))
    }
}
