//! The errors for recursion that the paper's rules forbid.

use fgj_source::{Code, Diagnostic};
use fgj_types::{MethodId, Program};
use rustc_hash::FxHashSet;

use super::core::Core;
use super::places::Places;
use super::words;
use crate::budgets::CORE_PATIENCE;
use crate::environment::Selector;
use crate::problem::{Problem, Recursion, Stop, Terms};
use crate::reason::{Constraint, Premise};
use crate::solver::Solver;

/// So many calls of a cycle are shown.
const CALLS: usize = 8;

pub(super) fn across_classes(program: &Program, places: &Places, core: &Core) -> Diagnostic {
    let calls = core.constraints.iter().filter_map(|&constraint| match constraint {
        Constraint::Site(expr) => Some(&places[expr]),
        _ => None,
    });
    let calls =
        calls.filter(|place| matches!(Selector::of(place.expr), Some(Selector::Method { .. })));
    let called: FxHashSet<_> = calls.clone().map(|call| Selector::of(call.expr)).collect();
    let mut diagnostic = Diagnostic::new(Code::RecursionAcrossClasses, "");
    let mut methods = Vec::new();
    for (place, method) in calls.filter_map(|place| Some((place, place.method?))) {
        let name = words::method(program, method);
        if diagnostic.labels.len() < CALLS {
            diagnostic =
                diagnostic.label(words::name_span(place.expr), format!("{name} makes this call"));
        }
        // A method that nothing here calls only decides what another call means.
        let is_called = called.contains(&Some(Selector::of_method(program, method)));
        if is_called && methods.last() != Some(&name) {
            methods.push(name);
        }
    }
    diagnostic.message = format!("{} call each other across classes", words::list(&methods, "and"));
    diagnostic
        .note("the paper's rules infer one class at a time, and `--strict` keeps to them")
        .help("annotate one of these methods with its full signature, or leave out `--strict`")
}

/// What polymorphic recursion would do for a conflict that rests on there being none.
pub(super) enum Prospect {
    /// The problem has a typing with it.
    Typing,
    /// The conflict stays.
    None,
    /// The question is undecidable, and the search ran out.
    Unknown,
}

impl Prospect {
    /// Without `--strict`, the whole problem has had its search already.
    pub fn of(solver: &mut Solver, problem: &Problem, terms: &Terms, core: &Core) -> Self {
        let mut relaxed = |terms: Terms| {
            let (recursion, patience) = (Recursion::Polymorphic, Some(CORE_PATIENCE));
            solver.satisfy(problem, &Terms { strict: false, recursion, patience, ..terms })
        };
        if terms.strict && relaxed(terms.clone()).is_ok() {
            return Self::Typing;
        }
        let is_bound = |p: &Premise| matches!(p, Premise::Monomorphic(_) | Premise::Depth);
        match relaxed(core.terms()) {
            Err(Stop::Conflict(premises)) if !premises.iter().any(is_bound) => Self::None,
            _ => Self::Unknown,
        }
    }
}

pub(super) fn polymorphic(program: &Program, method: MethodId, conflict: Diagnostic) -> Diagnostic {
    let name = words::method(program, method);
    let message = format!("{name} has no typing without polymorphic recursion");
    let rule =
        "the paper's rules let an inferred method call itself only at its own type arguments";
    let notes = [format!("without it, {}", conflict.message), rule.to_owned()].into();
    Diagnostic { code: Code::PolymorphicRecursion, message, notes, ..conflict }
        .help(format!("annotate {name} with its full signature, or leave out `--strict`"))
}

/// A note for a conflict that a written signature might get round.
pub(super) fn doubt(program: &Program, method: MethodId) -> String {
    let name = words::method(program, method);
    format!("if {name} is meant to call itself at other types, it needs its full signature")
}
