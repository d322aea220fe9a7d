//! Rule 6: a variable with lower bounds takes their least common supertype, and a leftover
//! `a <: b` merges the two.

use super::Chooser;
use crate::reason::Reason;
use crate::theory::{Choice, Var};

/// Those that must be a type go first, as merging the others could make a type of one that can
/// stay a type parameter.
pub(super) fn above_a_type<'a>(chooser: &mut Chooser<'_, '_, 'a>, var: Var) -> Option<Choice<'a>> {
    let store = chooser.theory.store();
    let is_due = store[var].floor.is_some() || store.lower_parameter(var).is_some();
    is_due.then(|| chooser.least_first(var).wishing(chooser.inherited_parameters(var)))
}

/// Where any order will do, a variable whose uses leave it a few classes goes early too. Its value
/// spares those above it a try at every class of the program.
pub(super) fn above_a_known_class<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    var: Var,
) -> Option<Choice<'a>> {
    above_a_type(chooser, var).or_else(|| {
        let is_due = !chooser.prefers()
            && chooser.theory.store().has_lower_bounds(var)
            && chooser.theory.classes_in_uses(var, &mut Reason::Given).is_some();
        is_due.then(|| chooser.least_first(var))
    })
}

pub(super) fn above_anything<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    var: Var,
) -> Option<Choice<'a>> {
    let is_due = chooser.theory.store().has_lower_bounds(var);
    above_a_type(chooser, var).or_else(|| is_due.then(|| chooser.least_first(var)))
}
