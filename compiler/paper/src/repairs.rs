//! The rules that the paper lacks, without which its answers are not FGJ.

use fgj_types::{Param, Subst, Ty, TyKind};

use crate::constraint::Constraint::{Eq, Sub};
use crate::constraint::{Delayed, Delta, Problem};
use crate::fjtype::within_bounds;
use crate::rules::Choice;
use crate::set::{Set, Step};

/// How many variables (witness) may add on one branch. It is the only rule that adds any.
pub const MAX_FRESH_VARS: u32 = 6;

/// (param): `a ⋖ X` becomes `a ≐ X`, as no other type is below a type parameter. Step 6 says the
/// same of `a` itself, but leaves a bound `X` wherever else `a` occurs.
pub fn below_parameter<'a>(set: &Set<'a>) -> Option<Step<'a>> {
    let (a, x) = set.upper_bounds().find(|(_, bound)| matches!(bound.kind(), TyKind::Param(_)))?;
    Some(Step::replace("param", Sub(a, x), vec![Eq(a, x)]))
}

/// (resume): a delayed substitution is carried out once no variable can change its outcome.
pub fn resume_if_known<'a>(delta: Delta<'_, 'a>, set: &Set<'a>) -> Option<Step<'a>> {
    let is_identity = |args: &[Ty], param: fn(u32) -> Param| {
        args.iter().zip(0..).all(|(arg, index)| arg.kind() == TyKind::Param(param(index)))
    };
    let is_known = |Delayed { subst, of, .. }: &&Delayed| {
        !of.has_vars()
            || is_identity(subst.class, Param::Class) && is_identity(subst.method, Param::Method)
    };
    set.delayed.iter().filter(is_known).find_map(|d| resume(delta, set, *d))
}

/// (resume), in solved form. The variables that remain will be type parameters, which a call within
/// the group passes on unchanged.
pub fn resume_rest<'a>(delta: Delta<'_, 'a>, set: &Set<'a>) -> Option<Step<'a>> {
    set.delayed.iter().find_map(|d| resume(delta, set, *d))
}

/// (resume), for the bounds of those type parameters: they must hold at the call too.
pub fn resume_bounds<'a>(delta: Delta<'_, 'a>, set: &Set<'a>) -> Option<Step<'a>> {
    set.delayed.iter().find_map(|d| {
        set.upper_bounds().find_map(|(_, n)| resume(delta, set, Delayed { result: n, of: n, ..*d }))
    })
}

fn resume<'a>(delta: Delta<'_, 'a>, set: &Set<'a>, delayed: Delayed<'a>) -> Option<Step<'a>> {
    let instance = delta.program.types.subst(delayed.of, delayed.subst);
    let equation = Eq(delayed.result, instance);
    let is_new = delayed.result != instance && !set.concluded.contains(&equation);
    is_new.then(|| Step { resumed: Some(delayed), ..Step::derive("resume", vec![], equation) })
}

/// (witness): a variable that will not be a type parameter gets a value. That is its bound, unless
/// the bound leads back to it. Then any type below the bound is tried, or, where the group can have
/// type parameters, it becomes one after all.
pub fn witness<'a>(problem: &Problem<'_, 'a>, set: &Set<'a>) -> Option<Choice<'a>> {
    let (delta, types) = (problem.delta, &problem.delta.program.types);
    let signatures = problem.assumptions.iter().flat_map(|a| a.params.iter().chain([&a.result]));
    let generalized =
        signatures.filter(|_| problem.can_generalize).map(|&ty| set.resolve(types, ty));
    let generalized = set.reachable(delta, generalized);
    let (recursive, plain): (Vec<_>, Vec<_>) = (set.upper_bounds())
        .filter(|(a, _)| !generalized.contains(a))
        .partition(|&(a, bound)| set.reachable(delta, [bound]).contains(&a));

    let choice = |a, bound, alternatives| Choice {
        rule: "witness",
        premises: vec![Sub(a, bound)],
        removed: None,
        alternatives,
    };
    let Some(&(a, bound)) = recursive.first().filter(|_| !problem.can_generalize) else {
        return plain.first().map(|&(a, bound)| choice(a, bound, vec![vec![Eq(a, bound)]]));
    };
    let class_params = (0..delta.scope.class.len() as u32).map(Param::Class);
    let params = class_params.chain((0..delta.scope.method.len() as u32).map(Param::Method));
    let is_below = |ty| delta.lift(ty, bound).is_some();
    let params = params.map(|param| types.param(param)).filter(|&ty| is_below(ty));
    let mut alternatives: Vec<_> = params.map(|param| vec![Eq(a, param)]).collect();
    let (first, last) = (set.var_count, problem.var_count + MAX_FRESH_VARS);
    for (id, class) in delta.program.classes.iter_enumerated() {
        let end = first + class.generics.len() as u32;
        if end <= last && is_below(class.self_type) {
            let args: Vec<Ty> = (first..end).map(|index| types.var(index)).collect();
            let mut constraints = vec![Eq(a, types.class(id, &args))];
            constraints.extend(within_bounds(
                delta.program,
                &args,
                class.generics,
                Subst::class(&args),
            ));
            alternatives.push(constraints);
        }
    }
    alternatives.sort_by_key(Vec::len);
    Some(choice(a, bound, alternatives))
}
