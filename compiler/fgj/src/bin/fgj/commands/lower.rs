//! `fgj lower`

use clap::Args;

use crate::console::{Console, Stop};
use crate::input::Input;
use crate::options::Options;

/// Print the program in the core language, without Java's sugar
#[derive(Args)]
#[command(after_help = "Example:\n  fgj lower Shapes.java | fgj infer -")]
pub struct Lower {
    #[command(flatten)]
    input: Input,
}

impl Lower {
    pub fn run(self, options: Options, console: &mut Console) -> Result<(), Stop> {
        let compilation = self.input.as_written(options, console)?;
        let text = console.accept(&compilation.sources, compilation.lower())?;
        console.print(text)
    }
}
