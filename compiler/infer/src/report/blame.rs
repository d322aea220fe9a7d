//! Choosing the place whose change most plausibly mends the program.
//!
//! Each suspect gets a trial without its constraints. Those that pass get trials with their mends,
//! and the one with the most points for its [`Evidence`] is the *culprit*.

use super::clash::Clarity;
use super::evidence::Evidence;
use super::mends::{Mend, Mender};
use super::places::Places;
use super::scene::Scene;
use super::suspects::{Suspect, suspects};
use super::trial::{Change, Trials, Verdict, Witnesses};
use super::usage::Usage;
use crate::budgets::{MENDS, SUSPECTS};
use crate::environment::{Selector, UnitId};
use crate::reason::{Constraint, Premise};
use crate::theory::{Observations, Theory};

/// A suspect without which the conflict goes away.
pub(super) struct Accused<'a> {
    pub suspect: Suspect<'a>,
    pub unit: Option<UnitId>,
    /// The types that the rest of the program gives.
    pub seen: Observations<'a>,
    pub mend: Option<Mend<'a>>,
    evidence: Evidence<'a>,
}

pub(super) struct Inquiry<'i, 'p, 'a> {
    pub theory: &'i Theory<'p, 'a>,
    pub places: &'i Places<'p, 'a>,
    pub usage: &'i Usage,
    pub trials: &'i mut dyn Trials<'a>,
}

impl<'i, 'p, 'a> Inquiry<'i, 'p, 'a> {
    /// The culprit first. It has a mend only if that is fit to be suggested.
    pub fn rank(&mut self, conflict: &[Constraint]) -> Vec<Accused<'a>> {
        // The middle of a long chain only hands a type on.
        let (first, rest) = conflict.split_at(conflict.len().min(SUSPECTS / 2));
        let ends = [first, &rest[rest.len().saturating_sub(SUSPECTS / 2)..]].concat();
        let mut units: Vec<_> = ends.iter().filter_map(|&c| self.places.unit_of(c)).collect();
        units.sort_unstable();
        units.dedup();
        let witnesses = self.usage.witnesses(self.theory.env, &units);
        let witnesses = Witnesses::These(&witnesses);

        let suspects = suspects(self.places, &ends).into_iter();
        let mut all: Vec<_> =
            suspects.filter_map(|suspect| self.accuse(suspect, &units, witnesses)).collect();
        all.sort_by_key(|accused| -accused.evidence.points());
        let fewest = all.iter().map(|accused| accused.evidence.verdict.objectors).min();
        for accused in all.iter_mut().filter(|a| Some(a.evidence.verdict.objectors) == fewest) {
            self.find_mend(accused, witnesses);
        }
        all.sort_by_key(|accused| -accused.evidence.points());
        for accused in &all {
            self.theory.tell(|theory| {
                let premises = accused.suspect.constraints.iter().map(|&c| Premise::Constraint(c));
                let place = theory.show_premises(&premises.take(1).collect::<Vec<_>>());
                let mend = accused.mend.as_ref().map_or("no mend", |mend| &mend.message);
                format!("  {} points for {place}: {mend}", accused.evidence.points())
            });
        }
        if let Some(culprit) = all.first_mut().filter(|culprit| !self.is_confirmed(culprit)) {
            culprit.mend = None;
        }
        all
    }

    fn scene<'s>(&self, seen: &'s Observations<'a>) -> Scene<'s, 'p, 'a>
    where
        'i: 's,
    {
        Scene { env: self.theory.env, places: self.places, seen }
    }

    fn accuse(
        &mut self,
        suspect: Suspect<'a>,
        in_conflict: &[UnitId],
        witnesses: Witnesses,
    ) -> Option<Accused<'a>> {
        let (verdict, seen) = self.trials.observe(&suspect.constraints, witnesses)?;
        let own = suspect.shown.iter().filter(|shown| suspect.constraints.contains(shown));
        let clarity = own.map(|&shown| self.scene(&seen).clash(shown).clarity).max();
        let unit = self.places.unit_of(suspect.shown[0]);
        let evidence = Evidence {
            part: suspect.part,
            verdict,
            clarity: clarity.unwrap_or(Clarity::Vague),
            supporters: unit.map_or(0, |unit| self.supporters(unit, in_conflict)),
            mend: None,
        };
        Some(Accused { suspect, unit, seen, mend: None, evidence })
    }

    fn supporters(&self, unit: UnitId, in_conflict: &[UnitId]) -> usize {
        let Theory { env, progress, .. } = self.theory;
        let method = env.families.inferred_by(unit).filter(|&m| progress.signatures[m].is_some());
        let users = method.map(|method| self.usage.users(Selector::of_method(env.program, method)));
        users.into_iter().flatten().filter(|user| in_conflict.binary_search(user).is_err()).count()
    }

    /// The likeliest that does as well as leaving the suspect out.
    fn find_mend(&mut self, accused: &mut Accused<'a>, witnesses: Witnesses) {
        let (scene, Some(unit)) = (self.scene(&accused.seen), accused.unit) else { return };
        let mender = Mender { scene, usage: self.usage, progress: &self.theory.progress };
        for mend in mender.mends(accused.suspect.part).into_iter().take(MENDS) {
            let verdict = self.trials.hold(mend.change(unit, scene), witnesses);
            let is_as_good = |new: &Verdict| new.objectors <= accused.evidence.verdict.objectors;
            if let Some(verdict) = verdict.filter(is_as_good) {
                (accused.evidence.mend, accused.mend) = (Some((mend.fit, verdict)), Some(mend));
                return;
            }
        }
    }

    /// Whether the whole program with the mend has no error but those that are elsewhere.
    fn is_confirmed(&mut self, accused: &Accused<'a>) -> bool {
        let mend = accused.mend.as_ref().filter(|mend| mend.fit.is_worth_suggesting());
        let Some((mend, unit)) = mend.zip(accused.unit) else { return false };
        let mended = mend.change(unit, self.scene(&accused.seen));
        let mut objectors = |change| Some(self.trials.hold(change, Witnesses::All)?.objectors);
        objectors(mended).is_some_and(|left| {
            left == 0 || objectors(Change::Without(&accused.suspect.constraints)) >= Some(left)
        })
    }
}
