//! The simplest form: `Nat m(Nat x)`, not `<T extends Nat> Nat m(T x)`, and `String` for
//! `Comparable<String>`. Type parameters that are written were meant to be used.

use fgj_types::{Param, Ty};

use super::{Chooser, Finding};
use crate::environment::classes;
use crate::theory::{Alternative, Choice, Scope, Var};

/// A variable that would become a type parameter anyway has the first claim to a written one.
pub(super) fn written_generic<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    var: Var,
) -> Option<Finding<'a>> {
    let scope = chooser.theory.scope(chooser.theory.scope_of(var));
    let is_due = !scope.bounds.is_empty()
        && scope.links.is_empty()
        && !chooser.theory.store()[var].is_bound_of_generic();
    chooser.wish(is_due.then(|| instead_of_generic(chooser, var))?)
}

/// A variable that is only the type of parameters takes its greatest value.
pub(super) fn lone_parameter<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    param: Ty<'a>,
) -> Option<Finding<'a>> {
    let var = chooser.theory.store().unbound(param).filter(|&var| !chooser.is_visible(var))?;
    if chooser.theory.store().has_lower_bounds(var) {
        return Some(Finding::Needs(chooser.greatest_first(var)));
    }
    chooser.theory.mark(var);
    // Reading the solution replaces such a variable by its bound. With overrides that must happen
    // now, before one of them makes it its result.
    let (theory, scope) = (&*chooser.theory, chooser.theory.scope_of(var));
    let Scope { links, is_overridden, .. } = *theory.scope(scope);
    if !links.is_empty() || !is_overridden || theory.closed(scope).is_some() {
        return None;
    }
    let greatest = theory.greatest(var)?;
    match chooser.listed_kin(scope) {
        Some(_) => Some(Finding::Offers(Choice::forced(Alternative::Pass).wishing([greatest]))),
        None => chooser.wish(instead_of_generic(chooser, var).chain([greatest])),
    }
}

/// A visible variable is about to become a type parameter. There may be no room for one.
pub(super) fn type_parameter<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    var: Var,
) -> Option<Finding<'a>> {
    if let Some(choice) = chooser.theory.illegal_bound(var) {
        return Some(Finding::Needs(choice));
    }
    let (theory, scope) = (&*chooser.theory, chooser.theory.scope_of(var));
    if !theory.scope(scope).links.is_empty() || theory.store()[var].is_bound_of_generic() {
        return None;
    }
    let wishes = instead_of_generic(chooser, var);
    let Some(closed) = theory.closed(scope) else { return chooser.wish(wishes) };
    let mut choice = chooser.greatest_first(var).wishing(wishes);
    chooser.theory.reasons().add(&mut choice.why, closed);
    Some(Finding::Needs(choice))
}

/// A written type parameter with the same bound that the signature lacks, and the bound's only
/// subtype.
fn instead_of_generic<'a>(
    chooser: &Chooser<'_, '_, 'a>,
    var: Var,
) -> impl Iterator<Item = Alternative<'a>> + use<'a> {
    let (theory, scope) = (&*chooser.theory, chooser.theory.scope_of(var));
    let (store, upper) = (theory.store(), theory.upper(var));
    let fits = |bound: Ty<'a>| {
        let bound = store.peek(bound);
        store.unbound(bound).is_some() || classes(bound.conjuncts()).eq(classes(upper.conjuncts()))
    };
    let fitting = theory.scope(scope).bounds.iter().zip(0..).filter(|&(&bound, _)| fits(bound));
    let mut params = fitting.map(|(_, index)| Param::Method(index));
    let unused = params.find(|&param| !theory.is_in_signature(scope, param));
    let unused =
        unused.map(|param| Alternative::Equal(store.ty(var), theory.program.types.param(param)));
    unused.into_iter().chain(theory.sole_subtype(var))
}
