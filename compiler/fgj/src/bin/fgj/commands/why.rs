//! `fgj why`

use clap::Args;
use fgj_driver::Solver;
use fgj_source::{Code, Diagnostic};

use crate::console::{Console, Stop};
use crate::input::Input;
use crate::options::Options;

/// Say what forces each part of a method's signature, or which rule chose it
#[derive(Args)]
#[command(after_help = "Example:\n  fgj why pets.fgj Owner.greet")]
pub struct Why {
    #[command(flatten)]
    input: Input,
    /// The method, with its class
    #[arg(value_name = "Class.method")]
    method: String,
}

impl Why {
    pub fn run(self, options: Options, console: &mut Console) -> Result<(), Stop> {
        let compilation = self.input.compile(options, console)?;
        let why = options.solving(|options| {
            compilation.infer(options).and_then(|_| match options.solver {
                Solver::Default => {
                    compilation.why(compilation.method_named(&self.method)?, options)
                }
                Solver::Paper => {
                    Err(Diagnostic::new(Code::BadArgument, "`why` is about the default solver")
                        .help("`fgj explain` follows the paper's algorithm"))
                }
            })
        });
        let why = console.accept(&compilation.sources, why)?;
        console.print_why(compilation, why)
    }
}
