//! Saving the solver's state, and going back to it.

use rustc_hash::FxHashMap;

use super::agenda::Agenda;
use super::instance::{ImageId, InstanceId};
use super::member::{SiteId, SiteState};
use super::recursion::Twin;
use super::scope::StageId;
use super::store::Snapshot;
use super::{Changes, Rules, Solver};

/// How to take back a change that is not in the store.
pub(super) enum Undo<'a> {
    Enlist(StageId),
    Site(SiteId, SiteState<'a>),
    Unfold(ImageId, Twin<'a>),
    Exact(InstanceId),
}

/// The numbers are the lengths of lists that only grow.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    pub store: Snapshot,
    pub reasons: usize,
    agenda: Agenda,
    changes: Changes,
    undo: usize,
    instances: usize,
    images: usize,
    extras: usize,
    twins: usize,
    suspects: usize,
    reached: usize,
}

impl<'a> Solver<'_, 'a> {
    /// Forgets the last problem.
    pub(super) fn reset(&mut self, rules: &Rules) {
        /// Clearing a table takes as long as it is large, which one big problem would make it.
        fn empty<K, V>(table: &mut FxHashMap<K, V>) {
            if table.capacity() > 256 { *table = FxHashMap::default() } else { table.clear() }
        }
        self.rules = rules.clone();
        for method in self.scopes.drain(..).filter_map(|scope| scope.method) {
            self.open[method] = None;
        }
        self.stages.clear();
        self.sites.clear();
        self.arguments.clear();
        self.pending_operands.clear();
        self.creations.clear();
        self.store.clear();
        self.reasons.truncate(0);
        self.occurrences.clear();
        empty(&mut self.roles);
        self.instances.clear();
        self.images.clear();
        empty(&mut self.image_at);
        self.extras.clear();
        self.changes = Changes::default();
        self.tasks.clear();
        self.requests.clear();
        self.twins.clear();
        self.suspects.clear();
        self.agenda = Agenda::default();
        self.walks.clear();
        self.is_searching = false;
        self.frames.clear();
        self.undo.clear();
        self.nogoods.clear();
        self.urgent.clear();
        empty(&mut self.hints);
        self.listing = None;
        self.effort.clear();
    }

    pub(super) fn record(&mut self, undo: Undo<'a>) {
        if self.is_searching {
            self.undo.push(undo);
        }
    }

    pub(super) fn checkpoint(&mut self) -> Checkpoint {
        self.is_searching = true;
        Checkpoint {
            store: self.store.snapshot(),
            agenda: self.agenda,
            changes: self.changes,
            reasons: self.reasons.len(),
            undo: self.undo.len(),
            instances: self.instances.len(),
            images: self.images.len(),
            extras: self.extras.len(),
            twins: self.twins.len(),
            suspects: self.suspects.len(),
            reached: self.walks.reached.len(),
        }
    }

    pub(super) fn restore(&mut self, to: Checkpoint) {
        for undo in self.undo.drain(to.undo..).rev() {
            match undo {
                Undo::Enlist(stage) => drop(self.stages[stage].variables.pop()),
                Undo::Site(site, state) => self.sites[site].state = state,
                Undo::Unfold(image, twin) => self.images[image].waits_for = Some(twin),
                Undo::Exact(instance) => self.instances[instance].exact = None,
            }
        }
        for image in self.images.raw.drain(to.images..) {
            self.image_at.remove(&(image.instance, image.source));
        }
        self.store.roll_back(to.store);
        (self.agenda, self.changes) = (to.agenda, to.changes);
        self.reasons.truncate(to.reasons);
        self.occurrences.forget_walks();
        self.instances.truncate(to.instances);
        self.extras.truncate(to.extras);
        self.twins.truncate(to.twins);
        self.suspects.truncate(to.suspects);
        self.walks.reached.truncate(to.reached);
        self.tasks.clear();
        self.requests.clear();
    }
}
