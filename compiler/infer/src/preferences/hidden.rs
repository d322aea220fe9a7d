//! The variables that no signature reaches. Each needs one well-formed value, such as the `Object`
//! in `new Nil<Object>().size()`.

use super::Chooser;
use crate::theory::{Choice, Rest, Var};

/// It takes its least value if no signature pays for that, and otherwise its greatest.
pub(super) fn with_lower_bounds<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    var: Var,
) -> Option<Choice<'a>> {
    if chooser.is_visible(var) || !chooser.theory.store().has_lower_bounds(var) {
        return None;
    }
    let least = chooser.least_first(var);
    let gentle = least.alternatives.clone();
    Some(least.wishing(chooser.theory.greatest(var)).wishing_gently(gentle))
}

/// These come before the variables in their bounds, which their witnesses may determine.
pub(super) fn with_open_upper_bound<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    var: Var,
) -> Option<Choice<'a>> {
    match chooser.theory.upper(var).has_vars() {
        true => any(chooser, var),
        false => with_lower_bounds(chooser, var),
    }
}

pub(super) fn any<'a>(chooser: &mut Chooser<'_, '_, 'a>, var: Var) -> Option<Choice<'a>> {
    // An error message should show no type that nothing in the program asks for.
    if chooser.theory.is_observing() {
        None
    } else if chooser.is_visible(var) {
        chooser.theory.store()[var].is_bound_of_generic().then(|| chooser.greatest_first(var))
    } else {
        with_lower_bounds(chooser, var)
            .or_else(|| Some(chooser.greatest_first(var).or_else(Rest::Witness(var))))
    }
}
