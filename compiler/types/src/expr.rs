//! Expressions, with every variable and class resolved. Members are not: which one is meant
//! depends on types.

use fgj_source::Span;
use fgj_syntax::{Ident, Literal};

use crate::{ClassId, Ty, Written};

index_vec::define_index_type! {
    /// Numbers the expressions of a program, each after its operands.
    pub struct ExprId = u32;
}

#[derive(Clone, Copy, Debug)]
pub struct Expr<'a> {
    pub id: ExprId,
    pub span: Span,
    pub kind: ExprKind<'a>,
}

/// The type arguments of a call or `new`, if they are written.
pub type TypeArgs<'a> = Option<&'a [Written<'a>]>;

#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    This,
    /// The method's parameter at this position.
    Var(u32),
    Field {
        receiver: &'a Expr<'a>,
        name: Ident,
    },
    Call {
        receiver: &'a Expr<'a>,
        name: Ident,
        type_args: TypeArgs<'a>,
        args: &'a [Expr<'a>],
    },
    /// Has one argument for each field, and all of the class's type arguments or none.
    New {
        class: ClassId,
        name: Ident,
        type_args: TypeArgs<'a>,
        args: &'a [Expr<'a>],
    },
    Cast {
        target: Written<'a>,
        operand: &'a Expr<'a>,
    },
    Literal {
        value: Literal<'a>,
        ty: Ty<'a>,
    },
    Conditional {
        condition: &'a Expr<'a>,
        then: &'a Expr<'a>,
        otherwise: &'a Expr<'a>,
    },
    /// Stands where an error was already reported.
    Error,
}

impl<'a> Expr<'a> {
    /// The direct subexpressions, in the order of the text.
    pub fn operands(&self) -> impl Iterator<Item = &'a Expr<'a>> + use<'a> {
        let (single, list): ([Option<&Expr>; 3], &[Expr]) = match self.kind {
            ExprKind::Field { receiver: operand, .. } | ExprKind::Cast { operand, .. } => {
                ([Some(operand), None, None], &[])
            }
            ExprKind::Call { receiver, args, .. } => ([Some(receiver), None, None], args),
            ExprKind::New { args, .. } => ([None; 3], args),
            ExprKind::Conditional { condition, then, otherwise } => {
                ([Some(condition), Some(then), Some(otherwise)], &[])
            }
            ExprKind::This | ExprKind::Var(_) | ExprKind::Literal { .. } | ExprKind::Error => {
                ([None; 3], &[])
            }
        };
        single.into_iter().flatten().chain(list)
    }

    /// Visits every subexpression, each after its operands.
    pub fn walk(&'a self, visit: &mut impl FnMut(&'a Expr<'a>)) {
        self.operands().for_each(|operand| operand.walk(visit));
        visit(self);
    }
}
