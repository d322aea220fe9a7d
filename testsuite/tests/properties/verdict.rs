//! Whether a program is accepted depends on nothing but whether it has a completion.

use fgj_driver::Bump;
use fgj_testsuite::generate::{
    Program, Programs, Search, Style, brute_force, compile, is_within_reach,
};
use fgj_testsuite::{Result, ensure};

use crate::runner::{Evidence, Language, hold, in_both_languages, options, success, verdict};

in_both_languages!(
    order_does_not_matter,
    verdict_is_that_of_brute_force,
    mutants_are_often_ill_typed
);

fn is_accepted(program: &Program) -> Result<bool> {
    let arena = Bump::new();
    let compilation = compile(&arena, &program.print(Style::Stripped));
    Ok(verdict(&compilation, compilation.infer(options()))?.is_some())
}

fn order_does_not_matter(language: Language) {
    hold(200, Programs::Mutated(language.large), |program| {
        let accepted = is_accepted(program)?;
        for shuffled in (0..3).map(|seed| program.shuffled(seed)) {
            let (first, second) = (program.print(Style::Stripped), shuffled.print(Style::Stripped));
            ensure!(
                is_accepted(&shuffled)? == accepted,
                "accepted is {accepted} only for the first of:\n{first}\n{second}"
            );
        }
        Ok(Evidence::Holds)
    });
}

/// The search is bounded and the solver is not, so the solver may accept more, but only with a
/// completion that is out of the search's reach. The checker vouches for that one.
fn verdict_is_that_of_brute_force(language: Language) {
    hold(200, Programs::Mutated(language.tiny), |program| {
        let (arena, text) = (Bump::new(), program.print(Style::Stripped));
        let compilation = compile(&arena, &text);
        let outcome = compilation.infer(options());
        match brute_force(program) {
            Search::GaveUp => Ok(Evidence::None),
            Search::Found => success(&compilation, outcome).map(|_| Evidence::Holds),
            Search::NotFound => {
                let Some(typed) = verdict(&compilation, outcome)? else {
                    return Ok(Evidence::Holds);
                };
                let is_missed = is_within_reach(program, compilation.program(), &typed);
                ensure!(!is_missed, "brute force misses the completion of:\n{text}");
                Ok(Evidence::None)
            }
        }
    });
}

/// Otherwise the properties above could hold of a solver that accepts everything.
fn mutants_are_often_ill_typed(language: Language) {
    let mutants = (0..100).map(|seed| Programs::Mutated(language.tiny).with_seed(seed));
    let rejected = mutants.filter(|mutant| brute_force(mutant) == Search::NotFound).count();
    assert!(rejected >= 10, "brute force rejects only {rejected} of 100");
}
