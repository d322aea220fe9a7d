//! Turning the solver's failures into diagnostics.

mod advice;
mod clash;
mod conflict;
mod core;
mod labels;
mod limits;
mod mismatch;
mod places;
mod scene;
mod words;

use fgj_source::{Code, Diagnostic};
use fgj_types::MethodId;

use self::conflict::Explainer;
use self::core::Core;
pub(crate) use self::limits::limit;
use self::places::Places;
use crate::environment::Selector;
use crate::problem::{Problem, Recursion, Terms};
use crate::reason::{Constraint, Premise};
use crate::solver::Solver;

/// Of a longer list of places, the first and the last are shown.
const LABELS: usize = 100;

pub(crate) struct Explanation {
    pub diagnostic: Diagnostic,
    /// The constraints that can't all hold, if it is known that none of them can be spared.
    pub minimal: Option<Vec<Constraint>>,
}

/// Explains why `premises` can't all hold in a problem that was solved under `terms`.
pub(crate) fn conflict(
    solver: &mut Solver,
    problem: &Problem,
    terms: &Terms,
    premises: Vec<Premise>,
) -> Explanation {
    let places = Places::new(solver.theory.env, problem);
    let core = Core::minimise(solver, problem, terms, &places, premises);
    let mut diagnostic = match core.crosses_classes() {
        true => recursion_across_classes(solver, &places, &core),
        false => Explainer { solver, problem, terms, places: &places }.explain(&core),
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
        diagnostic = polymorphic_recursion(solver, method, terms.strict, diagnostic);
    }
    let is_minimal = core.is_minimal && !core.constraints.is_empty();
    Explanation { diagnostic, minimal: is_minimal.then_some(core.constraints) }
}

fn recursion_across_classes(solver: &Solver, places: &Places, core: &Core) -> Diagnostic {
    let program = solver.theory.env.program;
    let calls = core.constraints.iter().filter_map(|&constraint| match constraint {
        Constraint::Site(expr) => Some(&places[expr]),
        _ => None,
    });
    let calls =
        calls.filter(|place| matches!(Selector::of(place.expr), Some(Selector::Method { .. })));
    let mut diagnostic = Diagnostic::new(Code::RecursionAcrossClasses, "");
    let mut methods = Vec::new();
    for (place, method) in calls.clone().filter_map(|place| Some((place, place.method?))) {
        let name = words::method(program, method);
        diagnostic =
            diagnostic.label(words::name_span(place.expr), format!("{name} makes this call"));
        // A method that nothing here calls only decides what another call means.
        let own = Some(Selector::of_method(program, method));
        if calls.clone().any(|call| Selector::of(call.expr) == own) && !methods.contains(&name) {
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
    let name = words::method(solver.theory.env.program, method);
    let message = format!("{name} has no typing without polymorphic recursion");
    let note = match strict {
        true => {
            "the paper's rules let an inferred method call itself only at its own type arguments"
        }
        false => "a method that calls itself at other type arguments can't always be inferred",
    };
    let notes = [format!("without it, {}", conflict.message), note.to_owned()].into();
    Diagnostic { code: Code::PolymorphicRecursion, message, notes, ..conflict }.help(format!(
        "if the recursion is meant to change types, annotate {name} with its full signature"
    ))
}

impl Core {
    /// Whether the conflict may go away with polymorphic recursion.
    fn needs_monomorphism(&self, solver: &mut Solver, problem: &Problem) -> bool {
        let terms = Terms { strict: false, recursion: Recursion::Polymorphic, ..self.terms() };
        match solver.satisfy(problem, &terms) {
            Err(crate::problem::Stop::Conflict(premises)) => {
                premises.iter().any(|premise| matches!(premise, Premise::Monomorphic(_)))
            }
            _ => true,
        }
    }
}
