//! What is stripped from a well-typed program can be inferred again.

use fgj_driver::Bump;
use fgj_roundtrip::{Verdict, roundtrip};
use fgj_testsuite::generate::{Program, Programs, Size, Style, compile};
use fgj_testsuite::{Result, ensure};

use crate::runner::{Evidence, complaint, hold, options, success};

fn completes(program: &Program, style: Style) -> Result<Evidence> {
    let arena = Bump::new();
    let compilation = compile(&arena, &program.print(style));
    let printed = compilation.infer(options()).and_then(|typed| compilation.complete(&typed));
    success(&compilation, printed).map(|_| Evidence::Holds)
}

fn is_recovered(program: &Program) -> Result<Evidence> {
    let arena = Bump::new();
    let mut compilation = compile(&arena, &program.print(Style::Annotated));
    let report = roundtrip(&mut compilation, options());
    let report = success(&compilation, report)?;
    if let Err(limit) = report.whole {
        return Err(complaint(&compilation, &[limit]));
    }
    let is_lost =
        report.methods.iter().any(|(_, verdict)| matches!(verdict, Verdict::NotRecovered { .. }));
    ensure!(!is_lost, "\n{}", report.show(&compilation));
    Ok(Evidence::Holds)
}

#[test]
fn small_stripped_programs_complete() {
    hold(600, Programs::WellTyped(Size::SMALL), |program| completes(program, Style::Stripped));
}

#[test]
fn large_stripped_programs_complete() {
    hold(300, Programs::WellTyped(Size::LARGE), |program| completes(program, Style::Stripped));
}

#[test]
fn partly_annotated_programs_complete() {
    hold(300, Programs::WellTyped(Size::LARGE), |program| completes(program, Style::Partial));
}

#[test]
fn small_originals_are_covered() {
    hold(300, Programs::WellTyped(Size::SMALL), is_recovered);
}

#[test]
fn large_originals_are_covered() {
    hold(60, Programs::WellTyped(Size::LARGE), is_recovered);
}
