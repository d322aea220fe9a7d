//! A program, and the questions that can be asked of it.

use std::time::{Duration, Instant};

use fgj_driver::{Bump, Compilation, MethodTypings, Options, Outcome, on_deep_stack};
use fgj_source::{Budget, Sources, limits};

use crate::diagnostic::own;
use crate::{Diagnostic, Error};

/// The files of a program, and how to compile them.
///
/// Each question compiles the program afresh, on a thread of its own whose stack is deep enough
/// for any input. Every answer has passed the FGJ type checker.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Program {
    sources: Sources,
    strict: bool,
    timeout: Option<Duration>,
    fuel: Option<u64>,
}

/// The answer for a program that has no error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Accepted<T> {
    /// What was asked for.
    pub value: T,
    /// Such as a cast that must fail.
    pub warnings: Vec<Diagnostic>,
}

/// The maximal typings of one method.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Typings {
    /// The class that declares the method.
    pub class: String,
    /// The method's name.
    pub method: String,
    /// Such as `<Z> (Z) -> Pair<Z, Y>`. The first is the one that the completion has.
    pub signatures: Vec<String>,
    /// Whether there may be more.
    pub cut_short: bool,
}

impl Program {
    /// A program with no files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file. Its name is only used in diagnostics.
    pub fn file(mut self, name: impl Into<String>, text: impl Into<String>) -> Self {
        self.sources.add(name, text);
        self
    }

    /// Whether to reject what the paper's rules reject, as `--strict` does.
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// How long inference may take. The default is a minute.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// How many reduction steps [`run`](Self::run) may take. By default there is no limit.
    pub fn fuel(self, steps: u64) -> Self {
        Self { fuel: Some(steps), ..self }
    }

    /// Infers the types, only for the verdict.
    pub fn check(&self) -> Result<Accepted<()>, Error> {
        self.ask(|compilation, options| compilation.infer(options).and_then(|_| Ok(())))
    }

    /// The text of each file, in order, with every annotation inserted.
    pub fn complete(&self) -> Result<Accepted<Vec<String>>, Error> {
        self.ask(|compilation, options| {
            compilation.infer(options).and_then(|typed| compilation.complete(&typed))
        })
    }

    /// Each method in the order of the text, with at most `limit` typings and at least one.
    pub fn typings(&self, limit: usize) -> Result<Accepted<Vec<Typings>>, Error> {
        let own = |MethodTypings { class, method, signatures, cut_short }| Typings {
            class,
            method,
            signatures,
            cut_short,
        };
        self.ask(|compilation, options| {
            compilation.infer(options).and_then(|typed| {
                Ok(compilation
                    .typings(&typed, limit.max(1), options)?
                    .into_iter()
                    .map(own)
                    .collect())
            })
        })
    }

    /// The value of the main expression, such as `new Pair(new A(), 42)`.
    pub fn run(&self) -> Result<Accepted<String>, Error> {
        self.ask(|compilation, options| {
            compilation.infer(options).and_then(|typed| {
                let (program, main) = (compilation.program(), compilation.main()?);
                fgj_runtime::run(program, &typed.derivation, main, self.fuel)
            })
        })
    }

    fn ask<T: Send>(
        &self,
        question: impl FnOnce(&Compilation, Options) -> Outcome<T> + Send,
    ) -> Result<Accepted<T>, Error> {
        let refuse = |limit| Error::new(&[limit], &self.sources);
        let mut files = self.sources.ids().map(|id| &self.sources[id]);
        if let Some(file) = files.find(|file| file.text.len() > limits::FILE_SIZE) {
            return Err(refuse(fgj_driver::file_too_large(&file.name)));
        }
        let answer = || {
            let (arena, strict) = (Bump::new(), self.strict);
            let resolving = fgj_resolve::Options { strict, expression: None };
            let compilation = Compilation::new(&arena, self.sources.clone(), resolving);
            let deadline = Instant::now().checked_add(self.timeout.unwrap_or(limits::TIMEOUT));
            let budget = Budget { deadline, ..Budget::default() };
            let options = Options { strict, budget, ..Options::default() };
            let Outcome { value, diagnostics } = question(&compilation, options);
            match value {
                Some(value) => {
                    Ok(Accepted { value, warnings: own(&diagnostics, &compilation.sources) })
                }
                None => Err(Error::new(&diagnostics, &compilation.sources)),
            }
        };
        on_deep_stack(answer).map_err(refuse)?
    }
}
