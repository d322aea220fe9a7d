//! Which declaration a field access or call means.
//!
//! Such a site first gets its *candidate*: a highest declaration, which stands for its overrides
//! too. That fixes all but the result of a call, which an override may narrow, so the site gets its
//! *declaration* second. Neither step is a choice if enough is known of the receiver.

use fgj_types::{ClassId, Declarations, ExprKind, MethodId, Param, Subst, Ty, TyKind};
use smallvec::SmallVec;

use super::Theory;
use super::alternative::{Alternative, Choice};
use super::call::Callee;
use super::fresh::Role;
use super::site::{SiteId, SiteState};
use super::store::{Var, Watcher};
use crate::environment::{Member, Selector, classes};
use crate::few::few;
use crate::reason::{Conflict, Fact, Premise, Reason, Step};

type Few = SmallVec<[Member; 2]>;

/// What is known of the class of a receiver.
#[derive(Clone, Copy)]
enum Receiver<'a> {
    /// A class type or an intersection: the receiver's type, or the bound of its type parameter.
    Known(Ty<'a>),
    Unknown(Var),
    Error,
}

/// The candidates that are left for an open site.
pub(crate) enum Candidates {
    /// What is known by now decides it.
    Evident,
    Among(SmallVec<[Member; 2]>),
    /// All of its selector that [`Theory::fit`] allows.
    Any,
}

/// How a candidate goes with what is known of the receiver.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fit {
    No,
    /// The receiver would need a bound, such as `Named & Sized`, that no class of the program meets.
    Uninhabited,
    Yes,
}

impl<'a> Theory<'_, 'a> {
    pub fn selector(&self, id: SiteId) -> Option<Selector> {
        Selector::of(self.sites[id].expr)
    }

    fn receiver(&mut self, id: SiteId, why: &mut Reason) -> Receiver<'a> {
        let mut ty = self.reasons.using(self.sites.operands(id)[0], why);
        loop {
            ty = self.resolve(ty, why);
            match ty.kind() {
                TyKind::Class(..) | TyKind::Intersection(_) => return Receiver::Known(ty),
                TyKind::Var(var) => return Receiver::Unknown(Var::from_raw(var)),
                TyKind::Error => return Receiver::Error,
                TyKind::Param(param) => ty = self.bound(self.sites[id].scope, param),
            }
        }
    }

    pub(super) fn advance_member(&mut self, id: SiteId) -> Step {
        let selector = self.selector(id).expect("it is a field access or a call");
        let (is_open, mut why) = (self.is_open(id), self.site_reason(id));
        match self.receiver(id, &mut why) {
            Receiver::Error => self.abandon(id, why),
            Receiver::Known(ty) => match self.lookup(ty, selector).ok_or(Conflict(why))? {
                Member::Method(method) if self.may_defer(method) => match is_open {
                    true => self.use_candidate(id, self.env.root(Member::Method(method)), why),
                    false => Ok(()),
                },
                Member::Method(method) if self.rivals(ty, method).is_some() => match is_open {
                    true => self.call(id, method, None, why)?.map_or(Ok(()), |c| self.defer(id, c)),
                    false => Ok(()),
                },
                Member::Method(method) => self.use_declaration(id, method, why),
                field => self.use_candidate(id, field, why),
            },
            Receiver::Unknown(var) if is_open => match self.sole_candidate(id, var, &mut why)? {
                Some(member) => self.use_candidate(id, member, why),
                None => Ok(()),
            },
            Receiver::Unknown(_) => Ok(()),
        }
    }

    /// The member of a class type or an intersection. Of abstract declarations that meet, it is the
    /// one with the narrowest result.
    pub(super) fn lookup(&self, ty: Ty<'a>, selector: Selector) -> Option<Member> {
        let program = self.program;
        let found = classes(ty.conjuncts()).find_map(|class| selector.find(program, class))?;
        let Member::Method(method) = found else { return Some(found) };
        if ty.as_class().is_some_and(|(class, _)| program[class].all_interfaces.is_empty()) {
            return Some(found);
        }
        let result = |method| self.written_result(method);
        let narrower = |best: MethodId, other: MethodId| match result(other).zip(result(best)) {
            Some((own, theirs)) if own != theirs && program.is_subclass(own, theirs) => other,
            _ => best,
        };
        self.meeting(ty, method).into_iter().reduce(narrower).map(Member::Method)
    }

    /// The nearest declarations that a type has of a method.
    fn meeting(&self, ty: Ty<'a>, method: MethodId) -> Declarations {
        let (program, selector) = (self.program, Selector::of_method(self.program, method));
        let each = |class| program.declarations(class, program[method].name.symbol);
        let mut meeting = program.nearest(classes(ty.conjuncts()).flat_map(each));
        meeting.retain(|&mut other| Selector::of_method(program, other) == selector);
        meeting
    }

    /// The abstract declarations that meet in a type, unless the classes of their written results
    /// say which is the narrowest.
    fn rivals(&self, ty: Ty<'a>, method: MethodId) -> Option<Declarations> {
        let meeting = (!self.program[method].has_body()).then(|| self.meeting(ty, method))?;
        let is_unclear = |&other: &MethodId| self.written_result(other).is_none();
        (meeting.len() > 1 && meeting.iter().any(is_unclear)).then_some(meeting)
    }

    fn written_result(&self, method: MethodId) -> Option<ClassId> {
        Some(self.env.families.given[method]?.result.as_class()?.0)
    }

    /// Under `--strict`, calling an override at the type it inherits can keep a call out of a cycle.
    fn may_defer(&self, method: MethodId) -> bool {
        self.terms.strict
            && self.scopes.open(method).is_some()
            && !self.program[method].overrides.is_empty()
    }

    /// The candidate, if the receiver's bounds leave only one. It is a conflict if they leave none.
    fn sole_candidate(&mut self, id: SiteId, var: Var, why: &mut Reason) -> Step<Option<Member>> {
        let selector = self.selector(id).expect("it is a field access or a call");
        let all = self.env.members.candidates(selector);
        if let &[only] = all {
            return Ok(Some(only));
        }
        let upper = self.using_upper(var, why);
        if let Some(member) = self.lookup(upper, selector) {
            return Ok(Some(self.env.root(member)));
        }
        let left = match self.store[var].floor {
            Some(floor) => {
                let floor = self.reasons.using(floor, why);
                self.candidates_above(floor.classes(), selector)
            }
            None => self.first_two_candidates(id, var, why),
        };
        match left[..] {
            [] => Err(Conflict(*why)),
            [only] => Ok(Some(only)),
            _ => Ok(None),
        }
    }

    /// Those that the receiver's upper bound allows. Until a site has had to look further, the
    /// classes of unrelated files don't count, so that the same follows with them as without.
    fn first_two_candidates(&mut self, id: SiteId, var: Var, why: &mut Reason) -> Few {
        let selector = self.selector(id).expect("it is a field access or a call");
        let (env, expr) = (self.env, self.sites[id].expr.id);
        let fits = |&member: &Member| self.may_own(var, member);
        let all: Few = few(env.members.candidates(selector).iter().copied().filter(fits).take(2));
        let is_preferring = env.has_several_files && self.terms.prefers;
        if all.len() < 2 || !is_preferring || self.progress.reach.contains_key(&expr) {
            return all;
        }
        let class = self.scopes[self.sites[id].scope].class;
        let related: Few = few(env.without_unrelated(class, selector).filter(fits).take(2));
        if related.len() != 1 {
            return all;
        }
        self.reasons.add(why, Premise::Near(expr));
        related
    }

    /// The highest declarations that some classes inherit.
    fn candidates_above(
        &self,
        lower: impl Iterator<Item = ClassId>,
        selector: Selector,
    ) -> SmallVec<[Member; 2]> {
        let (program, mut found) = (self.program, SmallVec::<[Member; 2]>::new());
        for class in lower {
            // Without interfaces there is one, and the class itself leads to it.
            let count = if program[class].all_interfaces.is_empty() { 1 } else { usize::MAX };
            let owners = program.all_ancestors(class).take(count);
            for member in owners.filter_map(|owner| selector.find(program, owner)) {
                let root = self.env.root(member);
                found.extend(Some(root).filter(|root| !found.contains(root)));
            }
        }
        found
    }

    fn may_own(&self, var: Var, member: Member) -> bool {
        let owner = member.class(self.program);
        self.store[var].ceilings().all(|ceiling| self.may_overlap(owner, ceiling))
    }

    /// What an open field access, call or lambda can still mean. Adds to `why` why nothing else.
    pub fn candidates(&mut self, id: SiteId, why: &mut Reason) -> Candidates {
        let selector = self.selector(id).expect("an operator has rows");
        self.reasons.add(why, self.site_reason(id));
        if let Selector::Lambda { .. } = selector {
            return self.functional_candidates(id, why);
        }
        let mut because = Reason::Given;
        let Receiver::Unknown(var) = self.receiver(id, &mut because) else {
            return Candidates::Evident;
        };
        if !matches!(self.sole_candidate(id, var, &mut because), Ok(None)) {
            return Candidates::Evident;
        }
        let lower = self.classes_in_uses(var, &mut because);
        // If nothing is ruled out, it does not matter how the receiver came by its type. Then in
        // `b.get().area().bigger()`, no other `get` is tried once each `area` has failed.
        if lower.is_some() || self.store[var].upper.is_some() {
            self.reasons.add(why, because);
        }
        lower.map_or(Candidates::Any, |lower| {
            Candidates::Among(self.candidates_above(lower.into_iter(), selector))
        })
    }

    pub fn fit(&self, id: SiteId, member: Member) -> Fit {
        let (program, scope, owner) =
            (self.program, self.sites[id].scope, member.class(self.program));
        let subject = self.subject(id).map(|ty| match self.store.peek(ty).kind() {
            TyKind::Param(param) => self.bound(scope, param),
            _ => ty,
        });
        let Some(var) = subject.and_then(|ty| self.store.unbound(ty)) else { return Fit::Yes };
        let is_hidden = member.is_private(program) && owner != self.scopes[scope].class;
        let is_related = |c| program.is_subclass(owner, c) || program.is_subclass(c, owner);
        let is_below_all =
            |class| self.store[var].ceilings().all(|c| program.is_subclass(class, c));
        if is_hidden || !self.may_own(var, member) {
            Fit::No
        } else if self.store[var].ceilings().all(is_related)
            || self.env.subclasses.subtree(owner).into_iter().any(is_below_all)
        {
            Fit::Yes
        } else {
            Fit::Uninhabited
        }
    }

    /// The declaration that a call with a candidate has at a class, or else the candidate.
    pub fn declaration_at(&self, id: SiteId, owners: &[ClassId]) -> Option<Alternative<'a>> {
        let SiteState::Family(callee) = self.sites[id].state else { return None };
        let (program, root) = (self.program, &self.program[callee.method]);
        let mut below = owners.iter().filter(|&&owner| program.is_subclass(owner, root.class));
        let nearest = below.find_map(|&owner| program.find_method(owner, root.name.symbol));
        Some(Alternative::Declaration(id, nearest.unwrap_or(callee.method)))
    }

    /// The receiver of a call that has its candidate but not yet its declaration. It is a variable,
    /// unless the call was deferred.
    pub fn undeclared_receiver(&mut self, id: SiteId) -> Option<Ty<'a>> {
        let SiteState::Family(_) = self.sites[id].state else { return None };
        Some(match self.receiver(id, &mut Reason::Given) {
            Receiver::Known(ty) => ty,
            Receiver::Unknown(var) => self.store.ty(var),
            Receiver::Error => self.program.types.error(),
        })
    }

    /// Every declaration that the receiver may still come to have, the highest first.
    pub fn declarations(&mut self, id: SiteId) -> Choice<'a> {
        let SiteState::Family(callee) = self.sites[id].state else {
            unreachable!("only a call with a candidate has declarations")
        };
        let (program, mut why) = (self.program, callee.why);
        let mut methods = self.env.overrides.subtree(callee.method);
        match self.receiver(id, &mut why) {
            Receiver::Known(ty) => {
                let mut rivals = self.rivals(ty, callee.method).unwrap_or_default();
                rivals.retain(|rival| !methods.contains(rival));
                methods.retain(|&m| program.args_at(ty, program[m].class).is_some());
                methods.extend(rivals);
            }
            Receiver::Unknown(var) => {
                let upper = self.using_upper(var, &mut why);
                let own = self.lookup(upper, Selector::of_method(program, callee.method));
                let (lower, count) = (self.classes_in_uses(var, &mut why), methods.len());
                methods.retain(|&method| {
                    let (member, class) = (Member::Method(method), program[method].class);
                    let is_above = |&other: &ClassId| program.is_subclass(other, class);
                    // One above the upper bound's own can only give a wider result.
                    let is_wider = Some(member) != own && program.args_at(upper, class).is_some();
                    (self.terms.strict || !is_wider)
                        && self.may_own(var, member)
                        && lower.as_ref().is_none_or(|lower| lower.iter().any(is_above))
                });
                if methods.len() == count {
                    why = callee.why;
                }
            }
            Receiver::Error => {}
        }
        Choice::new(methods.into_iter().map(|method| Alternative::Declaration(id, method)), why)
    }

    pub(super) fn choose_candidate(&mut self, id: SiteId, member: Member, mut why: Reason) -> Step {
        self.reasons.add(&mut why, self.site_reason(id));
        self.use_candidate(id, member, why)
    }

    pub(super) fn use_candidate(&mut self, id: SiteId, member: Member, mut why: Reason) -> Step {
        let method = match member {
            Member::Field(class, position) => {
                let args = self.receiver_args(id, member, &mut why)?;
                let declared = self.program[class].fields[position as usize].ty.ty;
                let value = self.program.types.subst(declared, Subst::class(args));
                return self.conclude(id, SiteState::Settled, Fact { value, why });
            }
            Member::Functional(class) => return self.use_functional(id, class, why),
            Member::Method(method) => method,
        };
        let Some(callee) = self.call(id, method, None, why)? else { return Ok(()) };
        match self.may_be_narrowed(method) {
            true => self.defer(id, callee),
            false => self.conclude(id, SiteState::Call(callee), callee.result),
        }
    }

    /// Leaves it open which declaration gives the call its result.
    fn defer(&mut self, id: SiteId, callee: Callee<'a>) -> Step {
        self.set_state(id, SiteState::Family(callee));
        let result = self.site_result(id).value;
        self.store.watch_type(result, Watcher::Result(id));
        self.subtype(self.sites[id].scope, result, callee.result.value, callee.result.why)
    }

    /// Whether an override can have another result type than the one it inherits.
    fn may_be_narrowed(&self, method: MethodId) -> bool {
        let is_least = |result: Ty| match result.kind() {
            TyKind::Class(class, _) => !self.env.has_subtypes(class),
            kind => matches!(kind, TyKind::Param(Param::Method(_))),
        };
        let known = self.progress.signatures[method].filter(|_| self.scopes.open(method).is_none());
        !self.env.overrides.children(method).is_empty()
            && !known.is_some_and(|known| is_least(known.result))
    }

    pub(super) fn use_declaration(&mut self, id: SiteId, method: MethodId, why: Reason) -> Step {
        let family = self.sites[id].state.family();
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

    /// Makes the receiver a subtype of the member's class, and gives its type arguments there.
    pub(super) fn receiver_args(
        &mut self,
        id: SiteId,
        member: Member,
        why: &mut Reason,
    ) -> Step<&'a [Ty<'a>]> {
        let (program, scope, class) =
            (self.program, self.sites[id].scope, member.class(self.program));
        let is_private = member.is_private(program);
        if is_private && class != self.scopes[scope].class {
            return Err(Conflict(*why));
        } else if let ExprKind::StaticCall { .. } = self.sites[id].expr.kind {
            return Ok(&[]);
        }
        let mut because = *why;
        let args = match self.receiver(id, &mut because) {
            Receiver::Known(ty) => program.args_at(ty, class).ok_or(Conflict(because))?,
            Receiver::Unknown(var) => {
                let args = self.args_of_variable(id, var, class, &mut because)?;
                // In Java no subtype has a private member, not even a type parameter.
                if is_private {
                    self.unify(self.store.ty(var), program.types.class(class, args), because)?;
                }
                args
            }
            Receiver::Error => {
                let (types, count) = (&program.types, program[class].generics.len());
                types.arena().alloc_slice_fill_copy(count, types.error())
            }
        };
        // Only through type arguments does the member's type depend on the receiver's.
        if !args.is_empty() {
            *why = because;
        }
        Ok(args)
    }

    fn args_of_variable(
        &mut self,
        id: SiteId,
        var: Var,
        class: ClassId,
        why: &mut Reason,
    ) -> Step<&'a [Ty<'a>]> {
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
}
