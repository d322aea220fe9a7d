//! The invariants of docs/architecture.md that are about what a crate must not know.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use fgj_testsuite::{Answer, files_below, root};

/// The packages in `cargo tree`, without the dependencies of tests and build scripts.
fn tree(args: &[&str]) -> BTreeSet<String> {
    let mut command = Command::new(env!("CARGO"));
    command.args(["tree", "--edges=normal", "--prefix=none", "--color=never"]).args(args);
    let tree = Answer::from(command.output().unwrap()).success().unwrap();
    tree.lines().filter_map(|line| line.split(' ').next()).map(str::to_owned).collect()
}

#[test]
fn nothing_after_inference_depends_on_it() {
    for package in ["fgj-check", "fgj-erase", "fgj-java", "fgj-proof", "fgj-runtime"] {
        let known = tree(&["--package", package]);
        assert!(known.contains("fgj-types"));
        for solver in ["fgj-infer", "fgj-paper", "fgj-sat"] {
            assert!(!known.contains(solver), "{package} depends on {solver}");
        }
    }
}

#[test]
fn only_the_language_server_knows_the_protocol() {
    let protocol = tree(&["--package", "fgj-lsp", "--depth=1"]);
    let protocol = protocol.iter().filter(|name| name.contains("lsp-")).collect::<Vec<_>>();
    assert!(!protocol.is_empty());
    for name in protocol {
        let users = tree(&["--package", "fgj", "--depth=1", "--invert", name]);
        assert!(users.iter().all(|user| user.contains("lsp")), "{users:?} use {name}");
    }
}

#[test]
fn only_the_command_touches_files_or_the_terminal() {
    let crates = ["compiler", "runtime", "stdlib"].map(|name| root().join("..").join(name));
    let sources: Vec<PathBuf> = crates.iter().flat_map(|path| files_below(path, "rs")).collect();
    assert!(!sources.is_empty());
    for path in sources {
        let inside = path.strip_prefix(root().join("..")).unwrap();
        let is_in = |directory| inside.ancestors().any(|parent| parent.ends_with(directory));
        // A build script is no part of its library.
        if is_in("src/bin") || is_in("tests") || is_in("examples") || path.ends_with("build.rs") {
            continue;
        }
        let text = fs::read_to_string(&path).unwrap();
        for word in
            ["std::fs", " fs::", "stdin()", "stdout()", "stderr()", "print!", "println!", "dbg!"]
        {
            assert!(!text.contains(word), "{} has `{word}`", path.display());
        }
    }
}

#[test]
fn the_editor_s_analysis_has_no_thread_and_no_clock() {
    let sources = files_below(&root().join("../compiler/ide"), "rs");
    assert!(!sources.is_empty());
    for path in sources {
        let text = fs::read_to_string(&path).unwrap();
        for word in ["std::thread", "thread::", "on_deep_stack", "Instant", "SystemTime"] {
            assert!(!text.contains(word), "{} has `{word}`", path.display());
        }
    }
}
