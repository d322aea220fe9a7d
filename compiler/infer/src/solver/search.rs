//! Depth-first search over choices. A conflict jumps back to the last decision that it depends on,
//! past independent ones, and is remembered as a nogood. So independent choices add and do not
//! multiply.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::choice::{Alternative, Choice, Rest};
use super::domain::{COPY, GUESS};
use super::nogood::LiteralId;
use super::reason::{Conflict, Premise, Reason, Step};
use super::{Checkpoint, Solver, Stop};

/// Nogoods of this size take about a gigabyte.
const NOGOOD_LIMIT: usize = 100_000_000;

/// One level of the search: a choice, and how far through it the search is.
pub(super) struct Frame<'a> {
    pub choice: Choice<'a>,
    tried: usize,
    /// What the alternatives came from, if the choice had put them off.
    expanded: Option<Rest>,
    literal: Option<LiteralId>,
    /// The nogood that refutes each alternative tried.
    failures: SmallVec<[u32; 4]>,
    pub before: Checkpoint,
}

impl<'a> Frame<'a> {
    fn decision(&self) -> Alternative<'a> {
        self.choice.alternatives[self.tried - 1]
    }
}

impl<'a> Solver<'_, 'a> {
    /// Goes on from the outcome of the last step to the next solution.
    pub(super) fn search(&mut self, mut step: Step) -> Result<(), Stop> {
        loop {
            step = step.and_then(|()| self.propagate());
            if let Err(conflict) = step {
                step = self.backjump(conflict)?;
            } else if !self.requests.is_empty() {
                return Err(Stop::Requests(std::mem::take(&mut self.requests)));
            } else if self.is_thrashing() && !self.is_out_of_budget() {
                self.restart()?;
            } else if !self.is_out_of_budget() {
                let Some(choice) = self.next_choice() else { return Ok(()) };
                step = self.prune(&choice).and_then(|()| self.choose(choice));
            }
            if self.is_out_of_budget() {
                return Err(self.stopped());
            }
        }
    }

    fn choose(&mut self, choice: Choice<'a>) -> Step {
        if let (&[only], None) = (&choice.alternatives[..], choice.rest) {
            return self.apply(only, COPY, choice.why);
        }
        let (before, failures) = (self.checkpoint(), SmallVec::new());
        self.frames.push(Frame {
            choice,
            tried: 0,
            expanded: None,
            literal: None,
            failures,
            before,
        });
        self.try_next()
    }

    /// Decides the next alternative of the top frame. If there is none, that is a conflict.
    fn try_next(&mut self) -> Step {
        let level = self.frames.len() - 1;
        loop {
            let frame = &mut self.frames[level];
            let Some(&alternative) = frame.choice.alternatives.get(frame.tried) else {
                let Some(rest) = frame.choice.rest.take() else { return Err(self.exhausted()) };
                let mut why = frame.choice.why;
                let (alternatives, gentle) = self.expand(rest, &mut why);
                let before = self.checkpoint();
                let frame = &mut self.frames[level];
                frame.choice =
                    Choice { alternatives: alternatives.into(), gentle, rest: None, why };
                (frame.tried, frame.expanded, frame.before) = (0, Some(rest), before);
                continue;
            };
            let is_gentle = frame.tried < frame.choice.gentle;
            let cost = if frame.expanded.is_some() { GUESS } else { COPY };
            frame.tried += 1;
            if let Some(literal) = self.nogoods.find(alternative) {
                if let Some(nogood) = self.nogoods.refute(literal) {
                    frame.failures.push(nogood);
                    continue;
                }
                frame.literal = Some(self.nogoods.decided(alternative, level as u32));
            }
            let visible_changes = self.changes.visible;
            self.apply(alternative, cost, Reason::Decision(level as u32))?;
            self.propagate()?;
            if !is_gentle || self.changes.visible == visible_changes {
                return Ok(());
            }
            self.take_back(level);
        }
    }

    /// Whether this branch may make up one more generic type. If not, adds to `why` why not.
    pub(super) fn may_guess(&mut self, why: &mut Reason) -> bool {
        let Some(limit) = self.rules.guesses else { return true };
        let is_guess = |frame: &Frame| match (frame.expanded, frame.decision()) {
            (Some(Rest::Anything(_) | Rest::Witness(_)), Alternative::Head(_, class)) => {
                !self.program[class].generics.is_empty()
            }
            _ => false,
        };
        let earlier = self.frames[..self.frames.len() - 1].iter().zip(0..);
        let guesses: Vec<_> =
            earlier.filter(|(frame, _)| is_guess(frame)).map(|(_, level)| level).collect();
        let is_allowed = guesses.len() < limit;
        if !is_allowed {
            let reasons = guesses.into_iter().map(Reason::Decision);
            reasons
                .chain([Reason::Premise(Premise::Guesses)])
                .for_each(|r| self.reasons.add(why, r));
        }
        is_allowed
    }

    fn exhausted(&mut self) -> Conflict {
        let frame = self.frames.pop().expect("a frame was being tried");
        let mut why = frame.choice.why;
        if let Some(site) = frame.choice.alternatives.first().and_then(Alternative::site) {
            *self.effort.dead_ends_at.entry(site).or_default() += 1;
        }
        for nogood in frame.failures {
            self.effort.wasted += self.nogoods.all[nogood as usize].literals.len();
            self.reasons.add(&mut why, Reason::Nogood(nogood));
            for &literal in &self.nogoods.all[nogood as usize].literals {
                if let Some(level) = self.nogoods.literals[literal].level {
                    self.reasons.add(&mut why, Reason::Decision(level));
                }
            }
        }
        Conflict(why)
    }

    fn backjump(&mut self, Conflict(why): Conflict) -> Result<Step, Stop> {
        let base = self.frames.first().map_or(self.reasons.len(), |frame| frame.before.reasons);
        let mut support = self.reasons.leaves(vec![why], base);
        let mut levels = SmallVec::<[u32; 8]>::new();
        support.retain(|&leaf| match leaf {
            Reason::Decision(level) => (levels.push(level), false).1,
            _ => true,
        });
        let Some(level) = levels.last().map(|&level| level as usize) else {
            return Err(Stop::Conflict(self.premises(support)));
        };
        self.effort.conflicts += 1;
        self.effort.wasted += self.frames.len() - 1 - level;
        if self.nogoods.size > NOGOOD_LIMIT
            || self.rules.patience.is_some_and(|p| self.effort.conflicts > p)
        {
            return Err(Stop::GaveUp);
        }
        let literals = levels.iter().map(|&level| {
            let frame = &mut self.frames[level as usize];
            *frame.literal.insert(self.nogoods.decided(frame.decision(), level))
        });
        let nogood = literals.collect();
        let nogood = self.nogoods.learn(nogood, support.into());
        if let Some(site) = self.frames[level].decision().site() {
            *self.effort.conflicts_at.entry(site).or_default() += 1;
        }
        self.take_back(level);
        self.frames[level].failures.push(nogood);
        Ok(self.try_next())
    }

    /// Undoes the decision at `level` and all later ones, and keeps the frame at `level`.
    pub(super) fn take_back(&mut self, level: usize) {
        for (at, frame) in self.frames.iter_mut().enumerate().skip(level) {
            if let Some(literal) = frame.literal.take() {
                self.nogoods.literals[literal].level.take_if(|level| *level as usize == at);
            }
        }
        self.frames.truncate(level + 1);
        self.restore(self.frames[level].before);
    }

    /// The premises behind reasons that depend on no decision, in order.
    pub(super) fn premises(&mut self, mut pending: Vec<Reason>) -> Vec<Premise> {
        let (mut seen, mut roots) = (FxHashSet::default(), Vec::new());
        // Pairs from before the first decision lead to no nogood, but later ones can.
        pending = self.reasons.leaves(pending, 0);
        while let Some(reason) = pending.pop() {
            match reason {
                Reason::Nogood(id) if seen.insert(id) => {
                    pending.extend_from_slice(&self.nogoods.all[id as usize].support);
                }
                _ => roots.push(reason),
            }
        }
        let leaves = self.reasons.leaves(roots, 0).into_iter();
        leaves
            .filter_map(|leaf| if let Reason::Premise(p) = leaf { Some(p) } else { None })
            .collect()
    }
}
