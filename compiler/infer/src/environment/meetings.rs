//! The declarations that must agree although neither overrides the other.

use fgj_types::{ClassId, Declarations, MethodId, Param, Program, Subst, Ty, TyKind, TypeParam};
use index_vec::IndexVec;

use crate::reason::MeetingId;

/// See [`Program::meetings`]. Declarations meet in a written bound such as `Base & Sized` too.
pub(crate) struct Meeting<'a> {
    /// The class that they meet in, or that has the bound.
    pub class: ClassId,
    /// The type parameters that `ty` can have, all as a class's. Those of a bound's method follow the
    /// class's own, which keeps them apart from those of the declarations.
    pub generics: &'a [TypeParam<'a>],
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
        let mut add = |generics, ty, meetings: Vec<_>| {
            let meeting = |declarations| Meeting { class, generics, ty, declarations };
            all.extend(meetings.into_iter().map(meeting));
        };
        add(declared.generics, declared.self_type, program.meetings(class));
        for generic in declared.generics {
            add(declared.generics, generic.bound, in_bound(program, generic.bound));
        }
        for own in declared.methods.iter().filter_map(|&m| program[m].written.generics) {
            if own.iter().any(|generic| is_intersection(generic.bound)) {
                let generics = as_of_class(program, declared.generics, own);
                for generic in &generics[declared.generics.len()..] {
                    add(generics, generic.bound, in_bound(program, generic.bound));
                }
            }
        }
    }
    all
}

fn is_intersection(ty: Ty) -> bool {
    matches!(ty.kind(), TyKind::Intersection(_))
}

/// The type parameters of a class, and then those of a method as further ones of the class.
fn as_of_class<'a>(
    program: &Program<'a>,
    of_class: &[TypeParam<'a>],
    of_method: &[TypeParam<'a>],
) -> &'a [TypeParam<'a>] {
    let (types, positions) = (&program.types, (of_class.len() as u32..).take(of_method.len()));
    let method = &positions.map(|at| types.param(Param::Class(at))).collect::<Vec<_>>();
    let renamed = |&generic: &TypeParam<'a>| TypeParam {
        bound: types.subst(generic.bound, Subst { class: &[], method }),
        ..generic
    };
    let all: Vec<_> = of_class.iter().copied().chain(of_method.iter().map(renamed)).collect();
    types.arena().alloc_slice_copy(&all)
}

/// Declarations with different numbers of parameters are left to the checker.
fn in_bound<'a>(program: &Program<'a>, bound: Ty<'a>) -> Vec<Declarations> {
    let mut meetings = if is_intersection(bound) { program.meetings_in(bound) } else { Vec::new() };
    let arity = |&method: &MethodId| program[method].params.len();
    meetings.retain(|meeting| meeting.iter().all(|method| arity(method) == arity(&meeting[0])));
    meetings
}
