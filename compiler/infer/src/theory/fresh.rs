//! New variables. One that the search makes gets the same identity whenever it is made again, so
//! that what was learnt about it still applies.

use fgj_types::{ClassId, MethodId, Ty};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::instance::Occasion;
use super::scope::ScopeId;
use super::site::SiteId;
use super::store::Var;
use super::{Theory, Undo};
use crate::few::few;
use crate::reason::{Reason, Step};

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
    /// The type parameter of this root that lets an override keep this variable.
    Inherited(ScopeId, Var),
}

/// The first variable of each role.
pub(super) type Roles = FxHashMap<Role, Var>;

impl<'a> Theory<'_, 'a> {
    /// A variable for the constraints that hold before any decision.
    pub(super) fn fresh(&mut self, scope: ScopeId) -> Ty<'a> {
        let ty = self.fresh_join(scope);
        self.enlist(Var::from_usize(self.store.len() - 1), 0);
        ty
    }

    /// A variable that no annotation shows, such as the type of a conditional. It needs no value:
    /// its lower bounds meet its upper bounds, and their join may well be an intersection.
    pub(super) fn fresh_join(&mut self, scope: ScopeId) -> Ty<'a> {
        debug_assert!(!self.store.is_recording(), "it would have no identity");
        let var = self.store.create(&self.program.types, scope);
        self.store.ty(var)
    }

    pub(super) fn fresh_for(&mut self, role: Role, scope: ScopeId, depth: u32) -> Var {
        let var = self.first_of(role, scope, 1);
        self.enlist(var, depth);
        var
    }

    pub(super) fn fresh_list(
        &mut self,
        role: Role,
        scope: ScopeId,
        count: usize,
        depth: u32,
    ) -> SmallVec<[Ty<'a>; 4]> {
        if count == 0 {
            return SmallVec::new();
        }
        let first = self.first_of(role, scope, count);
        few((0..count).map(|offset| self.enlist(first + offset, depth)))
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
        let first = Var::from_usize(self.store.len());
        if self.store.is_recording() {
            let known = *self.roles.entry(role).or_insert(first);
            if known != first {
                return known;
            }
        }
        for _ in 0..count {
            self.store.create(&self.program.types, scope);
        }
        first
    }

    /// Puts a variable among those that the solution must give a value.
    fn enlist(&mut self, var: Var, depth: u32) -> Ty<'a> {
        if depth > 0 {
            self.store.edit(var).depth = depth;
        }
        let stage = self.scopes[self.store[var].scope].stage;
        self.scopes.stages[stage].variables.push(var);
        self.record(Undo::Enlist(stage));
        self.store.ty(var)
    }
}
