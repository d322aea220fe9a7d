//! The FGJ type checker. It knows nothing of inference, and so can vouch for it.
//!
//! Each rule of the paper's figures on typing is one function, whose comment names it. The rules
//! are FGJ's, as every annotation is given: classes may call each other in any order, and recursion
//! may be polymorphic. docs/typing.md states the rules that Java's forms add, under the same names.
//! An `Error` node or type was reported before, and draws no further report.

mod annotations;
mod casts;
mod classes;
mod derivation;
mod errors;
mod expressions;
mod java_forms;
mod members;
mod overrides;
mod proof;
mod subtyping;
mod well_formed;

use fgj_source::{Diagnostic, Severity};
use fgj_types::{ClassId, Completion, Expr, MethodId, Program, Scope, Ty};
use rustc_hash::FxHashSet;

pub use derivation::{Derivation, LambdaTyping, Member};
pub use proof::{Judgement, Proof, Step, StepId};

#[derive(Clone, Copy, Debug, Default)]
pub struct Options<'o> {
    /// Reject the casts that none of the three cast rules of original FGJ covers.
    pub strict_casts: bool,
    /// The bodies to leave out. `None` is the main expression.
    pub unsolved: &'o [Option<MethodId>],
}

/// The derivation is whole only if no body was left out and every diagnostic is a warning.
pub struct Checked<'a> {
    pub derivation: Derivation<'a>,
    pub diagnostics: Vec<Diagnostic>,
    /// The methods that have an error. `None` is the main expression.
    pub refused: Vec<Option<MethodId>>,
}

/// Checks what inference takes for granted: every written type is well formed, and overrides
/// between full signatures are valid. [`check`] and [`verify`] include this.
pub fn declarations(program: &Program) -> Vec<Diagnostic> {
    let completion = Completion::of_signatures(program);
    let mut checker = Checker::new(program, &completion, Derivation::unrecorded());
    checker.written_types();
    checker.diagnostics
}

/// Checks that `completion` keeps what is written in `program` and makes it well-typed FGJ.
pub fn check<'a>(
    program: &Program<'a>,
    completion: &Completion<'a>,
    options: Options,
) -> Checked<'a> {
    let mut checker = Checker::new(program, completion, Derivation::start(program, completion));
    checker.strict_casts = options.strict_casts;
    checker.program_ok(&options.unsolved.iter().copied().collect());
    let Checker { derivation, diagnostics, refused, .. } = checker;
    Checked { derivation, diagnostics, refused }
}

/// Checks a program as it is written. Omitted type parameters and type arguments count as none,
/// and any other omission is an error.
pub fn verify<'a>(program: &Program<'a>, strict_casts: bool) -> Checked<'a> {
    check(program, &Completion::start(program), Options { strict_casts, unsolved: &[] })
}

/// Checks one method of a well-typed program again, and keeps every application of a rule.
pub fn prove<'a>(
    program: &Program<'a>,
    completion: &Completion<'a>,
    method: MethodId,
) -> Proof<'a> {
    let mut checker = Checker::new(program, completion, Derivation::unrecorded());
    checker.proof = Some(Proof::default());
    checker.gt_method(method);
    checker.proof.unwrap_or_default()
}

/// The type of a closed expression that has all its type arguments written, such as a stage in
/// the reduction of the main expression. Warnings are dropped, and nothing is private, since
/// reduction takes a body out of its class.
pub fn type_of<'a>(
    program: &Program<'a>,
    completion: &Completion<'a>,
    term: &Expr<'a>,
) -> Result<Ty<'a>, Diagnostic> {
    let mut checker = Checker::new(program, completion, Derivation::unrecorded());
    checker.access = Access::All;
    let ty = checker.expr(term, None);
    let is_error = |found: &Diagnostic| found.severity() != Severity::Warning;
    checker.diagnostics.into_iter().find(is_error).map_or(Ok(ty), Err)
}

/// Whose private members may be used.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    None,
    Of(ClassId),
    All,
}

/// The left-hand side of the judgments, `Π; Δ; Γ ⊢`, and what has been found so far.
struct Checker<'c, 'a> {
    program: &'c Program<'a>,
    /// Its signatures are `Π`.
    completion: &'c Completion<'a>,
    /// `Δ`
    scope: Scope<'a>,
    /// `Γ(this)`
    this: Ty<'a>,
    /// `Γ(x̄)`: the parameters, and then the locals and lambda parameters in scope.
    variables: Vec<Ty<'a>>,
    access: Access,
    error: Ty<'a>,
    strict_casts: bool,
    /// Large types known to be well formed under `Δ`.
    ok_in_scope: FxHashSet<Ty<'a>>,
    /// Large types without parameters known to be well formed.
    ok_everywhere: FxHashSet<Ty<'a>>,
    derivation: Derivation<'a>,
    /// Only [`prove`] keeps one.
    proof: Option<Proof<'a>>,
    diagnostics: Vec<Diagnostic>,
    refused: Vec<Option<MethodId>>,
}

impl<'c, 'a> Checker<'c, 'a> {
    fn new(
        program: &'c Program<'a>,
        completion: &'c Completion<'a>,
        derivation: Derivation<'a>,
    ) -> Self {
        let error = program.types.error();
        Self {
            program,
            completion,
            scope: Scope::default(),
            this: error,
            variables: Vec::new(),
            access: Access::None,
            error,
            strict_casts: false,
            ok_in_scope: FxHashSet::default(),
            ok_everywhere: FxHashSet::default(),
            derivation,
            proof: None,
            diagnostics: Vec::new(),
            refused: Vec::new(),
        }
    }

    /// Applies the rule for a body, and notes it if that finds an error.
    fn judge(&mut self, body: Option<MethodId>, rule: impl FnOnce(&mut Self)) {
        let before = self.diagnostics.len();
        rule(self);
        if self.diagnostics[before..].iter().any(|found| found.severity() != Severity::Warning) {
            self.refused.push(body);
        }
    }

    fn enter(&mut self, scope: Scope<'a>) {
        self.scope = scope;
        self.ok_in_scope = FxHashSet::default();
    }
}
