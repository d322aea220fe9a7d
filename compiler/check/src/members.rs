//! Looking up fields and methods: `fields` and `mtype`.

use fgj_source::Span;
use fgj_syntax::{Ident, Symbol};
use fgj_types::{ClassId, Declarations, ExprId, MethodId, Subst, Ty};

use crate::{Access, Checker, Judgement, Member};

/// A method as a call or a lambda sees it.
#[derive(Clone, Copy)]
pub(crate) struct Callee<'a> {
    pub(crate) method: MethodId,
    /// `[T̄/X̄][V̄/Ȳ]`
    pub(crate) subst: Subst<'a, 'a>,
    /// With that substitution made.
    pub(crate) result: Ty<'a>,
}

impl<'a> Checker<'_, 'a> {
    /// F-CLASS and F-OBJECT, for one field. In an intersection only the first type can be a class.
    #[inline(never)]
    pub(crate) fn field_type(
        &mut self,
        access: ExprId,
        receiver: Ty<'a>,
        name: Ident,
    ) -> Option<Ty<'a>> {
        let (program, bound) = (self.program, self.bound(receiver).conjuncts()[0]);
        let Some((class, index)) = program.find_field(bound.as_class()?.0, name.symbol) else {
            self.no_such_field(receiver, name);
            return None;
        };
        self.derivation.record_member(access, Member::Field { class, index: index as u32 });
        let field = &program[class].fields[index];
        if field.is_private {
            self.require_access(class, field.name, name.span);
        }
        let ty = program.types.subst(field.ty.ty, Subst::class(program.args_at(bound, class)?));
        self.axiom("F-CLASS", Judgement::Field { receiver: bound, name: name.symbol, ty });
        Some(ty)
    }

    /// MT-CLASS and MT-SUPER: the nearest declaration, at the arguments that `bound(receiver)` gives
    /// to its class.
    pub(crate) fn mtype(
        &mut self,
        receiver: Ty<'a>,
        name: Ident,
        type_args: &'a [Ty<'a>],
    ) -> Option<Callee<'a>> {
        let (program, bound) = (self.program, self.bound(receiver));
        let (rule, callee) = match bound.as_class() {
            Some((class, _)) if program[class].all_interfaces.is_empty() => {
                let method = program.find_method(class, name.symbol);
                ("MT-SUPER", method.and_then(|method| self.seen_from(bound, method, type_args)))
            }
            _ => self.mt_meet(bound, name.symbol, type_args),
        };
        let Some(callee @ Callee { method, subst, .. }) = callee else {
            if bound.conjuncts()[0].as_class().is_some() {
                self.no_such_method(receiver, name);
            }
            return None;
        };
        if self.proof.is_some() {
            let is_own = bound.as_class().is_some_and(|(class, _)| class == program[method].class);
            let judgement =
                Judgement::MethodType { receiver: bound, method, class_args: subst.class };
            self.axiom(if is_own { "MT-CLASS" } else { rule }, judgement);
        }
        Some(callee)
    }

    /// MT-MEET: the declarations that meet in a type have the same parameters, and a call gets the
    /// least of their results, or else the intersection.
    fn mt_meet(
        &self,
        bound: Ty<'a>,
        name: Symbol,
        type_args: &'a [Ty<'a>],
    ) -> (&'static str, Option<Callee<'a>>) {
        let declarations = self.declarations(bound, name);
        let callees = declarations.iter().filter_map(|&m| self.seen_from(bound, m, type_args));
        let callee = callees.reduce(|a, b| {
            if self.is_subtype(a.result, b.result) {
                a
            } else if self.is_subtype(b.result, a.result) {
                b
            } else {
                let bounds = [a.result, b.result].map(|result| self.bound(result));
                let parts = bounds.iter().flat_map(Ty::conjuncts).copied();
                Callee { result: self.program.intersection(parts), ..a }
            }
        });
        (if declarations.len() > 1 { "MT-MEET" } else { "MT-SUPER" }, callee)
    }

    /// The nearest declarations of a name in a class type or an intersection.
    pub(crate) fn declarations(&self, bound: Ty<'a>, name: Symbol) -> Declarations {
        let classes = bound.conjuncts().iter().filter_map(|part| part.as_class());
        self.program.nearest(classes.flat_map(|(class, _)| self.program.declarations(class, name)))
    }

    #[inline(always)]
    fn seen_from(
        &self,
        bound: Ty<'a>,
        method: MethodId,
        type_args: &'a [Ty<'a>],
    ) -> Option<Callee<'a>> {
        let class = self.program.args_at(bound, self.program[method].class)?;
        Some(self.instance(method, Subst { class, method: type_args }))
    }

    #[inline]
    pub(crate) fn instance(&self, method: MethodId, subst: Subst<'a, 'a>) -> Callee<'a> {
        let result = self.program.types.subst(self.completion.signatures[method].result, subst);
        Callee { method, subst, result }
    }

    /// A private member is used only inside the class that declares it.
    pub(crate) fn require_access(&mut self, class: ClassId, member: Ident, used: Span) {
        if self.access != Access::All && self.access != Access::Of(class) {
            self.private_member(class, member, used);
        }
    }
}
