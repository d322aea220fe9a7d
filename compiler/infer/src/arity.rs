//! How many type parameters a group has.
//!
//! Inference adds as many as it likes, until a call with written type arguments decides the number.
//! The call may turn out to mean another method, so the number is a *guess*. A new number changes
//! the problem itself, so guesses are taken back between searches, the latest first.

use rustc_hash::FxHashMap;

use crate::groups::GroupId;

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
}

#[derive(Clone, Copy)]
struct Guess {
    group: GroupId,
    count: usize,
    is_refused: bool,
}

/// The numbers that calls have decided.
#[derive(Clone, Default)]
pub(crate) struct Arities {
    decided: FxHashMap<GroupId, usize>,
    /// In the order they were made. A refusal holds only while the guesses before it do.
    guesses: Vec<Guess>,
}

impl Arities {
    pub fn decided(&self, group: GroupId) -> Option<Arity> {
        self.decided.get(&group).copied().map(Arity::Exactly)
    }

    pub fn is_refused(&self, group: GroupId, count: usize) -> bool {
        self.guesses.iter().any(|g| g.is_refused && (g.group, g.count) == (group, count))
    }

    /// False if the group's number is decided already.
    pub fn guess(&mut self, group: GroupId, count: usize) -> bool {
        let is_new = !self.decided.contains_key(&group);
        if is_new {
            self.decided.insert(group, count);
            self.guesses.push(Guess { group, count, is_refused: false });
        }
        is_new
    }

    /// Takes back the latest guess about some groups. False if there is none.
    pub fn refuse_latest(&mut self, is_involved: impl Fn(GroupId) -> bool) -> bool {
        let is_open = |guess: &Guess| !guess.is_refused && is_involved(guess.group);
        let Some(latest) = self.guesses.iter().rposition(is_open) else { return false };
        let later = self.guesses.split_off(latest + 1);
        self.guesses[latest].is_refused = true;
        self.decided.remove(&self.guesses[latest].group);
        self.guesses.extend(later.into_iter().filter(|guess| !is_involved(guess.group)));
        true
    }

    /// Allows every guess about some groups again. False if none was refused.
    pub fn forgive(&mut self, is_involved: impl Fn(GroupId) -> bool) -> bool {
        let before = self.guesses.len();
        self.guesses.retain(|guess| !(guess.is_refused && is_involved(guess.group)));
        self.guesses.len() < before
    }
}
