//! What an override or a lambda demands of the method that it implements.
//!
//! The two have the same type parameters, so a variable that stays one must have an image that
//! stays one too, with the same bound and shared with no other. Where the override's body has made
//! more of the image, the source must *follow*. It can in several ways, as the superclass's type
//! arguments can't be undone: an image `Nat` under `extends Box<Nat>` comes from the class's
//! parameter `X`, or from a source that *imitates* it and is `Nat` itself.

use fgj_types::{Subst, Ty, TyKind};
use rustc_hash::FxHashSet;

use super::Theory;
use super::alternative::{Alternative, Alternatives, Choice, Rest};
use super::floor::Floor;
use super::fresh::Role;
use super::instance::{Image, ImageId, Instance, Occasion};
use super::propagate::Task;
use super::scope::{Link, ScopeId};
use super::solution::Form;
use super::store::{Var, Watcher, as_var};
use crate::budgets::COPIED_LEVEL;
use crate::environment::classes;
use crate::reason::{Fact, Reason, Step};

/// The ways for a source to follow its image.
pub(crate) enum Following<'a> {
    /// There is nothing to prefer among them.
    Plainly(Choice<'a>),
    /// It is one of these type parameters, or it takes one of the imitations.
    Either { source: Var, parameters: Alternatives<'a>, imitations: Alternatives<'a>, why: Reason },
}

impl<'a> Theory<'_, 'a> {
    pub(super) fn keep_exact(&mut self, id: ImageId) {
        self.store.watch_type(self.instances[id].ty.value, Watcher::Image(id));
        self.tasks.push_back(Task::Notify(Watcher::Image(id)));
    }

    /// The images whose sources may have to follow, in the order in which they changed.
    pub fn suspects(&self) -> &[ImageId] {
        &self.instances.suspects
    }

    /// Notes that an image has changed. One that must be a class type has a source that is one,
    /// unless the instance turns a type parameter into such a class type.
    pub(super) fn suspect(&mut self, id: ImageId) -> Step {
        let Image { instance, source, ty, .. } = self.instances[id];
        let Instance { exact, subst, why, .. } = self.instances[instance];
        let Some(exact) = exact.filter(|_| self.store[source].binding.is_none()) else {
            return Ok(());
        };
        self.instances.suspects.push(id);
        let floor = self.store.unbound(ty.value).and_then(|var| self.store[var].floor);
        let Some(floor) = floor else { return Ok(()) };
        let may_be_above = |arg: &Ty| match arg.kind() {
            TyKind::Class(class, _) => floor.value.is_below(self.program, class),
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

    /// How the source can follow its image, if it has to.
    pub fn following(&mut self, id: ImageId) -> Option<Following<'a>> {
        let Image { instance, source, ty, .. } = self.instances[id];
        let Instance { exact, why, .. } = self.instances[instance];
        if self.store[source].binding.is_some() {
            return None;
        }
        // An image that waits for its twin has not even heard what its source is known to be.
        if let Some(choice) = self.twin_choice(id) {
            return Some(Following::Plainly(choice));
        }
        let mut why = self.reasons.both(why, exact?);
        let image = self.reasons.using(ty, &mut why);
        let image = self.resolve(image, &mut why);
        let mut imitations = Alternatives::new();
        match image.kind() {
            TyKind::Error => {
                let error = Alternative::Equal(self.store.ty(source), image);
                return Some(Following::Plainly(Choice::new([error], why)));
            }
            TyKind::Param(_) => {}
            TyKind::Class(class, _) => {
                if self.fodder(source, image, image, &mut why).is_none()
                    && self.may_invent(source, class, COPIED_LEVEL, &mut why)
                {
                    imitations.push(Alternative::Head(source, class));
                }
            }
            TyKind::Intersection(_) => {
                imitations
                    .extend(Floor::of(self.program, image).map(|c| Alternative::Meet(source, c)));
            }
            TyKind::Var(var) => {
                let (var, own) = (Var::from_raw(var), self.upper(source));
                let upper = self.upper(var);
                let is_new = |ty: &&Ty<'a>| {
                    ty.as_class()
                        .is_some_and(|(class, _)| self.program.args_at(own, class).is_none())
                };
                let Some(&demand) = upper.conjuncts().iter().find(is_new) else {
                    return self.sharing(id, var, why).map(Following::Plainly);
                };
                self.using_upper(var, &mut why);
                imitations = self.imitations_below(source, image, demand, &mut why);
            }
        }
        let mut parameters = self.parameter_values(source, &mut why);
        parameters.retain(|&mut value| self.may_follow_as(id, value));
        Some(Following::Either { source, parameters, imitations, why })
    }

    /// For an image that is a variable with a further upper bound.
    fn imitations_below(
        &mut self,
        source: Var,
        image: Ty<'a>,
        demand: Ty<'a>,
        why: &mut Reason,
    ) -> Alternatives<'a> {
        let (class, _) = demand.as_class().expect("an upper bound is a class type");
        let fodder = self.fodder(source, image, demand, why);
        if fodder.is_none() && self.may_invent(source, class, COPIED_LEVEL, why) {
            return smallvec::smallvec![Alternative::Below(source, class)];
        }
        // An F-bound adds no level. Nor does a class without type arguments, and either may be all
        // the levels at once.
        let knot = fodder.map(|fodder| Alternative::Equal(fodder, image));
        let subclasses = self.env.subclasses.subtree(class).into_iter();
        let plain = subclasses.filter(|&class| self.program[class].generics.is_empty());
        knot.into_iter().chain(plain.map(|class| Alternative::Head(source, class))).collect()
    }

    /// A quick look at the class that a type parameter turns into. The reason for what is known of
    /// the image is in the choice already.
    fn may_follow_as(&self, id: ImageId, value: Alternative<'a>) -> bool {
        let Some((class, _)) = self.value_in_image(id, value).and_then(Ty::as_class) else {
            return true;
        };
        let image = self.store.peek(self.instances[id].ty.value);
        match as_var(image) {
            Some(var) => self.store[var].ceilings().all(|c| self.program.is_subclass(class, c)),
            None => classes(&[image]).any(|head| head == class),
        }
    }

    /// What an image would be, as far as the instance itself says, if its source took a value.
    pub fn value_in_image(&self, id: ImageId, value: Alternative<'a>) -> Option<Ty<'a>> {
        let Alternative::Equal(_, value) = value else { return None };
        let subst: Subst = self.instances[self.instances[id].instance].subst;
        Some(self.program.types.subst(value, subst))
    }

    pub fn occasion(&self, id: ImageId) -> Occasion {
        self.instances[self.instances[id].instance].occasion
    }

    /// The images that a variable is under exact instances, each with its source if that is unbound.
    pub fn sources_of(&self, var: Var) -> impl Iterator<Item = (ImageId, Var)> {
        self.store.watchers(var).filter_map(|watcher| match watcher {
            Watcher::Image(image) => Some((image, self.instances[image].source))
                .filter(|&(_, source)| self.store[source].binding.is_none()),
            _ => None,
        })
    }

    /// What overrides and lambdas make of a variable, the first of them first.
    pub fn implementations(&self, source: Var) -> Vec<(ImageId, Ty<'a>)> {
        let images = self.store.watchers(source).filter_map(|watcher| match watcher {
            Watcher::Source(id) if !matches!(self.occasion(id), Occasion::Call(..)) => {
                Some((id, self.instances[id].ty.value))
            }
            _ => None,
        });
        let mut images: Vec<_> = images.collect();
        images.reverse();
        images
    }

    /// Two variables with one image are one variable, unless the instance can make different types
    /// equal. Then both must be more than variables.
    fn sharing(&mut self, id: ImageId, var: Var, mut why: Reason) -> Option<Choice<'a>> {
        let Image { instance, source, .. } = self.instances[id];
        let is_other = |&(other, _): &(ImageId, Var)| {
            other != id && self.instances[other].instance == instance
        };
        let (other, other_source) = self.sources_of(var).find(is_other)?;
        let shared = self.reasons.using(self.instances[other].ty, &mut why);
        self.resolve(shared, &mut why);
        let merge = Alternative::Equal(self.store.ty(source), self.store.ty(other_source));
        let args = self.instances[instance].subst.class;
        let is_renaming = args.iter().enumerate().all(|(position, arg)| {
            matches!(arg.kind(), TyKind::Param(_)) && !args[..position].contains(arg)
        });
        let choice = Choice::new([merge], why);
        Some(if is_renaming { choice } else { choice.or_else(Rest::Anything(source)) })
    }

    /// A method that implements two declarations has the type parameters of each. So one that only
    /// the first has must be given to the second, or else not stay a type parameter.
    pub fn unshared_generic(&mut self, scope: ScopeId) -> Option<Choice<'a>> {
        let links = Some(self.scopes[scope].links).filter(|links| links.len() > 1)?;
        let inherited = |link: &Link<'a>| {
            self.inherited(link, &self.own_generics(link.above, Form::Whole)).collect::<Vec<_>>()
        };
        let lists: Vec<_> = links.iter().map(inherited).collect();
        let (var, link) = lists
            .iter()
            .flatten()
            .find_map(|&var| Some((var, lists.iter().position(|list| !list.contains(&var))?)))?;
        let mut why = Reason::Given;
        for link in links {
            let facts = self.facts_of_signature(link.above);
            self.reasons.add(&mut why, facts);
            self.reasons.add(&mut why, self.instances[link.instance].why);
        }
        Some(Choice::new([Alternative::Share(var, link as u32)], why).or_else(Rest::Anything(var)))
    }

    /// Makes the variable the image of a type parameter of the root above one link of its scope. That
    /// is an extra one, unless the root has it already by way of other overrides.
    pub(super) fn share(&mut self, var: Var, link: usize, mut why: Reason) -> Step {
        let link = self.scopes[self.store[var].scope].links[link];
        let root = self.root_scope(link.above);
        let generic = self.counterpart(var, root, &mut why).unwrap_or_else(|| {
            let extra = self.fresh_for(Role::Inherited(root, var), root, self.store[var].depth);
            self.add_extra(root, self.store.ty(extra));
            extra
        });
        let above = self.image_in_override(self.store.ty(generic), root, link.above);
        let above = self.reasons.using(above, &mut why);
        let image = self.image(link.instance, above);
        let image = self.reasons.using(image, &mut why);
        self.unify(image, self.store.ty(var), why)
    }

    /// The variable of a scope that overrides make the same type parameter as `var`, up and down.
    fn counterpart(&mut self, var: Var, scope: ScopeId, why: &mut Reason) -> Option<Var> {
        let (mut pending, mut seen) = (vec![(var, *why)], FxHashSet::from_iter([var]));
        while let Some((var, so_far)) = pending.pop() {
            if self.store[var].scope == scope {
                *why = so_far;
                return Some(var);
            }
            let images = self.store.watchers(var).filter_map(|watcher| match watcher {
                Watcher::Image(id) | Watcher::Source(id) => Some(id),
                _ => None,
            });
            let images = images.filter(|&id| matches!(self.occasion(id), Occasion::Override(..)));
            for id in images.collect::<Vec<_>>() {
                let Image { instance, source, ty, .. } = self.instances[id];
                let mut so_far = self.reasons.both(so_far, self.instances[instance].why);
                let ends = [self.store.ty(source), self.reasons.using(ty, &mut so_far)];
                let ends = ends.map(|end| as_var(self.resolve(end, &mut so_far)));
                let unseen = ends.into_iter().flatten().filter(|&end| seen.insert(end));
                pending.extend(unseen.map(|end| (end, so_far)));
            }
        }
        None
    }
}
