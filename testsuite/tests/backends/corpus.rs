//! The programs to run: every golden case that has a main expression, and generated ones.

use std::fs;
use std::path::PathBuf;

use fgj_check::Derivation;
use fgj_driver::{Bump, Compilation, on_deep_stack};
use fgj_runtime::{Reducer, Semantics};
use fgj_source::{Code, Diagnostic, Sources};
use fgj_testsuite::generate::{Size, Style, generate};
use fgj_testsuite::{programs_below, root};
use fgj_types::{Expr, Program};

/// Enough for every golden case that ends.
const FUEL: u64 = 3_000_000;

/// Many generated programs loop, and the others are short.
const GENERATED_FUEL: u64 = 1_000;

pub struct Sample {
    pub name: String,
    pub text: String,
    pub fuel: u64,
}

pub fn golden() -> Vec<Sample> {
    let paths = ["cases", "programs", "examples", "unannotated"]
        .map(|folder| programs_below(&root().join(folder)));
    let read = |path: PathBuf| {
        let text = fs::read_to_string(&path).expect("a golden case is UTF-8");
        Sample { name: path.display().to_string(), text, fuel: FUEL }
    };
    paths.into_iter().flatten().map(read).collect()
}

/// This many of the calculus, and as many with Java's forms.
pub fn generated(count: u64) -> Vec<Sample> {
    let sample = |(seed, size)| {
        let text = generate(seed, size).print(Style::Annotated);
        Sample { name: format!("seed {seed}:\n{text}"), text, fuel: GENERATED_FUEL }
    };
    (0..count)
        .flat_map(|seed| [(seed, Size::LARGE), (seed, Size::LARGE_JAVA)])
        .map(sample)
        .collect()
}

/// A well-typed program with a main expression.
pub struct Runnable<'r, 'a> {
    pub program: &'r Program<'a>,
    pub derivation: &'r Derivation<'a>,
    pub main: &'a Expr<'a>,
}

/// The printed value, or the code of the diagnostic that ends the run.
pub type Ending = Result<String, Code>;

impl Runnable<'_, '_> {
    pub fn machine(&self, fuel: Option<u64>) -> Result<String, Diagnostic> {
        fgj_runtime::run(self.program, self.derivation, self.main, fuel)
    }

    /// The result of erased reduction, and the steps that it took.
    pub fn reduce(&self, fuel: u64) -> (Result<String, Diagnostic>, u64) {
        let mut reducer =
            Reducer::new(self.program, self.derivation, self.main, Semantics::Erased, Some(fuel));
        let mut steps = 0;
        while let Ok(Some(_)) = reducer.step() {
            steps += 1;
        }
        (reducer.finish(), steps)
    }

    /// `None` if the fuel or the memory does not last.
    pub fn ending(&self, fuel: u64) -> Option<Ending> {
        let ending = self.machine(Some(fuel));
        (!is_cut_short(&ending)).then(|| ending.map_err(|why| why.code))
    }
}

pub fn is_cut_short(ending: &Result<String, Diagnostic>) -> bool {
    ending.as_ref().is_err_and(|why| [Code::OutOfFuel, Code::TooMuchData].contains(&why.code))
}

/// What `test` gives for the program, unless it is rejected or has no main expression.
pub fn if_runnable<T: Send>(text: &str, test: impl FnOnce(Runnable) -> T + Send) -> Option<T> {
    let run = || {
        let (arena, mut sources) = (Bump::new(), Sources::default());
        sources.add("sample.fgj", text);
        let compilation = Compilation::new(&arena, sources, Default::default());
        let (program, main) = (compilation.program(), compilation.program().main?);
        let inferred = || Some(compilation.infer(Default::default()).value?.derivation);
        let derivation = compilation.verify(false).value.or_else(inferred)?;
        Some(test(Runnable { program, derivation: &derivation, main }))
    };
    on_deep_stack(run).expect("there is room for a stack")
}
