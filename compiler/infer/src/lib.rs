//! Global type inference: the default solver. docs/inference.md says how it works.
//!
//! Each module uses only those above it in this list.

// What all share.
mod budgets;
mod clock;
mod environment;
mod few;
mod problem;
mod reason;

// The three parts, and what puts them together.
mod preferences;
mod search;
mod solver;
mod theory;

// What is done with a solver.
mod report;
mod schedule;
mod typings;
mod why;

use fgj_source::{Budget, Diagnostic, Sources};
use fgj_types::{ClassId, Completion, ExprKind, MethodId, Program, Signature};

use crate::environment::{Environment, Unit};
pub use crate::schedule::Precedents;
use crate::schedule::Scheduler;
use crate::solver::Solver;
pub use crate::solver::{Coverage, SatOracle};
use crate::typings::Lister;
pub use crate::why::{Cause, Part, Why};

#[derive(Clone, Copy, Default)]
pub struct Options<'b> {
    /// Reject recursion across classes and polymorphic recursion among inferred methods.
    pub strict: bool,
    /// An earlier stage has found an error, so the verdict does not depend on inference.
    pub is_rejected: bool,
    pub budget: Budget<'b>,
    pub oracle: SatOracle,
    /// Is told of each problem, decision, conclusion and conflict, a line at a time.
    pub trace: Option<&'b dyn Fn(&str)>,
    /// The program's text. Without it, an error quotes less and suggests nothing.
    pub sources: Option<&'b Sources>,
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

/// The maximal typings of one method, after the preferred one.
pub struct Typings<'a> {
    pub method: MethodId,
    pub signatures: Vec<Signature<'a>>,
    /// Whether a limit may have left some out.
    pub cut_short: bool,
}

/// Finds the preferred completion. Every written type must be well formed.
pub fn infer<'a>(program: &Program<'a>, options: Options) -> Inference<'a> {
    infer_with(program, None, options)
}

/// With precedents it finds some completion, and searches only where they do not apply.
pub fn infer_with<'a>(
    program: &Program<'a>,
    precedents: Option<&Precedents<'a>>,
    options: Options,
) -> Inference<'a> {
    let env = Environment::new(program, options.strict);
    let Scheduler { mut completion, clusters, diagnostics, .. } =
        Scheduler::run(&env, precedents, options);
    let unsolved = env.families.units.iter_enumerated().filter(|&(id, _)| !clusters.is_solved(id));
    let unsolved = unsolved.filter_map(|(_, unit)| match *unit {
        Unit::Method(method) => Some(Some(method)),
        Unit::Main => Some(None),
        Unit::Anchor(_) | Unit::Meeting(_) => None,
    });
    keep_library_type_args(program, &mut completion);
    Inference { completion, unsolved: unsolved.collect(), diagnostics }
}

/// The library comes completed.
fn keep_library_type_args<'a>(program: &Program<'a>, completion: &mut Completion<'a>) {
    for method in program.methods.iter().filter(|method| program[method.class].in_library) {
        method.body.walk(&mut |expr| {
            if let ExprKind::Call { type_args: Some(written), .. }
            | ExprKind::StaticCall { type_args: Some(written), .. }
            | ExprKind::New { type_args: Some(written), .. } = expr.kind
            {
                let types = written.iter().map(|written| written.ty);
                completion.type_args[expr.id] = program.types.arena().alloc_slice_fill_iter(types);
            }
        });
    }
}

/// Lists up to `limit` typings for each of `methods`, in a program that `preferred` completes.
/// Beyond one inference, it pays only for those methods and what bears on them.
pub fn typings<'a>(
    program: &Program<'a>,
    preferred: &Completion<'a>,
    methods: &[MethodId],
    limit: usize,
    options: Options,
) -> Result<Vec<Typings<'a>>, Diagnostic> {
    let env = Environment::new(program, options.strict);
    let mut lister = Lister::new(&env, options)?;
    methods
        .iter()
        .map(|&method| lister.typings(method, preferred.signatures[method], limit))
        .collect()
}

/// What forces each part of the signature that [`infer`] gives a method, or which rule chose it.
pub fn why(program: &Program, method: MethodId, options: Options) -> Result<Why, Diagnostic> {
    why::why(&Environment::new(program, options.strict), method, options)
}

/// Whether, in `class`, a method of type `specific` could be written as one call to a method of
/// type `general`.
pub fn covers<'a>(
    program: &Program<'a>,
    class: ClassId,
    general: Signature<'a>,
    specific: Signature<'a>,
) -> Coverage {
    let env = Environment::new(program, false);
    Solver::judge(&env, Budget::default()).covers(class, general, specific)
}
