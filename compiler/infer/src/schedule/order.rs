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

use crate::environment::{Component, Environment, FamilyId, Member, Selector, Tier, UnitId};

pub(super) struct LikelyCalls<'p, 'a> {
    env: &'p Environment<'p, 'a>,
    /// Those of all units in turn, and where each unit's are.
    callees: Vec<UnitId>,
    places: IndexVec<UnitId, Range<u32>>,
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
        Self { env, callees, places, callers: OnceCell::new(), by_component: OnceCell::new() }
    }

    /// Every unit, after the families that it seems to call unless they seem to call it too.
    pub fn callees_first(&self) -> Vec<UnitId> {
        let families = &self.env.families;
        let count = families.units.len();
        if families.units.indices().all(|unit| families.inferred_by(unit).is_none()) {
            return families.units.indices().collect();
        }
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
            let mut all = FxHashMap::<_, Vec<_>>::default();
            for caller in families.units.indices() {
                for &callee in self.callees(caller) {
                    all.entry(families.family(callee)).or_default().push(caller);
                }
            }
            all
        });
        all.get(&families.family(unit)).map_or(&[], |callers| callers)
    }

    /// The units whose classes are connected to that of this one, callees first.
    pub fn connected(&self, unit: UnitId) -> &[UnitId] {
        let component = |unit| self.env.component(self.env.families.class(self.env.program, unit));
        let all = self.by_component.get_or_init(|| {
            let mut all = FxHashMap::<_, Vec<_>>::default();
            for unit in self.callees_first() {
                all.entry(component(unit)).or_default().push(unit);
            }
            all
        });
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
    let (program, receiver) = match expr.kind {
        ExprKind::StaticCall { method, .. } => return Some(method),
        ExprKind::Call { receiver, .. } => (env.program, receiver),
        _ => return None,
    };
    let selector = Selector::of(expr).filter(|selector| inferred.contains(selector))?;
    let evident = match receiver.kind {
        ExprKind::This => Some(program[class].self_type),
        ExprKind::New { class, .. } => Some(program[class].self_type),
        ExprKind::Cast { target, .. } => Some(target.ty),
        ExprKind::Literal { ty, .. } => Some(ty),
        ExprKind::Field { receiver: Expr { kind: ExprKind::This, .. }, name } => program
            .find_field(class, name.symbol)
            .map(|(owner, at)| program[owner].fields[at].ty.ty),
        _ => None,
    };
    let member = match evident.and_then(|ty| ty.as_class()) {
        Some((class, _)) => selector.find(program, class)?,
        // A further candidate is more often wrong than right.
        None => env.nearest_first(class, selector, Tier::Connected).next()?.1,
    };
    if let Member::Method(method) = member { Some(method) } else { None }
}
