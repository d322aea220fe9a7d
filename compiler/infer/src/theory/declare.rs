//! Opening the scope of each unit, and making it agree with the methods that it overrides.

use fgj_types::{ClassId, MethodId, Signature, Subst, Ty};
use smallvec::SmallVec;

use super::Theory;
use super::alternative::{Alternative, Alternatives, Choice};
use super::instance::Occasion;
use super::scope::{Link, Scope, ScopeId};
use super::store::as_var;
use crate::environment::{Arity, Unit, UnitId, seen_from};
use crate::problem::{Problem, Request, Terms};
use crate::reason::{Conflict, Constraint, Fact, MeetingId, Premise, Reason, Step};

/// The signature of a method that a unit overrides.
#[derive(Clone, Copy)]
enum Above<'a> {
    /// It is being inferred too.
    Open(ScopeId),
    /// As the unit's class sees it.
    Known(Fact<Signature<'a>>),
    /// The method has no typing.
    Failed(Signature<'a>),
}

impl<'a> Theory<'_, 'a> {
    pub(super) fn declare(&mut self, problem: &Problem) -> Step {
        let (program, families) = (self.program, &self.env.families);
        let mut scopes = SmallVec::<[_; 8]>::new();
        for stage in problem.chunk_by(|a, b| a.0 == b.0) {
            self.scopes.begin_stage();
            for &(_, unit) in stage {
                let class = families.class(program, unit);
                let (method, generics) = match families.units[unit] {
                    Unit::Method(id) if program[id].is_static => (Some(id), &[][..]),
                    Unit::Method(id) | Unit::Anchor(id) => (Some(id), program[class].generics),
                    Unit::Meeting(meeting) => (None, families.meetings[meeting].generics),
                    Unit::Main => (None, &[][..]),
                };
                let id = self.scopes.add(class, generics, program.types.object());
                (self.scopes[id].unit, self.scopes[id].method) = (Some(unit), method);
                if let Some(inferred) = families.inferred_by(unit) {
                    self.scopes.set_open(inferred, id);
                    if program[class].lambda_method == Some(inferred) {
                        self.scopes.last_functional = Some(self.scopes[id].stage);
                    }
                }
                self.clock.subject = method;
                self.clock.tick(program);
                scopes.push((unit, id));
            }
        }
        scopes.sort_unstable();
        scopes.into_iter().try_for_each(|(unit, id)| self.declare_unit(id, unit))
    }

    /// Poses the call that defines "covers": in `class`, a method of type `specific` calls one of
    /// type `general` with its own arguments, and returns the result.
    pub fn pose_call(
        &mut self,
        class: ClassId,
        general: Signature<'a>,
        specific: Signature<'a>,
        terms: &Terms,
    ) -> Step {
        self.reset(terms);
        self.scopes.begin_stage();
        let (types, generics) = (&self.program.types, self.program[class].generics);
        let scope = self.scopes.add(class, generics, specific.result);
        let bounds = specific.generics.iter().map(|generic| generic.bound);
        self.scopes[scope].bounds = types.arena().alloc_slice_fill_iter(bounds);
        self.close(scope, Reason::Given);
        let type_args: Vec<Ty> = general.generics.iter().map(|_| self.fresh(scope)).collect();
        let called = |ty| types.subst(ty, Subst { class: &[], method: &type_args });

        let bounds = type_args.iter().zip(general.generics).map(|(&arg, g)| (arg, called(g.bound)));
        let args = specific.params.iter().zip(general.params).map(|(&arg, &p)| (arg, called(p)));
        let mut subtypes = args.chain([(called(general.result), specific.result)]).chain(bounds);
        subtypes.try_for_each(|(sub, sup)| self.subtype(scope, sub, sup, Reason::Given))?;
        self.propagate()
    }

    fn declare_unit(&mut self, id: ScopeId, unit: UnitId) -> Step {
        let constraint = match self.env.families.units[unit] {
            Unit::Method(method) | Unit::Anchor(method) => Constraint::Override(method),
            Unit::Meeting(meeting) => Constraint::Meeting(meeting),
            Unit::Main => {
                self.close(id, Reason::Given);
                return Ok(());
            }
        };
        let above = self.overridden(id, unit);
        let count = self.count_generics(id, unit, &above);
        self.fill_signature(id, unit, count.value, &above);
        if !self.terms.selects(constraint) {
            return Ok(());
        }
        let (mut links, mut results) = (SmallVec::<[Link; 1]>::new(), SmallVec::<[_; 2]>::new());
        for &above in &above {
            let why = self.reasons.both(count.why, constraint.into());
            let result = match above {
                Above::Open(above) => {
                    let link = self.link(id, above, why)?;
                    links.push(link.value);
                    Fact { value: link.value.result, why: link.why }
                }
                Above::Known(known) => self.agree(id, known, why)?,
                Above::Failed(signature) => {
                    let mut params = self.scopes[id].params.iter().zip(signature.params);
                    params.try_for_each(|(&own, &ty)| self.unify(own, ty, why))?;
                    continue;
                }
            };
            self.subtype(id, self.scopes[id].result, result.value, result.why)?;
            results.push(result);
        }
        if !links.is_empty() {
            self.scopes[id].links = self.program.types.arena().alloc_slice_copy(&links);
        }
        match constraint {
            Constraint::Meeting(meeting) if results.len() == above.len() => {
                self.meet(id, meeting, &results)
            }
            _ => Ok(()),
        }
    }

    /// A meeting has the result of the declaration that runs, which is its first. If none has a
    /// body, it may have that of any.
    fn meet(&mut self, id: ScopeId, meeting: MeetingId, results: &[Fact<Ty<'a>>]) -> Step {
        let first = self.env.families.meetings[meeting].declarations[0];
        match results.first().filter(|_| self.program[first].has_body()) {
            Some(result) => self.unify(self.scopes[id].result, result.value, result.why)?,
            None => self.scopes[id].rivals = self.program.types.arena().alloc_slice_copy(results),
        }
        Ok(())
    }

    /// Which of the abstract declarations that meet has the narrowest result, unless one is known to.
    pub fn narrowest_rival(&mut self, id: ScopeId) -> Option<Choice<'a>> {
        let Scope { result, rivals, .. } = self.scopes[id];
        if rivals.is_empty() || rivals.iter().any(|rival| self.are_equal(result, rival.value)) {
            return None;
        }
        let mut why = Reason::Given;
        let equal = |&rival| Alternative::Equal(result, self.reasons.using(rival, &mut why));
        let alternatives: Alternatives = rivals.iter().map(equal).collect();
        Some(Choice::new(alternatives, why))
    }

    /// What a unit has to agree with. It asks for the signatures that are missing.
    fn overridden(&mut self, id: ScopeId, unit: UnitId) -> SmallVec<[Above<'a>; 1]> {
        let (program, families) = (self.program, &self.env.families);
        let kind = families.units[unit];
        let is_full = |method: MethodId| program[method].written.is_full();
        // A given signature meets the inferred ones above it as an anchor, and the checker has
        // compared two that are both written in full.
        let is_due = |&&above: &&MethodId| match kind {
            Unit::Method(method) if families.given[method].is_some() => {
                families.given[above].is_some() && !(is_full(method) && is_full(above))
            }
            Unit::Anchor(_) => families.given[above].is_none(),
            _ => true,
        };
        let mut all = SmallVec::new();
        for &method in families.above(program, kind).iter().filter(is_due) {
            self.note_use(id, method);
            let seen = |known| seen_from(program, families.heir(program, unit), method, known);
            all.push(
                match (self.scopes.open(method), self.progress.signatures[method].map(seen)) {
                    (Some(open), _) => Above::Open(open),
                    (None, Some(known)) if self.progress.failed.contains(&method) => {
                        Above::Failed(known)
                    }
                    (None, Some(value)) => {
                        Above::Known(Fact { value, why: self.reliance(method, Premise::Inherited) })
                    }
                    (None, None) => {
                        self.requests.push(Request::Signature(method));
                        continue;
                    }
                },
            );
        }
        all
    }

    /// Why the known signature of a method holds.
    pub(super) fn reliance(&self, method: MethodId, premise: fn(MethodId) -> Premise) -> Reason {
        match self.env.families.given[method].is_some() || self.progress.failed.contains(&method) {
            true => Reason::Given,
            false => premise(method).into(),
        }
    }

    /// How many type parameters a scope is known to have. It is closed if that is all of them.
    fn count_generics(&mut self, id: ScopeId, unit: UnitId, above: &[Above<'a>]) -> Fact<usize> {
        let (method, arity) = (self.scopes[id].method, self.progress.arity(self.env, unit));
        let given = method.and_then(|method| self.env.families.given[method]);
        let written = method.and_then(|method| self.program[method].written.generics);
        if let Some(all) = given.map(|given| given.generics).or(written.filter(|w| w.is_empty())) {
            self.close(id, Reason::Given);
            return Fact::given(all.len());
        }
        let mut count = Fact::given(arity.count().max(written.map_or(0, <[_]>::len)));
        if let Arity::Exactly(_) = arity {
            self.close(id, Reason::Given);
            return count;
        }
        for &above in above {
            let (theirs, closed) = match above {
                Above::Open(open) => (self.scopes[open].bounds.len(), self.closed(open)),
                Above::Known(known) => (known.value.generics.len(), Some(known.why)),
                Above::Failed(signature) => (signature.generics.len(), None),
            };
            if theirs > count.value {
                count = Fact { value: theirs, why: closed.unwrap_or(Reason::Given) };
            }
            closed.into_iter().for_each(|why| self.close(id, why));
        }
        count
    }

    /// Takes each type from what is written, or from a given signature above, or else makes it a
    /// variable.
    fn fill_signature(&mut self, id: ScopeId, unit: UnitId, count: usize, above: &[Above<'a>]) {
        let (program, families, method) =
            (self.program, &self.env.families, self.scopes[id].method);
        let arena = program.types.arena();
        if let Some(given) = method.and_then(|method| families.given[method]) {
            let bounds = arena.alloc_slice_fill_iter(given.generics.iter().map(|g| g.bound));
            let Signature { params, result, .. } = given;
            self.scopes[id] = Scope { bounds, params, result, ..self.scopes[id] };
            return;
        }
        let written = method.map(|method| program[method].written);
        let inherited = above.iter().find_map(|above| match *above {
            Above::Known(Fact { value, why: Reason::Given }) => Some(value),
            _ => None,
        });
        let bounds = arena.alloc_slice_fill_with(count, |index| {
            let own = written.and_then(|written| written.generics?.get(index));
            let known = own.or_else(|| inherited?.generics.get(index));
            known.map_or_else(|| self.fresh_bound(id), |generic| generic.bound)
        });
        let relative = method.unwrap_or_else(|| families.above(program, families.units[unit])[0]);
        let params = arena.alloc_slice_fill_with(program[relative].params.len(), |index| {
            let own = written.and_then(|written| Some(written.params[index]?.ty));
            let known = own.or_else(|| inherited?.params.get(index).copied());
            known.unwrap_or_else(|| self.fresh(id))
        });
        let result = written.and_then(|written| written.result);
        let result = result.map_or_else(|| self.fresh(id), |result| result.ty);
        self.scopes[id] = Scope { bounds, params, result, ..self.scopes[id] };
    }

    fn fresh_bound(&mut self, scope: ScopeId) -> Ty<'a> {
        let bound = self.fresh(scope);
        self.store.edit(as_var(bound).expect("it is new")).is_bound = true;
        bound
    }

    /// The paper's `override`: the same bounds and parameter types. Gives the result above.
    fn agree(
        &mut self,
        id: ScopeId,
        inherited: Fact<Signature<'a>>,
        mut why: Reason,
    ) -> Step<Fact<Ty<'a>>> {
        let (scope, inherited) = (self.scopes[id], self.reasons.using(inherited, &mut why));
        if scope.bounds.len() != inherited.generics.len() {
            return Err(Conflict(why));
        }
        let own = scope.bounds.iter().chain(scope.params);
        own.zip(inherited.types()).try_for_each(|(&own, ty)| self.unify(own, ty, why))?;
        Ok(Fact { value: inherited.result, why })
    }

    /// The same, towards a signature that is itself being inferred.
    fn link(&mut self, id: ScopeId, above: ScopeId, mut why: Reason) -> Step<Fact<Link<'a>>> {
        let (scope, parent, program) = (self.scopes[id], self.scopes[above], self.program);
        if scope.bounds.len() != parent.bounds.len() {
            self.closed(above).into_iter().for_each(|closed| self.reasons.add(&mut why, closed));
            return Err(Conflict(why));
        }
        self.scopes[above].is_overridden = true;
        self.become_kin(id, above);
        let heir = self.env.families.heir(program, scope.unit.expect("only a unit overrides"));
        let class_args = program.args_at(heir, parent.class);
        let subst = Subst::class(class_args.expect("an override is in a subclass"));
        let instance = self.instantiate(Occasion::Override(id, above), above, id, subst, why);
        let theirs = parent.bounds.iter().zip(scope.bounds);
        for (&theirs, &own) in theirs.chain(parent.params.iter().zip(scope.params)) {
            let Fact { value, why } = self.image(instance, theirs);
            self.unify(value, own, why)?;
        }
        let Fact { value: result, why } = self.image(instance, parent.result);
        Ok(Fact { value: Link { above, instance, result }, why })
    }

    fn become_kin(&mut self, id: ScopeId, above: ScopeId) {
        let (own, theirs) = (self.scopes[id].kin, self.scopes[above].kin);
        self.closed(id).into_iter().for_each(|why| self.close(above, why));
        if own == id {
            self.scopes[id].kin = theirs;
        } else if own != theirs {
            // A second root. The kin of the first stay as they are.
            self.closed(above).into_iter().for_each(|why| self.close(id, why));
            for scope in self.scopes.ids() {
                if self.scopes[scope].kin == theirs {
                    self.scopes[scope].kin = own;
                }
            }
        }
    }
}
