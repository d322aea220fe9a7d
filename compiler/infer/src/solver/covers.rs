//! "At least as general", decided by solving the call that defines it.

use fgj_types::{ClassId, Signature, Subst, Ty};

use super::reason::{Reason, Step};
use super::scope::Stage;
use super::{Rules, Solver};

/// Only F-bounds with no obvious witness take this many conflicts.
const PATIENCE: u64 = 10_000;

impl<'a> Solver<'_, 'a> {
    /// Whether, in `class`, a method of type `specific` could be written as one call to a method of
    /// type `general`.
    pub fn covers(
        &mut self,
        class: ClassId,
        general: Signature<'a>,
        specific: Signature<'a>,
    ) -> bool {
        let mut params = general.params.iter().zip(specific.params);
        if general.params.len() != specific.params.len()
            || !params.all(|(&wanted, &passed)| self.may_fit(passed, wanted))
            || !self.may_fit(general.result, specific.result)
        {
            return false;
        }
        self.reset(&Rules { patience: Some(PATIENCE), ..Rules::new(false) });
        let posed = self.pose_call(class, general, specific);
        self.search(posed).is_ok()
    }

    /// A quick look at the classes, which settles most comparisons in a long list of typings.
    fn may_fit(&self, sub: Ty<'a>, sup: Ty<'a>) -> bool {
        fn may_equal(a: Ty, b: Ty) -> bool {
            match (a.as_class(), b.as_class()) {
                (Some((c, a_args)), Some((d, b_args))) if a.size().max(b.size()) < 64 => {
                    c == d && a_args.iter().zip(b_args).all(|(&a, &b)| may_equal(a, b))
                }
                _ => true,
            }
        }
        match (sub.as_class(), sup.as_class()) {
            (Some((c, _)), Some((d, _))) if c == d => may_equal(sub, sup),
            (Some((c, _)), Some((d, _))) => self.program.is_subclass(c, d),
            _ => true,
        }
    }

    fn pose_call(
        &mut self,
        class: ClassId,
        general: Signature<'a>,
        specific: Signature<'a>,
    ) -> Step {
        let types = &self.program.types;
        let stage = self.stages.push(Stage { scopes: 0..1, ..Stage::default() });
        let bounds = specific.generics.iter().map(|generic| generic.bound);
        let scope = self.declare_closed(stage, class, types.arena().alloc_slice_fill_iter(bounds));
        let type_args: Vec<Ty> = general.generics.iter().map(|_| self.fresh(scope)).collect();
        let called = |ty| types.subst(ty, Subst { class: &[], method: &type_args });

        let bounds = type_args.iter().zip(general.generics).map(|(&arg, g)| (arg, called(g.bound)));
        let args = specific.params.iter().zip(general.params).map(|(&arg, &p)| (arg, called(p)));
        let mut subtypes = args.chain([(called(general.result), specific.result)]).chain(bounds);
        subtypes.try_for_each(|(sub, sup)| self.subtype(scope, sub, sup, Reason::Given))
    }
}
