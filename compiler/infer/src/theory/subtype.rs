//! Making one type a subtype of another. Upper bounds flow down to subtypes, and floors flow up.

use fgj_types::{ClassId, Subst, Ty, TyKind};

use super::Theory;
use super::floor::Floor;
use super::propagate::Task;
use super::scope::ScopeId;
use super::store::{Var, as_var};
use crate::environment::classes;
use crate::reason::{Conflict, Fact, Reason, Step};

impl<'a> Theory<'_, 'a> {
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
            (TyKind::Error, _) | (_, TyKind::Error) => Ok(()),
            (_, TyKind::Var(var)) => self.add_lower(Var::from_raw(var), Fact { value: sub, why }),
            // Bounds are class types, so nothing lies below a type parameter but itself.
            (_, TyKind::Param(_)) => self.unify(sub, sup, why),
            (_, TyKind::Intersection(conjuncts)) => {
                conjuncts.iter().try_for_each(|&conjunct| self.subtype(scope, sub, conjunct, why))
            }
            (TyKind::Var(var), _) => self.add_upper(Var::from_raw(var), Fact { value: sup, why }),
            (TyKind::Param(param), _) => self.subtype(scope, self.bound(scope, param), sup, why),
            (TyKind::Class(..) | TyKind::Intersection(_), _) => self.inherit(sub, sup, why),
        }
    }

    /// `sub <: sup` for a class type `sup`: the paper's (adapt), then (reduce).
    fn inherit(&mut self, sub: Ty<'a>, sup: Ty<'a>, why: Reason) -> Step {
        let (class, wanted) = sup.as_class().expect("the supertype is a class type");
        let found = self.program.args_at(sub, class).ok_or(Conflict(why))?;
        found.iter().zip(wanted).try_for_each(|(&a, &b)| self.unify(a, b, why))
    }

    /// Whether some type could lie below both classes.
    pub(super) fn may_overlap(&self, a: ClassId, b: ClassId) -> bool {
        let (program, env) = (self.program, self.env);
        // A written `T extends Last & Named` lies below both, though `Last` is final.
        let is_open = |class| !env.is_final(class) || env.has_subtypes(class);
        let has_room = |interface, other| program.is_interface(interface) && is_open(other);
        program.is_subclass(a, b) || program.is_subclass(b, a) || has_room(a, b) || has_room(b, a)
    }

    /// Lets two class types have a subtype in common: the paper's (match). A type inherits each
    /// class at one instantiation, so they agree on the supertypes that they share.
    pub(super) fn overlap(&mut self, a: Ty<'a>, b: Ty<'a>, why: Reason) -> Step {
        let program = self.program;
        let Some(((c, _), (d, _))) = a.as_class().zip(b.as_class()) else { return Ok(()) };
        if program.is_subclass(c, d) {
            return self.inherit(a, b, why);
        } else if program.is_subclass(d, c) {
            return self.inherit(b, a, why);
        } else if !self.may_overlap(c, d) {
            return Err(Conflict(why));
        }
        for shared in classes(program[c].all_interfaces) {
            let args = program.args_at(b, shared).zip(program.args_at(a, shared));
            for (&ours, &theirs) in args.into_iter().flat_map(|(b, a)| a.iter().zip(b)) {
                self.unify(ours, theirs, why)?;
            }
        }
        Ok(())
    }

    /// Tightens the upper bound by a class type, and hands that down: the paper's (adopt).
    fn add_upper(&mut self, var: Var, upper: Fact<Ty<'a>>) -> Step {
        let (program, scope, ty) = (self.program, self.store[var].scope, self.store.ty(var));
        let (class, _) = upper.value.as_class().expect("an upper bound is a class type");
        if self.env.is_sealed(class) {
            return self.unify(ty, upper.value, upper.why);
        }
        let mut tightest = upper;
        if let Some(known) = self.store[var].upper {
            let why = self.reasons.both(known.why, upper.why);
            if self.store[var].ceilings().any(|ceiling| program.is_subclass(ceiling, class)) {
                return self.inherit(known.value, upper.value, why);
            }
            let conjuncts = known.value.conjuncts();
            conjuncts.iter().try_for_each(|&other| self.overlap(upper.value, other, why))?;
            // With an F-bound, matching the two can decide the variable itself.
            if self.store[var].binding.is_some() {
                return self.subtype(scope, ty, upper.value, upper.why);
            }
            let value = program.intersection(conjuncts.iter().copied().chain([upper.value]));
            if value != upper.value {
                tightest = Fact { value, why };
            }
        }
        if let Some(floor) = self.store[var].floor
            && !floor.value.is_below(program, class)
        {
            return Err(Conflict(self.reasons.both(floor.why, upper.why)));
        }
        self.store.edit(var).upper = Some(tightest);
        self.log(|t| format!("{} <: {}", t.show_var(var), t.show(scope, tightest.value)));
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
        let scope = self.store[var].scope;
        self.log(|t| format!("{} :> {}", t.show_var(var), t.show(scope, lower.value)));
        self.store.count_change(var);
        if let Some(upper) = self.store[var].upper {
            let why = self.reasons.both(lower.why, upper.why);
            self.subtype(scope, lower.value, upper.value, why)?;
        }
        let mut why = lower.why;
        let floor = match as_var(lower.value) {
            Some(lower) => self.store[lower].floor.map(|floor| self.reasons.using(floor, &mut why)),
            None => Floor::of(self.program, lower.value),
        };
        floor.map_or(Ok(()), |value| self.raise_floor(self.store.ty(var), Fact { value, why }))
    }

    /// Requires `ty` to be a class type that lies above a floor.
    pub(super) fn raise_floor(&mut self, ty: Ty<'a>, floor: Fact<Floor<'a>>) -> Step {
        let (program, Fact { value: mut floor, mut why }) = (self.program, floor);
        let ty = self.resolve(ty, &mut why);
        let var = match ty.kind() {
            TyKind::Var(var) => Var::from_raw(var),
            TyKind::Param(_) => return Err(Conflict(why)),
            _ if classes(ty.conjuncts()).all(|head| floor.is_below(program, head)) => return Ok(()),
            _ => return Err(Conflict(why)),
        };
        if let Some(upper) = self.store[var].upper
            && !self.store[var].ceilings().all(|ceiling| floor.is_below(program, ceiling))
        {
            return Err(Conflict(self.reasons.both(why, upper.why)));
        }
        if let Some(known) = self.store[var].floor {
            let joined = known.value.join(floor, program);
            if joined == known.value {
                return Ok(());
            }
            if joined != floor {
                floor = joined;
                self.reasons.add(&mut why, known.why);
            }
        }
        self.store.edit(var).floor = Some(Fact { value: floor, why });
        for upper in self.store.above(var) {
            let why = self.reasons.both(why, upper.why);
            self.tasks.push_back(Task::Floor(upper.value, Fact { value: floor, why }));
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
