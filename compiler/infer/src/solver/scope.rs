//! The signature of each method that is being typed, as far as it is known.
//!
//! A type belongs to one scope: its type parameters are those of that method and its class, and its
//! variables are that method's own. Only an instance carries a type from one scope to another.

use std::ops::Range;

use fgj_types::{ClassId, MethodId, Param, Signature, Ty};

use super::Solver;
use super::instance::{InstanceId, Occasion};
use super::member::SiteId;
use super::reason::{Conflict, Constraint, Fact, Reason, Step};
use super::store::{Var, Watcher, as_var};
use crate::arity::Arity;
use crate::groups::GroupId;

index_vec::define_index_type! {
    pub(super) struct ScopeId = u32;
}

index_vec::define_index_type! {
    pub(super) struct StageId = u32;
}

#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    /// The main expression has none.
    pub method: Option<MethodId>,
    pub class: ClassId,
    pub stage: StageId,
    /// The bounds of the type parameters that the method is known to have, because they are written
    /// on it or on a method that must agree with it. A bound that is not written is a variable.
    pub bounds: &'a [Ty<'a>],
    pub params: &'a [Ty<'a>],
    pub result: Ty<'a>,
    /// Whether a variable that is left in the signature may become another type parameter.
    pub generalises: bool,
    /// Whether the scope is there for its signature only, as its body is in another group.
    pub is_anchor: bool,
    pub overrides: Option<Overridden<'a>>,
}

/// The method of the same group that a method overrides.
#[derive(Clone, Copy)]
pub(super) struct Overridden<'a> {
    pub scope: ScopeId,
    pub instance: InstanceId,
    /// Its result type, in the scope of the override.
    pub result: Ty<'a>,
}

/// Scopes whose choices are made together, before those of later stages.
#[derive(Default)]
pub(super) struct Stage<'a> {
    pub scopes: Range<usize>,
    /// The sites that were left open when the constraints were generated.
    pub sites: Vec<SiteId>,
    pub casts: Vec<Cast<'a>>,
    pub variables: Vec<Var>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Cast<'a> {
    pub scope: ScopeId,
    pub operand: Ty<'a>,
    pub target: Ty<'a>,
}

impl<'a> Solver<'_, 'a> {
    /// The paper's `Δ(X)`.
    pub(super) fn bound(&self, scope: ScopeId, param: Param) -> Ty<'a> {
        let scope = &self.scopes[scope];
        let bound = match param {
            Param::Class(index) => Some(self.program[scope.class].generics[index as usize].bound),
            Param::Method(index) => scope.bounds.get(index as usize).copied(),
        };
        bound.unwrap_or_else(|| self.program.types.error())
    }

    /// The type parameters of a scope, the method's before the class's.
    pub(super) fn type_params(&self, scope: ScopeId) -> impl Iterator<Item = Param> + use<> {
        let Scope { class, bounds, .. } = self.scopes[scope];
        let of_class = (0..self.program[class].generics.len() as u32).map(Param::Class);
        (0..bounds.len() as u32).map(Param::Method).chain(of_class)
    }

    /// The scope itself, then those of the methods that it overrides.
    pub(super) fn overridden_scopes(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| Some(self.scopes[scope].overrides?.scope))
    }

    pub(super) fn top_scope(&self, scope: ScopeId) -> ScopeId {
        self.overridden_scopes(scope).last().unwrap_or(scope)
    }

    pub(super) fn is_overridden(&self, scope: ScopeId) -> bool {
        self.scopes[scope].method.is_some_and(|m| !self.env.overrides.children(m).is_empty())
    }

    /// Opens a scope with nothing to infer in its signature.
    pub(super) fn declare_closed(
        &mut self,
        stage: StageId,
        class: ClassId,
        bounds: &'a [Ty<'a>],
    ) -> ScopeId {
        self.scopes.push(Scope {
            method: None,
            class,
            stage,
            bounds,
            params: &[],
            result: self.program[ClassId::OBJECT].self_type,
            generalises: false,
            is_anchor: false,
            overrides: None,
        })
    }

    pub(super) fn declare_group(&mut self, stage: StageId, id: GroupId) -> Step {
        let group = &self.env.groups.all[id];
        let (arity, methods, anchors) =
            (self.env.arity(id), group.methods.clone(), group.anchors.clone());
        if methods.is_empty() {
            self.declare_closed(stage, ClassId::OBJECT, &[]);
        }
        methods.into_iter().try_for_each(|method| self.declare(stage, method, arity, false))?;
        anchors.into_iter().try_for_each(|method| self.declare(stage, method, arity, true))
    }

    fn declare(&mut self, stage: StageId, method: MethodId, arity: Arity, is_anchor: bool) -> Step {
        let (program, id) = (self.program, self.scopes.next_idx());
        let written = program[method].written;
        let overridden = program[method].overridden();
        // The checker has compared two signatures that are both written in full.
        let is_checked =
            written.is_full() && overridden.is_none_or(|m| program[m].written.is_full());
        let inherited = if is_checked { None } else { self.env.groups.inherited(program, method) };
        self.declare_closed(stage, program[method].class, &[]);

        let arena = program.types.arena();
        let generics = written.generics.unwrap_or_default();
        let bounds = arena.alloc_slice_fill_with(arity.count().max(generics.len()), |index| {
            let known = generics.get(index).or_else(|| inherited?.generics.get(index));
            known.map_or_else(|| self.fresh_bound(id), |generic| generic.bound)
        });
        let given = self.env.groups.given[method];
        let params = given.map_or_else(
            || {
                &*arena.alloc_slice_fill_with(written.params.len(), |index| {
                    let known = written.params[index].map(|w| w.ty);
                    known
                        .or_else(|| Some(inherited?.params[index]))
                        .unwrap_or_else(|| self.fresh(id))
                })
            },
            |given| given.params,
        );
        let result = given.map(|given| given.result).or(written.result.map(|w| w.ty));
        let result = result.unwrap_or_else(|| self.fresh(id));
        let generalises = matches!(arity, Arity::AtLeast(_));
        let method_scope =
            Scope { bounds, params, result, generalises, is_anchor, ..self.scopes[id] };
        self.scopes[id] = Scope { method: Some(method), ..method_scope };
        if given.is_none() {
            self.open[method] = Some(id);
        }

        let constraint = Constraint::Override(method);
        let parent = overridden.and_then(|m| self.open[m]).filter(|_| is_anchor || given.is_none());
        let has_all = written.is_full() || written.generics.is_some_and(<[_]>::is_empty);
        if generics.len() > arity.count() || (has_all && generics.len() < arity.count()) {
            // The count comes from a method that this one overrides, or else from an override.
            let group = self.env.groups.inferring(method).map(|id| &self.env.groups.all[id]);
            let others = group.iter().flat_map(|g| g.methods[1..].iter().chain(&g.anchors));
            let mut culprits = overridden.map(|_| method).into_iter().chain(others.copied());
            if let Some(culprit) = culprits.find(|&m| self.rules.selects(Constraint::Override(m))) {
                return Err(Conflict(Constraint::Override(culprit).into()));
            }
        }
        match (inherited, parent) {
            (Some(inherited), _) if self.rules.selects(constraint) => self.agree(id, inherited),
            (_, Some(parent)) if self.rules.selects(constraint) => self.link_override(id, parent),
            _ => Ok(()),
        }
    }

    fn fresh_bound(&mut self, scope: ScopeId) -> Ty<'a> {
        let bound = self.fresh(scope);
        let var = as_var(bound).expect("it is new");
        self.store.watch(var, Watcher::Bound(var));
        bound
    }

    /// The paper's `override`: the same bounds and parameter types, and a result no wider.
    fn agree(&mut self, id: ScopeId, inherited: Signature<'a>) -> Step {
        let scope = self.scopes[id];
        let why = Constraint::Override(scope.method.expect("an override is a method")).into();
        if scope.bounds.len() != inherited.generics.len() {
            return Err(Conflict(why));
        }
        let own = scope.bounds.iter().chain(scope.params);
        own.zip(inherited.types()).try_for_each(|(&own, ty)| self.unify(own, ty, why))?;
        self.subtype(id, scope.result, inherited.result, why)
    }

    /// The same, towards a signature that is itself being inferred.
    fn link_override(&mut self, id: ScopeId, parent_id: ScopeId) -> Step {
        let (scope, parent, program) = (self.scopes[id], self.scopes[parent_id], self.program);
        let why: Reason =
            Constraint::Override(scope.method.expect("an override is a method")).into();
        let class_args = program.args_at(program[scope.class].self_type, parent.class);
        let class_args = class_args.expect("an override is in a subclass");
        let instance =
            self.instantiate(Occasion::Override(id), parent_id, id, class_args, &[], why);
        let theirs = parent.bounds.iter().zip(scope.bounds);
        for (&theirs, &own) in theirs.chain(parent.params.iter().zip(scope.params)) {
            let Fact { value, why } = self.image(instance, theirs);
            self.unify(value, own, why)?;
        }
        let Fact { value: result, why } = self.image(instance, parent.result);
        self.scopes[id].overrides = Some(Overridden { scope: parent_id, instance, result });
        self.subtype(id, scope.result, result, why)
    }
}
