//! Drawing every conclusion that needs no choice.

use fgj_types::{ClassId, Ty, TyKind};

use super::Solver;
use super::reason::{Conflict, Fact, Reason, Step};
use super::scope::ScopeId;
use super::store::{Var, Watcher};

/// A consequence that is yet to be drawn.
#[derive(Clone, Copy)]
pub(super) enum Task<'a> {
    Subtype { scope: ScopeId, sub: Ty<'a>, sup: Ty<'a>, why: Reason },
    Floor(Ty<'a>, Fact<ClassId>),
    Notify(Watcher),
}

impl<'a> Solver<'_, 'a> {
    /// Leaves tasks undone only if the budget runs out, which the search then finds for itself.
    pub(super) fn propagate(&mut self) -> Step {
        while let Some(task) = self.tasks.pop_front() {
            match task {
                Task::Subtype { scope, sub, sup, why } => self.subtype(scope, sub, sup, why)?,
                Task::Floor(ty, floor) => self.raise_floor(ty, floor)?,
                Task::Notify(watcher) => self.notify(watcher)?,
            }
            if self.is_out_of_budget() {
                break;
            }
        }
        Ok(())
    }

    /// Called when a variable's binding, upper bound or floor changes.
    pub(super) fn changed(&mut self, var: Var) {
        self.count_change(var);
        self.tasks.extend(self.store.watchers(var).map(Task::Notify));
    }

    pub(super) fn count_change(&mut self, var: Var) {
        self.changes.all += 1;
        self.changes.visible += u64::from(self.is_visible(var));
    }

    fn notify(&mut self, watcher: Watcher) -> Step {
        match watcher {
            Watcher::Site(site) => self.advance(site),
            Watcher::Source(image) => self.forward(image),
            Watcher::Image(image) => {
                self.suspects.push(image);
                self.pull_floor(image)
            }
            Watcher::NotBelow(var, class, mut why) => {
                let ceiling = match self.resolve(self.store.ty(var), &mut why).kind() {
                    TyKind::Class(head, _) => head,
                    TyKind::Var(var) => self.ceiling(Var::from_raw(var), &mut why),
                    _ => return Ok(()),
                };
                let is_below = ceiling != class && self.program.is_subclass(ceiling, class);
                if is_below { Err(Conflict(why)) } else { Ok(()) }
            }
            Watcher::Bound(var) => {
                let mut why = Reason::Given;
                match self.resolve(self.store.ty(var), &mut why).kind() {
                    TyKind::Param(_) => Err(Conflict(why)),
                    _ => Ok(()),
                }
            }
        }
    }

    /// The class of a variable's upper bound, with the reason for it added to `why`.
    pub(super) fn ceiling(&mut self, var: Var, why: &mut Reason) -> ClassId {
        if let Some(upper) = self.store[var].upper {
            self.reasons.add(why, upper.why);
        }
        self.store.ceiling(var)
    }
}
