//! How many type parameters a family has.
//!
//! Inference adds as many as it likes, until a call with written type arguments decides the number.
//! The call may turn out to mean another method, so the number is a *guess*. A new number changes
//! the problem itself, so guesses are taken back between searches, the latest first.

use rustc_hash::FxHashMap;

use super::families::FamilyId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arity {
    /// So many are written, and inference may add more.
    AtLeast(usize),
    Exactly(usize),
}

impl Arity {
    pub fn count(self) -> usize {
        let (Self::AtLeast(count) | Self::Exactly(count)) = self;
        count
    }

    /// What two members of a family ask between them. Counts that disagree are a conflict, which
    /// the theory finds.
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::AtLeast(a), Self::AtLeast(b)) => Self::AtLeast(a.max(b)),
            (Self::AtLeast(_), exact) | (exact, _) => exact,
        }
    }
}

#[derive(Clone, Copy)]
struct Guess {
    family: FamilyId,
    count: usize,
    is_refused: bool,
}

/// The numbers that calls have decided.
#[derive(Clone, Default)]
pub(crate) struct Arities {
    decided: FxHashMap<FamilyId, usize>,
    /// In the order they were made. A refusal holds only while the guesses before it do.
    guesses: Vec<Guess>,
}

impl Arities {
    pub fn decided(&self, family: FamilyId) -> Option<Arity> {
        self.decided.get(&family).copied().map(Arity::Exactly)
    }

    pub fn is_refused(&self, family: FamilyId, count: usize) -> bool {
        self.guesses.iter().any(|g| g.is_refused && (g.family, g.count) == (family, count))
    }

    /// False if the family's number is decided already.
    pub fn guess(&mut self, family: FamilyId, count: usize) -> bool {
        let is_new = !self.decided.contains_key(&family);
        if is_new {
            self.decided.insert(family, count);
            self.guesses.push(Guess { family, count, is_refused: false });
        }
        is_new
    }

    /// Takes back the latest guess about some families. False if there is none.
    pub fn refuse_latest(&mut self, is_involved: impl Fn(FamilyId) -> bool) -> bool {
        let is_open = |guess: &Guess| !guess.is_refused && is_involved(guess.family);
        let Some(latest) = self.guesses.iter().rposition(is_open) else { return false };
        let later = self.guesses.split_off(latest + 1);
        self.guesses[latest].is_refused = true;
        self.decided.remove(&self.guesses[latest].family);
        self.guesses.extend(later.into_iter().filter(|guess| !is_involved(guess.family)));
        true
    }

    /// Allows every guess about some families again. False if none was refused.
    pub fn forgive(&mut self, is_involved: impl Fn(FamilyId) -> bool) -> bool {
        let before = self.guesses.len();
        self.guesses.retain(|guess| !(guess.is_refused && is_involved(guess.family)));
        self.guesses.len() < before
    }
}
