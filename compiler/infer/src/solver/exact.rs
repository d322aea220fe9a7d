//! What an override demands of the method that it overrides.
//!
//! The two have the same type parameters, so a variable that stays one must have an image that
//! stays one too, with the same bound and shared with no other. Where the override's body has made
//! more of the image, the source must follow. It can in several ways, as the superclass's type
//! arguments can't be undone: an image `Nat` under `extends Box<Nat>` comes from `Nat` or from `X`.

use fgj_types::{Ty, TyKind};

use super::Solver;
use super::choice::{Alternative, Choice, Rest};
use super::domain::{COPY, GUESS};
use super::instance::{Image, ImageId, Instance};
use super::propagate::Task;
use super::reason::{Fact, Reason, Step};
use super::store::{Var, Watcher, as_var};

impl<'a> Solver<'_, 'a> {
    pub(super) fn keep_exact(&mut self, id: ImageId) {
        if let Some(var) = self.store.unbound(self.images[id].ty.value) {
            self.store.watch(var, Watcher::Image(id));
        }
        self.tasks.push_back(Task::Notify(Watcher::Image(id)));
    }

    /// An image that must be a class type has a source that is one, unless the instance turns a
    /// type parameter into a class type.
    pub(super) fn pull_floor(&mut self, id: ImageId) -> Step {
        let Image { instance, source, ty, .. } = self.images[id];
        let Instance { exact, subst, why, .. } = self.instances[instance];
        let floor = self.store.unbound(ty.value).and_then(|var| self.store[var].floor);
        let (Some(floor), Some(exact)) = (floor, exact) else { return Ok(()) };
        let may_be_above = |arg: &Ty| match arg.kind() {
            TyKind::Class(class, _) => self.program.is_subclass(floor.value, class),
            kind => !matches!(kind, TyKind::Param(_)),
        };
        if subst.class.iter().chain(subst.method).any(may_be_above) {
            return Ok(());
        }
        let mut why = self.reasons.both(why, exact);
        let image = self.reasons.using(ty, &mut why);
        self.resolve(image, &mut why);
        let value = self.reasons.using(floor, &mut why);
        self.raise_floor(self.store.ty(source), Fact { value, why })
    }

    /// The ways for the source to follow its image, if it has to.
    pub(super) fn exactness_choice(&mut self, id: ImageId) -> Option<Choice<'a>> {
        let Image { instance, source, ty, .. } = self.images[id];
        let Instance { exact, why, .. } = self.instances[instance];
        if self.store[source].binding.is_some() {
            return None;
        }
        let mut why = self.reasons.both(why, exact?);
        // An image that waits for its twin has not even heard what its source is known to be.
        if let Some(choice) = self.twin_choice(id) {
            return Some(choice);
        }
        let image = self.reasons.using(ty, &mut why);
        let image = self.resolve(image, &mut why);
        let follow = match image.kind() {
            TyKind::Error => {
                return Some(Choice::new([Alternative::Equal(self.store.ty(source), image)], why));
            }
            TyKind::Param(_) | TyKind::Intersection(_) => None,
            TyKind::Class(class, _) => Some((class, Alternative::Head(source, class))),
            TyKind::Var(var) => {
                let var = Var::from_raw(var);
                if self.store.ceiling(var) == self.store.ceiling(source) {
                    return self.sharing_choice(id, var, why);
                }
                let class = self.ceiling(var, &mut why);
                Some((class, Alternative::Below(source, class)))
            }
        };
        let cost = self.cost_of_following(id);
        let mut ways = self.parameter_values(source, &mut why);
        match follow {
            Some((class, follow)) if self.may_invent(source, class, cost, &mut why) => {
                ways.push(follow);
            }
            // A class without type arguments adds no depth, and may be all the levels at once.
            Some((_, Alternative::Below(_, class))) => {
                let subclasses = self.env.subclasses.subtree(class).into_iter();
                let plain = subclasses.filter(|&class| self.program[class].generics.is_empty());
                ways.extend(plain.map(|class| Alternative::Head(source, class)));
            }
            _ => {}
        }
        Some(Choice::new(ways, why))
    }

    /// An override that calls its family at other class arguments feeds each level that the source
    /// gains back into the image, which asks for one more. So there every level counts as a guess,
    /// unless the image has no variable left to grow from.
    fn cost_of_following(&self, id: ImageId) -> u32 {
        let scope = |image: ImageId| self.instances[self.images[image].instance].into;
        let Image { source, ty, .. } = self.images[id];
        let depth = self.store[source].depth;
        let may_grow = || self.store.any_part([ty.value], |part| as_var(part).is_some());
        match depth > 0 && may_grow() && self.twins.iter().any(|&twin| scope(twin) == scope(id)) {
            true => (depth + 1) * GUESS - depth,
            false => COPY,
        }
    }

    /// Two variables with one image are one variable, unless the instance can make different types
    /// equal. Then both must be more than variables.
    fn sharing_choice(&mut self, id: ImageId, var: Var, mut why: Reason) -> Option<Choice<'a>> {
        let Image { instance, source, .. } = self.images[id];
        let other = self.store.watchers(var).find_map(|watcher| match watcher {
            Watcher::Image(other) if other != id => {
                let other = self.images[other];
                let is_open = self.store[other.source].binding.is_none();
                (other.instance == instance && is_open).then_some(other)
            }
            _ => None,
        })?;
        let shared = self.reasons.using(other.ty, &mut why);
        self.resolve(shared, &mut why);
        let merge = Alternative::Equal(self.store.ty(source), self.store.ty(other.source));
        let args = self.instances[instance].subst.class;
        let is_renaming = args.iter().enumerate().all(|(position, arg)| {
            matches!(arg.kind(), TyKind::Param(_)) && !args[..position].contains(arg)
        });
        let choice = Choice::new([merge], why);
        Some(if is_renaming { choice } else { choice.or_else(Rest::Anything(source)) })
    }
}
