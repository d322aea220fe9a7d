//! Making one type a subtype of another. Upper bounds flow down to subtypes, and floors flow up.

use fgj_types::{ClassId, Subst, Ty, TyKind};

use super::Solver;
use super::propagate::Task;
use super::reason::{Conflict, Fact, Reason, Step};
use super::scope::ScopeId;
use super::store::{Var, as_var};

impl<'a> Solver<'_, 'a> {
    pub(super) fn subtype(
        &mut self,
        scope: ScopeId,
        sub: Ty<'a>,
        sup: Ty<'a>,
        mut why: Reason,
    ) -> Step {
        if sub == sup || sup.is_object() {
            return Ok(());
        }
        let (sub, sup) = (self.resolve(sub, &mut why), self.resolve(sup, &mut why));
        match (sub.kind(), sup.kind()) {
            _ if sub == sup || sup.is_object() => Ok(()),
            (TyKind::Error | TyKind::Intersection(_), _)
            | (_, TyKind::Error | TyKind::Intersection(_)) => Ok(()),
            (_, TyKind::Var(var)) => self.add_lower(Var::from_raw(var), Fact { value: sub, why }),
            // Bounds are class types, so nothing lies below a type parameter but itself.
            (_, TyKind::Param(_)) => self.unify(sub, sup, why),
            (TyKind::Var(var), _) => self.add_upper(Var::from_raw(var), Fact { value: sup, why }),
            (TyKind::Param(param), _) => match self.resolve(self.bound(scope, param), &mut why) {
                bound if matches!(bound.kind(), TyKind::Param(_)) => Err(Conflict(why)),
                bound => self.subtype(scope, bound, sup, why),
            },
            (TyKind::Class(..), TyKind::Class(..)) => self.inherit(sub, sup, why),
        }
    }

    /// `sub <: sup` for two class types: the paper's (adapt), then (reduce).
    fn inherit(&mut self, sub: Ty<'a>, sup: Ty<'a>, why: Reason) -> Step {
        let (class, wanted) = sup.as_class().expect("the supertype is a class type");
        let found = self.program.args_at(sub, class).ok_or(Conflict(why))?;
        found.iter().zip(wanted).try_for_each(|(&a, &b)| self.unify(a, b, why))
    }

    /// The paper's (match) keeps the tighter of two bounds, and (adopt) hands it down.
    fn add_upper(&mut self, var: Var, upper: Fact<Ty<'a>>) -> Step {
        let (class, _) = upper.value.as_class().expect("an upper bound is a class type");
        if let Some(known) = self.store[var].upper {
            let why = self.reasons.both(known.why, upper.why);
            if self.program.is_subclass(self.store.ceiling(var), class) {
                return self.inherit(known.value, upper.value, why);
            }
            self.inherit(upper.value, known.value, why)?;
            // With an F-bound, matching the two can decide the variable itself.
            if self.store[var].binding.is_some() {
                let (scope, ty) = (self.store[var].scope, self.store.ty(var));
                return self.subtype(scope, ty, upper.value, upper.why);
            }
        }
        if let Some(floor) = self.store[var].floor
            && !self.program.is_subclass(floor.value, class)
        {
            return Err(Conflict(self.reasons.both(floor.why, upper.why)));
        }
        self.store.edit(var).upper = Some(upper);
        let scope = self.store[var].scope;
        for lower in self.store.below(var) {
            let why = self.reasons.both(lower.why, upper.why);
            self.tasks.push_back(Task::Subtype { scope, sub: lower.value, sup: upper.value, why });
        }
        self.changed(var);
        Ok(())
    }

    fn add_lower(&mut self, var: Var, lower: Fact<Ty<'a>>) -> Step {
        if !self.store.relate(lower, var) {
            return Ok(());
        }
        self.count_change(var);
        if let Some(upper) = self.store[var].upper {
            let why = self.reasons.both(lower.why, upper.why);
            self.subtype(self.store[var].scope, lower.value, upper.value, why)?;
        }
        let mut why = lower.why;
        let floor = match as_var(lower.value) {
            Some(lower) => self.store[lower].floor.map(|floor| self.reasons.using(floor, &mut why)),
            None => lower.value.as_class().map(|(class, _)| class),
        };
        floor.map_or(Ok(()), |value| self.raise_floor(self.store.ty(var), Fact { value, why }))
    }

    /// Requires `ty` to be a class type, of the class `floor` or one above it.
    pub(super) fn raise_floor(&mut self, ty: Ty<'a>, floor: Fact<ClassId>) -> Step {
        let Fact { value: mut class, mut why } = floor;
        let var = match self.resolve(ty, &mut why).kind() {
            TyKind::Var(var) => Var::from_raw(var),
            TyKind::Class(head, _) if self.program.is_subclass(class, head) => return Ok(()),
            TyKind::Error | TyKind::Intersection(_) => return Ok(()),
            TyKind::Class(..) | TyKind::Param(_) => return Err(Conflict(why)),
        };
        if let Some(upper) = self.store[var].upper
            && !self.program.is_subclass(class, self.store.ceiling(var))
        {
            return Err(Conflict(self.reasons.both(why, upper.why)));
        }
        if let Some(known) = self.store[var].floor {
            let common = self.program.common_ancestor(class, known.value);
            if common == known.value {
                return Ok(());
            }
            if common != class {
                class = common;
                self.reasons.add(&mut why, known.why);
            }
        }
        self.store.edit(var).floor = Some(Fact { value: class, why });
        for upper in self.store.above(var) {
            let why = self.reasons.both(why, upper.why);
            self.tasks.push_back(Task::Floor(upper.value, Fact { value: class, why }));
        }
        self.changed(var);
        Ok(())
    }

    /// WF-CLASS: the type arguments of a class are within their bounds.
    pub(super) fn within_bounds(
        &mut self,
        scope: ScopeId,
        class: ClassId,
        args: &[Ty<'a>],
        why: Reason,
    ) -> Step {
        let program = self.program;
        program[class].generics.iter().zip(args).try_for_each(|(generic, &arg)| {
            self.subtype(scope, arg, program.types.subst(generic.bound, Subst::class(args)), why)
        })
    }
}
