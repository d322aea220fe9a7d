//! Listing the maximal typings of a method. Each typing that is found becomes a conflict for every
//! branch of the search that it covers.

use fgj_types::{MethodId, Signature};

use super::choice::Choice;
use super::reason::{Conflict, Premise, Reason, Step};
use super::scope::ScopeId;
use super::solution::Form;
use super::{Problem, Rules, Solver, Stop};

/// So many typings are held against a branch before it is complete.
const RECENT: usize = 24;

pub(super) struct Listing<'a> {
    scope: ScopeId,
    /// Every typing met, maximal or not. The last to cut a branch short comes last.
    met: Vec<Signature<'a>>,
}

pub(crate) struct Typing<'a> {
    pub signature: Signature<'a>,
    /// The same without unused type parameters. It is a typing too if they all have witnesses.
    pub lean: Signature<'a>,
}

/// How a listing ended.
pub(crate) enum Listed {
    /// There is no other typing, as long as these premises hold.
    Fully(Vec<Premise>),
    /// There may be others.
    Partly,
}

impl Listed {
    pub fn rests_on(&self, test: impl Fn(Premise) -> bool) -> bool {
        matches!(self, Self::Fully(premises) if premises.iter().copied().any(test))
    }
}

impl<'a> Solver<'_, 'a> {
    /// Offers typings of `method` that neither a known nor an earlier one is seen to cover, until
    /// `wants_more` says no.
    pub fn list(
        &mut self,
        problem: &Problem,
        rules: &Rules,
        method: MethodId,
        known: Vec<Signature<'a>>,
        mut wants_more: impl FnMut(Typing<'a>) -> bool,
    ) -> Result<Listed, Stop> {
        let mut step = self.pose(problem, &Rules { prefers: false, ..rules.clone() });
        self.listing = self.open[method].map(|scope| Listing { scope, met: known });
        loop {
            match self.search(step) {
                Err(Stop::Conflict(premises)) => return Ok(Listed::Fully(premises)),
                Err(Stop::GaveUp) => return Ok(Listed::Partly),
                outcome => outcome?,
            }
            if let Some(why) = self.covering(usize::MAX) {
                step = Err(Conflict(why));
                continue;
            }
            let scope = self.open[method].expect("the method is in the problem");
            let [typing, lean] =
                [Form::Simple, Form::Used].map(|form| self.lone_signature(scope, form));
            let too_large = Stop::TooLarge(self.program[method].name.span);
            let (typing, lean) = typing.zip(lean).ok_or(too_large)?;
            if !wants_more(Typing { signature: typing, lean }) {
                return Ok(Listed::Partly);
            }
            self.listing.iter_mut().for_each(|listing| listing.met.push(typing));
            let why = self.entails(scope, typing).unwrap_or_else(|| self.facts_of_signature(scope));
            step = Err(Conflict(why));
        }
    }

    /// The method whose typings are being listed, if it is in the family of `scope`. Its signature
    /// has every type parameter of the family, so those are not to be added lightly.
    pub(super) fn listed_relative(&self, scope: ScopeId) -> Option<ScopeId> {
        let listed = self.listing.as_ref().map(|listing| listing.scope);
        listed.filter(|&listed| self.top_scope(listed) == self.top_scope(scope))
    }

    /// Refuses to branch where no new typing can come of it.
    pub(super) fn prune(&mut self, choice: &Choice<'a>) -> Step {
        if self.listing.is_none() || (choice.alternatives.len() <= 1 && choice.rest.is_none()) {
            return Ok(());
        }
        self.covering(RECENT).map_or(Ok(()), |why| Err(Conflict(why)))
    }

    fn covering(&mut self, recent: usize) -> Option<Reason> {
        let mut listing = self.listing.take()?;
        let mut typings = listing.met.iter().enumerate().rev().take(recent);
        let found =
            typings.find_map(|(at, &typing)| Some((at, self.entails(listing.scope, typing)?)));
        if let Some((at, _)) = found {
            listing.met[at..].rotate_left(1);
        }
        self.listing = Some(listing);
        found.map(|(_, why)| why)
    }
}
