//! Global type inference: the default solver.

use fgj_source::{Budget, Diagnostic};
use fgj_types::{ClassId, Completion, MethodId, Program, Signature};

#[derive(Clone, Copy, Default)]
pub struct Options<'b> {
    /// Reject recursion across classes and polymorphic recursion among inferred methods.
    pub strict: bool,
    pub budget: Budget<'b>,
}

/// The completion is whole only if there is no diagnostic.
pub struct Inference<'a> {
    /// A method that has no typing has the error type wherever nothing is written.
    pub completion: Completion<'a>,
    /// The bodies whose type arguments are missing from the completion. `None` is the main
    /// expression.
    pub unsolved: Vec<Option<MethodId>>,
    pub diagnostics: Vec<Diagnostic>,
}

/// The maximal typings of one method, the preferred one first.
pub struct Typings<'a> {
    pub method: MethodId,
    pub signatures: Vec<Signature<'a>>,
    /// Whether the limit left some out.
    pub cut_short: bool,
}

/// Finds the preferred completion. Every written type must be well formed.
pub fn infer<'a>(program: &Program<'a>, _options: Options) -> Inference<'a> {
    Inference { completion: Completion::start(program), unsolved: vec![], diagnostics: vec![] }
}

/// Lists up to `limit` typings for each of `methods`, in a program that `preferred` completes.
pub fn typings<'a>(
    _program: &Program<'a>,
    _preferred: &Completion<'a>,
    _methods: &[MethodId],
    _limit: usize,
    _options: Options,
) -> Result<Vec<Typings<'a>>, Diagnostic> {
    Ok(Vec::new())
}

/// Whether, in `class`, a method of type `specific` could be written as one call to a method of
/// type `general`.
pub fn covers<'a>(
    _program: &Program<'a>,
    _class: ClassId,
    general: Signature<'a>,
    specific: Signature<'a>,
) -> bool {
    general == specific
}
