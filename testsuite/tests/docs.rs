//! The commands in the documentation print what it says they do.

use std::fs;

use fgj_testsuite::{Result, expect_golden, replay, root};

fn is_true(page: &str) -> Result {
    let path = root().join("..").join(page);
    expect_golden(&path, &replay(&fs::read_to_string(&path)?)?)
}

#[test]
fn readme() -> Result {
    is_true("README.md")
}

#[test]
fn tutorial() -> Result {
    is_true("docs/tutorial.md")
}

#[test]
fn java() -> Result {
    is_true("docs/java.md")
}

#[test]
fn paper() -> Result {
    is_true("docs/paper.md")
}

#[test]
fn cli() -> Result {
    is_true("docs/cli.md")
}

#[test]
fn errors() -> Result {
    is_true("docs/errors.md")
}

#[test]
fn inference() -> Result {
    is_true("docs/inference.md")
}

#[test]
fn typing() -> Result {
    is_true("docs/typing.md")
}

#[test]
fn reduction() -> Result {
    is_true("docs/reduction.md")
}

#[test]
fn java_output() -> Result {
    is_true("docs/java-output.md")
}

#[test]
fn running() -> Result {
    is_true("docs/running.md")
}

#[test]
fn stdlib() -> Result {
    is_true("docs/stdlib.md")
}
