//! From text to text: inserts annotations into a source file, and strips them from it. Everything
//! else stays as the user wrote it, with its comments, layout and line ends.

mod against;
mod complete;
mod strip;

pub use against::differences;
pub use complete::{Annotator, complete};
pub use fgj_source::{Edit, apply};
pub use strip::strip;
