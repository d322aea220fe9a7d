//! The language server, over real pipes and in real editors.

mod client;
mod editors;
mod features;
mod lifecycle;
mod programs;
