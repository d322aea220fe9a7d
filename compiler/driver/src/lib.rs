//! The compiler's stages, run in order. The command line, the library and the language server all
//! go through here, so they agree on every verdict.
//!
//! Stages recurse as deep as the program nests: call them on a stack of [`limits::STACK_SIZE`].

mod derive;
mod earlier;
mod explain;
mod inference;
mod java;
mod outcome;
mod quarantine;
mod solver;
mod text;
mod typings;
mod why;

use std::{io, panic, thread};

pub use bumpalo::Bump;
use fgj_check::Derivation;
use fgj_resolve::Resolved;
use fgj_source::{Code, Diagnostic, Sources, limits};
use fgj_types::{Expr, Program};

pub use earlier::Earlier;
pub use fgj_infer::{Cause, Part as WhyPart, Why};
pub use fgj_proof::{Node as ProofNode, ProofTree};
pub use fgj_rewrite::Dialect;
pub use inference::{Analysis, Options, Typed};
pub use outcome::Outcome;
pub use solver::Solver;
pub use typings::MethodTypings;

/// A program that is parsed and resolved, with or without errors.
pub struct Compilation<'a> {
    /// The user's files, then the library's.
    pub sources: Sources,
    pub resolved: Resolved<'a>,
}

impl<'a> Compilation<'a> {
    /// A program that is ready for inference.
    pub fn new(arena: &'a Bump, sources: Sources, options: fgj_resolve::Options) -> Self {
        let mut compilation = Self::as_written(arena, sources, options);
        let Resolved { program, diagnostics, .. } = &mut compilation.resolved;
        if !outcome::hit_limit(diagnostics) {
            let ill_formed = fgj_check::declarations(program);
            if !ill_formed.is_empty() {
                quarantine::quarantine(program, &ill_formed);
            }
            diagnostics.extend(ill_formed);
        }
        compilation
    }

    /// A program to verify or to strip, whose written types may be ill formed.
    pub fn as_written(
        arena: &'a Bump,
        mut sources: Sources,
        options: fgj_resolve::Options,
    ) -> Self {
        let resolved = fgj_resolve::resolve(arena, &mut sources, options);
        Self { sources, resolved }
    }

    pub fn program(&self) -> &Program<'a> {
        &self.resolved.program
    }

    pub fn main(&self) -> Result<&'a Expr<'a>, Diagnostic> {
        self.program().main.ok_or_else(|| {
            Diagnostic::new(Code::BadArgument, "the program has no main expression")
                .help("write one after the classes, or give one with `-e`")
        })
    }

    /// The verdict on syntax and names alone.
    pub fn resolution(&self) -> Outcome<()> {
        Outcome::new((), self.resolved.diagnostics.clone())
    }

    /// The FGJ type checker alone, on the program as it is written.
    pub fn verify(&self, strict: bool) -> Outcome<Derivation<'a>> {
        let mut diagnostics = self.resolved.diagnostics.clone();
        if outcome::hit_limit(&diagnostics) {
            return Outcome::stopped(diagnostics);
        }
        let checked = fgj_check::verify(self.program(), strict);
        diagnostics.extend(self.resolved.missing_constructor_types().chain(checked.diagnostics));
        Outcome::new(checked.derivation, diagnostics)
    }
}

/// Does `work` on a thread whose stack is deep enough for every stage.
pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Diagnostic> {
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(limits::STACK_SIZE);
        let worker = worker.spawn_scoped(scope, work).map_err(|error| no_stack(&error))?;
        Ok(worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload)))
    })
}

fn no_stack(error: &io::Error) -> Diagnostic {
    let message = format!("can't reserve {} MiB for the stack: {error}", limits::STACK_SIZE >> 20);
    Diagnostic::new(Code::OutOfMemory, message).help("raise the limit that `ulimit -v` shows")
}

pub fn file_too_large(name: &str) -> Diagnostic {
    let message = format!("{name} is larger than {} MiB", limits::FILE_SIZE >> 20);
    Diagnostic::new(Code::FileTooLarge, message)
}
