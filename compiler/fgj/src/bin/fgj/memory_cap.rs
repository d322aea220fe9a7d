//! Living under `ulimit -v` or `ulimit -d`, which graders set.
//!
//! When the system refuses memory, a Rust program aborts and can't say why. So under a cap the
//! command runs itself again as a child, and the parent turns that abort into a diagnostic.

use fgj_source::{Code, Diagnostic, limits};

/// The stack gets this share of a cap, and the heap the rest.
const STACK_SHARE: usize = 4;

pub fn is_capped() -> bool {
    cap().is_some()
}

pub fn stack_size() -> usize {
    cap().map_or(limits::STACK_SIZE, |cap| limits::STACK_SIZE.min(cap / STACK_SHARE))
}

pub fn exceeded() -> Diagnostic {
    match cap() {
        Some(cap) => {
            let message =
                format!("this needs more than the {} MiB of memory that it may have", cap >> 20);
            Diagnostic::new(Code::OutOfMemory, message)
                .help("raise the limit that `ulimit -a` shows")
        }
        None => Diagnostic::new(Code::OutOfMemory, "the system has no more memory"),
    }
}

pub use system::*;

#[cfg(unix)]
mod system {
    use std::os::unix::process::{ExitStatusExt, parent_id};
    use std::{env, process};

    use fgj_source::Diagnostic;
    use rustix::process::{Resource, Signal, getrlimit};

    /// In the child's environment, the id of the parent.
    const PARENT: &str = "FGJ_PARENT";

    /// In bytes.
    pub(super) fn cap() -> Option<usize> {
        let caps = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
        caps.into_iter().flatten().min()?.try_into().ok()
    }

    /// How the child ended, or nothing if this process is to do the work itself.
    pub fn run_as_child() -> Option<Result<i32, Diagnostic>> {
        cap().filter(|_| env::var_os(PARENT).is_none())?;
        let mut child = process::Command::new(env::current_exe().ok()?);
        child.args(env::args_os().skip(1)).env(PARENT, process::id().to_string());
        // A backtrace is of no use here, and takes memory to print.
        let status = child.env("RUST_BACKTRACE", "0").status().ok()?;
        Some(match status.signal() {
            Some(signal) if signal == Signal::ABORT.as_raw() => Err(super::exceeded()),
            Some(signal) => Ok(128 + signal),
            None => Ok(status.code()?),
        })
    }

    /// Whoever killed the parent meant the child too.
    pub fn is_orphan() -> bool {
        env::var(PARENT).is_ok_and(|parent| parent != parent_id().to_string())
    }
}

#[cfg(not(unix))]
mod system {
    pub(super) fn cap() -> Option<usize> {
        None
    }

    pub fn run_as_child() -> Option<Result<i32, fgj_source::Diagnostic>> {
        None
    }

    pub fn is_orphan() -> bool {
        false
    }
}
