//! The values that a variable can take, in the order that a person would try them.

use fgj_types::{ClassId, Param, Ty, TyKind};

use super::Solver;
use super::choice::{Alternative, Alternatives, Choice, Rest};
use super::reason::{Fact, Premise, Reason};
use super::scope::ScopeId;
use super::store::{Var, Watcher, as_var};

/// The depth of type arguments that other types are about to fill in.
pub(super) const COPY: u32 = 1;
/// The depth of type arguments that the search makes up. Only a limit on these ends the search for
/// a well-formed type, which F-bounds make undecidable.
pub(super) const GUESS: u32 = 8;
/// The limit of a first attempt.
pub(crate) const FIRST_DEPTH: u32 = 2 * GUESS;

impl<'a> Solver<'_, 'a> {
    pub(super) fn has_lower_bounds(&self, var: Var) -> bool {
        self.store[var].floor.is_some() || self.store.below(var).next().is_some()
    }

    pub(super) fn lower_parameter(&self, var: Var) -> Option<(Param, Fact<Ty<'a>>)> {
        self.store.below(var).find_map(|lower| match lower.value.kind() {
            TyKind::Param(param) => Some((param, lower)),
            _ => None,
        })
    }

    /// For a variable with lower bounds, from their least common supertype upwards. This is the
    /// paper's `expandLB`, for any number of bounds.
    pub(super) fn least_first(&mut self, var: Var) -> Choice<'a> {
        let mut why = Reason::Given;
        if let Some(floor) = self.store[var].floor {
            let floor = self.reasons.using(floor, &mut why);
            return Choice::new(self.heads_above(var, floor, COPY, &mut why), why);
        }
        let Some((param, lower)) = self.lower_parameter(var) else {
            return Choice::new([Alternative::Collapse(var)], why).or_else(Rest::Above(var));
        };
        let itself = Alternative::Equal(self.store.ty(var), self.reasons.using(lower, &mut why));
        match self.resolve(self.bound(self.store[var].scope, param), &mut why).as_class() {
            Some((floor, _)) => Choice::new(self.heads_above(var, floor, COPY, &mut why), why),
            None => Choice::new([], why).or_else(Rest::Above(var)),
        }
        .after(itself)
    }

    /// The upper bound, and then every other value.
    pub(super) fn greatest_first(&mut self, var: Var) -> Choice<'a> {
        let others = match self.has_lower_bounds(var) {
            true => self.least_first(var),
            false => Choice::new([], Reason::Given).or_else(Rest::Anything(var)),
        };
        others.after(Alternative::Head(var, self.store.ceiling(var)))
    }

    /// The alternatives that a choice has put off, and how many of the first are gentle.
    pub(super) fn expand(&mut self, rest: Rest, why: &mut Reason) -> (Vec<Alternative<'a>>, usize) {
        match rest {
            Rest::Declarations(site) => (self.declarations(site, why), 0),
            Rest::Above(var) => (self.heads_above_variables(var, why), 0),
            Rest::Anything(var) => (self.any_value(var, why), 0),
            Rest::Witness(var) => self.witnesses(var, why),
        }
    }

    fn heads_above(
        &mut self,
        var: Var,
        floor: ClassId,
        cost: u32,
        why: &mut Reason,
    ) -> Alternatives<'a> {
        let (program, ceiling) = (self.program, self.ceiling(var, why));
        let classes = program.ancestors(floor).take_while(|&c| program.is_subclass(c, ceiling));
        let allowed = classes.filter(|&class| self.may_invent(var, class, cost, why));
        allowed.map(|class| Alternative::Head(var, class)).collect()
    }

    /// The typings that the paper's step 5 loses.
    fn heads_above_variables(&mut self, var: Var, why: &mut Reason) -> Vec<Alternative<'a>> {
        if let Some(floor) = self.floor_in_uses(var, why) {
            return self.heads_above(var, floor, GUESS, why).into_vec();
        }
        let program = self.program;
        let mut ceilings = Vec::new();
        for lower in self.store.below(var).collect::<Vec<_>>() {
            if let Some(lower_var) = as_var(lower.value)
                && !ceilings.contains(&self.store.ceiling(lower_var))
            {
                self.reasons.add(why, lower.why);
                ceilings.push(self.ceiling(lower_var, why));
            }
        }
        let is_related = |a, b| program.is_subclass(a, b) || program.is_subclass(b, a);
        let ceiling = self.ceiling(var, why);
        let mut classes = self.env.subclasses.subtree(ceiling);
        classes.retain(|&class| ceilings.iter().all(|&ceiling| is_related(class, ceiling)));
        classes.retain(|&class| self.may_invent(var, class, GUESS, why));
        // First those that ask nothing more of the subtypes, and of those the least.
        classes.sort_by_key(|&class| {
            let is_free = ceilings.iter().all(|&ceiling| program.is_subclass(ceiling, class));
            if is_free { u32::MAX / 2 - program[class].depth } else { u32::MAX }
        });
        classes.into_iter().map(|class| Alternative::Head(var, class)).collect()
    }

    /// If a variable is a class type, it is above what callers and overrides make of its subtypes.
    fn floor_in_uses(&mut self, var: Var, why: &mut Reason) -> Option<ClassId> {
        let itself = Fact { value: self.store.ty(var), why: Reason::Given };
        let mut uses = Vec::new();
        for lower in self.store.below(var).chain([itself]) {
            let watchers = as_var(lower.value).into_iter().flat_map(|v| self.store.watchers(v));
            uses.extend(watchers.filter_map(|watcher| match watcher {
                Watcher::Source(image) => Some((lower.why, self.images[image])),
                _ => None,
            }));
        }
        let mut floor = None;
        for (mut because, image) in uses {
            let instance = self.instances[image.instance];
            let ty = self.reasons.using(image.ty, &mut because);
            let class = match self.resolve(ty, &mut because).kind() {
                TyKind::Class(class, _) => Some(class),
                TyKind::Param(param) => {
                    let bound = self.resolve(self.bound(instance.into, param), &mut because);
                    bound.as_class().map(|(class, _)| class)
                }
                TyKind::Var(var) => {
                    let floor = self.store[Var::from_raw(var)].floor;
                    floor.map(|floor| self.reasons.using(floor, &mut because))
                }
                TyKind::Error | TyKind::Intersection(_) => None,
            };
            let raised = class.map(|c| floor.map_or(c, |f| self.program.common_ancestor(c, f)));
            if raised.is_some() && raised != floor {
                floor = raised;
                self.reasons.add(why, because);
                self.reasons.add(why, instance.why);
            }
        }
        floor
    }

    fn any_value(&mut self, var: Var, why: &mut Reason) -> Vec<Alternative<'a>> {
        let (program, ceiling) = (self.program, self.ceiling(var, why));
        let mut classes = self.env.subclasses.subtree(ceiling);
        classes.retain(|&class| self.may_invent(var, class, GUESS, why));
        classes.sort_by_key(|&class| program[class].generics.len());
        let first_generic = classes.partition_point(|&class| program[class].generics.is_empty());
        if first_generic < classes.len() && !self.may_guess(why) {
            classes.truncate(first_generic);
        }
        let mut values = self.parameter_values(var, why).into_vec();
        values.extend(classes.into_iter().map(|class| Alternative::Head(var, class)));
        values
    }

    /// A witness should cost the signature nothing, and an unused type parameter costs little.
    fn witnesses(&mut self, var: Var, why: &mut Reason) -> (Vec<Alternative<'a>>, usize) {
        let mut values = self.any_value(var, why);
        let (scope, ty) = (self.store[var].scope, self.store.ty(var));
        let generics = self.visible_variables().filter(|&v| self.store[v].scope == scope);
        let mut first: Vec<_> =
            generics.map(|v| Alternative::Equal(ty, self.store.ty(v))).collect();
        first.extend_from_slice(&values);
        let gentle = first.len();
        if self.scopes[scope].generalises {
            // Inside a guess it is no better than the type parameter that the guess stands in for.
            if self.store[var].depth < GUESS || self.rules.depth > FIRST_DEPTH {
                first.push(Alternative::Extra(var));
            } else {
                self.reasons.add(why, Reason::Premise(Premise::Depth));
            }
        }
        first.append(&mut values);
        (first, gentle)
    }

    /// The type parameters in scope. `Function<S, T>` means its `T` for the result, so those that
    /// the signature lacks come first, and for a result the last of them.
    pub(super) fn parameter_values(&mut self, var: Var, why: &mut Reason) -> Alternatives<'a> {
        let (scope, ty) = (self.store[var].scope, self.store.ty(var));
        let mut params: smallvec::SmallVec<[Param; 4]> = self.type_params(scope).collect();
        if let Some(floor) = self.store[var].floor.filter(|_| !params.is_empty()) {
            self.reasons.add(why, floor.why);
            params.clear();
        }
        if self.store.peek(self.scopes[scope].result) == ty {
            params.reverse();
        }
        params.sort_by_key(|&param| self.is_in_signature(scope, param));
        params.into_iter().map(|p| Alternative::Equal(ty, self.program.types.param(p))).collect()
    }

    pub(super) fn is_in_signature(&self, scope: ScopeId, param: Param) -> bool {
        let scope = &self.scopes[scope];
        let types = scope.params.iter().copied().chain([scope.result]);
        self.store.any_part(types, |part| part.kind() == TyKind::Param(param))
    }

    /// The variable's supertype at `class`, if one of its bounds already says what that would be.
    pub(super) fn known_type_at(&self, var: Var, class: ClassId) -> Option<Fact<Ty<'a>>> {
        let program = self.program;
        if program[class].generics.is_empty() {
            return Some(Fact { value: program[class].self_type, why: Reason::Given });
        }
        let upper = self.store[var].upper.filter(|_| self.store.ceiling(var) == class);
        upper.or_else(|| {
            self.store.below(var).find_map(|lower| {
                let args = program.args_at(lower.value, class)?;
                Some(Fact { value: program.types.class(class, args), ..lower })
            })
        })
    }

    pub(super) fn may_invent(
        &mut self,
        var: Var,
        class: ClassId,
        cost: u32,
        why: &mut Reason,
    ) -> bool {
        let is_allowed = self.store[var].depth + cost <= self.rules.depth
            || self.known_type_at(var, class).is_some();
        if !is_allowed {
            self.reasons.add(why, Reason::Premise(Premise::Depth));
        }
        is_allowed
    }
}
