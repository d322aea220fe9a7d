//! The `fgj` binary under test.

use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::OnceLock;
use std::{env, fmt};

/// `$FGJ` if that is set, and otherwise the workspace's binary, built in the profile of the test.
pub fn binary() -> &'static Path {
    static BINARY: OnceLock<PathBuf> = OnceLock::new();
    BINARY.get_or_init(|| match env::var_os("FGJ") {
        Some(path) => std::path::absolute(path).expect("FGJ is not empty"),
        None => build(),
    })
}

/// Cargo builds a binary only for the tests of its own package.
fn build() -> PathBuf {
    let test = env::current_exe().expect("the test has a path");
    let directory = test.ancestors().nth(2).expect("the test is in target/PROFILE/deps");
    let profile = directory.file_name().filter(|&name| name != "debug").unwrap_or("dev".as_ref());
    let built = Command::new(env!("CARGO"))
        .args(["build", "--quiet", "--workspace", "--bin", "fgj", "--profile"])
        .arg(profile)
        .current_dir(crate::root())
        .status();
    assert!(built.is_ok_and(|status| status.success()), "fgj does not build");
    directory.join(format!("fgj{}", env::consts::EXE_SUFFIX))
}

/// How a command ended, and what it printed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    /// A signal counts as -1.
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Runs `fgj` with `input` on its standard input, which the argument `-` reads.
pub fn fgj(args: &[&str], input: impl AsRef<[u8]>) -> Answer {
    let mut stdin = tempfile::tempfile().expect("there is room for a temporary file");
    stdin.write_all(input.as_ref()).and_then(|()| stdin.rewind()).expect("the input is written");
    Command::new(binary()).args(args).stdin(stdin).output().expect("fgj starts").into()
}

impl Answer {
    /// The standard output of a command that must have succeeded.
    pub fn success(self) -> crate::Result<String> {
        crate::ensure!(self.status == 0, "a command that should succeed failed:\n{self}");
        Ok(self.stdout)
    }
}

impl From<Output> for Answer {
    fn from(output: Output) -> Self {
        Self {
            status: output.status.code().unwrap_or(-1),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }
}

/// As a transcript shows it: the output, the errors, and the status unless it is 0.
impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for stream in [self.stdout.trim_end(), self.stderr.trim_end()] {
            stream.lines().try_for_each(|line| writeln!(f, "{line}"))?;
        }
        if self.status == 0 { Ok(()) } else { writeln!(f, "[exit {}]", self.status) }
    }
}
