//! The wording of the checker's errors.

mod declarations;
mod java_forms;

use fgj_source::{Code, Diagnostic, Span};
use fgj_syntax::{Ident, Symbol};
use fgj_types::{ClassId, Expr, ExprKind, Field, MethodId, Ty};

use crate::Checker;
use crate::expressions::Application;
use crate::well_formed::{BoundViolation, IllFormed};

/// Why a place asks for a type.
#[derive(Clone, Copy)]
pub(crate) enum Demand<'a> {
    /// The parameter at this position.
    Argument(MethodId, usize),
    /// A field, in `new` of this type.
    Field(&'a Field<'a>, Ty<'a>),
    Result(MethodId),
    /// The result of a lambda that implements this method.
    LambdaResult(MethodId),
    /// The local of this name, and the place of its type.
    Local(Symbol, Span),
    Condition,
    /// The text of an exception.
    Message,
}

const INFER_FILLS_IN: &str = "FGJ needs every annotation; `fgj infer` fills them in";

fn count(n: usize, noun: &str) -> String {
    match n {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{n} {noun}s"),
    }
}

impl<'a> Checker<'_, 'a> {
    pub(crate) fn show(&self, ty: Ty<'a>) -> String {
        format!("{:.40}", self.program.show(ty, self.scope))
    }

    #[cold]
    pub(crate) fn ill_formed(&mut self, why: IllFormed<'a>, span: Span) {
        match why {
            IllFormed::OutOfBounds(ty, violation) => {
                let message = format!("the type `{}` is not well formed", self.show(ty));
                self.bound_violated(message, &violation, span);
            }
            IllFormed::OutOfScope => self.not_a_completion("a type variable is not in scope", span),
        }
    }

    #[cold]
    pub(crate) fn method_bound_violated(
        &mut self,
        method: MethodId,
        violation: &BoundViolation<'a>,
        span: Span,
    ) {
        let (arg, method) = (self.show(violation.arg), self.program.method_name(method));
        self.bound_violated(
            format!("`{method}` does not take the type argument `{arg}`"),
            violation,
            span,
        );
    }

    fn bound_violated(&mut self, message: String, violation: &BoundViolation<'a>, span: Span) {
        let (arg, bound) = (self.show(violation.arg), self.show(violation.bound));
        let mut diagnostic = Diagnostic::new(Code::BoundViolated, message)
            .label(span, format!("`{arg}` is not a subtype of `{bound}`"));
        if let Some(declared) = violation.param.span {
            diagnostic =
                diagnostic.label(declared, format!("the bound of `{}`", violation.param.name));
        }
        self.diagnostics.push(diagnostic);
    }

    #[cold]
    pub(crate) fn no_such_field(&mut self, receiver: Ty<'a>, name: Ident) {
        let declares =
            |class: ClassId, name| self.program[class].fields.iter().any(|f| f.name.symbol == name);
        let diagnostic = self.no_such_member(Code::NoSuchField, "field", receiver, name, declares);
        self.diagnostics.push(diagnostic);
    }

    #[cold]
    pub(crate) fn no_such_method(&mut self, receiver: Ty<'a>, name: Ident) {
        let declares = |class, name| self.program.declared_method.contains_key(&(class, name));
        let diagnostic =
            self.no_such_member(Code::NoSuchMethod, "method", receiver, name, declares);
        self.diagnostics.push(diagnostic);
    }

    fn no_such_member(
        &self,
        code: Code,
        kind: &str,
        receiver: Ty<'a>,
        name: Ident,
        declares: impl Fn(ClassId, Symbol) -> bool,
    ) -> Diagnostic {
        let (program, bound) = (self.program, self.bound(receiver));
        let (ty, member) = (self.show(receiver), &program.names[name.symbol]);
        let mut diagnostic = Diagnostic::new(code, format!("`{ty}` has no {kind} `{member}`"))
            .label(name.span, format!("the receiver has type `{ty}`"));
        if bound != receiver {
            diagnostic = diagnostic
                .note(format!("`{ty}` has only the members of its bound, `{}`", self.show(bound)));
        }
        let below = |&class: &ClassId| {
            let mut above = bound.conjuncts().iter().filter_map(|part| part.as_class());
            above.all(|(above, _)| program.is_subclass(class, above))
        };
        let mut owners = program.classes.indices().filter(|&class| declares(class, name.symbol));
        if let Some(subclass) = owners.clone().find(below) {
            let subclass = program.class_name(subclass);
            diagnostic
                .help(format!("the subclass `{subclass}` has one; a cast to it would give access"))
        } else if let Some(owner) = owners.next() {
            diagnostic.note(format!("`{member}` is a {kind} of `{}`", program.class_name(owner)))
        } else {
            diagnostic
        }
    }

    #[cold]
    pub(crate) fn wrong_argument_count(&mut self, call: Application<'_, 'a>, method: MethodId) {
        let expected = count(self.program[method].params.len(), "argument");
        let found = count(call.args.len(), "argument");
        self.wrong_count(Code::WrongArgumentCount, call, method, &expected, &found);
    }

    #[cold]
    pub(crate) fn wrong_type_argument_count(
        &mut self,
        call: Application<'_, 'a>,
        method: MethodId,
        found: usize,
    ) {
        let expected = count(self.completion.signatures[method].generics.len(), "type argument");
        if call.written.is_none() && found == 0 {
            return self.missing_type_arguments(
                &self.program.method_name(method),
                &expected,
                call.name,
            );
        }
        let found = count(found, "type argument");
        self.wrong_count(Code::WrongTypeArgumentCount, call, method, &expected, &found);
    }

    fn wrong_count(
        &mut self,
        code: Code,
        call: Application<'_, 'a>,
        method: MethodId,
        expected: &str,
        found: &str,
    ) {
        let message = format!("`{}` takes {expected}", self.program.method_name(method));
        let diagnostic = Diagnostic::new(code, message)
            .label(call.name.span, format!("this call has {found}"))
            .label(
                self.program[method].name.span,
                format!("its type is `{}`", self.show_signature(method)),
            );
        self.diagnostics.push(diagnostic);
    }

    #[cold]
    pub(crate) fn missing_class_arguments(&mut self, class: ClassId, name: Ident) {
        let expected = count(self.program[class].generics.len(), "type argument");
        self.missing_type_arguments(self.program.class_name(class), &expected, name);
    }

    #[cold]
    pub(crate) fn missing_signature(&mut self, id: MethodId) {
        let (program, method) = (self.program, &self.program[id]);
        let message = format!("`{}` has no full signature", program.method_name(id));
        let mut diagnostic = Diagnostic::new(Code::MissingAnnotation, message);
        if method.written.result.is_none() {
            diagnostic = diagnostic.label(method.name.span, "the result type is missing");
        }
        for (param, _) in
            method.params.iter().zip(method.written.params).filter(|(_, ty)| ty.is_none())
        {
            let name = &program.names[param.symbol];
            diagnostic = diagnostic.label(param.span, format!("the type of `{name}` is missing"));
        }
        self.diagnostics.push(diagnostic.help(INFER_FILLS_IN));
    }

    #[cold]
    pub(crate) fn missing_type_arguments(&mut self, generic: &str, expected: &str, name: Ident) {
        let diagnostic =
            Diagnostic::new(Code::MissingAnnotation, format!("`{generic}` takes {expected}"))
                .label(name.span, "none is written here")
                .help(INFER_FILLS_IN);
        self.diagnostics.push(diagnostic);
    }

    /// Reports that the type of `expr` is not below the one that its place asks for.
    #[cold]
    pub(crate) fn unmet(
        &mut self,
        demand: Demand<'a>,
        expr: &Expr<'a>,
        found: Ty<'a>,
        asked: Ty<'a>,
    ) {
        let (program, wanted) = (self.program, self.show(asked));
        let (span, found) = self.culprit(expr, found, asked);
        let argument = |callee: String, kind: &str, slot: Ident| {
            let name = &program.names[slot.symbol];
            let message = format!("`{callee}` needs a value of type `{wanted}` for `{name}`");
            (Code::WrongArgument, message, Some((slot.span, format!("the {kind} `{name}`"))))
        };
        let result = |subject: String, method| {
            let message = format!("{subject} must return a value of type `{wanted}`");
            (Code::WrongResult, message, Some((self.result_span(method), "the result type".into())))
        };
        let (code, message, reason) = match demand {
            Demand::Argument(method, position) => {
                argument(program.method_name(method), "parameter", program[method].params[position])
            }
            Demand::Field(field, ty) => {
                argument(format!("new {}", self.show(ty)), "field", field.name)
            }
            Demand::Result(method) => result(format!("`{}`", program.method_name(method)), method),
            Demand::LambdaResult(method) => {
                result(format!("a lambda for `{}`", program.method_name(method)), method)
            }
            Demand::Local(name, ty) => {
                let message =
                    format!("`{}` needs a value of type `{wanted}`", &program.names[name]);
                (Code::WrongLocal, message, Some((ty, "the type of the local".into())))
            }
            Demand::Message => {
                (Code::WrongArgument, "the text of an exception must be a `String`".into(), None)
            }
            Demand::Condition => {
                let diagnostic =
                    Diagnostic::new(Code::NotACondition, "a condition must be a `Bool`")
                        .label(span, format!("this has type `{}`", self.show(found)));
                return self.diagnostics.push(diagnostic);
            }
        };
        let diagnostic = self.mismatch(Diagnostic::new(code, message), span, found, asked);
        let labelled = reason.into_iter().fold(diagnostic, |all, (at, text)| all.label(at, text));
        self.diagnostics.push(labelled);
    }

    /// The first branch of `expr` that is not below `asked`: its place and its type.
    fn culprit(&self, mut expr: &Expr<'a>, mut found: Ty<'a>, asked: Ty<'a>) -> (Span, Ty<'a>) {
        loop {
            let branches = match expr.kind {
                ExprKind::Conditional { then, otherwise, .. } => [then, otherwise],
                ExprKind::Sequence { first, rest } => [first, rest],
                ExprKind::Let { body, .. } => [body, body],
                _ => return (expr.span, found),
            };
            let typed =
                |branch: &'a Expr<'a>| Some((branch, *self.derivation.types.get(branch.id)?));
            match branches
                .into_iter()
                .filter_map(typed)
                .find(|&(_, ty)| !self.is_subtype(ty, asked))
            {
                Some(branch) => (expr, found) = branch,
                None => return (expr.span, found),
            }
        }
    }

    /// Adds the place where `found <: expected` fails, and the reason if it is a subtle one.
    fn mismatch(
        &self,
        diagnostic: Diagnostic,
        span: Span,
        found: Ty<'a>,
        expected: Ty<'a>,
    ) -> Diagnostic {
        let (program, bound) = (self.program, self.bound(found));
        let (has, wanted) = (self.show(found), self.show(expected));
        let diagnostic = diagnostic
            .label(span, format!("this has type `{has}`, which is not a subtype of `{wanted}`"));
        match expected.as_class() {
            None => diagnostic
                .note(format!("`{wanted}` is a type parameter, so its only subtype is itself")),
            Some((class, _)) => match program.args_at(bound, class) {
                Some(args) => diagnostic.note(format!(
                    "type arguments must be equal: `{}` and `{wanted}` are unrelated types",
                    self.show(program.types.class(class, args))
                )),
                None => diagnostic,
            },
        }
    }

    /// For what no source text can express, so that only a faulty solver can bring it about.
    #[cold]
    pub(crate) fn not_a_completion(&mut self, why: &str, span: Span) {
        let diagnostic =
            Diagnostic::new(Code::Internal, "the inferred annotations do not complete the program");
        self.diagnostics.push(diagnostic.label(span, why));
    }

    fn show_signature(&self, method: MethodId) -> String {
        let signature = self.completion.signatures[method];
        format!("{:.40}", self.program.show_signature(self.program[method].class, signature))
    }
}
