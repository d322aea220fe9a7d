//! `fgj lsp`

use std::io::{BufReader, stdin, stdout};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{fs, process};

use clap::Args;
use fgj_lsp::Ending;

use crate::input::read_text;
use crate::options::Options;

/// Run the language server, on standard input and output
#[derive(Args)]
#[command(after_help = "Example, for Neovim:\n  \
    vim.lsp.buf_attach_client(0, vim.lsp.start_client({ cmd = { 'fgj', 'lsp' } }))")]
pub struct Lsp {
    /// Changes nothing; some editors always pass it
    #[arg(long)]
    stdio: bool,
}

impl Lsp {
    /// Ends with the status that the protocol asks for.
    pub fn run(self, options: Options) -> ! {
        let timeout = Duration::try_from_secs_f64(options.timeout).unwrap_or(Duration::MAX);
        let options = fgj_lsp::Options { strict: options.strict, timeout };
        match fgj_lsp::serve(BufReader::new(stdin()), &mut stdout().lock(), &Disk, options) {
            Ending::AfterShutdown => process::exit(0),
            Ending::Abrupt => process::exit(1),
        }
    }
}

struct Disk;

impl fgj_lsp::Disk for Disk {
    fn entries(&self, directory: &Path) -> Vec<PathBuf> {
        fs::read_dir(directory).into_iter().flatten().flatten().map(|entry| entry.path()).collect()
    }

    fn modified(&self, path: &Path) -> Option<SystemTime> {
        fs::metadata(path).ok().filter(fs::Metadata::is_file)?.modified().ok()
    }

    fn read(&self, path: &Path) -> Option<String> {
        read_text(path).ok().map(|(_, text)| text)
    }
}
