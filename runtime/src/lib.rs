//! Evaluation of well-typed programs, call by value and from left to right.
//!
//! The [`Reducer`] is the definition: it rewrites a term one rule at a time. The machine behind
//! [`run`] computes what the erased reducer does, only faster.

mod fault;
mod machine;
mod natives;
mod operators;
mod reducer;

pub use fgj_term::Term;
pub use machine::run;
pub use reducer::{Reducer, Rule, Semantics, Shown};
