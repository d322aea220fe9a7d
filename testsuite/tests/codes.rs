//! Every code has an explanation whose example gives it, and a golden case that shows it.

use std::fs;

use fgj_source::{Code, Severity};
use fgj_testsuite::{Result, Shell, ensure, files_below, root};

/// No input is known to give a bug's code: one that did would be fixed.
fn reachable() -> impl Iterator<Item = Code> {
    Code::ALL.iter().copied().filter(|code| code.severity() != Severity::Bug)
}

#[test]
fn every_code_is_explained() {
    let missing: Vec<_> = Code::ALL.iter().filter(|code| code.explanation().is_none()).collect();
    assert!(missing.is_empty(), "no entry in compiler/source/explanations for {missing:?}");
}

#[test]
fn every_example_gives_its_code() {
    let failed = |code| Some(format!("{code:?}: {}", run_example(code).err()?));
    let failures: Vec<String> = reachable().filter_map(failed).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn run_example(code: Code) -> Result {
    let block = code.explanation().and_then(|entry| entry.split("\n```").nth(1));
    let shell = Shell::new()?;
    let answer = match block.and_then(|block| block.split_once('\n')) {
        Some(("sh", commands)) => shell.run(commands)?,
        Some(("java", program)) => {
            let command = program.lines().next().and_then(|line| line.strip_prefix("// fgj "));
            shell.write("example.fgj", program)?;
            shell.run(&format!("fgj {} example.fgj", command.unwrap_or("check")))?
        }
        _ => return Err("the entry has no example".into()),
    };
    let status = match code.severity() {
        Severity::Warning => 0,
        Severity::Error => 1,
        Severity::Usage => 2,
        Severity::Failure => 3,
        Severity::Limit => 4,
        Severity::Bug => 70,
    };
    let gives_code = answer.stderr.contains(&heading(code)) && answer.status == status;
    ensure!(gives_code, "the example gives\n{answer}");
    Ok(())
}

#[test]
fn every_code_has_a_golden_case() {
    let files =
        [files_below(&root().join("cases"), "out"), files_below(&root().join("commands"), "md")];
    let golden: String =
        files.concat().iter().map(|path| fs::read_to_string(path).unwrap()).collect();
    let missing: Vec<_> = reachable().filter(|&code| !golden.contains(&heading(code))).collect();
    assert!(missing.is_empty(), "no golden case shows {missing:?}");
}

fn heading(code: Code) -> String {
    format!("[{}]: ", code.as_str())
}
