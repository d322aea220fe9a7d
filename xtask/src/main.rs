//! Project automation, run as `cargo xtask COMMAND`.

mod bench;
mod cargo;
mod mutation;
mod playground;
mod test;
mod tokens;
mod workload;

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
    /// Run the property tests on many more programs
    Properties(test::Properties),
    /// Measure each workload beside its baseline
    Bench(bench::Bench),
    /// Print one input of the benchmark
    Workload(workload::Workload),
    /// Seed single faults into programs, and measure how often the error points at them
    Faults(mutation::Faults),
    /// Look for inputs that crash the compiler or break one of its promises
    Fuzz(mutation::Fuzz),
    /// Build the playground as a static site in target/playground
    Playground(playground::Playground),
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Test => test::all(),
        Task::Conformance(conformance) => conformance.run(),
        Task::Properties(properties) => properties.run(),
        Task::Bench(bench) => bench.run(),
        Task::Workload(workload) => workload.run(),
        Task::Faults(faults) => faults.run(),
        Task::Fuzz(fuzz) => fuzz.run(),
        Task::Playground(playground) => playground.run(),
    };
    result.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
