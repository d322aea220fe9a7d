//! Method, class and program typing.

use fgj_source::Span;
use fgj_types::{ClassId, MethodId, Scope, TyKind, TypeParam};
use rustc_hash::FxHashSet;

use crate::errors::Demand;
use crate::{Access, Checker, Judgement};

impl<'a> Checker<'_, 'a> {
    /// GT-PROGRAM: every class is OK, and the main expression has a type under empty `Δ` and `Γ`.
    pub(crate) fn program_ok(&mut self, unsolved: &FxHashSet<Option<MethodId>>) {
        for class in self.program.classes.indices() {
            self.gt_class(class, unsolved);
        }
        if let Some(main) = self.program.main.filter(|_| !unsolved.contains(&None)) {
            self.enter(Scope::default());
            self.variables.clear();
            self.access = Access::None;
            self.judge(None, |checker| _ = checker.expr(main, None));
        }
    }

    /// GT-CLASS, also for an interface: the header, the meetings and the methods are OK. The
    /// constructor is the canonical one, as the class table has no other.
    fn gt_class(&mut self, class: ClassId, unsolved: &FxHashSet<Option<MethodId>>) {
        self.header_ok(class);
        self.meetings_ok(class);
        for &method in self.program[class].methods {
            if !unsolved.contains(&Some(method)) {
                self.judge(Some(method), |checker| checker.gt_method(method));
            }
        }
    }

    /// The premise `X̄ <: N̄ ⊢ N̄, N, T̄ ok` of GT-CLASS: bounds, supertypes and field types.
    pub(crate) fn header_ok(&mut self, class: ClassId) {
        self.enter(self.program.scope(class, &[]));
        let class = &self.program[class];
        let Some(superclass) = class.superclass else { return };
        self.bounds_ok(class.generics, superclass.span);
        self.require_ok(superclass.ty, superclass.span);
        for interface in class.interfaces {
            self.require_ok(interface.ty, interface.span);
        }
        for field in class.fields {
            self.require_ok(field.ty.ty, field.ty.span);
        }
    }

    /// GT-METHOD: the signature is well formed, `override` holds, and the body's type is below the
    /// result type.
    pub(crate) fn gt_method(&mut self, id: MethodId) {
        let (method, signature) = (&self.program[id], self.completion.signatures[id]);
        let premises = self.premises();
        self.keeps_written_signature(id);
        self.fills_signature(id);
        self.signature_ok(id);
        for &overridden in method.overrides {
            self.override_ok(id, overridden);
        }
        (self.this, self.access) = (self.program[method.class].self_type, Access::Of(method.class));
        self.variables.clear();
        self.variables.extend_from_slice(signature.params);
        if method.has_body() {
            self.expr_below(method.body, signature.result, Demand::Result(id));
        }
        self.conclude(premises, "GT-METHOD", Judgement::Method(id));
    }

    /// Makes `Δ` that of a method, and checks `Δ ⊢ P̄, T̄, T ok`. A static method has only its own
    /// type parameters.
    pub(crate) fn signature_ok(&mut self, id: MethodId) {
        let (method, signature) = (&self.program[id], self.completion.signatures[id]);
        let class = if method.is_static { &[] } else { self.program[method.class].generics };
        self.enter(Scope { class, method: signature.generics });
        self.bounds_ok(signature.generics, method.name.span);
        for (position, &ty) in signature.params.iter().enumerate() {
            self.require_ok(ty, self.param_span(id, position));
        }
        self.require_ok(signature.result, self.result_span(id));
    }

    #[inline]
    fn bounds_ok(&mut self, generics: &[TypeParam<'a>], unwritten: Span) {
        for generic in generics {
            let span = generic.span.unwrap_or(unwritten);
            match generic.bound.kind() {
                TyKind::Intersection(_) => self.wf_inter(generic.bound, span),
                TyKind::Class(..) | TyKind::Error => {
                    self.require_ok(generic.bound, span);
                }
                TyKind::Param(_) | TyKind::Var(_) => {
                    self.not_a_completion("a bound is not a class type", span);
                }
            }
        }
    }
}
