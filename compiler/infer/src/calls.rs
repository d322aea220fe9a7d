//! The call graph by name. It overestimates, so it only suggests an order and a neighbourhood: the
//! solver finds out which calls are real.

use fgj_types::ExprKind;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;
use rustc_hash::FxHashMap;

use crate::environment::Environment;
use crate::groups::GroupId;
use crate::members::Selector;

/// A node for each group and one for each name, so that shared names do not square the edges.
pub(crate) struct CallGraph {
    graph: DiGraph<Option<GroupId>, ()>,
}

fn node(group: GroupId) -> NodeIndex {
    NodeIndex::new(group.index())
}

impl CallGraph {
    pub fn new(env: &Environment) -> Self {
        let groups = &env.groups;
        let mut graph = DiGraph::with_capacity(2 * groups.all.len(), 2 * groups.all.len());
        for group in groups.all.indices() {
            graph.add_node(Some(group));
        }
        let mut names = FxHashMap::default();
        for (id, group) in groups.all.iter_enumerated() {
            if let Some(&top) = group.methods.first().filter(|&&top| groups.given[top].is_none()) {
                let name = names.entry(Selector::of_method(env.program, top));
                let name = *name.or_insert_with(|| graph.add_node(None));
                graph.add_edge(name, node(id), ());
            }
        }
        for group in groups.all.indices() {
            for body in env.bodies(group) {
                body.walk(&mut |expr| {
                    if matches!(expr.kind, ExprKind::Call { .. })
                        && let Some(&name) = Selector::of(expr).and_then(|s| names.get(&s))
                    {
                        graph.add_edge(node(group), name, ());
                    }
                });
            }
        }
        Self { graph }
    }

    /// Every group, after those that it may call unless they may call it too.
    pub fn callees_first(&self) -> Vec<GroupId> {
        let (mut order, mut walk) = (Vec::new(), DfsPostOrder::empty(&self.graph));
        walk.reset(&self.graph);
        for &group in self.graph.node_weights().flatten() {
            walk.move_to(node(group));
            while let Some(finished) = walk.next(&self.graph) {
                order.extend(self.graph[finished]);
            }
        }
        order
    }

    /// The groups whose typings can bear on those of `group`, through callers or callees.
    pub fn neighbourhood(&self, group: GroupId) -> Vec<GroupId> {
        let mut seen = rustc_hash::FxHashSet::from_iter([node(group)]);
        let (mut pending, mut groups) = (vec![node(group)], Vec::new());
        while let Some(next) = pending.pop() {
            groups.extend(self.graph[next]);
            let is_called = |&name: &NodeIndex| {
                self.graph[name].is_some()
                    || self.graph.neighbors_directed(name, petgraph::Incoming).next().is_some()
            };
            let neighbours = self.graph.neighbors_undirected(next).filter(is_called);
            pending.extend(neighbours.filter(|&neighbour| seen.insert(neighbour)));
        }
        groups
    }
}
