//! Holds the machine, the printed erasure and the Java output to the small-step reducer, and
//! the LaTeX output to LaTeX.

mod corpus;
mod erasure;
mod jvm;
mod latex;
mod library;
mod machine;
