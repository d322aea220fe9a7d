//! The wording of the errors in lambdas, operators, and static and private members.

use fgj_source::{Code, Diagnostic, Span};
use fgj_syntax::Ident;
use fgj_types::{ClassId, MethodId, Native, Operator, Ty, Written};

use super::{INFER_FILLS_IN, count};
use crate::Checker;

impl<'a> Checker<'_, 'a> {
    #[cold]
    pub(crate) fn private_member(&mut self, class: ClassId, declared: Ident, used: Span) {
        let (class, name) = (self.program.class_name(class), &self.program.names[declared.symbol]);
        let diagnostic =
            Diagnostic::new(Code::PrivateMember, format!("`{class}.{name}` is private"))
                .label(used, format!("this is outside `{class}`"))
                .label(declared.span, "declared here")
                .help("remove `private`");
        self.diagnostics.push(diagnostic);
    }

    #[cold]
    pub(crate) fn static_on_receiver(&mut self, method: MethodId, call: Span) {
        let name = self.program.method_name(method);
        let diagnostic = Diagnostic::new(Code::NoSuchMethod, format!("`{name}` is static"))
            .label(call, "this calls it on an object")
            .help(format!("write `{name}(..)`"));
        self.diagnostics.push(diagnostic);
    }

    #[cold]
    pub(crate) fn wrong_operands(
        &mut self,
        operator: Operator,
        span: Span,
        operands: impl Iterator<Item = (Span, Ty<'a>)> + Clone,
    ) {
        let types: Vec<String> = operands.clone().map(|(_, ty)| self.show(ty)).collect();
        let message =
            format!("`{}` does not apply to `{}`", operator.name(), types.join("` and `"));
        let takes = |native| operator.rows().iter().any(|row| row.operands.contains(&native));
        let label = match operator {
            Operator::Add => {
                "this adds numbers, or joins a string and a string, number or truth value"
            }
            Operator::Equal | Operator::NotEqual => {
                "this compares two numbers, two truth values or two strings; objects have no identity"
            }
            _ if takes(Native::String) => "this takes a number, a truth value or a string",
            _ if takes(Native::Bool) => "this takes a `Bool`",
            _ => "this takes an `Int` or a `Double`",
        };
        let diagnostic = Diagnostic::new(Code::WrongOperand, message).label(span, label);
        let labelled = operands.zip(&types).fold(diagnostic, |all, ((span, _), ty)| {
            all.label(span, format!("this has type `{ty}`"))
        });
        self.diagnostics.push(labelled);
    }

    #[cold]
    pub(crate) fn missing_lambda_type(&mut self, span: Span) {
        let diagnostic = Diagnostic::new(Code::MissingAnnotation, "this lambda has no type")
            .label(span, "its place asks for none, and no cast gives one")
            .help(INFER_FILLS_IN);
        self.diagnostics.push(diagnostic);
    }

    #[cold]
    pub(crate) fn not_functional(&mut self, ty: Ty<'a>, span: Span) {
        let (program, shown) = (self.program, self.show(ty));
        let why = match ty.as_class() {
            None => "a type parameter".to_owned(),
            Some((class, _)) if !program.is_interface(class) => "a class".to_owned(),
            Some((class, _)) => {
                let declared =
                    program.all_ancestors(class).flat_map(|above| program[above].methods);
                let is_abstract = |&&method: &&MethodId| {
                    !program[method].has_body()
                        && program.find_method(class, program[method].name.symbol) == Some(method)
                };
                match declared.filter(is_abstract).count() {
                    1 => "an interface whose abstract method is generic".to_owned(),
                    many => format!("an interface with {}", count(many, "abstract method")),
                }
            }
        };
        let diagnostic = Diagnostic::new(Code::BadLambda, format!("a lambda can't have the type `{shown}`"))
            .label(span, format!("`{shown}` is {why}"))
            .note("a lambda needs a functional type: an interface with one abstract method that is not generic, or a function class of `std`");
        self.diagnostics.push(diagnostic);
    }

    #[cold]
    pub(crate) fn wrong_lambda_arity(
        &mut self,
        ty: Ty<'a>,
        method: MethodId,
        found: usize,
        span: Span,
    ) {
        let expected = count(self.program[method].params.len(), "parameter");
        let message = format!("a lambda of the type `{}` has {expected}", self.show(ty));
        let implemented = format!("it implements `{}`", self.program.method_name(method));
        let diagnostic = Diagnostic::new(Code::BadLambda, message)
            .label(span, format!("this has {}", count(found, "parameter")))
            .label(self.program[method].name.span, implemented);
        self.diagnostics.push(diagnostic);
    }

    #[cold]
    pub(crate) fn wrong_lambda_parameter(
        &mut self,
        ty: Ty<'a>,
        written: Written<'a>,
        expected: Ty<'a>,
    ) {
        let message =
            format!("this parameter does not fit a lambda of the type `{}`", self.show(ty));
        let label =
            format!("this must be `{}`, not `{}`", self.show(expected), self.show(written.ty));
        self.diagnostics.push(Diagnostic::new(Code::BadLambda, message).label(written.span, label));
    }
}
