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
        let specific = self.with_natives(specific);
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

    /// Nothing but a `String` is passed for a `T extends String`, or for a `Comparable<String>`.
    /// The first holds of any sealed class.
    fn with_natives(&self, signature: Signature<'a>) -> Signature<'a> {
        let (env, types) = (self.theory.env, &self.theory.program.types);
        let native = |ty: Ty<'a>| {
            let (class, args) = ty.as_class()?;
            let sole = env.sole_native(class, args).or(env.is_sealed(class).then_some(class));
            sole.map(|sole| env.program[sole].self_type)
        };
        let bounds = signature.generics.iter().map(|generic| generic.bound);
        if bounds.clone().chain(signature.params.iter().copied()).all(|ty| native(ty).is_none()) {
            return signature;
        }
        let value =
            |(bound, index)| native(bound).unwrap_or_else(|| types.param(Param::Method(index)));
        let values: Vec<_> = bounds.zip(0..).map(value).collect();
        let signature = signature.subst(types, Subst { class: &[], method: &values });
        let params = signature.params.iter().map(|&param| native(param).unwrap_or(param));
        Signature { params: types.arena().alloc_slice_fill_iter(params), ..signature }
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
