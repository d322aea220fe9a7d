//! Notes and help for the mistakes that lie behind most conflicts.

use fgj_source::Label;
use fgj_types::{ClassId, Expr, ExprKind, Ty, TyKind};

use super::mismatch::Mismatch;
use super::scene::{Basis, Scene};
use super::words::{self, receiver, selector};
use crate::environment::Selector;

impl<'a> Scene<'_, '_, 'a> {
    /// Where the type of a parameter is written, if that is on an overridden method.
    pub fn origin(self, expr: &Expr) -> Option<Label> {
        let (program, ExprKind::Var(index)) = (self.env.program, expr.kind) else { return None };
        let own = self.places[expr.id].method?;
        let (method, written) = std::iter::successors(Some(own), |&m| program[m].overridden())
            .find_map(|m| Some((m, (*program[m].written.params.get(index as usize)?)?)))?;
        let (subject, name) = (self.subject(expr), words::method(program, method));
        let message = format!("{subject} has this type, as its method overrides {name}");
        (method != own).then_some(Label { span: written.span, message })
    }

    /// Where inside two types the trouble is, unless the headline shows it.
    pub fn note_on(
        self,
        mismatch: Mismatch<'a>,
        [found, wanted]: [Ty<'a>; 2],
        expr: &Expr,
    ) -> Option<String> {
        let say = |ty| Some(self.say(self.known(ty)?, expr));
        let name = |ty| Some(words::quoted(self.env.program, self.known(ty)?, self.scope_of(expr)));
        match mismatch {
            Mismatch::Infinite => None,
            Mismatch::Unrelated(sub, _) if self.known(sub) == Some(found) => None,
            Mismatch::Unrelated(sub, sup) => {
                Some(format!("inside these types, {} would have to be {}", say(sub)?, say(sup)?))
            }
            Mismatch::Unequal(a, b) if self.is_below(a, b) || self.is_below(b, a) => {
                let (a, b) = (name(a)?, name(b)?);
                Some(format!("type arguments are invariant: {a} and {b} would have to be the same"))
            }
            Mismatch::Unequal(..) if found.size() + wanted.size() <= 4 => None,
            Mismatch::Unequal(a, b) => {
                Some(format!("the type arguments {} and {} differ", name(a)?, name(b)?))
            }
        }
    }

    /// Whether the class of one type lies strictly below that of another.
    fn is_below(self, sub: Ty<'a>, sup: Ty<'a>) -> bool {
        let classes = sub.as_class().zip(sup.as_class());
        classes.is_some_and(|((c, _), (d, _))| c != d && self.env.program.is_subclass(c, d))
    }

    pub fn help_for_operand(self, expr: &Expr, [found, wanted]: [Ty<'a>; 2]) -> Option<String> {
        let is_exact = matches!(expr.kind, ExprKind::New { .. } | ExprKind::Literal { .. });
        if is_exact || self.basis(expr) != Basis::Supply {
            return None;
        }
        let (subject, said) = (self.subject(expr), self.say(wanted, expr));
        let (class, args) = wanted.as_class()?;
        self.missing_bound(found, class, expr).filter(|_| args.is_empty()).or_else(|| {
            self.is_below(wanted, found).then(|| format!("if {subject} is always {said}, cast it"))
        })
    }

    /// For a receiver of the type `found`, which lacks the member.
    pub fn help_for_member(self, site: &'a Expr<'a>, found: Ty<'a>) -> Option<String> {
        let (program, object) = (self.env.program, receiver(site));
        if self.is_under_misplaced_cast(site) {
            return Some("a cast takes in all that follows it: write `((C) e).member`".to_owned());
        }
        if self.basis(object) != Basis::Supply {
            return None;
        }
        let mut owners = self.owners(site).into_iter();
        let Some((class, _)) = found.as_class() else {
            return self.missing_bound(found, owners.next()?, site);
        };
        let owner = owners.find(|&owner| program.is_subclass(owner, class))?;
        let owner = words::indefinite(program.class_name(owner));
        let cast = format!("if {} is always {owner}, cast it", self.subject(object));
        match selector(site) {
            Selector::Method { name, .. }
                if class != ClassId::OBJECT && !program[class].in_library =>
            {
                let (name, class) = (&program.names[name], program.class_name(class));
                Some(format!("declare `{name}` in `{class}` too; or, {cast}"))
            }
            _ => Some(cast).filter(|_| !matches!(object.kind, ExprKind::New { .. })),
        }
    }

    /// `(Cat) pet.purr()`
    fn is_under_misplaced_cast(self, site: &'a Expr<'a>) -> bool {
        let mut inner = site;
        while let Some(outer) = self.places[inner.id].parent {
            match outer.kind {
                ExprKind::Cast { target, .. } if outer.span.end == inner.span.end => {
                    let class = target.ty.as_class().map(|(class, _)| class);
                    return class.and_then(|c| selector(site).find(self.env.program, c)).is_some();
                }
                ExprKind::Field { receiver, .. } | ExprKind::Call { receiver, .. }
                    if receiver.id == inner.id => {}
                _ => break,
            }
            inner = outer;
        }
        false
    }

    fn missing_bound(self, found: Ty<'a>, class: ClassId, expr: &Expr) -> Option<String> {
        let TyKind::Param(param) = found.kind() else { return None };
        let name = self.scope_of(expr).get(param).filter(|generic| generic.bound.is_object())?.name;
        let args = if self.env.program[class].generics.is_empty() { "" } else { "<..>" };
        let class = self.env.program.class_name(class);
        Some(format!(
            "`{name}` may be any type, unless it has a bound: `{name} extends {class}{args}`"
        ))
    }
}
