//! `fgj run`

use std::path::PathBuf;

use clap::{Args, ValueHint};
use fgj_runtime::{Reducer, Semantics};
use fgj_source::{Diagnostic, Sources};

use crate::console::{Console, Stop};
use crate::input;
use crate::options::Options;

/// Evaluate the main expression and print its value
#[derive(Args)]
#[command(
    after_help = "Examples:\n  fgj run pair.fgj\n  fgj run --trace pair.fgj -e 'new Pair(1, 2).fst'"
)]
pub struct Run {
    /// The files of the program; `-` is standard input
    #[arg(required_unless_present = "expression", value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// Evaluate this in place of the main expression; it may start with imports
    #[arg(short, long, value_name = "EXPR", allow_hyphen_values = true)]
    expression: Option<String>,
    /// Print each reduction step, with the name of its rule
    #[arg(long)]
    trace: bool,
    /// Reduce with type arguments, as FGJ does, in place of erasing them
    #[arg(long)]
    typed: bool,
    /// Give up after this many reduction steps
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,
}

impl Run {
    pub fn run(self, options: Options, console: &mut Console) -> Result<(), Stop> {
        let (mut sources, _) = input::read(&self.files, options, console)?;
        let expression = self.expression.map(|text| sources.add("<expression>", text));
        let compilation =
            input::compile(sources, fgj_resolve::Options { expression, ..options.resolving() });
        let (program, sources) = (compilation.program(), &compilation.sources);
        let inferred = options.solving(|options| compilation.infer(options));
        let derivation = &console.accept(sources, inferred)?.derivation;
        let main = compilation.main().map_err(|why| console.fail(why))?;

        let semantics = if self.typed { Semantics::Typed } else { Semantics::Erased };
        let value = if self.trace || self.typed {
            let mut reducer = Reducer::new(program, derivation, main, semantics, self.fuel);
            if self.trace {
                trace(&mut reducer, semantics, sources, console)?;
            }
            reducer.finish()
        } else {
            fgj_runtime::run(program, derivation, main, self.fuel)
        };
        let value = or_report(value, sources, console)?;
        console.print(format_args!("{value}\n"))
    }
}

/// Prints the first term, and then each rule with the term that it leads to.
fn trace(
    reducer: &mut Reducer,
    semantics: Semantics,
    sources: &Sources,
    console: &mut Console,
) -> Result<(), Stop> {
    let mut rule = Some("");
    while let Some(name) = rule {
        let term = or_report(reducer.show(), sources, console)?;
        console.print(format_args!(
            "{name:<9} {} {term}\n",
            if name.is_empty() { "  " } else { "->" }
        ))?;
        rule = or_report(reducer.step(), sources, console)?.map(|rule| rule.name(semantics));
    }
    Ok(())
}

fn or_report<T>(
    result: Result<T, Diagnostic>,
    sources: &Sources,
    console: &mut Console,
) -> Result<T, Stop> {
    result.map_err(|why| {
        console.report(sources, &[why]);
        Stop
    })
}
