//! Which variables can occur inside a binding. The others need no occurs check, and that keeps a
//! deeply nested expression linear.

use fgj_types::Ty;
use rustc_hash::FxHashSet;

use super::store::{Store, Var, parts};
use crate::budgets::SMALL_TYPE;

/// An overestimate, so backtracking leaves it alone.
#[derive(Default)]
pub(super) struct Occurrences<'a> {
    nested: Vec<bool>,
    /// Large types whose variables are all recorded.
    walked: FxHashSet<Ty<'a>>,
}

impl<'a> Occurrences<'a> {
    pub fn clear(&mut self) {
        self.nested.clear();
        self.forget_walks();
    }

    /// After backtracking, a variable in a walked type may come to have another representative.
    pub fn forget_walks(&mut self) {
        if !self.walked.is_empty() {
            self.walked = FxHashSet::default();
        }
    }

    pub fn is_nested(&self, var: Var) -> bool {
        self.nested.get(var.index()).is_some_and(|&nested| nested)
    }

    pub fn nest(&mut self, var: Var) {
        if self.nested.len() <= var.index() {
            self.nested.resize(var.index() + 1, false);
        }
        self.nested[var.index()] = true;
    }

    /// Records the variables of a type that is about to become a binding. Those inside their own
    /// bindings were recorded when these were made.
    pub fn nest_all(&mut self, store: &Store<'a>, ty: Ty<'a>) {
        if let Some(var) = store.unbound(ty) {
            self.nest(var);
        } else if ty.has_vars() && (ty.size() <= SMALL_TYPE || self.walked.insert(ty)) {
            parts(ty).iter().for_each(|&part| self.nest_all(store, part));
        }
    }
}
