//! Expression typing, `Π; Δ; Γ ⊢ e : T`, and its rules for the calculus.
//!
//! Every expression has a least type, found from its operands. Only a lambda, a `throw` and a `Skip`
//! look at the type that their place *asks* for, which is that of a parameter, field, result or local.

use fgj_source::Span;
use fgj_syntax::Ident;
use fgj_types::{ClassId, Expr, ExprKind, MethodId, Subst, Ty, TypeArgs};
use smallvec::SmallVec;

use crate::errors::Demand;
use crate::members::Callee;
use crate::{Checker, Judgement, Member};

/// A call or a `new`.
#[derive(Clone, Copy)]
pub(crate) struct Application<'e, 'a> {
    pub(crate) expr: &'e Expr<'a>,
    pub(crate) name: Ident,
    pub(crate) written: TypeArgs<'a>,
    pub(crate) args: &'a [Expr<'a>],
}

impl Application<'_, '_> {
    /// The place of a type argument, or of the name if they are not written.
    fn type_arg_span(&self, position: usize) -> Span {
        self.written.and_then(|written| written.get(position)).map_or(self.name.span, |w| w.span)
    }
}

impl<'a> Checker<'_, 'a> {
    pub(crate) fn expr(&mut self, expr: &Expr<'a>, asked: Option<Ty<'a>>) -> Ty<'a> {
        let premises = self.premises();
        let (rule, ty) = match expr.kind {
            ExprKind::This => ("GT-VAR", Some(self.this)),
            ExprKind::Var(position) => ("GT-VAR", self.gt_var(position)),
            ExprKind::Field { receiver, name } => ("GT-FIELD", self.gt_field(expr, receiver, name)),
            ExprKind::Call { receiver, name, type_args: written, args } => {
                ("GT-INVK", self.gt_invk(receiver, &Application { expr, name, written, args }))
            }
            ExprKind::New { class, name, type_args: written, args } => {
                ("GT-NEW", self.gt_new(class, &Application { expr, name, written, args }))
            }
            ExprKind::Cast { target, operand } => ("GT-CAST", self.gt_cast(target, operand)),
            ExprKind::Literal { ty, .. } => ("GT-LIT", Some(ty)),
            _ => self.java_form(expr, asked),
        };
        let ty = ty.unwrap_or(self.error);
        self.derivation.record_type(expr.id, ty);
        self.conclude(premises, rule, Judgement::Typing(expr.id, expr.span, ty));
        ty
    }

    /// The two premises `e : S` and `S <: T`.
    #[inline]
    pub(crate) fn expr_below(&mut self, expr: &Expr<'a>, asked: Ty<'a>, demand: Demand<'a>) {
        let found = self.expr(expr, Some(asked));
        if !self.subtype(found, asked) {
            self.unmet(demand, expr, found, asked);
        }
    }

    /// Looks for errors in the operands of an expression that has one itself.
    #[cold]
    pub(crate) fn despite_error(&mut self, operands: &[Expr<'a>]) -> Option<Ty<'a>> {
        for operand in operands {
            self.expr(operand, Some(self.error));
        }
        None
    }

    /// GT-VAR: `x : Γ(x)`.
    fn gt_var(&self, position: u32) -> Option<Ty<'a>> {
        self.variables.get(position as usize).copied()
    }

    /// GT-FIELD: `e.f` has the type that `fields(bound(T))` gives to `f`, where `e : T`.
    fn gt_field(&mut self, access: &Expr<'a>, receiver: &Expr<'a>, name: Ident) -> Option<Ty<'a>> {
        let receiver = self.expr(receiver, None);
        self.field_type(access.id, receiver, name)
    }

    /// GT-INVK: where `mtype(m, bound(T)) = <Ȳ ◁ P̄> Ū → U` and `e : T`, the call `e.m<V̄>(ē)` has
    /// type `[V̄/Ȳ]U` if `V̄` is well formed and below `[V̄/Ȳ]P̄`, and `ē` is below `[V̄/Ȳ]Ū`.
    #[inline(never)]
    fn gt_invk(&mut self, receiver: &Expr<'a>, call: &Application<'_, 'a>) -> Option<Ty<'a>> {
        let receiver = self.expr(receiver, None);
        let callee = self.type_args(call).and_then(|args| self.mtype(receiver, call.name, args));
        if let Some(Callee { method, .. }) = callee
            && self.program[method].is_static
        {
            self.static_on_receiver(method, call.name.span);
            return self.despite_error(call.args);
        }
        self.apply(callee, call)
    }

    /// GT-STATIC: `C.m<V̄>(ē)` is typed like a call, with the signature that `m` is declared with.
    #[inline(never)]
    pub(crate) fn gt_static(
        &mut self,
        method: MethodId,
        call: &Application<'_, 'a>,
    ) -> Option<Ty<'a>> {
        let receiver = self.program[self.program[method].class].self_type;
        self.axiom("MT-STATIC", Judgement::MethodType { receiver, method, class_args: &[] });
        let subst = self.type_args(call).map(|method| Subst { class: &[], method });
        self.apply(subst.map(|subst| self.instance(method, subst)), call)
    }

    /// The premises `ē : S̄` and `S̄ <: [V̄/Ȳ]Ū` of a call, and its type.
    #[inline]
    fn apply(&mut self, callee: Option<Callee<'a>>, call: &Application<'_, 'a>) -> Option<Ty<'a>> {
        let Some(callee) = callee.filter(|callee| self.is_applicable(callee, call)) else {
            return self.despite_error(call.args);
        };
        let params = self.completion.signatures[callee.method].params;
        for (position, (arg, &param)) in call.args.iter().zip(params).enumerate() {
            let asked = self.program.types.subst(param, callee.subst);
            self.expr_below(arg, asked, Demand::Argument(callee.method, position));
        }
        Some(callee.result)
    }

    /// The premise `V̄ <: [V̄/Ȳ]P̄` of a call, and that its lists have the right lengths.
    #[inline(never)]
    fn is_applicable(&mut self, callee: &Callee<'a>, call: &Application<'_, 'a>) -> bool {
        let (method, type_args) = (callee.method, callee.subst.method);
        self.derivation.record_member(call.expr.id, Member::Method { method, type_args });
        let (declared, signature) = (&self.program[method], self.completion.signatures[method]);
        if declared.is_private {
            self.require_access(declared.class, declared.name, call.name.span);
        }
        if signature.params.len() != call.args.len() {
            self.wrong_argument_count(*call, method);
            return false;
        }
        if signature.generics.len() != type_args.len() {
            // A method that has no typing has no known number of type parameters either.
            if !signature.has_error() {
                self.wrong_type_argument_count(*call, method, type_args.len());
            }
            return false;
        }
        if type_args.is_empty() {
            return true;
        }
        let violated = self.violated_bound(signature.generics, type_args, callee.subst);
        if let Some((position, violation)) = &violated {
            self.method_bound_violated(method, violation, call.type_arg_span(*position));
        }
        violated.is_none()
    }

    /// GT-NEW: `new N(ē) : N` if `N` is well formed and `ē` is below the types of `fields(N)`.
    #[inline(never)]
    fn gt_new(&mut self, class: ClassId, new: &Application<'_, 'a>) -> Option<Ty<'a>> {
        let Some(ty) = self.created_type(class, new) else { return self.despite_error(new.args) };
        // F-CLASS and F-OBJECT. The classes with fields are found upwards, and taken downwards.
        let program = self.program;
        let mut owners = SmallVec::<[_; 2]>::new();
        for (owner, owner_args) in program.supertypes(ty).filter_map(Ty::as_class) {
            owners.push((program[owner].fields, owner_args));
            if program[owner].inherited_fields == 0 {
                break;
            }
        }
        let mut args = new.args.iter();
        for &(fields, owner_args) in owners.iter().rev() {
            for (field, arg) in fields.iter().zip(&mut args) {
                let asked = program.types.subst(field.ty.ty, Subst::class(owner_args));
                self.expr_below(arg, asked, Demand::Field(field, ty));
            }
        }
        Some(ty)
    }

    /// The premise `N ok` of GT-NEW.
    #[inline(never)]
    fn created_type(&mut self, class: ClassId, new: &Application<'_, 'a>) -> Option<Ty<'a>> {
        let (program, premises) = (self.program, self.premises());
        let type_args = self.type_args(new)?;
        // The arguments were checked for the sake of their places, and WF-CLASS has them again.
        self.retract(premises);
        let generics = program[class].generics;
        if generics.len() != type_args.len() {
            self.missing_class_arguments(class, new.name);
            return None;
        }
        let ty = if generics.is_empty() {
            program[class].self_type
        } else {
            program.types.class(class, type_args)
        };
        self.require_ok(ty, new.name.span).then_some(ty)
    }

    /// The type arguments of a call or `new`, if they are well formed.
    fn type_args(&mut self, application: &Application<'_, 'a>) -> Option<&'a [Ty<'a>]> {
        let type_args = self.completed_type_args(*application);
        let mut all_ok = true;
        for (position, &arg) in type_args.iter().enumerate() {
            all_ok &= self.require_ok(arg, application.type_arg_span(position));
        }
        all_ok.then_some(type_args)
    }
}
