//! The occurs check along chains of substitutions, as in semi-unification.
//!
//! A substitution never makes a type smaller. So no variable `a` equals `Box<a'>`, where `a'` is an
//! image of `a`, or an image of an image.
//!
//! An override can ask for something much like that. In `Both<S, T> extends Lens<Pair<S, T>>`, which
//! passes `s.fst` to a `Lens<S>`, the image of the parameter `s` must be a pair of other images of
//! `s`. The class's own parameter is a solution. Making `s` a `Pair<a, b>` is not: it only asks the
//! same of `a`, and so on without end. Such a demand *feeds on itself*, and the source imitates it
//! only where another demand, which does not, asks for the same class.

use fgj_types::{ClassId, Ty};
use smallvec::SmallVec;

use super::Theory;
use super::instance::Occasion;
use super::store::{Var, Watcher, as_var, parts};
use super::visited::Visited;
use crate::budgets::PLAIN_LEVELS;
use crate::few::few;
use crate::reason::{Premise, Reason};

/// A search for the images of `source` inside a type.
struct Hunt<'a> {
    source: Var,
    /// An image that does not count.
    spared: Option<Var>,
    /// Whether a call's image of another variable of the signature counts too, if that lies no
    /// deeper. Two variables can feed on each other.
    takes_shallower: bool,
    visited: Visited<Ty<'a>>,
    /// The variables whose sources have been looked at.
    ancestors: Visited<Var>,
}

impl Hunt<'_> {
    fn new(source: Var, spared: Option<Var>, takes_shallower: bool) -> Self {
        let (visited, ancestors) = <_>::default();
        Self { source, spared, takes_shallower, visited, ancestors }
    }
}

impl<'a> Theory<'_, 'a> {
    /// Whether an image of `source` lies strictly inside a type. If so, adds why to `why`.
    pub(super) fn holds_image(&mut self, source: Var, ty: Ty<'a>, why: &mut Reason) -> bool {
        self.store[source].has_images
            && self.image_inside(ty, Hunt::new(source, None, false), why).is_some()
    }

    fn image_inside(&mut self, ty: Ty<'a>, mut hunt: Hunt<'a>, why: &mut Reason) -> Option<Ty<'a>> {
        parts(ty).iter().find_map(|&part| self.image_in(part, &mut hunt, why))
    }

    /// The image that a demand on the source feeds on, if it does.
    fn food(
        &mut self,
        source: Var,
        spared: Option<Var>,
        demand: Ty<'a>,
        why: &mut Reason,
    ) -> Option<Ty<'a>> {
        let takes_shallower = self.store[source].depth >= PLAIN_LEVELS;
        self.image_inside(demand, Hunt::new(source, spared, takes_shallower), why)
    }

    fn image_in(&mut self, ty: Ty<'a>, hunt: &mut Hunt<'a>, why: &mut Reason) -> Option<Ty<'a>> {
        let is_spared = hunt.spared.is_some() && self.store.unbound(ty) == hunt.spared;
        if !ty.has_vars() || is_spared || !hunt.visited.enter(ty) {
            return None;
        }
        let Some(var) = as_var(ty) else {
            return parts(ty).iter().find_map(|&part| self.image_in(part, hunt, why));
        };
        if self.descends_from(hunt, var, why) {
            return Some(ty);
        }
        let binding = self.store[var].binding?;
        self.image_in(binding.value, hunt, why).inspect(|_| self.reasons.add(why, binding.why))
    }

    /// Whether `var` is an image that is hunted, or of one, however often removed.
    fn descends_from(&mut self, hunt: &mut Hunt, var: Var, why: &mut Reason) -> bool {
        self.clock.tick(self.program);
        let origins = self.store.watchers(var).filter_map(|watcher| match watcher {
            Watcher::Image(image) | Watcher::Origin(image) => Some(image),
            _ => None,
        });
        for image in few::<[_; 8]>(origins) {
            let image = self.instances[image];
            let origin = self.store.ty(image.source);
            let Some(above) = self.store.unbound(origin) else { continue };
            let (source, own) = (&self.store[hunt.source], &self.store[above]);
            let is_shallower = hunt.takes_shallower
                && own.scope == source.scope
                && own.depth <= source.depth
                && matches!(self.instances[image.instance].occasion, Occasion::Call(..));
            if above == hunt.source
                || is_shallower
                || (hunt.ancestors.enter(above) && self.descends_from(hunt, above, why))
            {
                self.reasons.add(why, self.instances[image.instance].why);
                let own = self.reasons.using(image.ty, why);
                self.resolve(own, why);
                self.resolve(origin, why);
                return true;
            }
        }
        false
    }

    /// The image that a demand on `image` feeds on, if that keeps its source from imitating it. A
    /// variable that occurs in its own upper bound is an F-bound, which does not grow.
    pub(super) fn fodder(
        &mut self,
        source: Var,
        image: Ty<'a>,
        demand: Ty<'a>,
        why: &mut Reason,
    ) -> Option<Ty<'a>> {
        let (class, _) =
            demand.as_class().filter(|_| self.store[source].depth >= self.terms.growth)?;
        let mut because = Premise::NoGrowth.into();
        let fodder = self.food(source, self.store.unbound(image), demand, &mut because)?;
        let images = self.images_of(source).map(|image| image.ty.value);
        let types: Vec<_> = images.chain([self.store.ty(source)]).collect();
        if types.into_iter().any(|ty| self.asks_plainly(source, ty, class)) {
            return None;
        }
        self.reasons.add(why, because);
        Some(fodder)
    }

    /// Whether a bound of `ty`, or its value, has it be of the class and does not feed on `source`.
    fn asks_plainly(&mut self, source: Var, ty: Ty<'a>, class: ClassId) -> bool {
        let (program, value) = (self.program, self.store.peek(ty));
        let bounds: SmallVec<[Ty; 4]> = match as_var(value) {
            Some(var) => {
                self.store.below(var).chain(self.store[var].upper).map(|b| b.value).collect()
            }
            None => smallvec::smallvec![value],
        };
        bounds.into_iter().filter_map(|bound| program.args_at(bound, class)).any(|args| {
            let demand = program.types.class(class, args);
            self.food(source, None, demand, &mut Reason::Given).is_none()
        })
    }
}
