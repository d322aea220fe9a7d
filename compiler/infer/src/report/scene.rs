//! The program and the types that were observed in it, as a message speaks of them.

use fgj_types::{ClassId, Expr, ExprKind, MethodId, Scope, Signature, Ty, TyKind};

use super::mismatch::Fitter;
use super::places::Places;
use super::words;
use crate::budgets::SHOWN_DEPTH;
use crate::environment::{Environment, classes, seen_from};
use crate::theory::{Forced, Observations};

#[derive(Clone, Copy)]
pub(crate) struct Scene<'s, 'p, 'a> {
    pub env: &'s Environment<'p, 'a>,
    pub places: &'s Places<'p, 'a>,
    pub seen: &'s Observations<'a>,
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

impl<'s, 'p, 'a> Scene<'s, 'p, 'a> {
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
            Some(seen_from(
                program,
                program[class].self_type,
                above,
                self.env.families.given[above]?,
            ))
        };
        program[method].overrides.iter().find_map(given)
    }

    pub fn scope_of(self, expr: &Expr) -> Scope<'a> {
        self.scope(self.places[expr.id].method)
    }

    /// As much of a type as is known, with its upper bound in the place of a variable.
    pub fn known(self, ty: Ty<'a>) -> Option<Ty<'a>> {
        let known = self.known_part(ty, SHOWN_DEPTH, &mut Vec::new());
        Some(known).filter(|known| known.size() > 1 || !(known.has_vars() || known.has_error()))
    }

    fn known_part(self, ty: Ty<'a>, depth: u32, enclosing: &mut Vec<Ty<'a>>) -> Ty<'a> {
        let value = self.seen.value(ty);
        let bound = self.seen.upper(value).filter(|_| !enclosing.contains(&value));
        if let TyKind::Intersection(conjuncts) = bound.unwrap_or(value).kind() {
            enclosing.push(value);
            let known: Vec<_> =
                conjuncts.iter().map(|&c| self.known_part(c, depth, enclosing)).collect();
            enclosing.pop();
            return self.env.program.types.intersection(&known);
        }
        match bound.unwrap_or(value).as_class() {
            Some((class, args)) if depth == 0 => {
                let types = &self.env.program.types;
                types.class(class, &vec![types.error(); args.len()])
            }
            Some((class, args)) => {
                // Wide types get less depth, so that the result stays small.
                let depth = depth.saturating_sub(args.len().max(2).ilog2());
                enclosing.push(value);
                let args: Vec<_> =
                    args.iter().map(|&arg| self.known_part(arg, depth, enclosing)).collect();
                enclosing.pop();
                self.env.program.types.class(class, &args)
            }
            None => value,
        }
    }

    pub fn found(self, expr: &Expr) -> Option<Ty<'a>> {
        self.known(*self.seen.found.get(&expr.id)?)
    }

    /// The type that the place of an expression asks for, with its variables.
    pub fn asked(self, expr: &Expr) -> Option<Ty<'a>> {
        self.seen.wanted.get(&self.places.with_locals(expr).expr.id).copied()
    }

    pub fn wanted(self, expr: &Expr) -> Option<Ty<'a>> {
        self.known(self.asked(expr)?)
    }

    pub(super) fn basis(self, expr: &Expr) -> Basis {
        let Some(&ty) = self.seen.found.get(&expr.id) else { return Basis::Choice };
        let class = self.seen.value(ty).as_class().map(|(class, _)| class);
        match self.seen.forced(ty) {
            Forced::Exactly | Forced::Above(_) => Basis::Supply,
            _ if self.seen.is_join(ty) => Basis::Supply,
            _ if self.seen.upper(self.seen.value(ty)).is_some() => Basis::Demand,
            Forced::Below(_) if matches!(expr.kind, ExprKind::Var(_)) => Basis::Demand,
            // The declared result of a method whose overrides may narrow it.
            Forced::Below(ceiling) if class == Some(ceiling) => Basis::Supply,
            _ if self.seen.is_whole => Basis::Supply,
            Forced::Below(_) | Forced::Nothing => Basis::Choice,
        }
    }

    /// The type of an expression, unless it is only there to suit its uses.
    pub fn supplied_type(self, expr: &Expr) -> Option<Ty<'a>> {
        self.found(expr).filter(|_| self.basis(expr) == Basis::Supply)
    }

    pub fn is_supplied(self, expr: &Expr) -> bool {
        self.basis(expr) == Basis::Supply
    }

    /// Whether the type of an expression is the least that lies above some values.
    pub fn is_join(self, expr: &Expr) -> bool {
        self.seen.found.get(&expr.id).is_some_and(|&ty| self.seen.is_join(ty))
    }

    /// With only some constraints, other values of a join may be left out.
    pub fn is_or_may_be(self, expr: &Expr) -> &'static str {
        if self.is_join(expr) && !self.seen.is_whole { "may be" } else { "is" }
    }

    /// The classes that the member of a field access or call may come from.
    pub fn owners(self, site: &Expr) -> Vec<ClassId> {
        let members = self.env.members.candidates(words::selector(site));
        members.iter().map(|member| member.class(self.env.program)).collect()
    }

    /// The first class of a type, or of its bound.
    pub fn class_of(self, ty: Ty<'a>, expr: &Expr) -> Option<ClassId> {
        classes(self.scope_of(expr).bound(ty).conjuncts()).next()
    }

    pub(super) fn fitter(self, expr: &Expr) -> Fitter<'s, 'p, 'a> {
        Fitter::new(self, self.scope_of(expr))
    }

    /// Whether `expr` has no type of that class, whatever the type arguments.
    pub fn cannot_be(self, expr: &Expr<'a>, class: ClassId) -> bool {
        let program = self.env.program;
        let any = vec![program.types.error(); program[class].generics.len()];
        let is_unfit =
            |&ty| self.fitter(expr).subtype(ty, program.types.class(class, &any)).is_err();
        self.seen.found.get(&expr.id).is_some_and(is_unfit)
    }

    /// A type as one of the generic class that is wanted: `Rule<Leaf, Tea>` for a `Brew`.
    pub fn seen_as(self, found: Ty<'a>, wanted: Ty<'a>) -> Ty<'a> {
        let program = self.env.program;
        let class =
            wanted.as_class().filter(|(_, args)| !args.is_empty() && found.as_class().is_some());
        let above =
            class.and_then(|(c, _)| Some(program.types.class(c, program.args_at(found, c)?)));
        above.unwrap_or(found)
    }

    /// "a `Box<Cat>`", for a type in the body that has `expr`.
    pub fn say(self, ty: Ty<'a>, expr: &Expr) -> String {
        words::ty(self.env.program, ty, self.scope_of(expr))
    }

    pub fn subject(self, expr: &Expr) -> String {
        words::subject(self.env.program, expr, self.places)
    }
}
