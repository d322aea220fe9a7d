//! The syntax of constraints and assumptions (§4.2), and the environment `Δ`.

use std::iter::successors;
use std::ops::Range;

use fgj_source::Span;
use fgj_types::{ClassId, ExprId, MethodId, Program, Scope, Subst, Ty, TyKind};

/// A simple constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constraint<'a> {
    /// `T ⋖ U`
    Sub(Ty<'a>, Ty<'a>),
    /// `T ≐ U`
    Eq(Ty<'a>, Ty<'a>),
}

impl<'a> Constraint<'a> {
    pub fn map(self, mut f: impl FnMut(Ty<'a>) -> Ty<'a>) -> Self {
        match self {
            Self::Sub(left, right) => Self::Sub(f(left), f(right)),
            Self::Eq(left, right) => Self::Eq(f(left), f(right)),
        }
    }
}

/// `result ≐ [subst]of`, for a call within a group.
///
/// Repair: the paper substitutes at once, which does nothing while `of` is a variable.
#[derive(Clone, Copy, Debug)]
pub struct Delayed<'a> {
    pub result: Ty<'a>,
    pub subst: Subst<'a, 'a>,
    pub of: Ty<'a>,
}

/// One set of an or-constraint.
#[derive(Clone, Debug, Default)]
pub struct Alternative<'a> {
    /// The class whose field or method this alternative takes to be meant.
    pub declared_in: Option<ClassId>,
    pub constraints: Vec<Constraint<'a>>,
    pub delayed: Vec<Delayed<'a>>,
    /// What the completion writes after the method's name, or after `new C`.
    pub type_args: &'a [Ty<'a>],
    /// Whether this calls a method of the group, and so passes on the type parameters to come.
    pub is_recursive: bool,
}

/// The constraints from one place. Simple ones are an or-constraint with one alternative.
#[derive(Clone, Debug)]
pub struct OrConstraint<'a> {
    pub source: Source,
    pub alternatives: Vec<Alternative<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Source {
    pub span: Span,
    pub kind: SourceKind,
    /// The enclosing method's place in the group.
    pub owner: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum SourceKind {
    Declaration,
    Override(MethodId),
    Return,
    Expr(ExprId),
}

/// The `λ` of a method in the group.
#[derive(Clone, Debug)]
pub struct Assumption<'a> {
    pub method: MethodId,
    /// Which of the method type parameters in `Δ` are this method's: those written or inherited.
    pub generics: Range<usize>,
    pub params: &'a [Ty<'a>],
    pub result: Ty<'a>,
}

/// What FJType hands to Unify.
pub struct Problem<'p, 'a> {
    pub delta: Delta<'p, 'a>,
    pub assumptions: Vec<Assumption<'a>>,
    pub constraints: Vec<OrConstraint<'a>>,
    pub var_count: u32,
    /// Whether the group may get new type parameters. An override may not, for one.
    pub can_generalize: bool,
}

/// The type parameters in scope. Unify treats each as a class without parameters below its bound.
#[derive(Clone, Copy)]
pub struct Delta<'p, 'a> {
    pub program: &'p Program<'a>,
    pub scope: Scope<'a>,
}

impl<'a> Delta<'_, 'a> {
    /// Each `N` with `Δ ⊢ ty <: N`, the least first.
    pub fn supertypes(self, ty: Ty<'a>) -> impl Iterator<Item = Ty<'a>> {
        successors(Some(ty), move |&ty| match ty.kind() {
            TyKind::Param(param) => Some(self.scope.get(param)?.bound),
            _ => self.program.direct_supertype(ty),
        })
    }

    /// For `C<T̄>` and `D<Ū>`, the type `D<[T̄/X̄]N̄>`, if `Δ ⊢ C<X̄> <: D<N̄>`.
    pub fn lift(self, ty: Ty<'a>, to: Ty<'a>) -> Option<Ty<'a>> {
        self.supertypes(ty).find(|&supertype| same_class(supertype, to))
    }

    /// The variables of `ty`, as they first occur.
    pub fn vars(self, ty: Ty<'a>) -> Vec<Ty<'a>> {
        let mut vars = Vec::new();
        self.program.types.replace(ty, |part| {
            if is_var(part) && !vars.contains(&part) {
                vars.push(part);
            }
            (!part.has_vars()).then_some(part)
        });
        vars
    }
}

pub fn is_var(ty: Ty) -> bool {
    matches!(ty.kind(), TyKind::Var(_))
}

/// Whether both are of one class, or are one type parameter.
pub fn same_class<'a>(left: Ty<'a>, right: Ty<'a>) -> bool {
    match (left.kind(), right.kind()) {
        (TyKind::Class(c, _), TyKind::Class(d, _)) => c == d,
        (TyKind::Param(x), TyKind::Param(y)) => x == y,
        _ => false,
    }
}
