//! `cargo xtask playground`

mod toolchain;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use clap::Args;

use crate::Result;
use crate::cargo::{succeed, target, workspace};

/// Bytes of the stack in the module's own memory. The browser's stack is much smaller, so that is
/// the one that overflows, with an exception that the page can tell from a crash.
const STACK_SIZE: usize = 16 << 20;
/// Bytes of memory that the module may grow to. It leaves room for a running program's live data.
const MEMORY: usize = 2 << 30;

#[derive(Args)]
pub struct Playground {
    /// Then serve the site on this computer alone
    #[arg(long)]
    serve: bool,
    /// The port that --serve listens on
    #[arg(long, default_value = "8000", requires = "serve")]
    port: u16,
}

impl Playground {
    pub fn run(self) -> Result {
        let mut cargo_rustc = toolchain::cargo_rustc()?;
        install_packages()?;
        let module = build_module(&mut cargo_rustc)?;

        let site = target().join("playground");
        if site.exists() {
            fs::remove_dir_all(&site)?;
        }
        npm(&["run", "--silent", "bundle", "--", &format!("--outdir={}", site.display())])?;
        fs::copy(module, site.join("fgj.wasm"))?;
        eprintln!("The site is in {}", site.display());
        if self.serve {
            let address = format!("--serve=127.0.0.1:{}", self.port);
            let directory = format!("--servedir={}", site.display());
            npm(&["run", "--silent", "serve", "--", &address, &directory])?;
        }
        Ok(())
    }
}

fn build_module(cargo_rustc: &mut Command) -> Result<PathBuf> {
    // A directory of its own, as two toolchains would rebuild each other's build scripts.
    let directory = target().join("wasm");
    cargo_rustc.args(["--package=fgj-playground", "--crate-type=cdylib", "--profile=wasm"]);
    cargo_rustc.arg("--locked").arg("--target-dir").arg(&directory).arg("--");
    cargo_rustc.arg(format!("-Clink-arg=-zstack-size={STACK_SIZE}"));
    // Otherwise each call keeps five bytes for its address.
    cargo_rustc.arg("-Clink-arg=--compress-relocations");
    succeed(cargo_rustc.arg(format!("-Clink-arg=--max-memory={MEMORY}")))?;
    Ok(directory.join(toolchain::TARGET).join("wasm/fgj_playground.wasm"))
}

/// Does nothing if npm's record of what it installed is newer than the lock file.
fn install_packages() -> Result {
    let modified = |path: &Path| fs::metadata(page().join(path)).and_then(|m| m.modified()).ok();
    let installed = modified("node_modules/.package-lock.json".as_ref());
    if installed < modified("package-lock.json".as_ref()) {
        npm(&["ci", "--ignore-scripts", "--no-audit", "--no-fund"])?;
    }
    Ok(())
}

fn npm(args: &[&str]) -> Result {
    let program = if cfg!(windows) { "npm.cmd" } else { "npm" };
    let status = Command::new(program).args(args).current_dir(page()).status();
    let status = status.map_err(|error| {
        format!("can't run npm: {error}\nhelp: the page is built with Node.js 20 or later")
    })?;
    if status.success() { Ok(()) } else { Err(format!("npm ended with {status}").into()) }
}

fn page() -> PathBuf {
    workspace().join("tools/playground")
}
