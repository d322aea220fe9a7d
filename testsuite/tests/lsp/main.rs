//! The language server, over real pipes and in real editors.

mod capabilities;
mod client;
mod drafts;
mod editors;
mod features;
mod java;
mod lifecycle;
mod paths;
mod programs;
mod rename;
