//! The default typing, as a table.
//!
//! A *pass* goes over the casts, sites or variables of one stage, and makes a choice for each that
//! needs one. An earlier decision is given up only if no later one can save it, so an earlier pass
//! takes precedence. A rule has more than one pass where a part of it can only be judged late: that
//! an abstract result is unconstrained shows only once the overrides have had their say.
//!
//! A variable that a signature reaches is *visible*, and becomes a type parameter if it is left
//! alone. Any other is *hidden*, and needs one value that does the signatures no harm.

use std::ops::Range;

use fgj_types::Ty;

use super::walk::Roots;
use super::{
    Chooser, Finding, hidden, implementable, joins, maximal, near, parameters, quiet, simplest,
};
use crate::theory::{CastId, Choice, ScopeId, SiteId, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    /// 1. Every cast is checkable, or an upcast.
    NoWarning,
    /// 2. An abstract method uses its class's type parameters, so that it can be implemented.
    Implementable,
    /// 3. A site means the nearest candidate.
    NearBeforeFar,
    /// 4. No other typing of the family covers it.
    Maximal,
    /// 5. A parameter is not narrowed for the sake of a result.
    ParametersFirst,
    /// 6. A variable with lower bounds takes their least common supertype.
    LeastSupertype,
    /// A signature has no type parameter that it can do without.
    SimplestForm,
    /// A type argument that no signature shows takes a value that leaves the signatures alone.
    Hidden,
    /// No preference, but what any solution has to meet.
    WellFormed,
}

/// A function that looks at one item.
macro_rules! look {
    ($item:ty => $found:ident) => {
        for<'c, 'p, 'a> fn(&mut Chooser<'c, 'p, 'a>, $item) -> Option<$found<'a>>
    };
}

/// What a pass goes over.
#[derive(Clone, Copy)]
pub(super) enum Over {
    Casts(look!(CastId => Finding)),
    /// Those that were left open.
    Sites(look!(SiteId => Choice)),
    Scopes(look!(ScopeId => Finding)),
    /// These types of the signatures.
    Types(Roots, look!(Ty<'a> => Finding)),
    /// The variables that these types reach, from the outside in. It marks them as visible.
    Walk(Roots, look!(Var => Choice)),
    /// The variables that the last walks have found to be visible.
    Visible(look!(Var => Finding)),
    /// Every variable that needs a value.
    All(look!(Var => Choice)),
}

/// What happens if a pass has changed something.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Then {
    GoOn,
    Repeat,
    /// Back to [`SIGNATURES`], as they are not yet stable.
    Revisit,
    /// The same at once, but only if it changed a visible variable.
    RevisitIfDisturbed,
}

pub(super) struct Pass {
    pub rule: Rule,
    pub over: Over,
    pub then: Then,
}

/// The passes that are over sites.
pub(super) const SITES: Range<usize> = 2..8;
/// The first pass that is only about variables, and the one that is revisited.
pub(super) const VARIABLES: usize = 9;
pub(super) const SIGNATURES: usize = 13;
/// The first that is about hidden ones.
pub(super) const HIDDEN: usize = 21;

#[rustfmt::skip]
pub(super) const PASSES: [Pass; 24] = {
    use {Over::*, Roots::*, Rule::*, Then::*};
    const fn pass(rule: Rule, over: Over, then: Then) -> Pass {
        Pass { rule, over, then }
    }
    [
        // What each expression means.
        pass(NoWarning,       Casts(quiet::cast),                                     GoOn),
        pass(Implementable,   Types(Abstract, implementable::as_overrides_fill_in),   GoOn),
        pass(NearBeforeFar,   Sites(near::lambda_with_target),                        GoOn),
        pass(NearBeforeFar,   Sites(near::member),                                    GoOn),
        pass(NearBeforeFar,   Sites(near::lambda),                                    GoOn),
        pass(NearBeforeFar,   Sites(near::operator_with_known_operand),               Repeat),
        pass(NearBeforeFar,   Sites(near::operator),                                  GoOn),
        pass(Maximal,         Sites(maximal::declaration),                            GoOn),
        pass(WellFormed,      Scopes(maximal::strict_cycles),                         GoOn),
        // The variables that must be types.
        pass(ParametersFirst, Types(OverriddenParameters, parameters::keep_wide),     GoOn),
        pass(ParametersFirst, Types(Parameters, parameters::above_a_type),            GoOn),
        pass(LeastSupertype,  Walk(Signatures, joins::above_a_known_class),           GoOn),
        pass(Implementable,   Types(Abstract, implementable::unused_class_parameter), GoOn),
        // The other visible ones, until nothing changes.
        pass(LeastSupertype,  Walk(Signatures, joins::above_anything),                Revisit),
        pass(SimplestForm,    Visible(simplest::written_generic),                     Revisit),
        pass(SimplestForm,    Types(Parameters, simplest::lone_parameter),            Revisit),
        pass(WellFormed,      Scopes(maximal::narrowest_rival),                       Revisit),
        pass(Maximal,         Walk(NarrowedResults, maximal::narrowed_result),        Revisit),
        pass(Implementable,   Visible(implementable::free_result),                    Revisit),
        pass(SimplestForm,    Visible(simplest::type_parameter),                      Revisit),
        pass(WellFormed,      Scopes(maximal::shared_generics),                       Revisit),
        // The hidden ones.
        pass(Hidden,          All(hidden::with_lower_bounds),               RevisitIfDisturbed),
        pass(Hidden,          All(hidden::with_open_upper_bound),           RevisitIfDisturbed),
        pass(Hidden,          All(hidden::any),                             RevisitIfDisturbed),
    ]
};

#[cfg(test)]
mod tests {
    use super::{Over, PASSES, SITES};

    /// A stage without sites skips them.
    #[test]
    fn the_passes_over_sites_are_where_the_agenda_expects_them() {
        let over_sites = (0..PASSES.len()).filter(|&at| matches!(PASSES[at].over, Over::Sites(_)));
        assert!(over_sites.eq(SITES));
    }
}
