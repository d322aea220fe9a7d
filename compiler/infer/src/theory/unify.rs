//! Making two types equal.

use fgj_types::{Ty, TyKind};
use smallvec::SmallVec;

use super::Theory;
use super::propagate::Task;
use super::store::{Var, Watcher, as_var, parts};
use super::visited::Visited;
use crate::reason::{Conflict, Fact, Reason, Step};

/// Whether two types are equal if their parts are.
pub(super) fn have_one_shape(a: Ty, b: Ty) -> bool {
    match (a.kind(), b.kind()) {
        (TyKind::Class(c, _), TyKind::Class(d, _)) => c == d,
        (TyKind::Intersection(a), TyKind::Intersection(b)) => a.len() == b.len(),
        _ => false,
    }
}

impl<'a> Theory<'_, 'a> {
    /// Follows bindings until the type is not a bound variable, and adds their reasons to `why`.
    #[inline]
    pub(super) fn resolve(&mut self, mut ty: Ty<'a>, why: &mut Reason) -> Ty<'a> {
        while let Some(binding) = as_var(ty).and_then(|var| self.store[var].binding) {
            ty = self.reasons.using(binding, why);
        }
        ty
    }

    /// The type with other parts.
    pub(super) fn with_parts(&self, ty: Ty<'a>, parts: &[Ty<'a>]) -> Ty<'a> {
        match ty.as_class() {
            Some((class, _)) => self.program.types.class(class, parts),
            None => self.program.intersection(parts.iter().copied()),
        }
    }

    #[inline]
    pub(super) fn unify(&mut self, a: Ty<'a>, b: Ty<'a>, why: Reason) -> Step {
        if a == b { Ok(()) } else { self.unify_parts(a, b, why, &mut Visited::default()) }
    }

    fn unify_parts(
        &mut self,
        a: Ty<'a>,
        b: Ty<'a>,
        mut why: Reason,
        visited: &mut Visited<(Ty<'a>, Ty<'a>)>,
    ) -> Step {
        if a == b {
            return Ok(());
        }
        let (a, b) = (self.resolve(a, &mut why), self.resolve(b, &mut why));
        match (a.kind(), b.kind()) {
            _ if a == b => {}
            (TyKind::Var(a), TyKind::Var(b)) => self.merge(Var::from_raw(a), Var::from_raw(b), why),
            (TyKind::Var(var), _) => self.bind(Var::from_raw(var), b, why)?,
            (_, TyKind::Var(var)) => self.bind(Var::from_raw(var), a, why)?,
            (TyKind::Error, _) | (_, TyKind::Error) => {}
            _ if !have_one_shape(a, b) => return Err(Conflict(why)),
            _ if !visited.enter((a, b)) => {}
            _ => {
                for (&a, &b) in parts(a).iter().zip(parts(b)) {
                    self.unify_parts(a, b, why, visited)?;
                }
            }
        }
        Ok(())
    }

    fn merge(&mut self, a: Var, b: Var, why: Reason) {
        debug_assert_eq!(self.store[a].scope, self.store[b].scope, "a type leaves its scope");
        let store = &self.store;
        let rank = |var| (store.is_marked(var), store[var].weight, std::cmp::Reverse(var));
        let (kept, gone) = if rank(a) > rank(b) { (a, b) } else { (b, a) };
        let merged = self.store[gone];
        let variable = self.store.edit(kept);
        variable.weight = variable.weight.saturating_add(merged.weight);
        variable.depth = variable.depth.min(merged.depth);
        variable.laps = variable.laps.min(merged.laps);
        variable.is_bound |= merged.is_bound;
        if self.occurrences.is_nested(gone) {
            self.occurrences.nest(kept);
        }
        // The representative gets images of its own.
        self.store.hand_over(gone, kept, |watcher| !matches!(watcher, Watcher::Source(_)));
        self.assign(gone, self.store.ty(kept), why);
    }

    fn bind(&mut self, var: Var, ty: Ty<'a>, mut why: Reason) -> Step {
        if ty.has_vars() {
            self.occurrences.nest_all(&self.store, ty);
            let is_nested = self.occurrences.is_nested(var);
            if (is_nested && self.occurs(var, ty, &mut why, &mut Visited::default()))
                || self.holds_image(var, ty, &mut why)
            {
                return Err(Conflict(why));
            }
        } else if self.store[var].is_bound && matches!(ty.kind(), TyKind::Param(_)) {
            return Err(Conflict(why));
        }
        self.assign(var, ty, why);
        Ok(())
    }

    /// Sets the binding, and asks of the value all that was known of the variable.
    fn assign(&mut self, var: Var, value: Ty<'a>, why: Reason) {
        let (ty, known) = (self.store.ty(var), &self.store[var]);
        debug_assert!(known.binding.is_none(), "a variable is bound twice");
        let scope = known.scope;
        let subtype = |sub, sup, why| Task::Subtype { scope, sub, sup, why };
        for upper in known.upper.into_iter().chain(self.store.above(var)) {
            self.tasks.push_back(subtype(ty, upper.value, upper.why));
        }
        for lower in self.store.below(var) {
            self.tasks.push_back(subtype(lower.value, ty, lower.why));
        }
        if let Some(floor) = known.floor {
            self.tasks.push_back(Task::Floor(ty, floor));
        }
        self.log(|t| format!("{} = {}", t.show_var(var), t.show(scope, value)));
        self.store.edit(var).binding = Some(Fact { value, why });
        self.changed(var);
    }

    /// On finding `var` in `ty`, adds the bindings that lead to it to `why`.
    fn occurs(
        &mut self,
        var: Var,
        ty: Ty<'a>,
        why: &mut Reason,
        visited: &mut Visited<Ty<'a>>,
    ) -> bool {
        let value = self.store.peek(ty);
        let found = as_var(value) == Some(var)
            || (value.has_vars()
                && visited.enter(value)
                && parts(value).iter().any(|&part| self.occurs(var, part, why, visited)));
        if found {
            self.resolve(ty, why);
        }
        found
    }

    /// Whether unifying two types would succeed and change nothing.
    pub(super) fn are_equal(&self, a: Ty<'a>, b: Ty<'a>) -> bool {
        let mut pending = SmallVec::<[_; 8]>::from_slice(&[(a, b)]);
        let mut visited = Visited::default();
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.store.peek(a), self.store.peek(b));
            match (a.kind(), b.kind()) {
                _ if a == b || !visited.enter((a, b)) => {}
                (TyKind::Var(_), _) | (_, TyKind::Var(_)) => return false,
                (TyKind::Error, _) | (_, TyKind::Error) => {}
                _ if !have_one_shape(a, b) => return false,
                _ => pending.extend(parts(a).iter().copied().zip(parts(b).iter().copied())),
            }
        }
        true
    }
}
