//! What to make of each kind of variable, so that the first solution is the one a person would write.

use fgj_types::{Param, Ty};

use super::Solver;
use super::agenda::Finding;
use super::choice::{Alternative, Choice, Rest};
use super::instance::Image;
use super::reason::Reason;
use super::scope::{Cast, Scope};
use super::store::{Var, Watcher};

impl<'a> Solver<'_, 'a> {
    /// A variable with lower bounds takes their least common supertype. Those that must be a type
    /// go first, as merging the others could make a type of one that can stay a type parameter.
    pub(super) fn above_a_type(&mut self, var: Var) -> Option<Choice<'a>> {
        let is_due = self.store[var].floor.is_some() || self.lower_parameter(var).is_some();
        let choice = is_due.then(|| self.least_first(var))?;
        Some(self.inherited_parameters(var).into_iter().rfold(choice, Choice::after))
    }

    /// Where only overrides say what an abstract method returns, it means a parameter of its class
    /// that they fill in: `R` for `Visitor<R>`, though the one visitor so far returns a `Zero`.
    pub(super) fn inherited_parameters(&mut self, var: Var) -> Vec<Alternative<'a>> {
        let Some(floor) = self.store[var].floor.filter(|_| self.rules.prefers) else {
            return Vec::new();
        };
        let image = self.store.watchers(var).find_map(|watcher| match watcher {
            Watcher::Image(image) => Some(self.images[image]),
            _ => None,
        });
        let is_free = |image: &Image| {
            self.store[image.source].binding.is_none() && !self.has_lower_bounds(image.source)
        };
        let Some(Image { instance, source, .. }) = image.filter(is_free) else { return Vec::new() };
        let mut values = self.parameter_values(source, &mut Reason::Given);
        values.retain(|value| {
            let Alternative::Equal(_, param) = *value else { return false };
            let arg = self.program.types.subst(param, self.instances[instance].subst);
            arg.as_class().is_some_and(|(class, _)| self.program.is_subclass(floor.value, class))
        });
        values.into_vec()
    }

    pub(super) fn above_anything(&mut self, var: Var) -> Option<Choice<'a>> {
        self.has_lower_bounds(var).then(|| self.least_first(var))
    }

    /// The overridden method knows nothing of this variable. As a type parameter it would be more
    /// general here, but unused there.
    pub(super) fn in_narrowed_result(&mut self, var: Var) -> Option<Choice<'a>> {
        self.above_anything(var).or_else(|| {
            let choice = self.greatest_first(var);
            let scope = self.store[var].scope;
            // An F-bound may need a type parameter in the end, and one for the whole is the least.
            let is_spared = self.listed_relative(scope).is_some_and(|listed| listed != scope)
                && !self.leads_to_f_bound(var);
            Some(match (self.rules.prefers || is_spared, self.scopes[scope].generalises) {
                (true, _) => choice.or_else(Rest::Witness(var)),
                (false, true) => choice.after(Alternative::Extra(var)),
                (false, false) => choice,
            })
        })
    }

    fn leads_to_f_bound(&self, var: Var) -> bool {
        let inside = |var| self.variables([self.upper(var)].into_iter());
        inside(var).into_iter().any(|part| inside(part).contains(&part))
    }

    /// `Bool and(Bool)`, not `False and(False)`.
    pub(super) fn keep_wide(&mut self, param: Ty<'a>) -> Finding<'a> {
        let Some(var) = self.store.unbound(param) else { return Finding::Nothing };
        let class = self.scopes[self.store[var].scope].class;
        let is_wide = self.program.is_subclass(class, self.store.ceiling(var));
        self.wish(is_wide.then_some(Alternative::NotBelow(var, class)))
    }

    /// A variable that is only the type of parameters takes its greatest value.
    pub(super) fn widen_parameter(&mut self, param: Ty<'a>) -> Finding<'a> {
        let Some(var) = self.store.unbound(param).filter(|&var| !self.is_visible(var)) else {
            return Finding::Nothing;
        };
        if self.has_lower_bounds(var) {
            return Finding::Needs(self.greatest_first(var));
        }
        self.mark_visible(var);
        // Reading the solution replaces such a variable by its bound. With overrides that must
        // happen now, before one of them makes it its result.
        let scope = self.store[var].scope;
        let Scope { overrides, generalises, .. } = self.scopes[scope];
        if overrides.is_some() || !generalises || !self.is_overridden(scope) {
            return Finding::Nothing;
        }
        let bound = Alternative::Head(var, self.store.ceiling(var));
        match self.listed_relative(scope) {
            Some(_) => Finding::Offers(Choice::optional([bound])),
            None => self.wish(self.unused_generic(var).into_iter().chain([bound])),
        }
    }

    /// Type parameters that are written were meant to be used, and there may be room for no others.
    pub(super) fn use_written_generics(&mut self, ty: Ty<'a>) -> Finding<'a> {
        let Some(var) = self.store.unbound(ty) else { return Finding::Nothing };
        let Scope { overrides, generalises, .. } = self.scopes[self.store[var].scope];
        if overrides.is_some() || self.is_bound_of_generic(var) {
            return Finding::Nothing;
        }
        let unused = self.unused_generic(var);
        match generalises {
            true => self.wish(unused),
            false => {
                Finding::Needs(unused.into_iter().fold(self.greatest_first(var), Choice::after))
            }
        }
    }

    /// Makes the variable a written type parameter with the same bound that the signature lacks.
    fn unused_generic(&self, var: Var) -> Option<Alternative<'a>> {
        let (scope, ceiling) = (self.store[var].scope, self.store.ceiling(var));
        let fits =
            |bound| self.store.peek(bound).as_class().is_none_or(|(class, _)| class == ceiling);
        let fitting = self.scopes[scope].bounds.iter().zip(0..).filter(|&(&bound, _)| fits(bound));
        let mut params = fitting.map(|(_, index)| Param::Method(index));
        let param = params.find(|&param| !self.is_in_signature(scope, param))?;
        Some(Alternative::Equal(self.store.ty(var), self.program.types.param(param)))
    }

    fn is_bound_of_generic(&self, var: Var) -> bool {
        !self.scopes[self.store[var].scope].bounds.is_empty()
            && self.store.watchers(var).any(|watcher| matches!(watcher, Watcher::Bound(_)))
    }

    /// Free type arguments under a cast make it an upcast, if no signature pays for that.
    pub(super) fn make_upcast(&mut self, cast: Cast<'a>) -> Finding<'a> {
        let is_hidden = |part| self.store.unbound(part).is_some_and(|var| !self.is_visible(var));
        match self.rules.prefers && self.store.any_part([cast.operand], is_hidden) {
            true => {
                Finding::Offers(Choice::optional([]).after_gently(&[Alternative::Upcast(cast)]))
            }
            false => Finding::Nothing,
        }
    }

    /// A hidden variable takes its least value if no signature pays for it, or else its greatest.
    /// One without lower bounds needs a witness, and gets it now if its upper bound `is_due`.
    pub(super) fn settle(
        &mut self,
        var: Var,
        is_due: impl Fn(Ty<'a>) -> bool,
    ) -> Option<Choice<'a>> {
        let var = self.store.unbound(self.store.ty(var))?;
        if self.is_visible(var) {
            let is_due = self.is_bound_of_generic(var) && is_due(self.upper(var));
            return is_due.then(|| self.greatest_first(var));
        }
        if self.has_lower_bounds(var) {
            let least = self.least_first(var);
            let gentle = least.alternatives.clone();
            let greatest = Alternative::Head(var, self.store.ceiling(var));
            return Some(least.after(greatest).after_gently(&gentle));
        }
        is_due(self.upper(var)).then(|| self.greatest_first(var).or_else(Rest::Witness(var)))
    }

    fn wish(&self, wishes: impl IntoIterator<Item = Alternative<'a>>) -> Finding<'a> {
        let mut wishes = wishes.into_iter().peekable();
        match self.rules.prefers && wishes.peek().is_some() {
            true => Finding::Offers(Choice::optional(wishes)),
            false => Finding::Nothing,
        }
    }
}
