//! Reading signatures and type arguments off a solved form: the paper's step 6.

use fgj_source::Span;
use fgj_source::limits::TYPE_SIZE;
use fgj_types::{ClassId, ExprId, ExprKind, MethodId, Param, Signature, Ty};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::Theory;
use super::scope::{Link, ScopeId};
use super::site::{Creation, Site, SiteState};
use super::store::{Var, as_var, parts};
use super::visited::Visited;
use crate::environment::UnitId;
use crate::few::few;

#[derive(Default)]
pub(crate) struct Solution<'a> {
    pub signatures: SmallVec<[(MethodId, Signature<'a>); 1]>,
    /// Those of each call and `new`, and the type of each lambda.
    pub type_args: Vec<(ExprId, &'a [Ty<'a>])>,
    /// The inferred signatures that it relies on, each after the unit that does.
    pub uses: SmallVec<[(UnitId, MethodId); 4]>,
}

/// Which variables of a signature become type parameters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Whole,
    /// Not one that is only the type of parameters: `(Nat) -> Nat` is as general as
    /// `<T extends Nat> (T) -> Nat`.
    Simple,
    /// Nor an extra one, which only the body needs.
    Used,
}

type Generics = SmallVec<[Var; 4]>;

/// The types that variables and shared types have been read as.
struct Values<'a> {
    /// The inferred type parameters of each scope.
    generics: SmallVec<[Generics; 2]>,
    of_var: SmallVec<[Option<Ty<'a>>; 16]>,
    of_type: Visited<Ty<'a>, Ty<'a>>,
    is_too_large: bool,
}

impl<'a> Theory<'_, 'a> {
    /// Fails with the place of a type that is too large to write.
    pub fn solution(&self) -> Result<Solution<'a>, Span> {
        let (mut solution, mut values) = (Solution::default(), self.values(Form::Simple));
        let program = self.program;
        solution.type_args.reserve(self.sites.all.len() + self.sites.creations.len());
        for id in self.scopes.ids() {
            let unit = self.scopes[id].unit.expect("a problem is made of units");
            if let Some(method) = self.env.families.inferred_by(unit) {
                solution.signatures.push((method, self.signature(id, &mut values)));
                values.check(program[method].name.span)?;
            }
            if let Some(method) = self.scopes[id].method.filter(|&method| self.only_recurs(method))
            {
                let count = self.scopes[id].bounds.len() + values.generics[id.index()].len();
                let own = (0..count as u32).map(|index| program.types.param(Param::Method(index)));
                let own = program.types.arena().alloc_slice_fill_iter(own);
                solution.type_args.push((program[method].body.id, own));
            }
        }
        for site in &self.sites.all {
            let Some(types) = self.type_args(site, &values) else { continue };
            let read = types.iter().map(|&ty| self.read(ty, &mut values));
            solution
                .type_args
                .push((site.expr.id, program.types.arena().alloc_slice_fill_iter(read)));
            values.check(site.expr.span)?;
        }
        for &Creation { expr, ty, .. } in &self.sites.creations {
            solution.type_args.push((expr.id, parts(self.read(ty, &mut values))));
            values.check(expr.span)?;
        }
        let uses = self.scopes.uses.iter();
        solution.uses = few(uses.filter_map(|&(id, method)| Some((self.scopes[id].unit?, method))));
        Ok(solution)
    }

    fn type_args(&self, site: &Site<'a>, values: &Values<'a>) -> Option<SmallVec<[Ty<'a>; 4]>> {
        match (site.state, site.expr.kind) {
            (SiteState::Call(callee), _) => {
                let mut types = SmallVec::from_slice(callee.type_args);
                if let Some(instance) = callee.instance {
                    // A type parameter lacks an image only if an earlier error hides it.
                    let image = |&var| self.instances.existing(instance, var);
                    let images =
                        values.generics[self.instances[instance].from.index()].iter().map(image);
                    types.extend(images.map(|ty| ty.unwrap_or_else(|| self.program.types.error())));
                }
                Some(types)
            }
            (_, ExprKind::Lambda { .. }) => Some(site.result.iter().map(|own| own.value).collect()),
            // Its receiver has an error, which an earlier solution may not have known of.
            (_, ExprKind::Call { type_args: None, .. }) => Some(SmallVec::new()),
            _ => None,
        }
    }

    /// The signature of one method, unless it is too large.
    pub fn lone_signature(&self, scope: ScopeId, form: Form) -> Option<Signature<'a>> {
        let mut values = self.values(form);
        Some(self.signature(scope, &mut values)).filter(|_| !values.is_too_large)
    }

    /// Names the type parameters of every scope. The first of some kin has them as they appear in
    /// its signature, and the others get them in that order, down and up the links.
    fn values(&self, form: Form) -> Values<'a> {
        let is_first = |id: ScopeId| self.scopes[id].kin == id;
        let mut generics = SmallVec::<[Generics; 2]>::new();
        for id in self.scopes.ids() {
            generics.push(if is_first(id) { self.own_generics(id, form) } else { Generics::new() });
        }
        let mut is_due = generics.iter().any(|own| !own.is_empty());
        while std::mem::take(&mut is_due) {
            for id in self.scopes.ids() {
                for link in self.scopes[id].links {
                    let (above, below) = (&generics[link.above.index()], &generics[id.index()]);
                    let (scope, found) = match (above.is_empty(), below.is_empty()) {
                        (false, true) => (id, self.inherited(link, above).collect()),
                        (true, false) => (link.above, self.bequeathed(link, below)),
                        _ => continue,
                    };
                    is_due |= !found.is_empty();
                    generics[scope.index()] = found;
                }
            }
        }
        let mut of_var = smallvec![None; self.store.len()];
        for (id, generics) in self.scopes.ids().zip(&generics) {
            for (&var, index) in generics.iter().zip(self.scopes[id].bounds.len() as u32..) {
                of_var[var.index()] = Some(self.program.types.param(Param::Method(index)));
            }
        }
        Values { generics, of_var, of_type: Visited::default(), is_too_large: false }
    }

    /// The type parameters of an override, given those of the method above it.
    pub(super) fn inherited(&self, link: &Link, above: &[Var]) -> impl Iterator<Item = Var> {
        let images = above.iter().filter_map(|&var| self.instances.existing(link.instance, var));
        images.filter_map(|image| self.store.unbound(image))
    }

    /// The other way round.
    fn bequeathed(&self, link: &Link, below: &[Var]) -> Generics {
        let all = self.own_generics(link.above, Form::Whole);
        let source = |&var| all.iter().copied().find(|&own| self.inherited(link, &[own]).eq([var]));
        below.iter().filter_map(source).collect()
    }

    /// The variables that are left in a signature, as they appear in it.
    pub(super) fn own_generics(&self, id: ScopeId, form: Form) -> Generics {
        let scope = &self.scopes[id];
        let is_ground = |&ty: &Ty<'a>| !self.store.peek(ty).has_vars();
        if scope.bounds.is_empty()
            && is_ground(&scope.result)
            && scope.params.iter().all(is_ground)
            && self.scopes.extras.is_empty()
        {
            return Generics::new();
        }
        // An override may need any of them.
        let form = if scope.is_overridden { Form::Whole } else { form };
        let extras = self.extras(id).filter(|_| form != Form::Used);
        let others = [scope.result].into_iter().chain(scope.bounds.iter().copied()).chain(extras);
        let params = scope.params.iter().copied();
        let mut all = self.variables(params.clone().chain(others.clone()));
        if form != Form::Whole && !all.is_empty() {
            let mut needed =
                self.variables(params.filter_map(|p| self.store.inside(p)).chain(others));
            needed.sort_unstable();
            // An intersection is no type to write, and nor is an `Object` that is hidden.
            let can_be_written = |var| match self.upper(var).as_class() {
                Some((ClassId::OBJECT, _)) => !self.shadowed(id).contains(&ClassId::OBJECT),
                class => class.is_some(),
            };
            let is_kept = |var| needed.binary_search(&var).is_ok() || !can_be_written(var);
            let simplify = |&param| match self.store.unbound(param) {
                Some(var) if !is_kept(var) => self.upper(var),
                _ => param,
            };
            let others = [scope.result].into_iter().chain(scope.bounds.iter().copied());
            let extras = self.extras(id).filter(|_| form != Form::Used);
            all = self.variables(scope.params.iter().map(simplify).chain(others).chain(extras));
        }
        all
    }

    /// The unbound variables in some types from left to right, and then those in their bounds.
    pub fn variables(&self, types: impl Iterator<Item = Ty<'a>>) -> Generics {
        let (mut found, mut next) = (Generics::new(), 0);
        let mut pending = few::<[Ty; 16]>(types.filter(|ty| ty.has_vars()));
        pending.reverse();
        let (mut visited, mut beyond_inline) = (Visited::default(), FxHashSet::default());
        loop {
            while let Some(ty) = pending.pop().map(|ty| self.store.peek(ty)) {
                let first = &found[..found.len().min(found.inline_size())];
                match as_var(ty) {
                    Some(var) if first.contains(&var) => {}
                    Some(var) if first.len() < found.inline_size() || beyond_inline.insert(var) => {
                        found.push(var);
                    }
                    None if ty.has_vars() && visited.enter(ty) => {
                        parts(ty).iter().rev().for_each(|&part| pending.push(part));
                    }
                    _ => {}
                }
            }
            let Some(&var) = found.get(next) else { return found };
            pending.push(self.upper(var));
            next += 1;
        }
    }

    fn signature(&self, id: ScopeId, values: &mut Values<'a>) -> Signature<'a> {
        let (scope, program) = (&self.scopes[id], self.program);
        let inferred = values.generics[id.index()].iter().map(|&var| self.upper(var));
        let mut bounds = few::<[Ty; 4]>(scope.bounds.iter().copied().chain(inferred));
        bounds.iter_mut().for_each(|bound| *bound = self.read(*bound, values));
        let params = scope.params.iter().map(|&param| self.read(param, values));
        Signature {
            params: program.types.arena().alloc_slice_fill_iter(params),
            result: self.read(scope.result, values),
            generics: match scope.method.filter(|_| !bounds.is_empty()) {
                Some(method) => program.name_generics(method, &bounds),
                None => &[],
            },
        }
    }

    /// A variable that is neither bound nor a type parameter was simplified to its bound.
    fn read(&self, ty: Ty<'a>, values: &mut Values<'a>) -> Ty<'a> {
        let value = match as_var(ty) {
            Some(var) => values.of_var[var.index()].unwrap_or_else(|| {
                let binding = self.store[var].binding;
                let value = self.read(binding.map_or(self.upper(var), |b| b.value), values);
                *values.of_var[var.index()].insert(value)
            }),
            None if ty.has_vars() => values.of_type.get(&ty).unwrap_or_else(|| {
                let read = few::<[Ty; 4]>(parts(ty).iter().map(|&part| self.read(part, values)));
                let value = self.with_parts(ty, &read);
                values.of_type.insert(ty, value);
                value
            }),
            None => ty,
        };
        values.is_too_large |= value.size() > TYPE_SIZE;
        value
    }
}

impl Values<'_> {
    fn check(&self, span: Span) -> Result<(), Span> {
        if self.is_too_large { Err(span) } else { Ok(()) }
    }
}
