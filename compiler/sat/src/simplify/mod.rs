//! The clauses under simplification in the manner of SatELite, indexed by literal and free of units.

mod eliminate;
mod subsume;

use std::mem::take;

use smallvec::SmallVec;

use crate::lit::{Lit, Lits};
use crate::watch::Stopped;

/// Why simplification ended early.
pub enum Halt {
    Contradiction,
    Stopped,
}

impl From<Stopped> for Halt {
    fn from(_: Stopped) -> Halt {
        Halt::Stopped
    }
}

/// By variable: the clauses that it had when it was eliminated, or its unit.
#[derive(Default)]
pub struct SetAside(Vec<Vec<Lits>>);

impl SetAside {
    pub fn take(&mut self, var: usize) -> impl Iterator<Item = Lits> + use<> {
        take(&mut self.0[var]).into_iter()
    }
}

pub type ClauseId = u32;

pub struct Clause {
    /// Two or more, sorted, on distinct variables. A removed clause has none.
    pub lits: Lits,
    /// A Bloom filter of the variables.
    pub filter: u64,
}

pub struct Clauses {
    all: Vec<Clause>,
    /// By literal: the clauses that have it, and some removed ones that had.
    occurrences: Vec<Vec<ClauseId>>,
    /// By literal: how many clauses have it.
    counts: Vec<u32>,
    /// By literal: whether it is known to hold.
    holds: Vec<bool>,
    set_aside: SetAside,
    /// Clauses not yet compared with the others.
    pub fresh: Vec<ClauseId>,
    /// By variable: whether its clauses have changed since the flag was cleared.
    is_touched: Vec<bool>,
    touched: Vec<usize>,
}

impl Clauses {
    pub fn new(var_count: usize) -> Self {
        Self {
            all: Vec::new(),
            occurrences: vec![Vec::new(); 2 * var_count],
            counts: vec![0; 2 * var_count],
            holds: vec![false; 2 * var_count],
            set_aside: SetAside(vec![Vec::new(); var_count]),
            fresh: Vec::new(),
            is_touched: vec![false; var_count],
            touched: Vec::new(),
        }
    }

    pub fn var_count(&self) -> usize {
        self.is_touched.len()
    }

    pub fn get(&self, id: ClauseId) -> &Clause {
        &self.all[id as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Lit]> {
        self.all.iter().map(|clause| &clause.lits[..]).filter(|lits| !lits.is_empty())
    }

    pub fn count(&self, lit: Lit) -> usize {
        self.counts[lit.index()] as usize
    }

    /// The clauses that have `lit`.
    pub fn with(&mut self, lit: Lit) -> SmallVec<[ClauseId; 16]> {
        let ids = &mut self.occurrences[lit.index()];
        if ids.len() > self.counts[lit.index()] as usize {
            ids.retain(|&id| !self.all[id as usize].lits.is_empty());
        }
        SmallVec::from_slice(ids)
    }

    /// The variables whose clauses have changed since the last call.
    pub fn take_touched(&mut self) -> Vec<usize> {
        self.touched.iter().for_each(|&var| self.is_touched[var] = false);
        take(&mut self.touched)
    }

    /// Adds a clause, and propagates the units that follow.
    pub fn add(&mut self, lits: Lits) -> Result<(), Halt> {
        let mut shortened = Vec::new();
        let mut next = Some(lits);
        while let Some(mut lits) = next.take().or_else(|| shortened.pop()) {
            lits.retain(|lit| !self.holds[(!*lit).index()]);
            lits.sort_unstable();
            lits.dedup();
            let is_tautology = lits.windows(2).any(|pair| pair[0] == !pair[1]);
            if is_tautology || lits.iter().any(|lit| self.holds[lit.index()]) {
                continue;
            }
            match lits[..] {
                [] => return Err(Halt::Contradiction),
                [unit] => {
                    self.holds[unit.index()] = true;
                    self.set_aside(unit.var(), lits);
                    self.with(unit).into_iter().for_each(|id| drop(self.remove(id)));
                    shortened.extend(self.with(!unit).into_iter().map(|id| self.remove(id)));
                }
                _ => self.store(lits),
            }
        }
        Ok(())
    }

    pub fn remove(&mut self, id: ClauseId) -> Lits {
        let lits = take(&mut self.all[id as usize].lits);
        for &lit in &lits {
            self.counts[lit.index()] -= 1;
            self.touch(lit.var());
        }
        lits
    }

    fn set_aside(&mut self, var: usize, lits: Lits) {
        self.set_aside.0[var].push(lits);
    }

    pub fn take_set_aside(&mut self) -> SetAside {
        take(&mut self.set_aside)
    }

    fn store(&mut self, lits: Lits) {
        let id = self.all.len() as ClauseId;
        let mut filter = 0;
        for &lit in &lits {
            self.occurrences[lit.index()].push(id);
            self.counts[lit.index()] += 1;
            self.touch(lit.var());
            filter |= 1 << (lit.var() % 64);
        }
        self.all.push(Clause { lits, filter });
        self.fresh.push(id);
    }

    fn touch(&mut self, var: usize) {
        if !self.is_touched[var] {
            self.is_touched[var] = true;
            self.touched.push(var);
        }
    }
}
