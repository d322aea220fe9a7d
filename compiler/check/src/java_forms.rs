//! The typing rules for what is beyond the calculus: conditionals, statements, operators, lambdas.

use fgj_source::Span;
use fgj_types::{Binder, ClassId, Expr, ExprKind, MethodId, Native, Operator, Row, Ty};
use smallvec::SmallVec;

use crate::errors::Demand;
use crate::expressions::Application;
use crate::{Checker, Judgement, LambdaTyping};

impl<'a> Checker<'_, 'a> {
    /// The name of the rule for an expression, and the type that it gives.
    #[inline(never)]
    pub(crate) fn java_form(
        &mut self,
        expr: &Expr<'a>,
        asked: Option<Ty<'a>>,
    ) -> (&'static str, Option<Ty<'a>>) {
        match expr.kind {
            ExprKind::Conditional { condition, then, otherwise } => {
                ("GT-COND", Some(self.gt_cond(condition, then, otherwise, asked)))
            }
            ExprKind::StaticCall { method, name, type_args: written, args } => {
                ("GT-STATIC", self.gt_static(method, &Application { expr, name, written, args }))
            }
            ExprKind::Operation { operator, span, args } => {
                ("GT-OP", self.gt_op(operator, span, args))
            }
            ExprKind::Lambda { params, body, .. } => {
                ("GT-LAMBDA", self.gt_lambda(expr, params, body, asked))
            }
            ExprKind::Let { local, value, body } => {
                ("GT-LET", Some(self.gt_let(expr, local, value, body, asked)))
            }
            ExprKind::InstanceOf { operand, class, name } => {
                ("GT-TEST", self.gt_test(operand, class, name.span))
            }
            ExprKind::Throw { message, .. } => ("GT-THROW", self.gt_throw(message, asked)),
            ExprKind::Sequence { first, rest } => ("GT-SEQ", Some(self.gt_seq(first, rest, asked))),
            // GT-SKIP: it has no value, and so any type.
            ExprKind::Skip => ("GT-SKIP", asked),
            _ => ("", None),
        }
    }

    /// GT-COND: `c ? a : b` has the join of its branches' types, if `c` is a `Bool`.
    fn gt_cond(
        &mut self,
        condition: &Expr<'a>,
        then: &Expr<'a>,
        otherwise: &Expr<'a>,
        asked: Option<Ty<'a>>,
    ) -> Ty<'a> {
        self.expr_below(condition, self.native(Native::Bool), Demand::Condition);
        let (then, otherwise) = (self.expr(then, asked), self.expr(otherwise, asked));
        self.join(then, otherwise)
    }

    /// GT-SEQ: `s₁ s₂` has the join of its parts' types, since either may give its value.
    fn gt_seq(&mut self, first: &Expr<'a>, rest: &Expr<'a>, asked: Option<Ty<'a>>) -> Ty<'a> {
        let (first, rest) = (self.expr(first, asked), self.expr(rest, asked));
        self.join(first, rest)
    }

    /// GT-LET: `T x = e; s` has the type of `s` under `x : T`, if `T` is well formed and `e` is below
    /// it. For `var`, `T` is the type of `e`.
    fn gt_let(
        &mut self,
        expr: &Expr<'a>,
        local: &Binder<'a>,
        value: &Expr<'a>,
        body: &Expr<'a>,
        asked: Option<Ty<'a>>,
    ) -> Ty<'a> {
        let ty = match local.written {
            None => self.expr(value, None),
            Some(written) => {
                let ty =
                    if self.require_ok(written.ty, written.span) { written.ty } else { self.error };
                self.expr_below(value, ty, Demand::Local(local.name.symbol, written.span));
                ty
            }
        };
        self.derivation.locals.insert(expr.id, ty);
        self.variables.push(ty);
        let result = self.expr(body, asked);
        self.variables.pop();
        result
    }

    /// GT-THROW: `throw new E(e)` has any type, if `e` is a `String`.
    fn gt_throw(&mut self, message: Option<&Expr<'a>>, asked: Option<Ty<'a>>) -> Option<Ty<'a>> {
        if let Some(message) = message {
            self.expr_below(message, self.native(Native::String), Demand::Message);
        }
        asked
    }

    /// GT-TEST: `e instanceof C` is a `Bool`, whatever the type of `e`.
    fn gt_test(&mut self, operand: &Expr<'a>, class: ClassId, span: Span) -> Option<Ty<'a>> {
        let found = self.expr(operand, None);
        self.judge_test(class, span, operand.span, found);
        self.program.native_type(Native::Bool)
    }

    /// GT-OP: an operation has the result of the row that its operands' types are below.
    fn gt_op(&mut self, operator: Operator, span: Span, args: &[Expr<'a>]) -> Option<Ty<'a>> {
        let mut found = SmallVec::<[Ty; 2]>::new();
        for arg in args {
            found.push(self.expr(arg, None));
        }
        let row = self.row(operator, &found);
        if row.is_none() && !found.iter().any(|&ty| self.bound(ty).has_error()) {
            self.wrong_operands(
                operator,
                span,
                args.iter().map(|arg| arg.span).zip(found.iter().copied()),
            );
        }
        self.program.native_type(row?.result)
    }

    /// The one row that fits. A native class has no subclass, so only a bound can lead to it.
    #[inline(never)]
    fn row(&mut self, operator: Operator, found: &[Ty<'a>]) -> Option<Row> {
        let native = |&ty| self.program[self.bound(ty).conjuncts()[0].as_class()?.0].native;
        let natives: SmallVec<[Native; 2]> = found.iter().map(native).collect::<Option<_>>()?;
        let row = *operator.rows().iter().find(|row| *row.operands == *natives)?;
        self.axiom("OP-ROW", Judgement::Row(operator, row));
        Some(row)
    }

    /// GT-LAMBDA: `(x̄) -> e` has a functional type `N` whose method has the type `T̄ → T`, if `e` is
    /// below `T` under `x̄ : T̄`.
    fn gt_lambda(
        &mut self,
        lambda: &Expr<'a>,
        params: &[Binder<'a>],
        body: &Expr<'a>,
        asked: Option<Ty<'a>>,
    ) -> Option<Ty<'a>> {
        let (outer, typing) = (self.variables.len(), self.lambda_typing(lambda, params, asked));
        if let Some(typing) = typing {
            self.derivation.lambdas.insert(lambda.id, typing);
            self.variables.extend_from_slice(typing.params);
            self.expr_below(body, typing.result, Demand::LambdaResult(typing.method));
        } else {
            self.variables.resize(outer + params.len(), self.error);
            self.despite_error(std::slice::from_ref(body));
        }
        self.variables.truncate(outer);
        Some(typing?.ty)
    }

    /// The premises of GT-LAMBDA on `N`, which is the completion's choice or else what is asked for.
    #[inline(never)]
    fn lambda_typing(
        &mut self,
        lambda: &Expr<'a>,
        binders: &[Binder<'a>],
        asked: Option<Ty<'a>>,
    ) -> Option<LambdaTyping<'a>> {
        let (program, span) = (self.program, lambda.span);
        let chosen =
            self.completion.type_args.get(lambda.id).and_then(|types| types.first().copied());
        let Some(ty) = chosen.or(asked).filter(|_| !chosen.is_some_and(Ty::has_error)) else {
            self.missing_lambda_type(span);
            return None;
        };
        if ty.has_error() || Some(ty) != asked && !self.require_ok(ty, span) {
            return None;
        }
        let is_plain = |&method: &MethodId| self.completion.signatures[method].generics.is_empty();
        let method = ty.as_class().and_then(|(class, _)| program[class].lambda_method);
        let Some(method) = method.filter(is_plain) else {
            self.not_functional(ty, span);
            return None;
        };
        let callee = self.mtype(ty, program[method].name, &[])?;
        let (method, params) = (callee.method, self.completion.signatures[callee.method].params);
        if params.len() != binders.len() {
            self.wrong_lambda_arity(ty, method, binders.len(), span);
            return None;
        }
        let params = params.iter().map(|&param| program.types.subst(param, callee.subst));
        let params = &*program.types.arena().alloc_slice_fill_iter(params);
        for (binder, &param) in binders.iter().zip(params) {
            let differs = |ty: Ty<'a>| ty != param && !ty.has_error() && !param.has_error();
            if let Some(written) = binder.written.filter(|written| differs(written.ty)) {
                self.wrong_lambda_parameter(ty, written, param);
                return None;
            }
        }
        Some(LambdaTyping {
            ty,
            method,
            params,
            result: callee.result,
            is_asked: Some(ty) == asked,
        })
    }

    fn native(&self, native: Native) -> Ty<'a> {
        self.program.native_type(native).unwrap_or(self.error)
    }
}
