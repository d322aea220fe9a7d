//! The language server, and the only crate that knows the protocol.
//!
//! One thread reads messages. The other answers them in order, and between them analyses the
//! programs that have changed. An edit that is waiting its turn stops the analysis under way.

mod analysis;
mod document;
mod features;
mod programs;
mod protocol;
mod server;
mod transport;
mod workspace;

use std::io::{BufRead, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

/// The files that are not open in the editor.
pub trait Disk {
    /// The paths in a directory, or none if it can't be read.
    fn entries(&self, directory: &Path) -> Vec<PathBuf>;
    /// Nothing unless the path is a regular file.
    fn modified(&self, path: &Path) -> Option<SystemTime>;
    /// The decoded text.
    fn read(&self, path: &Path) -> Option<String>;
}

#[derive(Clone, Copy)]
pub struct Options {
    /// Holds unless the editor's settings say otherwise.
    pub strict: bool,
    /// The longest that the editor's settings may let inference run.
    pub timeout: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    AfterShutdown,
    /// The editor left without asking the server to shut down.
    Abrupt,
}

/// Serves one editor until it leaves. Like every stage, this needs a deep stack.
pub fn serve(
    input: impl BufRead + Send + 'static,
    output: &mut dyn Write,
    disk: &dyn Disk,
    options: Options,
) -> Ending {
    server::Server::new(transport::Inbox::listen(input), output, disk, options).run()
}
