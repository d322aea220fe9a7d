//! `fgj check`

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
        let inferred = options.tracing(self.trace, |options| compilation.infer(options));
        console.accept(&compilation.sources, inferred).map(drop)
    }
}
