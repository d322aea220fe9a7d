//! What is stripped from a well-typed program can be inferred again.

use fgj_driver::Bump;
use fgj_roundtrip::{Loss, Verdict, roundtrip};
use fgj_testsuite::generate::{Program, Programs, Style, compile};
use fgj_testsuite::{Result, ensure};

use crate::runner::{
    Evidence, Language, Undecided, complaint, hold, in_both_languages, options, success,
};

in_both_languages!(
    small_stripped_programs_complete,
    large_stripped_programs_complete,
    partly_annotated_programs_complete,
    small_originals_are_covered,
    large_originals_are_covered
);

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
    let mut losses = report.methods.iter().filter_map(|(_, verdict)| match verdict {
        Verdict::NotRecovered { loss, .. } => Some(loss),
        _ => None,
    });
    let is_cut_short = |loss: &Loss| matches!(loss, Loss::NotAmongFirst(_));
    ensure!(losses.clone().all(is_cut_short), "\n{}", report.show(&compilation));
    match losses.next() {
        Some(_) => Err(Undecided(report.show(&compilation).to_string()).into()),
        None => Ok(Evidence::Holds),
    }
}

fn small_stripped_programs_complete(language: Language) {
    hold(600, Programs::WellTyped(language.small), |program| completes(program, Style::Stripped));
}

fn large_stripped_programs_complete(language: Language) {
    hold(300, Programs::WellTyped(language.large), |program| completes(program, Style::Stripped));
}

fn partly_annotated_programs_complete(language: Language) {
    hold(300, Programs::WellTyped(language.large), |program| completes(program, Style::Partial));
}

fn small_originals_are_covered(language: Language) {
    hold(300, Programs::WellTyped(language.small), is_recovered);
}

fn large_originals_are_covered(language: Language) {
    hold(60, Programs::WellTyped(language.large), is_recovered);
}
