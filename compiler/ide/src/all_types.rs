//! Writing all the types of a file, as `fgj infer --write` does.

use fgj_rewrite::Annotator;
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
        let (program, completion) = (self.program(), &self.typed.completion);
        let mut annotator = Annotator::new(&self.compilation.resolved);
        for (class, entry) in program.classes.iter_enumerated() {
            if entry.span.is_some_and(|span| span.file == file) {
                annotator.constructor(class)?;
                for &method in entry.methods {
                    annotator.signature(method, completion.signatures[method])?;
                    annotator.type_arguments(Some(method), completion)?;
                }
            }
        }
        if program.main.is_some_and(|main| main.span.file == file) {
            annotator.type_arguments(None, completion)?;
        }
        Ok(annotator.take())
    }
}
