//! Holds the machine, the printed erasure and the Java output to the small-step reducer.

mod corpus;
mod erasure;
mod jvm;
mod machine;
