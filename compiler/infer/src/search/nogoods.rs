//! Sets of decisions that are known not to go together.

use std::hash::Hash;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::reason::Reason;

/// What a nogood takes beside its literals and support, counted in as many of those.
const OVERHEAD: usize = 8;

index_vec::define_index_type! {
    /// A *literal* is an alternative that some nogood has.
    pub(super) struct LiteralId = u32;
}

struct Literal {
    /// Where it is decided now, if it is.
    level: Option<u32>,
    /// Each nogood is watched by one of its literals that is not decided.
    watching: Vec<u32>,
}

pub(super) struct Nogood {
    pub literals: Box<[LiteralId]>,
    /// What else it rests on. None of this depends on a decision.
    pub support: Box<[Reason]>,
}

pub(super) struct Nogoods<A> {
    literals: IndexVec<LiteralId, Literal>,
    ids: FxHashMap<A, LiteralId>,
    all: Vec<Nogood>,
    size: usize,
}

impl<A> Default for Nogoods<A> {
    fn default() -> Self {
        Self { literals: IndexVec::new(), ids: FxHashMap::default(), all: Vec::new(), size: 0 }
    }
}

impl<A: Copy + Eq + Hash> Nogoods<A> {
    pub fn get(&self, nogood: u32) -> &Nogood {
        &self.all[nogood as usize]
    }

    /// The literals and reasons that all nogoods hold between them.
    pub fn size(&self) -> usize {
        self.size
    }

    #[inline]
    pub fn find(&self, alternative: A) -> Option<LiteralId> {
        if self.all.is_empty() { None } else { self.ids.get(&alternative).copied() }
    }

    pub fn level(&self, literal: LiteralId) -> Option<u32> {
        self.literals[literal].level
    }

    /// The literal of an alternative that is decided at `level`, and perhaps at a lower one too.
    pub fn decide(&mut self, alternative: A, level: u32) -> LiteralId {
        let new = || self.literals.push(Literal { level: None, watching: Vec::new() });
        let id = *self.ids.entry(alternative).or_insert_with(new);
        let known = &mut self.literals[id].level;
        *known = Some(known.map_or(level, |known| known.min(level)));
        id
    }

    pub fn undecide(&mut self, literal: LiteralId, level: u32) {
        self.literals[literal].level.take_if(|decided| *decided == level);
    }

    /// The last literal is about to be taken back.
    pub fn learn(&mut self, literals: Box<[LiteralId]>, support: Box<[Reason]>) -> u32 {
        debug_assert!(!support.iter().any(|reason| matches!(reason, Reason::Decision(_))));
        let id = self.all.len() as u32;
        self.literals[literals[literals.len() - 1]].watching.push(id);
        self.size += literals.len() + support.len() + OVERHEAD;
        self.all.push(Nogood { literals, support });
        id
    }

    /// A nogood that deciding `literal` would complete. If there is none, it may be decided.
    pub fn refute(&mut self, literal: LiteralId) -> Option<u32> {
        while let Some(&nogood) = self.literals[literal].watching.last() {
            let is_free = |&&other: &&LiteralId| other != literal && self.level(other).is_none();
            let Some(&free) = self.get(nogood).literals.iter().find(is_free) else {
                return Some(nogood);
            };
            self.literals[literal].watching.pop();
            self.literals[free].watching.push(nogood);
        }
        None
    }
}
