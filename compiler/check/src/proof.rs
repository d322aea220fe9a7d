//! A derivation as a tree, which the rules leave behind when they are asked to.

use fgj_source::Span;
use fgj_syntax::Symbol;
use fgj_types::{ExprId, MethodId, Operator, Row, Ty};
use index_vec::IndexVec;

use crate::Checker;

index_vec::define_index_type! {
    /// Numbers the steps of a proof, each after its premises.
    pub struct StepId = u32;
}

#[derive(Clone, Copy, Debug)]
pub enum Judgement<'a> {
    /// `M OK in C`
    Method(MethodId),
    /// `Δ; Γ ⊢ e : T`, and the place of `e`.
    Typing(ExprId, Span, Ty<'a>),
    /// `Δ ⊢ S <: T`
    Subtype(Ty<'a>, Ty<'a>),
    /// `Δ ⊢ T ok`
    WellFormed(Ty<'a>),
    /// `T f ∈ fields(N)`
    Field { receiver: Ty<'a>, name: Symbol, ty: Ty<'a> },
    /// `mtype(m, N)` is the signature of `method`, at these arguments of its class.
    MethodType { receiver: Ty<'a>, method: MethodId, class_args: &'a [Ty<'a>] },
    /// The first method is a valid override of the second.
    Override(MethodId, MethodId),
    /// The operator has this row.
    Row(Operator, Row),
}

/// One application of a rule.
#[derive(Clone, Debug)]
pub struct Step<'a> {
    pub rule: &'static str,
    pub judgement: Judgement<'a>,
    pub premises: Vec<StepId>,
}

#[derive(Clone, Debug, Default)]
pub struct Proof<'a> {
    /// The last is the root.
    pub steps: IndexVec<StepId, Step<'a>>,
    /// The steps that are no rule's premises yet.
    unused: Vec<StepId>,
}

/// The point at which a rule began. What has been concluded since then is its premises.
#[derive(Clone, Copy)]
pub(crate) struct Premises(usize);

impl<'a> Proof<'a> {
    #[cold]
    fn add(&mut self, premises: Premises, rule: &'static str, judgement: Judgement<'a>) {
        let premises = self.unused.split_off(premises.0);
        self.unused.push(self.steps.push(Step { rule, judgement, premises }));
    }
}

impl<'a> Checker<'_, 'a> {
    #[inline(always)]
    pub(crate) fn premises(&self) -> Premises {
        Premises(self.proof.as_ref().map_or(0, |proof| proof.unused.len()))
    }

    #[inline(always)]
    pub(crate) fn conclude(
        &mut self,
        premises: Premises,
        rule: &'static str,
        judgement: Judgement<'a>,
    ) {
        if let Some(proof) = &mut self.proof {
            proof.add(premises, rule, judgement);
        }
    }

    /// Takes back what was concluded since this point.
    #[inline(always)]
    pub(crate) fn retract(&mut self, premises: Premises) {
        if let Some(proof) = &mut self.proof {
            proof.unused.truncate(premises.0);
        }
    }

    /// Concludes by a rule that has no premises, or only a look at the class table.
    #[inline(always)]
    pub(crate) fn axiom(&mut self, rule: &'static str, judgement: Judgement<'a>) {
        self.conclude(self.premises(), rule, judgement);
    }
}
