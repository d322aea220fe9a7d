//! Casts: the paper's one rule, and the three of original FGJ that decide on a warning.

use fgj_source::{Code, Diagnostic, Span};
use fgj_types::{ClassId, Param, Ty, TyKind, Written};

use crate::Checker;

impl<'a> Checker<'_, 'a> {
    /// GT-CAST: `(N) e : N` for any well-formed `N`, whatever the type of `e`.
    pub(crate) fn gt_cast(
        &mut self,
        target: Written<'a>,
        operand: Span,
        source: Ty<'a>,
    ) -> Option<Ty<'a>> {
        if !self.require_ok(target.ty, target.span) {
            return None;
        }
        if !self.gt_ucast(source, target.ty) {
            self.judge_cast(target, operand, source);
        }
        Some(target.ty)
    }

    /// GT-UCAST: `bound(T) <: N`.
    fn gt_ucast(&self, source: Ty<'a>, target: Ty<'a>) -> bool {
        self.is_subtype(source, target)
    }

    /// GT-DCAST: `N <: bound(T)`, and `dcast` holds: on the way from the one class up to the other,
    /// each passes all its type parameters on to its superclass.
    fn gt_dcast(&self, source: Ty<'a>, from: ClassId, target: Ty<'a>, to: ClassId) -> bool {
        let passes_on =
            |class| self.program.parent(class).is_some_and(|parent| self.determines(parent, class));
        self.is_subtype(target, source)
            && self.program.ancestors(to).take_while(|&class| class != from).all(passes_on)
    }

    /// GT-SCAST: neither class inherits from the other. FGJ accepts such a "stupid" cast with a
    /// warning, since a downcast can reduce to one.
    fn gt_scast(&self, from: ClassId, to: ClassId) -> bool {
        !self.program.is_subclass(from, to) && !self.program.is_subclass(to, from)
    }

    /// Whether the type arguments that `class` gives to `ancestor` mention all its parameters.
    fn determines(&self, ancestor: ClassId, class: ClassId) -> bool {
        let program = self.program;
        let mut mentioned = vec![false; program[class].generics.len()];
        for &arg in program.args_at(program[class].self_type, ancestor).unwrap_or_default() {
            program.types.replace(arg, |part| {
                if let TyKind::Param(Param::Class(index)) = part.kind() {
                    mentioned[index as usize] = true;
                }
                (!part.has_params()).then_some(part)
            });
        }
        !mentioned.contains(&false)
    }

    /// Says what there is to say about a cast that is no upcast.
    fn judge_cast(&mut self, target: Written<'a>, operand: Span, source: Ty<'a>) {
        let bound = self.bound(source);
        let (Some((from, _)), Some((to, _))) = (bound.as_class(), target.ty.as_class()) else {
            return;
        };
        if self.gt_dcast(bound, from, target.ty, to) {
            return;
        }
        let is_downcast = self.is_subtype(target.ty, bound);
        let (source, goal) = (self.show(source), self.show(target.ty));
        let (from_name, to_name) = (self.program.class_name(from), self.program.class_name(to));
        let diagnostic = if self.gt_scast(from, to) {
            Diagnostic::new(
                Code::StupidCast,
                format!("this cast from `{source}` to `{goal}` always fails"),
            )
            .label(
                target.span,
                format!("neither of `{from_name}` and `{to_name}` inherits from the other"),
            )
        } else if self.strict_casts {
            let why = if is_downcast {
                format!(
                    "a type parameter is dropped on the way from `{to_name}` up to `{from_name}`"
                )
            } else {
                "the classes are related, but their type arguments differ".to_owned()
            };
            Diagnostic::new(
                Code::CastOutsideFgj,
                format!("FGJ has no rule for a cast from `{source}` to `{goal}`"),
            )
            .label(target.span, why)
            .help("without `--strict`, a cast to any well-formed class type is accepted")
        } else if is_downcast && self.determines(from, to) {
            // `dcast` goes class by class, and so refuses some casts that erasure checks in full.
            return;
        } else {
            self.derivation.has_unchecked_cast = true;
            Diagnostic::new(
                Code::UncheckedCast,
                format!("erasure cannot check this cast from `{source}` to `{goal}`"),
            )
            .label(target.span, format!("at run time, this only tests for the class `{to_name}`"))
            .note("a value with other type arguments gets through, and may fail where it is used")
        };
        self.diagnostics.push(diagnostic.label(operand, format!("this has type `{source}`")));
    }
}
