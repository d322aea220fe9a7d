//! Rule 4, maximal: no decision narrows a family's typing where another would leave it as it is.
//!
//! Most of this rule is in what is not done. A variable with no lower bound is left alone, and so
//! becomes a type parameter. These are the choices where one alternative covers the others.

use fgj_types::{ClassId, TyKind};
use smallvec::SmallVec;

use super::{Chooser, Finding, Rule, joins};
use crate::environment::classes;
use crate::theory::{
    Alternative, Choice, Following, ImageId, Occasion, Rest, ScopeId, SiteId, Var,
};

/// The first declaration asks nothing of the receiver that a solution would not give it anyway.
pub(super) fn declaration<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    site: SiteId,
) -> Option<Choice<'a>> {
    let receiver = chooser.theory.undeclared_receiver(site)?;
    let store = chooser.theory.store();
    let owners: SmallVec<[ClassId; 2]> = match store.unbound(receiver) {
        Some(var) => match store[var].floor.filter(|_| !chooser.is_parameter(var)) {
            Some(floor) => floor.value.classes().collect(),
            None => store[var].ceilings().collect(),
        },
        None if receiver.has_error() && receiver.size() == 1 => {
            return Some(Choice::forced(Alternative::Advance(site)));
        }
        None => classes(receiver.conjuncts()).collect(),
    };
    let first = chooser.theory.declaration_at(site, &owners);
    Some(Choice::later(Rest::Declarations(site)).wishing(first))
}

/// How a signature follows what an override or a lambda has made of it. A parameter of the class
/// comes first, by rule 2, except in two cases.
pub(super) fn following<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    image: ImageId,
) -> Option<(Rule, Choice<'a>)> {
    let (source, mut parameters, imitations, why) = match chooser.theory.following(image)? {
        Following::Plainly(choice) => return Some((Rule::WellFormed, choice)),
        Following::Either { source, parameters, imitations, why } => {
            (source, parameters, imitations, why)
        }
    };
    chooser.sort_parameters(source, &mut parameters);
    let (theory, id) = (&*chooser.theory, chooser.theory.scope_of(source));
    // In `Cage<E extends Pet>`, a method with a body keeps `<T extends Pet>`, which covers `E`.
    let stays_generic =
        matches!(imitations[..], [Alternative::Below(..)]) && !chooser.is_abstract_root(id);
    // The one parameter of `Check<A>` is for what `holds(a)` takes, and not for the `Bool` that its
    // lambdas return, unless their target says so.
    let is_consumer = matches!(theory.occasion(image), Occasion::Lambda(..))
        && chooser.is_result(source)
        && theory.class_params(id).count() == 1
        && !theory.scope(id).params.is_empty();
    let is_late = |&value: &Alternative<'a>| match theory
        .value_in_image(image, value)
        .map(|ty| theory.store().peek(ty).kind())
    {
        Some(TyKind::Param(_)) => stays_generic,
        Some(TyKind::Var(_)) => is_consumer,
        _ => false,
    };
    let (late, early): (SmallVec<[_; 4]>, SmallVec<[_; 4]>) =
        parameters.into_iter().partition(is_late);
    let rule = if early.is_empty() { Rule::Maximal } else { Rule::Implementable };
    Some((rule, Choice::new(early.into_iter().chain(imitations).chain(late), why)))
}

/// The overridden method knows nothing of this variable. As a type parameter it would be more
/// general here, but unused there.
pub(super) fn narrowed_result<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    var: Var,
) -> Option<Choice<'a>> {
    joins::above_anything(chooser, var).or_else(|| {
        let (choice, scope) = (chooser.greatest_first(var), chooser.theory.scope_of(var));
        // An F-bound may need a type parameter in the end, and one for the whole is the least.
        let is_spared = chooser.listed_kin(scope).is_some_and(|listed| listed != scope)
            && !leads_to_f_bound(chooser, var);
        Some(match (chooser.prefers() || is_spared, chooser.theory.closed(scope)) {
            (true, _) => choice.or_else(Rest::Witness(var)),
            (false, None) => Choice::forced(Alternative::Extra(var)).or_else(Rest::Anything(var)),
            (false, Some(why)) => Choice { why, ..choice },
        })
    })
}

fn leads_to_f_bound(chooser: &Chooser, var: Var) -> bool {
    let inside = |var| chooser.theory.variables([chooser.theory.upper(var)].into_iter());
    inside(var).into_iter().any(|part| inside(part).contains(&part))
}

pub(super) fn narrowest_rival<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    scope: ScopeId,
) -> Option<Finding<'a>> {
    chooser.theory.narrowest_rival(scope).map(Finding::Needs)
}

pub(super) fn shared_generics<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    scope: ScopeId,
) -> Option<Finding<'a>> {
    chooser.theory.unshared_generic(scope).map(Finding::Needs)
}

/// Under `--strict`, once every call of the problem has its declaration.
pub(super) fn strict_cycles<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    scope: ScopeId,
) -> Option<Finding<'a>> {
    let is_due = chooser.theory.terms().strict
        && chooser.is_last_stage()
        && chooser.stage().scopes().next() == Some(scope);
    is_due.then(|| Finding::Offers(Choice::forced(Alternative::Cycles)))
}
