//! Which variables can occur inside a binding. The others need no occurs check, and that keeps a
//! deeply nested expression linear.

use fgj_types::Ty;
use rustc_hash::FxHashSet;

use super::store::{Store, Var, as_var};

/// Types up to this size are walked each time.
const SMALL: u32 = 16;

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
        if let Some((_, args)) = ty.as_class() {
            if ty.has_vars() && (ty.size() <= SMALL || self.walked.insert(ty)) {
                args.iter().for_each(|&arg| self.nest_all(store, arg));
            }
        } else if let Some(var) = as_var(store.peek(ty)) {
            self.nest(var);
        }
    }
}
