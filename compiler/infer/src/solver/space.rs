//! The typings of a problem, as a space to search.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::oracle::{Oracle, is_stuck};
use crate::budgets::{BRIEF_PATIENCE, FIRST_NEW_ORDER};
use crate::preferences::{self, Preferences};
use crate::problem::Persistence;
use crate::reason::{Reason, Reasons, Step};
use crate::search::{Effort, Space};
use crate::theory::{self, Alternative, Choice, Rest, SiteId, Theory};

/// May rule out a branch although it has solutions.
pub(super) trait Censor<'a> {
    /// Why nothing of interest can come of the branch, if that is so.
    fn objection(&mut self, theory: &mut Theory<'_, 'a>) -> Option<Reason>;
}

impl<'a> Censor<'a> for () {
    fn objection(&mut self, _: &mut Theory<'_, 'a>) -> Option<Reason> {
        None
    }
}

/// How many decisions the conflicts of one problem have refuted.
#[derive(Default)]
pub(super) struct Refutations {
    /// About the meaning of each site.
    sites: FxHashMap<SiteId, u64>,
    /// About variables.
    values: u64,
    /// The number of conflicts when the order was last changed.
    at_new_order: u64,
}

impl Refutations {
    /// The sites whose meaning was revised, the most often revised first.
    pub fn busiest_sites(&self) -> Vec<SiteId> {
        let mut sites: Vec<_> = self.sites.keys().copied().collect();
        sites.sort_unstable_by_key(|site| (Reverse(self.sites[site]), *site));
        sites
    }
}

pub(super) struct Typings<'s, 'p, 'a, C> {
    pub theory: &'s mut Theory<'p, 'a>,
    pub preferences: &'s mut Preferences<'a>,
    pub oracle: &'s mut Oracle,
    pub refutations: &'s mut Refutations,
    pub censor: &'s mut C,
}

#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    theory: theory::Checkpoint,
    preferences: preferences::Checkpoint,
    assumptions: usize,
}

impl Checkpoint {
    /// That of the choice which it was taken at.
    pub fn rule(self) -> preferences::Rule {
        self.preferences.rule()
    }
}

impl<C> Typings<'_, '_, '_, C> {
    fn is_out_of_patience(&self, effort: Effort) -> bool {
        let (theory, terms) = (&*self.theory, self.theory.terms());
        let is_slow = || {
            self.refutations.values > BRIEF_PATIENCE
                || (is_stuck(theory, effort) && !self.oracle.is_due(theory, effort))
        };
        terms.patience.is_some_and(|patience| effort.conflicts > patience)
            || (terms.persistence == Persistence::Brief && is_slow())
    }

    /// A thousand namesakes that each fail at once are many conflicts, but no sign of a bad order.
    fn needs_new_order(&self, effort: Effort) -> bool {
        self.theory.terms().in_any_order
            && effort.jumped_over > self.theory.site_count()
            && effort.conflicts > FIRST_NEW_ORDER + self.refutations.at_new_order * 3 / 2
    }

    /// Whether a search that has paused is to take back its decisions and go on. Unless it has to end,
    /// it has paused for the oracle or for a new order.
    pub fn wants_restart(&self, effort: Effort) -> bool {
        self.theory.clock.halt().is_none()
            && !self.is_out_of_patience(effort)
            && self.theory.terms().persistence != Persistence::Unaided
    }

    /// There must be no decision. In a new order, the sites that have been revised choose first. Then a
    /// conflict among them no longer takes back the decisions that have no part in it.
    pub fn restart(&mut self, effort: Effort) -> Step {
        self.preferences.restart();
        if self.needs_new_order(effort) {
            self.refutations.at_new_order = effort.conflicts;
            self.preferences.urgent = self.refutations.busiest_sites();
        }
        match self.oracle.is_due(self.theory, effort) {
            true => self.oracle.pose(self.theory, self.preferences),
            false => Ok(()),
        }
    }
}

impl<'a, C: Censor<'a>> Space for Typings<'_, '_, 'a, C> {
    type Alternative = Alternative<'a>;
    type Rest = Rest;
    type Checkpoint = Checkpoint;

    fn reasons(&mut self) -> &mut Reasons {
        self.theory.reasons()
    }

    fn next_choice(&mut self) -> Option<Choice<'a>> {
        let (rule, choice) = self.preferences.next_choice(self.theory)?;
        if choice.only().is_some() {
            return Some(choice);
        }
        self.theory.tell(|_| format!("  choice by {rule:?}"));
        Some(self.censor.objection(self.theory).map_or(choice, Choice::none))
    }

    fn expand(&mut self, rest: Rest) -> Choice<'a> {
        self.preferences.expand(self.theory, rest)
    }

    fn assume(&mut self, alternative: Alternative<'a>, why: Reason) -> Step {
        self.theory.tell(|theory| {
            let level =
                if let Reason::Decision(level) = why { format!("[{level}]") } else { "so".into() };
            format!("  {level} {}", theory.show_alternative(alternative))
        });
        self.theory.assume(alternative, why)?;
        self.oracle.assume(self.theory, alternative, why)
    }

    fn disturbances(&self) -> u64 {
        self.theory.store().changes().marked
    }

    fn checkpoint(&mut self) -> Checkpoint {
        let (theory, preferences) = (self.theory.checkpoint(), self.preferences.checkpoint());
        Checkpoint { theory, preferences, assumptions: self.oracle.checkpoint() }
    }

    fn restore(&mut self, to: Checkpoint) {
        self.theory.restore(to.theory);
        self.preferences.restore(to.preferences);
        self.oracle.restore(to.assumptions);
    }

    fn should_pause(&mut self, effort: Effort) -> bool {
        self.theory.clock.tick(self.theory.program)
            || self.theory.has_requests()
            || self.is_out_of_patience(effort)
            || self.oracle.is_due(self.theory, effort)
            || self.needs_new_order(effort)
    }

    fn refuted(&mut self, alternative: Alternative<'a>, level: usize) {
        self.theory.tell(|_| format!("  conflict, back to [{level}]"));
        if let Some(site) = alternative.site() {
            *self.refutations.sites.entry(site).or_default() += 1;
            self.theory.clock.subject = self.theory.scope(self.theory.site_scope(site)).method;
        } else {
            self.refutations.values += 1;
        }
    }
}
