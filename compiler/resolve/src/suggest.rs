//! "Did you mean": the known name that is closest to an unknown one.

use std::cell::Cell;

use fgj_source::{Diagnostic, Edit, Span};

/// How many names one run compares at most, so that many errors among many names cost little.
const COMPARISONS: usize = 500_000;

/// Nobody misspells a name longer than this by hand.
const LONGEST: usize = 64;

#[derive(Default)]
pub(crate) struct Suggester {
    compared: Cell<usize>,
}

impl Suggester {
    /// Passes on as many of `items` as the run can still afford to look at.
    pub fn afford<T>(&self, items: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
        items.into_iter().take_while(|_| {
            self.compared.set(self.compared.get() + 1);
            self.compared.get() <= COMPARISONS
        })
    }

    /// Whether one name is the other but for its case and one slip of the hand. Among short names,
    /// such as `lt` and `le`, that means nothing.
    pub fn is_slip(&self, a: &str, b: &str) -> bool {
        a != b
            && a.len().abs_diff(b.len()) <= 1
            && a.len().max(b.len()) <= LONGEST
            && strsim::osa_distance(&a.to_lowercase(), &b.to_lowercase())
                <= usize::from(a.len().max(b.len()) > 3)
    }

    /// The first of the closest names, if a third of the letters or fewer would have to change.
    /// Case doesn't count.
    pub fn closest<'n>(
        &self,
        unknown: &str,
        known: impl IntoIterator<Item = &'n str>,
    ) -> Option<&'n str> {
        let length = unknown.chars().count();
        if length > LONGEST {
            return None;
        }
        let (lowercase, allowed) = (unknown.to_lowercase(), (length + 1) / 3);
        self.afford(known)
            .filter(|name| *name != unknown && name.chars().count().abs_diff(length) <= allowed)
            .map(|name| (strsim::osa_distance(&lowercase, &name.to_lowercase()), name))
            .filter(|&(distance, _)| distance <= allowed)
            .min_by_key(|&(distance, _)| distance)
            .map(|(_, name)| name)
    }
}

/// Suggests `meant` for the name at `span`.
pub(crate) fn respell(error: Diagnostic, span: Span, meant: &str) -> Diagnostic {
    error.suggest(did_you_mean(meant), [Edit::replace(span, meant)])
}

pub(crate) fn did_you_mean(name: &str) -> String {
    format!("did you mean `{name}`?")
}
