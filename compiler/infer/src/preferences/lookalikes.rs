//! Candidates that differ in nothing but their class.
//!
//! In `interface IntOp { apply(a); }` and `interface TextOp { apply(a); }`, the two `apply` are
//! *lookalikes* until a lambda implements one. So are `Meters.add: (Meters) -> Meters` and
//! `Feet.add: (Feet) -> Feet`. For a site that has no tie to either class, the second lookalike nearly
//! always fails as the first did. So it waits, and sites with many namesakes don't multiply.

use fgj_types::Ty;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::environment::Member;
use crate::theory::Theory;

/// What lookalikes have in common.
#[derive(PartialEq, Eq, Hash)]
struct Shape<'a> {
    class_generics: usize,
    is_functional: bool,
    /// The bounds, the parameters and the result, with a gap for the class itself. It is empty
    /// while the method awaits a lambda.
    types: SmallVec<[Option<Ty<'a>>; 4]>,
}

/// The candidates of one site that have been met so far.
#[derive(Default)]
pub(super) struct Lookalikes<'a> {
    shapes: FxHashSet<Shape<'a>>,
    /// The one that was met first. It is mostly the last too, so its shape is put off.
    first: Option<Member>,
}

impl<'a> Lookalikes<'a> {
    /// Whether a lookalike of this candidate was met before it.
    pub fn is_repeated(&mut self, theory: &Theory<'_, 'a>, member: Member) -> bool {
        let first = *self.first.get_or_insert(member);
        if first == member {
            return false;
        } else if self.shapes.is_empty() {
            self.shapes.extend(shape(theory, first));
        }
        shape(theory, member).is_some_and(|shape| !self.shapes.insert(shape))
    }
}

fn shape<'a>(theory: &Theory<'_, 'a>, member: Member) -> Option<Shape<'a>> {
    let class = &theory.program[member.class(theory.program)];
    let method = match member {
        Member::Method(method) => method,
        Member::Functional(_) => class.lambda_method?,
        Member::Field(..) => return None,
    };
    let mut types = SmallVec::new();
    if !theory.progress.awaiting_lambdas.contains(&method) {
        let known =
            theory.progress.signatures[method].filter(|_| theory.open_scope(method).is_none())?;
        let bounds = known.generics.iter().map(|generic| generic.bound);
        let all = bounds.chain(known.params.iter().copied()).chain([known.result]);
        types.extend(all.map(|ty| Some(ty).filter(|&ty| ty != class.self_type)));
    }
    let is_functional = class.lambda_method.is_some();
    Some(Shape { class_generics: class.generics.len(), is_functional, types })
}
