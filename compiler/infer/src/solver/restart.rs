//! What to do when the search thrashes: start again, in another order.
//!
//! The usual order gives the preferred solution, but can try every combination of some callees'
//! typings to find that a later call fits none. So a restart decides first the sites that have run
//! out of meanings, and prefers the classes declared nearest to the caller. Every second restart
//! asks a SAT solver too. Each gets twice the allowance, so the search stays complete.

use super::agenda::Agenda;
use super::{Solver, Stop};

/// With fewer open sites than this, the search is as quick as a SAT solver.
const FEWEST_SITES: usize = 12;

impl Solver<'_, '_> {
    /// True once conflicts have cost more than a descent from the start would.
    pub(super) fn is_thrashing(&self) -> bool {
        self.effort.wasted >> self.effort.restarts.min(40) > self.sites.len() + 300
            && !self.frames.is_empty()
    }

    pub(super) fn restart(&mut self) -> Result<(), Stop> {
        self.take_back(0);
        self.frames.clear();
        self.agenda = Agenda::default();
        self.hints.clear();
        self.effort.restarts += 1;
        self.effort.wasted = 0;
        self.urgent = self.effort.dead_ends();

        let open_sites: usize = self.stages.iter().map(|stage| stage.sites.len()).sum();
        let is_bounded = self.rules.patience.is_some();
        if self.effort.restarts.is_multiple_of(2) && open_sites >= FEWEST_SITES && !is_bounded {
            self.consult_sat_solver()?;
        }
        Ok(())
    }
}
