//! Finds a Rust toolchain that can build WebAssembly.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;
use crate::cargo::{cargo, workspace};

pub const TARGET: &str = "wasm32-unknown-unknown";

/// Debian's packages have these. They are named in full, as rustup's come first on `PATH`.
const DEBIAN_CARGO: &str = "/usr/bin/cargo";
const DEBIAN_RUSTC: &str = "/usr/bin/rustc";
const DEBIAN_LINKER: &str = "/usr/bin/wasm-ld-22";

/// A `cargo rustc` that builds for [`TARGET`].
pub fn cargo_rustc() -> Result<Command> {
    let has_target = printed_path("rustc", &["--print", "target-libdir", "--target", TARGET])
        .is_some_and(|directory| directory.is_dir());
    if has_target {
        return Ok(cargo(&["rustc", "--target", TARGET]));
    }
    let has_source = printed_path(DEBIAN_RUSTC, &["--print", "sysroot"])
        .is_some_and(|sysroot| sysroot.join("lib/rustlib/src/rust/library").is_dir());
    if !(has_source && Path::new(DEBIAN_CARGO).exists() && Path::new(DEBIAN_LINKER).exists()) {
        return Err(format!(
            "no Rust toolchain here builds WebAssembly\n\
             help: run `rustup target add {TARGET}`\n\
             help: or, on Debian 12, `apt-get install rustc-web cargo-web rust-web-src lld-22`"
        )
        .into());
    }
    // Debian has the standard library for this target only as source, and building that is unstable.
    let mut command = Command::new(DEBIAN_CARGO);
    command.args(["rustc", "--target", TARGET, "-Zbuild-std=std,panic_abort"]);
    command.arg("-Zbuild-std-features=optimize_for_size");
    command.env("RUSTC", DEBIAN_RUSTC).env("RUSTC_BOOTSTRAP", "1");
    command.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", DEBIAN_LINKER);
    // `cargo run` points this at the other toolchain's libraries.
    command.env_remove("LD_LIBRARY_PATH").current_dir(workspace());
    Ok(command)
}

fn printed_path(program: &str, args: &[&str]) -> Option<PathBuf> {
    let output = Command::new(program).args(args).output().ok()?;
    let text = String::from_utf8(output.stdout).ok()?;
    output.status.success().then(|| text.trim_end().into())
}
