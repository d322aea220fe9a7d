//! Looking down the hierarchy, where the class table only looks up.

use index_vec::{Idx, IndexVec, index_vec};
use rustc_hash::FxHashSet;

/// The children of each node of an acyclic graph, in the order of the text.
pub(crate) struct Descendants<I: Idx> {
    /// Where the children of each node end.
    ends: IndexVec<I, u32>,
    children: Vec<I>,
    has_several_parents: IndexVec<I, bool>,
}

impl<I: Idx> Descendants<I> {
    /// From pairs of a parent and a child.
    pub fn new(nodes: usize, mut edges: Vec<(I, I)>) -> Self {
        edges.sort_unstable();
        edges.dedup();
        let mut end = 0;
        let end_of = |node| {
            end += edges[end..].iter().take_while(|(parent, _)| parent.index() == node).count();
            end as u32
        };
        let ends = (0..nodes).map(end_of).collect();
        let children: Vec<I> = edges.into_iter().map(|(_, child)| child).collect();
        let [mut has_parent, mut has_several_parents] = [(); 2].map(|()| index_vec![false; nodes]);
        for &child in &children {
            has_several_parents[child] = std::mem::replace(&mut has_parent[child], true);
        }
        Self { ends, children, has_several_parents }
    }

    pub fn children(&self, parent: I) -> &[I] {
        let before = parent.index().checked_sub(1).map_or(0, |before| self.ends.raw[before]);
        &self.children[before as usize..self.ends[parent] as usize]
    }

    /// `top` and everything below it, level by level.
    pub fn subtree(&self, top: I) -> Vec<I> {
        let (mut nodes, mut seen, mut next) = (vec![top], FxHashSet::default(), 0);
        while let Some(&node) = nodes.get(next) {
            let is_new = |&&child: &&I| !self.has_several_parents[child] || seen.insert(child);
            nodes.extend(self.children(node).iter().filter(is_new));
            next += 1;
        }
        nodes
    }
}
