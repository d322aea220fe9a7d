//! The two solvers, behind one interface.

use fgj_infer::{Coverage, Inference, Typings, covers};
use fgj_source::Diagnostic;
use fgj_types::{Completion, MethodId, Program, Signature};

use crate::outcome::only_warnings;
use crate::{Compilation, Earlier, Options};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Solver {
    #[default]
    Default,
    /// The paper's algorithm. It is run only on a program without errors.
    Paper,
}

impl Options<'_> {
    pub(crate) fn infer<'a>(
        self,
        compilation: &Compilation<'a>,
        earlier: Option<Earlier>,
    ) -> Result<Inference<'a>, Diagnostic> {
        let (program, sources) = (compilation.program(), &compilation.sources);
        match self.solver {
            Solver::Default => {
                let is_rejected = !only_warnings(&compilation.resolved.diagnostics);
                let options =
                    fgj_infer::Options { sources: Some(sources), is_rejected, ..self.into() };
                let precedents = earlier.map(|earlier| earlier.precedents(compilation));
                Ok(fgj_infer::infer_with(program, precedents.as_ref(), options))
            }
            Solver::Paper => {
                let completion = fgj_paper::infer(program, self.budget)?;
                Ok(Inference { completion, unsolved: Vec::new(), diagnostics: Vec::new() })
            }
        }
    }

    /// Up to `limit` maximal typings of each of `methods`, in a program that `preferred` completes.
    pub fn typings<'a>(
        self,
        program: &Program<'a>,
        preferred: &Completion<'a>,
        methods: &[MethodId],
        limit: usize,
    ) -> Result<Vec<Typings<'a>>, Diagnostic> {
        if self.solver == Solver::Default {
            return fgj_infer::typings(program, preferred, methods, limit, self.into());
        }
        let typings_of = |&method: &MethodId| {
            let mut signatures =
                maximal(program, method, fgj_paper::typings(program, method, self.budget)?);
            let cut_short = signatures.len() > limit;
            signatures.truncate(limit);
            Ok(Typings { method, signatures, cut_short })
        };
        methods.iter().map(typings_of).collect()
    }
}

/// The signatures that no other covers, and the first of those that cover each other. One is
/// dropped only if it is known to be covered.
fn maximal<'a>(
    program: &Program<'a>,
    method: MethodId,
    all: Vec<Signature<'a>>,
) -> Vec<Signature<'a>> {
    let covers = |general, specific| {
        covers(program, program[method].class, general, specific) == Coverage::Yes
    };
    let mut kept = Vec::new();
    for signature in all {
        if !kept.iter().any(|&other| covers(other, signature)) {
            kept.retain(|&other| !covers(signature, other));
            kept.push(signature);
        }
    }
    kept
}
