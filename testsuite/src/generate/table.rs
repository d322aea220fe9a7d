//! Subtyping, well-formedness and member lookup in the model.

use std::iter::zip;

use super::model::{
    AND, Class, Generic, Method, OBJECT, Program, Scope, Signature, Subst, Type, substitution,
};

impl Program {
    /// `Object` and type parameters have no declaration.
    pub(super) fn class(&self, name: char) -> Option<&Class> {
        self.classes.iter().find(|class| class.name == name)
    }

    /// The type itself, then each type above it: the classes before the interfaces.
    pub(super) fn supertypes(
        &self,
        ty: &Type,
        scope: &Scope,
    ) -> impl Iterator<Item = Type> + use<> {
        let (mut pending, mut found) = (vec![ty.clone()], Vec::new());
        while let Some(ty) = pending.pop() {
            let first = pending.len();
            match self.class(ty.name) {
                _ if found.contains(&ty) => continue,
                Some(class) => {
                    let subst = substitution(&class.generics, &ty.args);
                    pending.extend(class.supertypes().map(|above| above.subst(&subst)));
                }
                None if ty.name == AND => pending.extend(ty.args.iter().cloned()),
                None if ty.is_native() => pending.push(OBJECT),
                None => pending
                    .extend(scope.iter().find(|g| g.name == ty.name).map(|g| g.bound.clone())),
            }
            pending[first..].reverse();
            found.extend((ty.name != AND).then_some(ty));
        }
        found.into_iter()
    }

    pub(super) fn is_subtype(&self, sub: &Type, sup: &Type, scope: &Scope) -> bool {
        match sup.name {
            AND => sup.args.iter().all(|conjunct| self.is_subtype(sub, conjunct, scope)),
            _ => sub == sup || self.supertypes(sub, scope).any(|ty| ty == *sup),
        }
    }

    pub(super) fn is_well_formed(&self, ty: &Type, scope: &Scope) -> bool {
        match self.class(ty.name) {
            Some(class) => self.are_within_bounds(&ty.args, &class.generics, &Subst::new(), scope),
            None => ty.args.iter().all(|conjunct| self.is_well_formed(conjunct, scope)),
        }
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
    pub(super) fn classes_above(
        &self,
        ty: &Type,
        scope: &Scope,
    ) -> impl Iterator<Item = (&Class, Subst)> + use<'_> {
        self.supertypes(ty, scope).filter_map(|ty| {
            let class = self.class(ty.name)?;
            Some((class, substitution(&class.generics, &ty.args)))
        })
    }

    /// In the order of the constructor.
    pub(super) fn fields(&self, ty: &Type, scope: &Scope) -> Vec<(char, Type)> {
        let classes: Vec<_> = self.classes_above(ty, scope).collect();
        let fields = classes.iter().rev().flat_map(|(class, subst)| {
            class.fields.iter().map(move |(name, ty)| (*name, ty.subst(subst)))
        });
        fields.collect()
    }

    /// The nearest declaration with the narrowest result, and what the parameters of its class stand for.
    pub(super) fn method(&self, ty: &Type, name: char, scope: &Scope) -> Option<(&Method, Subst)> {
        let all = self.declarations(ty, name, scope);
        let chosen = all.get(self.narrowest(&all, scope).unwrap_or(0))?;
        let (_, subst) =
            self.classes_above(ty, scope).find(|(c, _)| c.name == chosen.class.name)?;
        Some((chosen.method, subst))
    }

    /// What an override in `class` has to agree with.
    pub(super) fn inherited(&self, class: &Class, name: char) -> Option<(&Method, Signature)> {
        let header = Type { name: AND, args: class.supertypes().cloned().collect() };
        let (method, subst) = self.method(&header, name, &class.generics)?;
        Some((method, method.signature.subst(&subst)))
    }
}
