//! `fgj java`

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use fgj_java::{JavaFile, MAIN_CLASS, MARK, Package};
use fgj_source::Diagnostic;

use crate::console::{Console, Stop};
use crate::input::{self, Input, cause};
use crate::options::Options;
use crate::replace::unwritable;

/// Write the program as Java sources
#[derive(Args)]
#[command(after_help = "\
Examples:
  fgj java pair.fgj -o out && javac -d out out/*.java && java -cp out FgjMain
  fgj java pair.fgj -o src/com/example/pairs --package com.example.pairs")]
pub struct Java {
    #[command(flatten)]
    input: Input,
    /// Where the sources go, in place of those from an earlier run
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    output: PathBuf,
    /// The package of the classes, in place of the one that the program declares
    #[arg(long, value_name = "NAME")]
    package: Option<Package>,
}

impl Java {
    pub fn run(self, options: Options, console: &mut Console) -> Result<(), Stop> {
        let compilation = self.input.compile(options, console)?;
        let inferred = options.solving(|options| compilation.infer(options));
        let translated = inferred.and_then(|typed| compilation.java(&typed, self.package));
        let files = console.accept(&compilation.sources, translated)?;
        write_all(&self.output, &files).map_err(|why| console.fail(why))
    }
}

fn failed(path: &Path, error: &io::Error) -> Diagnostic {
    unwritable(path, cause(error))
}

/// Touches no source that an earlier run did not write. What that run left over must go, or
/// `javac DIR/*.java` would take it for a part of this program.
fn write_all(directory: &Path, files: &[JavaFile]) -> Result<(), Diagnostic> {
    if directory.is_file() {
        return Err(unwritable(directory, "it is not a directory"));
    }
    fs::create_dir_all(directory).map_err(|error| failed(directory, &error))?;
    let paths: Vec<PathBuf> = files.iter().map(|file| directory.join(&file.name)).collect();
    if let Some(foreign) = paths.iter().find(|path| is_foreign(path)) {
        return Err(unwritable(foreign, "it exists, and `fgj java` did not write it")
            .help("move it, or choose another directory"));
    }
    remove_compiled_main(directory)?;
    let current: HashSet<&PathBuf> = paths.iter().collect();
    for entry in fs::read_dir(directory).map_err(|error| failed(directory, &error))? {
        let path = entry.map_err(|error| failed(directory, &error))?.path();
        if path.extension().is_some_and(|found| found == "java")
            && !current.contains(&path)
            && is_generated(&path)
        {
            fs::remove_file(&path).map_err(|error| failed(&path, &error))?;
        }
    }
    paths.iter().zip(files).try_for_each(|(path, file)| {
        fs::write(path, &file.text).map_err(|error| {
            // Cut off before the end of its mark, the file would be foreign to the next run.
            let _ = fs::remove_file(path);
            failed(path, &error)
        })
    })
}

/// What `javac -d DIR` made of an earlier `FgjMain.java` would print that program's value.
fn remove_compiled_main(directory: &Path) -> Result<(), Diagnostic> {
    let (source, support) =
        (directory.join(format!("{MAIN_CLASS}.java")), directory.join("Fgj.java"));
    if is_foreign(&source) || !is_generated(&support) {
        return Ok(());
    }
    let packaged =
        package_of(&support).map(|package| directory.join(PathBuf::from_iter(package.parts())));
    for directory in packaged.iter().map(PathBuf::as_path).chain([directory]) {
        let compiled = directory.join(format!("{MAIN_CLASS}.class"));
        if compiled.is_file() {
            fs::remove_file(&compiled).map_err(|error| failed(&compiled, &error))?;
        }
    }
    Ok(())
}

/// A generated file has its package on the line after the mark and a blank one.
fn package_of(generated: &Path) -> Option<Package> {
    let line = BufReader::new(File::open(generated).ok()?).lines().nth(2)?.ok()?;
    line.strip_prefix("package ")?.strip_suffix(';')?.parse().ok()
}

fn is_foreign(path: &Path) -> bool {
    (path.exists() || path.is_symlink()) && !is_generated(path)
}

fn is_generated(path: &Path) -> bool {
    let mut start = [0; MARK.len()];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && str::from_utf8(&start).is_ok_and(input::is_generated)
}
