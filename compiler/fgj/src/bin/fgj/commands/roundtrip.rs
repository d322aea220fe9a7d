//! `fgj roundtrip`

use clap::Args;
use fgj_driver::{Bump, Compilation};

use crate::console::{Console, Stop};
use crate::input::{self, Input};
use crate::options::Options;

/// Strip an FGJ program, infer, and compare each method with what was written
#[derive(Args)]
#[command(after_help = "Example:\n  fgj roundtrip typed.fgj")]
pub struct Roundtrip {
    #[command(flatten)]
    input: Input,
}

impl Roundtrip {
    pub fn run(self, options: Options, console: &mut Console) -> Result<(), Stop> {
        let (sources, _) = input::read(&self.input.files, options, console)?;
        let arena = Bump::new();
        let mut compilation = Compilation::as_written(&arena, sources, options.resolving());
        let report = options.solving(|options| fgj_roundtrip::roundtrip(&mut compilation, options));
        let report = console.accept(&compilation.sources, report)?;
        let printed = console.print(report.show(&compilation));
        console.report(&compilation.sources, report.whole.err().as_slice());
        printed
    }
}
