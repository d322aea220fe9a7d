//! The preferences: in which order the choices are made, and their alternatives tried.
//!
//! The search takes the first solution in that order, so this module alone says which typing is
//! the default. It can't lose a solution: every choice has all the alternatives that the theory
//! lists, and only puts wishes in front of them.
//!
//! `table` is the order, and each [`Rule`] has a file. `agenda` goes through the table.

mod agenda;
mod lookalikes;
mod table;
mod values;
mod walk;

// Rules 1 to 6, and the two that follow them.
mod hidden;
mod implementable;
mod joins;
mod maximal;
mod near;
mod parameters;
mod quiet;
mod simplest;

use self::agenda::Agenda;
pub(crate) use self::table::Rule;
use self::walk::Walk;
use crate::theory::{Alternative, Choice, Rest, ScopeId, SiteId, Theory};

#[derive(Default)]
pub(crate) struct Preferences<'a> {
    agenda: Agenda,
    walk: Walk<'a>,
    /// The scope whose typings are being listed, if any are.
    listed: Option<ScopeId>,
    /// The sites that choose before all others. There are none if the preferred solution is wanted.
    pub urgent: Vec<SiteId>,
}

#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    agenda: Agenda,
    reached: usize,
}

impl Checkpoint {
    pub fn rule(self) -> Rule {
        self.agenda.rule()
    }
}

/// The preferences at work on a theory.
struct Chooser<'c, 'p, 'a> {
    theory: &'c mut Theory<'p, 'a>,
    agenda: &'c mut Agenda,
    walk: &'c mut Walk<'a>,
    listed: Option<ScopeId>,
    urgent: &'c [SiteId],
}

/// What a look at one item of a pass finds.
enum Finding<'a> {
    /// The item is looked at again afterwards.
    Needs(Choice<'a>),
    /// The item is not, whichever alternative is taken.
    Offers(Choice<'a>),
}

impl<'a> From<Choice<'a>> for Finding<'a> {
    fn from(choice: Choice<'a>) -> Self {
        Self::Needs(choice)
    }
}

impl<'a> Preferences<'a> {
    /// For a new problem.
    pub fn begin(&mut self, listed: Option<ScopeId>) {
        self.listed = listed;
        self.urgent.clear();
        self.restart();
    }

    pub fn restart(&mut self) {
        self.agenda = Agenda::default();
        self.walk.clear();
    }

    /// There is none when the constraints are in solved form.
    pub fn next_choice(&mut self, theory: &mut Theory<'_, 'a>) -> Option<(Rule, Choice<'a>)> {
        self.chooser(theory).next_choice()
    }

    pub fn expand(&mut self, theory: &mut Theory<'_, 'a>, rest: Rest) -> Choice<'a> {
        self.chooser(theory).expand(rest)
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { agenda: self.agenda, reached: self.walk.reached.len() }
    }

    pub fn restore(&mut self, to: Checkpoint) {
        self.agenda = to.agenda;
        self.walk.reached.truncate(to.reached);
    }

    fn chooser<'c, 'p>(&'c mut self, theory: &'c mut Theory<'p, 'a>) -> Chooser<'c, 'p, 'a> {
        let Self { agenda, walk, listed, urgent } = self;
        Chooser { theory, agenda, walk, listed: *listed, urgent }
    }
}

impl<'a> Chooser<'_, '_, 'a> {
    /// Whether the choices that only serve the look of the solution are to be made.
    fn prefers(&self) -> bool {
        self.theory.terms().prefers
    }

    /// The first of these that leads to a solution, or else none of them.
    fn wish(&self, wishes: impl IntoIterator<Item = Alternative<'a>>) -> Option<Finding<'a>> {
        let mut wishes = wishes.into_iter().peekable();
        wishes.peek().filter(|_| self.prefers())?;
        Some(Finding::Offers(Choice::forced(Alternative::Pass).wishing(wishes)))
    }

    /// The scope whose typings are being listed, if it is kin to this one. Its signature has every
    /// type parameter of the family, so those are not to be added lightly.
    fn listed_kin(&self, scope: ScopeId) -> Option<ScopeId> {
        let kin = |scope| self.theory.scope(scope).kin;
        self.listed.filter(|&listed| kin(listed) == kin(scope))
    }
}
