//! What to say when inference stops without a verdict.

use fgj_source::limits::TYPE_SIZE;
use fgj_source::{Code, Diagnostic, Exhausted};

use super::words;
use crate::problem::Stop;
use crate::solver::Solver;

/// So many of the calls that the search kept revising are shown.
const CALLS: usize = 5;

pub(crate) fn limit(solver: &Solver, stop: &Stop) -> Diagnostic {
    match *stop {
        Stop::TooLarge(span) => Diagnostic::new(
            Code::TypeTooLarge,
            format!("an inferred type has more than {TYPE_SIZE} names"),
        )
        .label(span, "the type is inferred here")
        .help("write a smaller type, such as `Object`, for a result that it is made from"),
        Stop::Exhausted(Exhausted::Timeout) => searching(solver, Code::Timeout, "ran out of time")
            .help("annotate the method, or raise `--timeout`"),
        Stop::Exhausted(Exhausted::Cancelled) => searching(solver, Code::Timeout, "was cancelled"),
        Stop::TooDeep => {
            searching(solver, Code::SearchTooDeep, "found no types within the limit on their depth")
                .note("F-bounds and recursive overrides can ask for deeper types without end")
                .help("annotate the method, and write the type arguments of its calls and `new`")
        }
        _ => searching(solver, Code::SearchTooDeep, "gave up after too many conflicts")
            .help("annotate the method"),
    }
}

/// A timeout, with the error that the search was trying to find a way round.
pub(crate) fn unproved(error: Diagnostic) -> Diagnostic {
    let message = format!("inference ran out of time, probably because {}", error.message);
    let mut limit = Diagnostic { code: Code::Timeout, message, ..error }.note(
        "that is not certain: other classes have members of the same names, and the search had yet \
         to rule them all out",
    );
    limit.help.get_or_insert_with(|| "annotate the method, or raise `--timeout`".to_owned());
    limit
}

fn searching(solver: &Solver, code: Code, outcome: &str) -> Diagnostic {
    let program = solver.theory.env.program;
    let method = solver.busiest_method().map(|method| words::method(program, method));
    let method = method.as_deref().unwrap_or("the main expression");
    let mut diagnostic = Diagnostic::new(code, format!("inference for {method} {outcome}"));
    if let Some(span) = solver.busiest_place() {
        diagnostic = diagnostic.label(span, "the search was here");
    }
    solver.busiest_calls().into_iter().take(CALLS).fold(diagnostic, |diagnostic, call| {
        diagnostic.label(words::name_span(call), "it kept trying other classes for this")
    })
}
