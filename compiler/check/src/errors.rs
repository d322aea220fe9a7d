//! The wording of the checker's errors.

use fgj_source::{Code, Diagnostic, Span};
use fgj_syntax::{Ident, Symbol};
use fgj_types::{ClassId, Field, MethodId, Ty};

use crate::Checker;
use crate::classes::BadOverride;
use crate::expressions::Application;
use crate::well_formed::{BoundViolation, IllFormed};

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
            bound.as_class().is_some_and(|(above, _)| program.is_subclass(class, above))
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

    #[cold]
    pub(crate) fn wrong_argument(
        &mut self,
        call: Application<'_, 'a>,
        position: usize,
        expected: Ty<'a>,
        method: MethodId,
    ) {
        let (param, callee) =
            (self.program[method].params[position], self.program.method_name(method));
        self.wrong_operand(call, position, expected, &callee, "parameter", param);
    }

    #[cold]
    pub(crate) fn wrong_field_value(
        &mut self,
        new: Application<'_, 'a>,
        position: usize,
        expected: Ty<'a>,
        field: &Field,
        ty: Ty<'a>,
    ) {
        self.wrong_operand(
            new,
            position,
            expected,
            &format!("new {}", self.show(ty)),
            "field",
            field.name,
        );
    }

    fn wrong_operand(
        &mut self,
        application: Application<'_, 'a>,
        position: usize,
        expected: Ty<'a>,
        callee: &str,
        kind: &str,
        slot: Ident,
    ) {
        let name = &self.program.names[slot.symbol];
        let message =
            format!("`{callee}` needs a value of type `{}` for `{name}`", self.show(expected));
        let (span, found) = (application.args[position].span, application.arg_types[position]);
        let diagnostic =
            self.mismatch(Diagnostic::new(Code::WrongArgument, message), span, found, expected);
        self.diagnostics.push(diagnostic.label(slot.span, format!("the {kind} `{name}`")));
    }

    #[cold]
    pub(crate) fn wrong_result(&mut self, method: MethodId, found: Ty<'a>) {
        let expected = self.completion.signatures[method].result;
        let name = self.program.method_name(method);
        let message = format!("`{name}` must return a value of type `{}`", self.show(expected));
        let body = self.program[method].body.span;
        let diagnostic =
            self.mismatch(Diagnostic::new(Code::WrongResult, message), body, found, expected);
        self.diagnostics.push(diagnostic.label(self.result_span(method), "the result type"));
    }

    #[cold]
    pub(crate) fn not_a_condition(&mut self, span: Span, found: Ty<'a>) {
        let diagnostic =
            Diagnostic::new(Code::NotACondition, "the condition of `?:` must be a `Bool`");
        self.diagnostics
            .push(diagnostic.label(span, format!("this has type `{}`", self.show(found))));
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

    #[cold]
    pub(crate) fn invalid_override(
        &mut self,
        method: MethodId,
        overridden: MethodId,
        why: &BadOverride<'a>,
    ) {
        let (program, signatures) = (self.program, &self.completion.signatures);
        let (own, name) = (signatures[method], program[method].name.span);
        let (span, label) = match *why {
            BadOverride::TypeParameterCount => {
                let expected = count(signatures[overridden].generics.len(), "type parameter");
                (name, format!("this must have {expected}, but has {}", own.generics.len()))
            }
            BadOverride::Bound(position, expected) => {
                let generic = own.generics[position];
                let (expected, found) = (self.show(expected), self.show(generic.bound));
                let label =
                    format!("the bound of `{}` must be `{expected}`, not `{found}`", generic.name);
                (generic.span.unwrap_or(name), label)
            }
            BadOverride::Parameter(position, expected) => {
                let (expected, found) = (self.show(expected), self.show(own.params[position]));
                (
                    self.param_span(method, position),
                    format!("this must be `{expected}`, not `{found}`"),
                )
            }
            BadOverride::Result(expected) => {
                let (expected, found) = (self.show(expected), self.show(own.result));
                (self.result_span(method), format!("`{found}` is not a subtype of `{expected}`"))
            }
        };
        let message = format!(
            "`{}` is not a valid override of `{}`",
            program.method_name(method),
            program.method_name(overridden)
        );
        let diagnostic = Diagnostic::new(Code::InvalidOverride, message)
            .label(span, label)
            .label(
                program[overridden].name.span,
                format!("the overridden method has type `{}`", self.show_signature(overridden)),
            )
            .note(
                "an override keeps the bounds and parameter types, and may only narrow the result",
            );
        self.diagnostics.push(diagnostic);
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
