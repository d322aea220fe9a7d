//! Errors and warnings that own their text, and so outlive the program they are about.

use std::fmt::{self, Display, Formatter};

use fgj_source::{Color, Severity, Sources};

/// Why there is no result. It displays as the command line prints it.
///
/// ```
/// let error = fgj::Program::new().file("a.fgj", "class A extends B { }").check().unwrap_err();
/// assert_eq!(error.kind, fgj::ErrorKind::Rejected);
/// assert_eq!(error.diagnostics[0].code, "E0201");
/// assert_eq!(error.diagnostics[0].labels[0].start.column, 17);
/// assert!(error.to_string().contains("a.fgj:1:17"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// That of the gravest diagnostic.
    pub kind: ErrorKind,
    /// At least one error, and any warnings. Of more than a hundred, these are the gravest.
    pub diagnostics: Vec<Diagnostic>,
}

/// The kinds of [`Error`], which are the command line's exit statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The program has an error of syntax, names or types.
    Rejected,
    /// The request makes no sense for the program, such as running one with no main expression.
    Usage,
    /// Evaluation failed: at a cast, an abstract method or a division by zero.
    Evaluation,
    /// A limit was reached, which says nothing about the program's types.
    Limit,
    /// The compiler is at fault.
    Internal,
}

/// An error or a warning. It displays as the command line prints it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Such as `E0401`. A code never changes its meaning, while the wording of a message may.
    pub code: &'static str,
    /// Whether the program can be accepted in spite of it.
    pub is_warning: bool,
    /// What is wrong, in one line.
    pub message: String,
    /// The places involved, the main one first.
    pub labels: Vec<Label>,
    /// Further explanation.
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Option<String>,
    rendered: String,
}

/// A stretch of source text, and what a [`Diagnostic`] says about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The name given to [`Program::file`](crate::Program::file), or that of a library file.
    pub file: String,
    /// The first character.
    pub start: Position,
    /// Just past the last character.
    pub end: Position,
    /// May be empty.
    pub message: String,
}

/// A place in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Position {
    /// In bytes, from 0.
    pub offset: usize,
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
}

impl Error {
    pub(crate) fn new(diagnostics: &[fgj_source::Diagnostic], sources: &Sources) -> Self {
        let kind = match diagnostics.iter().map(fgj_source::Diagnostic::severity).max() {
            Some(Severity::Error) => ErrorKind::Rejected,
            Some(Severity::Usage) => ErrorKind::Usage,
            Some(Severity::Failure) => ErrorKind::Evaluation,
            Some(Severity::Limit) => ErrorKind::Limit,
            Some(Severity::Bug | Severity::Warning) | None => ErrorKind::Internal,
        };
        Self { kind, diagnostics: own(diagnostics, sources) }
    }
}

pub(crate) fn own(diagnostics: &[fgj_source::Diagnostic], sources: &Sources) -> Vec<Diagnostic> {
    let label = |fgj_source::Label { span, message }: &fgj_source::Label| {
        let file = &sources[span.file];
        let [start, end] = [span.start as usize, span.end as usize].map(|offset| {
            let fgj_source::Position { line, column } = file.position(offset);
            Position { offset, line, column }
        });
        Label { file: file.name.clone(), start, end, message: message.clone() }
    };
    let own = |diagnostic: &fgj_source::Diagnostic| Diagnostic {
        code: diagnostic.code.as_str(),
        is_warning: diagnostic.severity() == Severity::Warning,
        message: diagnostic.message.clone(),
        labels: diagnostic.labels.iter().map(label).collect(),
        notes: diagnostic.notes.clone(),
        help: diagnostic.help.clone(),
        rendered: diagnostic.render(sources, Color::Plain),
    };
    fgj_source::Diagnostic::reported(diagnostics).map(own).collect()
}

impl Display for Diagnostic {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(self.rendered.trim_end())
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let rendered: String = self.diagnostics.iter().map(|d| d.rendered.as_str()).collect();
        f.write_str(rendered.trim_end())
    }
}

impl std::error::Error for Error {}
