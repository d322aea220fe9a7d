//! Rule 5, parameters before results: a narrower parameter would buy a narrower result, and is not
//! what anyone means.

use fgj_types::Ty;

use super::{Chooser, Finding};
use crate::theory::Alternative;

/// `Bool and(Bool)`, not `False and(False)`: no narrower than the class that declares the method.
pub(super) fn keep_wide<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    param: Ty<'a>,
) -> Option<Finding<'a>> {
    let (theory, var) = (&*chooser.theory, chooser.theory.store().unbound(param)?);
    let class = theory.scope(theory.scope_of(var)).class;
    let is_wide = theory.store()[var].ceilings().all(|c| theory.program.is_subclass(class, c));
    chooser.wish(is_wide.then_some(Alternative::NotBelow(var, class)))
}

/// `upTo(Int, List<Int>)`, though its own recursive call passes a `Cons<Int>`: no narrower than its
/// uses need.
pub(super) fn above_a_type<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    param: Ty<'a>,
) -> Option<Finding<'a>> {
    let store = chooser.theory.store();
    let var = store.unbound(param).filter(|&var| store[var].floor.is_some())?;
    chooser.wish(chooser.inherited_parameters(var).into_iter().chain(chooser.theory.greatest(var)))
}
