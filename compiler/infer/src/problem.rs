//! What the solver is asked, and how it can fail to answer.

use std::rc::Rc;

use fgj_source::{Exhausted, Span};
use fgj_types::{ExprId, MethodId};
use rustc_hash::FxHashSet;

use crate::budgets::FIRST_DEPTH;
use crate::environment::{Member, UnitId};
use crate::reason::{Constraint, Premise};

/// Units to solve together, each after its rank, in order. The units of one rank are a *stage*.
/// Choices are made stage by stage, so a callee of a lower rank gets the typing it prefers unless
/// its callers can't do with that.
pub(crate) type Problem = [(u32, UnitId)];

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

/// What a search does when it gets nowhere, with patience left.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Persistence {
    /// It goes on, with the SAT solver if that can help.
    Full,
    /// It gives up unless the SAT solver helps, as there is another way to ask.
    Brief,
    /// It gives up where it would ask the SAT solver. An error's wording isn't worth that.
    Unaided,
}

/// What one search of a problem allows.
#[derive(Clone)]
pub(crate) struct Terms {
    pub strict: bool,
    pub recursion: Recursion,
    /// The depth up to which a type may grow by feeding on itself.
    pub growth: u32,
    /// The limit on the depth of types that the search makes up.
    pub depth: u32,
    /// How many generic types it may guess for one solution.
    pub guesses: Option<usize>,
    /// After how many conflicts to give up.
    pub patience: Option<u64>,
    pub persistence: Persistence,
    /// The conflicts that the reopened clusters took. Their work is lost, so it counts as waste.
    pub lost: usize,
    /// Whether the preferred solution is wanted, and not any, or all.
    pub prefers: bool,
    /// Whether any solution will do that keeps to the premises of the preferred one.
    pub in_any_order: bool,
    /// Whether the preferred solution may guess a class that is a stranger to the problem.
    pub guesses_strangers: bool,
    /// Whether a result may be wider than the type of its body. Only a cast can gain from that.
    pub wide_results: bool,
    /// Whether a solution must do without classes that a type parameter hides.
    pub nameable: bool,
    pub selection: Selection,
    /// A field access or call that has to mean this member.
    pub pinned: Option<(ExprId, Member)>,
}

impl Terms {
    pub fn new(strict: bool) -> Self {
        Self {
            strict,
            recursion: Recursion::Monomorphic,
            growth: 0,
            depth: FIRST_DEPTH,
            guesses: None,
            patience: None,
            persistence: Persistence::Full,
            lost: 0,
            prefers: true,
            in_any_order: false,
            guesses_strangers: false,
            wide_results: false,
            nameable: true,
            selection: Selection::All,
            pinned: None,
        }
    }

    /// The same terms, with one more constraint left out.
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

    #[inline]
    pub fn selects(&self, constraint: Constraint) -> bool {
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
    /// A call or an override needs the signature of this method.
    Signature(MethodId),
    /// A call gives this method so many type arguments.
    Arity { method: MethodId, count: usize },
    /// A lambda implements this method, whose signature is yet to hear from one.
    Join(MethodId),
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
