//! The paper's instantiation multigraph (§3.4), in which polymorphic recursion is a cycle whose
//! substitutions don't compose to the identity. A method and its overrides are one vertex.

use std::collections::VecDeque;

use fgj_check::{Derivation, Member};
use fgj_source::Span;
use fgj_types::{ExprKind, MethodId, Param, Program, Subst, Ty};
use rustc_hash::{FxHashMap, FxHashSet};

/// A call, which instantiates the callee's type parameters with types of the caller.
#[derive(Clone, Copy, Debug)]
pub struct Edge<'a> {
    pub caller: MethodId,
    pub callee: MethodId,
    pub type_args: &'a [Ty<'a>],
    pub span: Span,
}

pub type Cycle<'a> = Vec<Edge<'a>>;

pub struct Multigraph<'a> {
    families: Vec<MethodId>,
    /// By family.
    vertices: FxHashMap<MethodId, Vertex<'a>>,
}

#[derive(Default)]
struct Vertex<'a> {
    /// Its own type parameters.
    identity: Vec<Ty<'a>>,
    edges: Vec<Edge<'a>>,
}

impl<'a> Multigraph<'a> {
    /// The graph of a well-typed program.
    pub fn new(program: &Program<'a>, derivation: &Derivation<'a>) -> Self {
        let (families, mut vertices) = (program.families().raw, FxHashMap::<_, Vertex>::default());
        for (caller, method) in program.methods.iter_enumerated() {
            let vertex = vertices.entry(families[caller.index()]).or_default();
            let count = derivation.signatures[caller].generics.len() as u32;
            vertex.identity = (0..count).map(|i| program.types.param(Param::Method(i))).collect();
            method.body.walk(&mut |expr| {
                if let ExprKind::Call { name, .. } | ExprKind::StaticCall { name, .. } = expr.kind
                    && let Some(Member::Method { method, type_args }) = derivation.members[expr.id]
                {
                    vertex.edges.push(Edge { caller, callee: method, type_args, span: name.span });
                }
            });
        }
        Self { families, vertices }
    }

    /// A cycle of calls among `methods` that comes back at other type arguments.
    pub fn polymorphic_cycle(
        &self,
        program: &Program<'a>,
        methods: &[MethodId],
    ) -> Option<Cycle<'a>> {
        let among: FxHashSet<MethodId> = methods.iter().copied().collect();
        let starts = methods.iter().map(|&method| self.families[method.index()]);
        let generic = starts.filter(|start| !self.vertices[start].identity.is_empty());
        generic.filter_map(|start| self.cycle_from(program, start, &among)).min_by_key(Vec::len)
    }

    /// Searches `IG*` breadth first. It can be infinite, but two labels at a vertex are enough:
    /// without polymorphic recursion, each vertex on a cycle is reached with one.
    fn cycle_from(
        &self,
        program: &Program<'a>,
        start: MethodId,
        among: &FxHashSet<MethodId>,
    ) -> Option<Cycle<'a>> {
        let identity = &self.vertices[&start].identity;
        let mut labels = FxHashMap::<MethodId, Vec<Vec<Ty>>>::default();
        let mut paths = VecDeque::from([(start, identity.clone(), Vec::new())]);
        while let Some((vertex, label, path)) = paths.pop_front() {
            let edges = self.vertices[&vertex].edges.iter();
            for &edge in edges.filter(|e| among.contains(&e.caller) && among.contains(&e.callee)) {
                let compose = |&ty| program.types.subst(ty, Subst { class: &[], method: &label });
                let composed: Vec<Ty> = edge.type_args.iter().map(compose).collect();
                let (target, longer) =
                    (self.families[edge.callee.index()], || [&path[..], &[edge]].concat());
                if target == start && composed != *identity {
                    return Some(longer());
                }
                let seen = labels.entry(target).or_default();
                if target != start && seen.len() < 2 && !seen.contains(&composed) {
                    seen.push(composed.clone());
                    paths.push_back((target, composed, longer()));
                }
            }
        }
        None
    }
}
