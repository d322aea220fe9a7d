//! Uses of a signature that is still being inferred.
//!
//! A call or an override sees the signature through a substitution, which can't be applied to a
//! variable until its value is known. So each variable gets an *image* in the user's scope, and all
//! that becomes known of the variable is forwarded to the image. Nothing flows back from a call: a
//! caller that needs another typing causes a conflict, and the callee's choices are made again.

use fgj_types::{MethodId, Subst, Ty};

use super::Solver;
use super::fresh::Role;
use super::member::SiteId;
use super::reason::{Fact, Reason, Step};
use super::recursion::Twin;
use super::scope::ScopeId;
use super::store::{Var, Watcher, as_var};
use super::visited::Visited;

index_vec::define_index_type! {
    pub(super) struct InstanceId = u32;
}

index_vec::define_index_type! {
    pub(super) struct ImageId = u32;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Occasion {
    Call(SiteId, MethodId),
    /// The scope of the override.
    Override(ScopeId),
}

#[derive(Clone, Copy)]
pub(super) struct Instance<'a> {
    pub occasion: Occasion,
    pub from: ScopeId,
    pub into: ScopeId,
    pub subst: Subst<'a, 'a>,
    pub why: Reason,
    /// Why it may only rename the type parameters that inference finds, if that is so.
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

impl<'a> Solver<'_, 'a> {
    pub(super) fn instantiate(
        &mut self,
        occasion: Occasion,
        from: ScopeId,
        into: ScopeId,
        class: &'a [Ty<'a>],
        method: &'a [Ty<'a>],
        why: Reason,
    ) -> InstanceId {
        let exact = matches!(occasion, Occasion::Override(_)).then_some(Reason::Given);
        let subst = Subst { class, method };
        let id = self.instances.push(Instance { occasion, from, into, subst, why, exact });
        for extra in self.extras_of(from).collect::<Vec<_>>() {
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
        let ty = if self.is_searching { ty } else { self.resolve(ty, why) };
        if let Some(var) = as_var(ty) {
            let image = self.image_of_var(instance, var);
            return self.reasons.using(self.images[image].ty, why);
        }
        let Some((class, args)) = ty.as_class().filter(|_| ty.has_vars()) else {
            return self.program.types.subst(ty, self.instances[instance].subst);
        };
        visited.get(&ty).unwrap_or_else(|| {
            let args: smallvec::SmallVec<[Ty; 4]> =
                args.iter().map(|&arg| self.image_of_part(instance, arg, why, visited)).collect();
            let image = self.program.types.class(class, &args);
            visited.insert(ty, image);
            image
        })
    }

    fn image_of_var(&mut self, instance: InstanceId, source: Var) -> ImageId {
        if let Some(&known) = self.image_at.get(&(instance, source)) {
            return known;
        }
        let Instance { occasion, into, exact, .. } = self.instances[instance];
        let twin = self.find_twin(instance, source);
        let (ty, waits_for) = match twin {
            Some(twin) if twin.is_assumed => (twin.ty, None),
            _ => {
                let depth = self.store[source].depth;
                let value = self.fresh_for(Role::Image(occasion, source), into, depth);
                (Fact { value, why: Reason::Given }, twin)
            }
        };
        let id = self.images.push(Image { instance, source, ty, waits_for });
        self.image_at.insert((instance, source), id);
        self.store.watch(source, Watcher::Source(id));
        self.tasks.push_back(super::propagate::Task::Notify(Watcher::Source(id)));
        if exact.is_some() {
            self.keep_exact(id);
        }
        if waits_for.is_some() {
            self.twins.push(id);
        }
        id
    }

    /// Asks of an image what is known of its source. Subtypes of the source are left out: they are
    /// the callee's own business, and only their floor says something about its signature.
    pub(super) fn forward(&mut self, id: ImageId) -> Step {
        let Image { instance, source, ty, waits_for: None, .. } = self.images[id] else {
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

    /// A type of an overridden method, as one of its overrides sees it.
    pub(super) fn image_in_override(
        &mut self,
        ty: Ty<'a>,
        from: ScopeId,
        into: ScopeId,
    ) -> Fact<Ty<'a>> {
        let Some(overridden) = self.scopes[into].overrides.filter(|_| from != into) else {
            return Fact { value: ty, why: Reason::Given };
        };
        let above = self.image_in_override(ty, from, overridden.scope);
        let mut image = self.image(overridden.instance, above.value);
        self.reasons.add(&mut image.why, above.why);
        image
    }

    pub(super) fn extras_of(&self, scope: ScopeId) -> impl Iterator<Item = Ty<'a>> + Clone {
        self.extras.iter().filter(move |extra| extra.0 == scope).map(|extra| extra.1)
    }

    /// Gives a method a type parameter that its parameter and result types do not mention.
    pub(super) fn add_extra(&mut self, scope: ScopeId, ty: Ty<'a>) {
        self.extras.push((scope, ty));
        for id in self.instances.indices() {
            let Instance { from, into, occasion, .. } = self.instances[id];
            if from == scope {
                let image = self.image(id, ty).value;
                if let Occasion::Override(_) = occasion {
                    self.add_extra(into, image);
                }
            }
        }
    }
}
