//! Notes on the misunderstandings that lie behind most conflicts. They state facts. A help is
//! always a mend, which a trial has shown to work.

use fgj_source::Label;
use fgj_types::{ClassId, Expr, ExprKind, Native, Ty, TyKind};

use super::mismatch::Mismatch;
use super::scene::Scene;
use super::words::{self, receiver, selector};

impl<'a> Scene<'_, '_, 'a> {
    /// Where a variable has its type from, if that is not in sight: the value of a local, or an
    /// overridden method that has the type written.
    pub(super) fn origin(self, expr: &Expr) -> Option<Label> {
        let (program, ExprKind::Var(index)) = (self.env.program, expr.kind) else { return None };
        let subject = self.subject(expr);
        if let Some(value) = self.places.value_of(program, expr) {
            let message = format!("{subject} has the type of this value");
            return Some(Label { span: self.places.brief(value), message });
        }
        let own = self.places[expr.id].method?;
        let (method, written) = std::iter::successors(Some(own), |&m| program[m].overridden())
            .find_map(|m| Some((m, (*program[m].written.params.get(index as usize)?)?)))?;
        let name = words::method(program, method);
        let message = format!("{subject} has this type, as its method overrides {name}");
        (method != own && !program[program[method].class].in_library)
            .then_some(Label { span: written.span, message })
    }

    /// Where inside two types the trouble is, unless the headline shows it.
    pub(super) fn note_on(
        self,
        mismatch: Mismatch<'a>,
        [found, wanted]: [Ty<'a>; 2],
        expr: &Expr,
    ) -> Option<String> {
        let program = self.env.program;
        let say = |ty| Some(self.say(self.known(ty)?, expr));
        let name = |ty| Some(words::quoted(program, self.known(ty)?, self.scope_of(expr)));
        let numbers = [Native::Int, Native::Double].map(|native| program.native_type(native));
        match mismatch {
            _ if numbers == [Some(found), Some(wanted)] => Some(
                "an `Int` is not widened by itself: write `1.0` for `1`, and `(double) n` for `n`"
                    .to_owned(),
            ),
            Mismatch::Infinite => None,
            Mismatch::Unrelated(sub, _) if self.known(sub) == self.found(expr) => {
                wanted.as_class().and_then(|_| self.missing_bound(found, expr))
            }
            Mismatch::Unrelated(sub, sup) => {
                Some(format!("inside these types, {} would have to be {}", say(sub)?, say(sup)?))
            }
            Mismatch::Unequal(a, b) if self.is_below(a, b) || self.is_below(b, a) => {
                let (a, b) = (name(a)?, name(b)?);
                Some(format!("type arguments are invariant: {a} and {b} would have to be the same"))
            }
            Mismatch::Unequal(..) if found.size() + wanted.size() <= 4 && !wanted.has_vars() => {
                None
            }
            Mismatch::Unequal(a, b) => {
                Some(format!("{} and {} would have to be the same type", name(a)?, name(b)?))
            }
        }
    }

    /// Whether the class of one type lies strictly below that of another.
    fn is_below(self, sub: Ty<'a>, sup: Ty<'a>) -> bool {
        let classes = sub.as_class().zip(sup.as_class());
        classes.is_some_and(|((c, _), (d, _))| c != d && self.env.program.is_subclass(c, d))
    }

    /// For a receiver of the type `found`, which lacks the member.
    pub(super) fn note_on_member(self, site: &'a Expr<'a>, found: Ty<'a>) -> Option<String> {
        let program = self.env.program;
        let mut owners = self.owners(site);
        let Some((class, _)) = found.as_class() else {
            return self.missing_bound(found, site);
        };
        if class == ClassId::OBJECT {
            let is_join = self.is_join(receiver(site));
            return is_join.then(|| "its values have no other class in common".to_owned());
        }
        owners.retain(|&owner| program.is_subclass(owner, class));
        let names: Vec<_> =
            owners.iter().map(|&c| format!("`{}`", program.class_name(c))).collect();
        let (member, class) =
            (words::member_name(program, selector(site)), program.class_name(class));
        let names = Some(words::list(&names, "and")).filter(|names| !names.is_empty())?;
        Some(format!("the {member} is declared in {names}, but not in `{class}` itself"))
    }

    fn missing_bound(self, found: Ty<'a>, expr: &Expr) -> Option<String> {
        let TyKind::Param(param) = found.kind() else { return None };
        let name = self.scope_of(expr).get(param).filter(|generic| generic.bound.is_object())?.name;
        Some(format!("`{name}` is a type parameter with no bound, so it may be any type"))
    }
}
