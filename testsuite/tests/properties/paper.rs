//! The paper's algorithm is sound, and the default solver finds whatever it finds.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};

use fgj_driver::{Bump, Options, Solver};
use fgj_infer::covers;
use fgj_source::{Budget, Severity};
use fgj_testsuite::ensure;
use fgj_testsuite::generate::{Programs, Size, Style, compile};

use crate::runner::{Evidence, complaint, hold, options, success, verdict};

/// Runs `work` with a budget that counts steps, so that a slow machine sees the same cases.
fn briefly<T>(work: impl FnOnce(Budget) -> T) -> T {
    let (checks, cancelled) = (Cell::new(0), AtomicBool::new(false));
    let count =
        |_: &str| cancelled.store(checks.replace(checks.get() + 1) >= 100, Ordering::Relaxed);
    work(Budget { cancelled: Some(&cancelled), progress: Some(&count), ..Budget::default() })
}

fn is_sound(programs: Programs, style: Style) {
    hold(300, programs, |program| {
        let arena = Bump::new();
        let compilation = compile(&arena, &program.print(style));
        let outcome = briefly(|budget| {
            compilation.infer(Options { solver: Solver::Paper, budget, strict: false })
        });
        if outcome.diagnostics.iter().any(|found| found.severity() == Severity::Limit) {
            return Ok(Evidence::None);
        }
        Ok(verdict(&compilation, outcome)?.map_or(Evidence::None, |_| Evidence::Holds))
    });
}

#[test]
fn completions_pass_the_checker() {
    is_sound(Programs::Mutated(Size::SMALL), Style::Stripped);
}

#[test]
fn completions_keep_what_is_written() {
    is_sound(Programs::WellTyped(Size::SMALL), Style::Partial);
}

#[test]
fn every_typing_is_covered_by_the_default_solver() {
    hold(200, Programs::Mutated(Size::SMALL), |program| {
        let arena = Bump::new();
        let compilation = compile(&arena, &program.print(Style::Stripped));
        let (table, mut evidence) = (compilation.program(), Evidence::None);
        if briefly(|budget| fgj_paper::infer(table, budget)).is_err() {
            return Ok(evidence);
        }
        let typed = success(&compilation, compilation.infer(options()))?;
        for method in table.methods.indices() {
            let Ok(theirs) = briefly(|budget| fgj_paper::typings(table, method, budget)) else {
                continue;
            };
            let ours = options().typings(table, &typed.completion, &[method], 5000);
            let ours = ours.map_err(|limit| complaint(&compilation, &[limit]))?.remove(0);
            let class = table[method].class;
            for typing in theirs {
                let is_covered = ours.signatures.iter().any(|&s| covers(table, class, s, typing));
                if !is_covered && ours.cut_short {
                    return Ok(Evidence::None);
                }
                ensure!(
                    is_covered,
                    "nothing covers {}: {} in:\n{}",
                    table.method_name(method),
                    table.show_signature(class, typing),
                    program.print(Style::Stripped),
                );
            }
            evidence = Evidence::Holds;
        }
        Ok(evidence)
    });
}
