//! Quick fixes: the suggestions of the diagnostics at a place.

use fgj_source::{Diagnostic, Span, Suggestion};

use crate::Analysis;

#[derive(Clone, Copy, Debug)]
pub struct Fix<'d> {
    pub diagnostic: &'d Diagnostic,
    pub suggestion: &'d Suggestion,
}

impl Analysis<'_> {
    /// The fixes of each diagnostic that points at `place`, or that would change the text there.
    pub fn fixes(&self, place: Span) -> impl Iterator<Item = Fix<'_>> {
        let all = self.diagnostics.iter().flat_map(|diagnostic| {
            diagnostic.suggestions.iter().map(move |suggestion| Fix { diagnostic, suggestion })
        });
        all.filter(move |Fix { diagnostic, suggestion }| {
            let mut edited = suggestion.edits.iter().map(|edit| edit.span);
            let mut labelled = diagnostic.labels.iter().map(|label| label.span);
            !edited.clone().any(|span| self.is_library(span.file))
                && (labelled.any(|span| span.touches(place)) || edited.any(|s| s.touches(place)))
        })
    }
}
