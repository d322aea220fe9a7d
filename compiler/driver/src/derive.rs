//! The typing derivation of a method.

use fgj_proof::ProofTree;
use fgj_types::MethodId;

use crate::{Compilation, Typed};

impl<'a> Compilation<'a> {
    /// The checker's own steps, in a program that it has accepted.
    pub fn derive(&self, typed: &Typed<'a>, method: MethodId) -> ProofTree {
        ProofTree::new(self.program(), &typed.completion, &typed.derivation, method)
    }
}
