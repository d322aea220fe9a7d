//! Featherweight Generic Java with global type inference, as a library.
//!
//! Source text goes into a [`Program`]. Out come its completion, its typings or its value, or else
//! an [`Error`] with diagnostics. Nothing here touches a file or the terminal.
//!
//! ```
//! let program = fgj::Program::new().file(
//!     "box.fgj",
//!     "class Box<S> { S item; replace(item) { return new Box(item); } }
//!      new Box(new Object()).replace(42)",
//! );
//!
//! let typings = program.typings(1)?.value;
//! assert_eq!(typings[0].method, "replace");
//! assert_eq!(typings[0].signatures, ["<T> (T) -> Box<T>"]);
//!
//! let completion = program.complete()?.value;
//! assert!(completion[0].contains("<T> Box<T> replace(T item) { return new Box<T>(item); }"));
//!
//! assert_eq!(program.run()?.value, "new Box(42)");
//! # Ok::<(), fgj::Error>(())
//! ```

#![warn(missing_docs)]

mod diagnostic;
mod program;

pub use diagnostic::{Diagnostic, Error, ErrorKind, Label, Position};
pub use program::{Accepted, Program, Typings};
