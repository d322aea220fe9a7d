//! What the users of a signature already say about its variables.
//!
//! Nothing flows back from a call, because a caller's type may come from a type argument. But the
//! *class* of a bound is the same in every instance. If `visit(e)` is called with a `Lit`, then each
//! upper bound of `e` is of a class above `Lit`, whatever else `e` is. So `e.left` has one candidate
//! and not a thousand. This only rules out alternatives that would fail anyway.

use fgj_types::{ClassId, Ty, TyKind};
use smallvec::SmallVec;

use super::Theory;
use super::instance::{Instance, InstanceId, Occasion};
use super::member::Candidates;
use super::scope::ScopeId;
use super::store::{Var, Watcher, as_var};
use crate::budgets::LOOKAHEAD;
use crate::environment::classes;
use crate::few::few;
use crate::reason::{Conflict, Fact, Reason, Step};

type Classes = SmallVec<[ClassId; 2]>;

/// The variables that have been looked at.
type Seen = SmallVec<[Var; 16]>;

fn enter(seen: &mut Seen, var: Var) -> Option<()> {
    (seen.len() < LOOKAHEAD && !seen.contains(&var)).then(|| seen.push(var))
}

impl<'a> Theory<'_, 'a> {
    /// Classes such that each upper bound of the variable is above one of them. So is the variable
    /// itself, if it is a class type.
    pub fn classes_in_uses(&mut self, var: Var, why: &mut Reason) -> Option<Classes> {
        let ty = Fact::given(self.store.ty(var));
        self.classes_under(self.store[var].scope, ty, why, &mut Seen::new())
    }

    /// Fails if a call of a stranger's method passes it something that leaves a site there without a
    /// candidate. The search would get to that site only after those of every other namesake in the
    /// problem, and do so again for each.
    pub(super) fn look_into(&mut self, instance: InstanceId) -> Step {
        let Instance { from: callee, into: caller, .. } = self.instances[instance];
        if !self.env.is_stranger(self.scopes[caller].class, self.scopes[callee].class) {
            return Ok(());
        }
        self.sites.of(callee).try_for_each(|site| {
            let mut why = Reason::Given;
            let is_due = self.is_open(site) && self.selector(site).is_some();
            match is_due.then(|| self.candidates(site, &mut why)) {
                Some(Candidates::Among(left)) if left.is_empty() => Err(Conflict(why)),
                _ => Ok(()),
            }
        })
    }

    fn classes_under(
        &mut self,
        scope: ScopeId,
        ty: Fact<Ty<'a>>,
        why: &mut Reason,
        seen: &mut Seen,
    ) -> Option<Classes> {
        let mut because = ty.why;
        let ty = self.resolve(ty.value, &mut because);
        let found = match (ty.kind(), as_var(ty)) {
            (_, Some(var)) => self.classes_under_variable(var, &mut because, seen)?,
            (TyKind::Param(param), _) => self.classes_under(
                scope,
                Fact::given(self.bound(scope, param)),
                &mut because,
                seen,
            )?,
            (TyKind::Error, _) => return None,
            _ => classes(ty.conjuncts()).collect(),
        };
        self.reasons.add(why, because);
        Some(found)
    }

    fn classes_under_variable(
        &mut self,
        var: Var,
        why: &mut Reason,
        seen: &mut Seen,
    ) -> Option<Classes> {
        if let Some(floor) = self.store[var].floor {
            return Some(self.reasons.using(floor, why).classes().collect());
        }
        enter(seen, var)?;
        // An upper bound flows down to subtypes, and is forwarded to images.
        let scope = self.store[var].scope;
        let lower = self.store.below(var).map(|lower| (scope, lower, Reason::Given));
        let images = self.images_of(var).map(|image| {
            let instance = &self.instances[image.instance];
            (instance.into, image.ty, instance.why)
        });
        let next = few::<[_; 4]>(lower.chain(images).take(LOOKAHEAD));
        for &(scope, ty, because) in &next {
            if let Some(found) = self.classes_under(scope, ty, why, seen) {
                self.reasons.add(why, because);
                return Some(found);
            }
        }
        if let Some(found) = self.classes_of_results(var, why) {
            return Some(found);
        }
        // An override's type has the bounds of its source, or is one of the class's type arguments.
        let is_inherited = |&(image, _): &_| !matches!(self.occasion(image), Occasion::Call(..));
        let (image, source) = self.sources_of(var).find(is_inherited)?;
        let (image, mut because) = (self.instances[image], Reason::Given);
        let instance = self.instances[image.instance];
        let mut found = self.classes_under_variable(source, &mut because, seen)?;
        for &arg in instance.subst.class {
            found.extend(self.classes_under(scope, Fact::given(arg), &mut because, seen)?);
        }
        let own = self.reasons.using(image.ty, &mut because);
        self.resolve(own, &mut because);
        self.reasons.add(&mut because, instance.why);
        self.reasons.add(why, because);
        Some(found)
    }

    /// The result of a call is that of one of its declarations, each of which may have a class. Where
    /// declarations meet, it could also be that of one outside the family.
    fn classes_of_results(&mut self, var: Var, why: &mut Reason) -> Option<Classes> {
        let (site, callee) = self.store.watchers(var).find_map(|watcher| match watcher {
            Watcher::Result(site) => Some((site, self.sites[site].state.family()?)),
            _ => None,
        })?;
        self.store.unbound(self.subject(site)?)?;
        let (mut found, mut because) = (Classes::new(), callee.why);
        let mut pending = SmallVec::<[_; 8]>::from_slice(&[callee.method]);
        for _ in 0..LOOKAHEAD {
            let Some(method) = pending.pop() else {
                let own = self.sites[site].result?;
                let own = self.reasons.using(own, &mut because);
                self.resolve(own, &mut because);
                self.reasons.add(why, because);
                return Some(found);
            };
            let overrides = self.env.overrides.children(method);
            if overrides.len() >= LOOKAHEAD || self.env.meeting.contains(&method) {
                return None;
            }
            pending.extend_from_slice(overrides);
            let result = self.resolve(self.scopes[self.scopes.open(method)?].result, &mut because);
            match as_var(result) {
                Some(var) => {
                    found.extend(self.reasons.using(self.store[var].floor?, &mut because).classes())
                }
                None => found.push(result.as_class()?.0),
            }
        }
        None
    }

    /// A class that the variable is below if it is a class type, and that its own bound is not.
    pub fn class_demanded_in_uses(&mut self, var: Var, why: &mut Reason) -> Option<ClassId> {
        let own = Fact::given(self.store.ty(var));
        self.class_over(self.upper(var), own, why, &mut Seen::new())
    }

    fn class_over(
        &mut self,
        known: Ty<'a>,
        ty: Fact<Ty<'a>>,
        why: &mut Reason,
        seen: &mut Seen,
    ) -> Option<ClassId> {
        let (program, mut because) = (self.program, ty.why);
        let var = as_var(self.resolve(ty.value, &mut because));
        let inside =
            var.map_or(self.store.peek(ty.value), |var| self.using_upper(var, &mut because));
        let mut demands = classes(inside.conjuncts());
        let class =
            demands.find(|&class| program.args_at(known, class).is_none()).or_else(|| {
                let var = var.filter(|&var| enter(seen, var).is_some())?;
                let above = self.store.above(var).map(|upper| (upper, Reason::Given));
                let images =
                    self.images_of(var).map(|image| (image.ty, self.instances[image.instance].why));
                let next: SmallVec<[_; 4]> = above.chain(images).take(LOOKAHEAD).collect();
                next.into_iter().find_map(|(ty, instance)| {
                    let class = self.class_over(known, ty, &mut because, seen)?;
                    self.reasons.add(&mut because, instance);
                    Some(class)
                })
            })?;
        self.reasons.add(why, because);
        Some(class)
    }
}
