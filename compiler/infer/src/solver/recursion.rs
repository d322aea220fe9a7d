//! Cycles of calls among the methods that are being inferred.
//!
//! Round a cycle, a variable has an image in its own scope, and that image has one too, without
//! end. Recursion is monomorphic exactly if such an image equals its *twin*, the variable that it
//! descends from. The solver assumes so at first. Where the class's type arguments change round the
//! cycle, or on a second attempt, it is a choice, and the alternative is to go round once more.

use fgj_types::Ty;

use super::choice::{Alternative, Choice};
use super::instance::{ImageId, Instance, InstanceId, Occasion};
use super::reason::{Fact, Premise, Reason, Step};
use super::scope::ScopeId;
use super::store::Var;
use super::{Recursion, Solver, Undo};

/// How often the search may go round a cycle before an image must equal its twin.
const LAPS: u32 = 2;

#[derive(Clone, Copy)]
pub(super) struct Twin<'a> {
    pub ty: Fact<Ty<'a>>,
    /// Whether the image equals it without a choice.
    pub is_assumed: bool,
}

impl<'a> Solver<'_, 'a> {
    pub(super) fn find_twin(&mut self, instance: InstanceId, source: Var) -> Option<Twin<'a>> {
        let Instance { occasion: Occasion::Call(..), from, into, .. } = self.instances[instance]
        else {
            return None;
        };
        let (ancestor, laps) = {
            let ancestry = std::iter::successors(Some(source), |&var| self.store[var].origin);
            let is_home =
                |&var: &Var| self.overridden_scopes(into).any(|s| s == self.store[var].scope);
            let ancestor = ancestry.clone().find(is_home)?;
            (ancestor, ancestry.filter(|&var| self.store[var].scope == into).count() as u32)
        };
        let home = self.store[ancestor].scope;
        let mut ty = self.image_in_override(self.store.ty(ancestor), home, into);
        let is_choice = match self.rules.recursion {
            Recursion::Monomorphic => self.may_differ(instance, home),
            Recursion::ThroughOverrides => {
                let is_override = |scope: ScopeId| self.scopes[scope].overrides.is_some();
                is_override(from) || is_override(into) || self.may_differ(instance, home)
            }
            Recursion::Polymorphic => true,
        };
        let is_assumed = !is_choice || laps > LAPS;
        if is_assumed {
            self.reasons.add(&mut ty.why, self.monomorphic(instance));
        }
        Some(Twin { ty, is_assumed })
    }

    /// Whether a method calls itself at other type arguments than those it is inferred for: the
    /// class's, or written ones of its own. That is no polymorphic recursion.
    fn may_differ(&self, instance: InstanceId, home: ScopeId) -> bool {
        let (Instance { from, into, subst, .. }, program) =
            (self.instances[instance], self.program);
        if self.top_scope(from) != self.top_scope(into) {
            return false;
        }
        let class = self.scopes[home].class;
        let receiver = program.types.class(self.scopes[from].class, subst.class);
        let this = program[self.scopes[into].class].self_type;
        let is_same = |(theirs, own): (&[Ty<'a>], &[Ty<'a>])| {
            theirs.iter().zip(own).all(|(&a, &b)| self.are_equal(a, b))
        };
        !subst.method.is_empty()
            || !program
                .args_at(receiver, class)
                .zip(program.args_at(this, class))
                .is_some_and(is_same)
    }

    pub(super) fn monomorphic(&self, instance: InstanceId) -> Reason {
        let method = self.scopes[self.instances[instance].from].method;
        Reason::Premise(Premise::Monomorphic(method.expect("a callee is a method")))
    }

    pub(super) fn twin_choice(&mut self, id: ImageId) -> Option<Choice<'a>> {
        let image = self.images[id];
        let twin = image.waits_for?.ty.value;
        let unfold = Alternative::Unfold(id);
        if self.are_equal(image.ty.value, twin) {
            return Some(Choice::forced(unfold));
        }
        let fold = Alternative::Equal(image.ty.value, twin);
        // Folding would rule out that the twin comes from a parameter of the class.
        let wishes = self.store.unbound(twin).map(|twin| self.inherited_parameters(twin));
        Some(Choice::new(wishes.into_iter().flatten().chain([fold, unfold]), Reason::Given))
    }

    /// Lets an image that waited for its twin hear from its source. What it then hears is
    /// true in any case, so it does not depend on the decision.
    pub(super) fn unfold(&mut self, id: ImageId) -> Step {
        if let Some(twin) = self.images[id].waits_for.take() {
            self.record(Undo::Unfold(id, twin));
        }
        self.forward(id)
    }
}
