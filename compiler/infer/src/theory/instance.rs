//! Uses of a signature that is still being inferred.
//!
//! A call, an override or a lambda sees the signature through a substitution, its *instance*. That
//! can't be applied to a variable until its value is known. So the variable, the *source*, gets an
//! *image* in the user's scope, and all that becomes known of the source is forwarded to the image.
//! If `Box<X>.get` returns `r`, then `get` on a `Box<Cat>` returns an image `r'`, and `r = X` gives
//! `r' = Cat`.
//!
//! Nothing flows back from a call: a caller that needs another typing causes a conflict, and the
//! callee's choices are made again.

use std::ops::{Index, IndexMut};

use fgj_types::{ClassId, MethodId, Subst, Ty};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::Theory;
use super::checkpoint::{Undo, empty};
use super::fresh::Role;
use super::propagate::Task;
use super::recursion::Twin;
use super::scope::ScopeId;
use super::site::SiteId;
use super::store::{Var, Watcher, as_var, parts};
use super::visited::Visited;
use crate::few::few;
use crate::reason::{Fact, Reason, Step};

index_vec::define_index_type! {
    pub(super) struct InstanceId = u32;
}

index_vec::define_index_type! {
    pub(crate) struct ImageId = u32;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Occasion {
    Call(SiteId, MethodId),
    /// The scope of the override, and the one above it.
    Override(ScopeId, ScopeId),
    Lambda(SiteId, ClassId),
}

#[derive(Clone, Copy)]
pub(super) struct Instance<'a> {
    pub occasion: Occasion,
    pub from: ScopeId,
    pub into: ScopeId,
    pub subst: Subst<'a, 'a>,
    pub why: Reason,
    /// Why it is *exact*, if it is: it may only rename the type parameters that inference finds.
    pub exact: Option<Reason>,
}

#[derive(Clone, Copy)]
pub(super) struct Image<'a> {
    pub instance: InstanceId,
    pub source: Var,
    pub ty: Fact<Ty<'a>>,
    /// Nothing is forwarded while it is undecided whether the image equals this twin.
    pub waits_for: Option<Twin<'a>>,
}

#[derive(Default)]
pub(super) struct Instances<'a> {
    pub all: IndexVec<InstanceId, Instance<'a>>,
    pub images: IndexVec<ImageId, Image<'a>>,
    image_at: FxHashMap<(InstanceId, Var), ImageId>,
    /// Images that have waited for their twins.
    pub twins: Vec<ImageId>,
    /// Images under exact instances that may have become more than their sources.
    pub suspects: Vec<ImageId>,
}

#[derive(Clone, Copy)]
pub(super) struct InstancesLength([u32; 4]);

impl<'a> Instances<'a> {
    pub fn clear(&mut self) {
        if !self.all.is_empty() {
            self.images.clear();
            empty(&mut self.image_at);
            self.truncate(InstancesLength([0; 4]));
        }
    }

    pub fn length(&self) -> InstancesLength {
        let lengths = [self.all.len(), self.images.len(), self.twins.len(), self.suspects.len()];
        InstancesLength(lengths.map(|length| length as u32))
    }

    pub fn truncate(&mut self, InstancesLength(lengths): InstancesLength) {
        let [all, images, twins, suspects] = lengths.map(|length| length as usize);
        for image in self.images.raw.drain(images..) {
            self.image_at.remove(&(image.instance, image.source));
        }
        self.all.truncate(all);
        self.twins.truncate(twins);
        self.suspects.truncate(suspects);
    }

    pub fn existing(&self, instance: InstanceId, source: Var) -> Option<Ty<'a>> {
        self.image_at.get(&(instance, source)).map(|&image| self[image].ty.value)
    }
}

macro_rules! index_by {
    ($id:ty => $field:ident: $output:ident) => {
        impl<'a> Index<$id> for Instances<'a> {
            type Output = $output<'a>;

            #[inline]
            fn index(&self, id: $id) -> &Self::Output {
                &self.$field[id]
            }
        }

        impl IndexMut<$id> for Instances<'_> {
            fn index_mut(&mut self, id: $id) -> &mut Self::Output {
                &mut self.$field[id]
            }
        }
    };
}

index_by!(InstanceId => all: Instance);
index_by!(ImageId => images: Image);

impl<'a> Theory<'_, 'a> {
    pub(super) fn instantiate(
        &mut self,
        occasion: Occasion,
        from: ScopeId,
        into: ScopeId,
        subst: Subst<'a, 'a>,
        why: Reason,
    ) -> InstanceId {
        let exact = (!matches!(occasion, Occasion::Call(..))).then_some(Reason::Given);
        let id = self.instances.all.push(Instance { occasion, from, into, subst, why, exact });
        for extra in few::<[_; 2]>(self.extras(from)) {
            self.image(id, extra);
        }
        id
    }

    /// The instance applied to a type of the scope that it comes from.
    pub(super) fn image(&mut self, instance: InstanceId, ty: Ty<'a>) -> Fact<Ty<'a>> {
        let mut why = self.instances[instance].why;
        let value = self.image_of_part(instance, ty, &mut why, &mut Visited::default());
        Fact { value, why }
    }

    fn image_of_part(
        &mut self,
        instance: InstanceId,
        ty: Ty<'a>,
        why: &mut Reason,
        visited: &mut Visited<Ty<'a>, Ty<'a>>,
    ) -> Ty<'a> {
        // A binding that rests on decisions is forwarded on its own. A conflict that never looks
        // at this part of the type then does not depend on them.
        let ty = if self.store.is_recording() { ty } else { self.resolve(ty, why) };
        if let Some(var) = as_var(ty) {
            let image = self.image_of_var(instance, var);
            return self.reasons.using(self.instances[image].ty, why);
        } else if !ty.has_vars() {
            return self.program.types.subst(ty, self.instances[instance].subst);
        }
        visited.get(&ty).unwrap_or_else(|| {
            let image = |&part| self.image_of_part(instance, part, why, visited);
            let images = few::<[Ty; 4]>(parts(ty).iter().map(image));
            let image = self.with_parts(ty, &images);
            visited.insert(ty, image);
            image
        })
    }

    fn image_of_var(&mut self, instance: InstanceId, source: Var) -> ImageId {
        let id = self.instances.images.next_idx();
        let known = *self.instances.image_at.entry((instance, source)).or_insert(id);
        if known != id {
            return known;
        }
        let Instance { occasion, into, exact, .. } = self.instances[instance];
        debug_assert_eq!(self.store[source].scope, self.instances[instance].from);
        // The twin may need images of its own, which come after this one.
        let ty = Fact::given(self.store.ty(source));
        self.instances.images.push(Image { instance, source, ty, waits_for: None });
        let twin = self.find_twin(instance, source);
        self.instances[id].ty = match twin.filter(|twin| twin.is_assumed) {
            Some(twin) => twin.ty,
            None => {
                let (laps, depth) = (self.store[source].laps, self.store[source].depth);
                let var = self.fresh_for(Role::Image(occasion, source), into, depth);
                let variable = self.store.edit(var);
                (variable.origin, variable.laps) = (Some(source), laps + u8::from(twin.is_some()));
                if exact.is_none() {
                    self.store.watch(var, Watcher::Origin(id));
                }
                if let Some(twin) = twin.filter(|_| laps > 0) {
                    self.instances[id].waits_for = Some(twin);
                    self.instances.twins.push(id);
                }
                Fact::given(self.store.ty(var))
            }
        };
        self.store.watch(source, Watcher::Source(id));
        self.store.edit(source).has_images = true;
        let known = &self.store[source];
        if known.binding.is_some() || known.upper.is_some() || known.floor.is_some() {
            self.tasks.push_back(Task::Notify(Watcher::Source(id)));
        }
        if exact.is_some() {
            self.keep_exact(id);
        }
        id
    }

    /// Asks of an image what is known of its source. Subtypes of the source are left out: they are
    /// the callee's own business, and only their floor says something about its signature.
    pub(super) fn forward(&mut self, id: ImageId) -> Step {
        let Image { instance, source, ty, waits_for: None } = self.instances[id] else {
            return Ok(());
        };
        let (known, mut why) = (self.store[source], ty.why);
        if let Some(binding) = known.binding {
            let value = self.reasons.using(binding, &mut why);
            let value = self.image(instance, value);
            let value = self.reasons.using(value, &mut why);
            return self.unify(ty.value, value, why);
        }
        if let Some(upper) = known.upper {
            let mut why = self.reasons.both(why, upper.why);
            let upper = self.image(instance, upper.value);
            let upper = self.reasons.using(upper, &mut why);
            self.subtype(self.instances[instance].into, ty.value, upper, why)?;
        }
        let Some(floor) = known.floor else { return Ok(()) };
        let value = self.reasons.using(floor, &mut why);
        self.reasons.add(&mut why, self.instances[instance].why);
        self.raise_floor(ty.value, Fact { value, why })
    }

    /// The images of a variable, the latest first.
    pub(super) fn images_of(&self, source: Var) -> impl Iterator<Item = Image<'a>> {
        self.store.watchers(source).filter_map(|watcher| match watcher {
            Watcher::Source(image) => Some(self.instances[image]),
            _ => None,
        })
    }

    /// A type of an overridden method, as one of its overrides sees it.
    pub(super) fn image_in_override(
        &mut self,
        ty: Ty<'a>,
        above: ScopeId,
        below: ScopeId,
    ) -> Fact<Ty<'a>> {
        let links = self.links_between(below, above).expect("it is an override");
        links.into_iter().fold(Fact::given(ty), |ty, link| {
            let mut image = self.image(link.instance, ty.value);
            self.reasons.add(&mut image.why, ty.why);
            image
        })
    }

    /// Gives a method, and so its overrides, a type parameter that its other types do not mention.
    pub(super) fn add_extra(&mut self, scope: ScopeId, ty: Ty<'a>) {
        self.scopes.extras.push((scope, ty));
        self.record(Undo::Extra);
        for id in self.instances.all.indices() {
            let Instance { from, into, occasion, .. } = self.instances[id];
            if from == scope {
                let image = self.image(id, ty).value;
                if let Occasion::Override(..) = occasion {
                    self.add_extra(into, image);
                }
            }
        }
    }
}
