//! The limits on how class headers depend on each other.

use fgj_source::Diagnostic;
use fgj_types::{Class, ClassId, Program, Ty, TyKind};
use index_vec::index_vec;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use crate::limits;

/// What a step from one header to the next takes of javac's stack, in levels of a type.
const STEP: usize = 3;

/// javac reads a class's header as soon as another header names the class, and so recurses along
/// `class A extends Box<B>`, `class B extends Box<C>`, and so on. Where it starts depends on the
/// order of the files, so the longest such chain counts. On a cycle, every class may be passed.
pub(crate) fn check(program: &Program) -> Result<(), Diagnostic> {
    let mut graph = DiGraph::<(), usize>::new();
    let nodes: Vec<NodeIndex> = program.classes.iter().map(|_| graph.add_node(())).collect();
    for (class, &node) in program.classes.iter().zip(&nodes) {
        let mut deepest = FxHashMap::default();
        let bounds = class.generics.iter().map(|generic| generic.bound);
        for ty in supertypes(class).chain(bounds) {
            limits::TYPE_SIZE
                .check(ty.size() as usize, class.span.expect("Object has no header"))?;
            mentions(ty, 0, &mut deepest);
        }
        graph.extend_with_edges(
            deepest.into_iter().map(|(named, depth)| (node, nodes[named.index()], STEP + depth)),
        );
    }

    let mut chains = vec![0; nodes.len()];
    // What a component depends on comes before it.
    for component in kosaraju_scc(&graph) {
        let steps =
            component.iter().map(|&node| graph.edges(node).map(|edge| *edge.weight()).max());
        let onward = component
            .iter()
            .flat_map(|&node| graph.neighbors(node))
            .map(|next| chains[next.index()]);
        let chain = steps.flatten().sum::<usize>() + onward.max().unwrap_or(0);
        component.iter().for_each(|node| chains[node.index()] = chain);
    }
    let mut heights = index_vec![0; nodes.len()];
    let mut downwards: Vec<ClassId> = program.classes.indices().collect();
    downwards
        .sort_by_key(|&class| program[class].depth as usize + program[class].all_interfaces.len());
    for id in downwards {
        let Some(span) = program[id].span else { continue };
        let above = supertypes(&program[id]).filter_map(Ty::as_class);
        heights[id] = 1 + above.map(|(above, _)| heights[above]).max().unwrap_or(0);
        limits::HIERARCHY_DEPTH.check(heights[id], span)?;
    }
    let longest = program
        .classes
        .iter()
        .zip(chains)
        .filter_map(|(class, chain)| Some((chain, class.span?)))
        .max();
    longest.map_or(Ok(()), |(chain, span)| limits::HEADER_CHAIN.check(chain / (STEP + 1), span))
}

fn supertypes<'a>(class: &Class<'a>) -> impl Iterator<Item = Ty<'a>> {
    class.superclass.iter().chain(class.interfaces).map(|written| written.ty)
}

/// Notes how deep each class stands in a type.
fn mentions(ty: Ty, depth: usize, deepest: &mut FxHashMap<ClassId, usize>) {
    match ty.kind() {
        TyKind::Class(class, args) => {
            deepest.entry(class).and_modify(|known| *known = depth.max(*known)).or_insert(depth);
            args.iter().for_each(|&arg| mentions(arg, depth + 1, deepest));
        }
        TyKind::Intersection(parts) => {
            parts.iter().for_each(|&part| mentions(part, depth, deepest))
        }
        _ => {}
    }
}
