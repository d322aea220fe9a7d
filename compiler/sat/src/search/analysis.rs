//! Traces literals back through their reasons: to a clause worth learning, or to assumptions.

use super::order::Order;
use super::store::{ClauseRef, Store};
use super::trail::Trail;
use crate::Lit;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    None,
    /// It is in the clause being learnt, or follows from what is.
    Covered,
    Uncovered,
}

/// How far a literal is traced to see whether the clause needs it. This bounds the recursion.
const DEEPEST: u32 = 100;

/// Scratch space. No variable is marked between two calls.
#[derive(Default)]
pub struct Analysis {
    marks: Vec<Mark>,
    marked: Vec<usize>,
}

impl Analysis {
    pub fn new_var(&mut self) {
        self.marks.push(Mark::None);
    }

    /// Resolves the false clause with reasons until one literal of the last level is left (the
    /// first unique implication point). That literal comes first, and one of the next level second.
    pub fn learn(
        &mut self,
        conflict: ClauseRef,
        trail: &Trail,
        store: &mut Store,
        order: &mut Order,
    ) -> Vec<Lit> {
        let (mut clause, mut learnt, mut unresolved) = (conflict, Vec::with_capacity(32), 0);
        let mut latest_first = trail.lits.iter().rev();
        let last = loop {
            store.credit(clause);
            for lit in store.lits(clause) {
                let level = trail.origin(lit).level as usize;
                if level > 0 && self.marks[lit.var()] == Mark::None {
                    self.mark(lit, Mark::Covered);
                    order.bump(lit.var());
                    if level == trail.level() { unresolved += 1 } else { learnt.push(lit) }
                }
            }
            let next = latest_first.find(|lit| self.marks[lit.var()] == Mark::Covered);
            let &next = next.expect("a conflict has a literal of the last level");
            unresolved -= 1;
            match trail.origin(next).reason {
                Some(reason) if unresolved > 0 => clause = reason,
                _ => break !next,
            }
        };
        learnt.retain(|&lit| !self.reason_is_covered(lit, DEEPEST, trail, store));
        self.clear();
        if let Some(latest) = (0..learnt.len()).max_by_key(|&at| trail.origin(learnt[at]).level) {
            learnt.swap(0, latest);
        }
        learnt.insert(0, last);
        learnt
    }

    /// Whether the rest of the clause implies the value of `lit`, so that it can be left out.
    fn reason_is_covered(&mut self, lit: Lit, depth: u32, trail: &Trail, store: &Store) -> bool {
        let Some(reason) = trail.origin(lit).reason.filter(|_| depth > 0) else { return false };
        store.lits(reason).skip(1).all(|cause| match self.marks[cause.var()] {
            Mark::None if trail.origin(cause).level == 0 => true,
            Mark::None => {
                let is_covered = self.reason_is_covered(cause, depth - 1, trail, store);
                self.mark(cause, if is_covered { Mark::Covered } else { Mark::Uncovered });
                is_covered
            }
            mark => mark == Mark::Covered,
        })
    }

    /// The decisions from which a literal that holds follows.
    pub fn decisions_behind(&mut self, lit: Lit, trail: &Trail, store: &Store) -> Vec<Lit> {
        let (mut lits, mut decisions) = (vec![lit], Vec::new());
        while let Some(lit) = lits.pop() {
            debug_assert!(trail.holds(lit));
            let origin = trail.origin(lit);
            if origin.level > 0 && self.marks[lit.var()] == Mark::None {
                self.mark(lit, Mark::Covered);
                match origin.reason {
                    Some(reason) => lits.extend(store.lits(reason).skip(1).map(|cause| !cause)),
                    None => decisions.push(lit),
                }
            }
        }
        self.clear();
        decisions.sort_unstable_by_key(|&lit| trail.origin(lit).level);
        decisions
    }

    fn mark(&mut self, lit: Lit, mark: Mark) {
        self.marks[lit.var()] = mark;
        self.marked.push(lit.var());
    }

    fn clear(&mut self) {
        self.marked.drain(..).for_each(|var| self.marks[var] = Mark::None);
    }
}
