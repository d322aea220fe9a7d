//! Which declaration a field access or call means. This replaces the paper's or-constraints.
//!
//! A site first gets a *family*: a highest declaration with its overrides. That fixes all but the
//! result of a call, which an override may narrow, so a site gets its *declaration* second. Neither
//! step is a choice if enough is known of the receiver.

use fgj_types::{ClassId, Expr, MethodId, Subst, Ty, TyKind};

use super::call::Callee;
use super::choice::{Alternative, Choice, Rest};
use super::fresh::Role;
use super::generate::Typed;
use super::reason::{Conflict, Constraint, Fact, Reason, Step};
use super::scope::ScopeId;
use super::store::{Var, Watcher};
use super::{Solver, Undo};
use crate::members::{Member, Selector};

index_vec::define_index_type! {
    pub(super) struct SiteId = u32;
}

#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub expr: &'a Expr<'a>,
    pub scope: ScopeId,
    pub selector: Selector,
    pub receiver: Typed<'a>,
    /// Where the types of its arguments start in the solver's list.
    pub first_arg: usize,
    /// A variable, unless the site was resolved as soon as it was made.
    pub result: Option<Typed<'a>>,
    pub state: SiteState<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum SiteState<'a> {
    Open,
    /// The call goes to this method or one of its overrides.
    Family(Callee<'a>),
    Call(Callee<'a>),
    /// A field, or nothing to go on.
    Settled,
}

/// What is known of the class of a receiver.
#[derive(Clone, Copy)]
enum Receiver<'a> {
    Class(ClassId, Ty<'a>),
    Unknown(Var),
    Error,
}

impl<'a> Solver<'_, 'a> {
    pub(super) fn add_site(
        &mut self,
        scope: ScopeId,
        expr: &'a Expr<'a>,
        mut receiver: Typed<'a>,
        first_arg: usize,
    ) -> Step<Typed<'a>> {
        let constraint = Constraint::Member(expr.id);
        if !self.rules.selects(constraint) {
            return Ok(Fact { value: self.program.types.error(), why: Reason::Given });
        }
        self.reasons.add(&mut receiver.why, constraint.into());
        let selector = Selector::of(expr).expect("a site is a field access or a call");
        let state = SiteState::Open;
        let site = Site { expr, scope, selector, receiver, first_arg, result: None, state };
        let id = self.sites.push(site);
        self.propagate()?;
        if let Some((_, member)) = self.rules.pinned.filter(|&(pinned, _)| pinned == expr.id) {
            self.use_family(id, member, Reason::Given)?;
        }
        self.advance(id)?;
        if matches!(self.sites[id].state, SiteState::Open | SiteState::Family(_)) {
            self.stages[self.scopes[scope].stage].sites.push(id);
            if let Some(var) = self.store.unbound(receiver.value) {
                self.store.watch(var, Watcher::Site(id));
            }
        }
        Ok(self.site_result(id))
    }

    fn site_result(&mut self, id: SiteId) -> Typed<'a> {
        let Site { result, scope, .. } = self.sites[id];
        let result =
            result.unwrap_or_else(|| Fact { value: self.fresh(scope), why: Reason::Given });
        *self.sites[id].result.insert(result)
    }

    fn receiver(&mut self, id: SiteId, why: &mut Reason) -> Receiver<'a> {
        let Site { receiver, scope, .. } = self.sites[id];
        let mut ty = self.reasons.using(receiver, why);
        loop {
            ty = self.resolve(ty, why);
            match ty.kind() {
                TyKind::Class(class, _) => return Receiver::Class(class, ty),
                TyKind::Var(var) => return Receiver::Unknown(Var::from_raw(var)),
                TyKind::Error | TyKind::Intersection(_) => return Receiver::Error,
                // A bound that has turned into a type parameter is a conflict on its way.
                TyKind::Param(param) => match self.bound(scope, param) {
                    bound if matches!(self.store.peek(bound).kind(), TyKind::Param(_)) => {
                        return Receiver::Error;
                    }
                    bound => ty = bound,
                },
            }
        }
    }

    /// Takes a site as far as it goes without a choice.
    pub(super) fn advance(&mut self, id: SiteId) -> Step {
        let Site { selector, state, .. } = self.sites[id];
        if matches!(state, SiteState::Call(_) | SiteState::Settled) {
            return Ok(());
        }
        let (program, mut why) = (self.program, Reason::Given);
        match (self.receiver(id, &mut why), state) {
            (Receiver::Error, _) => {
                let error = Fact { value: program.types.error(), why };
                self.conclude(id, SiteState::Settled, error)
            }
            (Receiver::Class(class, _), _) => match selector.find(program, class) {
                Some(Member::Method(method)) if self.may_defer(method) => match state {
                    SiteState::Open => {
                        self.use_family(id, Member::Method(method).root(program), why)
                    }
                    _ => Ok(()),
                },
                Some(Member::Method(method)) => self.use_declaration(id, method, why),
                Some(field) => self.use_family(id, field, why),
                None => Err(Conflict(why)),
            },
            (Receiver::Unknown(var), SiteState::Open) => {
                let ceiling = self.ceiling(var, &mut why);
                let mut member = selector.find(program, ceiling);
                if member.is_none() {
                    member = match self.store[var].floor {
                        Some(floor) => selector.find(program, self.reasons.using(floor, &mut why)),
                        None => {
                            let mut candidates = self.candidates(selector, ceiling);
                            let (first, None) = (candidates.next(), candidates.next()) else {
                                return Ok(());
                            };
                            first
                        }
                    };
                }
                self.use_family(id, member.ok_or(Conflict(why))?.root(program), why)
            }
            (Receiver::Unknown(_), _) => Ok(()),
        }
    }

    /// Under `--strict`, calling an override at the type it inherits can keep a call out of a cycle.
    fn may_defer(&self, method: MethodId) -> bool {
        self.rules.strict
            && self.open[method].is_some()
            && self.program[method].overridden().is_some()
    }

    fn candidates(&self, selector: Selector, ceiling: ClassId) -> impl Iterator<Item = Member> {
        let all = self.env.members.candidates(selector).iter().copied();
        all.filter(move |member| self.program.is_subclass(member.class(self.program), ceiling))
    }

    /// The families of an open site: in the order of the text, but the calling method's own last.
    pub(super) fn family_choice(&mut self, id: SiteId) -> Option<Choice<'a>> {
        let Site { selector, scope, state: SiteState::Open, .. } = self.sites[id] else {
            return None;
        };
        let mut why = Reason::Given;
        let ceiling = match self.receiver(id, &mut why) {
            Receiver::Unknown(var) => self.ceiling(var, &mut why),
            _ => return Some(Choice::forced(Alternative::Advance(id))),
        };
        if selector.find(self.program, ceiling).is_some() {
            return Some(Choice::forced(Alternative::Advance(id)));
        }
        let own = self.scopes[scope].method.map(|m| Member::Method(m).root(self.program));
        let hint = self.hints.get(&id).copied();
        let mut members: smallvec::SmallVec<[_; 8]> = self.candidates(selector, ceiling).collect();
        let distance = |member: Member| match self.effort.restarts {
            0 => 0,
            _ => member.class(self.program).index().abs_diff(self.scopes[scope].class.index()),
        };
        members
            .sort_by_key(|&member| (Some(member) != hint, Some(member) == own, distance(member)));
        Some(Choice::new(members.into_iter().map(|member| Alternative::Family(id, member)), why))
    }

    /// The declarations of a call whose family is known. The first asks nothing of the receiver
    /// that a solution would not give it anyway.
    pub(super) fn declaration_choice(&mut self, id: SiteId) -> Option<Choice<'a>> {
        let SiteState::Family(callee) = self.sites[id].state else { return None };
        let class = match self.receiver(id, &mut Reason::Given) {
            Receiver::Class(class, _) => class,
            Receiver::Unknown(var) => {
                self.store[var].floor.map_or(self.store.ceiling(var), |f| f.value)
            }
            Receiver::Error => return Some(Choice::forced(Alternative::Advance(id))),
        };
        let nearest = self.program.find_method(class, self.program[callee.method].name.symbol);
        let first = Alternative::Declaration(id, nearest.unwrap_or(callee.method));
        Some(Choice::new([first], callee.why).or_else(Rest::Declarations(id)))
    }

    /// Every declaration that the receiver may still come to have, the highest first.
    pub(super) fn declarations(&mut self, id: SiteId, why: &mut Reason) -> Vec<Alternative<'a>> {
        let SiteState::Family(callee) = self.sites[id].state else { return Vec::new() };
        let program = self.program;
        let mut methods = self.env.overrides.subtree(callee.method);
        match self.receiver(id, why) {
            Receiver::Class(class, _) => {
                methods.retain(|&method| program.is_subclass(class, program[method].class));
            }
            // A declaration above the upper bound's own can only give a wider result.
            Receiver::Unknown(var) => {
                let ceiling = self.ceiling(var, why);
                let own = program.find_method(ceiling, program[callee.method].name.symbol);
                let is_below =
                    |method: MethodId| program.is_subclass(program[method].class, ceiling);
                methods
                    .retain(|&method| self.rules.strict || Some(method) == own || is_below(method));
            }
            Receiver::Error => {}
        }
        methods.into_iter().map(|method| Alternative::Declaration(id, method)).collect()
    }

    pub(super) fn use_family(&mut self, id: SiteId, member: Member, mut why: Reason) -> Step {
        let method = match member {
            Member::Field(class, position) => {
                let args = self.receiver_args(id, class, &mut why)?;
                let declared = self.program[class].fields[position as usize].ty.ty;
                let value = self.program.types.subst(declared, Subst::class(args));
                return self.conclude(id, SiteState::Settled, Fact { value, why });
            }
            Member::Method(method) => method,
        };
        let Some(callee) = self.call(id, method, None, why)? else { return Ok(()) };
        if !self.may_be_narrowed(method) {
            return self.conclude(id, SiteState::Call(callee), callee.result);
        }
        self.set_state(id, SiteState::Family(callee));
        let result = self.site_result(id).value;
        self.subtype(self.sites[id].scope, result, callee.result.value, callee.result.why)
    }

    /// Whether an override can have another result type than the one it inherits.
    fn may_be_narrowed(&self, method: MethodId) -> bool {
        let is_final = |result: Ty| match result.kind() {
            TyKind::Class(class, _) => !self.env.extended.contains(&class),
            kind => matches!(kind, TyKind::Param(fgj_types::Param::Method(_))),
        };
        !self.env.overrides.children(method).is_empty()
            && !self.env.groups.given[method].is_some_and(|given| is_final(given.result))
    }

    pub(super) fn use_declaration(&mut self, id: SiteId, method: MethodId, why: Reason) -> Step {
        let family = match self.sites[id].state {
            SiteState::Family(family) => Some(family),
            _ => None,
        };
        let callee = match family {
            Some(mut callee) if callee.method == method => {
                self.reasons.add(&mut callee.why, why);
                self.reasons.add(&mut callee.result.why, why);
                Some(callee)
            }
            _ => self.call(id, method, family, why)?,
        };
        callee.map_or(Ok(()), |callee| self.conclude(id, SiteState::Call(callee), callee.result))
    }

    /// Makes the receiver a subtype of `class`, and gives its type arguments there.
    pub(super) fn receiver_args(
        &mut self,
        id: SiteId,
        class: ClassId,
        why: &mut Reason,
    ) -> Step<&'a [Ty<'a>]> {
        let var = match self.receiver(id, why) {
            Receiver::Class(_, ty) => return self.program.args_at(ty, class).ok_or(Conflict(*why)),
            Receiver::Unknown(var) => var,
            Receiver::Error => {
                let (types, count) = (&self.program.types, self.program[class].generics.len());
                return Ok(types.arena().alloc_slice_fill_copy(count, types.error()));
            }
        };
        if let Some(upper) = self.store[var].upper
            && let Some(args) = self.program.args_at(upper.value, class)
        {
            self.reasons.add(why, upper.why);
            return Ok(args);
        }
        let scope = self.sites[id].scope;
        let ty = self.fresh_class_type(Role::Receiver(id, class), scope, class, 0, *why)?;
        self.subtype(scope, self.store.ty(var), ty, *why)?;
        Ok(ty.as_class().map_or(&[], |(_, args)| args))
    }

    fn conclude(&mut self, id: SiteId, state: SiteState<'a>, result: Typed<'a>) -> Step {
        self.set_state(id, state);
        match self.sites[id].result {
            Some(variable) => self.unify(variable.value, result.value, result.why),
            None => {
                self.sites[id].result = Some(result);
                Ok(())
            }
        }
    }

    pub(super) fn set_state(&mut self, id: SiteId, state: SiteState<'a>) {
        let before = std::mem::replace(&mut self.sites[id].state, state);
        self.record(Undo::Site(id, before));
    }
}
