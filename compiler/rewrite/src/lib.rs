//! From text to text: inserts annotations into a source file, and strips them from it. Everything
//! else stays as the user wrote it, with its comments, layout and line ends.

mod against;
mod annotator;
mod bodies;
mod complete;
mod java;
mod lowered;
mod strip;
mod written;

pub use against::differences;
pub use annotator::{Annotator, Unwritable};
pub use complete::{Dialect, complete, edits};
pub use fgj_source::{Edit, apply};
pub use java::Java;
pub use lowered::lowered;
pub use strip::strip;
