//! Subtyping, well-formedness and member lookup in the model.

use std::iter::{successors, zip};

use super::model::{Class, Generic, Method, Program, Scope, Signature, Subst, Type, substitution};

impl Program {
    /// `Object` and type parameters have no declaration.
    pub(super) fn class(&self, name: char) -> Option<&Class> {
        self.classes.iter().find(|class| class.name == name)
    }

    /// The type itself, then each type above it.
    pub(super) fn supertypes(&self, ty: &Type, scope: &Scope) -> impl Iterator<Item = Type> {
        successors(Some(ty.clone()), move |ty| match self.class(ty.name) {
            Some(class) => Some(class.parent.subst(&substitution(&class.generics, &ty.args))),
            None => Some(scope.iter().find(|generic| generic.name == ty.name)?.bound.clone()),
        })
    }

    pub(super) fn is_subtype(&self, sub: &Type, sup: &Type, scope: &Scope) -> bool {
        self.supertypes(sub, scope).any(|ty| ty == *sup)
    }

    pub(super) fn is_well_formed(&self, ty: &Type, scope: &Scope) -> bool {
        self.class(ty.name).is_none_or(|class| {
            self.are_within_bounds(&ty.args, &class.generics, &Subst::new(), scope)
        })
    }

    /// Whether `args` may stand for `generics`, whose bounds `outer` applies to as well.
    pub(super) fn are_within_bounds(
        &self,
        args: &[Type],
        generics: &[Generic],
        outer: &Subst,
        scope: &Scope,
    ) -> bool {
        let subst = [outer.clone(), substitution(generics, args)].concat();
        zip(args, generics).all(|(arg, generic)| {
            self.is_well_formed(arg, scope)
                && self.is_subtype(arg, &generic.bound.subst(&subst), scope)
        })
    }

    /// The classes at and above a type, each with what its parameters stand for.
    fn declarations(&self, ty: &Type, scope: &Scope) -> impl Iterator<Item = (&Class, Subst)> {
        self.supertypes(ty, scope).filter_map(|ty| {
            let class = self.class(ty.name)?;
            Some((class, substitution(&class.generics, &ty.args)))
        })
    }

    /// In the order of the constructor.
    pub(super) fn fields(&self, ty: &Type, scope: &Scope) -> Vec<(char, Type)> {
        let classes: Vec<_> = self.declarations(ty, scope).collect();
        let fields = classes.iter().rev().flat_map(|(class, subst)| {
            class.fields.iter().map(move |(name, ty)| (*name, ty.subst(subst)))
        });
        fields.collect()
    }

    /// The nearest declaration, and what the parameters of its class stand for.
    pub(super) fn method(&self, ty: &Type, name: char, scope: &Scope) -> Option<(&Method, Subst)> {
        self.declarations(ty, scope).find_map(|(class, subst)| {
            Some((class.methods.iter().find(|method| method.name == name)?, subst))
        })
    }

    /// What an override in `class` has to agree with.
    pub(super) fn inherited(&self, class: &Class, name: char) -> Option<(&Method, Signature)> {
        let (method, subst) = self.method(&class.parent, name, &class.generics)?;
        Some((method, method.signature.subst(&subst)))
    }
}
