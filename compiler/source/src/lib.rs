//! Source files, diagnostics and limits: what every stage needs to point at the user's text.

mod budget;
mod code;
mod diagnostic;
mod files;
pub mod limits;

pub use budget::{Budget, Exhausted};
pub use code::Code;
pub use diagnostic::{Diagnostic, Label, Severity};
pub use files::{FileId, SourceFile, Sources, Span};
