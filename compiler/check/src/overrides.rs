//! `override`, between a method and what it overrides, and `agree`, among methods that meet.

use fgj_source::Span;
use fgj_types::{ClassId, MethodId, Param, Signature, Subst, Ty};
use rustc_hash::FxHashSet;

use crate::{Checker, Judgement};

/// How a method fails to override another, with what the overridden one demands.
pub(crate) enum BadOverride<'a> {
    TypeParameterCount(usize),
    ParameterCount(usize),
    Bound(usize, Ty<'a>),
    Parameter(usize, Ty<'a>),
    Result(Ty<'a>),
}

impl<'a> Checker<'_, 'a> {
    /// Reports unless `override` holds between the two methods. `Δ` is that of the first.
    pub(crate) fn override_ok(&mut self, method: MethodId, overridden: MethodId) {
        let program = self.program;
        let this = program[program[method].class].self_type;
        let Some(class_args) = program.args_at(this, program[overridden].class) else { return };
        let signatures = &self.completion.signatures;
        let (own, inherited) = (signatures[method], signatures[overridden]);
        if own.has_error() || inherited.has_error() || class_args.iter().any(|arg| arg.has_error())
        {
            return;
        }
        let premises = self.premises();
        if let Err(why) = self.valid_override(own, inherited, Subst::class(class_args)) {
            return self.invalid_override(method, overridden, &why);
        }
        if self.proof.is_some() {
            self.subtype(
                own.result,
                program.types.subst(inherited.result, Subst::class(class_args)),
            );
            self.conclude(premises, "OVERRIDE", Judgement::Override(method, overridden));
        }
    }

    /// `override` between a full signature and the nearest full ones above it.
    pub(crate) fn overrides_written_ok(&mut self, method: MethodId) {
        let program = self.program;
        if program[method].overrides.is_empty() || !program[method].written.is_full() {
            return;
        }
        let (mut pending, mut seen) = (program[method].overrides.to_vec(), FxHashSet::default());
        while let Some(above) = pending.pop() {
            if program[above].written.is_full() {
                self.override_ok(method, above);
            } else {
                pending.extend(program[above].overrides.iter().filter(|&&next| seen.insert(next)));
            }
        }
    }

    /// OVERRIDE: the same bounds and parameter types, and a result type that is at most as wide.
    /// Type parameters go by position, so the renaming `[Ȳ/Z̄]` is the identity.
    fn valid_override(
        &self,
        own: Signature<'a>,
        inherited: Signature<'a>,
        subst: Subst<'_, 'a>,
    ) -> Result<(), BadOverride<'a>> {
        let here = |ty| self.program.types.subst(ty, subst);
        if own.generics.len() != inherited.generics.len() {
            return Err(BadOverride::TypeParameterCount(inherited.generics.len()));
        }
        if own.params.len() != inherited.params.len() {
            return Err(BadOverride::ParameterCount(inherited.params.len()));
        }
        for (position, (own, inherited)) in own.generics.iter().zip(inherited.generics).enumerate()
        {
            if own.bound != here(inherited.bound) {
                return Err(BadOverride::Bound(position, here(inherited.bound)));
            }
        }
        for (position, (&own, &inherited)) in own.params.iter().zip(inherited.params).enumerate() {
            if own != here(inherited) {
                return Err(BadOverride::Parameter(position, here(inherited)));
            }
        }
        let result = here(inherited.result);
        if self.is_subtype(own.result, result) { Ok(()) } else { Err(BadOverride::Result(result)) }
    }

    /// The declarations agree in each of the class's [meetings](fgj_types::Program::meetings).
    pub(crate) fn meetings_ok(&mut self, id: ClassId) {
        let class = &self.program[id];
        let Some(span) = class.span.filter(|_| !class.interfaces.is_empty()) else { return };
        for meeting in self.program.meetings(id) {
            self.agree(class.self_type, &meeting, span);
        }
    }

    /// AGREE: one of the declarations that meet in `ty` is a valid override of all. If one has a
    /// body, then it is that one, which comes first.
    pub(crate) fn agree(&mut self, ty: Ty<'a>, meeting: &[MethodId], span: Span) {
        let signed = meeting.iter().map(|&method| Some((method, self.signature_in(ty, method)?)));
        let Some(signed) = signed.collect::<Option<Vec<_>>>() else { return };
        let (outer, arena) = (self.scope, self.program.types.arena());
        let candidates = if self.program[meeting[0]].has_body() { &signed[..1] } else { &signed };
        let failures = candidates.iter().map(|&(method, own)| {
            self.scope.method = arena.alloc_slice_copy(&[outer.method, own.generics].concat());
            signed.iter().find_map(|&(other, inherited)| {
                let why = self.valid_override(own, inherited, Subst::default()).err()?;
                Some((self.scope, [method, other], own, why))
            })
        });
        if let Some([(scope, methods, own, why), ..]) =
            failures.collect::<Option<Vec<_>>>().as_deref()
        {
            self.scope = *scope;
            self.disagreement(ty, span, *methods, *own, why);
        }
        self.scope = outer;
    }

    /// The signature that `ty` inherits, if it is known. Its type parameters are numbered after
    /// those in `Δ`, which a bound may mention.
    fn signature_in(&self, ty: Ty<'a>, method: MethodId) -> Option<Signature<'a>> {
        let (types, signature) = (&self.program.types, self.completion.signatures[method]);
        let class = self.program.args_at(ty, self.program[method].class)?;
        let positions = (self.scope.method.len() as u32..).take(signature.generics.len());
        let renamed: Vec<Ty> = positions.map(|at| types.param(Param::Method(at))).collect();
        Some(signature.subst(types, Subst { class, method: &renamed })).filter(|s| !s.has_error())
    }
}
