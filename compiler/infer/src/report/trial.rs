//! Asking what would become of the program if one thing in it were different.
//!
//! A *trial* takes up inference where it met the conflict, with one change. Besides the units in
//! the conflict it solves some *witnesses*: other callers and overrides, which may not have had
//! their turn yet. A witness that fails is an *objector*.

use fgj_types::{Expr, MethodId};

use crate::environment::UnitId;
use crate::reason::Constraint;
use crate::theory::Observations;

#[derive(Clone, Copy)]
pub(crate) enum Change<'c, 'a> {
    Without(&'c [Constraint]),
    /// The unit has this body. If that calls a further method, the method must have a typing: one
    /// without suits every use.
    Body {
        unit: UnitId,
        body: &'a Expr<'a>,
        callee: Option<MethodId>,
    },
}

#[derive(Clone, Copy)]
pub(crate) enum Witnesses<'w> {
    These(&'w [UnitId]),
    /// The whole program. There is no verdict unless every unit was heard.
    All,
}

/// What comes of a change that does away with the conflict.
#[derive(Clone, Copy, Default)]
pub(crate) struct Verdict {
    pub objectors: usize,
    /// The signatures that were inferred before, and are now different.
    pub changed: usize,
    /// The inferred results that have `Object` in them.
    pub vague_results: usize,
}

pub(crate) trait Trials<'a> {
    /// There is no verdict if the conflict stays, or if the work for trials is used up.
    fn hold(&mut self, change: Change<'_, 'a>, witnesses: Witnesses) -> Option<Verdict>;

    /// The same, with the types that the units in the conflict then have.
    fn observe(
        &mut self,
        without: &[Constraint],
        witnesses: Witnesses,
    ) -> Option<(Verdict, Observations<'a>)>;
}
