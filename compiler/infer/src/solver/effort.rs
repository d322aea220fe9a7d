//! How much work the search has done, where it went, and when to stop.

use fgj_source::{Exhausted, Span};
use fgj_types::{Expr, MethodId};
use rustc_hash::FxHashMap;

use super::member::SiteId;
use super::{Solver, Stop};

/// Steps between looks at the clock.
const PERIOD: u32 = 1024;

/// Bytes of trees and types. A program of the greatest size needs less, unless its types explode.
const ARENA_LIMIT: usize = 1 << 30;

#[derive(Clone, Copy)]
enum Halt {
    Budget(Exhausted),
    Memory,
}

#[derive(Default)]
pub(super) struct Effort {
    pub conflicts: u64,
    /// The decisions that dead ends have involved or conflicts jumped over, since the last restart.
    pub wasted: usize,
    pub conflicts_at: FxHashMap<SiteId, u64>,
    /// How often each site has run out of families or declarations.
    pub dead_ends_at: FxHashMap<SiteId, u64>,
    pub restarts: u32,
    steps: u32,
    halt: Option<Halt>,
}

/// The sites with the highest counts first.
fn ranking(counts: &FxHashMap<SiteId, u64>) -> Vec<SiteId> {
    let mut sites: Vec<_> = counts.keys().copied().collect();
    sites.sort_unstable_by_key(|site| (std::cmp::Reverse(counts[site]), *site));
    sites
}

impl Effort {
    pub fn dead_ends(&self) -> Vec<SiteId> {
        ranking(&self.dead_ends_at)
    }

    /// For a new problem. The budget is the whole program's.
    pub fn clear(&mut self) {
        *self = Self { steps: self.steps, halt: self.halt, ..Self::default() };
    }
}

impl<'a> Solver<'_, 'a> {
    #[inline]
    pub(super) fn is_out_of_budget(&mut self) -> bool {
        if self.effort.steps.is_multiple_of(PERIOD) {
            self.check_budget();
        }
        self.effort.steps = self.effort.steps.wrapping_add(1);
        self.effort.halt.is_some()
    }

    #[cold]
    pub(super) fn check_budget(&mut self) -> bool {
        let halt = match self.budget.check(|| self.busiest_name()) {
            Err(exhausted) => Some(Halt::Budget(exhausted)),
            Ok(()) => {
                (self.program.types.arena().allocated_bytes() > ARENA_LIMIT).then_some(Halt::Memory)
            }
        };
        self.effort.halt = self.effort.halt.or(halt);
        self.effort.halt.is_some()
    }

    pub(super) fn stopped(&self) -> Stop {
        match self.effort.halt {
            Some(Halt::Budget(exhausted)) => Stop::Exhausted(exhausted),
            _ => self.busiest_place().map_or(Stop::GaveUp, Stop::TooLarge),
        }
    }

    /// How many conflicts the last problem took.
    pub fn conflicts(&self) -> u64 {
        self.effort.conflicts
    }

    /// The calls and field accesses of the last problem whose meaning was revised, the most often
    /// revised first.
    pub fn busiest_calls(&self) -> Vec<&'a Expr<'a>> {
        ranking(&self.effort.conflicts_at).into_iter().map(|site| self.sites[site].expr).collect()
    }

    /// Where the time of the last problem went. `None` is the main expression.
    pub fn busiest_method(&self) -> Option<MethodId> {
        let sites = self.effort.conflicts_at.iter();
        match sites.max_by_key(|&(&site, &conflicts)| (conflicts, std::cmp::Reverse(site))) {
            Some((&site, _)) => self.scopes[self.sites[site].scope].method,
            None => self.scopes.iter().rfind(|scope| !scope.is_anchor)?.method,
        }
    }

    pub(super) fn busiest_name(&self) -> String {
        let name = |method| self.program.method_name(method);
        self.busiest_method().map_or_else(|| "the main expression".to_owned(), name)
    }

    pub fn busiest_place(&self) -> Option<Span> {
        let method = self.busiest_method().map(|method| self.program[method].name.span);
        method.or(self.program.main.map(|main| main.span))
    }
}
