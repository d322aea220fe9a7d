//! The paper's rules on recursion, for `--strict`: it stays within a class, and is monomorphic.

use fgj_types::Param;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::choice::{Alternative, Choice};
use super::instance::InstanceId;
use super::member::SiteState;
use super::propagate::Task;
use super::reason::{Premise, Reason};
use super::scope::ScopeId;
use super::{Solver, Undo};

impl<'a> Solver<'_, 'a> {
    /// Looks at the calls as they are resolved now. A choice with no alternative refuses them.
    pub(super) fn restrict_cycles(&mut self) -> Choice<'a> {
        let calls: Vec<_> = (self.sites.iter())
            .filter_map(|site| match site.state {
                SiteState::Call(callee) => Some((site.expr.id, callee.instance?, callee.why)),
                _ => None,
            })
            .collect();
        let ends =
            |instance: InstanceId| (self.instances[instance].into, self.instances[instance].from);
        let edges = calls.iter().map(|call| ends(call.1)).map(|(from, to)| (from.raw(), to.raw()));
        let graph = DiGraph::<(), ()>::from_edges(edges);
        let mut component =
            index_vec::IndexVec::<ScopeId, _>::from_vec(vec![0; graph.node_count()]);
        for (index, scopes) in kosaraju_scc(&graph).into_iter().enumerate() {
            scopes.into_iter().for_each(|scope| component[scope.index()] = index);
        }

        let mut cycles = vec![Reason::Given; graph.node_count()];
        let mut cyclic = Vec::new();
        for (expr, instance, why) in calls {
            let (caller, callee) = ends(instance);
            if component[caller] == component[callee] {
                self.reasons.add(&mut cycles[component[caller]], why);
                cyclic.push((expr, instance, caller, callee));
            }
        }
        for (expr, instance, caller, callee) in cyclic {
            let cycle = cycles[component[caller]];
            if self.scopes[caller].class != self.scopes[callee].class {
                let premise = Reason::Premise(Premise::WithinClass(expr));
                return Choice::new([], self.reasons.both(cycle, premise));
            }
            let why = self.reasons.both(cycle, self.monomorphic(instance));
            self.make_exact(instance, why);
        }
        Choice::forced(Alternative::Pass)
    }

    fn make_exact(&mut self, id: InstanceId, why: Reason) {
        let instance = &mut self.instances[id];
        if instance.exact.is_some() {
            return;
        }
        instance.exact = Some(why);
        let instance = *instance;
        self.record(Undo::Exact(id));
        for image in self.images.indices() {
            if self.images[image].instance == id {
                self.keep_exact(image);
            }
        }
        // Type parameters that an override inherits with a full signature are not inferred.
        let overridden =
            self.scopes[instance.from].method.and_then(|m| self.program[m].overridden());
        if instance.from == instance.into && overridden.is_none() {
            for (&sub, index) in instance.subst.method.iter().zip(0..) {
                let sup = self.program.types.param(Param::Method(index));
                self.tasks.push_back(Task::Subtype { scope: instance.into, sub, sup, why });
            }
        }
    }
}
