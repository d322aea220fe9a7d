//! Turning the solver's failures into diagnostics.

mod core;
mod labels;
mod limits;
mod places;
mod words;

use fgj_source::{Code, Diagnostic};
use fgj_types::MethodId;

use self::core::Core;
use self::labels::Labeller;
pub(crate) use self::limits::{limit, too_deep};
use self::places::Places;
use crate::members::Selector;
use crate::solver::{Constraint, Premise, Problem, Recursion, Rules, Solver};

/// Of a longer list of places, the first and the last are shown.
const LABELS: usize = 24;

/// So many candidates of an ambiguous name each get a note.
const CANDIDATES: usize = 6;

pub(crate) struct Explanation {
    pub diagnostic: Diagnostic,
    /// The constraints that can't all hold, if it is known that none of them can be spared.
    pub minimal: Option<Vec<Constraint>>,
}

/// Explains why `premises` can't all hold in a problem that was solved under `rules`.
pub(crate) fn conflict(
    solver: &mut Solver,
    problem: &Problem,
    rules: &Rules,
    premises: Vec<Premise>,
) -> Explanation {
    let places = Places::new(&solver.env, problem);
    let core = Core::minimise(solver, problem, rules, &places, premises);
    let mut diagnostic = match core.crosses_classes() {
        true => recursion_across_classes(solver, &places, &core),
        false => type_conflict(solver, problem, &places, &core),
    };
    if diagnostic.labels.len() > LABELS {
        let hidden =
            diagnostic.labels.drain(LABELS / 2..diagnostic.labels.len() - LABELS / 2).count();
        diagnostic = diagnostic.note(format!("{hidden} more places take part in the conflict"));
    }
    if diagnostic.labels.is_empty() {
        diagnostic.labels.extend(
            solver.busiest_place().map(|span| fgj_source::Label { span, message: String::new() }),
        );
    }
    if let Some(method) = core.recursive_method().filter(|_| !core.crosses_classes())
        && core.needs_monomorphism(solver, problem)
    {
        diagnostic = polymorphic_recursion(solver, method, rules.strict, diagnostic);
    }
    let is_minimal = core.is_minimal && !core.constraints.is_empty();
    Explanation { diagnostic, minimal: is_minimal.then_some(core.constraints) }
}

fn type_conflict<'a>(
    solver: &mut Solver<'_, 'a>,
    problem: &Problem,
    places: &Places<'a>,
    core: &Core,
) -> Diagnostic {
    let program = solver.env.program;
    let consequences = solver.observe_consequences(problem, &core.rules(None));
    let Some(&site) = consequences.ambiguous.last() else {
        return clash(solver, problem, places, core);
    };

    let expr = places[site].expr;
    let labeller = Labeller { env: &solver.env, places, seen: &consequences };
    let mut diagnostic = labeller.ambiguity(site, &core.constraints);
    let selector = Selector::of(expr).expect("only a member can be ambiguous");
    let candidates = solver.env.members.candidates(selector).to_vec();
    if !core.is_minimal {
        return diagnostic;
    }
    for &candidate in candidates.iter().take(CANDIDATES) {
        let rules = Rules { pinned: Some((site, candidate)), ..core.rules(None) };
        let reason = match solver.satisfy(problem, &rules) {
            Err(crate::solver::Stop::Conflict(premises)) => {
                let core = Core::minimise(solver, problem, &rules, places, premises);
                clash(solver, problem, places, &core).message
            }
            _ => continue,
        };
        diagnostic =
            diagnostic.note(format!("with {}, {reason}", words::member(program, candidate)));
    }
    match candidates.len().saturating_sub(CANDIDATES) {
        0 => diagnostic,
        others => diagnostic.note(format!("the other {others} fit no better")),
    }
}

/// The last constraint is shown against the types that the others give.
fn clash<'a>(
    solver: &mut Solver<'_, 'a>,
    problem: &Problem,
    places: &Places<'a>,
    core: &Core,
) -> Diagnostic {
    let Some((&last, others)) = core.constraints.split_last() else {
        return Diagnostic::new(Code::TypeConflict, "no types fit this method");
    };
    let seen = solver.observe_solution(problem, &core.rules(Some(last)));
    Labeller { env: &solver.env, places, seen: &seen }.clash(last, others)
}

fn recursion_across_classes(solver: &Solver, places: &Places, core: &Core) -> Diagnostic {
    let program = solver.env.program;
    let calls = core.constraints.iter().filter_map(|&constraint| match constraint {
        Constraint::Member(expr) => Some(&places[expr]),
        _ => None,
    });
    let calls =
        calls.filter(|place| matches!(Selector::of(place.expr), Some(Selector::Method { .. })));
    let mut diagnostic = Diagnostic::new(Code::RecursionAcrossClasses, "");
    let mut methods = Vec::new();
    for (place, method) in calls.filter_map(|place| Some((place, place.method?))) {
        let name = words::method(program, method);
        diagnostic =
            diagnostic.label(words::name_span(place.expr), format!("{name} makes this call"));
        if !methods.contains(&name) {
            methods.push(name);
        }
    }
    diagnostic.message = format!("{} call each other across classes", words::list(&methods, "and"));
    diagnostic
        .note("the paper's rules infer one class at a time, and `--strict` keeps to them")
        .help("annotate one of these methods with its full signature, or leave out `--strict`")
}

fn polymorphic_recursion(
    solver: &Solver,
    method: MethodId,
    strict: bool,
    conflict: Diagnostic,
) -> Diagnostic {
    let name = words::method(solver.env.program, method);
    let message = format!("{name} has no typing without polymorphic recursion");
    let note = match strict {
        true => {
            "the paper's rules let an inferred method call itself only at its own type arguments"
        }
        false => "a method that calls itself at other type arguments can't always be inferred",
    };
    Diagnostic { code: Code::PolymorphicRecursion, message, ..conflict }
        .note(note)
        .help(format!("annotate {name} with its full signature"))
}

impl Core {
    /// Whether the conflict may go away with polymorphic recursion.
    fn needs_monomorphism(&self, solver: &mut Solver, problem: &Problem) -> bool {
        let rules = Rules { strict: false, recursion: Recursion::Polymorphic, ..self.rules(None) };
        match solver.satisfy(problem, &rules) {
            Err(crate::solver::Stop::Conflict(premises)) => {
                premises.iter().any(|premise| matches!(premise, Premise::Monomorphic(_)))
            }
            _ => true,
        }
    }
}
