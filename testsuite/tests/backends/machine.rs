//! The machine ends as the erased reducer does, at the same place and after as many steps.

use fgj_runtime::{Reducer, Semantics};
use fgj_source::{Code, Diagnostic, Span};

use crate::corpus::{self, Runnable, Sample, if_runnable};

/// The call trace is the machine's own.
fn essence(result: Result<String, Diagnostic>) -> Result<String, (Code, String, Span)> {
    result.map_err(|why| (why.code, why.message, why.labels[0].span))
}

/// Returns how many samples reached a value.
fn agree(samples: &[Sample]) -> usize {
    let has_value = |Sample { name, text, fuel }: &&Sample| {
        if_runnable(text, |runnable| {
            let (result, steps) = runnable.reduce(*fuel);
            // The two measure their memory differently, so only the verdict can be compared.
            if result.as_ref().is_err_and(|why| why.code == Code::TooMuchData) {
                assert!(corpus::is_cut_short(&runnable.machine(Some(*fuel))), "{name}");
                return false;
            }
            assert_eq!(essence(runnable.machine(Some(*fuel))), essence(result.clone()), "{name}");
            if result.is_ok() {
                assert!(runnable.machine(Some(steps)).is_ok(), "{steps} steps of {name}");
            }
            // One step short, or else somewhere on the way.
            let short = steps.saturating_sub(1).min(100_000);
            let stopped = essence(runnable.reduce(short).0);
            assert_eq!(essence(runnable.machine(Some(short))), stopped, "{short} steps of {name}");
            // Without fuel the machine runs other code, which merges steps and leaves out casts.
            if steps < *fuel {
                assert_eq!(essence(runnable.machine(None)), essence(result.clone()), "{name}");
            }
            result.is_ok()
        }) == Some(true)
    };
    samples.iter().filter(has_value).count()
}

#[test]
fn on_golden_cases() {
    assert!(agree(&corpus::golden()) >= 30);
}

#[test]
fn on_generated_programs() {
    assert!(agree(&corpus::generated(500)) >= 200);
}

/// Around the marks, each term is the text of the one before.
#[test]
fn a_step_replaces_the_marked_redex_by_the_marked_reduct() {
    let mut steps = 0;
    for Sample { name, text, .. } in corpus::generated(40) {
        let run = if_runnable(&text, |Runnable { program, derivation, main }| {
            let mut reducer = Reducer::new(program, derivation, main, Semantics::Typed, Some(30));
            // Parentheses, braces and `return` come and go with what stands in a place.
            let bare =
                |text: &str| text.replace("return", "").replace(['(', ')', '{', '}', ';', ' '], "");
            let mut before = reducer.show_marked().expect("the term is small");
            let mut steps = 0;
            while before.text.len() < 10_000 && matches!(reducer.step(), Ok(Some(_))) {
                let after = reducer.show_marked().expect("the term is small");
                let (redex, reduct) = before.redex.zip(after.reduct.clone()).expect(&name);
                assert_eq!(
                    bare(&before.text[..redex.start]),
                    bare(&after.text[..reduct.start]),
                    "{name}"
                );
                assert_eq!(
                    bare(&before.text[redex.end..]),
                    bare(&after.text[reduct.end..]),
                    "{name}"
                );
                (before, steps) = (after, steps + 1);
            }
            steps
        });
        steps += run.unwrap_or(0);
    }
    assert!(steps >= 200);
}
