//! Global type inference: the default solver. docs/inference.md says how it works.

mod arity;
mod calls;
mod descendants;
mod environment;
mod groups;
mod members;
mod report;
mod schedule;
mod solver;
mod typings;

use fgj_source::{Budget, Diagnostic};
use fgj_types::{ClassId, Completion, ExprKind, MethodId, Program, Signature};

use crate::calls::CallGraph;
use crate::environment::Environment;
use crate::schedule::Scheduler;
use crate::solver::Solver;
use crate::typings::Lister;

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
pub fn infer<'a>(program: &Program<'a>, options: Options) -> Inference<'a> {
    let env = Environment::new(program);
    let order = CallGraph::new(&env).callees_first();
    let mut scheduler = Scheduler::new(Solver::new(env, options.budget), options.strict);
    scheduler.run(&order);

    let mut unsolved = Vec::new();
    for group in order.into_iter().filter(|&group| !scheduler.is_solved(group)) {
        let methods = &scheduler.solver.env.groups.all[group].methods;
        unsolved
            .extend(methods.iter().copied().map(Some).chain(methods.is_empty().then_some(None)));
    }
    let Scheduler { mut completion, diagnostics, .. } = scheduler;
    keep_library_type_args(program, &mut completion);
    Inference { completion, unsolved, diagnostics }
}

/// The library comes completed.
fn keep_library_type_args<'a>(program: &Program<'a>, completion: &mut Completion<'a>) {
    for method in program.methods.iter().filter(|method| program[method.class].in_library) {
        method.body.walk(&mut |expr| {
            if let ExprKind::Call { type_args: Some(written), .. }
            | ExprKind::New { type_args: Some(written), .. } = expr.kind
            {
                let types = written.iter().map(|written| written.ty);
                completion.type_args[expr.id] = program.types.arena().alloc_slice_fill_iter(types);
            }
        });
    }
}

/// Lists up to `limit` typings for each of `methods`, in a program that `preferred` completes.
pub fn typings<'a>(
    program: &Program<'a>,
    preferred: &Completion<'a>,
    methods: &[MethodId],
    limit: usize,
    options: Options,
) -> Result<Vec<Typings<'a>>, Diagnostic> {
    let mut lister = Lister::new(program, options)?;
    methods.iter().map(|&method| lister.typings(preferred, method, limit)).collect()
}

/// Whether, in `class`, a method of type `specific` could be written as one call to a method of
/// type `general`.
pub fn covers<'a>(
    program: &Program<'a>,
    class: ClassId,
    general: Signature<'a>,
    specific: Signature<'a>,
) -> bool {
    general == specific
        || Solver::new(Environment::without_methods(program), Budget::default())
            .covers(class, general, specific)
}
