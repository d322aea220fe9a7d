//! A *term* is a checked expression that carries its own annotations: all of them, or their erasure.
//!
//! The reducer rewrites terms, and erasure and derivations print them.

mod expr;
mod instance;
mod notation;
mod primitive;
mod show;
mod term;

pub use instance::{Annotate, Instance};
pub use notation::{Notation, Precedence};
pub use primitive::{Primitive, Text};
pub use show::{Layout, Printed, Printer};
pub use term::{Head, Term, live_bytes};
