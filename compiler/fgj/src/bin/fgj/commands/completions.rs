//! `fgj completions`

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::Cli;
use crate::console::{Console, Stop};

/// Print a shell's completion script for fgj
#[derive(Args)]
#[command(after_help = "\
Example:
  fgj completions bash > ~/.local/share/bash-completion/completions/fgj")]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn run(self, console: &mut Console) -> Result<(), Stop> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "fgj", &mut script);
        console.print(String::from_utf8_lossy(&script))
    }
}
