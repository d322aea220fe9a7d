//! From an expression of the program to a term.

use fgj_erase::Erasure;
use fgj_types::{ClassId, Expr, ExprKind, MethodId, Subst, Ty};

use super::Semantics;
use super::term::{Head, Term};

/// The substitution `[ū/x̄, v/this][T̄/X̄][V̄/Ȳ]` for one body.
pub(super) struct Instance<'i, 'a> {
    pub(super) erasure: Erasure<'i, 'a>,
    pub(super) semantics: Semantics,
    /// `None` is the main expression.
    pub(super) body: Option<MethodId>,
    /// The receiver, then the arguments.
    pub(super) operands: &'i [Term<'a>],
    pub(super) subst: Subst<'i, 'a>,
}

impl<'a> Instance<'_, 'a> {
    pub(super) fn term(&self, expr: &Expr<'a>) -> Term<'a> {
        let mut operands = Vec::with_capacity(expr.operands().count());
        for operand in expr.operands() {
            operands.push(self.term(operand));
        }
        self.around(expr, operands)
    }

    #[inline(never)]
    fn around(&self, expr: &Expr<'a>, operands: Vec<Term<'a>>) -> Term<'a> {
        let node = |head| Term::new(head, operands, expr.span);
        let term = match expr.kind {
            ExprKind::This => self.operands[0].clone(),
            ExprKind::Var(position) => self.operands[1 + position as usize].clone(),
            ExprKind::Field { name, .. } => node(Head::Field(name.symbol)),
            ExprKind::Call { name, .. } => node(Head::Call(name.symbol, self.type_args(expr))),
            ExprKind::New { .. } => node(Head::New(self.type_of(expr))),
            ExprKind::Cast { .. } => {
                node(Head::Cast { target: self.type_of(expr), is_synthetic: false })
            }
            ExprKind::Literal { value, .. } => node(Head::Primitive(value.into())),
            ExprKind::Conditional { .. } => node(Head::Conditional),
            _ => unreachable!("a program with errors is not run"),
        };
        if self.semantics == Semantics::Erased
            && let Some(class) = self.erasure.synthetic_cast(expr, self.body)
        {
            return Term::new(
                Head::Cast { target: self.raw(class), is_synthetic: true },
                vec![term],
                expr.span,
            );
        }
        term
    }

    fn type_of(&self, expr: &Expr<'a>) -> Ty<'a> {
        match self.semantics {
            Semantics::Erased => self.raw(self.erasure.class_of(expr, self.body)),
            Semantics::Typed => {
                self.erasure.program.types.subst(self.erasure.derivation.types[expr.id], self.subst)
            }
        }
    }

    fn type_args(&self, call: &Expr<'a>) -> &'a [Ty<'a>] {
        let (types, type_args) =
            (&self.erasure.program.types, self.erasure.derivation.callee(call.id).1);
        if self.semantics == Semantics::Erased {
            return &[];
        }
        // As the arguments of a type the list is interned, so a loop does not fill the arena.
        let list = types.subst(types.class(ClassId::OBJECT, type_args), self.subst);
        list.as_class().map_or(&[], |(_, args)| args)
    }

    fn raw(&self, class: ClassId) -> Ty<'a> {
        self.erasure.program.types.class(class, &[])
    }
}
