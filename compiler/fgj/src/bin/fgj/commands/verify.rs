//! `fgj verify`

use std::path::PathBuf;

use clap::{Args, ValueHint};
use fgj_source::{Code, Diagnostic};

use crate::console::{Console, Stop};
use crate::input::{Input, is_stdin};
use crate::options::Options;

/// Type-check as plain FGJ, with no inference
#[derive(Args)]
#[command(after_help = "Example:\n  fgj verify completed.fgj --against pair.fgj")]
pub struct Verify {
    #[command(flatten)]
    input: Input,
    /// Also check that the program is a completion of this one; repeat for each of its files
    #[arg(long, value_name = "SOURCE", value_hint = ValueHint::FilePath)]
    against: Vec<PathBuf>,
}

impl Verify {
    pub fn run(self, options: Options, console: &mut Console) -> Result<(), Stop> {
        let reads_stdin = |paths: &[PathBuf]| paths.iter().any(|path| is_stdin(path));
        if reads_stdin(&self.input.files) && reads_stdin(&self.against) {
            let message = "standard input can't be both the program and its source";
            let twice = Diagnostic::new(Code::BadArgument, message);
            return Err(console.fail(twice.help("name a file for one of them")));
        }
        let completed = self.input.as_written(options, console)?;
        let verified = console.accept(&completed.sources, completed.verify(options.strict));
        if !self.against.is_empty() {
            let source = Input { files: self.against }.as_written(options, console)?;
            console.accept(&source.sources, source.resolution())?;
            completed.resolution().value.ok_or(Stop)?;
            console.report(&completed.sources, &completed.differences(source));
        }
        verified.map(drop)
    }
}
