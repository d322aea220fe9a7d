//! `fgj erase`

use clap::Args;
use fgj_erase::Erasure;

use crate::console::{Console, Stop};
use crate::input::Input;
use crate::options::Options;

/// Print the program as FJ, with casts in place of generics
#[derive(Args)]
#[command(after_help = "Example:\n  fgj erase pair.fgj | fgj verify -")]
pub struct Erase {
    #[command(flatten)]
    input: Input,
}

impl Erase {
    pub fn run(self, options: Options, console: &mut Console) -> Result<(), Stop> {
        let compilation = self.input.compile(options, console)?;
        let inferred = options.solving(|options| compilation.infer(options));
        let erased = inferred
            .and_then(|typed| Erasure::new(compilation.program(), &typed.derivation).print());
        let erased = console.accept(&compilation.sources, erased)?;
        console.print(erased)
    }
}
