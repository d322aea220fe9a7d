//! The order in which units are first tried: callees before their callers.
//!
//! It is a guess from the names, as each call is taken to mean its nearest candidate. A wrong guess
//! costs only time, since the solver asks for the signatures that it turns out to need.

use fgj_types::{ClassId, Expr, ExprKind, MethodId};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;
use rustc_hash::FxHashSet;

use crate::environment::{Environment, Member, Selector, Tier, Unit, UnitId};

/// Every unit, after the families that it seems to call unless they seem to call it too.
pub(super) fn callees_first(env: &Environment) -> Vec<UnitId> {
    let (program, families) = (env.program, &env.families);
    let count = families.units.len();
    // The first unit of a sample stands for all of it. A node for each family follows the units.
    let mut graph = DiGraph::<(), ()>::with_capacity(count + families.all.len(), 2 * count);
    (0..count + families.all.len()).for_each(|_| _ = graph.add_node(()));
    let family_node = |unit| NodeIndex::new(count + families.family(unit).index());
    let inferred = families.units.indices().filter_map(|unit| families.inferred_by(unit));
    let inferred: FxHashSet<_> =
        inferred.map(|method| Selector::of_method(program, method)).collect();
    let mut starts = Vec::with_capacity(count);
    for family in &families.all {
        let mut sample = family.sample();
        let first = sample.next().expect("a family has a root");
        let last = sample.last().unwrap_or(first);
        for unit in family.units() {
            let node = NodeIndex::new(if unit <= last { first } else { unit }.index());
            if unit == first || unit > last {
                graph.add_edge(family_node(unit), node, ());
                starts.push(node);
            }
            if unit > last {
                graph.add_edge(node, NodeIndex::new(first.index()), ());
            }
            let class = match families.units[unit] {
                Unit::Method(method) => program[method].class,
                _ => ClassId::OBJECT,
            };
            let Some(body) = families.body(program, unit) else { continue };
            body.walk(&mut |expr| {
                let callee =
                    likely_callee(env, &inferred, class, expr).and_then(|m| families.inferring(m));
                if let Some(callee) =
                    callee.filter(|&c| families.family(c) != families.family(unit))
                {
                    graph.add_edge(node, family_node(callee), ());
                }
            });
        }
    }
    let (mut order, mut walk) = (Vec::with_capacity(count), DfsPostOrder::empty(&graph));
    walk.reset(&graph);
    for start in starts {
        walk.move_to(start);
        while let Some(finished) = walk.next(&graph) {
            order.extend((finished.index() < count).then(|| UnitId::from_usize(finished.index())));
        }
    }
    order
}

/// `inferred` has the selectors of the methods whose signatures are inferred.
fn likely_callee(
    env: &Environment,
    inferred: &FxHashSet<Selector>,
    class: ClassId,
    expr: &Expr,
) -> Option<MethodId> {
    let (receiver, selector) = match expr.kind {
        ExprKind::StaticCall { method, .. } => return Some(method),
        ExprKind::Call { receiver, .. } => (receiver, Selector::of(expr)?),
        _ => return None,
    };
    if !inferred.contains(&selector) {
        return None;
    }
    let evident = match receiver.kind {
        ExprKind::This => Some(class),
        ExprKind::New { class, .. } => Some(class),
        ExprKind::Cast { target, .. } => target.ty.as_class().map(|(class, _)| class),
        ExprKind::Literal { .. } => return None,
        _ => None,
    };
    let member = match evident {
        Some(class) => selector.find(env.program, class)?,
        // An unrelated file must not even change the order.
        None => {
            env.nearest_first(class, selector).next().filter(|&(tier, _)| tier < Tier::Unrelated)?.1
        }
    };
    if let Member::Method(method) = member { Some(method) } else { None }
}
