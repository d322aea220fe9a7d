//! Sets of decisions that are known not to go together.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::choice::Alternative;
use super::reason::Reason;

/// What a nogood takes beside its literals and support, counted in as many of those.
const OVERHEAD: usize = 8;

index_vec::define_index_type! {
    /// An alternative that some nogood has.
    pub(super) struct LiteralId = u32;
}

pub(super) struct Literal<'a> {
    alternative: Alternative<'a>,
    /// Where it is decided now, if it is.
    pub level: Option<u32>,
    /// Each nogood is watched by one of its literals that is not decided.
    watching: Vec<u32>,
}

pub(super) struct Nogood {
    pub literals: Box<[LiteralId]>,
    /// What else it rests on. None of this depends on a decision.
    pub support: Box<[Reason]>,
}

#[derive(Default)]
pub(super) struct Nogoods<'a> {
    pub literals: IndexVec<LiteralId, Literal<'a>>,
    pub all: Vec<Nogood>,
    /// The literals and reasons that they hold between them.
    pub size: usize,
    ids: FxHashMap<Alternative<'a>, LiteralId>,
}

impl<'a> Nogoods<'a> {
    pub fn clear(&mut self) {
        if !self.all.is_empty() {
            *self = Self::default();
        }
    }

    pub fn find(&self, alternative: Alternative<'a>) -> Option<LiteralId> {
        self.ids.get(&alternative).copied()
    }

    pub fn alternative(&self, literal: LiteralId) -> Alternative<'a> {
        self.literals[literal].alternative
    }

    /// The literal of an alternative that is decided at `level`.
    pub fn decided(&mut self, alternative: Alternative<'a>, level: u32) -> LiteralId {
        let new = || self.literals.push(Literal { alternative, level: None, watching: Vec::new() });
        let id = *self.ids.entry(alternative).or_insert_with(new);
        self.literals[id].level.get_or_insert(level);
        id
    }

    /// The last literal is about to be taken back.
    pub fn learn(&mut self, literals: Box<[LiteralId]>, support: Box<[Reason]>) -> u32 {
        let id = self.all.len() as u32;
        self.literals[literals[literals.len() - 1]].watching.push(id);
        self.size += literals.len() + support.len() + OVERHEAD;
        self.all.push(Nogood { literals, support });
        id
    }

    /// A nogood that deciding `literal` would complete. If there is none, it may be decided.
    pub fn refute(&mut self, literal: LiteralId) -> Option<u32> {
        while let Some(&nogood) = self.literals[literal].watching.last() {
            let is_free =
                |&&other: &&LiteralId| other != literal && self.literals[other].level.is_none();
            let Some(&free) = self.all[nogood as usize].literals.iter().find(is_free) else {
                return Some(nogood);
            };
            self.literals[literal].watching.pop();
            self.literals[free].watching.push(nogood);
        }
        None
    }
}
