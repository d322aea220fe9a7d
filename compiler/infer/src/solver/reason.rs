//! Why a fact holds. Reasons steer backjumping, say which callees to reopen, and become the error.

use fgj_types::{ExprId, MethodId};

/// One demand that the program makes of its types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Constraint {
    /// The receiver of this field access or call has the member.
    Member(ExprId),
    /// This argument or condition has the type that its place asks for.
    Operand(ExprId),
    /// The type arguments of this call or `new` are within their bounds.
    Bounds(ExprId),
    /// The body has the method's result type.
    Result(MethodId),
    /// The method agrees with the one that it overrides.
    Override(MethodId),
}

/// What the solver takes for granted. Another attempt can give up all but the program's own
/// constraints and those of `--strict`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Premise {
    Constraint(Constraint),
    /// The signature that was inferred for the method earlier.
    Signature(MethodId),
    /// The method is not polymorphically recursive.
    Monomorphic(MethodId),
    /// This call is not part of a recursion across classes.
    WithinClass(ExprId),
    /// Types that the search makes up are no deeper than its limit.
    Depth,
    /// The search makes up no more generic types on one branch than its limit.
    Guesses,
    /// No annotation names a class that a type parameter hides.
    Nameable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Reason {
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

/// Something known, and why.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fact<T> {
    pub value: T,
    pub why: Reason,
}

/// The facts that this reason stands for can't all hold.
#[derive(Clone, Copy, Debug)]
pub(super) struct Conflict(pub Reason);

pub(super) type Step<T = ()> = Result<T, Conflict>;

/// The graph of reasons. A node only points to older ones.
#[derive(Default)]
pub(super) struct Reasons {
    pairs: Vec<[Reason; 2]>,
    /// The walk that last saw each pair.
    seen: Vec<u64>,
    walks: u64,
}

impl Reasons {
    #[inline]
    pub fn both(&mut self, a: Reason, b: Reason) -> Reason {
        match (a, b) {
            (Reason::Given, only) | (only, Reason::Given) => only,
            _ => {
                self.pairs.push([a, b]);
                Reason::Both(self.pairs.len() as u32 - 1)
            }
        }
    }

    #[inline]
    pub fn add(&mut self, why: &mut Reason, more: Reason) {
        *why = self.both(*why, more);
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

    /// Takes reasons apart, leaving whole the pairs that are older than `from`.
    pub fn leaves(&mut self, mut pending: Vec<Reason>, from: usize) -> Vec<Reason> {
        self.walks += 1;
        self.seen.resize(self.seen.len().max(self.pairs.len()), 0);
        let mut leaves = Vec::new();
        while let Some(reason) = pending.pop() {
            match reason {
                Reason::Given => {}
                Reason::Both(pair) if pair as usize >= from => {
                    if std::mem::replace(&mut self.seen[pair as usize], self.walks) != self.walks {
                        pending.extend(self.pairs[pair as usize]);
                    }
                }
                leaf => leaves.push(leaf),
            }
        }
        leaves.sort_unstable();
        leaves.dedup();
        leaves
    }
}
