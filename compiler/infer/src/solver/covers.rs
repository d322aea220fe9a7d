//! "At least as general", decided by solving the call that defines it.

use fgj_types::{ClassId, Param, Signature, Subst, Ty};

use super::Solver;
use crate::budgets::{COVERS_PATIENCE, LAST_DEPTH, SMALL_TYPE};
use crate::problem::{Stop, Terms};
use crate::reason::Premise;

/// Whether one typing covers another. F-bounds make that undecidable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Coverage {
    Yes,
    No,
    /// The search reached a limit.
    Unknown,
}

impl<'a> Solver<'_, 'a> {
    /// Whether, in `class`, a method of type `specific` could be written as one call to a method of
    /// type `general`.
    pub fn covers(
        &mut self,
        class: ClassId,
        general: Signature<'a>,
        specific: Signature<'a>,
    ) -> Coverage {
        if general == specific {
            return Coverage::Yes;
        }
        let specific = self.without_native_generics(specific);
        let mut params = general.params.iter().zip(specific.params);
        if general.params.len() != specific.params.len()
            || !params.all(|(&wanted, &passed)| self.may_fit(passed, wanted))
            || !self.may_fit(general.result, specific.result)
        {
            return Coverage::No;
        }
        let mut terms = Terms { patience: Some(COVERS_PATIENCE), ..Terms::new(false) };
        loop {
            let posed = self.theory.pose_call(class, general, specific, &terms);
            self.begin(None);
            match self.search(posed, &mut ()) {
                Ok(()) => return Coverage::Yes,
                Err(Stop::Conflict(premises)) if !premises.contains(&Premise::Depth) => {
                    return Coverage::No;
                }
                Err(Stop::Conflict(_)) if terms.depth < LAST_DEPTH => terms.depth *= 2,
                Err(_) => return Coverage::Unknown,
            }
        }
    }

    /// Nothing but `String` is a `T extends String`.
    fn without_native_generics(&self, signature: Signature<'a>) -> Signature<'a> {
        let program = self.theory.program;
        let is_native =
            |ty: Ty| ty.as_class().is_some_and(|(class, _)| program[class].native.is_some());
        if !signature.generics.iter().any(|generic| is_native(generic.bound)) {
            return signature;
        }
        let value = |(bound, index)| match is_native(bound) {
            true => bound,
            false => program.types.param(Param::Method(index)),
        };
        let values: Vec<_> =
            signature.generics.iter().map(|g| g.bound).zip(0..).map(value).collect();
        signature.subst(&program.types, Subst { class: &[], method: &values })
    }

    /// A quick look at the classes, which settles most comparisons in a long list of typings.
    fn may_fit(&self, sub: Ty<'a>, sup: Ty<'a>) -> bool {
        fn may_equal(a: Ty, b: Ty) -> bool {
            match (a.as_class(), b.as_class()) {
                (Some((c, a_args)), Some((d, b_args))) if a.size().max(b.size()) <= SMALL_TYPE => {
                    c == d && a_args.iter().zip(b_args).all(|(&a, &b)| may_equal(a, b))
                }
                _ => true,
            }
        }
        match (sub.as_class(), sup.as_class()) {
            (Some((c, _)), Some((d, _))) if c == d => may_equal(sub, sup),
            (Some((c, _)), Some((d, _))) => self.theory.program.is_subclass(c, d),
            _ => true,
        }
    }
}
