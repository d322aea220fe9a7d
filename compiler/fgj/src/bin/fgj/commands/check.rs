//! `fgj check`

use std::io::{Write, stderr};

use clap::Args;

use crate::console::{Console, Stop};
use crate::input::Input;
use crate::options::Options;

/// Infer and verify; silent on success
#[derive(Args)]
#[command(after_help = "Example:\n  fgj check list.fgj main.fgj")]
pub struct Check {
    #[command(flatten)]
    input: Input,
    /// Print each decision, conclusion and conflict of the solver on standard error
    #[arg(long)]
    trace: bool,
}

impl Check {
    pub fn run(self, options: Options, console: &mut Console) -> Result<(), Stop> {
        let compilation = self.input.compile(options, console)?;
        let inferred = options.solving(|options| {
            // A reader that has gone away wants no more of it.
            let tell = |line: &str| _ = writeln!(stderr(), "{line}");
            let trace = self.trace.then_some(&tell as &dyn Fn(&str));
            compilation.infer(fgj_driver::Options { trace, ..options })
        });
        console.accept(&compilation.sources, inferred).map(drop)
    }
}
