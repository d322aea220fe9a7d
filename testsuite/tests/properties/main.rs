//! Properties of generated programs. The seed is fixed; `cargo xtask properties` tries other
//! seeds and more programs.

mod defaults;
mod editing;
mod evaluation;
mod generality;
mod generator;
mod javac;
mod listing;
mod paper;
mod rewriting;
mod round_trip;
mod runner;
mod verdict;
