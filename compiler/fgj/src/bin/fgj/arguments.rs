//! From the paths on the command line to the files that they stand for.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use fgj_source::{Code, Diagnostic, has_extension};
use walkdir::{DirEntry, WalkDir};

use crate::input::{cause, is_generated, is_stdin, unreadable};

/// The files that one argument stands for, in the order of their names.
pub fn files_of(argument: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut files = Vec::new();
    for path in matches(argument) {
        match !is_stdin(&path) && path.is_dir() {
            true => files.extend(sources_below(&path)?),
            false => files.push(path),
        }
    }
    if files.is_empty() {
        let why = "it has no `.fgj` or `.java` file";
        return Err(unreadable(Code::Unreadable, argument, why));
    }
    Ok(files)
}

/// Expands `*` and `?` as a Unix shell does, since the shells of Windows leave that to the program.
fn matches(argument: &Path) -> Vec<PathBuf> {
    let pattern = argument.to_str().filter(|text| text.contains(['*', '?']) && !argument.exists());
    let options = glob::MatchOptions {
        case_sensitive: !cfg!(windows),
        require_literal_separator: true,
        require_literal_leading_dot: true,
    };
    let found = pattern.and_then(|text| glob::glob_with(&text.replace('[', "[[]"), options).ok());
    let found: Vec<_> = found.into_iter().flatten().flatten().collect();
    if found.is_empty() { vec![argument.to_owned()] } else { found }
}

/// At any depth, as Java keeps a package in a directory. Hidden entries are left out, and so is what
/// `fgj java` wrote.
fn sources_below(directory: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let is_shown = |entry: &DirEntry| !entry.file_name().as_encoded_bytes().starts_with(b".");
    let entries = WalkDir::new(directory).min_depth(1).sort_by_file_name().into_iter();
    let mut sources = Vec::new();
    for entry in entries.filter_entry(is_shown) {
        let path = entry.map(DirEntry::into_path).map_err(|error| {
            let why = error.io_error().map_or_else(|| error.to_string(), cause);
            unreadable(Code::Unreadable, error.path().unwrap_or(directory), why)
        })?;
        let is_java = || has_extension(&path, "java") && !starts_as_generated(&path);
        let is_source = !path.is_dir() && (has_extension(&path, "fgj") || is_java());
        sources.extend(is_source.then_some(path));
    }
    Ok(sources)
}

fn starts_as_generated(path: &Path) -> bool {
    let mut start = String::new();
    let read = |file: File| file.take(fgj_java::MARK.len() as u64).read_to_string(&mut start);
    File::open(path).and_then(read).is_ok() && is_generated(&start)
}
