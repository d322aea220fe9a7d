//! Drawing every conclusion that needs no choice.

use fgj_types::{ClassId, Ty};

use super::Theory;
use super::floor::Floor;
use super::scope::ScopeId;
use super::store::{Var, Watcher, as_var};
use crate::environment::classes;
use crate::reason::{Conflict, Fact, Reason, Step};

/// A consequence that is yet to be drawn.
#[derive(Clone, Copy)]
pub(super) enum Task<'a> {
    Subtype { scope: ScopeId, sub: Ty<'a>, sup: Ty<'a>, why: Reason },
    Floor(Ty<'a>, Fact<Floor<'a>>),
    Notify(Watcher),
}

impl<'a> Theory<'_, 'a> {
    /// Leaves tasks undone only if the clock halts, which ends the search too.
    #[inline]
    pub(super) fn propagate(&mut self) -> Step {
        while let Some(task) = self.tasks.pop_front() {
            self.perform(task)?;
            if self.clock.tick(self.program) {
                break;
            }
        }
        Ok(())
    }

    fn perform(&mut self, task: Task<'a>) -> Step {
        match task {
            Task::Subtype { scope, sub, sup, why } => self.subtype(scope, sub, sup, why),
            Task::Floor(ty, floor) => self.raise_floor(ty, floor),
            Task::Notify(Watcher::Site(site)) => self.advance(site),
            Task::Notify(Watcher::Cast(cast, why)) => self.keep_quiet(cast, why),
            Task::Notify(Watcher::Source(image)) => self.forward(image),
            Task::Notify(Watcher::Image(image)) => self.suspect(image),
            Task::Notify(Watcher::NotBelow(var, class, why)) => self.not_below(var, class, why),
            Task::Notify(Watcher::Origin(_) | Watcher::Result(_)) => Ok(()),
        }
    }

    /// Called when a variable's binding, upper bound or floor changes.
    pub(super) fn changed(&mut self, var: Var) {
        self.store.count_change(var);
        let is_idle = |watcher: &_| matches!(watcher, Watcher::Origin(_) | Watcher::Result(_));
        for watcher in self.store.watchers(var).filter(|watcher| !is_idle(watcher)) {
            self.tasks.push_back(Task::Notify(watcher));
        }
    }

    fn not_below(&mut self, var: Var, class: ClassId, mut why: Reason) -> Step {
        let inside = self.resolve_inside(self.store.ty(var), &mut why);
        let is_lower = |own| own != class && self.program.is_subclass(own, class);
        if classes(inside.conjuncts()).any(is_lower) { Err(Conflict(why)) } else { Ok(()) }
    }

    /// What a type is bound to, or else its upper bound, with the reason for it added to `why`.
    pub(super) fn resolve_inside(&mut self, ty: Ty<'a>, why: &mut Reason) -> Ty<'a> {
        let ty = self.resolve(ty, why);
        as_var(ty).map_or(ty, |var| self.using_upper(var, why))
    }

    pub(super) fn using_upper(&mut self, var: Var, why: &mut Reason) -> Ty<'a> {
        if let Some(upper) = self.store[var].upper {
            self.reasons.add(why, upper.why);
        }
        self.upper(var)
    }

    pub fn upper(&self, var: Var) -> Ty<'a> {
        self.store[var].upper.map_or(self.program[ClassId::OBJECT].self_type, |upper| upper.value)
    }
}
