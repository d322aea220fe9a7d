//! Whether a known typing covers whatever a signature may still become, and because of which facts.
//!
//! Unlike `covers`, this takes the variables as they are and never searches, so it can miss. That
//! costs only time.

use fgj_types::{ClassId, Param, Signature, Subst, Ty, TyKind};
use smallvec::{SmallVec, smallvec};

use super::Theory;
use super::scope::{Scope, ScopeId};
use super::store::{Var, as_var, parts};
use super::unify::have_one_shape;
use super::visited::Visited;
use crate::budgets::ENTAILMENT_STEPS;
use crate::reason::Reason;

/// A *pattern* is a type of the known typing, whose type parameters are to be filled in.
struct Matcher<'s, 'p, 'a> {
    theory: &'s mut Theory<'p, 'a>,
    scope: ScopeId,
    type_args: SmallVec<[Option<Ty<'a>>; 4]>,
    why: Reason,
    fuel: u32,
}

impl<'a> Theory<'_, 'a> {
    pub fn entails(&mut self, scope: ScopeId, general: Signature<'a>) -> Option<Reason> {
        let (reasons, type_args) = (self.reasons.len(), smallvec![None; general.generics.len()]);
        let mut matcher =
            Matcher { theory: self, scope, type_args, why: Reason::Given, fuel: ENTAILMENT_STEPS };
        let why = matcher.call(general).map(|()| matcher.why);
        if why.is_none() {
            self.reasons.truncate(reasons);
        }
        why
    }

    /// Every fact about a signature. Where they hold, it is an instance of what it is now.
    pub fn facts_of_signature(&mut self, scope: ScopeId) -> Reason {
        let Scope { bounds, params, result, .. } = self.scopes[scope];
        let mut pending = [bounds, params, &[result]].concat();
        pending.extend(self.extras(scope));
        let (mut why, mut visited) = (Reason::Given, Visited::default());
        while let Some(ty) = pending.pop() {
            let ty = self.resolve(ty, &mut why);
            if ty.has_vars() && visited.enter(ty) {
                let upper = as_var(ty).and_then(|var| self.store[var].upper);
                pending.extend(upper.map(|upper| self.reasons.using(upper, &mut why)));
                pending.extend(parts(ty));
            }
        }
        why
    }
}

fn generic(pattern: Ty) -> Option<usize> {
    match pattern.kind() {
        TyKind::Param(Param::Method(index)) => Some(index as usize),
        _ => None,
    }
}

impl<'a> Matcher<'_, '_, 'a> {
    fn call(&mut self, general: Signature<'a>) -> Option<()> {
        let scope = self.theory.scopes[self.scope];
        let params = || scope.params.iter().copied().zip(general.params.iter().copied());
        for (ty, pattern) in params().filter(|&(_, pattern)| generic(pattern).is_none()) {
            self.below_pattern(ty, pattern)?;
        }
        if generic(general.result).is_none() {
            self.above_pattern(scope.result, general.result)?;
        }

        // Checking the bound of one type argument can fill in others.
        let mut open: Vec<usize> = (0..general.generics.len()).rev().collect();
        let args_of = |index| params().filter(move |p| generic(p.1) == Some(index)).map(|p| p.0);
        while !open.is_empty() {
            self.fuel = self.fuel.checked_sub(1)?;
            let next = open.iter().rposition(|&index| self.type_args[index].is_some());
            let next =
                next.or_else(|| open.iter().rposition(|&index| args_of(index).next().is_some()));
            let index = open.remove(next.unwrap_or(open.len() - 1));
            let (bound, args) = (general.generics[index].bound, args_of(index).collect::<Vec<_>>());
            let result = (generic(general.result) == Some(index)).then_some(scope.result);
            let candidates = match self.type_args[index] {
                Some(known) => vec![known],
                None => self.candidates(&args, result, bound),
            };
            candidates.into_iter().find_map(|candidate| {
                self.attempt(|matcher| {
                    matcher.type_args[index] = Some(candidate);
                    args.iter().try_for_each(|&arg| matcher.subtype(arg, candidate))?;
                    result.map_or(Some(()), |result| matcher.subtype(candidate, result))?;
                    matcher.below_pattern(candidate, bound)
                })
            })?;
        }
        Some(())
    }

    /// What a type argument could be that lies above `args` and below `result` and `bound`.
    fn candidates(&self, args: &[Ty<'a>], result: Option<Ty<'a>>, bound: Ty<'a>) -> Vec<Ty<'a>> {
        let (theory, program) = (&*self.theory, self.theory.program);
        let mut candidates: Vec<Ty> = args.iter().copied().chain(result).collect();
        if let Some(first) = args.first().map(|&arg| theory.store.peek(arg)) {
            let class_type = match first.kind() {
                TyKind::Var(var) => theory.upper(Var::from_raw(var)),
                TyKind::Param(param) => theory.store.peek(theory.bound(self.scope, param)),
                _ => first,
            };
            for &own in class_type.conjuncts() {
                let interfaces = own.as_class().into_iter().flat_map(|(class, args)| {
                    let all = program[class].all_interfaces.iter();
                    all.map(move |&interface| program.types.subst(interface, Subst::class(args)))
                });
                candidates.extend(program.supertypes(own).chain(interfaces));
            }
        }
        // The error type stands for the type arguments that are not filled in yet.
        let known = self.type_args.iter().map(|arg| arg.unwrap_or_else(|| program.types.error()));
        let bound =
            program.types.subst(bound, Subst { class: &[], method: &known.collect::<Vec<_>>() });
        candidates
            .extend(Some(bound).filter(|bound| !bound.has_error() && bound.as_class().is_some()));
        // An F-bound is no type to pass for itself, but the method's own parameter may meet it.
        if args.is_empty() && bound.has_error() {
            candidates.extend(theory.type_params(self.scope).map(|p| program.types.param(p)));
            candidates.extend(theory.extras(self.scope));
        }
        candidates
    }

    /// Leaves no trace if it fails.
    fn attempt(&mut self, run: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let before = (self.type_args.clone(), self.why);
        run(self).or_else(|| {
            (self.type_args, self.why) = before;
            None
        })
    }

    fn resolve(&mut self, ty: Ty<'a>) -> Option<Ty<'a>> {
        self.fuel = self.fuel.checked_sub(1)?;
        Some(self.theory.resolve(ty, &mut self.why))
    }

    /// The type arguments that a type is known to give to a class above it.
    fn args_at(&mut self, ty: Ty<'a>, class: ClassId) -> Option<&'a [Ty<'a>]> {
        if class == ClassId::OBJECT {
            return Some(&[]);
        }
        let ty = self.resolve(ty)?;
        let above = match ty.kind() {
            TyKind::Var(var) => {
                let upper = self.theory.store[Var::from_raw(var)].upper?;
                self.theory.reasons.using(upper, &mut self.why)
            }
            TyKind::Param(param) => self.theory.bound(self.scope, param),
            _ => return self.theory.program.args_at(ty, class),
        };
        self.args_at(above, class)
    }

    fn equal(&mut self, a: Ty<'a>, b: Ty<'a>) -> Option<()> {
        if a == b {
            return Some(());
        }
        let (a, b) = (self.resolve(a)?, self.resolve(b)?);
        if a == b {
            return Some(());
        }
        have_one_shape(a, b).then_some(())?;
        parts(a).iter().zip(parts(b)).try_for_each(|(&a, &b)| self.equal(a, b))
    }

    fn matches(&mut self, ty: Ty<'a>, pattern: Ty<'a>) -> Option<()> {
        if let Some(index) = generic(pattern) {
            let known = *self.type_args[index].get_or_insert(ty);
            return self.equal(known, ty);
        }
        let Some((class, patterns)) = pattern.as_class() else { return self.equal(ty, pattern) };
        let (_, args) = self.resolve(ty)?.as_class().filter(|&(found, _)| found == class)?;
        self.match_all(args, patterns)
    }

    fn match_all(&mut self, types: &[Ty<'a>], patterns: &[Ty<'a>]) -> Option<()> {
        types.iter().zip(patterns).try_for_each(|(&ty, &pattern)| self.matches(ty, pattern))
    }

    fn below_pattern(&mut self, ty: Ty<'a>, pattern: Ty<'a>) -> Option<()> {
        if let TyKind::Intersection(conjuncts) = pattern.kind() {
            return conjuncts.iter().try_for_each(|&conjunct| self.below_pattern(ty, conjunct));
        }
        let Some((class, patterns)) = pattern.as_class() else { return self.equal(ty, pattern) };
        let args = self.args_at(ty, class)?;
        self.match_all(args, patterns)
    }

    fn above_pattern(&mut self, ty: Ty<'a>, pattern: Ty<'a>) -> Option<()> {
        if pattern.as_class().is_none() {
            return self.subtype(pattern, ty);
        }
        self.through_subtypes(ty, &mut Visited::default(), &mut |matcher, lower| {
            let (class, args) = lower.as_class()?;
            matcher.match_all(args, matcher.theory.program.args_at(pattern, class)?)
        })
    }

    fn subtype(&mut self, sub: Ty<'a>, sup: Ty<'a>) -> Option<()> {
        if sub == sup {
            return Some(());
        }
        self.through_subtypes(sup, &mut Visited::default(), &mut |matcher, lower| {
            let Some((class, wanted)) = lower.as_class() else { return matcher.equal(sub, lower) };
            let found = matcher.args_at(sub, class)?;
            found.iter().zip(wanted).try_for_each(|(&a, &b)| matcher.equal(a, b))
        })
    }

    /// Tries `fits` on a type and on every type that is known to lie below it.
    fn through_subtypes(
        &mut self,
        ty: Ty<'a>,
        visited: &mut Visited<Var>,
        fits: &mut dyn FnMut(&mut Self, Ty<'a>) -> Option<()>,
    ) -> Option<()> {
        let ty = self.resolve(ty)?;
        self.attempt(|matcher| fits(matcher, ty)).or_else(|| {
            let var = as_var(ty).filter(|&var| visited.enter(var))?;
            self.theory.store.below(var).collect::<Vec<_>>().into_iter().find_map(|lower| {
                self.attempt(|matcher| {
                    let lower = matcher.theory.reasons.using(lower, &mut matcher.why);
                    matcher.through_subtypes(lower, visited, fits)
                })
            })
        })
    }
}
