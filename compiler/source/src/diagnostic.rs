//! What the compiler has to say about a program.

use std::cmp::Reverse;

use crate::{Code, Edit, Span, limits};

/// How a diagnostic bears on the verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Warning,
    /// The program is rejected.
    Error,
    /// Evaluation went wrong.
    Failure,
    /// A limit was reached, which says nothing about the program's types.
    Limit,
    /// The command line is wrong, or a file can't be read or written.
    Usage,
    /// The compiler is at fault.
    Bug,
}

/// A place, and what to say about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

/// A change to the program that would mend it. An editor offers it as a quick fix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suggestion {
    pub message: String,
    /// They don't overlap, and are all made together.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub message: String,
    /// The first label is the primary one.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    pub help: Option<String>,
    /// Alternatives, the likeliest first. No `Vec`, to keep every `Result` that has a diagnostic small.
    pub suggestions: Box<[Suggestion]>,
}

impl Diagnostic {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        let (labels, notes, help, suggestions) = <_>::default();
        Self { code, message: message.into(), labels, notes, help, suggestions }
    }

    #[must_use]
    pub fn label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    #[must_use]
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Adds a suggestion. Its message is also the help, unless there is one.
    #[must_use]
    pub fn suggest(
        mut self,
        message: impl Into<String>,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Self {
        let (message, edits) = (message.into(), edits.into_iter().collect());
        self.help.get_or_insert_with(|| message.clone());
        self.suggestions =
            self.suggestions.into_iter().chain([Suggestion { message, edits }]).collect();
        self
    }

    pub fn severity(&self) -> Severity {
        self.code.severity()
    }

    /// Those of `all` that are reported, in their order. If there are too many, the gravest are
    /// kept, so that warnings never crowd out the error that decides the verdict.
    pub fn reported(all: &[Diagnostic]) -> impl Iterator<Item = &Diagnostic> {
        let mut kept: Vec<usize> = (0..all.len()).collect();
        kept.sort_by_key(|&index| Reverse(all[index].severity()));
        kept.truncate(limits::DIAGNOSTICS);
        kept.sort_unstable();
        kept.into_iter().map(|index| &all[index])
    }
}
