//! What to tell the user when the algorithm gives no completion.

use fgj_source::{Code, Diagnostic, limits};
use fgj_types::{Method, Program};

use crate::constraint::SourceKind;
use crate::fjtype::MAX_CONSTRAINTS;
use crate::order::{Group, MAX_EDGES};
use crate::search::Attempt;

const USE_THE_DEFAULT: &str =
    "leave out `--solver paper` to use the default solver, which is much faster";

pub fn no_solution(program: &Program, group: &Group, attempt: &Attempt) -> Diagnostic {
    let constraints = &attempt.unify.problem.constraints;
    let without_callee = attempt.unseen.iter().find(|(call, _)| {
        let innermost = constraints.iter().find(|or| {
            let span = or.source.span;
            span.file == call.file && span.start <= call.start && call.end <= span.end
        });
        innermost.is_some_and(|or| or.alternatives.is_empty())
    });
    if let Some(&(call, callee)) = without_callee {
        let (caller, callee) = (group.name(program), program.method_name(callee));
        let message = "the paper's algorithm can't infer recursion across classes";
        return Diagnostic::new(Code::RecursionAcrossClasses, message)
            .label(call, format!("`{callee}` has no type yet, as it depends on `{caller}`"))
            .help(format!("annotate `{callee}` in full, or use the default solver"));
    }

    let mut diagnostic =
        about(program, group, Code::TypeConflict, "finds no typing for", "Unify has no solution");
    for or in constraints {
        if let SourceKind::Override(overridden) = or.source.kind
            && !program[overridden].written.is_full()
        {
            let name = program.method_name(overridden);
            diagnostic = diagnostic
                .note(format!("it fixes the type of `{name}` before it sees the overrides"));
        }
    }
    if let Some(&(call, callee)) = attempt.unseen.first() {
        let label = format!(
            "`{}` is inferred later, so it was not considered",
            program.method_name(callee)
        );
        diagnostic = diagnostic.label(call, label);
    }
    diagnostic
        .note("the algorithm is incomplete, so the program may have a typing all the same")
        .help("`fgj explain` shows the steps; the default solver finds a typing or says why there is none")
}

pub fn timeout(program: &Program, group: &Group) -> Diagnostic {
    about(program, group, Code::Timeout, "ran out of time on", "still searching here")
        .note("it tries every combination of the choices in a group, and of the groups' typings")
        .help(USE_THE_DEFAULT)
}

pub fn too_many_constraints(program: &Program, group: &Group) -> Diagnostic {
    let label = format!("more than {MAX_CONSTRAINTS} constraints");
    about(program, group, Code::SearchTooDeep, "is not run on", &label).help(USE_THE_DEFAULT)
}

pub fn too_many_homonyms(method: &Method) -> Diagnostic {
    Diagnostic::new(Code::SearchTooDeep, "the paper's algorithm is not run on so large a program")
        .label(method.name.span, format!("the call graph has over {MAX_EDGES} edges by here"))
        .help(USE_THE_DEFAULT)
}

pub fn type_too_large(program: &Program, group: &Group) -> Diagnostic {
    let label = format!("more than {} names in one type", limits::TYPE_SIZE);
    about(program, group, Code::TypeTooLarge, "finds too large a type in", &label)
}

fn about(program: &Program, group: &Group, code: Code, verb: &str, label: &str) -> Diagnostic {
    let (name, span) = match group {
        Group::Methods(methods) => {
            let names: Vec<_> =
                methods.iter().map(|&m| format!("`{}`", program.method_name(m))).collect();
            (names.join(", "), Some(program[methods[0]].name.span))
        }
        Group::Main => (group.name(program), program.main.map(|main| main.span)),
    };
    let diagnostic = Diagnostic::new(code, format!("the paper's algorithm {verb} {name}"));
    span.into_iter().fold(diagnostic, |diagnostic, span| diagnostic.label(span, label))
}
