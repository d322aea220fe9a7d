//! `fgj lsp`

use std::io::{self, BufReader, Write, stdin, stdout};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, fs, process};

use clap::Args;
use fgj_lsp::Ending;
use fgj_source::Encoding;

use crate::input::{is_generated, read_text};
use crate::options::Options;

/// Run the language server, on standard input and output
#[derive(Args)]
#[command(after_help = "Example, for Neovim:\n  \
    vim.lsp.buf_attach_client(0, vim.lsp.start_client({ cmd = { 'fgj', 'lsp' } }))")]
pub struct Lsp {
    /// Changes nothing; some editors always pass it
    #[arg(long)]
    stdio: bool,
    /// Changes nothing, as the server ends when its input does; some editors always pass it
    #[arg(long = "clientProcessId", value_name = "PID")]
    client_process_id: Option<u32>,
}

impl Lsp {
    /// Ends with the status that the protocol asks for.
    pub fn run(self, options: Options) -> ! {
        let timeout = Duration::try_from_secs_f64(options.timeout).unwrap_or(Duration::MAX);
        let disk = Disk::new(options.encoding);
        let options = fgj_lsp::Options { strict: options.strict, timeout };
        match fgj_lsp::serve(BufReader::new(stdin()), stdout(), &disk, options) {
            Ending::AfterShutdown => process::exit(0),
            Ending::Abrupt => process::exit(1),
        }
    }
}

struct Disk {
    encoding: Option<Encoding>,
    library: Option<PathBuf>,
}

impl Disk {
    fn new(encoding: Option<Encoding>) -> Self {
        let variable = if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_CACHE_HOME" };
        let cache = env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
        let cache = cache.or_else(|| Some(env::home_dir()?.join(".cache")));
        Self {
            encoding,
            library: cache.map(|cache| cache.join("fgj").join(env!("CARGO_PKG_VERSION"))),
        }
    }
}

impl fgj_lsp::Disk for Disk {
    fn entries(&self, directory: &Path) -> Vec<PathBuf> {
        fs::read_dir(directory).into_iter().flatten().flatten().map(|entry| entry.path()).collect()
    }

    fn modified(&self, path: &Path) -> Option<SystemTime> {
        fs::metadata(path).ok().filter(fs::Metadata::is_file)?.modified().ok()
    }

    fn read(&self, path: &Path) -> Option<String> {
        read_text(path, self.encoding)
            .ok()
            .map(|decoded| decoded.text)
            .filter(|text| !is_generated(text))
    }

    fn canonical(&self, path: &Path) -> Option<PathBuf> {
        fs::canonicalize(path).ok()
    }

    fn library(&self) -> Option<&Path> {
        self.library.as_deref()
    }

    fn keep(&self, path: &Path, text: &str) -> bool {
        fs::read(path).is_ok_and(|kept| kept == text.as_bytes())
            || write_read_only(path, text).is_ok()
    }
}

/// Another server may be reading the file, so it appears all at once.
fn write_read_only(path: &Path, text: &str) -> io::Result<()> {
    let directory = path.parent().unwrap_or(path);
    fs::create_dir_all(directory)?;
    let mut copy = tempfile::NamedTempFile::new_in(directory)?;
    copy.write_all(text.as_bytes())?;
    let mut permissions = copy.as_file().metadata()?.permissions();
    permissions.set_readonly(true);
    copy.persist(path)?.set_permissions(permissions)
}
