//! Reads the files of a program.

use std::collections::HashSet;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, stdin};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use fgj_driver::{Bump, Compilation};
use fgj_source::{
    Code, Decoded, Diagnostic, Encoding, FileId, NotText, SourceFile, Sources, Span, limits,
};

use crate::arguments::files_of;
use crate::console::{Console, Stop};
use crate::options::Options;

#[derive(Args)]
pub struct Input {
    /// The files of the program, or directories of them; `-` is standard input
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::AnyPath)]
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
        Ok(compile(read(&self.files, options, console)?.0, options.resolving()))
    }

    /// The same, for a command that does no inference.
    pub fn as_written(
        &self,
        options: Options,
        console: &mut Console,
    ) -> Result<&'static Compilation<'static>, Stop> {
        let sources = read(&self.files, options, console)?.0;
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
pub fn read(
    arguments: &[PathBuf],
    options: Options,
    console: &mut Console,
) -> Result<(Sources, Vec<Origin>), Stop> {
    let (mut sources, mut origins, mut result) = (Sources::default(), Vec::new(), Ok(()));
    let (mut seen, mut warnings) = (HashSet::new(), Vec::new());
    for files in arguments.iter().map(|argument| files_of(argument)) {
        let files = files.map_err(|error| result = Err(console.fail(error))).unwrap_or_default();
        for path in files {
            if !seen.insert(fs::canonicalize(&path).unwrap_or(path.clone())) {
                continue;
            }
            match read_text(&path, options.encoding) {
                Ok(Decoded { encoding, text, is_unsure }) => {
                    let file = sources.add(name(&path), text);
                    warnings.extend(is_unsure.then(|| unsure(&sources, file, encoding)));
                    origins.push(Origin { path, encoding });
                }
                Err(error) => result = Err(console.fail(error)),
            }
        }
    }
    console.report(&sources, &warnings);
    result.map(|()| (sources, origins))
}

pub fn read_text(path: &Path, named: Option<Encoding>) -> Result<Decoded, Diagnostic> {
    let bytes =
        read_bytes(path).map_err(|error| unreadable(Code::Unreadable, path, cause(&error)))?;
    if bytes.len() > limits::FILE_SIZE {
        return Err(fgj_driver::file_too_large(&name(path)));
    }
    Encoding::decode(bytes, named).map_err(|why| {
        unreadable(Code::NotText, path, why).help(match why {
            NotText::BrokenUtf8 { .. } | NotText::NotAsNamed { .. } => {
                "save it as UTF-8, or name its encoding with `--encoding`"
            }
            _ => "if it is a source file, save it as UTF-8",
        })
    })
}

pub fn unreadable(code: Code, path: &Path, why: impl Display) -> Diagnostic {
    Diagnostic::new(code, format!("can't read {}: {why}", name(path)))
}

/// Shows the first characters that depend on the guess, for the user to judge.
fn unsure(sources: &Sources, file: FileId, encoding: Encoding) -> Diagnostic {
    let SourceFile { name, text, .. } = &sources[file];
    let start = text.find(|c: char| !c.is_ascii()).unwrap_or_default();
    let end =
        text[start..].find(|c: char| c.is_ascii()).map_or(text.len(), |length| start + length);
    Diagnostic::new(
        Code::GuessedEncoding,
        format!("{name} is read as {encoding}, which is a guess"),
    )
    .label(Span { file, start: start as u32, end: end as u32 }, "is this what you wrote?")
    .help(format!("save it as UTF-8, or name its encoding, as in `--encoding {encoding}`"))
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
    text.starts_with(fgj_java::MARK)
}
