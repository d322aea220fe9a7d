//! Walking over signatures, breadth first, to mark the variables that they reach.
//!
//! A walk stops at a variable that needs a choice and goes on into whatever that makes of it. Its
//! list is cut back with the rest of the state, so backtracking resumes it in the middle.

use fgj_types::Ty;
use rustc_hash::FxHashMap;

use super::Chooser;
use crate::budgets::SMALL_TYPE;
use crate::theory::{Choice, Scope, Var, as_var, parts};

/// Where in the signatures of a stage a pass starts.
#[derive(Clone, Copy)]
pub(super) enum Roots {
    /// All that a method shares with its overrides, but for a variable that is a parameter's type.
    Signatures,
    Parameters,
    /// Those of a root that is overridden.
    OverriddenParameters,
    /// The results of overrides.
    NarrowedResults,
    /// The result and then the parameters of each abstract root in a generic class.
    Abstract,
}

#[derive(Default)]
pub(super) struct Walk<'a> {
    pub reached: Vec<Ty<'a>>,
    /// Where each large type was last opened. Backtracking may have cut that place away.
    opened_at: FxHashMap<Ty<'a>, usize>,
}

impl Walk<'_> {
    pub fn clear(&mut self) {
        self.reached.clear();
        if !self.opened_at.is_empty() {
            self.opened_at = FxHashMap::default();
        }
    }
}

impl<'a> Chooser<'_, '_, 'a> {
    #[inline]
    pub fn is_visible(&self, var: Var) -> bool {
        self.theory.store().is_marked(var)
    }

    /// The type parameters that the signatures have so far, some more than once.
    pub fn visible_variables(&self) -> impl Iterator<Item = Var> {
        let (reached, store) = (&self.walk.reached[self.agenda.walk_start..], self.theory.store());
        reached.iter().filter_map(|&ty| store.unbound(ty)).filter(|&var| store.is_marked(var))
    }

    /// Adds the types with variables at some roots to the list.
    pub fn reach(&mut self, roots: Roots) {
        for id in self.stage().scopes() {
            let &Scope { bounds, params, result, links, is_overridden, .. } = self.theory.scope(id);
            let is_abstract =
                || self.is_abstract_root(id) && self.theory.class_params(id).next().is_some();
            let is_due = match roots {
                Roots::Signatures | Roots::Parameters => true,
                Roots::OverriddenParameters => links.is_empty() && is_overridden && self.prefers(),
                Roots::NarrowedResults => !links.is_empty(),
                Roots::Abstract => self.prefers() && is_abstract(),
            };
            let mut add = |ty: Ty<'a>| {
                if ty.has_vars() {
                    self.walk.reached.push(ty);
                }
            };
            match roots {
                _ if !is_due => {}
                Roots::Signatures => {
                    match links {
                        [] => add(result),
                        _ => links.iter().for_each(|link| add(link.result)),
                    }
                    let store = self.theory.store();
                    params.iter().filter_map(|&param| store.inside(param)).for_each(&mut add);
                    bounds.iter().copied().for_each(&mut add);
                    self.theory.extras(id).for_each(add);
                }
                Roots::Parameters | Roots::OverriddenParameters => {
                    params.iter().copied().for_each(add)
                }
                Roots::NarrowedResults => add(result),
                Roots::Abstract => [result].into_iter().chain(params.iter().copied()).for_each(add),
            }
        }
    }

    /// Takes the step of a walk that is at `position`, unless `decide` has a choice to make first.
    pub fn expose(
        &mut self,
        ty: Ty<'a>,
        position: usize,
        decide: impl FnOnce(&mut Self, Var) -> Option<Choice<'a>>,
    ) -> Option<Choice<'a>> {
        let var = self.theory.store().unbound(ty);
        if var.or(as_var(ty)).is_some_and(|var| self.is_visible(var)) {
            return None;
        }
        let Some(var) = var else {
            let value = self.theory.store().peek(ty);
            if value.has_vars() {
                as_var(ty).into_iter().for_each(|bound| self.theory.mark(bound));
                self.open_type(value, position);
            }
            return None;
        };
        decide(self, var).or_else(|| {
            self.theory.mark(var);
            self.walk.reached.extend(Some(self.theory.upper(var)).filter(|upper| upper.has_vars()));
            None
        })
    }

    fn open_type(&mut self, ty: Ty<'a>, position: usize) {
        let (current, walk) = (self.agenda.walk_start..position, &mut *self.walk);
        if ty.size() > SMALL_TYPE {
            let is_current =
                |at| current.contains(at) && self.theory.store().peek(walk.reached[*at]) == ty;
            if walk.opened_at.get(&ty).is_some_and(is_current) {
                return;
            }
            walk.opened_at.insert(ty, position);
        }
        walk.reached.extend(parts(ty).iter().filter(|part| part.has_vars()));
    }
}
