//! Random well-formed types.

use super::Generator;
use super::model::{AND, ClassKind, Generic, OBJECT, Scope, Subst, Type, as_types};

impl Generator {
    pub(super) fn any_type(&mut self, scope: &Scope) -> Type {
        self.type_within(scope, self.size.type_depth)
    }

    pub(super) fn class_type(&mut self, scope: &Scope) -> Type {
        self.attempt(4, |this| Some(this.any_type(scope)).filter(|ty| !ty.is_param()))
            .unwrap_or(OBJECT)
    }

    fn type_within(&mut self, scope: &Scope, depth: usize) -> Type {
        let found = self.attempt(6, |this| {
            Some(this.unchecked_type(scope, depth))
                .filter(|ty| this.program.is_well_formed(ty, scope))
        });
        found.unwrap_or(OBJECT)
    }

    /// A type that may break a bound.
    pub(super) fn unchecked_type(&mut self, scope: &Scope, depth: usize) -> Type {
        if self.percent(if depth == self.size.type_depth { 30 } else { 50 })
            && let Some(param) = self.pick(as_types(scope))
        {
            return param;
        }
        if let Some(native) = self.pick(self.size.natives).filter(|_| self.percent(30)) {
            return native.clone();
        }
        let classes = self.program.classes.iter().map(|class| (class.name, class.generics.len()));
        let classes: Vec<_> = classes.filter(|&(_, arity)| arity == 0 || depth > 0).collect();
        match self.pick(classes).filter(|_| self.percent(92)) {
            None => OBJECT,
            Some((name, arity)) => {
                let depth = if self.percent(25) { depth.saturating_sub(1) } else { 0 };
                Type { name, args: (0..arity).map(|_| self.unchecked_type(scope, depth)).collect() }
            }
        }
    }

    /// `ty` or a type above it, and more often than not `ty`.
    pub(super) fn widen(&mut self, ty: &Type, scope: &Scope) -> Type {
        let above: Vec<Type> = self.program.supertypes(ty, scope).collect();
        self.pick(above).filter(|_| self.percent(40)).unwrap_or_else(|| ty.clone())
    }

    /// `ty` or a type below it.
    pub(super) fn narrow(&mut self, ty: &Type, scope: &Scope) -> Type {
        let below = self.attempt(6, |this| {
            Some(this.any_type(scope)).filter(|sub| this.program.is_subtype(sub, ty, scope))
        });
        below.unwrap_or_else(|| ty.clone())
    }

    /// Type parameters for a class or method inside `outer`. Their bounds may mention each other.
    pub(super) fn generics(&mut self, names: &str, outer: &Scope) -> Vec<Generic> {
        let count = if self.percent(50) { 0 } else { self.rng.usize(1..=self.size.generics) };
        let mut scope = outer.to_vec();
        scope.extend(names.chars().take(count).map(|name| Generic { name, bound: OBJECT }));
        for index in outer.len()..scope.len() {
            for _ in 0..if self.percent(40) { 4 } else { 0 } {
                scope[index].bound = self.unchecked_type(&scope, 1);
                let bound = &scope[index].bound;
                if !bound.is_param()
                    && !bound.is_native()
                    && scope.iter().all(|g| self.program.is_well_formed(&g.bound, &scope))
                {
                    break;
                }
                scope[index].bound = OBJECT;
            }
        }
        scope.split_off(outer.len())
    }

    /// Adds an interface to some bounds, as in `T extends A & I`.
    pub(super) fn intersect_bounds(&mut self, generics: &mut [Generic], outer: &Scope) {
        for index in 0..generics.len() {
            let (scope, bound) = ([outer, generics].concat(), generics[index].bound.clone());
            let both = self.attempt(if bound == OBJECT { 0 } else { 6 }, |this| {
                let other = this.type_within(&scope, 1);
                let program = &this.program;
                program.class(other.name).filter(|class| class.kind == ClassKind::Interface)?;
                let is_above =
                    |sub, sup: &Type| program.supertypes(sub, &scope).any(|ty| ty.name == sup.name);
                let both = Type { name: AND, args: vec![bound.clone(), other.clone()] };
                let is_new = !is_above(&bound, &other) && !is_above(&other, &bound);
                (is_new && program.has_one_instantiation(&both, &scope)).then_some(both)
            });
            generics[index].bound = both.unwrap_or(bound);
        }
    }

    /// Arguments for `generics` that agree with `known`, which may also cover their bounds' other
    /// parameters. The types at hand are favoured, as there are values of those.
    pub(super) fn type_args(
        &mut self,
        generics: &[Generic],
        known: &Subst,
        at_hand: &[Type],
        scope: &Scope,
    ) -> Option<Vec<Type>> {
        let is_outer = |(name, _): &&(char, Type)| generics.iter().all(|g| g.name != *name);
        let outer: Subst = known.iter().filter(is_outer).cloned().collect();
        self.attempt(8, |this| {
            let args = generics.iter().map(|generic| {
                match known.iter().find(|(name, _)| *name == generic.name) {
                    Some((_, ty)) => ty.clone(),
                    None => match this.pick(at_hand).filter(|_| this.percent(50)) {
                        Some(ty) => this.widen(ty, scope),
                        None => this.type_within(scope, this.size.type_depth - 1),
                    },
                }
            });
            let args: Vec<Type> = args.collect();
            this.program.are_within_bounds(&args, generics, &outer, scope).then_some(args)
        })
    }
}

/// Extends `subst` so that it turns `pattern`, whose parameters are all unknowns, into `ty`.
pub fn matches(pattern: &Type, ty: &Type, subst: &mut Subst) -> bool {
    if !pattern.is_param() {
        return pattern.name == ty.name
            && pattern.args.iter().zip(&ty.args).all(|(p, t)| matches(p, t, subst));
    }
    let known = subst.iter().find(|(name, _)| *name == pattern.name).map(|(_, value)| value == ty);
    known.unwrap_or_else(|| {
        subst.push((pattern.name, ty.clone()));
        true
    })
}
