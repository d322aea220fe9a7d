//! Written annotations: that they are well formed, that a completion keeps them, and which are
//! missing.

use fgj_source::Span;
use fgj_types::{Expr, ExprKind, MethodId, Scope, Ty, Written};

use crate::Checker;
use crate::expressions::Application;

impl<'a> Checker<'_, 'a> {
    /// The premises of the typing rules that speak of written types alone. A written type can name
    /// only written type parameters, so its `Δ` is known before inference.
    pub(crate) fn written_types(&mut self) {
        let program = self.program;
        for (id, class) in program.classes.iter_enumerated().filter(|(_, class)| !class.in_library)
        {
            self.header_ok(id);
            self.meetings_ok(id);
            for &method in class.methods {
                self.signature_ok(method);
                self.overrides_written_ok(method);
                program[method].body.walk(&mut |expr| self.written_in(expr));
            }
        }
        if let Some(main) = program.main {
            self.enter(Scope::default());
            main.walk(&mut |expr| self.written_in(expr));
        }
    }

    #[inline(never)]
    fn written_in(&mut self, expr: &Expr<'a>) {
        match expr.kind {
            ExprKind::Cast { target, .. } => {
                self.require_ok(target.ty, target.span);
            }
            ExprKind::Call { type_args: Some(written), .. }
            | ExprKind::StaticCall { type_args: Some(written), .. } => {
                self.all_ok(written);
            }
            ExprKind::Let { local, .. } => {
                self.all_ok(local.written.as_slice());
            }
            ExprKind::Lambda { params, .. } => {
                for param in params {
                    self.all_ok(param.written.as_slice());
                }
            }
            ExprKind::New { class, name, type_args: Some(written), .. } if self.all_ok(written) => {
                let args: Vec<Ty> = written.iter().map(|arg| arg.ty).collect();
                self.require_ok(self.program.types.class(class, &args), name.span);
            }
            _ => {}
        }
    }

    fn all_ok(&mut self, written: &[Written<'a>]) -> bool {
        written.iter().filter(|arg| !self.require_ok(arg.ty, arg.span)).count() == 0
    }

    /// The error type may stand only in what is written, where the resolver has reported it.
    /// Anywhere else it is a gap that the completion has not filled.
    pub(crate) fn fills_signature(&mut self, id: MethodId) {
        let (written, signature) = (self.program[id].written, self.completion.signatures[id]);
        if written.is_full() {
            return;
        }
        let added = signature.generics.iter().skip(written.generics.map_or(0, <[_]>::len));
        let parts = written
            .params
            .iter()
            .chain([&written.result])
            .zip(signature.params.iter().chain([&signature.result]));
        let inferred = parts.filter(|(written, _)| written.is_none()).map(|(_, &ty)| ty);
        if inferred.chain(added.map(|generic| generic.bound)).any(Ty::has_error) {
            self.missing_signature(id);
        }
    }

    /// A completion may add type parameters after the written ones, unless those are `<>` or the
    /// signature is full. It changes nothing else that is written.
    pub(crate) fn keeps_written_signature(&mut self, id: MethodId) {
        let (written, signature) = (self.program[id].written, self.completion.signatures[id]);
        let generics = written.generics.unwrap_or_default();
        let is_closed = written.is_full() || written.generics.is_some_and(<[_]>::is_empty);
        let keeps = |written: &Option<Written<'a>>, ty: Ty<'a>| written.is_none_or(|w| w.ty == ty);
        let kept = signature.generics.len() >= generics.len()
            && (!is_closed || signature.generics.len() == generics.len())
            && generics.iter().zip(signature.generics).all(|(old, new)| old.bound == new.bound)
            && signature.params.len() == written.params.len()
            && written.params.iter().zip(signature.params).all(|(old, &new)| keeps(old, new))
            && keeps(&written.result, signature.result);
        if !kept {
            self.not_a_completion("a written signature was changed", self.program[id].name.span);
        }
    }

    /// The written type arguments, or else the completion's. A completion need not repeat written
    /// ones, but must not contradict them.
    pub(crate) fn completed_type_args(&mut self, application: Application<'_, 'a>) -> &'a [Ty<'a>] {
        let completed =
            self.completion.type_args.get(application.expr.id).copied().unwrap_or_default();
        let Some(written) = application.written else {
            if completed.iter().any(|arg| arg.has_error()) {
                let name = &self.program.names[application.name.symbol];
                self.missing_type_arguments(name, "type arguments", application.name);
            }
            return completed;
        };
        let written = written.iter().map(|arg| arg.ty);
        if written.clone().eq(completed.iter().copied()) {
            return completed;
        }
        if !completed.is_empty() {
            self.not_a_completion("written type arguments were changed", application.name.span);
        }
        self.program.types.arena().alloc_slice_fill_iter(written)
    }

    /// The place of a parameter's type, or of its name if no type is written.
    pub(crate) fn param_span(&self, method: MethodId, position: usize) -> Span {
        let method = &self.program[method];
        match method.written.params.get(position) {
            Some(Some(written)) => written.span,
            _ => method.params.get(position).unwrap_or(&method.name).span,
        }
    }

    /// The place of the result type, or of the method's name if no type is written.
    pub(crate) fn result_span(&self, method: MethodId) -> Span {
        let method = &self.program[method];
        method.written.result.map_or(method.name.span, |written| written.span)
    }
}
