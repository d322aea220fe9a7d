//! Runs a property under proptest, and the solvers under a budget.

use std::cell::Cell;
use std::env;
use std::time::{Duration, Instant};

use fgj_driver::{Compilation, Options, Outcome, on_deep_stack};
use fgj_source::{Budget, Code, Color, Diagnostic, Severity};
use fgj_testsuite::Result;
use fgj_testsuite::generate::{Program, Programs};
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestError, TestRunner};

/// What one program says about a property that it doesn't refute.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    Holds,
    /// The premise is false, or an exponential reference gave up.
    None,
}

fn setting(name: &str, default: u32) -> u32 {
    env::var(name).map_or(default, |text| text.parse().expect(name))
}

/// Checks a property on `cases` programs, of which at least a third must bear on it.
pub fn hold(
    cases: u32,
    programs: Programs,
    property: impl Fn(&Program) -> Result<Evidence> + Sync,
) {
    let (cases, seed) = (cases * setting("FGJ_SCALE", 1), setting("FGJ_SEED", 0));
    let run = || {
        let mut runner = TestRunner::new(Config {
            cases,
            rng_seed: RngSeed::Fixed(seed.into()),
            failure_persistence: None,
            max_shrink_iters: 20_000,
            max_shrink_time: 60_000,
            ..Config::default()
        });
        let held = Cell::new(0);
        let outcome = runner.run(&programs, |program| {
            let evidence =
                property(&program).map_err(|why| TestCaseError::fail(why.to_string()))?;
            held.set(held.get() + u32::from(evidence == Evidence::Holds));
            Ok(())
        });
        outcome.map(|()| held.get())
    };
    match on_deep_stack(run).expect("there is room for a stack") {
        Ok(held) => {
            println!("holds for {held} programs; {} more say nothing", cases - held);
            assert!(3 * held >= cases, "only {held} of {cases} programs bear on the property");
        }
        Err(TestError::Fail(why, program)) => {
            panic!("with seed {seed}: {why}\nfrom:\n{}", program.print(programs.fullest_style()))
        }
        Err(TestError::Abort(why)) => panic!("{why}"),
    }
}

/// The default solver. The programs are small, so a search that meets this deadline is stuck.
pub fn options() -> Options<'static> {
    let deadline = Some(Instant::now() + Duration::from_secs(setting("FGJ_TIMEOUT", 30).into()));
    Options { budget: Budget { deadline, ..Budget::default() }, ..Options::default() }
}

/// The result of a stage that must succeed.
pub fn success<T>(compilation: &Compilation, outcome: Outcome<T>) -> Result<T> {
    outcome.value.ok_or_else(|| complaint(compilation, &outcome.diagnostics))
}

/// The result of a stage that may reject the program, but not meet a fault or a limit. The limit on
/// depth counts as a rejection, as whether any type meets an F-bound is undecidable.
pub fn verdict<T>(compilation: &Compilation, outcome: Outcome<T>) -> Result<Option<T>> {
    let is_verdict = (outcome.diagnostics.iter())
        .all(|found| found.severity() <= Severity::Error || found.code == Code::SearchTooDeep);
    if is_verdict { Ok(outcome.value) } else { Err(complaint(compilation, &outcome.diagnostics)) }
}

pub fn complaint(
    compilation: &Compilation,
    diagnostics: &[Diagnostic],
) -> Box<dyn std::error::Error> {
    let sources = &compilation.sources;
    let errors = diagnostics.iter().filter(|found| found.severity() != Severity::Warning);
    let errors: String = errors.map(|error| error.render(sources, Color::Plain)).collect();
    let texts: String = sources.ids().map(|file| sources[file].text.as_str()).collect();
    format!("\n{errors}in:\n{texts}").into()
}
