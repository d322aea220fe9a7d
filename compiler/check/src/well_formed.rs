//! Well-formed types, `Δ ⊢ T ok`.

use fgj_source::Span;
use fgj_types::{ClassId, Declarations, MethodId, Param, Subst, Ty, TyKind, TypeParam};
use rustc_hash::FxHashSet;

use crate::{Checker, Judgement};

/// Up to this size, checking a type again is cheaper than remembering it.
const SMALL: u32 = 8;

/// A type argument that is not below the bound of its parameter.
pub(crate) struct BoundViolation<'a> {
    pub(crate) param: &'a TypeParam<'a>,
    pub(crate) arg: Ty<'a>,
    /// With the arguments substituted.
    pub(crate) bound: Ty<'a>,
}

/// Why no class could be below all the types of an intersection.
pub(crate) enum BadBound<'a> {
    TwoClasses([Ty<'a>; 2]),
    TwoInstantiations([Ty<'a>; 2]),
    ConflictingDefaults([MethodId; 2]),
}

pub(crate) enum IllFormed<'a> {
    /// The class type, perhaps a part of the type in question, has an argument out of bounds.
    OutOfBounds(Ty<'a>, BoundViolation<'a>),
    OutOfScope,
}

impl<'a> Checker<'_, 'a> {
    /// Reports `ty` at `span` unless it is well formed, and returns whether it is.
    #[inline]
    pub(crate) fn require_ok(&mut self, ty: Ty<'a>, span: Span) -> bool {
        // Most types are a class without arguments, for which WF-CLASS has no premise.
        let is_plain = matches!(ty.kind(), TyKind::Class(_, []));
        is_plain && self.proof.is_none()
            || self.type_ok(ty).map_err(|why| self.ill_formed(*why, span)).is_ok()
    }

    fn type_ok(&mut self, ty: Ty<'a>) -> Result<(), Box<IllFormed<'a>>> {
        let premises = self.premises();
        let rule = match ty.kind() {
            TyKind::Class(ClassId::OBJECT, _) | TyKind::Error => "WF-OBJECT",
            TyKind::Class(_, []) => "WF-CLASS",
            TyKind::Class(class, args) => {
                if ty.size() <= SMALL {
                    self.wf_class(ty, class, args)?;
                } else if !self.known_ok(ty).contains(&ty) {
                    self.wf_class(ty, class, args)?;
                    self.known_ok(ty).insert(ty);
                }
                "WF-CLASS"
            }
            TyKind::Param(param) => self.wf_var(param).map(|()| "WF-VAR")?,
            TyKind::Var(_) | TyKind::Intersection(_) => {
                return Err(Box::new(IllFormed::OutOfScope));
            }
        };
        self.conclude(premises, rule, Judgement::WellFormed(ty));
        Ok(())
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

    /// WF-INTER: the bound `N & I₁ & … & Iₙ` is well formed if its parts are, and an abstract class
    /// with that header and no members would be.
    pub(crate) fn wf_inter(&mut self, bound: Ty<'a>, span: Span) {
        let premises = self.premises();
        if !bound.conjuncts().iter().all(|&part| self.require_ok(part, span)) || bound.has_error() {
            return;
        }
        match self.meetings_in_bound(bound) {
            Ok(meetings) => meetings.iter().for_each(|meeting| self.agree(bound, meeting, span)),
            Err(why) => self.bad_bound(bound, &why, span),
        }
        self.conclude(premises, "WF-INTER", Judgement::WellFormed(bound));
    }

    /// The declarations that come together in an intersection, if Java allows it as a header.
    fn meetings_in_bound(&self, bound: Ty<'a>) -> Result<Vec<Declarations>, BadBound<'a>> {
        let (program, parts) = (self.program, bound.conjuncts());
        // A class comes first.
        if parts[1].as_class().is_some_and(|(second, _)| !program.is_interface(second)) {
            return Err(BadBound::TwoClasses([parts[0], parts[1]]));
        }
        let mut meetings = Vec::new();
        for (interface, args) in self.interfaces(bound).filter_map(Ty::as_class) {
            if let Some(first) = program.args_at(bound, interface).filter(|&first| first != args) {
                let both = [first, args].map(|args| program.types.class(interface, args));
                return Err(BadBound::TwoInstantiations(both));
            }
            for &method in program[interface].methods {
                let meeting = self.declarations(bound, program[method].name.symbol);
                let &[first, second, ..] = &meeting[..] else { continue };
                if program.is_interface(program[first].class) && program[first].has_body() {
                    return Err(BadBound::ConflictingDefaults([first, second]));
                }
                if !meetings.contains(&meeting) {
                    meetings.push(meeting);
                }
            }
        }
        Ok(meetings)
    }

    /// The first of `args` that is not below its parameter's bound under `subst`, and its position.
    pub(crate) fn violated_bound(
        &mut self,
        params: &'a [TypeParam<'a>],
        args: &[Ty<'a>],
        subst: Subst<'_, 'a>,
    ) -> Option<(usize, BoundViolation<'a>)> {
        params.iter().zip(args).enumerate().find_map(|(position, (param, &arg))| {
            let bound = self.program.types.subst(param.bound, subst);
            let holds = bound.is_object() || self.subtype(arg, bound);
            (!holds).then_some((position, BoundViolation { param, arg, bound }))
        })
    }

    fn known_ok(&mut self, ty: Ty<'a>) -> &mut FxHashSet<Ty<'a>> {
        if ty.has_params() { &mut self.ok_in_scope } else { &mut self.ok_everywhere }
    }
}
