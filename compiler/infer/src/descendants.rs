//! Looking down the hierarchy, where the class table only looks up.

use fgj_types::{ClassId, MethodId, Program};
use index_vec::{Idx, IndexVec};
use smallvec::SmallVec;

/// The children of each node of a forest, in the order of the text.
pub(crate) struct Descendants<I: Idx>(IndexVec<I, SmallVec<[I; 4]>>);

impl<I: Idx> Default for Descendants<I> {
    fn default() -> Self {
        Self(IndexVec::new())
    }
}

impl Descendants<ClassId> {
    pub fn subclasses(program: &Program) -> Self {
        Self::new(program.classes.len(), |class| program.parent(class))
    }
}

impl Descendants<MethodId> {
    pub fn overrides(program: &Program) -> Self {
        Self::new(program.methods.len(), |method| program[method].overridden())
    }
}

impl<I: Idx> Descendants<I> {
    fn new(len: usize, parent: impl Fn(I) -> Option<I>) -> Self {
        let mut children = IndexVec::from_vec(vec![SmallVec::new(); len]);
        for child in (0..len).map(I::from_usize) {
            if let Some(parent) = parent(child) {
                let siblings: &mut SmallVec<_> = &mut children[parent];
                siblings.push(child);
            }
        }
        Self(children)
    }

    pub fn children(&self, parent: I) -> &[I] {
        &self.0[parent]
    }

    /// `top` and everything below it, level by level.
    pub fn subtree(&self, top: I) -> Vec<I> {
        let mut nodes = vec![top];
        let mut next = 0;
        while let Some(&node) = nodes.get(next) {
            nodes.extend_from_slice(self.children(node));
            next += 1;
        }
        nodes
    }
}
