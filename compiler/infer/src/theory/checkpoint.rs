//! Saving what the theory knows, and going back to it.

use fgj_types::{ClassId, TyKind};
use rustc_hash::FxHashMap;

use super::Theory;
use super::instance::{ImageId, InstanceId, InstancesLength};
use super::recursion::Twin;
use super::scope::{ScopeId, StageId};
use super::site::{SiteId, SiteState};
use super::store::{Snapshot, Var};
use crate::environment::classes;
use crate::few::few;
use crate::problem::Terms;
use crate::reason::Reason;

/// How to take back a change that is not in the store.
pub(super) enum Undo<'a> {
    Enlist(StageId),
    Site(SiteId, SiteState<'a>),
    Unfold(ImageId, Twin<'a>),
    Exact(InstanceId),
    Close(ScopeId),
    Extra,
    Use,
    Guess,
}

/// The numbers are the lengths of lists that only grow.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    store: Snapshot,
    instances: InstancesLength,
    undo: usize,
    pub reasons: usize,
}

/// Clearing a table takes as long as it is large, which one big problem would make it.
pub(super) fn empty<K, V>(table: &mut FxHashMap<K, V>) {
    if table.capacity() > 256 { *table = FxHashMap::default() } else { table.clear() }
}

impl<'a> Theory<'_, 'a> {
    /// Forgets the last problem.
    pub(super) fn reset(&mut self, terms: &Terms) {
        self.terms = terms.clone();
        self.scopes.clear();
        self.sites.clear();
        self.store.clear();
        self.instances.clear();
        self.reasons.truncate(0);
        empty(&mut self.roles);
        self.occurrences.clear();
        self.tasks.clear();
        self.undo.clear();
        self.requests.clear();
    }

    #[inline]
    pub(super) fn record(&mut self, undo: Undo<'a>) {
        if self.store.is_recording() {
            self.undo.push(undo);
        }
    }

    pub fn checkpoint(&mut self) -> Checkpoint {
        debug_assert!(self.tasks.is_empty() || self.clock.halt().is_some(), "tasks would be lost");
        Checkpoint {
            store: self.store.snapshot(),
            instances: self.instances.length(),
            undo: self.undo.len(),
            reasons: self.reasons.len(),
        }
    }

    pub fn restore(&mut self, to: Checkpoint) {
        for undo in self.undo.drain(to.undo..).rev() {
            match undo {
                Undo::Enlist(stage) => _ = self.scopes.stages[stage].variables.pop(),
                Undo::Site(site, state) => self.sites[site].state = state,
                Undo::Unfold(image, twin) => self.instances[image].waits_for = Some(twin),
                Undo::Exact(instance) => self.instances[instance].exact = None,
                Undo::Close(kin) => self.scopes[kin].closed = None,
                Undo::Extra => _ = self.scopes.extras.pop(),
                Undo::Use => _ = self.scopes.uses.pop(),
                Undo::Guess => _ = self.scopes.guesses.pop(),
            }
        }
        self.instances.truncate(to.instances);
        self.store.roll_back(to.store);
        self.reasons.truncate(to.reasons);
        self.occurrences.forget_walks();
        self.tasks.clear();
        self.requests.clear();
    }

    /// Visits each variable older than `known` that has been put below another class since a
    /// checkpoint, with that class and the reason. Interfaces are left out.
    pub fn ceilings_since(
        &mut self,
        since: Checkpoint,
        known: Var,
        mut visit: impl FnMut(Var, ClassId, Reason),
    ) {
        let edited = self.store.edited_since(since.store).filter(|&(var, _)| var < known);
        let mut edited = few::<[_; 16]>(edited);
        edited.sort_by_key(|&(var, _)| var);
        edited.dedup_by_key(|&mut (var, _)| var);
        for (var, before) in edited {
            let mut why = Reason::Given;
            let inside = self.resolve_inside(self.store.ty(var), &mut why);
            debug_assert!(!matches!(inside.kind(), TyKind::Var(_)));
            if let Some(class) = classes(inside.conjuncts()).next()
                && class != before
                && !self.program.is_interface(class)
            {
                visit(var, class, why);
            }
        }
    }

    /// Unmarks every variable. See [`Store::is_marked`](super::Store::is_marked).
    pub fn begin_marking(&mut self) {
        self.store.begin_marking();
    }

    pub fn mark(&mut self, var: Var) {
        self.store.mark(var);
    }
}
