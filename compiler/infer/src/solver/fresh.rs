//! New variables. One that the search makes gets the same identity whenever it is made again, so
//! that what was learnt about it still applies.

use fgj_types::{ClassId, MethodId, Ty};

use super::instance::Occasion;
use super::member::SiteId;
use super::reason::{Reason, Step};
use super::scope::ScopeId;
use super::store::Var;
use super::{Solver, Undo};

/// What a run of variables stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    /// The type arguments that a site's receiver gives to a class.
    Receiver(SiteId, ClassId),
    /// The type arguments of a call, if it goes to this method.
    Call(SiteId, MethodId),
    /// The type arguments that a variable gives to a class.
    Argument(Var, ClassId),
    /// What a variable of another method becomes.
    Image(Occasion, Var),
    /// The type parameter of an overridden method that lets an override keep this variable.
    Inherited(Var),
}

impl<'a> Solver<'_, 'a> {
    /// A variable for the constraints that hold before any decision.
    pub(super) fn fresh(&mut self, scope: ScopeId) -> Ty<'a> {
        let var = self.store.create(&self.program.types, scope, None);
        self.enlist(var, 0)
    }

    pub(super) fn fresh_for(&mut self, role: Role, scope: ScopeId, depth: u32) -> Ty<'a> {
        let var = self.first_of(role, scope, 1);
        self.enlist(var, depth)
    }

    pub(super) fn fresh_list(
        &mut self,
        role: Role,
        scope: ScopeId,
        count: usize,
        depth: u32,
    ) -> smallvec::SmallVec<[Ty<'a>; 4]> {
        if count == 0 {
            return smallvec::SmallVec::new();
        }
        let first = self.first_of(role, scope, count);
        (0..count).map(|offset| self.enlist(first + offset, depth)).collect()
    }

    /// A well-formed `C<ā>` with new variables `ā`.
    pub(super) fn fresh_class_type(
        &mut self,
        role: Role,
        scope: ScopeId,
        class: ClassId,
        depth: u32,
        why: Reason,
    ) -> Step<Ty<'a>> {
        let declared = &self.program[class];
        if declared.generics.is_empty() {
            return Ok(declared.self_type);
        }
        let args = self.fresh_list(role, scope, declared.generics.len(), depth);
        self.within_bounds(scope, class, &args, why)?;
        Ok(self.program.types.class(class, &args))
    }

    fn first_of(&mut self, role: Role, scope: ScopeId, count: usize) -> Var {
        if let Some(&first) = self.roles.get(&role) {
            return first;
        }
        let origin = if let Role::Image(_, source) = role { Some(source) } else { None };
        let first = Var::from_usize(self.store.len());
        for _ in 0..count {
            self.store.create(&self.program.types, scope, origin);
        }
        if self.is_searching {
            self.roles.insert(role, first);
        }
        first
    }

    /// Puts a variable among those that the solution must give a value.
    fn enlist(&mut self, var: Var, depth: u32) -> Ty<'a> {
        if depth > 0 {
            self.store.edit(var).depth = depth;
        }
        let stage = self.scopes[self.store[var].scope].stage;
        self.stages[stage].variables.push(var);
        self.record(Undo::Enlist(stage));
        self.store.ty(var)
    }
}
