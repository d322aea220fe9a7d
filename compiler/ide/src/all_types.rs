//! Writing all the types of a file, as `fgj infer --write` does, with `--java` in a `.java` file.

use fgj_source::{Edit, FileId};

use crate::{Analysis, Refusal};

impl Analysis<'_> {
    /// Whether a method of the file lacks a type that [`Analysis::all_types`] would write.
    pub fn lacks_types(&self, file: FileId) -> bool {
        let mut methods = self.program().methods.iter().filter(|method| method.span.file == file);
        !self.has_error() && methods.any(|method| !method.written.is_full())
    }

    /// The edits that turn a file into its completion.
    pub fn all_types(&self, file: FileId) -> Result<Vec<Edit>, Refusal> {
        if self.has_error() {
            let why = "the types can be written only once the program has no error";
            return Err(Refusal(why.to_owned()));
        }
        let (resolved, typed) = (&self.compilation.resolved, &self.typed);
        let annotations = (&typed.completion, &typed.derivation);
        let edits = fgj_rewrite::edits(resolved, self.sources(), annotations, self.dialect(file));
        let mut edits = edits.map_err(|why| Refusal(why.message))?;
        edits.retain(|edit| edit.span.file == file);
        Ok(edits)
    }
}
