//! Walking over signatures, breadth first, to mark the variables that they reach.
//!
//! A walk stops at a variable that needs a choice and goes on into whatever that makes of it. Its
//! list is cut back with the rest of the state, so backtracking resumes it in the middle.

use fgj_types::Ty;
use rustc_hash::FxHashMap;

use super::Solver;
use super::choice::Choice;
use super::scope::{Scope, ScopeId, StageId};
use super::store::{Var, as_var};

/// Types up to this size are opened each time that they are reached.
const SMALL: u32 = 16;

/// Where in the signatures of a stage a walk starts or goes on.
#[derive(Clone, Copy)]
pub(super) enum Roots {
    /// All that a method shares with its overrides, but for a variable that is a parameter's type.
    Signatures,
    Parameters,
    OverriddenParameters,
    NarrowedResults,
}

#[derive(Default)]
pub(super) struct Walks<'a> {
    pub reached: Vec<Ty<'a>>,
    /// Where each large type was last opened. Backtracking may have cut that place away.
    opened_at: FxHashMap<Ty<'a>, usize>,
    marks: u32,
}

impl Walks<'_> {
    pub fn new_mark(&mut self) -> u32 {
        self.marks += 1;
        self.marks
    }

    pub fn clear(&mut self) {
        self.reached.clear();
        self.marks = 0;
        if !self.opened_at.is_empty() {
            self.opened_at = FxHashMap::default();
        }
    }
}

impl<'a> Solver<'_, 'a> {
    #[inline]
    pub(super) fn is_visible(&self, var: Var) -> bool {
        self.agenda.mark != 0 && self.store[var].mark == self.agenda.mark
    }

    pub(super) fn mark_visible(&mut self, var: Var) {
        self.store.edit(var).mark = self.agenda.mark;
    }

    /// The type parameters that the signatures have so far, some more than once.
    pub(super) fn visible_variables(&self) -> impl Iterator<Item = Var> {
        let reached = self.walks.reached[self.agenda.walk_start..].iter();
        reached.filter_map(|&ty| self.store.unbound(ty)).filter(|&var| self.is_visible(var))
    }

    pub(super) fn reach(&mut self, stage: StageId, roots: Roots) {
        for id in self.stages[stage].scopes.clone().map(ScopeId::from_usize) {
            let Scope { bounds, params, result, overrides, .. } = self.scopes[id];
            let is_top_of_family = overrides.is_none() && self.is_overridden(id);
            let reached = &mut self.walks.reached;
            match roots {
                Roots::Signatures => {
                    let result = overrides.map_or(result, |overridden| overridden.result);
                    let params = params.iter().filter_map(|&param| self.store.inside(param));
                    let types = [result].into_iter().chain(params).chain(bounds.iter().copied());
                    reached.extend(types.filter(|ty| ty.has_vars()));
                    reached.extend(self.extras.iter().filter(|e| e.0 == id).map(|e| e.1));
                }
                Roots::Parameters => reached.extend(params),
                Roots::OverriddenParameters if is_top_of_family => reached.extend(params),
                Roots::NarrowedResults if overrides.is_some() => reached.push(result),
                Roots::OverriddenParameters | Roots::NarrowedResults => {}
            }
        }
    }

    /// Takes the step of a walk that is at `position`, unless `decide` has a choice to make first.
    pub(super) fn expose(
        &mut self,
        ty: Ty<'a>,
        position: usize,
        decide: impl FnOnce(&mut Self, Var) -> Option<Choice<'a>>,
    ) -> Option<Choice<'a>> {
        let var = self.store.unbound(ty);
        if var.or(as_var(ty)).is_some_and(|var| self.is_visible(var)) {
            return None;
        }
        let Some(var) = var else {
            as_var(ty).into_iter().for_each(|bound| self.mark_visible(bound));
            self.open_type(self.store.peek(ty), position);
            return None;
        };
        decide(self, var).or_else(|| {
            self.mark_visible(var);
            self.walks.reached.extend(self.store[var].upper.map(|upper| upper.value));
            None
        })
    }

    fn open_type(&mut self, ty: Ty<'a>, position: usize) {
        let Some((_, args)) = ty.as_class().filter(|_| ty.has_vars()) else { return };
        let (walk, walks) = (self.agenda.walk_start..position, &mut self.walks);
        if ty.size() > SMALL {
            let is_current = |at| walk.contains(at) && self.store.peek(walks.reached[*at]) == ty;
            if walks.opened_at.get(&ty).is_some_and(is_current) {
                return;
            }
            walks.opened_at.insert(ty, position);
        }
        walks.reached.extend(args.iter().filter(|arg| arg.has_vars()));
    }
}
