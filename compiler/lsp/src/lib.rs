//! The language server, and the only crate that knows the protocol. Its answers come from `fgj-ide`.
//!
//! One thread reads messages and one writes them. The third answers requests in order, and between
//! them analyses the programs that have changed. An edit that is waiting its turn stops the analysis
//! under way, and so does the cancellation of the request that it is for.

mod capabilities;
mod diagnostics;
mod document;
mod drafts;
mod mailbox;
mod notifications;
mod programs;
mod requests;
mod server;
mod settings;
mod transport;
mod uri;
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
    /// The decoded text. A file that `fgj java` wrote has none, as it is no source.
    fn read(&self, path: &Path) -> Option<String>;
    /// The path without symbolic links, if it exists.
    fn canonical(&self, path: &Path) -> Option<PathBuf>;
    /// Where copies of the library's files are kept, for the editor to show.
    fn library(&self) -> Option<&Path>;
    /// Makes sure that this path below [`Disk::library`] has this text, and says whether it has.
    fn keep(&self, path: &Path, text: &str) -> bool;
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
    output: impl Write + Send + 'static,
    disk: &dyn Disk,
    options: Options,
) -> Ending {
    let mailbox = mailbox::Mailbox::open(input, output);
    let ending = server::Server::new(&mailbox, disk, options).run();
    mailbox.close();
    ending
}
