//! `fgj infer`

use clap::{ArgGroup, Args, value_parser};
use fgj_driver::Dialect;

use crate::console::{Console, Stop};
use crate::input::{self, Input};
use crate::options::{Format, Options};
use crate::replace::{Change, replace_all};

/// Print the program with every type written
#[derive(Args)]
#[command(group(ArgGroup::new("listing").args(["signatures", "all"]).multiple(true)))]
#[command(after_help = "\
Examples:
  fgj infer pair.fgj
  fgj infer --all --limit 4 pair.fgj
  fgj infer --all --method Pair.swap pair.fgj
  fgj infer --write src/*.fgj
  fgj infer --java --write src/*.java")]
pub struct Infer {
    #[command(flatten)]
    input: Input,
    /// Print one line for each method instead
    #[arg(long)]
    signatures: bool,
    /// Print one line for each maximal typing, the preferred one first
    #[arg(long)]
    all: bool,
    /// The most typings that --all lists for one method
    #[arg(long, value_name = "N", default_value = "16", requires = "all")]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    limit: u32,
    /// List the typings of this method alone
    #[arg(long, value_name = "CLASS.METHOD", requires = "all")]
    method: Option<String>,
    /// Print each decision, conclusion and conflict of the solver on standard error
    #[arg(long)]
    trace: bool,
    /// Write Java: its spellings, and only the type arguments that javac needs
    #[arg(long, conflicts_with = "listing")]
    java: bool,
    /// Replace the files instead: all of them, or none
    #[arg(long, conflicts_with = "listing")]
    write: bool,
}

impl Infer {
    pub fn run(self, options: Options, console: &mut Console) -> Result<(), Stop> {
        let (sources, origins) = input::read(&self.input.files, options, console)?;
        let compilation = input::compile(sources, options.resolving());
        let sources = &compilation.sources;
        let limit = self.limit as usize;

        if self.all || self.signatures {
            let typings = options.tracing(self.trace, |options| {
                compilation.infer(options).and_then(|typed| match (self.all, &self.method) {
                    (_, Some(name)) => compilation.typings_of(
                        &typed,
                        &[compilation.method_named(name)?],
                        limit,
                        options,
                    ),
                    (true, None) => compilation.typings(&typed, limit, options),
                    (false, None) => compilation.signatures(&typed),
                })
            });
            let typings = console.accept(sources, typings)?;
            return console.print_typings(typings, limit);
        }

        let completed =
            options.tracing(self.trace, |options| compilation.infer(options)).and_then(|typed| {
                let wanted = options.format == Format::Json;
                let signatures = wanted.then(|| compilation.signatures(&typed)).transpose()?;
                let dialect = if self.java { Dialect::Java } else { Dialect::Fgj };
                Ok((compilation.complete_in(&typed, dialect)?, signatures))
            });
        let (texts, signatures) = console.accept(sources, completed)?;
        signatures.map(|signatures| console.print_typings(signatures, limit)).transpose()?;
        if !self.write {
            return console.print_files(&texts);
        }
        let files = origins.iter().zip(sources.ids()).zip(&texts);
        let changes =
            files.map(|((origin, id), after)| Change { origin, before: &sources[id].text, after });
        let warnings = replace_all(changes).map_err(|error| console.fail(error))?;
        console.report(sources, &warnings);
        Ok(())
    }
}
