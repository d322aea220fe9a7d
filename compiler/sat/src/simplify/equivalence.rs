//! Equivalent-literal substitution: literals that imply each other become one.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use smallvec::smallvec;

use super::{Clauses, Halt, Lits};
use crate::Lit;

impl Clauses {
    pub fn substitute_equivalent_literals(&mut self) -> Result<(), Halt> {
        let mut representative: Vec<Lit> = (0..2 * self.var_count()).map(Lit::from_index).collect();
        let mut outdated: Vec<Lits> = Vec::new();
        for class in self.equivalence_classes() {
            // The class of the negations has the negation as its least literal, so the two agree.
            let least = class[0];
            if class[1] == !least {
                return Err(Halt::Contradiction);
            }
            for &lit in &class[1..] {
                representative[lit.index()] = least;
                self.is_kept[least.var()] |= self.is_kept[lit.var()];
                self.set_aside(lit, smallvec![lit, !least]);
                outdated.extend(self.with(lit).into_iter().map(|id| self.remove(id)));
            }
        }
        outdated
            .into_iter()
            .try_for_each(|lits| self.add(lits.iter().map(|l| representative[l.index()]).collect()))
    }

    /// The sets of two or more literals that binary clauses make equivalent, each sorted.
    fn equivalence_classes(&self) -> Vec<Vec<Lit>> {
        let edge = |from: Lit, to: Lit| (from.index() as u32, to.index() as u32);
        let binary = self.iter().filter(|lits| lits.len() == 2);
        let implications = binary.flat_map(|c| [edge(!c[0], c[1]), edge(!c[1], c[0])]);
        let components = kosaraju_scc(&DiGraph::<(), ()>::from_edges(implications));
        let cycles = components.into_iter().filter(|component| component.len() > 1);
        cycles
            .map(|mut nodes| {
                nodes.sort_unstable();
                nodes.into_iter().map(|node| Lit::from_index(node.index())).collect()
            })
            .collect()
    }
}
