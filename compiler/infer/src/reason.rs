//! Why a fact holds. Reasons steer backjumping, say which callees to reopen, and become the error.
//!
//! This is all that the theory and the search have in common. The theory puts a reason on each
//! fact, and the search takes the reason of a conflict apart to see which decisions are in it.

use std::mem::replace;

use fgj_types::{ExprId, MethodId};

index_vec::define_index_type! {
    /// Numbers the meetings of a program. See [`fgj_types::Program::meetings`].
    pub(crate) struct MeetingId = u32;
}

/// One demand that the program makes of its types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Constraint {
    /// This field access, call, operator or lambda has a meaning.
    Site(ExprId),
    /// This argument, condition, branch or value has the type that its place asks for.
    Operand(ExprId),
    /// The type arguments of this call or `new` are within their bounds.
    Bounds(ExprId),
    /// The body has the method's result type.
    Result(MethodId),
    /// The method agrees with those that it overrides.
    Override(MethodId),
    /// The declarations that meet in a class agree.
    Meeting(MeetingId),
}

/// What a search takes for granted. A later one can do without any but the program's own
/// constraints and those of `--strict`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Premise {
    Constraint(Constraint),
    /// A call relies on the signature that was inferred for the method earlier.
    Signature(MethodId),
    /// So does an override or a lambda.
    Inherited(MethodId),
    /// This cast gives no warning.
    Quiet(ExprId),
    /// This site means a candidate that is within its reach.
    Near(ExprId),
    /// Goes with `Near` where a candidate out of reach is not in an unrelated file.
    NoneInSight,
    /// No variable is guessed to be of a class that is a stranger to the problem.
    NoStranger,
    /// The method is not polymorphically recursive.
    Monomorphic(MethodId),
    /// This call is not part of a recursion across classes.
    WithinClass(ExprId),
    /// No type grows by feeding on itself.
    NoGrowth,
    /// Types that the search makes up are no deeper than its limit.
    Depth,
    /// The search guesses no more generic types on one branch than its limit.
    Guesses,
    /// No annotation names a class that a type parameter hides.
    Nameable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Reason {
    /// Holds by the class table and the written annotations.
    Given,
    Premise(Premise),
    /// The decision at this level of the search.
    Decision(u32),
    /// Whatever this nogood rests on, besides its decisions.
    Nogood(u32),
    /// Two reasons, by their place in [`Reasons`].
    Both(u32),
}

impl From<Constraint> for Reason {
    fn from(constraint: Constraint) -> Self {
        Self::Premise(Premise::Constraint(constraint))
    }
}

impl From<Premise> for Reason {
    fn from(premise: Premise) -> Self {
        Self::Premise(premise)
    }
}

/// Something known, and why.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fact<T> {
    pub value: T,
    pub why: Reason,
}

impl<T> Fact<T> {
    pub fn given(value: T) -> Self {
        Self { value, why: Reason::Given }
    }
}

/// The facts that this reason stands for can't all hold.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conflict(pub Reason);

pub(crate) type Step<T = ()> = Result<T, Conflict>;

/// The graph of reasons. A pair only points to older ones, so the graph can be cut back.
#[derive(Default)]
pub(crate) struct Reasons {
    pairs: Vec<[Reason; 2]>,
    /// The walk that last saw each pair.
    seen: Vec<u64>,
    walks: u64,
    /// What a walk has yet to look at. It is kept for its memory.
    pending: Vec<Reason>,
}

impl Reasons {
    #[inline]
    pub fn both(&mut self, a: Reason, b: Reason) -> Reason {
        debug_assert!(self.is_live(a) && self.is_live(b), "a reason outlived its branch");
        match (a, b) {
            (Reason::Given, only) | (only, Reason::Given) => only,
            _ => {
                self.pairs.push([a, b]);
                Reason::Both(self.pairs.len() as u32 - 1)
            }
        }
    }

    fn is_live(&self, reason: Reason) -> bool {
        !matches!(reason, Reason::Both(pair) if pair as usize >= self.pairs.len())
    }

    #[inline]
    pub fn add(&mut self, why: &mut Reason, more: impl Into<Reason>) {
        *why = self.both(*why, more.into());
    }

    /// The value of a fact, with its reason added to `why`.
    #[inline]
    pub fn using<T>(&mut self, fact: Fact<T>, why: &mut Reason) -> T {
        self.add(why, fact.why);
        fact.value
    }

    pub fn len(&self) -> usize {
        self.pairs.len()
    }

    pub fn truncate(&mut self, len: usize) {
        self.pairs.truncate(len);
    }

    /// Takes reasons apart, leaving whole the pairs that are older than `from`. A part that is no
    /// pair may come more than once.
    pub fn leaves(&mut self, reasons: &[Reason], from: usize) -> Vec<Reason> {
        self.walks += 1;
        self.seen.resize(self.seen.len().max(self.pairs.len()), 0);
        self.pending.extend_from_slice(reasons);
        let mut leaves = Vec::with_capacity(32);
        while let Some(reason) = self.pending.pop() {
            match reason {
                Reason::Given => {}
                Reason::Both(pair)
                    if replace(&mut self.seen[pair as usize], self.walks) == self.walks => {}
                Reason::Both(pair) if pair as usize >= from => {
                    self.pending.extend(self.pairs[pair as usize]);
                }
                leaf => leaves.push(leaf),
            }
        }
        leaves
    }
}
