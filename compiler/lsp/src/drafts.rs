//! Early diagnostics for a large program.
//!
//! A *draft* is an analysis that keeps the types of the bodies which an edit has left alone. It has
//! the right verdict, but perhaps not the default typing. So only its diagnostics are used, and only
//! until the program has been inferred afresh, which comes next.

use std::rc::Rc;

use fgj_ide::Cancelled;
use gen_lsp_types as lsp;

use crate::programs::Analysed;
use crate::server::Server;
use crate::workspace::File;

/// A program with fewer bytes is inferred afresh in about ten milliseconds.
const LARGE: usize = 32 << 10;

pub(crate) struct Draft {
    /// The document that was edited.
    pub owner: lsp::Uri,
    pub program: Analysed,
}

impl Server<'_> {
    /// Does nothing if there is no earlier analysis, or if the real one is as soon to be had.
    pub fn publish_draft(
        &mut self,
        file: &Rc<File>,
        is_unwanted: &dyn Fn() -> bool,
    ) -> Result<(), Cancelled> {
        let uri = &file.document.uri;
        let Some(was_alone) = self.earlier(uri).map(|earlier| earlier.files.len() == 1) else {
            return Ok(());
        };
        let files = if was_alone { vec![Rc::clone(file)] } else { self.files_with(file) };
        let is_due = |earlier: &&Analysed| !earlier.is_of(&files) && self.known(&files).is_none();
        let Some(earlier) = self.earlier(uri).filter(is_due) else { return Ok(()) };
        let program =
            self.settings.analyse(is_unwanted, |options| earlier.draft(files, options))?;
        program.tell_names();
        if program.is_of(&self.files_with(file)) && !program.snapshot.with(|it| it.has_bug()) {
            self.published.update(uri, &program, &self.workspace, self.client);
        }
        self.draft = Some(Draft { owner: uri.clone(), program });
        if is_unwanted() { Err(Cancelled) } else { Ok(()) }
    }

    /// The latest analysis of a document's program, if a draft can gain from it.
    fn earlier(&self, uri: &lsp::Uri) -> Option<&Analysed> {
        let draft = self.draft.as_ref().filter(|draft| draft.owner == *uri);
        let earlier =
            draft.map(|draft| &draft.program).or_else(|| Some(self.analyses.get(uri)?))?;
        let size: usize = earlier.files.iter().map(|(_, file)| file.document.text.len()).sum();
        (size >= LARGE && !earlier.snapshot.with(|it| it.gave_up)).then_some(earlier)
    }

    /// The real analysis, if there is a draft of these files. That saves parsing them again.
    pub fn finish_draft(
        &mut self,
        files: &[Rc<File>],
        is_unwanted: &dyn Fn() -> bool,
    ) -> Result<Option<Analysed>, Cancelled> {
        let Some(draft) = self.draft.as_mut().filter(|draft| draft.program.is_of(files)) else {
            return Ok(None);
        };
        self.settings
            .analyse(is_unwanted, |options| draft.program.snapshot.infer_afresh(options))?;
        Ok(self.draft.take().map(|draft| draft.program))
    }
}
