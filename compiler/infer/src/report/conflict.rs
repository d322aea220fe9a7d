//! The error for a conflict: a headline, the culprit, and a short chain of reasons.

use fgj_source::{Code, Diagnostic, Label, Span};

use super::blame::Accused;
use super::clash::{Clarity, Clash};
use super::core::Core;
use super::places::Places;
use super::scene::Scene;
use super::words;
use crate::budgets::HEADLINES;
use crate::problem::Problem;
use crate::reason::Constraint;
use crate::solver::Solver;
use crate::theory::Observations;

pub(super) struct Explainer<'e, 'p, 'a> {
    pub solver: &'e mut Solver<'p, 'a>,
    pub problem: &'e Problem,
    pub places: &'e Places<'p, 'a>,
    pub core: &'e Core,
    /// The culprit first. There are none if no one change does away with the conflict.
    pub accused: &'e [Accused<'a>],
}

impl<'a> Explainer<'_, '_, 'a> {
    /// Any constraint can be shown against the types that the others give. The headline is about
    /// one of the culprit's, unless their clash shows only elsewhere.
    pub fn explain(&mut self) -> Diagnostic {
        let own = self.accused.first().map_or(&[][..], |culprit| &culprit.suspect.shown);
        let mut candidates: Vec<_> = own.to_vec();
        let rivals = self.accused.iter().map(|accused| accused.suspect.shown[0]);
        let most = if self.core.is_minimal { HEADLINES } else { own.len().max(1) };
        for other in rivals.chain(self.core.constraints.iter().rev().copied()) {
            if candidates.len() < most && !candidates.contains(&other) {
                candidates.push(other);
            }
        }
        let mut best: Option<Clash> = None;
        for constraint in candidates {
            let is_own = own.is_empty() || own.contains(&constraint);
            let enough = if is_own { Clarity::Plain } else { Clarity::Chosen };
            if best.as_ref().is_some_and(|best| best.clarity >= enough) {
                break;
            }
            let clash = self.clearest(constraint, own.first().copied().filter(|_| !is_own));
            best = best.filter(|best| best.clarity >= clash.clarity).or(Some(clash));
        }
        let unplaced = || Diagnostic::new(Code::TypeConflict, "no types fit this method");
        let diagnostic = best.map_or_else(unplaced, |clash| clash.diagnostic);
        match self.accused.first().and_then(|culprit| culprit.mend.as_ref()) {
            Some(mend) => diagnostic.suggest(&mend.message, mend.edits.clone()),
            None => diagnostic,
        }
    }

    /// Against the types of the whole program if they show a clash, and else those of the conflict.
    fn clearest(&mut self, failed: Constraint, primary: Option<Constraint>) -> Clash {
        let without = self.accused.iter().filter(|a| a.suspect.constraints.contains(&failed));
        let whole = without.min_by_key(|accused| accused.suspect.constraints.len());
        let whole = whole.map(|accused| self.against(&accused.seen, failed, primary));
        whole.filter(|clash| clash.clarity > Clarity::Vague).unwrap_or_else(|| {
            let seen = self.solver.observe(self.problem, &self.core.terms().without(failed));
            self.against(&seen, failed, primary)
        })
    }

    /// In a chain of calls, the mend of a receiver can be lines away from the member that it lacks.
    fn at_mend(&self, scene: Scene<'_, '_, 'a>) -> Option<Label> {
        let place = &self.places[self.accused.first()?.mend.as_ref()?.old];
        let name = words::name_span(place.parent.filter(|_| self.places.is_receiver(place.expr))?);
        let between = self.places.text(Span { start: place.expr.span.end, ..name })?;
        let said = scene.say(scene.found(place.expr)?, place.expr);
        let label =
            Label { span: self.places.brief(place.expr), message: format!("this is {said}") };
        between.contains(['\n', '\r']).then_some(label)
    }

    /// `primary` gets the first label, if that is not to be at the clash.
    fn against(
        &self,
        seen: &Observations<'a>,
        failed: Constraint,
        primary: Option<Constraint>,
    ) -> Clash {
        let scene = Scene { env: self.solver.theory.env, places: self.places, seen };
        let mut clash = scene.clash(failed);
        let labels = &mut clash.diagnostic.labels;
        labels.splice(..0, primary.map(|primary| scene.label(primary)));
        if let Some(label) = self.at_mend(scene).filter(|_| primary.is_none()) {
            labels.insert(0, label);
        }
        let told: Vec<_> = [failed].into_iter().chain(primary).collect();
        let rival = self.accused.get(1).map(|accused| accused.suspect.shown[0]);
        let left_out =
            scene.add_chain(labels, &self.core.constraints, &told, &clash.classes, rival);
        clash.diagnostic.notes.extend(words::more_places(left_out));
        clash
    }
}
