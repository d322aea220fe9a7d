//! `fgj explain`: a run of the algorithm, as an [`account`] and as the text that is made from it.

pub mod account;
mod notation;
mod record;
mod text;

use fgj_source::{Budget, Diagnostic, Sources};
use fgj_types::{MethodId, Program};

use crate::failure;
use crate::order::Order;
use crate::search::Search;

/// It displays as the text of `fgj explain`.
pub struct Explanation {
    /// In the order of inference. Missing if there are too many calls to find that order.
    pub groups: Option<Vec<account::Group>>,
    /// Why it ends without a solution.
    pub failure: Option<Diagnostic>,
}

/// Explains every group, or only that of `method`. Then only the groups that it depends on are
/// solved, so its solution is the first, which a caller might not accept. After a failure, only the
/// group at which the search ended is shown.
pub fn explain(
    program: &Program,
    sources: &Sources,
    method: Option<MethodId>,
    budget: Budget,
) -> Explanation {
    let order =
        method.map_or_else(|| Order::of_program(program), |goal| Order::up_to(program, goal));
    let order = match order {
        Ok(order) => order,
        Err(limit) => return Explanation { groups: None, failure: Some(limit) },
    };
    let mut search = Search::new(program, &order, budget);
    let mut failure = search.complete().err();
    let attempts = match &search.furthest_failure {
        Some(failed) if search.attempts.is_empty() => std::slice::from_ref(failed),
        _ if method.is_some() || failure.is_some() => {
            &search.attempts[search.attempts.len().saturating_sub(1)..]
        }
        _ => &search.attempts,
    };
    let names = order.groups.iter().map(|group| group.name(program));
    let mut groups: Vec<_> = names.map(|name| account::Group { name, run: None }).collect();
    for attempt in attempts {
        let group = &order.groups[attempt.position];
        if failure.is_none() && budget.check(|| group.name(program)).is_err() {
            failure = Some(failure::timeout(program, group));
            break;
        }
        groups[attempt.position].run =
            Some(record::run(attempt, sources, search.attempts.is_empty()));
    }
    Explanation { groups: Some(groups), failure }
}
