//! Turning the solver's failures into diagnostics. docs/errors.md says how a conflict is blamed.

// The conflict, and the program around it.
mod core;
mod places;
mod usage;

// Words for what was observed.
mod advice;
mod chain;
mod clash;
mod forms;
mod labels;
mod mismatch;
mod scene;
mod words;

// Finding the mistake.
mod blame;
mod evidence;
mod graft;
mod mends;
mod suspects;
mod trial;

// The diagnostics.
mod conflict;
mod limits;
mod recursion;

use fgj_source::{Diagnostic, Label, Sources};

use self::blame::Inquiry;
use self::conflict::Explainer;
pub(crate) use self::core::Core;
pub(crate) use self::limits::{limit, unproved};
pub(crate) use self::places::Places;
use self::recursion::Prospect;
pub(crate) use self::scene::Scene;
pub(crate) use self::trial::{Change, Trials, Verdict, Witnesses};
pub(crate) use self::usage::Usage;
pub(crate) use self::words::{indefinite, list, member, method, more_places, name_span};
use crate::budgets::CORE_SIZE;
use crate::environment::UnitId;
use crate::problem::{Problem, Terms};
use crate::reason::{Constraint, Premise};
use crate::solver::Solver;

/// Premises that can't all hold in a problem that was solved under some terms.
pub(crate) struct Failure<'f> {
    pub problem: &'f Problem,
    pub terms: &'f Terms,
    pub premises: Vec<Premise>,
}

pub(crate) struct Explanation {
    pub diagnostic: Diagnostic,
    /// The unit that has the mistake, if one change there gives the problem a solution.
    pub culprit: Option<UnitId>,
    /// The constraints that can't all hold, if it is known that none of them can be spared.
    pub minimal: Option<Vec<Constraint>>,
}

/// Without trials, the error is wherever the clash is clearest.
pub(crate) fn conflict<'p, 'a>(
    solver: &mut Solver<'p, 'a>,
    Failure { problem, terms, premises }: Failure,
    sources: Option<&'p Sources>,
    trials: Option<(&Usage, &mut dyn Trials<'a>)>,
) -> Explanation {
    let program = solver.theory.program;
    let places = &Places::new(solver.theory.env, problem, sources);
    let core = &Core::minimise(solver, problem, terms, places, premises);
    let recursive = core.recursive_method().filter(|_| !core.crosses_classes());
    let prospect = recursive.map(|method| (method, Prospect::of(solver, problem, terms, core)));
    let is_forbidden = core.crosses_classes() || matches!(prospect, Some((_, Prospect::Typing)));
    let is_due = !is_forbidden && core.constraints.len() <= CORE_SIZE;
    let accused = &trials.filter(|_| is_due).map_or(Vec::new(), |(usage, trials)| {
        Inquiry { theory: &solver.theory, places, usage, trials }.rank(&core.constraints)
    });

    let mut diagnostic = match core.crosses_classes() {
        true => recursion::across_classes(program, places, core),
        false => Explainer { solver, problem, places, core, accused }.explain(),
    };
    if diagnostic.labels.is_empty() {
        let label = |span| Label { span, message: String::new() };
        diagnostic.labels.extend(solver.busiest_place().map(label));
    }
    match prospect {
        Some((method, Prospect::Typing)) => {
            diagnostic = recursion::polymorphic(program, method, diagnostic);
        }
        Some((method, Prospect::Unknown)) if diagnostic.suggestions.is_empty() => {
            diagnostic.notes.push(recursion::doubt(program, method));
        }
        _ => {}
    }
    let is_minimal = core.is_minimal && !core.constraints.is_empty();
    Explanation {
        diagnostic,
        culprit: accused.first().and_then(|culprit| culprit.unit),
        minimal: is_minimal.then(|| core.constraints.clone()),
    }
}
