//! The binary under test, run as a process so that a crash or a hang can be seen.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;

use tempfile::TempDir;
use wait_timeout::ChildExt;

use crate::Result;
use crate::cargo::release_binary;

/// Well above the `--timeout` that any command is given here.
const PATIENCE: Duration = Duration::from_secs(20);

pub struct Subject {
    binary: PathBuf,
    scratch: TempDir,
}

pub struct Answer {
    pub input: Vec<u8>,
    /// Missing if the process hung or died of a signal.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Subject {
    pub fn new() -> Result<Self> {
        Ok(Self { binary: release_binary()?, scratch: TempDir::new()? })
    }

    /// Runs `fgj COMMAND input.fgj` in a scratch directory.
    pub fn run(&self, command: &str, input: impl AsRef<[u8]>) -> Result<Answer> {
        let path = |name| self.scratch.path().join(name);
        let input = input.as_ref().to_vec();
        fs::write(path("input.fgj"), &input)?;
        let mut child = Command::new(&self.binary)
            .args(command.split(' '))
            .arg("input.fgj")
            .current_dir(&self.scratch)
            .stdin(Stdio::null())
            .stdout(File::create(path("stdout"))?)
            .stderr(File::create(path("stderr"))?)
            .spawn()?;
        if child.wait_timeout(PATIENCE)?.is_none() {
            child.kill()?;
        }
        let status = child.wait()?.code();
        let read = |name| fs::read(path(name)).map(|b| String::from_utf8_lossy(&b).into_owned());
        Ok(Answer { input, status, stdout: read("stdout")?, stderr: read("stderr")? })
    }
}
