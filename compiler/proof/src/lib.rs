//! A method's typing derivation, for people. The checker's rules make the tree, and this crate only
//! puts it into words.

mod latex;
mod text;
mod wording;

use fgj_check::Derivation;
use fgj_source::Span;
use fgj_types::{Completion, MethodId, Program};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProofTree {
    /// What `Δ`, `Γ`, `Γ1` and so on stand for, as in `Γ = this : Box<X>, x : X`.
    pub environments: Vec<String>,
    /// The root comes first, and each node before its premises.
    pub nodes: Vec<Node>,
}

/// One application of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    /// As in docs/typing.md, such as `GT-INVK`.
    pub rule: &'static str,
    /// Such as `Δ; Γ ⊢ this.content : X`. A long expression or type is cut short.
    pub judgement: String,
    /// The expression or the method that the judgement is about.
    pub span: Option<Span>,
    /// Positions in [`ProofTree::nodes`].
    pub premises: Vec<usize>,
}

impl ProofTree {
    /// The derivation of a method, in a program that the checker has accepted.
    pub fn new<'a>(
        program: &Program<'a>,
        completion: &Completion<'a>,
        derivation: &Derivation<'a>,
        method: MethodId,
    ) -> Self {
        wording::tree(program, derivation, method, &fgj_check::prove(program, completion, method))
    }
}
