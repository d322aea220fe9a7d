//! The stages whose result is the user's text with more annotations, or fewer.

use fgj_rewrite::Dialect;
use fgj_source::{Diagnostic, Severity, Sources};

use crate::outcome::refusal;
use crate::{Bump, Compilation, Outcome, Typed};

impl<'a> Compilation<'a> {
    /// The completed text of each of the user's files. It has been read back and verified, so not
    /// even a fault of the printer can hand out an ill-typed program.
    pub fn complete(&self, typed: &Typed<'a>) -> Result<Vec<String>, Diagnostic> {
        self.complete_in(typed, Dialect::Fgj)
    }

    /// In Java some annotations stay out, so only the syntax and the names can be verified.
    pub fn complete_in(
        &self,
        typed: &Typed<'a>,
        dialect: Dialect,
    ) -> Result<Vec<String>, Diagnostic> {
        let annotations = (&typed.completion, &typed.derivation);
        let texts = fgj_rewrite::complete(&self.resolved, &self.sources, annotations, dialect)?;
        let mut printed = Sources::default();
        for (id, text) in self.sources.ids().zip(&texts) {
            printed.add(format!("the completion of {}", self.sources[id].name), text);
        }
        let arena = Bump::new();
        let printed = Compilation::as_written(&arena, printed, fgj_resolve::Options::default());
        let diagnostics = match dialect {
            Dialect::Fgj => printed.verify(false).diagnostics,
            Dialect::Java => printed.resolution().diagnostics,
        };
        match diagnostics.into_iter().find(|found| found.severity() != Severity::Warning) {
            None => Ok(texts),
            Some(limit) if limit.severity() == Severity::Limit => {
                Err(Diagnostic::new(limit.code, format!("in the completion, {}", limit.message)))
            }
            Some(error) => Err(refusal(&error, &printed.sources)),
        }
    }

    /// The paper's erasure of each of the user's files.
    pub fn strip(&self, keep_abstract: bool) -> Outcome<Vec<String>> {
        self.resolution()
            .and_then(|()| Ok(fgj_rewrite::strip(&self.resolved, &self.sources, keep_abstract)))
    }

    /// The program in the core language, without Java's sugar.
    pub fn lower(&self) -> Outcome<String> {
        self.resolution().and_then(|()| Ok(fgj_rewrite::lowered(&self.resolved, &self.sources)))
    }

    /// How this program fails to be a completion of `source`. Neither may have errors.
    pub fn differences(&self, source: &Compilation) -> Vec<Diagnostic> {
        let Some(file) = self.sources.ids().next() else { return Vec::new() };
        let start = fgj_source::Span { file, start: 0, end: 0 };
        fgj_rewrite::differences(self.program(), start, source.program(), &source.sources)
    }
}
