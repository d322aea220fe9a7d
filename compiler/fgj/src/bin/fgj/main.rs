//! The `fgj` command.

mod arguments;
mod attributes;
mod commands;
mod console;
mod huge_pages;
mod input;
mod json;
mod memory_cap;
mod options;
mod progress;
mod replace;
mod supervisor;

use clap::{CommandFactory, FromArgMatches, Parser};

use commands::Command;
use options::Options;

/// Featherweight Generic Java with global type inference
#[derive(Parser)]
#[command(name = "fgj", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten, next_help_heading = "Global options")]
    options: Options,
}

const AFTER_HELP: &str = "\
Examples:
  fgj infer pair.fgj      Print the program with every type written
  fgj run pair.fgj        Print the value of its main expression
  fgj help infer          Show the options of one command

Exit status:
  0 success, 1 program rejected, 2 wrong usage or file error,
  3 evaluation failed, 4 limit reached, 70 bug in fgj";

fn main() {
    let matches = Cli::command().color(options::color_for_usage()).get_matches();
    let Cli { command, options } = Cli::from_arg_matches(&matches).unwrap_or_else(|e| e.exit());
    supervisor::supervise(command, options)
}
