//! Why a method has its signature.

use fgj_infer::Why;
use fgj_source::{Color, Diagnostic, Note};
use fgj_types::MethodId;

use crate::{Compilation, Options};

impl Compilation<'_> {
    /// The default solver's reasons. Errors elsewhere in the program are not in the way. It costs
    /// about two inferences, and a short listing of the method's typings.
    pub fn why(&self, method: MethodId, options: Options) -> Result<Why, Diagnostic> {
        let options = fgj_infer::Options { sources: Some(&self.sources), ..options.into() };
        fgj_infer::why(self.program(), method, options)
    }

    /// What `fgj why` prints.
    pub fn show_why(&self, why: &Why) -> String {
        let mut text = format!("{}: {}\n", why.method, why.signature);
        for part in &why.parts {
            let notes = part.remarks();
            let note = Note { message: &part.sentence, labels: &part.labels, notes: &notes };
            text += &format!("\n{}\n", note.render(&self.sources, Color::Plain).trim_end());
        }
        if !why.others.is_empty() {
            text += "\nThe program also allows:\n";
            text.extend(why.others.iter().map(|other| format!("{}: {other}\n", why.method)));
        }
        text
    }
}
