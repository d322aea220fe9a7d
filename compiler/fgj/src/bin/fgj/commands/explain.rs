//! `fgj explain`

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use fgj_source::{Code, Diagnostic};

use crate::console::{Console, Stop};
use crate::input;
use crate::options::Options;

/// Show the paper's algorithm at work on a program, or explain an error code
#[derive(Args)]
#[command(
    override_usage = "fgj explain <FILE>... [Class.method]\n       fgj explain --code <CODE>"
)]
#[command(after_help = "\
Examples:
  fgj explain pair.fgj Pair.setfst
  fgj explain --code E0401")]
pub struct Explain {
    /// The files of the program, and then the one method to explain, if not all
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath, required_unless_present = "code")]
    arguments: Vec<PathBuf>,
    /// Explain a diagnostic's code, with an example
    #[arg(long, conflicts_with = "arguments")]
    code: Option<String>,
}

impl Explain {
    pub fn run(mut self, options: Options, console: &mut Console) -> Result<(), Stop> {
        if let Some(code) = &self.code {
            return explain_code(code, console);
        }
        if let [only] = &self.arguments[..]
            && let Some(code) = only.to_str().and_then(Code::named).filter(|_| !only.exists())
        {
            let message = format!("`{}` is a code, and not a file", only.display());
            let help = format!("write `fgj explain --code {}`", code.as_str());
            return Err(console.fail(Diagnostic::new(Code::BadArgument, message).help(help)));
        }
        let has_files = self.arguments.len() > 1;
        let method = self.arguments.pop_if(|last| has_files && is_method(last));
        let method = method.as_ref().map(|name| name.to_string_lossy());
        let (sources, _) = input::read(&self.arguments, options, console)?;
        let compilation = input::compile(sources, options.resolving());
        let explanation =
            options.solving(|options| compilation.explain(method.as_deref(), options.budget));
        let explanation = console.accept(&compilation.sources, explanation)?;
        let printed = console.print(&explanation);
        console.report(&compilation.sources, explanation.failure.as_slice());
        printed
    }
}

/// `Pair.swap` could name a file too, and does if there is one.
fn is_method(argument: &Path) -> bool {
    let is_path =
        argument.components().count() > 1 || argument.extension().is_some_and(|e| e == "fgj");
    !(is_path || input::is_stdin(argument) || argument.exists())
}

fn explain_code(code: &str, console: &mut Console) -> Result<(), Stop> {
    let Some(explanation) = Code::named(code).and_then(Code::explanation) else {
        let unknown = Diagnostic::new(Code::BadArgument, format!("there is no code `{code}`"));
        return Err(console.fail(unknown.help("a code is what stands in `error[E0401]`")));
    };
    console.print(format_args!("{explanation}\n"))
}
