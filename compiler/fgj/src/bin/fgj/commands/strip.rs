//! `fgj strip`

use clap::Args;

use crate::console::{Console, Stop};
use crate::input::Input;
use crate::options::Options;

/// Remove the annotations that inference can find again
#[derive(Args)]
#[command(
    after_help = "Example:\n  fgj strip --keep-abstract typed.fgj | fgj infer --signatures -"
)]
pub struct Strip {
    #[command(flatten)]
    input: Input,
    /// Keep the signature of a method that has no body, or only calls itself
    #[arg(long)]
    keep_abstract: bool,
}

impl Strip {
    pub fn run(self, options: Options, console: &mut Console) -> Result<(), Stop> {
        let compilation = self.input.as_written(options, console)?;
        let texts = console.accept(&compilation.sources, compilation.strip(self.keep_abstract))?;
        console.print_files(&texts)
    }
}
