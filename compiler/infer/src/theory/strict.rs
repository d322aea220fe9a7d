//! The paper's rules on recursion, for `--strict`: it stays within a class, and is monomorphic.

use fgj_types::Param;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::instance::InstanceId;
use super::propagate::Task;
use super::scope::ScopeId;
use super::site::SiteState;
use super::{Theory, Undo};
use crate::reason::{Conflict, Premise, Reason, Step};

impl Theory<'_, '_> {
    /// Looks at the calls as they are resolved now.
    pub(super) fn restrict_cycles(&mut self) -> Step {
        let calls = self.sites.all.iter().filter_map(|site| match site.state {
            SiteState::Call(callee) => Some((site.expr.id, callee.instance?, callee.why)),
            _ => None,
        });
        let calls: Vec<_> = calls.collect();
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
                return Err(Conflict(self.reasons.both(cycle, Premise::WithinClass(expr).into())));
            }
            let why = self.reasons.both(cycle, self.monomorphic(instance));
            self.make_exact(instance, why);
        }
        Ok(())
    }

    fn make_exact(&mut self, id: InstanceId, why: Reason) {
        if self.instances[id].exact.is_some() {
            return;
        }
        self.instances[id].exact = Some(why);
        self.record(Undo::Exact(id));
        for image in self.instances.images.indices() {
            if self.instances[image].instance == id {
                self.keep_exact(image);
            }
        }
        // Type parameters that an override inherits with a full signature are not inferred.
        let instance = self.instances[id];
        let method = self.scopes[instance.from].method;
        if instance.from == instance.into
            && method.is_some_and(|m| self.program[m].overrides.is_empty())
        {
            for (&sub, index) in instance.subst.method.iter().zip(0..) {
                let sup = self.program.types.param(Param::Method(index));
                self.tasks.push_back(Task::Subtype { scope: instance.into, sub, sup, why });
            }
        }
    }
}
