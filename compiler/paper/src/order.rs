//! The order of inference: the components of the call graph by name (§3.1 and §4.1).

use fgj_source::Diagnostic;
use fgj_syntax::Symbol;
use fgj_types::{ClassId, ExprKind, MethodId, Program};
use index_vec::IndexVec;
use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Walker};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::failure;

/// Where many methods share a name, the call graph grows with the square of the program.
pub const MAX_EDGES: usize = 2_000_000;

/// What is inferred in one go.
pub enum Group {
    /// Methods of one class that call each other.
    ///
    /// Repair: they stay in their class. Splitting the class would change the type of `this`.
    Methods(Vec<MethodId>),
    Main,
}

impl Group {
    pub fn methods(&self) -> &[MethodId] {
        match self {
            Group::Methods(methods) => methods,
            Group::Main => &[],
        }
    }

    pub fn name(&self, program: &Program) -> String {
        let names: Vec<_> = self.methods().iter().map(|&m| program.method_name(m)).collect();
        if names.is_empty() { "the main expression".to_owned() } else { names.join(", ") }
    }
}

pub struct Order {
    pub groups: Vec<Group>,
    /// The position of each method's group. The library is complete, so its methods have none.
    pub position: IndexVec<MethodId, Option<usize>>,
    declarations: Declarations,
}

/// The methods of each name and arity.
type Declarations = FxHashMap<(Symbol, usize), Vec<MethodId>>;

impl Order {
    pub fn of_program(program: &Program) -> Result<Self, Diagnostic> {
        let mut order = Self::new(program, None)?;
        order.groups.extend(program.main.map(|_| Group::Main));
        Ok(order)
    }

    /// The groups that `goal` depends on, then its own.
    pub fn up_to(program: &Program, goal: MethodId) -> Result<Self, Diagnostic> {
        Self::new(program, Some(goal))
    }

    fn new(program: &Program, goal: Option<MethodId>) -> Result<Self, Diagnostic> {
        let mut declarations = Declarations::default();
        for (id, method) in program.methods.iter_enumerated() {
            declarations.entry((method.name.symbol, method.params.len())).or_default().push(id);
        }
        let graph = without_cycles_across_classes(program, &call_graph(program, &declarations)?);
        let wanted: FxHashSet<NodeIndex> = match goal {
            Some(goal) => Dfs::new(&graph, NodeIndex::new(goal.index())).iter(&graph).collect(),
            None => {
                let is_users = |&node: &NodeIndex| !program[program[graph[node]].class].in_library;
                graph.node_indices().filter(is_users).collect()
            }
        };
        let mut position = IndexVec::from_vec(vec![None; program.methods.len()]);
        let mut groups = Vec::new();
        for nodes in tarjan_scc(&graph).into_iter().filter(|nodes| wanted.contains(&nodes[0])) {
            let mut methods: Vec<MethodId> = nodes.into_iter().map(|node| graph[node]).collect();
            methods.sort_unstable();
            methods.iter().for_each(|&method| position[method] = Some(groups.len()));
            groups.push(Group::Methods(methods));
        }
        Ok(Self { groups, position, declarations })
    }

    pub fn declarations(&self, name: Symbol, arity: usize) -> &[MethodId] {
        self.declarations.get(&(name, arity)).map_or(&[], Vec::as_slice)
    }
}

/// An edge leads to each method that a body may call or that a method overrides, unless its
/// signature is written in full.
fn call_graph(
    program: &Program,
    declarations: &Declarations,
) -> Result<DiGraph<MethodId, ()>, Diagnostic> {
    let mut graph = DiGraph::new();
    let nodes: IndexVec<MethodId, _> =
        program.methods.indices().map(|m| graph.add_node(m)).collect();
    for (id, method) in program.methods.iter_enumerated() {
        let mut called = Vec::new();
        method.body.walk(&mut |expr| {
            if let ExprKind::Call { name, args, .. } = expr.kind {
                called.push((name.symbol, args.len()));
            }
        });
        called.sort_unstable();
        called.dedup();
        let callees = called.iter().filter_map(|key| declarations.get(key)).flatten();
        for &needed in callees.chain(method.overrides) {
            if !program[needed].written.is_full() && !program[method.class].in_library {
                graph.add_edge(nodes[id], nodes[needed], ());
            }
        }
        if graph.edge_count() > MAX_EDGES {
            return Err(failure::too_many_homonyms(method));
        }
    }
    Ok(graph)
}

/// The paper takes the classes in an order where none calls a later one. Where the names allow no
/// such order, they go as declared, but each after its superclass, and a call doesn't see the
/// later ones.
fn without_cycles_across_classes(
    program: &Program,
    graph: &DiGraph<MethodId, ()>,
) -> DiGraph<MethodId, ()> {
    let mut component = vec![0; graph.node_count()];
    for (number, nodes) in tarjan_scc(graph).into_iter().enumerate() {
        nodes.into_iter().for_each(|node| component[node.index()] = number);
    }
    let ranks: IndexVec<ClassId, _> = (program.classes.indices())
        .map(|class| (program.ancestors(class).max(), program[class].depth, class))
        .collect();
    let rank = |node: NodeIndex| ranks[program[graph[node]].class];
    graph.filter_map(
        |_, &method| Some(method),
        |edge, ()| {
            let (from, to) = graph.edge_endpoints(edge)?;
            (component[from.index()] != component[to.index()] || rank(to) <= rank(from))
                .then_some(())
        },
    )
}
