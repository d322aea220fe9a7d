//! The signature of each unit that is being typed, as far as it is known.
//!
//! A type belongs to one *scope*: its type parameters are those of that method and its class, and
//! its variables are that method's own. Only an instance carries a type from one scope to another.

use std::ops::{Index, IndexMut, Range};

use fgj_types::{ClassId, MethodId, Param, Ty, TyKind, TypeParam};
use index_vec::IndexVec;
use smallvec::SmallVec;

use super::cast::CastId;
use super::instance::InstanceId;
use super::site::SiteId;
use super::store::Var;
use super::{Theory, Undo};
use crate::environment::UnitId;
use crate::reason::{Fact, Reason};

index_vec::define_index_type! {
    pub(crate) struct ScopeId = u32;
}

index_vec::define_index_type! {
    pub(crate) struct StageId = u32;
}

#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    /// A question about types alone has none.
    pub unit: Option<UnitId>,
    /// The main expression and a meeting have none.
    pub method: Option<MethodId>,
    pub class: ClassId,
    /// The type parameters that it has from outside. A static method has none.
    pub class_generics: &'a [TypeParam<'a>],
    pub stage: StageId,
    /// The bounds of the type parameters that the method is known to have, because they are written
    /// on it or on a method that must agree with it. A bound that is not written is a variable.
    pub bounds: &'a [Ty<'a>],
    pub params: &'a [Ty<'a>],
    pub result: Ty<'a>,
    /// The methods in the problem that it overrides.
    pub links: &'a [Link<'a>],
    /// For a meeting of abstract declarations, their results. One of them is its own.
    pub(super) rivals: &'a [Fact<Ty<'a>>],
    /// Whether one in the problem overrides it.
    pub is_overridden: bool,
    /// Scopes that links join are *kin*, and have the same type parameters. This is the first.
    pub kin: ScopeId,
    /// On the first of its kin: why they can't be given further type parameters, if that is so.
    pub(super) closed: Option<Reason>,
}

/// From an override to a method that it overrides, while both are being inferred.
#[derive(Clone, Copy)]
pub(crate) struct Link<'a> {
    pub above: ScopeId,
    pub(super) instance: InstanceId,
    /// The result type above, in the scope of the override.
    pub result: Ty<'a>,
}

/// Scopes whose choices are made together, before those of later stages.
#[derive(Default)]
pub(crate) struct Stage {
    pub(super) scopes: Range<usize>,
    /// The sites that were left open when the constraints were generated.
    pub sites: Vec<SiteId>,
    pub casts: Vec<CastId>,
    /// Those that need a value.
    pub variables: Vec<Var>,
}

impl Stage {
    pub fn scopes(&self) -> impl Iterator<Item = ScopeId> + use<> {
        self.scopes.clone().map(ScopeId::from_usize)
    }
}

#[derive(Default)]
pub(super) struct Scopes<'a> {
    all: IndexVec<ScopeId, Scope<'a>>,
    /// Those past `stage_count` are only kept for their memory.
    pub stages: IndexVec<StageId, Stage>,
    stage_count: usize,
    /// The last stage that infers the abstract method of a type that lambdas can have.
    pub last_functional: Option<StageId>,
    /// The scope of each method whose signature is being inferred.
    open: Vec<Option<ScopeId>>,
    /// The *extra* type parameters, which no parameter or result type mentions.
    pub extras: Vec<(ScopeId, Ty<'a>)>,
    /// The inferred signatures that each scope relies on.
    pub uses: Vec<(ScopeId, MethodId)>,
    /// The decisions that guessed a generic type.
    pub guesses: Vec<Reason>,
}

impl<'a> Scopes<'a> {
    pub fn clear(&mut self) {
        for method in self.all.drain(..).filter_map(|scope| scope.method) {
            self.open.get_mut(method.index()).into_iter().for_each(|open| *open = None);
        }
        (self.stage_count, self.last_functional) = (0, None);
        self.extras.clear();
        self.uses.clear();
        self.guesses.clear();
    }

    pub fn ids(&self) -> impl Iterator<Item = ScopeId> + Clone + use<> {
        (0..self.all.len()).map(ScopeId::from_usize)
    }

    pub fn begin_stage(&mut self) {
        if self.stages.len() == self.stage_count {
            self.stages.push(Stage::default());
        }
        let stage = &mut self.stages.raw[self.stage_count];
        stage.scopes = self.all.len()..self.all.len();
        stage.sites.clear();
        stage.casts.clear();
        stage.variables.clear();
        self.stage_count += 1;
    }

    /// Adds a scope to the last stage. It has no parameters yet, and is its own kin.
    pub fn add(
        &mut self,
        class: ClassId,
        class_generics: &'a [TypeParam<'a>],
        result: Ty<'a>,
    ) -> ScopeId {
        let stage = StageId::from_usize(self.stage_count - 1);
        self.stages[stage].scopes.end += 1;
        self.all.push(Scope {
            unit: None,
            method: None,
            class,
            class_generics,
            stage,
            bounds: &[],
            params: &[],
            result,
            links: &[],
            rivals: &[],
            is_overridden: false,
            kin: self.all.next_idx(),
            closed: None,
        })
    }

    #[inline]
    pub fn open(&self, method: MethodId) -> Option<ScopeId> {
        *self.open.get(method.index())?
    }

    pub fn set_open(&mut self, method: MethodId, scope: ScopeId) {
        self.open.resize(self.open.len().max(method.index() + 1), None);
        self.open[method.index()] = Some(scope);
    }
}

impl<'a> Index<ScopeId> for Scopes<'a> {
    type Output = Scope<'a>;

    #[inline]
    fn index(&self, id: ScopeId) -> &Scope<'a> {
        &self.all[id]
    }
}

impl IndexMut<ScopeId> for Scopes<'_> {
    fn index_mut(&mut self, id: ScopeId) -> &mut Self::Output {
        &mut self.all[id]
    }
}

impl<'a> Theory<'_, 'a> {
    #[inline]
    pub fn scope(&self, id: ScopeId) -> &Scope<'a> {
        &self.scopes[id]
    }

    pub fn scope_of(&self, var: Var) -> ScopeId {
        self.store[var].scope
    }

    /// The scope of a method whose signature is being inferred.
    pub fn open_scope(&self, method: MethodId) -> Option<ScopeId> {
        self.scopes.open(method)
    }

    pub fn stages(&self) -> &[Stage] {
        &self.scopes.stages.raw[..self.scopes.stage_count]
    }

    pub fn has_functional_method_after(&self, stage: usize) -> bool {
        self.scopes.last_functional.is_some_and(|last| last > stage)
    }

    /// The paper's `Δ(X)`.
    pub(super) fn bound(&self, scope: ScopeId, param: Param) -> Ty<'a> {
        let scope = &self.scopes[scope];
        let bound = match param {
            Param::Class(index) => scope.class_generics.get(index as usize).map(|own| own.bound),
            Param::Method(index) => scope.bounds.get(index as usize).copied(),
        };
        bound.unwrap_or_else(|| self.program.types.error())
    }

    /// The type parameters of a scope, the method's before the class's.
    pub fn type_params(&self, scope: ScopeId) -> impl Iterator<Item = Param> + use<> {
        (0..self.scopes[scope].bounds.len() as u32)
            .map(Param::Method)
            .chain(self.class_params(scope))
    }

    pub fn class_params(&self, scope: ScopeId) -> impl DoubleEndedIterator<Item = Param> + use<> {
        (0..self.scopes[scope].class_generics.len() as u32).map(Param::Class)
    }

    /// Whether a parameter type or the result mentions a type parameter so far.
    pub fn is_in_signature(&self, scope: ScopeId, param: Param) -> bool {
        let scope = &self.scopes[scope];
        let types = scope.params.iter().copied().chain([scope.result]);
        self.store.any_part(types, |part| part.kind() == TyKind::Param(param))
    }

    /// Why a variable that is left in the signature can't become a type parameter, if that is so.
    pub fn closed(&self, scope: ScopeId) -> Option<Reason> {
        self.scopes[self.scopes[scope].kin].closed
    }

    pub(super) fn close(&mut self, scope: ScopeId, why: Reason) {
        let kin = self.scopes[scope].kin;
        if self.scopes[kin].closed.is_none() {
            self.scopes[kin].closed = Some(why);
            self.record(Undo::Close(kin));
        }
    }

    /// A root that a scope overrides, or else itself.
    pub(super) fn root_scope(&self, mut scope: ScopeId) -> ScopeId {
        while let Some(link) = self.scopes[scope].links.first() {
            scope = link.above;
        }
        scope
    }

    /// The links that lead up from one scope to another, the highest first.
    pub(super) fn links_between(
        &self,
        below: ScopeId,
        above: ScopeId,
    ) -> Option<SmallVec<[Link<'a>; 2]>> {
        if below == above {
            return Some(SmallVec::new());
        } else if self.scopes[below].kin != self.scopes[above].kin {
            return None;
        }
        self.scopes[below].links.iter().find_map(|&link| {
            let mut path = self.links_between(link.above, above)?;
            path.push(link);
            Some(path)
        })
    }

    pub fn extras(&self, scope: ScopeId) -> impl Iterator<Item = Ty<'a>> + Clone {
        self.scopes.extras.iter().filter(move |extra| extra.0 == scope).map(|extra| extra.1)
    }

    /// Notes that a scope relies on a signature, if that is an inferred one.
    pub(super) fn note_use(&mut self, scope: ScopeId, method: MethodId) {
        if self.env.families.inferring(method).is_some() {
            self.scopes.uses.push((scope, method));
            self.record(Undo::Use);
        }
    }
}
