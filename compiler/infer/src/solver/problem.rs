//! What the solver is asked, and how it can fail to answer.

use std::rc::Rc;

use fgj_source::{Exhausted, Span};
use fgj_types::ExprId;
use rustc_hash::FxHashSet;

use super::domain::FIRST_DEPTH;
use super::reason::{Constraint, Premise};
use crate::groups::GroupId;
use crate::members::Member;

/// Groups to solve together, in the order of their ranks. Choices are made rank by rank, so a
/// callee of a lower rank gets the typing it prefers unless its callers can't do with that.
pub(crate) type Problem = [(u32, GroupId)];

/// Which inferred methods may be called at other type arguments from within their own recursion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Recursion {
    Monomorphic,
    /// Any, by way of an override. The paper finds such typings, as it types a superclass first.
    ThroughOverrides,
    Polymorphic,
}

/// The constraints that count. Explaining a conflict leaves some out.
#[derive(Clone)]
pub(crate) enum Selection {
    All,
    Only(Rc<FxHashSet<Constraint>>),
    Except(Rc<FxHashSet<Constraint>>),
}

/// What one attempt at a problem allows.
#[derive(Clone)]
pub(crate) struct Rules {
    pub strict: bool,
    pub recursion: Recursion,
    /// The limit on the depth of types that the search makes up.
    pub depth: u32,
    /// How many generic types it may make up for one solution.
    pub guesses: Option<usize>,
    /// After how many conflicts to give up.
    pub patience: Option<u64>,
    /// Whether to make the decisions that only serve the look of the solution.
    pub prefers: bool,
    /// Whether a solution must do without classes that a type parameter hides.
    pub nameable: bool,
    pub selection: Selection,
    /// A field access or call that has to mean this member.
    pub pinned: Option<(ExprId, Member)>,
}

impl Rules {
    pub fn new(strict: bool) -> Self {
        Self {
            strict,
            recursion: Recursion::Monomorphic,
            depth: FIRST_DEPTH,
            guesses: None,
            patience: None,
            prefers: true,
            nameable: true,
            selection: Selection::All,
            pinned: None,
        }
    }

    /// The same rules, with one more constraint left out.
    pub fn without(&self, constraint: Constraint) -> Self {
        let selection = match &self.selection {
            Selection::All => Selection::Except(Rc::new([constraint].into_iter().collect())),
            Selection::Except(left_out) => {
                Selection::Except(Rc::new(left_out.iter().copied().chain([constraint]).collect()))
            }
            Selection::Only(selected) => {
                let kept = selected.iter().copied().filter(|&kept| kept != constraint);
                Selection::Only(Rc::new(kept.collect()))
            }
        };
        Self { selection, ..self.clone() }
    }

    pub(super) fn selects(&self, constraint: Constraint) -> bool {
        match &self.selection {
            Selection::All => true,
            Selection::Only(selected) => selected.contains(&constraint),
            Selection::Except(left_out) => !left_out.contains(&constraint),
        }
    }
}

/// Something that must be done before the problem is posed again.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Request {
    /// A call needs the signatures of this group.
    Signature(GroupId),
    /// A call gives this group's methods so many type arguments.
    Arity { group: GroupId, count: usize },
}

/// Why the solver has no solution to give.
#[derive(Debug)]
pub(crate) enum Stop {
    /// These premises can't all hold.
    Conflict(Vec<Premise>),
    Requests(Vec<Request>),
    /// The search took more conflicts than it has patience or memory for.
    GaveUp,
    /// Only types deeper than the greatest limit are left to try.
    TooDeep,
    TooLarge(Span),
    Exhausted(Exhausted),
}
