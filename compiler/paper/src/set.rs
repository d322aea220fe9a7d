//! A set of simple constraints, as Unify rewrites it.

use fgj_types::{Subst, Ty, Types};

use crate::constraint::Constraint::{self, Sub};
use crate::constraint::{Delayed, Delta, is_var};

/// One application of a rule.
#[derive(Clone, Debug)]
pub struct Step<'a> {
    pub rule: &'static str,
    /// The premises that stay in the set.
    pub kept: Vec<Constraint<'a>>,
    pub removed: Vec<Constraint<'a>>,
    pub added: Vec<Constraint<'a>>,
    /// The premise of (resume).
    pub resumed: Option<Delayed<'a>>,
}

impl<'a> Step<'a> {
    pub fn replace(rule: &'static str, old: Constraint<'a>, added: Vec<Constraint<'a>>) -> Self {
        Self { rule, kept: Vec::new(), removed: vec![old], added, resumed: None }
    }

    pub fn derive(rule: &'static str, kept: Vec<Constraint<'a>>, new: Constraint<'a>) -> Self {
        Self { rule, kept, removed: Vec::new(), added: vec![new], resumed: None }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Set<'a> {
    pub constraints: Vec<Constraint<'a>>,
    /// The equations `a ≐ T` that (subst) has been applied to, so that `a` occurs nowhere else.
    pub solved: Vec<(Ty<'a>, Ty<'a>)>,
    pub delayed: Vec<Delayed<'a>>,
    /// Repair: what the rules that keep all their premises have concluded, so that each does so
    /// only once. Without it, (adopt) and (match) undo each other for ever.
    pub concluded: Vec<Constraint<'a>>,
    pub var_count: u32,
}

impl<'a> Set<'a> {
    pub fn add(&mut self, constraint: Constraint<'a>) {
        if !self.constraints.contains(&constraint) {
            self.constraints.push(constraint);
        }
    }

    pub fn apply(&mut self, step: &Step<'a>) {
        self.constraints.retain(|constraint| !step.removed.contains(constraint));
        step.added.iter().for_each(|&constraint| self.add(constraint));
        if step.removed.is_empty() {
            self.concluded.extend(&step.added);
        }
    }

    /// `[ty/var]C ∪ {var ≐ ty}`
    pub fn substitute(&mut self, types: &Types<'a>, var: Ty<'a>, ty: Ty<'a>) {
        let replace = |whole: Ty<'a>| {
            types.replace(whole, |part| {
                if part == var { Some(ty) } else { (!part.has_vars()).then_some(part) }
            })
        };
        let replace_all = |list: &[Ty<'a>]| {
            &*types.arena().alloc_slice_fill_iter(list.iter().map(|&t| replace(t)))
        };
        for constraint in self.constraints.iter_mut().chain(&mut self.concluded) {
            *constraint = constraint.map(replace);
        }
        self.solved.iter_mut().for_each(|(_, value)| *value = replace(*value));
        for Delayed { result, subst, of } in &mut self.delayed {
            (*result, *of) = (replace(*result), replace(*of));
            if subst.class.iter().chain(subst.method).any(|&arg| replace(arg) != arg) {
                *subst =
                    Subst { class: replace_all(subst.class), method: replace_all(subst.method) };
            }
        }
        self.solved.push((var, ty));
    }

    /// `ty` with the solved equations applied.
    pub fn resolve(&self, types: &Types<'a>, ty: Ty<'a>) -> Ty<'a> {
        types.replace(ty, |part| match self.solved.iter().find(|(var, _)| *var == part) {
            Some(&(_, value)) => Some(value),
            None => (!part.has_vars()).then_some(part),
        })
    }

    /// The constraints `T ⋖ U`, where `T` and `U` are variables or not, as asked.
    fn subtypings(&self, shape: (bool, bool)) -> impl Iterator<Item = (Ty<'a>, Ty<'a>)> {
        self.constraints.iter().filter_map(move |&constraint| match constraint {
            Sub(left, right) if (is_var(left), is_var(right)) == shape => Some((left, right)),
            _ => None,
        })
    }

    /// Each `a ⋖ N`.
    pub fn upper_bounds(&self) -> impl Iterator<Item = (Ty<'a>, Ty<'a>)> {
        self.subtypings((true, false))
    }

    /// Each `N ⋖ a`.
    pub fn lower_bounds(&self) -> impl Iterator<Item = (Ty<'a>, Ty<'a>)> {
        self.subtypings((false, true))
    }

    /// Each `a ⋖ b`.
    pub fn between_vars(&self) -> impl Iterator<Item = (Ty<'a>, Ty<'a>)> {
        self.subtypings((true, true))
    }

    /// Each `N ⋖ P`.
    pub fn between_classes(&self) -> impl Iterator<Item = (Ty<'a>, Ty<'a>)> {
        self.subtypings((false, false))
    }

    /// The first `N` with `var ⋖ N`. After step 1 there is no other.
    pub fn upper_bound(&self, var: Ty<'a>) -> Option<Ty<'a>> {
        self.upper_bounds().find(|&(bounded, _)| bounded == var).map(|(_, bound)| bound)
    }

    /// The variables of `types`, then those of their bounds, and so on.
    pub fn reachable(
        &self,
        delta: Delta<'_, 'a>,
        types: impl IntoIterator<Item = Ty<'a>>,
    ) -> Vec<Ty<'a>> {
        let (mut pending, mut vars) = (Vec::from_iter(types), Vec::new());
        let mut next = 0;
        while let Some(&ty) = pending.get(next) {
            for var in delta.vars(ty) {
                if !vars.contains(&var) {
                    vars.push(var);
                    pending.extend(self.upper_bound(var));
                }
            }
            next += 1;
        }
        vars
    }
}
