//! `fgj derive`

use clap::Args;

use crate::console::{Console, Stop};
use crate::input::Input;
use crate::options::Options;

/// Print the typing derivation of a method, rule by rule
#[derive(Args)]
#[command(after_help = "\
Examples:
  fgj derive pair.fgj Pair.setfst
  fgj derive pair.fgj Pair.setfst --latex > setfst.tex && pdflatex setfst.tex")]
pub struct Derive {
    #[command(flatten)]
    input: Input,
    /// The method, with its class
    #[arg(value_name = "Class.method")]
    method: String,
    /// Print a LaTeX document with the proof tree
    #[arg(long)]
    latex: bool,
}

impl Derive {
    pub fn run(self, options: Options, console: &mut Console) -> Result<(), Stop> {
        let compilation = self.input.compile(options, console)?;
        let inferred = options.solving(|options| compilation.infer(options));
        let tree = inferred.and_then(|typed| {
            Ok(compilation.derive(&typed, compilation.method_named(&self.method)?))
        });
        let tree = console.accept(&compilation.sources, tree)?;
        console.print(if self.latex { tree.latex() } else { tree.text() })
    }
}
