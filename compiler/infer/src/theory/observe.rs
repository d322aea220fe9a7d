//! What the theory knows about the program's expressions, for error messages.

use fgj_types::{ClassId, Expr, ExprId, ExprKind, MethodId, Program, Ty};
use rustc_hash::FxHashMap;

use super::Theory;
use super::site::SiteState;
use super::store::{Var, as_var};
use crate::environment::Member;
use crate::problem::{Problem, Terms};
use crate::reason::Step;

/// Types in the scope of the body that they belong to. They may have variables.
#[derive(Default)]
pub(crate) struct Observations<'a> {
    /// The type of each expression.
    pub found: FxHashMap<ExprId, Ty<'a>>,
    /// The type that the place of each argument, condition and body asks for.
    pub wanted: FxHashMap<ExprId, Ty<'a>>,
    /// The parameter types and the result of each method.
    pub signatures: FxHashMap<MethodId, (&'a [Ty<'a>], Ty<'a>)>,
    /// How many type parameters each method is known to have.
    pub generic_counts: FxHashMap<MethodId, usize>,
    /// The method that each call goes to.
    pub callees: FxHashMap<ExprId, MethodId>,
    /// The field accesses and calls whose class does not follow without a choice.
    pub ambiguous: Vec<ExprId>,
    /// The one that had to mean this member.
    pub pinned: Option<(ExprId, Member)>,
    /// Whether the types are those of a solution, and not only what follows without a choice.
    pub is_solution: bool,
    /// What was known of each variable before any choice.
    forced: Vec<Forced>,
    /// The value of each variable in the end, or else the variable that stands for it.
    values: Vec<Ty<'a>>,
    uppers: Vec<Option<Ty<'a>>>,
}

/// What follows about a type from the constraints alone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Forced {
    Exactly,
    /// It lies above a type of this class.
    Above(ClassId),
    Below(ClassId),
    Nothing,
}

impl<'a> Observations<'a> {
    pub fn forced(&self, ty: Ty<'a>) -> Forced {
        let of_var = |var: Var| self.forced.get(var.index()).copied().unwrap_or(Forced::Nothing);
        as_var(ty).map_or(Forced::Exactly, of_var)
    }

    /// The type with its outermost variable replaced by its value, if it has one.
    pub fn value(&self, ty: Ty<'a>) -> Ty<'a> {
        as_var(ty).map_or(ty, |var| self.values[var.index()])
    }

    /// The upper bound of a variable that has no value.
    pub fn upper(&self, ty: Ty<'a>) -> Option<Ty<'a>> {
        self.uppers[as_var(ty)?.index()]
    }

    /// Fewer constraints give narrower types: a `Some<X>`, where a `None<X>` was left out. This
    /// takes the generic classes from `whole`, and keeps the type arguments.
    pub fn widen_to(&mut self, whole: &Self, program: &Program<'a>) {
        let pairs = [(&self.found, &whole.found), (&self.wanted, &whole.wanted)];
        for (own, theirs) in pairs {
            for (expr, &ty) in own {
                if let Some(var) = as_var(ty)
                    && let Some(&wide) = theirs.get(expr)
                    && let Some((class, [_, ..])) = whole.value(wide).as_class()
                    && let Some(args) = program.args_at(self.values[var.index()], class)
                {
                    self.values[var.index()] = program.types.class(class, args);
                }
            }
        }
    }
}

impl<'a> Theory<'_, 'a> {
    /// Poses a problem, and notes the type of each expression and what is forced about it.
    pub fn pose_observing(&mut self, problem: &Problem, terms: &Terms) -> Step {
        self.observations = Some(Observations::default());
        let posed = self.pose(problem, terms);
        let forced = self.all_variables().map(|var| self.forced(var)).collect();
        let open = self.sites.all.iter().filter(|site| matches!(site.state, SiteState::Open));
        let is_member =
            |expr: &&Expr| matches!(expr.kind, ExprKind::Field { .. } | ExprKind::Call { .. });
        let ambiguous = open.map(|site| site.expr).filter(is_member).filter(|_| posed.is_ok());
        let observations = self.observations.get_or_insert_default();
        (observations.forced, observations.ambiguous) = (forced, ambiguous.map(|e| e.id).collect());
        posed
    }

    pub fn is_observing(&self) -> bool {
        self.observations.is_some()
    }

    fn forced(&self, var: Var) -> Forced {
        let Some(var) = self.store.unbound(self.store.ty(var)) else { return Forced::Exactly };
        let floor = self.store[var].floor.and_then(|floor| floor.value.classes().next());
        match (floor, self.store[var].upper) {
            (Some(floor), _) => Forced::Above(floor),
            _ if self.store.lower_parameter(var).is_some() => Forced::Exactly,
            (_, Some(_)) => Forced::Below(self.store[var].ceiling()),
            _ => Forced::Nothing,
        }
    }

    /// What has been observed, with the values that the variables have now.
    pub fn finish_observing(&mut self, is_solution: bool) -> Observations<'a> {
        let observations = self.observations.take().unwrap_or_default();
        let callees = self.sites.all.iter().filter_map(|site| match site.state {
            SiteState::Call(callee) | SiteState::Family(callee) => {
                Some((site.expr.id, callee.method))
            }
            _ => None,
        });
        let scopes = self.scopes.ids().map(|id| &self.scopes[id]);
        let generic_counts = scopes.clone().filter_map(|s| Some((s.method?, s.bounds.len())));
        let signatures = scopes.filter_map(|s| Some((s.method?, (s.params, s.result))));
        Observations {
            is_solution,
            generic_counts: generic_counts.collect(),
            pinned: self.terms.pinned,
            callees: callees.collect(),
            signatures: signatures.collect(),
            values: self.all_variables().map(|var| self.store.peek(self.store.ty(var))).collect(),
            uppers: self.all_variables().map(|var| Some(self.store[var].upper?.value)).collect(),
            ..observations
        }
    }

    fn all_variables(&self) -> impl Iterator<Item = Var> {
        (0..self.store.len()).map(Var::from_usize)
    }
}
