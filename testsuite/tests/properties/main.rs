//! Properties of generated programs. The seed is fixed; `cargo xtask properties` tries other
//! seeds and more programs.

mod evaluation;
mod generality;
mod generator;
mod listing;
mod paper;
mod round_trip;
mod runner;
mod verdict;
