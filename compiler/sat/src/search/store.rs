//! The clauses of a search, and unit propagation over two watched literals of each.

use std::mem::take;
use std::num::NonZeroU32;

use super::trail::Trail;
use crate::Lit;

/// Where a clause's literals start in `Store::words`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ClauseRef(NonZeroU32);

/// Before its literals a clause has two words: how useful it has been, and its length.
const HEADER: usize = 2;
/// The usefulness of a clause that is never forgotten.
const GIVEN: u32 = u32::MAX;

#[derive(Default)]
pub struct Store {
    /// All clauses back to back, so that a visit costs one cache miss.
    words: Vec<u32>,
    /// By literal: the clauses that have it first or second, and are visited when it turns false.
    watchers: Vec<Vec<Watcher>>,
    pub given: usize,
    pub learnt: usize,
}

#[derive(Clone, Copy)]
struct Watcher {
    clause: ClauseRef,
    /// Another literal of the clause. While it holds, the visit is saved.
    blocker: Lit,
}

impl ClauseRef {
    fn start(self) -> usize {
        self.0.get() as usize
    }
}

impl Store {
    pub fn new_var(&mut self) {
        self.watchers.extend([Vec::new(), Vec::new()]);
    }

    pub fn lits(&self, clause: ClauseRef) -> impl Iterator<Item = Lit> {
        let start = clause.start();
        self.words[start..start + self.words[start - 1] as usize].iter().map(|&word| Lit(word))
    }

    pub fn add_given(&mut self, lits: &[Lit]) {
        self.add(lits.iter().map(|lit| lit.0), GIVEN);
    }

    pub fn add_learnt(&mut self, lits: &[Lit]) -> ClauseRef {
        self.add(lits.iter().map(|lit| lit.0), 1)
    }

    /// Notes that a conflict was traced through the clause.
    pub fn credit(&mut self, clause: ClauseRef) {
        let uses = &mut self.words[clause.start() - HEADER];
        *uses = uses.saturating_add(1);
    }

    fn add(&mut self, lits: impl ExactSizeIterator<Item = u32>, uses: u32) -> ClauseRef {
        *(if uses == GIVEN { &mut self.given } else { &mut self.learnt }) += 1;
        self.words.extend([uses, lits.len() as u32]);
        let start = self.words.len();
        let clause = u32::try_from(start).ok().and_then(NonZeroU32::new);
        let clause = ClauseRef(clause.expect("the clauses take less than 16 GB"));
        self.words.extend(lits);
        let (first, second) = (Lit(self.words[start]), Lit(self.words[start + 1]));
        self.watchers[first.index()].push(Watcher { clause, blocker: second });
        self.watchers[second.index()].push(Watcher { clause, blocker: first });
        clause
    }

    /// Forgets the half of the learnt clauses that were of least use for their length, and halves
    /// the credit of the others. A reason on the trail stays.
    pub fn forget_half(&mut self, trail: &mut Trail) {
        let old = take(&mut self.words);
        let mut clauses = Vec::with_capacity(self.given + self.learnt);
        let mut start = HEADER;
        while let Some(&length) = old.get(start - 1) {
            clauses.push((start, old[start - HEADER], &old[start..start + length as usize]));
            start += length as usize + HEADER;
        }
        let worth = |uses: u32, lits: &[u32]| (uses as f32 + 0.5) / (lits.len() as f32).powi(2);
        let learnt = clauses.iter().filter(|&&(_, uses, _)| uses != GIVEN);
        let mut worths: Vec<f32> = learnt.map(|&(_, uses, lits)| worth(uses, lits)).collect();
        let (_, &mut median, _) = worths.select_nth_unstable_by(self.learnt / 2, f32::total_cmp);

        self.watchers.iter_mut().for_each(Vec::clear);
        (self.given, self.learnt) = (0, 0);
        for (start, uses, lits) in clauses {
            let first = Lit(lits[0]);
            let reason = trail.origin(first).reason.filter(|_| trail.holds(first));
            let is_reason = reason.is_some_and(|reason| reason.start() == start);
            if uses == GIVEN || is_reason || worth(uses, lits) > median {
                let moved =
                    self.add(lits.iter().copied(), if uses == GIVEN { GIVEN } else { uses / 2 });
                if is_reason {
                    trail.move_reason(first, moved);
                }
            }
        }
    }

    /// Assigns each literal that is the last chance of its clause. Fails with a clause that is false.
    pub fn propagate(&mut self, trail: &mut Trail) -> Result<(), ClauseRef> {
        while let Some(&lit) = trail.lits.get(trail.propagated) {
            trail.propagated += 1;
            let mut watchers = take(&mut self.watchers[(!lit).index()]);
            let result = self.visit(&mut watchers, !lit, trail);
            self.watchers[(!lit).index()] = watchers;
            result?;
        }
        Ok(())
    }

    /// Each clause that watches `falsified` finds another literal to watch, or has just one left.
    fn visit(
        &mut self,
        watchers: &mut Vec<Watcher>,
        falsified: Lit,
        trail: &mut Trail,
    ) -> Result<(), ClauseRef> {
        let mut kept = 0;
        for next in 0..watchers.len() {
            let mut watcher = watchers[next];
            if !trail.holds(watcher.blocker) {
                let start = watcher.clause.start();
                let end = start + self.words[start - 1] as usize;
                let [first, second, rest @ ..] = &mut self.words[start..end] else {
                    unreachable!("a unit is assigned, and not stored")
                };
                // The other watched literal comes first.
                (*first, *second) = (*first ^ *second ^ falsified.0, falsified.0);
                watcher.blocker = Lit(*first);
                if !trail.holds(watcher.blocker) {
                    if let Some(other) = rest.iter_mut().find(|word| !trail.holds(!Lit(**word))) {
                        std::mem::swap(second, other);
                        self.watchers[*second as usize].push(watcher);
                        continue;
                    }
                    if trail.holds(!watcher.blocker) {
                        watchers.drain(kept..next);
                        return Err(watcher.clause);
                    }
                    trail.assign(watcher.blocker, Some(watcher.clause));
                }
            }
            watchers[kept] = watcher;
            kept += 1;
        }
        watchers.truncate(kept);
        Ok(())
    }
}
