//! The decisions that the search can take, and what each does.

use fgj_types::{ClassId, MethodId, Ty};
use smallvec::SmallVec;

use super::Solver;
use super::fresh::Role;
use super::instance::ImageId;
use super::member::SiteId;
use super::reason::{Reason, Step};
use super::scope::Cast;
use super::store::{Var, Watcher, as_var};
use super::visited::Visited;
use crate::members::Member;

/// A statement about the solution. It means the same wherever in the search it is made, which is
/// what lets a nogood outlive the branch that it was learnt in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Alternative<'a> {
    /// The site means this member or an override of it.
    Family(SiteId, Member),
    /// The call has the result type of this declaration.
    Declaration(SiteId, MethodId),
    Equal(Ty<'a>, Ty<'a>),
    /// The variable is a type of this class.
    Head(Var, ClassId),
    /// The variable is a subtype of a type of this class.
    Below(Var, ClassId),
    /// The variable is no class type, so its subtypes are equal to it: the paper's step 5.
    Collapse(Var),
    /// The variable is a type parameter, although no parameter or result type has it.
    Extra(Var),
    /// A preference: the variable is not narrowed below the class.
    NotBelow(Var, ClassId),
    /// A preference: the cast is an upcast.
    Upcast(Cast<'a>),
    /// The rest state nothing, and only move the solver on.
    Advance(SiteId),
    Unfold(ImageId),
    Pass,
}

impl Alternative<'_> {
    /// The site that it gives a meaning.
    pub fn site(&self) -> Option<SiteId> {
        match *self {
            Self::Family(site, _) | Self::Declaration(site, _) => Some(site),
            _ => None,
        }
    }
}

pub(super) type Alternatives<'a> = SmallVec<[Alternative<'a>; 6]>;

/// Alternatives of which one holds in every solution, the preferred one first.
pub(super) struct Choice<'a> {
    pub alternatives: Alternatives<'a>,
    /// So many of the first are taken only if they leave the signatures as they are.
    pub gentle: usize,
    /// Alternatives that are too many to list before they are needed.
    pub rest: Option<Rest>,
    /// Why there is no other alternative.
    pub why: Reason,
}

#[derive(Clone, Copy)]
pub(super) enum Rest {
    Declarations(SiteId),
    /// The classes that can lie above the variable's subtypes, which are all variables.
    Above(Var),
    /// Every class type and type parameter that the variable can be.
    Anything(Var),
    /// The same for a hidden variable, which can also be a type parameter that is inferred.
    Witness(Var),
}

impl<'a> Choice<'a> {
    pub fn new(alternatives: impl IntoIterator<Item = Alternative<'a>>, why: Reason) -> Self {
        Self { alternatives: alternatives.into_iter().collect(), gentle: 0, rest: None, why }
    }

    pub fn forced(only: Alternative<'a>) -> Self {
        Self::new([only], Reason::Given)
    }

    /// The first of these that leads to a solution, or else none of them.
    pub fn optional(wishes: impl IntoIterator<Item = Alternative<'a>>) -> Self {
        Self::new(wishes.into_iter().chain([Alternative::Pass]), Reason::Given)
    }

    pub fn or_else(self, rest: Rest) -> Self {
        Self { rest: Some(rest), ..self }
    }

    pub fn after(mut self, first: Alternative<'a>) -> Self {
        self.alternatives.insert(0, first);
        self
    }

    pub fn after_gently(mut self, first: &[Alternative<'a>]) -> Self {
        self.alternatives.insert_from_slice(0, first);
        Self { gentle: first.len(), ..self }
    }
}

impl<'a> Solver<'_, 'a> {
    /// `cost` is how much deeper than a variable the type arguments are that it is given.
    pub(super) fn apply(&mut self, alternative: Alternative<'a>, cost: u32, why: Reason) -> Step {
        match alternative {
            Alternative::Family(site, member) => self.use_family(site, member, why),
            Alternative::Declaration(site, method) => self.use_declaration(site, method, why),
            Alternative::Equal(a, b) => self.unify(a, b, why),
            Alternative::Head(var, class) => {
                let mut why = why;
                let ty = self.type_at(var, class, cost, &mut why)?;
                self.unify(self.store.ty(var), ty, why)
            }
            Alternative::Below(var, class) => {
                let mut why = why;
                let ty = self.type_at(var, class, cost, &mut why)?;
                self.subtype(self.store[var].scope, self.store.ty(var), ty, why)
            }
            Alternative::Collapse(var) => self.collapse(var, why),
            Alternative::Extra(var) => self.make_extra(var, why),
            Alternative::NotBelow(var, class) => {
                self.store.watch(var, Watcher::NotBelow(var, class, why));
                Ok(())
            }
            Alternative::Upcast(cast) => self.subtype(cast.scope, cast.operand, cast.target, why),
            Alternative::Advance(site) => self.advance(site),
            Alternative::Unfold(image) => self.unfold(image),
            Alternative::Pass => Ok(()),
        }
    }

    /// The supertype at `class` of a variable that lies below that class.
    fn type_at(&mut self, var: Var, class: ClassId, cost: u32, why: &mut Reason) -> Step<Ty<'a>> {
        if let Some(known) = self.known_type_at(var, class) {
            return Ok(self.reasons.using(known, why));
        }
        let (scope, depth) = (self.store[var].scope, self.store[var].depth + cost);
        self.fresh_class_type(Role::Argument(var, class), scope, class, depth, *why)
    }

    /// Merges a variable with every variable below it, however far.
    fn collapse(&mut self, var: Var, why: Reason) -> Step {
        let mut merged: SmallVec<[_; 8]> = smallvec::smallvec![(var, why)];
        let (mut visited, mut next) = (Visited::default(), 0);
        while let Some(&(upper, why)) = merged.get(next) {
            for lower in self.store.below(upper) {
                if let Some(lower_var) = as_var(lower.value).filter(|&v| visited.enter(v)) {
                    merged.push((lower_var, self.reasons.both(why, lower.why)));
                }
            }
            next += 1;
        }
        let ty = self.store.ty(var);
        merged[1..].iter().try_for_each(|&(lower, why)| self.unify(self.store.ty(lower), ty, why))
    }

    /// An override has no type parameter of its own: the method at the top gets it.
    fn make_extra(&mut self, var: Var, mut why: Reason) -> Step {
        let (scope, ty) = (self.store[var].scope, self.store.ty(var));
        let top = self.top_scope(scope);
        self.mark_visible(var);
        self.count_change(var);
        if top == scope {
            self.add_extra(top, ty);
            return Ok(());
        }
        let extra = self.fresh_for(Role::Inherited(var), top, self.store[var].depth);
        self.add_extra(top, extra);
        let image = self.image_in_override(extra, top, scope);
        let image = self.reasons.using(image, &mut why);
        self.unify(image, ty, why)
    }
}
