//! Java's conditions on a class with several supertypes, in the model.

use super::model::{
    AND, Class, ClassKind, Form, Method, Program, Scope, Signature, Type, method_names,
};

/// A method that a type has, with its signature as the type sees it.
pub struct Declaration<'p> {
    pub class: &'p Class,
    pub method: &'p Method,
    pub signature: Signature,
}

impl Declaration<'_> {
    fn is_abstract(&self) -> bool {
        self.method.form == Form::Abstract
    }
}

impl Program {
    /// The instance methods of this name at and above a type.
    pub(super) fn declarations(
        &self,
        ty: &Type,
        name: char,
        scope: &Scope,
    ) -> Vec<Declaration<'_>> {
        let declared = self.classes_above(ty, scope).filter_map(|(class, subst)| {
            let method = class.methods.iter().find(|m| m.name == name && m.form != Form::Static)?;
            Some(Declaration { class, method, signature: method.signature.subst(&subst) })
        });
        declared.collect()
    }

    /// Those that no other one overrides.
    fn nearest(&self, ty: &Type, name: char) -> Vec<Declaration<'_>> {
        let mut all = self.declarations(ty, name, &[]);
        let owners: Vec<Type> = all.iter().map(|it| it.class.this()).collect();
        all.retain(|it| {
            let mut others = owners.iter().filter(|other| other.name != it.class.name);
            !others.any(|other| self.supertypes(other, &[]).any(|ty| ty.name == it.class.name))
        });
        all
    }

    /// The position of the first whose result is below that of all.
    pub(super) fn narrowest(&self, all: &[Declaration], scope: &Scope) -> Option<usize> {
        all.iter().position(|it| self.is_narrowest(it, all, scope))
    }

    fn is_narrowest(&self, one: &Declaration, all: &[Declaration], scope: &Scope) -> bool {
        let (result, scope) = (&one.signature.result, [scope, &one.signature.generics].concat());
        all.iter().all(|other| self.is_subtype(result, &other.signature.result, &scope))
    }

    /// Whether each interface above the type is there at one instantiation.
    pub(super) fn has_one_instantiation(&self, ty: &Type, scope: &Scope) -> bool {
        let above: Vec<Type> = self.supertypes(ty, scope).collect();
        above.iter().all(|one| above.iter().all(|other| one.name != other.name || one == other))
    }

    /// Whether, wherever methods of this name meet, one method could override them all. In a bound
    /// of several types they don't meet at all.
    pub(super) fn can_be_overridden(&self, name: char) -> bool {
        let agree = |class: &Class| {
            let all = self.declarations(&class.this(), name, &class.generics);
            let head =
                |it: &Declaration| (it.signature.generics.clone(), it.signature.params.clone());
            let Some(narrowest) = self.narrowest(&all, &class.generics) else {
                return all.is_empty();
            };
            all.iter().all(|it| head(it) == head(&all[0]))
                && (narrowest == 0 || all[0].class.name != class.name)
        };
        let bounds = self.methods().flat_map(|(_, method)| &method.signature.generics);
        let mut intersections = bounds.map(|generic| &generic.bound).filter(|ty| ty.name == AND);
        self.classes.iter().all(agree) && intersections.all(|ty| self.nearest(ty, name).len() < 2)
    }

    /// Whether what the class inherits under this name obliges it to declare a method.
    pub(super) fn must_override(&self, class: &Class, name: char) -> bool {
        let nearest = self.nearest(&class.this(), name);
        let from_class = nearest.iter().find(|it| it.class.kind != ClassKind::Interface);
        match from_class.filter(|it| !it.is_abstract()) {
            Some(concrete) => !self.is_narrowest(concrete, &nearest, &class.generics),
            None if nearest.iter().all(Declaration::is_abstract) => {
                !nearest.is_empty() && class.can_be_made()
            }
            None => nearest.len() > 1,
        }
    }

    /// The name and signature of the method that a lambda of this type implements.
    pub(super) fn lambda_method(&self, ty: &Type, scope: &Scope) -> Option<(char, Signature)> {
        self.class(ty.name).filter(|class| class.kind == ClassKind::Interface)?;
        let is_abstract =
            |&name: &char| self.nearest(ty, name).iter().any(Declaration::is_abstract);
        let [name] = method_names().filter(is_abstract).collect::<Vec<_>>()[..] else {
            return None;
        };
        let (method, subst) = self.method(ty, name, scope)?;
        method.signature.generics.is_empty().then(|| (name, method.signature.subst(&subst)))
    }
}
