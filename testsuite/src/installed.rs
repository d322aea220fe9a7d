//! The other programs that some tests need.

use std::io::{Write, stderr};
use std::process::Command;

/// Whether the command succeeds. If not, says that the test which asked is skipped.
pub fn is_installed(program: &str, args: &[&str]) -> bool {
    let works = Command::new(program).args(args).output().is_ok_and(|done| done.status.success());
    if !works {
        // The test harness would swallow `eprintln!`.
        let _ = writeln!(stderr(), "SKIPPED: a test needs `{program} {}` to work", args.join(" "));
    }
    works
}
