//! Writing all the types of a file, as `fgj infer --write` does.

use fgj_rewrite::Dialect;
use fgj_source::{Diagnostic, Edit, FileId, Span};

use crate::{Analysis, Refusal};

impl Analysis<'_> {
    /// Whether [`Analysis::all_types`] would write a signature, or the type of a variable.
    pub fn lacks_types(&self, file: FileId) -> bool {
        let whole = Span { file, start: 0, end: u32::MAX };
        !self.has_error() && !self.hints(whole, false).is_empty()
    }

    /// The edits that turn a file into its completion.
    pub fn all_types(&self, file: FileId) -> Result<Vec<Edit>, Refusal> {
        if self.has_error() {
            return Err(Refusal(
                "the types can be written only once the program has no error".to_owned(),
            ));
        }
        self.annotate(file).map_err(|why| Refusal(why.message))
    }

    fn annotate(&self, file: FileId) -> Result<Vec<Edit>, Diagnostic> {
        let (compilation, typed) = (&self.compilation, &self.typed);
        let annotations = (&typed.completion, &typed.derivation);
        let mut edits = fgj_rewrite::edits(
            &compilation.resolved,
            &compilation.sources,
            annotations,
            Dialect::Fgj,
        )?;
        edits.retain(|edit| edit.span.file == file);
        Ok(edits)
    }
}
