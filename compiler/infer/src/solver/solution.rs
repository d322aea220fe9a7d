//! Reading signatures and type arguments off a solved form: the paper's step 6.

use fgj_source::limits::TYPE_SIZE;
use fgj_types::{ExprId, ExprKind, MethodId, Param, Signature, Ty};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::generate::Creation;
use super::instance::InstanceId;
use super::member::SiteState;
use super::scope::{Overridden, ScopeId};
use super::store::{Var, as_var};
use super::visited::Visited;
use super::{Solver, Stop};

#[derive(Default)]
pub(crate) struct Solution<'a> {
    pub signatures: Vec<(MethodId, Signature<'a>)>,
    pub type_args: Vec<(ExprId, &'a [Ty<'a>])>,
    /// The inferred signatures that it relies on, each after the body that calls it.
    pub uses: Vec<(Option<MethodId>, MethodId)>,
}

/// Which variables of a signature become type parameters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Whole,
    /// Not one that is only the type of parameters: `(Int) -> Int` is as general as
    /// `<T extends Int> (T) -> Int`.
    Simple,
    /// Nor one that only the body needs.
    Used,
}

type Generics = SmallVec<[Var; 4]>;

/// The types that variables and shared types have been read as.
struct Values<'a> {
    of_var: IndexVec<Var, Option<Ty<'a>>>,
    of_type: Visited<Ty<'a>, Ty<'a>>,
    is_too_large: bool,
}

impl<'a> Solver<'_, 'a> {
    pub(super) fn solution(&mut self) -> Result<Solution<'a>, Stop> {
        let mut solution = Solution::default();
        let mut values = self.no_values();
        let mut generics = IndexVec::<ScopeId, Generics>::with_capacity(self.scopes.len());
        for (id, scope) in self.scopes.iter_enumerated() {
            generics.push(match scope.overrides {
                None => self.own_generics(id, Form::Simple),
                Some(overridden) => {
                    self.inherited_generics(overridden, &generics[overridden.scope])
                }
            });
            self.name(id, &generics[id], &mut values);
        }
        for (id, scope) in self.scopes.iter_enumerated().filter(|(_, scope)| !scope.is_anchor) {
            if let Some(method) = scope.method.filter(|&method| self.open[method].is_some()) {
                let signature = self.signature(id, &generics[id], &mut values);
                solution.signatures.push((method, signature));
                if values.is_too_large {
                    return Err(Stop::TooLarge(self.program[method].name.span));
                }
            }
        }

        let arena = self.program.types.arena();
        for site in &self.sites {
            let SiteState::Call(callee) = site.state else {
                // Its receiver has an error, which an earlier solution may not have known of.
                if let ExprKind::Call { type_args: None, .. } = site.expr.kind {
                    solution.type_args.push((site.expr.id, &[]));
                }
                continue;
            };
            let mut types = SmallVec::<[Ty; 4]>::from_slice(callee.type_args);
            if let Some(instance) = callee.instance {
                let inferred = generics[self.instances[instance].from].iter();
                types.extend(inferred.map(|&var| self.existing_image(instance, var)));
            }
            let root = self.program.root_method(callee.method);
            for method in [root, callee.method].into_iter().skip(usize::from(root == callee.method))
            {
                if self.env.groups.inferring(method).is_some() {
                    solution.uses.push((self.scopes[site.scope].method, method));
                }
            }
            let read = types.into_iter().map(|ty| self.read(ty, &mut values));
            solution.type_args.push((site.expr.id, arena.alloc_slice_fill_iter(read)));
            if values.is_too_large {
                return Err(Stop::TooLarge(site.expr.span));
            }
        }
        for &Creation { expr, ty, .. } in &self.creations {
            let (_, args) =
                self.read(ty, &mut values).as_class().expect("`new` makes a class type");
            solution.type_args.push((expr.id, args));
            if values.is_too_large {
                return Err(Stop::TooLarge(expr.span));
            }
        }
        Ok(solution)
    }

    /// The signature of one method.
    pub(super) fn lone_signature(&self, scope: ScopeId, form: Form) -> Option<Signature<'a>> {
        let chain: Vec<_> =
            self.overridden_scopes(scope).map(|s| self.scopes[s].overrides).collect();
        let mut generics = self.own_generics(self.top_scope(scope), form);
        for overridden in chain.into_iter().rev().flatten() {
            generics = self.inherited_generics(overridden, &generics);
        }
        let mut values = self.no_values();
        self.name(scope, &generics, &mut values);
        Some(self.signature(scope, &generics, &mut values)).filter(|_| !values.is_too_large)
    }

    fn no_values(&self) -> Values<'a> {
        let of_var = IndexVec::from_vec(vec![None; self.store.len()]);
        Values { of_var, of_type: Visited::default(), is_too_large: false }
    }

    /// A type parameter lacks an image only if an earlier error hides it from the signature.
    fn existing_image(&self, instance: InstanceId, var: Var) -> Ty<'a> {
        let image = self.image_at.get(&(instance, var));
        image.map_or_else(|| self.program.types.error(), |&image| self.images[image].ty.value)
    }

    /// The type parameters of an override, given those of the method that it overrides.
    fn inherited_generics(&self, overridden: Overridden, theirs: &[Var]) -> Generics {
        let images = theirs.iter().map(|&var| self.existing_image(overridden.instance, var));
        images.filter_map(|image| self.store.unbound(image)).collect()
    }

    /// The type parameters of a method that overrides none in its group, as they appear in it.
    fn own_generics(&self, id: ScopeId, form: Form) -> Generics {
        // An override may need any that is left in the signature.
        let form = if self.is_overridden(id) { Form::Whole } else { form };
        let (scope, simplify) = (&self.scopes[id], form != Form::Whole);
        let extras = self.extras_of(id).filter(|_| form != Form::Used);
        let others = [scope.result].into_iter().chain(scope.bounds.iter().copied()).chain(extras);
        if !scope.params.iter().copied().chain(others.clone()).any(Ty::has_vars) {
            return Generics::new();
        }
        let inside = |param| self.store.inside(param);
        let mut needed =
            self.variables(scope.params.iter().filter_map(|&p| inside(p)).chain(others.clone()));
        needed.sort_unstable();
        let is_needed =
            |ty| self.store.unbound(ty).is_some_and(|v| needed.binary_search(&v).is_ok());
        let params = scope.params.iter();
        let params =
            params.filter_map(|&p| if simplify && !is_needed(p) { inside(p) } else { Some(p) });
        self.variables(params.chain(others))
    }

    /// The unbound variables in some types from left to right, and then those in their bounds.
    pub(super) fn variables(&self, types: impl Iterator<Item = Ty<'a>>) -> Generics {
        let (mut found, mut next) = (Generics::new(), 0);
        let mut pending: SmallVec<[Ty; 16]> = types.filter(|ty| ty.has_vars()).collect();
        pending.reverse();
        let (mut visited, mut is_found) = (Visited::default(), FxHashMap::default());
        loop {
            while let Some(ty) = pending.pop().map(|ty| self.store.peek(ty)) {
                match (as_var(ty), ty.as_class()) {
                    (Some(var), _) if is_found.insert(var, ()).is_none() => found.push(var),
                    (_, Some((_, args))) if ty.has_vars() && visited.enter(ty) => {
                        pending.extend(args.iter().rev().copied());
                    }
                    _ => {}
                }
            }
            let Some(&var) = found.get(next) else { return found };
            pending.extend(self.store[var].upper.map(|upper| upper.value));
            next += 1;
        }
    }

    fn name(&self, scope: ScopeId, generics: &[Var], values: &mut Values<'a>) {
        for (&var, index) in generics.iter().zip(self.scopes[scope].bounds.len() as u32..) {
            values.of_var[var] = Some(self.program.types.param(Param::Method(index)));
        }
    }

    fn signature(&self, id: ScopeId, generics: &[Var], values: &mut Values<'a>) -> Signature<'a> {
        let scope = &self.scopes[id];
        let bounds =
            scope.bounds.iter().copied().chain(generics.iter().map(|&var| self.upper(var)));
        let bounds: SmallVec<[Ty; 4]> = bounds.map(|bound| self.read(bound, values)).collect();
        let params = scope.params.iter().map(|&param| self.read(param, values));
        Signature {
            params: self.program.types.arena().alloc_slice_fill_iter(params),
            result: self.read(scope.result, values),
            generics: self
                .program
                .name_generics(scope.method.expect("it has a signature"), &bounds),
        }
    }

    pub(super) fn upper(&self, var: Var) -> Ty<'a> {
        self.store[var]
            .upper
            .map_or(self.program[fgj_types::ClassId::OBJECT].self_type, |u| u.value)
    }

    /// A variable that is neither bound nor a type parameter was simplified to its bound.
    fn read(&self, ty: Ty<'a>, values: &mut Values<'a>) -> Ty<'a> {
        let value = match (as_var(ty), ty.as_class()) {
            (Some(var), _) => values.of_var[var].unwrap_or_else(|| {
                let binding = self.store[var].binding;
                let value = self.read(binding.map_or(self.upper(var), |b| b.value), values);
                *values.of_var[var].insert(value)
            }),
            (_, Some((class, args))) if ty.has_vars() => {
                values.of_type.get(&ty).unwrap_or_else(|| {
                    let args: SmallVec<[Ty; 4]> =
                        args.iter().map(|&arg| self.read(arg, values)).collect();
                    let value = self.program.types.class(class, &args);
                    values.of_type.insert(ty, value);
                    value
                })
            }
            _ => ty,
        };
        values.is_too_large |= value.size() > TYPE_SIZE;
        value
    }
}
