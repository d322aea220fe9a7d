//! Expression typing, `Π; Δ; Γ ⊢ e : T`.
//!
//! The operands of an expression are typed first, so each rule finds its premises `e : S` already
//! on a stack, and only one small function recurses.

use fgj_source::Span;
use fgj_syntax::Ident;
use fgj_types::{ClassId, Expr, ExprKind, MethodId, Subst, Ty, TypeArgs};

use crate::{Checker, Member};

/// A call or a `new`, with the types of its arguments.
#[derive(Clone, Copy)]
pub(crate) struct Application<'e, 'a> {
    pub(crate) expr: &'e Expr<'a>,
    pub(crate) name: Ident,
    pub(crate) written: TypeArgs<'a>,
    pub(crate) args: &'a [Expr<'a>],
    pub(crate) arg_types: &'e [Ty<'a>],
}

impl Application<'_, '_> {
    /// The place of a type argument, or of the name if they are not written.
    fn type_arg_span(&self, position: usize) -> Span {
        self.written.and_then(|written| written.get(position)).map_or(self.name.span, |w| w.span)
    }
}

impl<'a> Checker<'_, 'a> {
    pub(crate) fn expr(&mut self, expr: &Expr<'a>) -> Ty<'a> {
        let mut premises = std::mem::take(&mut self.premises);
        self.push_type(expr, &mut premises);
        let ty = premises.pop().unwrap_or(self.error);
        self.premises = premises;
        ty
    }

    fn push_type(&mut self, expr: &Expr<'a>, premises: &mut Vec<Ty<'a>>) {
        let first = premises.len();
        for operand in expr.operands() {
            self.push_type(operand, premises);
        }
        let ty = self.conclude(expr, &premises[first..]);
        self.derivation.record_type(expr.id, ty);
        premises.truncate(first);
        premises.push(ty);
    }

    #[inline(never)]
    fn conclude(&mut self, expr: &Expr<'a>, operands: &[Ty<'a>]) -> Ty<'a> {
        let ty = match expr.kind {
            ExprKind::This => Some(self.this),
            ExprKind::Var(position) => self.gt_var(position),
            ExprKind::Field { name, .. } => self.gt_field(expr, operands[0], name),
            ExprKind::Call { name, type_args: written, args, .. } => {
                let call = Application { expr, name, written, args, arg_types: &operands[1..] };
                self.gt_invk(operands[0], call)
            }
            ExprKind::New { class, name, type_args: written, args } => {
                self.gt_new(class, Application { expr, name, written, args, arg_types: operands })
            }
            ExprKind::Cast { target, operand } => self.gt_cast(target, operand.span, operands[0]),
            ExprKind::Literal { ty, .. } => Some(ty),
            ExprKind::Conditional { condition, .. } => {
                self.gt_cond(condition.span, operands[0], operands[1], operands[2])
            }
            _ => None,
        };
        ty.unwrap_or(self.error)
    }

    /// GT-VAR: `x : Γ(x)`.
    fn gt_var(&self, position: u32) -> Option<Ty<'a>> {
        self.params.get(position as usize).copied()
    }

    /// GT-FIELD: `e.f` has the type that `fields(bound(T))` gives to `f`, where `e : T`.
    fn gt_field(&mut self, access: &Expr<'a>, receiver: Ty<'a>, name: Ident) -> Option<Ty<'a>> {
        let (program, bound) = (self.program, self.bound(receiver));
        // F-CLASS and F-OBJECT, for the one field.
        let Some((class, index)) = program.find_field(bound.as_class()?.0, name.symbol) else {
            self.no_such_field(receiver, name);
            return None;
        };
        self.derivation.record_member(access.id, Member::Field { class, index: index as u32 });
        let class_args = program.args_at(bound, class)?;
        Some(program.types.subst(program[class].fields[index].ty.ty, Subst::class(class_args)))
    }

    /// GT-INVK: where `mtype(m, bound(T)) = <Ȳ ◁ P̄> Ū → U` and `e : T`, the call `e.m<V̄>(ē)` has
    /// type `[V̄/Ȳ]U` if `V̄` is well formed and below `[V̄/Ȳ]P̄`, and `ē` is below `[V̄/Ȳ]Ū`.
    fn gt_invk(&mut self, receiver: Ty<'a>, call: Application<'_, 'a>) -> Option<Ty<'a>> {
        let type_args = self.type_args(call)?;
        let (method, class_args) = self.mtype(receiver, call.name)?;
        self.derivation.record_member(call.expr.id, Member::Method { method, type_args });
        let signature = self.completion.signatures[method];
        if signature.params.len() != call.args.len() {
            self.wrong_argument_count(call, method);
            return None;
        }
        if signature.generics.len() != type_args.len() {
            // A method that has no typing has no known number of type parameters either.
            if !signature.has_error() {
                self.wrong_type_argument_count(call, method, type_args.len());
            }
            return None;
        }
        let subst = Subst { class: class_args, method: type_args };
        if let Some((position, violation)) =
            self.violated_bound(signature.generics, type_args, subst)
        {
            self.method_bound_violated(method, &violation, call.type_arg_span(position));
            return None;
        }
        for (position, (&found, &param)) in call.arg_types.iter().zip(signature.params).enumerate()
        {
            let expected = self.program.types.subst(param, subst);
            if !self.is_subtype(found, expected) {
                self.wrong_argument(call, position, expected, method);
            }
        }
        Some(self.program.types.subst(signature.result, subst))
    }

    /// MT-CLASS and MT-SUPER: the nearest declaration, and the arguments `T̄` of its class.
    fn mtype(&mut self, receiver: Ty<'a>, name: Ident) -> Option<(MethodId, &'a [Ty<'a>])> {
        let (program, bound) = (self.program, self.bound(receiver));
        let Some(method) = program.find_method(bound.as_class()?.0, name.symbol) else {
            self.no_such_method(receiver, name);
            return None;
        };
        Some((method, program.args_at(bound, program[method].class)?))
    }

    /// GT-NEW: `new N(ē) : N` if `N` is well formed and `ē` is below the types of `fields(N)`.
    fn gt_new(&mut self, class: ClassId, new: Application<'_, 'a>) -> Option<Ty<'a>> {
        let (program, type_args) = (self.program, self.type_args(new)?);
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
        if !self.require_ok(ty, new.name.span) {
            return None;
        }
        // F-CLASS and F-OBJECT, from the class upwards.
        for (owner, owner_args) in program.supertypes(ty).filter_map(Ty::as_class) {
            let inherited = program[owner].inherited_fields as usize;
            for (position, field) in (inherited..new.args.len()).zip(program[owner].fields) {
                let expected = program.types.subst(field.ty.ty, Subst::class(owner_args));
                if !self.is_subtype(new.arg_types[position], expected) {
                    self.wrong_field_value(new, position, expected, field, ty);
                }
            }
            if inherited == 0 {
                break;
            }
        }
        Some(ty)
    }

    /// GT-COND, which is not in the paper: `c ? a : b` has the least common supertype of its
    /// branches if `c` is a `Bool`.
    fn gt_cond(
        &mut self,
        span: Span,
        condition: Ty<'a>,
        then: Ty<'a>,
        otherwise: Ty<'a>,
    ) -> Option<Ty<'a>> {
        if !self.is_subtype(condition, self.program.native_type(fgj_types::Native::Bool)?) {
            self.not_a_condition(span, condition);
        }
        Some(self.join(then, otherwise))
    }

    /// The type arguments of a call or `new`, if they are well formed.
    fn type_args(&mut self, application: Application<'_, 'a>) -> Option<&'a [Ty<'a>]> {
        let type_args = self.completed_type_args(application);
        let mut all_ok = true;
        for (position, &arg) in type_args.iter().enumerate() {
            all_ok &= self.require_ok(arg, application.type_arg_span(position));
        }
        all_ok.then_some(type_args)
    }
}
