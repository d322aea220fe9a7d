//! The wording of the errors in overrides, meetings and bounds.

use fgj_source::{Code, Diagnostic, Span};
use fgj_types::{MethodId, Signature, Ty};

use super::count;
use crate::Checker;
use crate::overrides::BadOverride;
use crate::well_formed::BadBound;

impl<'a> Checker<'_, 'a> {
    #[cold]
    pub(crate) fn invalid_override(
        &mut self,
        method: MethodId,
        overridden: MethodId,
        why: &BadOverride<'a>,
    ) {
        let program = self.program;
        let (span, label) = self.departure(method, self.completion.signatures[method], why);
        let message = format!(
            "`{}` is not a valid override of `{}`",
            program.method_name(method),
            program.method_name(overridden)
        );
        let note = match why {
            BadOverride::Parameter(..) => {
                "FGJ has no overloading: a method with other parameter types needs another name"
            }
            _ => "an override keeps the bounds and parameter types, and may only narrow the result",
        };
        let diagnostic = Diagnostic::new(Code::InvalidOverride, message)
            .label(span, label)
            .label(
                program[overridden].name.span,
                format!("the overridden method has type `{}`", self.show_signature(overridden)),
            )
            .note(note);
        self.diagnostics.push(diagnostic);
    }

    /// The first of two methods that meet in `ty` has the signature `own` there.
    #[cold]
    pub(crate) fn disagreement(
        &mut self,
        ty: Ty<'a>,
        span: Span,
        [method, other]: [MethodId; 2],
        own: Signature<'a>,
        why: &BadOverride<'a>,
    ) {
        let program = self.program;
        let (departs, label) = self.departure(method, own, why);
        let [first, second] = [method, other].map(|method| program.method_name(method));
        let message =
            format!("`{}` inherits `{first}` and `{second}`, whose types differ", self.show(ty));
        let diagnostic = Diagnostic::new(Code::InvalidOverride, message)
            .label(span, "they meet here")
            .label(departs, label)
            .label(program[other].name.span, format!("this has type `{}`", self.show_signature(other)))
            .note("methods that meet are one method, so one of them must be a valid override of the rest");
        self.diagnostics.push(diagnostic);
    }

    /// Where the signature `own` of a method departs from what it must override, and how.
    fn departure(
        &self,
        method: MethodId,
        own: Signature<'a>,
        why: &BadOverride<'a>,
    ) -> (Span, String) {
        let name = self.program[method].name.span;
        match *why {
            BadOverride::TypeParameterCount(expected) => {
                let expected = count(expected, "type parameter");
                (name, format!("this must have {expected}, but has {}", own.generics.len()))
            }
            BadOverride::ParameterCount(expected) => {
                let expected = count(expected, "parameter");
                (name, format!("this must have {expected}, but has {}", own.params.len()))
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
                let label = format!("this must be `{expected}`, not `{found}`");
                (self.param_span(method, position), label)
            }
            BadOverride::Result(expected) => {
                let (expected, found) = (self.show(expected), self.show(own.result));
                (self.result_span(method), format!("`{found}` is not a subtype of `{expected}`"))
            }
        }
    }

    #[cold]
    pub(crate) fn bad_bound(&mut self, bound: Ty<'a>, why: &BadBound<'a>, span: Span) {
        let both = |types: [Ty<'a>; 2]| types.map(|ty| self.show(ty)).join("` and `");
        let (label, help) = match *why {
            BadBound::TwoClasses(classes) => (
                format!("`{}` are both classes", both(classes)),
                "a bound has at most one class; make the other an interface",
            ),
            BadBound::TwoInstantiations(types) => (
                format!("it is below both `{}`", both(types)),
                "a type inherits an interface at one instantiation; make the type arguments equal",
            ),
            BadBound::ConflictingDefaults(methods) => (
                format!(
                    "a default method conflicts: it inherits both `{}`",
                    methods.map(|method| self.program.method_name(method)).join("` and `")
                ),
                "declare an interface that extends both and overrides the method, and use that",
            ),
        };
        let message = format!("`{}` can't be a bound", self.show(bound));
        self.diagnostics
            .push(Diagnostic::new(Code::BadBound, message).label(span, label).help(help));
    }
}
