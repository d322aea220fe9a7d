//! `cargo xtask test`, `conformance` and `properties`.

use clap::Args;

use crate::Result;
use crate::cargo::{cargo, succeed};

pub fn all() -> Result {
    succeed(&mut cargo(&["test", "--workspace", "--no-fail-fast", "--quiet"]))
}

#[derive(Args)]
pub struct Conformance {
    /// Run only the cases whose path contains this
    filter: Option<String>,
    /// Make the actual output the expected one
    #[arg(long)]
    bless: bool,
}

impl Conformance {
    pub fn run(self) -> Result {
        let mut command = cargo(&["test", "--workspace", "--no-fail-fast"]);
        command.args(["--test", "golden", "--test", "docs", "--", "--quiet"]);
        succeed(command.args(self.filter).envs(self.bless.then_some(("FGJ_BLESS", "1"))))
    }
}

#[derive(Args)]
pub struct Properties {
    /// Run only the properties whose name contains this
    filter: Option<String>,
    /// How many times more programs to try than `cargo xtask test` does
    #[arg(long, default_value = "50", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    scale: u32,
    /// Picks the programs; `cargo xtask test` uses 0
    #[arg(long, default_value = "1")]
    seed: u32,
    /// After how many seconds a search counts as stuck
    #[arg(long, default_value = "10")]
    timeout: u32,
}

impl Properties {
    pub fn run(self) -> Result {
        let mut command =
            cargo(&["test", "--release", "--package", "fgj-testsuite", "--test", "properties"]);
        command.env("FGJ_SCALE", self.scale.to_string()).env("FGJ_SEED", self.seed.to_string());
        command.env("FGJ_TIMEOUT", self.timeout.to_string());
        succeed(command.args(["--", "--show-output"]).args(self.filter))
    }
}
