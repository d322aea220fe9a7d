//! Choosing the side from which a minimal conflict is easiest to understand.

use fgj_source::{Code, Diagnostic};
use fgj_types::ExprId;

use super::clash::{Clarity, Clash};
use super::core::Core;
use super::places::Places;
use super::scene::Scene;
use super::words;
use crate::problem::{Problem, Stop, Terms};
use crate::reason::Constraint;
use crate::solver::Solver;

/// So many candidates of an ambiguous name each get a note.
const CANDIDATES: usize = 6;

/// So many constraints are tried as the primary one.
const ATTEMPTS: usize = 24;

pub(super) struct Explainer<'e, 'p, 'a> {
    pub solver: &'e mut Solver<'p, 'a>,
    pub problem: &'e Problem,
    /// Those that the problem failed under.
    pub terms: &'e Terms,
    pub places: &'e Places<'a>,
}

impl Explainer<'_, '_, '_> {
    pub fn explain(&mut self, core: &Core) -> Diagnostic {
        let seen = self.solver.observe_consequences(self.problem, &core.terms());
        let Some(&site) = seen.ambiguous.last() else { return self.clearest_clash(core) };

        let scene =
            Scene { env: self.solver.theory.env, places: self.places, seen: &seen, whole: &seen };
        let expr = self.places[site].expr;
        let name = words::member_name(scene.env.program, words::selector(expr));
        let mut diagnostic =
            Diagnostic::new(Code::TypeConflict, format!("no class has a {name} that fits here"))
                .label(words::name_span(expr), scene.receiver_demand(expr));
        diagnostic.labels.extend(scene.other_labels(Constraint::Site(site), &core.constraints));
        if core.is_minimal {
            diagnostic.notes = self.why_each_candidate_fails(site, core);
        }
        diagnostic
    }

    fn why_each_candidate_fails(&mut self, site: ExprId, core: &Core) -> Vec<String> {
        let selector = words::selector(self.places[site].expr);
        let candidates = self.solver.theory.env.members.candidates(selector).to_vec();
        let mut notes = Vec::new();
        for &candidate in candidates.iter().take(CANDIDATES) {
            let terms = Terms { pinned: Some((site, candidate)), ..core.terms() };
            if let Err(Stop::Conflict(premises)) = self.solver.satisfy(self.problem, &terms) {
                let core = Core::minimise(self.solver, self.problem, &terms, self.places, premises);
                let name = words::member(self.solver.theory.env.program, candidate);
                notes.push(format!("with {name}, {}", self.clearest_clash(&core).message));
            }
        }
        let others = candidates.len().saturating_sub(CANDIDATES);
        notes.extend((others > 0).then(|| format!("the other {others} fit no better")));
        notes
    }

    /// Any constraint can be shown against the types that the others give. The best is clear, and
    /// leaving it out gives the whole problem a solution. Among equals, the last is taken, which is
    /// a caller's and not a callee's.
    fn clearest_clash(&mut self, core: &Core) -> Diagnostic {
        let mut best: Option<(Merit, Diagnostic)> = None;
        let attempts = if core.is_minimal { ATTEMPTS } else { 1 };
        for &constraint in core.constraints.iter().rev().take(attempts) {
            let (merit, diagnostic) = self.clash(constraint, core);
            if best.as_ref().is_none_or(|(best, _)| merit > *best) {
                best = Some((merit, diagnostic));
            }
            if merit == (Merit { is_sole_fault: true, clarity: Clarity::Plain }) {
                break;
            }
        }
        let unplaced = || Diagnostic::new(Code::TypeConflict, "no types fit this method");
        best.map_or_else(unplaced, |(_, diagnostic)| diagnostic)
    }

    fn clash(&mut self, failed: Constraint, core: &Core) -> (Merit, Diagnostic) {
        let in_conflict = core.terms().without(failed);
        let rest = Terms { patience: in_conflict.patience, ..self.terms.without(failed) };
        let whole = self.solver.observe_solution(self.problem, &rest);
        let mut seen = self.solver.observe_solution(self.problem, &in_conflict);
        seen.widen_to(&whole, self.solver.theory.env.program);
        let scene =
            Scene { env: self.solver.theory.env, places: self.places, seen: &seen, whole: &whole };
        let Clash { mut diagnostic, clarity } = scene.clash(failed);
        diagnostic.labels.extend(scene.other_labels(failed, &core.constraints));
        let is_sole_fault = whole.is_solution && clarity >= Clarity::ChosenPlace;
        (Merit { is_sole_fault, clarity }, diagnostic)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    is_sole_fault: bool,
    clarity: Clarity,
}
