//! The orders in which the values of a variable are tried.

use fgj_types::TyKind;

use super::{Chooser, near};
use crate::reason::Reason;
use crate::theory::{Alternative, Alternatives, Choice, Rest, Var};

impl<'a> Chooser<'_, '_, 'a> {
    /// For a variable with lower bounds, from their least common supertype upwards. Above variables
    /// alone, that is to merge it with them.
    pub fn least_first(&mut self, var: Var) -> Choice<'a> {
        let store = self.theory.store();
        if store[var].floor.is_some() {
            return Choice::later(Rest::Above(var)).wishing(self.theory.least(var));
        }
        let least = match store.lower_parameter(var) {
            Some(param) => Choice::new([Alternative::Equal(store.ty(var), param.value)], param.why),
            None => Choice::forced(Alternative::Collapse(var)),
        };
        least.or_else(Rest::Above(var))
    }

    /// The upper bound, and then every other value.
    pub fn greatest_first(&mut self, var: Var) -> Choice<'a> {
        let others = match self.theory.store().has_lower_bounds(var) {
            true => self.least_first(var),
            false => Choice::later(Rest::Anything(var)),
        };
        others.wishing(self.theory.greatest(var))
    }

    /// The alternatives that a choice has put off.
    pub fn expand(&mut self, rest: Rest) -> Choice<'a> {
        let mut why = Reason::Given;
        let values = match rest {
            Rest::Candidates(site) => return near::all_candidates(self, site),
            Rest::Declarations(site) => return self.theory.declarations(site),
            Rest::Witness(var) => return self.witnesses(var),
            Rest::Above(var) => self.theory.class_values_above(var, &mut why),
            Rest::Anything(var) => self.any_value(var, &mut why),
        };
        Choice::new(values, why)
    }

    fn any_value(&mut self, var: Var, why: &mut Reason) -> Alternatives<'a> {
        let mut values = self.theory.parameter_values(var, why);
        self.sort_parameters(var, &mut values);
        values.extend(self.theory.class_values(var, why));
        values
    }

    /// A *witness* is a value for a variable that only has to be within its bound. It should cost
    /// the signature nothing, and an extra type parameter costs little.
    fn witnesses(&mut self, var: Var) -> Choice<'a> {
        let mut why = Reason::Given;
        let values = self.any_value(var, &mut why);
        let extra = self.theory.extra_value(var, &mut why);
        let (store, scope) = (self.theory.store(), self.theory.scope_of(var));
        let generics = self.visible_variables().filter(|&other| store[other].scope == scope);
        let generics = generics.map(|other| Alternative::Equal(store.ty(var), store.ty(other)));
        let free = generics.chain(values.clone());
        Choice::new(extra.into_iter().chain(values), why).wishing_gently(free)
    }

    /// `Function<S, T>` means its `T` for the result. So the type parameters that the signature
    /// lacks come first, and for a result the last of them.
    pub fn sort_parameters(&self, var: Var, values: &mut Alternatives<'a>) {
        if values.len() > 1 {
            if self.is_result(var) {
                values.reverse();
            }
            values.sort_by_cached_key(|&value| {
                let Alternative::Equal(_, ty) = value else { return true };
                let TyKind::Param(param) = ty.kind() else { return true };
                self.theory.is_in_signature(self.theory.scope_of(var), param)
            });
        }
    }

    pub fn is_result(&self, var: Var) -> bool {
        let scope = self.theory.scope(self.theory.scope_of(var));
        self.theory.store().unbound(scope.result) == Some(var)
    }

    pub fn is_parameter(&self, var: Var) -> bool {
        let scope = self.theory.scope(self.theory.scope_of(var));
        scope.params.iter().any(|&param| self.theory.store().unbound(param) == Some(var))
    }
}
