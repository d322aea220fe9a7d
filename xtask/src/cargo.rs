//! Runs Cargo on the workspace.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;

pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is in the workspace")
}

pub fn cargo(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.args(args).current_dir(workspace());
    command
}

pub fn succeed(command: &mut Command) -> Result {
    let status = command.status()?;
    if status.success() { Ok(()) } else { Err(format!("cargo ended with {status}").into()) }
}

/// `$FGJ` if that is set, and otherwise a fresh release build.
pub fn release_binary() -> Result<PathBuf> {
    if let Some(path) = env::var_os("FGJ") {
        return Ok(std::path::absolute(path)?);
    }
    succeed(&mut cargo(&["build", "--release", "--package", "fgj"]))?;
    Ok(target().join("release").join(format!("fgj{}", env::consts::EXE_SUFFIX)))
}

pub fn target() -> PathBuf {
    workspace().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}
