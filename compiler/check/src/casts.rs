//! Casts: the paper's one rule, and those that decide on a warning.

use fgj_source::{Code, Diagnostic, Span};
use fgj_types::{ClassId, ClassKind, Expr, ExprKind, Param, Ty, TyKind, Written};
use rustc_hash::FxHashSet;

use crate::Checker;

/// A generic class or interface above both types of a cast, with the arguments that each gives it.
struct Shared<'a> {
    class: ClassId,
    of_source: &'a [Ty<'a>],
    of_target: &'a [Ty<'a>],
}

impl<'a> Checker<'_, 'a> {
    /// GT-CAST: `(N) e : N` for any well-formed `N`, whatever the type of `e`.
    #[inline(never)]
    pub(crate) fn gt_cast(&mut self, target: Written<'a>, operand: &Expr<'a>) -> Option<Ty<'a>> {
        let ty = self.require_ok(target.ty, target.span).then_some(target.ty);
        // As in Java, a cast asks nothing of the branches of a conditional.
        let asks = !matches!(operand.kind, ExprKind::Conditional { .. });
        let source = self.expr(operand, asks.then_some(ty.unwrap_or(self.error)));
        if !self.gt_ucast(source, ty?) {
            self.judge_cast(target, operand.span, source);
        }
        ty
    }

    /// GT-UCAST: `bound(T) <: N`.
    fn gt_ucast(&self, source: Ty<'a>, target: Ty<'a>) -> bool {
        self.is_subtype(source, target)
    }

    /// GT-DCAST: `N <: bound(T)`, and `dcast` holds: on the way from the one class up to the other,
    /// each passes all its type parameters on to its superclass.
    fn gt_dcast(&self, source: Ty<'a>, from: ClassId, target: Ty<'a>, to: ClassId) -> bool {
        let passes_on = |class| self.determines(self.program.parent(class), class);
        self.is_subtype(target, source)
            && self.program.ancestors(to).take_while(|&class| class != from).all(passes_on)
    }

    /// GT-SCAST: no object belongs to both classes. FGJ accepts such a "stupid" cast with a warning,
    /// since a downcast can reduce to one. Any class but a final one may have a subclass that
    /// implements an interface.
    fn gt_scast(&self, from: ClassId, to: ClassId) -> bool {
        let program = self.program;
        let is_final = |class: ClassId| {
            program[class].kind == ClassKind::Final || program[class].native.is_some()
        };
        !program.is_subclass(from, to)
            && !program.is_subclass(to, from)
            && (!program.is_interface(from) && !program.is_interface(to)
                || is_final(from)
                || is_final(to))
    }

    /// A class of `bound` that has no object in common with `class`.
    fn disjoint_part(&self, bound: Ty<'a>, class: ClassId) -> Option<ClassId> {
        let mut parts = bound.conjuncts().iter().filter_map(|part| Some(part.as_class()?.0));
        parts.find(|&part| self.gt_scast(part, class))
    }

    /// Whether the type arguments that `class` gives to these ancestors mention all its parameters.
    fn determines(&self, ancestors: impl IntoIterator<Item = ClassId>, class: ClassId) -> bool {
        let (program, this) = (self.program, self.program[class].self_type);
        let mut mentioned = vec![false; program[class].generics.len()];
        for &arg in ancestors.into_iter().filter_map(|above| program.args_at(this, above)).flatten()
        {
            program.types.replace(arg, |part| {
                if let TyKind::Param(Param::Class(index)) = part.kind() {
                    mentioned[index as usize] = true;
                }
                (!part.has_params()).then_some(part)
            });
        }
        !mentioned.contains(&false)
    }

    /// The lowest common superclass and each common interface.
    fn shared(&self, bound: Ty<'a>, from: ClassId, target: Ty<'a>, to: ClassId) -> Vec<Shared<'a>> {
        let program = self.program;
        let interfaces = self.interfaces(target).filter_map(|above| Some(above.as_class()?.0));
        let shared = |class| {
            let (of_source, of_target) =
                (program.args_at(bound, class)?, program.args_at(target, class)?);
            Some(Shared { class, of_source, of_target })
        };
        [program.common_ancestor(from, to)]
            .into_iter()
            .chain(interfaces)
            .filter_map(shared)
            .collect()
    }

    /// The first parts of two lists of types that differ whatever the type parameters stand for:
    /// `Tea` and `Oil` in `Pair<X, Tea>` and `Pair<Cup, Oil>`.
    fn distinct(
        &self,
        a: &[Ty<'a>],
        b: &[Ty<'a>],
        seen: &mut FxHashSet<[Ty<'a>; 2]>,
    ) -> Option<[Ty<'a>; 2]> {
        a.iter().zip(b).find_map(|(&a, &b)| {
            let is_outside = |class, param| {
                let bound = self.bound(param);
                let mut parts = bound.conjuncts().iter().filter_map(|part| part.as_class());
                parts.any(|(above, _)| !self.program.is_subclass(class, above))
            };
            match (a.kind(), b.kind()) {
                _ if a == b || !seen.insert([a, b]) => None,
                (TyKind::Class(c, a), TyKind::Class(d, b)) if c == d => self.distinct(a, b, seen),
                (TyKind::Class(..), TyKind::Class(..)) => Some([a, b]),
                (TyKind::Class(class, _), TyKind::Param(_)) => {
                    is_outside(class, b).then_some([a, b])
                }
                (TyKind::Param(_), TyKind::Class(class, _)) => {
                    is_outside(class, a).then_some([a, b])
                }
                _ => None,
            }
        })
    }

    /// Says what there is to say about a cast that is no upcast.
    #[inline(never)]
    fn judge_cast(&mut self, target: Written<'a>, operand: Span, source: Ty<'a>) {
        let (program, bound) = (self.program, self.bound(source));
        let (Some((from, _)), Some((to, _))) =
            (bound.conjuncts()[0].as_class(), target.ty.as_class())
        else {
            return;
        };
        let shared = self.shared(bound, from, target.ty, to);
        let args_agree = shared.iter().all(|shared| shared.of_source == shared.of_target);
        let disjoint = self.disjoint_part(bound, to);
        let is_checked = if self.strict_casts {
            self.gt_dcast(bound, from, target.ty, to)
        } else {
            // `dcast` goes class by class, and so refuses some casts that erasure checks in full.
            args_agree && self.determines(shared.iter().map(|shared| shared.class), to)
        };
        if is_checked && disjoint.is_none() {
            return;
        }

        let (source, goal) = (self.show(source), self.show(target.ty));
        let (from_name, to_name) = (program.class_name(from), program.class_name(to));
        let seen = &mut FxHashSet::default();
        let distinct = shared
            .iter()
            .find_map(|s| Some((s.class, self.distinct(s.of_source, s.of_target, seen)?)));
        let diagnostic = if let Some(disjoint) = disjoint {
            Diagnostic::new(
                Code::StupidCast,
                format!("this cast from `{source}` to `{goal}` always fails"),
            )
            .label(target.span, self.why_disjoint(disjoint, to))
        } else if self.strict_casts {
            let why = if args_agree {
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
        } else if let Some((class, types)) = distinct {
            self.derivation.has_unchecked_cast = true;
            let ([has, needs], class) = (types.map(|ty| self.show(ty)), program.class_name(class));
            Diagnostic::new(Code::ImpossibleCast, format!("this cast from `{source}` to `{goal}` can never succeed"))
                .label(target.span, format!("in the type arguments of `{class}`, this has `{needs}` where the value has `{has}`"))
                .note("erasure tests only the class, so the value gets through, and may fail where it is used")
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

    /// Warns of an `instanceof` that GT-SCAST shows to be false.
    #[inline(never)]
    pub(crate) fn judge_test(&mut self, class: ClassId, span: Span, operand: Span, found: Ty<'a>) {
        let Some(disjoint) = self.disjoint_part(self.bound(found), class) else { return };
        let message = format!("this test for `{}` is always false", self.program.class_name(class));
        let diagnostic = Diagnostic::new(Code::StupidCast, message)
            .label(span, self.why_disjoint(disjoint, class))
            .label(operand, format!("this has type `{}`", self.show(found)));
        self.diagnostics.push(diagnostic);
    }

    fn why_disjoint(&self, from: ClassId, to: ClassId) -> String {
        let [from_name, to_name] = [from, to].map(|class| self.program.class_name(class));
        match [from, to].map(|class| self.program.is_interface(class)) {
            [true, _] => format!("`{to_name}` is final, and does not implement `{from_name}`"),
            [_, true] => format!("`{from_name}` is final, and does not implement `{to_name}`"),
            _ => format!("neither of `{from_name}` and `{to_name}` inherits from the other"),
        }
    }
}
