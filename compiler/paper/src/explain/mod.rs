//! `fgj explain`: a run of the algorithm, as an [`account`] and as the text that is made from it.

pub mod account;
mod notation;
mod record;
mod shortfall;
mod text;

use fgj_source::{Budget, Code, Diagnostic, Sources};
use fgj_types::{MethodId, Program};

use crate::failure;
use crate::guide::Guide;
use crate::order::Order;
use crate::search::{Alone, Search};
use notation::SHOWN;
use shortfall::Diagnosis;

/// After this many rules without getting a group further, an explanation stops following the
/// search. Nobody reads that far, and the guide's answer is at hand.
const PATIENCE: u32 = 20_000;

/// It displays as the text of `fgj explain`.
pub struct Explanation {
    /// In the order of inference. Missing if there are too many calls to find that order.
    pub groups: Option<Vec<account::Group>>,
    /// The position of the group at which the algorithm fell short on a well-typed program. Each
    /// other group is then solved alone, with the guide's types for all other methods.
    pub fell_short_at: Option<usize>,
    /// Why it ends without a solution.
    pub failure: Option<Diagnostic>,
}

/// Explains every group, or only that of `method`. Then only the groups that it depends on are
/// solved, so its solution is the first, which a caller might not accept.
///
/// If the algorithm finds no completion, `guide` is asked for one. If that has none either, only the
/// group at which the search ended is shown.
pub fn explain<'a>(
    program: &Program<'a>,
    sources: &Sources,
    method: Option<MethodId>,
    budget: Budget,
    guide: impl FnOnce() -> Result<Guide<'a>, Diagnostic>,
) -> Explanation {
    let order =
        method.map_or_else(|| Order::of_program(program), |goal| Order::up_to(program, goal));
    let order = match order {
        Ok(order) => order,
        Err(limit) => {
            return Explanation { groups: None, fell_short_at: None, failure: Some(limit) };
        }
    };
    let groups = order.groups.iter().map(|group| account::Group::named(group.name(program)));
    let first_shown = method.map_or(0, |_| order.groups.len() - 1);
    let mut writer =
        Writer { program, sources, order: &order, budget, first_shown, groups: groups.collect() };

    let mut search = Search::new(program, &order, budget).with_patience(PATIENCE);
    let (mut fell_short_at, stop) = (None, search.complete().err());
    let failure = match stop {
        None => writer.solved(&search).err(),
        Some(stop) if stop.code == Code::Timeout && !search.has_lost_patience() => {
            writer.stopped(&search);
            Some(stop)
        }
        Some(stop) => match guide() {
            Ok(guide) => {
                fell_short_at = Some(search.frontier());
                writer.guided(search, &guide).err()
            }
            Err(error) => {
                writer.stopped(&search);
                Some(if search.has_lost_patience() { error } else { stop })
            }
        },
    };
    Explanation { groups: Some(writer.groups), fell_short_at, failure }
}

/// Fills in the groups.
struct Writer<'w, 'a> {
    program: &'w Program<'a>,
    sources: &'w Sources,
    order: &'w Order,
    budget: Budget<'w>,
    /// The groups before this one are only named.
    first_shown: usize,
    groups: Vec<account::Group>,
}

impl<'a> Writer<'_, 'a> {
    fn solved(&mut self, search: &Search) -> Result<(), Diagnostic> {
        for attempt in &search.attempts[self.first_shown..] {
            self.check_time(attempt.position)?;
            self.groups[attempt.position].run = Some(record::run(attempt, self.sources, false));
        }
        Ok(())
    }

    fn stopped(&mut self, search: &Search) {
        let failed = search.failure_at_frontier();
        if let Some(attempt) = failed.or(search.attempts.last()) {
            let run = record::run(attempt, self.sources, failed.is_some());
            self.groups[attempt.position].run = Some(run);
        }
    }

    fn guided(&mut self, mut search: Search<'_, 'a>, guide: &Guide<'a>) -> Result<(), Diagnostic> {
        let (program, sources, frontier) = (self.program, self.sources, search.frontier());
        let diagnosis = Diagnosis { program, order: self.order, guide };
        let failed = search.failure_at_frontier();
        let shown = failed.filter(|_| frontier >= self.first_shown);
        self.groups[frontier].run = shown.map(|attempt| record::run(attempt, sources, true));
        self.groups[frontier].shortfall = Some(diagnosis.of_search(&mut search));
        for position in self.first_shown..self.groups.len() {
            self.check_time(position)?;
            let group = &mut self.groups[position];
            if group.run.is_none() {
                let (attempt, has_failed, shortfall) = match search.solve_alone(position, guide) {
                    Alone::Solved(attempt) => (Some(attempt), false, None),
                    Alone::Unsolvable(attempt) => {
                        (Some(attempt), true, Some(diagnosis.of_group(position)))
                    }
                    Alone::TooLong(attempt) => {
                        (attempt, false, Some(diagnosis.of_effort(position)))
                    }
                };
                group.run = attempt.map(|attempt| record::run(&attempt, sources, has_failed));
                group.shortfall = group.shortfall.take().or(shortfall);
            }
            let show = |&method: &MethodId| {
                let signature = guide.completion.signatures[method];
                let signature = program.show_signature(program[method].class, signature);
                format!("{}: {signature:.SHOWN$}", program.method_name(method))
            };
            group.adopted = self.order.groups[position].methods().iter().map(show).collect();
        }
        self.check_time(self.groups.len() - 1)
    }

    fn check_time(&self, position: usize) -> Result<(), Diagnostic> {
        let (program, group) = (self.program, &self.order.groups[position]);
        self.budget.check(|| group.name(program)).map_err(|_| failure::timeout(program, group))
    }
}
