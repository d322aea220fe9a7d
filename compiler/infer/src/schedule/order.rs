//! The order in which units are first tried: callees before their callers.
//!
//! It is a guess from the names, as each call is taken to mean its nearest candidate. A wrong guess
//! costs only time, since the solver asks for the signatures that it turns out to need.

use std::cell::OnceCell;
use std::ops::Range;

use fgj_types::{ClassId, Expr, ExprKind, MethodId};
use index_vec::IndexVec;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::environment::{
    Component, Environment, FamilyId, Member, Selector, Tier, UnitId, evident_class, grouped,
};

pub(super) struct LikelyCalls<'p, 'a> {
    env: &'p Environment<'p, 'a>,
    /// Those of all units in turn, and where each unit's are.
    callees: Vec<UnitId>,
    places: IndexVec<UnitId, Range<u32>>,
    /// Every unit, after the families that it seems to call unless they seem to call it too.
    pub order: Vec<UnitId>,
    callers: OnceCell<FxHashMap<FamilyId, Vec<UnitId>>>,
    by_component: OnceCell<FxHashMap<Component, Vec<UnitId>>>,
}

impl<'p, 'a> LikelyCalls<'p, 'a> {
    pub fn new(env: &'p Environment<'p, 'a>) -> Self {
        let (program, families, mut callees) = (env.program, &env.families, Vec::new());
        let methods = families.units.indices().filter_map(|unit| families.inferred_by(unit));
        let inferred: FxHashSet<_> =
            methods.map(|method| Selector::of_method(program, method)).collect();
        let place = |unit| {
            let (class, start) = (families.class(program, unit), callees.len() as u32);
            if let Some(body) = families.body(program, unit).filter(|_| !inferred.is_empty()) {
                body.walk(&mut |expr| {
                    if let Some(method) = callee(env, &inferred, class, expr)
                        && let Some(callee) = families.inferring(method)
                        && families.family(callee) != families.family(unit)
                    {
                        callees.push(callee);
                    }
                });
            }
            start..callees.len() as u32
        };
        let places = families.units.indices().map(place).collect();
        let (order, callers, by_component) = <_>::default();
        let calls = Self { env, callees, places, order, callers, by_component };
        let order = match inferred.is_empty() {
            true => families.units.indices().collect(),
            false => calls.callees_first(),
        };
        Self { order, ..calls }
    }

    fn callees_first(&self) -> Vec<UnitId> {
        let families = &self.env.families;
        let count = families.units.len();

        // The first unit of a sample stands for all of it. A node for each family follows the units.
        let mut graph = DiGraph::<(), ()>::with_capacity(count + families.all.len(), 2 * count);
        (0..count + families.all.len()).for_each(|_| _ = graph.add_node(()));
        let node = |unit: UnitId| NodeIndex::new(unit.index());
        let family_node = |unit| NodeIndex::new(count + families.family(unit).index());
        let mut starts = Vec::with_capacity(count);
        for family in &families.all {
            let first = family.units().next().expect("a family has a root");
            let last_sampled = family.sample().last().unwrap_or(first);
            for unit in family.units() {
                let own = node(if unit <= last_sampled { first } else { unit });
                if own == node(unit) {
                    graph.add_edge(family_node(unit), own, ());
                    starts.push(own);
                }
                if unit > last_sampled {
                    graph.add_edge(own, node(first), ());
                }
                for &callee in self.callees(unit) {
                    graph.add_edge(own, family_node(callee), ());
                }
            }
        }
        let (mut order, mut walk) = (Vec::with_capacity(count), DfsPostOrder::empty(&graph));
        walk.reset(&graph);
        for start in starts {
            walk.move_to(start);
            while let Some(finished) = walk.next(&graph) {
                order.extend(
                    (finished.index() < count).then(|| UnitId::from_usize(finished.index())),
                );
            }
        }
        order
    }

    /// The units of other families that a unit seems to call.
    pub fn callees(&self, unit: UnitId) -> &[UnitId] {
        let Range { start, end } = self.places[unit];
        &self.callees[start as usize..end as usize]
    }

    /// The units that seem to call a unit's family from outside.
    pub fn callers(&self, unit: UnitId) -> &[UnitId] {
        let families = &self.env.families;
        let all = self.callers.get_or_init(|| {
            grouped(families.units.indices().flat_map(|caller| {
                self.callees(caller).iter().map(move |&callee| (families.family(callee), caller))
            }))
        });
        all.get(&families.family(unit)).map_or(&[], |callers| callers)
    }

    /// The units whose classes are connected to that of this one, callees first.
    pub fn connected(&self, unit: UnitId) -> &[UnitId] {
        let component = |unit| self.env.component(self.env.families.class(self.env.program, unit));
        let all = || grouped(self.order.iter().map(|&unit| (component(unit), unit)));
        let all = self.by_component.get_or_init(all);
        all.get(&component(unit)).map_or(&[], |units| units)
    }
}

/// `inferred` has the selectors of the methods whose signatures are inferred.
fn callee(
    env: &Environment,
    inferred: &FxHashSet<Selector>,
    class: ClassId,
    expr: &Expr,
) -> Option<MethodId> {
    match expr.kind {
        ExprKind::StaticCall { method, .. } => return Some(method),
        ExprKind::Call { .. } => {}
        _ => return None,
    }
    let selector = Selector::of(expr).filter(|selector| inferred.contains(selector))?;
    let member = match evident_class(env.program, class, expr) {
        Some(class) => selector.find(env.program, class)?,
        // A further candidate is more often wrong than right.
        None => env.nearest_first(class, selector, Tier::Connected).next()?.1,
    };
    if let Member::Method(method) = member { Some(method) } else { None }
}
