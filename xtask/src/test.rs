//! `cargo xtask test` and `cargo xtask conformance`.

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
