//! The paper's algorithm is sound, and the default solver finds whatever it finds.

use fgj_driver::{Bump, Options, Solver};
use fgj_source::{Budget, Severity};
use fgj_testsuite::generate::{Programs, Size, Style, compile};
use fgj_testsuite::within_steps;

use crate::runner::{Evidence, Undecided, complaint, covers, hold, options, success, verdict};

/// The paper's algorithm is exponential, so on some programs it has no answer to compare with.
fn briefly<T>(work: impl FnOnce(Budget) -> T) -> T {
    within_steps(100, work)
}

fn is_sound(programs: Programs, style: Style) {
    hold(300, programs, |program| {
        let arena = Bump::new();
        let compilation = compile(&arena, &program.print(style));
        let outcome = briefly(|budget| {
            compilation.infer(Options { solver: Solver::Paper, budget, ..Options::default() })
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
                let answers: Vec<_> =
                    ours.signatures.iter().map(|&s| covers(table, class, s, typing)).collect();
                if answers.iter().any(|answer| matches!(answer, Ok(true))) {
                    continue;
                }
                answers.into_iter().try_for_each(|answer| answer.map(drop))?;
                let complaint = format!(
                    "nothing covers {}: {} in:\n{}",
                    table.method_name(method),
                    table.show_signature(class, typing),
                    program.print(Style::Stripped),
                );
                return Err(if ours.cut_short {
                    Undecided(complaint).into()
                } else {
                    complaint.into()
                });
            }
            evidence = Evidence::Holds;
        }
        Ok(evidence)
    });
}
