//! Inside `class List<A>` no annotation can name a class `A`, so a solution should not need to.

use fgj_types::{ClassId, Ty};
use smallvec::SmallVec;

use super::Solver;
use super::choice::Choice;
use super::member::SiteState;
use super::reason::{Premise, Reason};
use super::scope::ScopeId;
use super::store::as_var;
use super::visited::Visited;

impl<'a> Solver<'_, 'a> {
    /// The classes that the type parameters of a scope hide.
    pub(super) fn shadowed(&self, scope: ScopeId) -> SmallVec<[ClassId; 2]> {
        let program = self.program;
        let method =
            self.scopes[scope].method.filter(|_| self.env.has_shadowing && self.rules.nameable);
        let generics = method.into_iter().flat_map(|method| {
            let written = program[method].written.generics.unwrap_or_default();
            program[program[method].class].generics.iter().chain(written)
        });
        generics.filter_map(|generic| program.class_hidden_by(generic)).collect()
    }

    /// A choice with no alternative, if the solution has an annotation that can't be written.
    pub(super) fn refuse_shadowed_classes(&mut self) -> Option<Choice<'a>> {
        let mut scopes = self
            .scopes
            .indices()
            .filter(|_| self.env.has_shadowing)
            .collect::<Vec<_>>()
            .into_iter();
        let why = scopes.find_map(|scope| {
            let classes = Some(self.shadowed(scope)).filter(|classes| !classes.is_empty())?;
            let mut visited = Visited::default();
            let annotations = self.annotations(scope);
            annotations
                .into_iter()
                .find_map(|(ty, why)| self.mention(ty, &classes, why, &mut visited))
        })?;
        Some(Choice::new([], self.reasons.both(why, Reason::Premise(Premise::Nameable))))
    }

    /// The types that a completion writes in a scope, each with why it does.
    fn annotations(&self, id: ScopeId) -> Vec<(Ty<'a>, Reason)> {
        let scope = &self.scopes[id];
        let signature = scope.bounds.iter().chain(scope.params).chain([&scope.result]);
        let creations = self.creations.iter().filter(|creation| creation.scope == id);
        let types = signature.copied().chain(creations.map(|creation| creation.ty));
        let mut annotations: Vec<_> = types.map(|ty| (ty, Reason::Given)).collect();
        for site in self.sites.iter().filter(|site| site.scope == id) {
            if let SiteState::Call(callee) = site.state {
                let images =
                    self.images.iter().filter(|image| Some(image.instance) == callee.instance);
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
        classes: &[ClassId],
        mut why: Reason,
        visited: &mut Visited<Ty<'a>>,
    ) -> Option<Reason> {
        let ty = Some(self.resolve(ty, &mut why)).filter(|&ty| visited.enter(ty))?;
        if let Some(var) = as_var(ty) {
            let upper = self.reasons.using(self.store[var].upper?, &mut why);
            return self.mention(upper, classes, why, visited);
        }
        let (class, args) = ty.as_class()?;
        match classes.contains(&class) {
            true => Some(why),
            false => args.iter().find_map(|&arg| self.mention(arg, classes, why, visited)),
        }
    }
}
