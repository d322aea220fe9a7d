//! The search: depth first over choices, with backjumping and nogoods. It knows no types.
//!
//! Taking an alternative of a choice is a *decision*, and its *level* is the number of decisions
//! before it. A conflict jumps back to the last decision that its reason has, past independent
//! ones, so independent choices add and do not multiply. The decisions in that reason are kept as
//! a *nogood*, and are never taken together again.
//!
//! Both only skip branches that have no solution. So the first solution is the one that plain
//! backtracking would find, and the order of the choices alone says which that is.

mod choice;
mod nogoods;
#[cfg(test)]
mod tests;

use std::hash::Hash;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

pub(crate) use self::choice::{Alternatives, Choice};
use self::nogoods::{LiteralId, Nogoods};
use crate::budgets::NOGOOD_SIZE;
use crate::reason::{Conflict, Premise, Reason, Reasons, Step};

/// What is searched.
pub(crate) trait Space {
    /// A statement about the solution. It means the same wherever in the search it is made, which
    /// is what lets a nogood outlive the branch that it was learnt in.
    type Alternative: Copy + Eq + Hash;
    type Rest: Copy;
    type Checkpoint: Copy;

    fn reasons(&mut self) -> &mut Reasons;

    /// There is none at a solution.
    fn next_choice(&mut self) -> Option<ChoiceIn<Self>>;

    /// The alternatives that a choice has put off.
    fn expand(&mut self, rest: Self::Rest) -> ChoiceIn<Self>;

    /// Assumes an alternative, and draws every conclusion.
    fn assume(&mut self, alternative: Self::Alternative, why: Reason) -> Step;

    /// A count that goes up with each change that a gentle wish must not make.
    fn disturbances(&self) -> u64;

    fn checkpoint(&mut self) -> Self::Checkpoint;

    /// Also cuts the reasons back.
    fn restore(&mut self, to: Self::Checkpoint);

    /// Asked between steps. The search can go on after a pause.
    fn should_pause(&mut self, effort: Effort) -> bool;

    /// Told of each decision that a conflict refutes.
    fn refuted(&mut self, alternative: Self::Alternative, level: usize);
}

pub(crate) type ChoiceIn<S> = Choice<<S as Space>::Alternative, <S as Space>::Rest>;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// The space is at a solution.
    Solved,
    /// There is no solution in which all these premises hold.
    Refuted(Vec<Premise>),
    Paused,
    /// There is no room for more nogoods.
    Full,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Effort {
    pub conflicts: u64,
    /// The decisions that conflicts have jumped over, and those that dead ends have rested on. An
    /// alternative that fails at once, while another holds, is no waste.
    pub wasted: usize,
    /// The first kind alone.
    pub jumped_over: usize,
}

/// One level of the search: a choice, and how far through it the search is.
struct Frame<A, R, C> {
    choice: Choice<A, R>,
    tried: usize,
    /// That of the decision, if a nogood has it.
    literal: Option<LiteralId>,
    /// The nogood that refutes each alternative tried, wishes aside.
    failures: SmallVec<[u32; 4]>,
    before: C,
}

impl<A: Copy, R, C> Frame<A, R, C> {
    fn decision(&self) -> A {
        self.choice.alternatives[self.tried - 1]
    }

    fn fail(&mut self, nogood: u32) {
        if self.tried > self.choice.wishes {
            self.failures.push(nogood);
        }
    }
}

/// A search of spaces with alternatives `A`, put-off alternatives `R` and checkpoints `C`.
pub(crate) struct Search<A, R, C> {
    frames: Vec<Frame<A, R, C>>,
    nogoods: Nogoods<A>,
    /// The reasons that are older than the first decision. These are never cut away.
    root_reasons: usize,
    effort: Effort,
}

impl<A, R, C> Default for Search<A, R, C> {
    fn default() -> Self {
        let (nogoods, effort) = (Nogoods::default(), Effort::default());
        Self { frames: Vec::new(), nogoods, root_reasons: 0, effort }
    }
}

impl<A: Copy + Eq + Hash, R: Copy, C: Copy> Search<A, R, C> {
    /// Forgets the last space.
    pub fn clear(&mut self) {
        self.frames.clear();
        if self.effort.conflicts > 0 {
            (self.nogoods, self.effort) = Default::default();
        }
    }

    pub fn effort(&self) -> Effort {
        self.effort
    }

    /// Goes on from the outcome of the last step to the next solution. To get past a solution,
    /// start with a conflict that rules it out.
    pub fn run<S>(&mut self, space: &mut S, mut step: Step) -> Outcome
    where
        S: Space<Alternative = A, Rest = R, Checkpoint = C>,
    {
        loop {
            step = match step {
                Err(conflict) => match self.backjump(space, conflict) {
                    Ok(()) => self.try_next(space),
                    Err(outcome) => return outcome,
                },
                Ok(()) if space.should_pause(self.effort) => return Outcome::Paused,
                Ok(()) => match space.next_choice() {
                    Some(choice) => self.choose(space, choice),
                    None => return Outcome::Solved,
                },
            };
        }
    }

    /// The decision at a level, the state that it was made in, and the premises that refuted the
    /// alternatives before it.
    pub fn decision(&self, level: u32, reasons: &mut Reasons) -> (A, C, Vec<Premise>) {
        let frame = &self.frames[level as usize];
        let failures = frame.failures.iter().map(|&nogood| Reason::Nogood(nogood));
        (frame.decision(), frame.before, self.premises(reasons, failures.collect()))
    }

    /// Takes back every decision, and keeps what was learnt. Waste is counted anew.
    pub fn restart<S: Space<Checkpoint = C>>(&mut self, space: &mut S) {
        (self.effort.wasted, self.effort.jumped_over) = (0, 0);
        if !self.frames.is_empty() {
            self.take_back(space, 0);
            self.frames.clear();
        }
    }

    fn choose<S>(&mut self, space: &mut S, choice: Choice<A, R>) -> Step
    where
        S: Space<Alternative = A, Rest = R, Checkpoint = C>,
    {
        if let Some(only) = choice.only() {
            return space.assume(only, choice.why);
        }
        if self.frames.is_empty() {
            self.root_reasons = space.reasons().len();
        }
        let (before, failures) = (space.checkpoint(), SmallVec::new());
        self.frames.push(Frame { choice, tried: 0, literal: None, failures, before });
        self.try_next(space)
    }

    /// Decides the next alternative of the top frame. If there is none, that is a conflict.
    fn try_next<S>(&mut self, space: &mut S) -> Step
    where
        S: Space<Alternative = A, Rest = R, Checkpoint = C>,
    {
        let level = self.frames.len() - 1;
        loop {
            let frame = &mut self.frames[level];
            let Some(&alternative) = frame.choice.alternatives.get(frame.tried) else {
                let Some(rest) = frame.choice.rest else { return Err(self.dead_end(space)) };
                let mut further = space.expand(rest);
                space.reasons().add(&mut further.why, frame.choice.why);
                (frame.choice, frame.tried, frame.before) = (further, 0, space.checkpoint());
                continue;
            };
            let is_gentle = frame.tried < frame.choice.gentle;
            frame.tried += 1;
            if let Some(literal) = self.nogoods.find(alternative) {
                if let Some(nogood) = self.nogoods.refute(literal) {
                    frame.fail(nogood);
                    continue;
                }
                frame.literal = Some(self.nogoods.decide(alternative, level as u32));
            }
            let disturbances = space.disturbances();
            space.assume(alternative, Reason::Decision(level as u32))?;
            if !is_gentle || space.disturbances() == disturbances {
                return Ok(());
            }
            self.take_back(space, level);
        }
    }

    /// Resolution: one alternative must hold, and each is refuted by some other decisions. So those
    /// decisions can't all hold.
    fn dead_end<S: Space>(&mut self, space: &mut S) -> Conflict {
        let frame = self.frames.pop().expect("a frame was being tried");
        let mut why = frame.choice.why;
        for nogood in frame.failures {
            space.reasons().add(&mut why, Reason::Nogood(nogood));
            let literals = self.nogoods.get(nogood).literals.iter();
            for level in literals.filter_map(|&literal| self.nogoods.level(literal)) {
                debug_assert!((level as usize) < self.frames.len(), "a decision was taken back");
                space.reasons().add(&mut why, Reason::Decision(level));
                self.effort.wasted += 1;
            }
        }
        Conflict(why)
    }

    /// Learns a nogood from a conflict, and takes back the last decision in it.
    fn backjump<S>(&mut self, space: &mut S, Conflict(why): Conflict) -> Result<(), Outcome>
    where
        S: Space<Alternative = A, Checkpoint = C>,
    {
        let mut support = space.reasons().leaves(&[why], self.root_reasons);
        let mut levels = SmallVec::<[u32; 8]>::new();
        support.retain(|&leaf| {
            let Reason::Decision(level) = leaf else { return true };
            levels.push(level);
            false
        });
        levels.sort_unstable();
        levels.dedup();
        let Some(level) = levels.last().map(|&level| level as usize) else {
            return Err(Outcome::Refuted(self.premises(space.reasons(), support)));
        };
        if self.nogoods.size() > NOGOOD_SIZE {
            return Err(Outcome::Full);
        }
        self.effort.conflicts += 1;
        self.effort.wasted += self.frames.len() - 1 - level;
        self.effort.jumped_over += self.frames.len() - 1 - level;
        let literals = levels.iter().map(|&level| {
            let frame = &mut self.frames[level as usize];
            *frame.literal.insert(self.nogoods.decide(frame.decision(), level))
        });
        let literals = literals.collect();
        let nogood = self.nogoods.learn(literals, support[..].into());
        space.refuted(self.frames[level].decision(), level);
        self.take_back(space, level);
        self.frames[level].fail(nogood);
        Ok(())
    }

    /// Undoes the decision at `level` and all later ones, and keeps the frame at `level`.
    fn take_back<S: Space<Checkpoint = C>>(&mut self, space: &mut S, level: usize) {
        for (frame, level) in self.frames[level..].iter_mut().zip(level as u32..) {
            if let Some(literal) = frame.literal.take() {
                self.nogoods.undecide(literal, level);
            }
        }
        self.frames.truncate(level + 1);
        space.restore(self.frames[level].before);
    }

    /// The premises behind reasons that depend on no decision, in order.
    fn premises(&self, reasons: &mut Reasons, mut pending: Vec<Reason>) -> Vec<Premise> {
        let (mut seen, mut premises) = (FxHashSet::default(), Vec::new());
        while !pending.is_empty() {
            let mut roots = Vec::new();
            while let Some(reason) = pending.pop() {
                match reason {
                    Reason::Nogood(id) if seen.insert(id) => {
                        pending.extend_from_slice(&self.nogoods.get(id).support);
                    }
                    _ => roots.push(reason),
                }
            }
            for leaf in reasons.leaves(&roots, 0) {
                match leaf {
                    Reason::Premise(premise) => premises.push(premise),
                    Reason::Nogood(id) if !seen.contains(&id) => pending.push(leaf),
                    _ => debug_assert!(!matches!(leaf, Reason::Decision(_))),
                }
            }
        }
        premises.sort_unstable();
        premises.dedup();
        premises
    }
}
