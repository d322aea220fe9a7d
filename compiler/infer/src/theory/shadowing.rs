//! Inside `class List<A>` no annotation can name a class `A`, so a solution should not need to.

use fgj_types::{ClassId, Ty};
use smallvec::SmallVec;

use super::Theory;
use super::scope::ScopeId;
use super::site::SiteState;
use super::store::{as_var, parts};
use super::visited::Visited;
use crate::reason::{Premise, Reason};

impl<'a> Theory<'_, 'a> {
    /// The classes that the type parameters of a scope hide.
    pub(super) fn shadowed(&self, scope: ScopeId) -> SmallVec<[ClassId; 2]> {
        let program = self.program;
        let method =
            self.scopes[scope].method.filter(|_| self.env.has_shadowing && self.terms.nameable);
        let generics = method.into_iter().flat_map(|method| {
            let written = program[method].written.generics.unwrap_or_default();
            program[program[method].class].generics.iter().chain(written)
        });
        generics.filter_map(|generic| program.class_hidden_by(generic)).collect()
    }

    pub(super) fn has_shadows(&self, scope: ScopeId) -> bool {
        self.env.has_shadowing && !self.shadowed(scope).is_empty()
    }

    /// Why the solution has an annotation that can't be written, if it does.
    pub fn unnameable(&mut self) -> Option<Reason> {
        let why = self.env.has_shadowing.then(|| self.scopes.ids())?.find_map(|scope| {
            let hidden = Some(self.shadowed(scope)).filter(|classes| !classes.is_empty())?;
            let (mut visited, annotations) = (Visited::default(), self.annotations(scope));
            annotations
                .into_iter()
                .find_map(|(ty, why)| self.mention(ty, &hidden, why, &mut visited))
        })?;
        Some(self.reasons.both(why, Premise::Nameable.into()))
    }

    /// The types that a completion writes in a scope, each with why it does. It leaves out a bound
    /// that is `Object`.
    fn annotations(&self, id: ScopeId) -> Vec<(Ty<'a>, Reason)> {
        let scope = &self.scopes[id];
        let bounds = scope.bounds.iter().filter(|&&bound| !self.store.peek(bound).is_object());
        let signature = bounds.chain(scope.params).chain([&scope.result]);
        let creations = self.sites.creations.iter().filter(|creation| creation.scope == id);
        let types = signature.copied().chain(creations.map(|creation| creation.ty));
        let mut annotations: Vec<_> = types.map(|ty| (ty, Reason::Given)).collect();
        for site in self.sites.all.iter().filter(|site| site.scope == id) {
            if let SiteState::Call(callee) = site.state {
                let images = self.instances.images.iter();
                let images = images.filter(|image| Some(image.instance) == callee.instance);
                let generics = images.filter(|image| self.store[image.source].binding.is_none());
                let types =
                    callee.type_args.iter().copied().chain(generics.map(|image| image.ty.value));
                annotations.extend(types.map(|ty| (ty, callee.why)));
            }
        }
        annotations
    }

    /// Why a type mentions one of the classes, if it does.
    fn mention(
        &mut self,
        ty: Ty<'a>,
        hidden: &[ClassId],
        mut why: Reason,
        visited: &mut Visited<Ty<'a>>,
    ) -> Option<Reason> {
        let ty = Some(self.resolve(ty, &mut why)).filter(|&ty| visited.enter(ty))?;
        if let Some(var) = as_var(ty) {
            let upper = self.reasons.using(self.store[var].upper?, &mut why);
            return self.mention(upper, hidden, why, visited);
        }
        match ty.as_class().is_some_and(|(class, _)| hidden.contains(&class)) {
            true => Some(why),
            false => parts(ty).iter().find_map(|&part| self.mention(part, hidden, why, visited)),
        }
    }
}
