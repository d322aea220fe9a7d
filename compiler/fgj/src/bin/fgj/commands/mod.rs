//! The commands, each in a file of its own.

mod check;
mod completions;
mod derive;
mod erase;
mod explain;
mod infer;
mod java;
mod lower;
mod lsp;
mod roundtrip;
mod run;
mod strip;
mod verify;
mod why;

use clap::Subcommand;

use crate::console::{Console, Stop};
use crate::options::Options;

#[derive(Subcommand)]
pub enum Command {
    Infer(infer::Infer),
    Check(check::Check),
    Verify(verify::Verify),
    Run(run::Run),
    Strip(strip::Strip),
    Roundtrip(roundtrip::Roundtrip),
    Lower(lower::Lower),
    Erase(erase::Erase),
    Java(java::Java),
    Explain(explain::Explain),
    Why(why::Why),
    Derive(derive::Derive),
    Lsp(lsp::Lsp),
    Completions(completions::Completions),
}

impl Command {
    pub fn run(self, options: Options, console: &mut Console) -> Result<(), Stop> {
        match self {
            Self::Infer(command) => command.run(options, console),
            Self::Check(command) => command.run(options, console),
            Self::Verify(command) => command.run(options, console),
            Self::Run(command) => command.run(options, console),
            Self::Strip(command) => command.run(options, console),
            Self::Roundtrip(command) => command.run(options, console),
            Self::Explain(command) => command.run(options, console),
            Self::Why(command) => command.run(options, console),
            Self::Derive(command) => command.run(options, console),
            Self::Lower(command) => command.run(options, console),
            Self::Erase(command) => command.run(options, console),
            Self::Java(command) => command.run(options, console),
            Self::Lsp(command) => command.run(options),
            Self::Completions(command) => command.run(console),
        }
    }

    /// A server outlives a panic or a hard program, so the supervisor leaves it alone.
    pub fn is_server(&self) -> bool {
        matches!(self, Self::Lsp(_))
    }
}
