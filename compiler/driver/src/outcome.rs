//! What a stage gives back.

use fgj_source::{Code, Diagnostic, Severity, Sources};

/// There is a value exactly if every diagnostic is a warning.
#[must_use]
pub struct Outcome<T> {
    pub value: Option<T>,
    /// In the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}

impl<T> Outcome<T> {
    pub fn new(value: T, diagnostics: Vec<Diagnostic>) -> Self {
        Self { value: only_warnings(&diagnostics).then_some(value), ..Self::stopped(diagnostics) }
    }

    pub fn stopped(mut diagnostics: Vec<Diagnostic>) -> Self {
        sort(&mut diagnostics);
        Self { value: None, diagnostics }
    }

    /// Goes on to the next stage if this one has a value.
    pub fn and_then<U>(self, next: impl FnOnce(T) -> Result<U, Diagnostic>) -> Outcome<U> {
        let mut diagnostics = self.diagnostics;
        let value = self.value.and_then(|v| next(v).map_err(|why| diagnostics.push(why)).ok());
        Outcome { value, diagnostics }
    }
}

pub fn sort(diagnostics: &mut [Diagnostic]) {
    diagnostics.sort_by_key(|diagnostic| diagnostic.labels.first().map(|label| label.span));
}

pub fn only_warnings(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().all(|diagnostic| diagnostic.severity() == Severity::Warning)
}

/// Past a limit, a part of the program is missing, and what later stages say would be guesswork.
pub fn hit_limit(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|diagnostic| diagnostic.severity() == Severity::Limit)
}

/// An error in what inference wrote is not the user's.
pub fn refusal(error: &Diagnostic, sources: &Sources) -> Diagnostic {
    let message = format!("the checker refuses the inferred types: {}", error.message);
    let places =
        error.labels.iter().map(|l| format!("{}: {}", sources.location(l.span), l.message));
    Diagnostic { notes: places.collect(), ..Diagnostic::new(Code::Internal, message) }
}
