//! The declarations that must agree although neither overrides the other.

use fgj_types::{ClassId, Declarations, Param, Program, Ty, TyKind};
use index_vec::IndexVec;

use crate::reason::MeetingId;

/// See [`Program::meetings`]. Declarations meet in a written bound such as `Base & Sized` too.
pub(crate) struct Meeting<'a> {
    /// The class that they meet in, or that has the bound.
    pub class: ClassId,
    pub ty: Ty<'a>,
    pub declarations: Declarations,
}

impl Meeting<'_> {
    pub fn is_in_bound(&self) -> bool {
        self.ty.as_class().is_none()
    }
}

pub(super) fn all<'a>(program: &Program<'a>) -> IndexVec<MeetingId, Meeting<'a>> {
    let mut all = IndexVec::new();
    for (class, declared) in program.classes.iter_enumerated() {
        let mut add = |ty, meetings: Vec<_>| {
            all.extend(meetings.into_iter().map(|declarations| Meeting { class, ty, declarations }))
        };
        add(declared.self_type, program.meetings(class));
        let of_methods = declared.methods.iter().filter_map(|&m| program[m].written.generics);
        for generic in declared.generics.iter().chain(of_methods.flatten()) {
            add(generic.bound, in_bound(program, generic.bound));
        }
    }
    all
}

/// A meeting is solved in the scope of a class. So one that sees a type parameter of the bound's
/// method is left to the checker.
fn in_bound<'a>(program: &Program<'a>, bound: Ty<'a>) -> Vec<Declarations> {
    let TyKind::Intersection(_) = bound.kind() else { return Vec::new() };
    let mut meetings = program.meetings_in(bound);
    meetings.retain(|meeting| {
        let args = meeting.iter().filter_map(|&m| program.args_at(bound, program[m].class));
        meeting.iter().all(|&m| program[m].params.len() == program[meeting[0]].params.len())
            && !args.flatten().any(|&arg| has_method_param(arg))
    });
    meetings
}

fn has_method_param(ty: Ty) -> bool {
    match ty.kind() {
        TyKind::Class(_, args) => args.iter().any(|&arg| has_method_param(arg)),
        kind => matches!(kind, TyKind::Param(Param::Method(_))),
    }
}
