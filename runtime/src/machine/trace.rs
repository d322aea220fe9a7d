//! The call trace of a failure.

use fgj_source::Diagnostic;
use fgj_types::{MethodId, Program};

use super::code::Site;
use crate::fault::Fault;

/// Calls that get a label.
const LABELS: usize = 3;

/// Lines of the trace.
const LINES: usize = 8;

/// `sites` has the place of the fault, then each call that waits for it, from the innermost out.
pub(super) fn report<'a>(
    program: &Program<'a>,
    fault: Fault<'a>,
    sites: impl Iterator<Item = Site> + Clone,
) -> Diagnostic {
    let origin = sites.clone().next().expect("a fault has a place");
    let mut diagnostic = fault.at(origin.span, program);
    let name = |(body, in_lambda): (Option<MethodId>, bool)| {
        let name = body.map_or_else(
            || "the main expression".to_owned(),
            |m| format!("`{}`", program.method_name(m)),
        );
        if in_lambda { format!("a lambda in {name}") } else { name }
    };
    let routine = |site: Site| (site.body, site.in_lambda);

    let is_users =
        |site: &Site| site.body.is_none_or(|method| !program[program[method].class].in_library);
    let mut labelled = vec![origin];
    for site in sites.clone().filter(is_users) {
        if !labelled.contains(&site) {
            diagnostic =
                diagnostic.label(site.span, format!("during this call in {}", name(routine(site))));
            labelled.push(site);
        }
        if labelled.len() > LABELS {
            break;
        }
    }

    let mut bodies = sites.map(routine).peekable();
    let mut trace =
        String::from("the calls under way, from the innermost out, without tail calls:");
    for _ in 0..LINES {
        let Some(body) = bodies.next() else { break };
        trace += &format!("\n  {}", name(body));
        let repeats = std::iter::from_fn(|| bodies.next_if_eq(&body)).count();
        if repeats > 0 {
            trace += &format!(", {} times", repeats + 1);
        }
    }
    match bodies.count() {
        0 if routine(origin) == (None, false) => diagnostic,
        0 => diagnostic.note(trace),
        more => diagnostic.note(format!("{trace}\n  and {more} more")),
    }
}
