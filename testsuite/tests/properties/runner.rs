//! Runs a property under proptest, and the solvers under a budget.

use std::cell::{Cell, RefCell};
use std::io::{Write, stderr};
use std::time::{Duration, Instant};
use std::{env, fmt};

use fgj_driver::{Compilation, Options, Outcome, on_deep_stack};
use fgj_infer::Coverage;
use fgj_source::{Budget, Code, Color, Diagnostic, Severity};
use fgj_testsuite::Result;
use fgj_testsuite::generate::{Program, Programs, Size};
use fgj_types::{Annotations, ClassId, MethodId, Signature, Written};
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestError, TestRunner};

/// The sizes of the programs in one language.
#[derive(Clone, Copy)]
pub struct Language {
    pub tiny: Size,
    pub small: Size,
    pub large: Size,
}

impl Language {
    pub const FGJ: Language = Language { tiny: Size::TINY, small: Size::SMALL, large: Size::LARGE };
    pub const JAVA: Language =
        Language { tiny: Size::TINY_JAVA, small: Size::SMALL_JAVA, large: Size::LARGE_JAVA };
}

/// Makes the tests `fgj::NAME` and `java::NAME` of each function that takes a [`Language`].
macro_rules! in_both_languages {
    ($($name:ident),* $(,)?) => {
        mod fgj {
            $(#[test] fn $name() { super::$name(super::Language::FGJ) })*
        }
        mod java {
            $(#[test] fn $name() { super::$name(super::Language::JAVA) })*
        }
    };
}
pub(crate) use in_both_languages;

/// What one program says about a property that it doesn't refute.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    Holds,
    /// The premise is false, or an exponential reference gave up.
    None,
}

/// The failure of a property on a program for which a solver gave up on a question that is
/// undecidable in general, such as whether any type meets an F-bound. Such programs are counted and
/// printed, and only a few are tolerated.
#[derive(Debug)]
pub struct Undecided(pub String);

/// One program in this many may be undecided.
const UNDECIDED_ONE_IN: u32 = 200;

impl fmt::Display for Undecided {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Undecided {}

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
            max_shrink_time: 2000 * setting("FGJ_TIMEOUT", 30),
            ..Config::default()
        });
        let (held, undecided) = (Cell::new(0), RefCell::new(Vec::new()));
        let outcome = runner.run(&programs, |program| {
            match property(&program) {
                Ok(evidence) => held.set(held.get() + u32::from(evidence == Evidence::Holds)),
                Err(why) if why.is::<Undecided>() => undecided.borrow_mut().push(why.to_string()),
                Err(why) => return Err(TestCaseError::fail(why.to_string())),
            }
            Ok(())
        });
        (outcome, held.get(), undecided.take())
    };
    let (outcome, held, undecided) = on_deep_stack(run).expect("there is room for a stack");
    match outcome {
        Ok(()) => {
            let count = undecided.len() as u32;
            println!("holds for {held} programs; {} more say nothing", cases - held - count);
            if let Some(shortest) = undecided.iter().min_by_key(|report| report.len()) {
                // The test harness would swallow `eprintln!`.
                let _ = writeln!(stderr(), "UNDECIDED: {count} of {cases}, such as {shortest}");
            }
            assert!(count * UNDECIDED_ONE_IN <= cases, "{count} of {cases} programs are undecided");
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

/// The result of a stage that may reject the program, but not meet a fault or a limit.
pub fn verdict<T>(compilation: &Compilation, outcome: Outcome<T>) -> Result<Option<T>> {
    let mut worse = outcome.diagnostics.iter().filter(|found| found.severity() > Severity::Error);
    if worse.clone().next().is_none() {
        return Ok(outcome.value);
    }
    let complaint = complaint(compilation, &outcome.diagnostics);
    match worse.all(|found| found.code == Code::SearchTooDeep) {
        true => Err(Undecided(complaint.to_string()).into()),
        false => Err(complaint),
    }
}

pub fn covers<'a>(
    table: &fgj_types::Program<'a>,
    class: ClassId,
    general: Signature<'a>,
    specific: Signature<'a>,
) -> Result<bool> {
    match fgj_infer::covers(table, class, general, specific) {
        Coverage::Yes => Ok(true),
        Coverage::No => Ok(false),
        Coverage::Unknown => {
            let [general, specific] = [general, specific].map(|it| table.show_signature(class, it));
            Err(Undecided(format!("whether `{general}` covers `{specific}`")).into())
        }
    }
}

pub fn own_methods(table: &fgj_types::Program) -> Vec<MethodId> {
    table
        .methods
        .indices()
        .filter(|&method| !table[table[method].class].in_library && !table[method].is_synthetic)
        .collect()
}

/// As if it stood in the text.
pub fn write_signature<'a>(
    compilation: &mut Compilation<'a>,
    method: MethodId,
    signature: Signature<'a>,
) {
    let table = &mut compilation.resolved.program;
    let (arena, span) = (table.types.arena(), table[method].name.span);
    let written = |ty| Some(Written { ty, span });
    table.methods[method].written = Annotations {
        generics: Some(signature.generics),
        params: arena.alloc_slice_fill_iter(signature.params.iter().copied().map(written)),
        result: written(signature.result),
    };
}

pub fn complaint(
    compilation: &Compilation,
    diagnostics: &[Diagnostic],
) -> Box<dyn std::error::Error> {
    let sources = &compilation.sources;
    let errors = diagnostics.iter().filter(|found| found.severity() != Severity::Warning);
    let errors: String = errors.map(|error| error.render(sources, Color::Plain)).collect();
    let own = compilation.program().classes.iter().filter(|class| !class.in_library);
    let mut files: Vec<_> = own.filter_map(|class| Some(class.span?.file)).collect();
    files.dedup();
    let texts: String = files.into_iter().map(|file| sources[file].text.as_str()).collect();
    format!("\n{errors}in:\n{texts}").into()
}
