//! Source files, diagnostics and limits: what every stage needs to point at the user's text.

mod budget;
mod code;
mod detection;
mod diagnostic;
mod edit;
mod encoding;
mod excerpt;
mod explanation;
mod files;
pub mod limits;
mod render;

pub use budget::{Budget, Exhausted};
pub use code::Code;
pub use diagnostic::{Diagnostic, Label, Severity, Suggestion};
pub use edit::{Edit, apply};
pub use encoding::{Decoded, Encoding, NotText};
pub use files::{FileId, Position, SourceFile, Sources, Span, has_extension};
pub use render::{Color, Note};
