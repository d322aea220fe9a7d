//! Making two types equal.

use fgj_types::{Ty, TyKind};

use super::Solver;
use super::propagate::Task;
use super::reason::{Conflict, Fact, Reason, Step};
use super::store::{Var, Watcher, as_var};
use super::visited::Visited;

impl<'a> Solver<'_, 'a> {
    /// Follows bindings until the type is not a bound variable, and adds their reasons to `why`.
    #[inline]
    pub(super) fn resolve(&mut self, mut ty: Ty<'a>, why: &mut Reason) -> Ty<'a> {
        while let Some(binding) = as_var(ty).and_then(|var| self.store[var].binding) {
            ty = self.reasons.using(binding, why);
        }
        ty
    }

    pub(super) fn unify(&mut self, a: Ty<'a>, b: Ty<'a>, why: Reason) -> Step {
        self.unify_parts(a, b, why, &mut Visited::default())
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
            (TyKind::Class(c, a_args), TyKind::Class(d, b_args)) if c == d => {
                if visited.enter((a, b)) {
                    for (&a, &b) in a_args.iter().zip(b_args) {
                        self.unify_parts(a, b, why, visited)?;
                    }
                }
            }
            _ => return Err(Conflict(why)),
        }
        Ok(())
    }

    /// A variable of a signature stays the representative, so that it is still known as one.
    fn merge(&mut self, a: Var, b: Var, why: Reason) {
        let rank = |var| (self.is_visible(var), self.store[var].weight, std::cmp::Reverse(var));
        let (kept, gone) = if rank(a) > rank(b) { (a, b) } else { (b, a) };
        let merged = self.store[gone];
        let variable = self.store.edit(kept);
        variable.weight = variable.weight.saturating_add(merged.weight);
        variable.depth = variable.depth.min(merged.depth);
        if self.occurrences.is_nested(gone) {
            self.occurrences.nest(kept);
        }
        // The representative gets images of its own.
        let moving = self.store.watchers(gone).filter(|w| !matches!(w, Watcher::Source(_)));
        for watcher in moving.collect::<smallvec::SmallVec<[_; 8]>>() {
            self.store.watch(kept, watcher);
        }
        self.assign(gone, self.store.ty(kept), why);
    }

    fn bind(&mut self, var: Var, ty: Ty<'a>, mut why: Reason) -> Step {
        if ty.has_vars() {
            self.occurrences.nest_all(&self.store, ty);
            if self.occurrences.is_nested(var)
                && self.occurs(var, ty, &mut why, &mut Visited::default())
            {
                return Err(Conflict(why));
            }
        }
        self.assign(var, ty, why);
        Ok(())
    }

    /// Sets the binding, and asks of the value all that was known of the variable.
    fn assign(&mut self, var: Var, value: Ty<'a>, why: Reason) {
        let (ty, known) = (self.store.ty(var), self.store[var]);
        let subtype = |sub, sup, why| Task::Subtype { scope: known.scope, sub, sup, why };
        let uppers = known.upper.into_iter().chain(self.store.above(var));
        self.tasks.extend(uppers.map(|upper| subtype(ty, upper.value, upper.why)));
        self.tasks.extend(self.store.below(var).map(|lower| subtype(lower.value, ty, lower.why)));
        self.tasks.extend(known.floor.map(|floor| Task::Floor(ty, floor)));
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
        let part = self.store.peek(ty);
        let found = match part.as_class() {
            Some((_, args)) if part.has_vars() && visited.enter(part) => {
                args.iter().any(|&arg| self.occurs(var, arg, why, visited))
            }
            _ => as_var(part) == Some(var),
        };
        if found {
            self.resolve(ty, why);
        }
        found
    }

    /// Whether unifying two types would succeed and change nothing.
    pub(super) fn are_equal(&self, a: Ty<'a>, b: Ty<'a>) -> bool {
        let mut pending = smallvec::SmallVec::<[_; 8]>::from_slice(&[(a, b)]);
        let mut visited = Visited::default();
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.store.peek(a), self.store.peek(b));
            match (a.kind(), b.kind()) {
                _ if a == b || !visited.enter((a, b)) => {}
                (TyKind::Var(_), _) | (_, TyKind::Var(_)) => return false,
                (TyKind::Error, _) | (_, TyKind::Error) => {}
                (TyKind::Class(c, a_args), TyKind::Class(d, b_args)) if c == d => {
                    pending.extend(a_args.iter().copied().zip(b_args.iter().copied()));
                }
                _ => return false,
            }
        }
        true
    }
}
