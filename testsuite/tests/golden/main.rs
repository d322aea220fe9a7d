//! The golden cases: a source file beside its expected output, or a transcript of commands.

mod assertion;
mod directive;
mod generality;
mod mending;
mod round;

use std::fmt::Write;
use std::path::Path;

use fgj_testsuite::{Result, Shell, expect_golden, replay};

use assertion::Case;
use directive::Directive;

datatest_stable::harness! {
    { test = case, root = "cases", pattern = r"\.(fgj|java)$" },
    { test = case, root = "examples", pattern = r"\.(fgj|java)$" },
    { test = program, root = "programs", pattern = r"\.fgj$" },
    { test = commands, root = "commands", pattern = r"\.md$" },
}

/// Holds a case to its `//@` lines, to the `.out` file beside it, and to the round trip.
fn case(path: &Path, text: String) -> Result {
    let directives = directive::parse(&text)?;
    let case = Case::new(&text);
    directives.iter().try_for_each(|directive| case.check(directive))?;

    let shell = Shell::new()?;
    let name = path.file_name().ok_or("a case is a file")?.to_string_lossy();
    shell.write(&*name, &text)?;
    let mut transcript = String::new();
    for arguments in directive::commands(&directives) {
        let command = format!("fgj {arguments} {name}");
        write!(transcript, "$ {command}\n{}", shell.run(&command)?)?;
    }
    expect_golden(&path.with_extension("out"), &transcript)?;
    mending::follow_helps(&shell, &name, &text, &transcript)?;

    round::go_round(&text, directives.contains(&Directive::NeedsAnnotations))
}

/// A program is plain FGJ, so the checker accepts it by itself.
fn program(path: &Path, text: String) -> Result {
    fgj_testsuite::fgj(&["verify", "-"], &text).success()?;
    case(path, text)
}

fn commands(path: &Path, document: String) -> Result {
    expect_golden(path, &replay(&document)?)
}
