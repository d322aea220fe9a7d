use crate::solver::*;
use fgj_source::{Code, Diagnostic};
pub(crate) fn limit(solver: &Solver, stop: &Stop) -> Diagnostic {
    Diagnostic::new(Code::Timeout, format!("{stop:?}")).label(solver.busiest_place().unwrap(), "")
}
pub(crate) fn too_deep(solver: &Solver) -> Diagnostic {
    Diagnostic::new(Code::SearchTooDeep, "deep").label(solver.busiest_place().unwrap(), "")
}
pub(crate) fn conflicts(
    solver: &mut Solver,
    _p: &Problem,
    _r: &Rules,
    premises: Option<Vec<Premise>>,
) -> Vec<Diagnostic> {
    vec![
        Diagnostic::new(Code::TypeConflict, format!("{premises:?}"))
            .label(solver.busiest_place().unwrap(), ""),
    ]
}
