//! Inserting annotations into a body: type arguments, and the types of locals and lambdas.
//!
//! The core has not the shape of the text, so the two are matched by the places of their names.

use fgj_check::{Derivation, LambdaTyping};
use fgj_source::{Edit, Span};
use fgj_syntax::ast;
use fgj_types::{Completion, Expr, ExprKind, MethodId, Signature, Ty, TyKind};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::annotator::{Annotator, Written, inside_end};

/// A body in the core, and what only its text shows.
struct Body<'a> {
    /// Each after its operands.
    exprs: Vec<&'a Expr<'a>>,
    /// Each `new`, call without a receiver and local, by the start of its name, and each lambda by
    /// the start of its span.
    syntax: FxHashMap<u32, ast::ExprKind<'a>>,
}

impl<'a> Annotator<'_, 'a> {
    /// Goes into the body of `method`, or else into the main expression.
    fn body(
        &mut self,
        method: Option<MethodId>,
        signatures: &IndexVec<MethodId, Signature<'a>>,
    ) -> Body<'a> {
        let (program, resolved) = (self.program, self.resolved);
        self.enter(method, method.map_or(&[], |method| signatures[method].generics));
        let (core, text) = match method.map(|id| (id, &program[id])) {
            Some((_, method)) if method.is_synthetic => {
                let constructor =
                    resolved.class_syntax[method.class].and_then(|c| c.constructors().next());
                (Some(method.body), constructor.map(|constructor| constructor.body))
            }
            Some((id, method)) => (Some(method.body), Some(resolved.method_syntax[id].body)),
            None => (program.main, resolved.main_syntax()),
        };
        let mut body = Body { exprs: Vec::new(), syntax: FxHashMap::default() };
        core.into_iter().for_each(|core| core.walk(&mut |expr| body.exprs.push(expr)));
        let mut note = |expr: &ast::Expr<'a>| {
            let place = match expr.kind {
                ast::ExprKind::New { type_args: None, .. } if self.java.is_none() => return,
                ast::ExprKind::New { name, .. }
                | ast::ExprKind::BareCall { name, .. }
                | ast::ExprKind::Local { name, .. } => name.span,
                ast::ExprKind::Lambda { .. } => expr.span,
                _ => return,
            };
            body.syntax.insert(place.start, expr.kind);
        };
        text.into_iter().for_each(|text| text.walk(&mut note));
        body
    }

    /// The type arguments in the body of `method`, or else in the main expression.
    pub fn type_arguments(
        &mut self,
        method: Option<MethodId>,
        completion: &Completion<'a>,
    ) -> Written {
        let body = self.body(method, &completion.signatures);
        let needed = self.java.map(|java| java.needed_type_arguments(method));
        for expr in body.exprs {
            let (ExprKind::Call { name, type_args: None, .. }
            | ExprKind::StaticCall { name, type_args: None, .. }
            | ExprKind::New { name, type_args: None, .. }) = expr.kind
            else {
                continue;
            };
            let args = completion.type_args[expr.id];
            if args.is_empty() || args.iter().any(|arg| arg.has_error()) {
                continue;
            }
            let is_needed = needed.as_ref().is_none_or(|needed| needed.contains(&expr.id));
            for (position, &arg) in args.iter().enumerate().filter(|_| is_needed) {
                self.ty(if position == 0 { "" } else { ", " }, arg, name.span)?;
            }
            let text = self.take_text();
            self.edits.push(match (body.syntax.get(&name.span.start), self.java) {
                (Some(ast::ExprKind::New { type_args: Some(_), .. }), _) if !is_needed => continue,
                (Some(ast::ExprKind::New { type_args: Some(diamond), .. }), _) => {
                    inside_end(diamond.span, text)
                }
                (Some(ast::ExprKind::New { .. }), _) | (_, None) => {
                    Edit::after(name.span, format!("<{text}>"))
                }
                _ if !is_needed => continue,
                (Some(_), Some(java)) => {
                    Edit::before(name.span, format!("{}.<{text}>", java.receiver(expr)))
                }
                (None, Some(_)) => Edit::before(name.span, format!("<{text}>")),
            });
        }
        Ok(())
    }

    /// The types of the locals and lambdas in the body of `method`, or else in the main expression.
    /// Java needs only that of a lambda whose place asks for no type.
    pub fn variables(&mut self, method: Option<MethodId>, derivation: &Derivation<'a>) -> Written {
        if derivation.locals.is_empty() && derivation.lambdas.is_empty() {
            return Ok(());
        }
        let body = self.body(method, &derivation.signatures);
        // The values of the locals that get a type, which makes a cast needless.
        let mut typed_values = FxHashSet::default();
        for expr in body.exprs.into_iter().rev() {
            if let ExprKind::Let { local, value, .. } = expr.kind
                && local.written.is_none()
                && (self.java.is_none() || matches!(value.kind, ExprKind::Lambda { .. }))
                && let Some(ast::ExprKind::Local { ty: var, .. }) =
                    body.syntax.get(&local.name.span.start)
                && let Some(&ty) = derivation.locals.get(&expr.id)
                && !ty.has_error()
                && !matches!(ty.kind(), TyKind::Intersection(_))
            {
                self.replace(var.span, ty)?;
                typed_values.insert(value.id);
            } else if let Some(typing) =
                derivation.lambdas.get(&expr.id).filter(|t| !t.ty.has_error())
                && let Some(ast::ExprKind::Lambda { params, .. }) =
                    body.syntax.get(&expr.span.start)
            {
                if !typing.is_asked && !typed_values.contains(&expr.id) {
                    self.ty("(", typing.ty, params.span)?;
                    let cast = self.take_text() + ") ";
                    self.edits.push(Edit::before(params.span, cast));
                }
                if self.java.is_none() {
                    self.lambda_params(expr, params, typing)?;
                }
            }
        }
        Ok(())
    }

    fn lambda_params(
        &mut self,
        lambda: &Expr,
        params: &ast::Params,
        typing: &LambdaTyping<'a>,
    ) -> Written {
        let ExprKind::Lambda { params: binders, .. } = lambda.kind else { return Ok(()) };
        let is_bare = matches!(params.items, [only] if only.name.span == params.span);
        self.edits.extend(is_bare.then(|| Edit::before(params.span, "(")));
        for ((param, binder), &ty) in params.items.iter().zip(binders).zip(typing.params) {
            match param.ty.filter(|_| binder.written.is_none()) {
                Some(var) => self.replace(var.span, ty)?,
                None => self.param(param, ty, false)?,
            }
        }
        self.edits.extend(is_bare.then(|| Edit::after(params.span, ")")));
        Ok(())
    }

    fn replace(&mut self, var: Span, ty: Ty<'a>) -> Written {
        self.ty("", ty, var)?;
        let text = self.take_text();
        self.edits.push(Edit::replace(var, text));
        Ok(())
    }
}
