//! The rules of Unify (§5.1), one function each. A rule finds its premises and says what follows.

use std::iter::zip;

use fgj_types::{Ty, TyKind};
use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

use crate::constraint::Constraint::{self, Eq, Sub};
use crate::constraint::{Delta, is_var, same_class};
use crate::repairs;
use crate::set::{Set, Step};

/// An or-constraint that Unify itself generates.
#[derive(Clone, Debug)]
pub struct Choice<'a> {
    pub rule: &'static str,
    pub premises: Vec<Constraint<'a>>,
    /// The premise that has left the set, if one has.
    pub removed: Option<Constraint<'a>>,
    pub alternatives: Vec<Vec<Constraint<'a>>>,
}

/// Constraints that have no solution.
#[derive(Clone, Debug)]
pub struct Clash<'a> {
    pub constraints: Vec<Constraint<'a>>,
    pub reason: &'static str,
}

/// The first rule of step 1 that applies.
pub fn step_one<'a>(delta: Delta<'_, 'a>, set: &Set<'a>) -> Option<Step<'a>> {
    (set.constraints.iter().find_map(|&c| erase(c).or_else(|| swap(c)).or_else(|| reduce(c))))
        .or_else(|| adapt(delta, set))
        .or_else(|| repairs::below_parameter(set))
        .or_else(|| r#match(delta, set))
        .or_else(|| equals(set))
        .or_else(|| adopt(delta, set))
        .or_else(|| repairs::resume_if_known(delta, set))
}

/// (erase): `a ≐ a` goes.
fn erase(constraint: Constraint) -> Option<Step> {
    let Eq(a, b) = constraint else { return None };
    (is_var(a) && a == b).then(|| Step::replace("erase", constraint, vec![]))
}

/// (swap): `N ≐ a` becomes `a ≐ N`.
fn swap(constraint: Constraint) -> Option<Step> {
    let Eq(n, a) = constraint else { return None };
    (!is_var(n) && is_var(a)).then(|| Step::replace("swap", constraint, vec![Eq(a, n)]))
}

/// (reduce): `D<T̄> ≐ D<Ū>` becomes `T̄ ≐ Ū`.
fn reduce<'a>(constraint: Constraint<'a>) -> Option<Step<'a>> {
    let Eq(left, right) = constraint else { return None };
    let args = |ty: Ty<'a>| ty.as_class().map_or(&[][..], |(_, args)| args);
    let pairs = zip(args(left), args(right)).map(|(&t, &u)| Eq(t, u));
    same_class(left, right).then(|| Step::replace("reduce", constraint, pairs.collect()))
}

/// (adapt): `C<T̄> ⋖ D<Ū>` becomes `D<[T̄/X̄]N̄> ≐ D<Ū>`, if `Δ ⊢ C<X̄> <: D<N̄>`.
fn adapt<'a>(delta: Delta<'_, 'a>, set: &Set<'a>) -> Option<Step<'a>> {
    set.between_classes()
        .find_map(|(c, d)| Some(Step::replace("adapt", Sub(c, d), vec![Eq(delta.lift(c, d)?, d)])))
}

/// (match): beside `a ⋖ C<T̄>`, `a ⋖ D<V̄>` becomes `C<T̄> ⋖ D<V̄>`, if `Δ ⊢ C<X̄> <: D<N̄>`.
fn r#match<'a>(delta: Delta<'_, 'a>, set: &Set<'a>) -> Option<Step<'a>> {
    two_upper_bounds(set).find_map(|(a, first, second)| {
        let mut pairs = [(first, second), (second, first)].into_iter();
        let (c, d) = pairs.find(|&(c, d)| delta.lift(c, d).is_some())?;
        Some(Step { kept: vec![Sub(a, c)], ..Step::replace("match", Sub(a, d), vec![Sub(c, d)]) })
    })
}

/// Each `a ⋖ N, a ⋖ P` where `N` is the first bound of `a` and `P` another.
fn two_upper_bounds<'a>(set: &Set<'a>) -> impl Iterator<Item = (Ty<'a>, Ty<'a>, Ty<'a>)> {
    let mut first = FxHashMap::default();
    set.upper_bounds()
        .map(move |(a, bound)| (a, *first.entry(a).or_insert(bound), bound))
        .filter(|(_, first, second)| first != second)
}

/// (equals): a cycle `a₁ ⋖ a₂, …, aₙ ⋖ a₁` becomes `a₁ ≐ a₂, …`.
fn equals<'a>(set: &Set<'a>) -> Option<Step<'a>> {
    let node = |var: Ty| if let TyKind::Var(index) = var.kind() { index } else { 0 };
    let graph = DiGraph::<(), ()>::from_edges(set.between_vars().map(|(a, b)| (node(a), node(b))));
    let cycle = (tarjan_scc(&graph).into_iter())
        .find(|nodes| nodes.len() > 1 || graph.contains_edge(nodes[0], nodes[0]))?;
    let is_on_cycle = |var| cycle.contains(&node(var).into());
    let edges = set.between_vars().filter(|&(a, b)| is_on_cycle(a) && is_on_cycle(b));
    let (removed, added) = edges.map(|(a, b)| (Sub(a, b), Eq(a, b))).unzip();
    Some(Step { rule: "equals", kept: vec![], removed, added, resumed: None })
}

/// (adopt): `b ⋖* a`, `a ⋖ C<T̄>` and `b ⋖ D<Ū>` give `b ⋖ C<T̄>`. Every variable has a bound, so a
/// chain is followed one link at a time.
///
/// Repair: a bound that is already implied is skipped.
fn adopt<'a>(delta: Delta<'_, 'a>, set: &Set<'a>) -> Option<Step<'a>> {
    set.between_vars().find_map(|(b, a)| {
        let (c, d) = (set.upper_bound(a)?, set.upper_bound(b)?);
        let is_new = delta.lift(d, c) != Some(c) && !set.concluded.contains(&Sub(b, c));
        is_new.then(|| Step::derive("adopt", vec![Sub(b, a), Sub(a, c), Sub(b, d)], Sub(b, c)))
    })
}

/// The cases of step 2 in which there is no solution. Step 1 has left these, so the classes in
/// them don't fit.
pub fn clash<'a>(set: &Set<'a>) -> Option<Clash<'a>> {
    let not_a_subclass = set.between_classes().map(|(c, d)| (vec![Sub(c, d)], "not a subclass"));
    let unrelated =
        two_upper_bounds(set).map(|(a, c, d)| (vec![Sub(a, c), Sub(a, d)], "unrelated classes"));
    let different = (set.constraints.iter())
        .filter(|constraint| matches!(constraint, Eq(left, _) if !is_var(*left)))
        .map(|&equation| (vec![equation], "different classes"));
    let (constraints, reason) = not_a_subclass.chain(unrelated).chain(different).next()?;
    Some(Clash { constraints, reason })
}

/// expandLB: with `C<T̄> ⋖ b` and `b ⋖ D<Ū>`, `b` is one of the types from `C<T̄>` up to `D`. With
/// only `a ⋖ C<T̄>` and `a ⋖ b`, it may also be below `C<T̄>`.
///
/// Repair: one lower bound is expanded at a time, and the other bounds of `b` stay to be checked.
/// A type parameter is a lower bound like any other.
pub fn expand_lb<'a>(delta: Delta<'_, 'a>, set: &mut Set<'a>) -> Option<Choice<'a>> {
    let direct = set.lower_bounds().next().map(|(c, b)| (c, b, None));
    let (c, b, a) = direct.or_else(|| {
        let implied =
            set.between_vars().filter_map(|(a, b)| Some((set.upper_bound(a)?, b, Some(a))));
        implied.into_iter().find(|&(c, b, _)| !set.concluded.contains(&Sub(c, b)))
    })?;
    let (mut premises, mut alternatives) = match a {
        None => {
            set.constraints.retain(|&constraint| constraint != Sub(c, b));
            (vec![Sub(c, b)], vec![])
        }
        Some(a) => {
            set.concluded.push(Sub(c, b));
            (vec![Sub(a, c), Sub(a, b)], vec![vec![Sub(b, c)]])
        }
    };
    let d = set.upper_bound(b);
    premises.extend(d.map(|d| Sub(b, d)));
    let between = delta.supertypes(c).filter(|&n| d.is_none_or(|d| delta.lift(n, d).is_some()));
    alternatives.extend(between.map(|n| vec![Eq(b, n)]));
    let removed = a.is_none().then_some(Sub(c, b));
    Some(Choice { rule: "expandLB", premises, removed, alternatives })
}

/// (subst): `a ≐ T` replaces `a` everywhere else, and fails if `a` occurs in `T`. Returns the
/// equation that it used.
pub fn subst<'a>(
    delta: Delta<'_, 'a>,
    set: &mut Set<'a>,
) -> Result<Option<Constraint<'a>>, Clash<'a>> {
    let is_ready =
        |constraint: &Constraint| matches!(*constraint, Eq(a, ty) if is_var(a) && a != ty);
    let Some(equation @ Eq(a, ty)) = set.constraints.iter().copied().find(is_ready) else {
        return Ok(None);
    };
    if delta.vars(ty).contains(&a) {
        return Err(Clash { constraints: vec![equation], reason: "a type can't contain itself" });
    }
    set.constraints.retain(|&constraint| constraint != equation);
    set.substitute(&delta.program.types, a, ty);
    Ok(Some(equation))
}

/// (sub-elim): `a ⋖ b` becomes `b ≐ a`.
pub fn sub_elim<'a>(set: &Set<'a>) -> Option<Step<'a>> {
    let (a, b) = set.between_vars().next()?;
    Some(Step::replace("sub-elim", Sub(a, b), vec![Eq(b, a)]))
}
