//! Inference, and the checker's confirmation of what it found.

use fgj_check::Derivation;
use fgj_source::{Budget, Diagnostic, Severity};
use fgj_types::Completion;

use crate::outcome::{self, hit_limit, only_warnings, refusal};
use crate::{Compilation, Earlier, Outcome, Solver};

#[derive(Clone, Copy, Default)]
pub struct Options<'b> {
    /// Reject the recursion that the paper's rules reject.
    pub strict: bool,
    pub solver: Solver,
    pub budget: Budget<'b>,
    pub oracle: fgj_infer::SatOracle,
    /// Is told each step of the default solver.
    pub trace: Option<&'b dyn Fn(&str)>,
}

/// The inferred annotations, and the checker's account of the program that has them.
pub struct Typed<'a> {
    pub completion: Completion<'a>,
    pub derivation: Derivation<'a>,
}

/// As much as is known of a program that may have errors.
pub struct Analysis<'a> {
    /// Has the error type wherever an error is in the way. Missing if the solver stopped short.
    pub typed: Option<Typed<'a>>,
    /// Of all stages, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}

impl<'b> From<Options<'b>> for fgj_infer::Options<'b> {
    fn from(Options { strict, budget, oracle, trace, .. }: Options<'b>) -> Self {
        Self { strict, budget, oracle, trace, ..Self::default() }
    }
}

impl<'a> Compilation<'a> {
    /// The preferred completion, which the checker has accepted.
    pub fn infer(&self, options: Options) -> Outcome<Typed<'a>> {
        match self.analyze(options) {
            Analysis { typed: Some(typed), diagnostics } => Outcome::new(typed, diagnostics),
            Analysis { typed: None, diagnostics } => Outcome::stopped(diagnostics),
        }
    }

    /// Goes on past errors, to find those that are independent of them.
    pub fn analyze(&self, options: Options) -> Analysis<'a> {
        self.analyze_after(None, options)
    }

    /// With an earlier version, it infers only what the edit bears on. The checker still sees all of
    /// the completion, but that need not be the preferred one.
    pub fn analyze_after(&self, earlier: Option<Earlier>, options: Options) -> Analysis<'a> {
        let mut diagnostics = self.resolved.diagnostics.clone();
        let typed = self.solve(earlier, options, &mut diagnostics);
        outcome::sort(&mut diagnostics);
        Analysis { typed, diagnostics }
    }

    fn solve(
        &self,
        earlier: Option<Earlier>,
        options: Options,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Typed<'a>> {
        let program = self.program();
        if options.solver == Solver::Paper && !options.strict {
            diagnostics.extend(self.resolved.refuse_java("`--solver paper`"));
        }
        if hit_limit(diagnostics) || options.solver == Solver::Paper && !only_warnings(diagnostics)
        {
            return None;
        }
        let inference = options.infer(self, earlier).map_err(|why| diagnostics.push(why)).ok()?;
        diagnostics.extend(inference.diagnostics);
        if hit_limit(diagnostics) {
            return None;
        }

        let options = fgj_check::Options { strict_casts: false, unsolved: &inference.unsolved };
        let checked = fgj_check::check(program, &inference.completion, options);
        let is_refusal = |found: &Diagnostic| found.severity() >= Severity::Error;
        let (errors, others): (Vec<_>, _) = checked.diagnostics.into_iter().partition(is_refusal);
        // After an error the completion is partial, and nobody claims that it is well typed.
        if only_warnings(diagnostics) {
            diagnostics.extend(errors.iter().map(|error| Diagnostic {
                labels: error.labels.clone(),
                notes: error.notes.clone(),
                ..refusal(error, &self.sources)
            }));
        }
        diagnostics.extend(others);
        Some(Typed { completion: inference.completion, derivation: checked.derivation })
    }
}
