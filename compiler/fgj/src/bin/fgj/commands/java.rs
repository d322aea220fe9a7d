//! `fgj java`

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use fgj_java::{JavaFile, MARK};
use fgj_source::Diagnostic;

use crate::console::{Console, Stop};
use crate::input::{Input, cause};
use crate::options::Options;
use crate::replace::unwritable;

/// Write the program as Java sources
#[derive(Args)]
#[command(
    after_help = "Example:\n  fgj java pair.fgj -o out && javac -d out out/*.java && java -cp out FgjMain"
)]
pub struct Java {
    #[command(flatten)]
    input: Input,
    /// Where the sources go, in place of those from an earlier run
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    output: PathBuf,
}

impl Java {
    pub fn run(self, options: Options, console: &mut Console) -> Result<(), Stop> {
        let compilation = self.input.compile(options, console)?;
        let inferred = options.solving(|options| compilation.infer(options));
        let translated = inferred
            .and_then(|typed| fgj_java::translate(compilation.program(), &typed.derivation));
        let files = console.accept(&compilation.sources, translated)?;
        write_all(&self.output, &files).map_err(|why| console.fail(why))
    }
}

/// Touches no file that an earlier run did not write. What that run left over must go, or
/// `javac DIR/*.java` would take it for a part of this program.
fn write_all(directory: &Path, files: &[JavaFile]) -> Result<(), Diagnostic> {
    let failed = |path: &Path, error: io::Error| unwritable(path, cause(&error));
    if directory.is_file() {
        return Err(unwritable(directory, "it is not a directory"));
    }
    fs::create_dir_all(directory).map_err(|error| failed(directory, error))?;
    let paths: Vec<PathBuf> = files.iter().map(|file| directory.join(&file.name)).collect();
    let is_foreign = |path: &&PathBuf| (path.exists() || path.is_symlink()) && !is_generated(path);
    if let Some(foreign) = paths.iter().find(is_foreign) {
        return Err(unwritable(foreign, "it exists, and `fgj java` did not write it")
            .help("move it, or choose another directory"));
    }
    let current: HashSet<&PathBuf> = paths.iter().collect();
    for entry in fs::read_dir(directory).map_err(|error| failed(directory, error))? {
        let path = entry.map_err(|error| failed(directory, error))?.path();
        if path.extension().is_some_and(|found| found == "java")
            && !current.contains(&path)
            && is_generated(&path)
        {
            fs::remove_file(&path).map_err(|error| failed(&path, error))?;
        }
    }
    paths.iter().zip(files).try_for_each(|(path, file)| {
        fs::write(path, &file.text).map_err(|error| {
            // Cut off before the end of its mark, the file would be foreign to the next run.
            let _ = fs::remove_file(path);
            failed(path, error)
        })
    })
}

fn is_generated(path: &Path) -> bool {
    let mut start = [0; MARK.len()];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == MARK.as_bytes()
}
