//! `fgj explain`

use clap::Args;
use fgj_source::{Code, Diagnostic};

use crate::console::{Console, Stop};

/// Explain an error code
#[derive(Args)]
#[command(after_help = "Example:\n  fgj explain --code E0401")]
pub struct Explain {
    /// Explain a diagnostic's code, with an example
    #[arg(long)]
    code: String,
}

impl Explain {
    pub fn run(self, console: &mut Console) -> Result<(), Stop> {
        explain_code(&self.code, console)
    }
}

fn explain_code(code: &str, console: &mut Console) -> Result<(), Stop> {
    let Some(explanation) = Code::named(code).and_then(Code::explanation) else {
        let unknown = Diagnostic::new(Code::BadArgument, format!("there is no code `{code}`"));
        return Err(console.fail(unknown.help("a code is what stands in `error[E0401]`")));
    };
    console.print(format_args!("{explanation}\n"))
}
