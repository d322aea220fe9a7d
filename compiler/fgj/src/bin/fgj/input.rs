//! Reads the files of a program.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, stdin};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use fgj_driver::{Bump, Compilation};
use fgj_source::{Code, Diagnostic, Encoding, Sources, limits};

use crate::console::{Console, Stop};
use crate::options::Options;

#[derive(Args)]
pub struct Input {
    /// The files of the program; `-` is standard input
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
}

/// Where a file came from, and how it was stored.
pub struct Origin {
    pub path: PathBuf,
    pub encoding: Encoding,
}

impl Input {
    /// Parses and resolves the program. Its errors are reported with those of the next stage.
    pub fn compile(
        &self,
        options: Options,
        console: &mut Console,
    ) -> Result<&'static Compilation<'static>, Stop> {
        Ok(compile(read(&self.files, console)?.0, options.resolving()))
    }

    /// The same, for a command that does no inference.
    pub fn as_written(
        &self,
        options: Options,
        console: &mut Console,
    ) -> Result<&'static Compilation<'static>, Stop> {
        let sources = read(&self.files, console)?.0;
        Ok(keep(Compilation::as_written(keep(Bump::new()), sources, options.resolving())))
    }
}

pub fn compile(sources: Sources, options: fgj_resolve::Options) -> &'static Compilation<'static> {
    keep(Compilation::new(keep(Bump::new()), sources, options))
}

/// Lets a value live until the process ends, which spares the time to free it.
fn keep<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

/// Reads each file once, however often it is named, and reports all that can't be read.
pub fn read(paths: &[PathBuf], console: &mut Console) -> Result<(Sources, Vec<Origin>), Stop> {
    let (mut sources, mut origins, mut result) = (Sources::default(), Vec::new(), Ok(()));
    let mut seen = HashSet::new();
    for path in paths {
        if paths.len() > 1 && !seen.insert(fs::canonicalize(path).unwrap_or(path.clone())) {
            continue;
        }
        match read_text(path) {
            Ok((encoding, text)) => {
                sources.add(name(path), text);
                origins.push(Origin { path: path.clone(), encoding });
            }
            Err(error) => result = Err(console.fail(error)),
        }
    }
    result.map(|()| (sources, origins))
}

pub fn read_text(path: &Path) -> Result<(Encoding, String), Diagnostic> {
    let cannot = |code, why| Diagnostic::new(code, format!("can't read {}: {why}", name(path)));
    let bytes = read_bytes(path).map_err(|error| match path.is_dir() {
        true => cannot(Code::Unreadable, "it is a directory".to_owned())
            .help(format!("name its files, as in {}", path.join("*.fgj").display())),
        false => cannot(Code::Unreadable, cause(&error)),
    })?;
    if bytes.len() > limits::FILE_SIZE {
        return Err(fgj_driver::file_too_large(&name(path)));
    }
    Encoding::decode(bytes).map_err(|why| {
        cannot(Code::NotText, why.to_string()).help("if it is a source file, save it as UTF-8")
    })
}

/// Stops one byte past the limit, as a pipe or a device may never end.
fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let most = limits::FILE_SIZE as u64 + 1;
    let mut bytes = Vec::new();
    if is_stdin(path) {
        stdin().take(most).read_to_end(&mut bytes)?;
    } else {
        let file = File::open(path)?;
        bytes.reserve(file.metadata()?.len().min(most) as usize + 1);
        file.take(most).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What diagnostics call the file.
pub fn name(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// The system's error in a few words, without its number.
pub fn cause(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "no such file or directory".to_owned(),
        _ => error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase(),
    }
}

/// Whether `fgj java` wrote this text, which is then no source.
pub fn is_generated(text: &str) -> bool {
    text.starts_with(fgj_java::MARK.trim_end())
}
