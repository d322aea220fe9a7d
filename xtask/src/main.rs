//! Project automation, run as `cargo xtask COMMAND`.

mod cargo;
mod test;

use std::process::ExitCode;

use clap::Parser;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Run all tests
    Test,
    /// Run the golden cases
    Conformance(test::Conformance),
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Test => test::all(),
        Task::Conformance(conformance) => conformance.run(),
    };
    result.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
