//! Going through the table, stage by stage, to find the next choice.
//!
//! The constraints are in *solved form* when every site has its meaning, and every variable has a
//! value or is a type parameter with no lower bound.

use super::table::{HIDDEN, Over, PASSES, Rule, SIGNATURES, SITES, Then, VARIABLES};
use super::walk::Roots;
use super::{Chooser, Finding, maximal, near};
use crate::theory::{Changes, Choice, SiteId, Stage};

/// How far the preferences have got. It is saved with each decision.
#[derive(Clone, Copy, Default)]
pub(super) struct Agenda {
    stage: usize,
    pass: usize,
    /// The place of the pass in its list of items.
    cursor: usize,
    /// The stage and the place of the next site that may choose out of turn.
    ahead: (usize, usize),
    /// How many of the theory's twins and suspects, and of the urgent sites, have been seen to.
    twins: usize,
    suspects: usize,
    urgent: usize,
    /// Where the types that the last walk over the signatures reached start.
    pub walk_start: usize,
    /// When that walk began, when the pass did, and when the current sweep over all stages did.
    walk_began: Changes,
    pass_began: Changes,
    sweep_began: Changes,
}

impl Agenda {
    /// That of the pass which it is in.
    pub fn rule(self) -> Rule {
        PASSES[self.pass].rule
    }
}

impl<'a> Chooser<'_, '_, 'a> {
    /// What overrides and cycles demand comes before anything in the table, and so do urgent sites.
    pub fn next_choice(&mut self) -> Option<(Rule, Choice<'a>)> {
        while let Some(&image) = self.theory.suspects().get(self.agenda.suspects) {
            if let Some(found) = maximal::following(self, image) {
                return Some(found);
            }
            self.agenda.suspects += 1;
        }
        while let Some(&image) = self.theory.twins().get(self.agenda.twins) {
            if let Some(choice) = self.theory.twin_choice(image) {
                return Some((Rule::SimplestForm, choice));
            }
            self.agenda.twins += 1;
        }
        while let Some(&site) = self.urgent.get(self.agenda.urgent) {
            if let Some(choice) = near::out_of_turn(self, site) {
                return Some((Rule::NearBeforeFar, choice));
            } else if let Some(choice) = maximal::declaration(self, site) {
                return Some((Rule::Maximal, choice));
            }
            self.agenda.urgent += 1;
        }
        let mut goes_on = !self.is_solved_from_the_start();
        while goes_on {
            if let Some(choice) = self.go_on_with_pass() {
                return Some((self.agenda.rule(), choice));
            }
            goes_on = self.next_pass();
        }
        self.theory.unnameable().map(|why| (Rule::WellFormed, Choice::none(why)))
    }

    pub fn stage(&self) -> &Stage {
        &self.theory.stages()[self.agenda.stage]
    }

    pub fn is_last_stage(&self) -> bool {
        self.agenda.stage + 1 == self.theory.stages().len()
    }

    /// Gives each site after the one under the cursor once, in any stage.
    pub fn site_ahead(&mut self) -> Option<SiteId> {
        let (mut stage, mut place) =
            self.agenda.ahead.max((self.agenda.stage, self.agenda.cursor + 1));
        let stages = self.theory.stages();
        while place >= stages.get(stage)?.sites.len() {
            (stage, place) = (stage + 1, 0);
            self.agenda.ahead = (stage, place);
        }
        self.agenda.ahead = (stage, place + 1);
        Some(stages[stage].sites[place])
    }

    /// Looks at the items from the cursor on, up to the first that has a choice to make.
    fn go_on_with_pass(&mut self) -> Option<Choice<'a>> {
        loop {
            let (cursor, stage, store) = (self.agenda.cursor, self.stage(), self.theory.store());
            let reached = || self.walk.reached.get(cursor).copied();
            // Each arm tests its own finding, so that none is copied before it is known to be one.
            macro_rules! stop_at {
                ($found:expr) => {
                    if let Some(found) = $found {
                        return Some(self.take(found.into()));
                    }
                };
            }
            match PASSES[self.agenda.pass].over {
                Over::Casts(look) => stop_at!(look(self, *stage.casts.get(cursor)?)),
                Over::Sites(look) => stop_at!(look(self, *stage.sites.get(cursor)?)),
                Over::Scopes(look) => stop_at!(look(self, stage.scopes().nth(cursor)?)),
                Over::Types(_, look) => stop_at!(look(self, reached()?)),
                Over::Walk(_, look) => stop_at!(self.expose(reached()?, cursor, look)),
                Over::Visible(look) => {
                    if let Some(var) = store.unbound(reached()?) {
                        stop_at!(look(self, var));
                    }
                }
                Over::All(_) if self.is_disturbed() => return None,
                Over::All(look) => {
                    if let Some(var) = store.unbound(store.ty(*stage.variables.get(cursor)?)) {
                        stop_at!(look(self, var));
                    }
                }
            }
            self.agenda.cursor += 1;
        }
    }

    fn take(&mut self, finding: Finding<'a>) -> Choice<'a> {
        self.agenda.cursor += usize::from(matches!(finding, Finding::Offers(_)));
        let (Finding::Needs(choice) | Finding::Offers(choice)) = finding;
        choice
    }

    fn is_disturbed(&self) -> bool {
        self.theory.store().changes().marked != self.agenda.walk_began.marked
    }

    /// False after the last pass of the last stage.
    fn next_pass(&mut self) -> bool {
        let (pass, changes) = (self.agenda.pass, self.theory.store().changes());
        let next = match PASSES[pass].then {
            Then::Repeat if changes != self.agenda.pass_began => pass,
            Then::Revisit if changes != self.agenda.walk_began => SIGNATURES,
            Then::RevisitIfDisturbed if self.is_disturbed() => SIGNATURES,
            _ if pass + 1 == SITES.start && self.stage().sites.is_empty() => SITES.end,
            _ => pass + 1,
        };
        let is_over = match next {
            VARIABLES | SIGNATURES => self.has_all_values(),
            HIDDEN => self.awaits_functional_type(),
            _ => next == PASSES.len(),
        };
        if is_over {
            return self.next_stage();
        }
        self.begin(next);
        true
    }

    /// A lambda's types are hidden where it stands, but they make the signature of its abstract
    /// method. While that is yet to choose, the hidden variables wait for the next sweep.
    fn awaits_functional_type(&self) -> bool {
        self.agenda.sweep_began.all == 0
            && self.theory.has_functional_method_after(self.agenda.stage)
    }

    fn has_all_values(&self) -> bool {
        let store = self.theory.store();
        self.stage().variables.iter().all(|&var| store.unbound(store.ty(var)).is_none())
    }

    /// Most problems are solved by the time that they are posed.
    fn is_solved_from_the_start(&self) -> bool {
        let is_simple = |stage: &Stage| stage.sites.is_empty() && stage.casts.is_empty();
        self.agenda.pass == 0
            && matches!(self.theory.stages(), [only] if is_simple(only))
            && !self.theory.terms().strict
            && self.has_all_values()
    }

    /// A later stage can reach an earlier one through a cycle, so the last sweep changes nothing.
    fn next_stage(&mut self) -> bool {
        let changes = self.theory.store().changes();
        if !self.is_last_stage() {
            self.agenda.stage += 1;
        } else if self.agenda.stage > 0 && changes.all != self.agenda.sweep_began.all {
            (self.agenda.stage, self.agenda.sweep_began) = (0, changes);
        } else {
            return false;
        }
        self.theory.begin_marking();
        // A cast is made quiet once, in the first sweep.
        self.begin(usize::from(self.agenda.sweep_began.all > 0));
        true
    }

    fn begin(&mut self, pass: usize) {
        let (start, changes) = (self.walk.reached.len(), self.theory.store().changes());
        let over = PASSES[pass].over;
        if let Over::Walk(Roots::Signatures, _) = over {
            self.theory.begin_marking();
            (self.agenda.walk_start, self.agenda.walk_began) = (start, changes);
        }
        (self.agenda.pass, self.agenda.pass_began) = (pass, changes);
        self.agenda.cursor = match over {
            Over::Types(roots, _) | Over::Walk(roots, _) => {
                self.reach(roots);
                start
            }
            Over::Visible(_) => self.agenda.walk_start,
            _ => 0,
        };
    }
}
