//! The program and the types that were observed in it, as a message speaks of them.

use fgj_types::{ClassId, Expr, ExprKind, MethodId, Scope, Signature, Ty};

use super::places::Places;
use super::words;
use crate::environment::{Environment, seen_from};
use crate::theory::{Forced, Observations};

/// Type arguments deeper than this are left unknown.
const DEPTH: u32 = 6;

#[derive(Clone, Copy)]
pub(super) struct Scene<'s, 'p, 'a> {
    pub env: &'s Environment<'p, 'a>,
    pub places: &'s Places<'a>,
    /// Under the constraints of the conflict.
    pub seen: &'s Observations<'a>,
    /// Under all constraints, in the conflict or not.
    pub whole: &'s Observations<'a>,
}

/// Why an expression has the type that was observed. A message must not claim more.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Basis {
    /// Its value makes it so.
    Supply,
    /// Its uses need it so.
    Demand,
    /// The search chose it, among others that fail too.
    Choice,
}

impl<'a> Scene<'_, '_, 'a> {
    /// The type parameters in a method, written or inherited. The main expression has none.
    pub fn scope(self, method: Option<MethodId>) -> Scope<'a> {
        let (program, families) = (self.env.program, &self.env.families);
        let Some(method) = method else { return Scope::default() };
        let signature = families.given[method].or_else(|| self.inherited_given(method));
        let count = self.seen.generic_counts.get(&method).copied().unwrap_or(0);
        let generics = match (program[method].written.generics, signature) {
            (Some(written), _) if written.len() >= count => written,
            (_, Some(signature)) => signature.generics,
            _ => program.name_generics(method, &vec![program.types.error(); count]),
        };
        program.scope(program[method].class, generics)
    }

    /// The known signature of a method that this one overrides, as its own class sees it.
    pub fn inherited_given(self, method: MethodId) -> Option<Signature<'a>> {
        let (program, class) = (self.env.program, self.env.program[method].class);
        let given = |&above: &MethodId| {
            Some(seen_from(program, class, above, self.env.families.given[above]?))
        };
        program[method].overrides.iter().find_map(given)
    }

    pub fn scope_of(self, expr: &Expr) -> Scope<'a> {
        self.scope(self.places[expr.id].method)
    }

    /// As much of a type as is known, with its upper bound in the place of a variable.
    pub fn known(self, ty: Ty<'a>) -> Option<Ty<'a>> {
        let known = self.known_part(ty, DEPTH, &mut Vec::new());
        Some(known).filter(|known| known.size() > 1 || !(known.has_vars() || known.has_error()))
    }

    fn known_part(self, ty: Ty<'a>, depth: u32, enclosing: &mut Vec<Ty<'a>>) -> Ty<'a> {
        let value = self.seen.value(ty);
        let bound = self.seen.upper(value).filter(|_| !enclosing.contains(&value));
        match bound.unwrap_or(value).as_class() {
            Some((class, args)) if args.is_empty() || depth > 0 => {
                // Wide types get less depth, so that the result stays small.
                let depth = depth.saturating_sub(args.len().max(2).ilog2());
                enclosing.push(value);
                let args: Vec<_> =
                    args.iter().map(|&arg| self.known_part(arg, depth, enclosing)).collect();
                enclosing.pop();
                self.env.program.types.class(class, &args)
            }
            _ => value,
        }
    }

    pub fn found(self, expr: &Expr) -> Option<Ty<'a>> {
        self.known(*self.seen.found.get(&expr.id)?)
    }

    pub fn wanted(self, expr: &Expr) -> Option<Ty<'a>> {
        self.known(*self.seen.wanted.get(&expr.id)?)
    }

    pub fn basis(self, expr: &Expr) -> Basis {
        let Some(&ty) = self.seen.found.get(&expr.id) else { return Basis::Choice };
        let class = self.seen.value(ty).as_class().map(|(class, _)| class);
        match self.seen.forced(ty) {
            Forced::Exactly | Forced::Above(_) => Basis::Supply,
            _ if self.seen.upper(self.seen.value(ty)).is_some() => Basis::Demand,
            Forced::Below(_) if matches!(expr.kind, ExprKind::Var(_)) => Basis::Demand,
            // The declared result of a method whose overrides may narrow it.
            Forced::Below(ceiling) if class == Some(ceiling) => Basis::Supply,
            Forced::Below(_) | Forced::Nothing => Basis::Choice,
        }
    }

    /// The type of an expression, unless it is only there to suit its uses.
    pub fn supplied_type(self, expr: &Expr) -> Option<Ty<'a>> {
        self.found(expr).filter(|_| self.basis(expr) == Basis::Supply)
    }

    /// Whether values that play no part in the conflict make the type of `expr` wider than was seen.
    pub fn is_join(self, expr: &Expr) -> bool {
        let Some(supplied) = self.supplied_type(expr) else { return false };
        let class = supplied.as_class().map(|(class, _)| class);
        let forced = self.whole.found.get(&expr.id).map(|&ty| self.whole.forced(ty));
        let is_wider =
            |floor| class.is_none_or(|class| !self.env.program.is_subclass(floor, class));
        matches!(forced, Some(Forced::Above(floor)) if is_wider(floor))
    }

    pub fn is_or_may_be(self, expr: &Expr) -> &'static str {
        if self.is_join(expr) { "may be" } else { "is" }
    }

    /// The classes that the member of a field access or call may come from.
    pub fn owners(self, site: &Expr) -> Vec<ClassId> {
        let pinned = self.seen.pinned.filter(|&(pinned, _)| pinned == site.id);
        let members = match &pinned {
            Some((_, member)) => std::slice::from_ref(member),
            None => self.env.members.candidates(words::selector(site)),
        };
        members.iter().map(|member| member.class(self.env.program)).collect()
    }

    /// "a `Box<Cat>`", for a type in the body that has `expr`.
    pub fn say(self, ty: Ty<'a>, expr: &Expr) -> String {
        words::ty(self.env.program, ty, self.scope_of(expr))
    }

    pub fn subject(self, expr: &Expr) -> String {
        words::subject(self.env.program, expr, self.places)
    }
}
