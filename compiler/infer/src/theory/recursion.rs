//! Cycles of calls among the methods that are being inferred.
//!
//! A variable whose image comes back to its own method, or to an override of it, has made a *lap*.
//! That image can make another, and so on without end. The *twin* of such an image is the variable
//! that it descends from, and recursion is monomorphic if the two are equal. In
//! `length(xs) { return this.length(xs.rest()).succ(); }` the theory assumes so.
//!
//! It can't where the class's type arguments change round the cycle: `this.meta.get()` on a
//! `Node<Int>` returns an `Int`, though `Node<X>.get` returns an `X`. There the first lap is an
//! image like any other. Only if that gets into a signature itself is there a second, and then it
//! is a choice whether to *fold* it onto its twin or to *unfold* it.

use fgj_types::Ty;

use super::alternative::{Alternative, Choice};
use super::instance::{ImageId, Instance, InstanceId, Occasion};
use super::scope::ScopeId;
use super::store::Var;
use super::{Theory, Undo};
use crate::budgets::LAPS;
use crate::problem::Recursion;
use crate::reason::{Fact, Premise, Reason, Step};

#[derive(Clone, Copy)]
pub(super) struct Twin<'a> {
    pub ty: Fact<Ty<'a>>,
    /// Whether the image equals it without a choice.
    pub is_assumed: bool,
}

impl<'a> Theory<'_, 'a> {
    pub(super) fn find_twin(&mut self, instance: InstanceId, source: Var) -> Option<Twin<'a>> {
        let Instance { occasion: Occasion::Call(..), from, into, .. } = self.instances[instance]
        else {
            return None;
        };
        let mut ancestry = std::iter::successors(Some(source), |&var| self.store[var].origin);
        let ancestor =
            ancestry.find(|&var| self.links_between(into, self.store[var].scope).is_some())?;
        let home = self.store[ancestor].scope;
        let mut ty = self.image_in_override(self.store.ty(ancestor), home, into);
        let is_override = |scope: ScopeId| !self.scopes[scope].links.is_empty();
        let may_differ = match self.terms.recursion {
            Recursion::Monomorphic => self.changes_arguments(instance, home),
            Recursion::ThroughOverrides => {
                is_override(from) || is_override(into) || self.changes_arguments(instance, home)
            }
            Recursion::Polymorphic => true,
        };
        let is_assumed = !may_differ || u32::from(self.store[source].laps) >= LAPS;
        if is_assumed {
            self.reasons.add(&mut ty.why, self.monomorphic(instance));
        }
        Some(Twin { ty, is_assumed })
    }

    /// Whether a method calls itself at other type arguments than those it is inferred for: the
    /// class's, or written ones of its own. That is no polymorphic recursion.
    fn changes_arguments(&self, instance: InstanceId, home: ScopeId) -> bool {
        let (Instance { from, into, subst, .. }, program) =
            (self.instances[instance], self.program);
        if self.scopes[from].kin != self.scopes[into].kin {
            return false;
        }
        let class = self.scopes[home].class;
        if subst.class.is_empty() && self.class_params(home).next().is_none() {
            return !subst.method.is_empty();
        }
        let receiver = program.types.class(self.scopes[from].class, subst.class);
        let this = program[self.scopes[into].class].self_type;
        let args = program.args_at(receiver, class).zip(program.args_at(this, class));
        let is_same = |(theirs, own): (&[Ty<'a>], &[Ty<'a>])| {
            theirs.iter().zip(own).all(|(&a, &b)| self.are_equal(a, b))
        };
        !subst.method.is_empty() || !args.is_some_and(is_same)
    }

    pub(super) fn monomorphic(&self, instance: InstanceId) -> Reason {
        let method = self.scopes[self.instances[instance].from].method;
        Premise::Monomorphic(method.expect("a callee is a method")).into()
    }

    /// The images that have waited for their twins, in the order in which they came.
    pub fn twins(&self) -> &[ImageId] {
        &self.instances.twins
    }

    /// To fold an image or to unfold it, if it still waits.
    pub fn twin_choice(&mut self, id: ImageId) -> Option<Choice<'a>> {
        let image = self.instances[id];
        let twin = image.waits_for?.ty.value;
        let unfold = Choice::forced(Alternative::Unfold(id));
        let fold = Alternative::Equal(image.ty.value, twin);
        Some(unfold.wishing((!self.are_equal(image.ty.value, twin)).then_some(fold)))
    }

    /// Lets an image that waited for its twin hear from its source. What it then hears is true in
    /// any case, so it does not depend on the decision.
    pub(super) fn unfold(&mut self, id: ImageId) -> Step {
        if let Some(twin) = self.instances[id].waits_for.take() {
            self.record(Undo::Unfold(id, twin));
        }
        self.forward(id)
    }
}
