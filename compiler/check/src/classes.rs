//! Method, class and program typing.

use fgj_source::Span;
use fgj_types::{ClassId, MethodId, Scope, Signature, Subst, Ty, TypeParam};
use rustc_hash::FxHashSet;

use crate::Checker;

/// How a method fails to override another, with what the overridden one demands.
pub(crate) enum BadOverride<'a> {
    TypeParameterCount,
    Bound(usize, Ty<'a>),
    Parameter(usize, Ty<'a>),
    Result(Ty<'a>),
}

impl<'a> Checker<'_, 'a> {
    /// GT-PROGRAM: every class is OK, and the main expression has a type under empty `Δ` and `Γ`.
    pub(crate) fn program_ok(&mut self, unsolved: &FxHashSet<Option<MethodId>>) {
        for class in self.program.classes.indices() {
            self.gt_class(class, unsolved);
        }
        if let Some(main) = self.program.main.filter(|_| !unsolved.contains(&None)) {
            self.enter(Scope::default());
            self.expr(main);
        }
    }

    /// GT-CLASS: the header and the methods are OK. The constructor is the canonical one, as the
    /// class table has no other.
    fn gt_class(&mut self, class: ClassId, unsolved: &FxHashSet<Option<MethodId>>) {
        self.header_ok(class);
        for &method in self.program[class].methods {
            if !unsolved.contains(&Some(method)) {
                self.gt_method(method);
            }
        }
    }

    /// The premise `X̄ <: N̄ ⊢ N̄, N, T̄ ok` of GT-CLASS: bounds, superclass and field types.
    pub(crate) fn header_ok(&mut self, class: ClassId) {
        self.enter(self.program.scope(class, &[]));
        let class = &self.program[class];
        let Some(superclass) = class.superclass else { return };
        self.bounds_ok(class.generics, superclass.span);
        self.require_ok(superclass.ty, superclass.span);
        for field in class.fields {
            self.require_ok(field.ty.ty, field.ty.span);
        }
    }

    /// GT-METHOD: the signature is well formed, `override` holds, and the body's type is below the
    /// result type.
    fn gt_method(&mut self, id: MethodId) {
        let (method, signature) = (&self.program[id], self.completion.signatures[id]);
        self.keeps_written_signature(id);
        self.fills_signature(id);
        self.signature_ok(id);
        if let Some(overridden) = method.overridden() {
            self.override_ok(id, overridden);
        }
        (self.this, self.params) = (self.program[method.class].self_type, signature.params);
        let found = self.expr(method.body);
        if !self.is_subtype(found, signature.result) {
            self.wrong_result(id, found);
        }
    }

    /// Makes `Δ` that of a method, and checks `Δ ⊢ P̄, T̄, T ok`.
    pub(crate) fn signature_ok(&mut self, id: MethodId) {
        let (method, signature) = (&self.program[id], self.completion.signatures[id]);
        self.enter(self.program.scope(method.class, signature.generics));
        self.bounds_ok(signature.generics, method.name.span);
        for (position, &ty) in signature.params.iter().enumerate() {
            self.require_ok(ty, self.param_span(id, position));
        }
        self.require_ok(signature.result, self.result_span(id));
    }

    fn bounds_ok(&mut self, generics: &[TypeParam<'a>], unwritten: Span) {
        for generic in generics {
            let span = generic.span.unwrap_or(unwritten);
            if generic.bound.as_class().is_none() && !generic.bound.has_error() {
                self.not_a_completion("a bound is not a class type", span);
            }
            self.require_ok(generic.bound, span);
        }
    }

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
        if let Err(why) = self.valid_override(own, inherited, Subst::class(class_args)) {
            self.invalid_override(method, overridden, &why);
        }
    }

    /// `override`: the same bounds and parameter types, and a result type that is at most as wide.
    /// Type parameters go by position, so the renaming `[Ȳ/Z̄]` is the identity.
    fn valid_override(
        &self,
        own: Signature<'a>,
        inherited: Signature<'a>,
        subst: Subst<'_, 'a>,
    ) -> Result<(), BadOverride<'a>> {
        let here = |ty| self.program.types.subst(ty, subst);
        if own.generics.len() != inherited.generics.len() {
            return Err(BadOverride::TypeParameterCount);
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
}
