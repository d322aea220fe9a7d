//! Expressions, with every variable and class resolved. Members are not: which one is meant
//! depends on types.

use fgj_source::Span;
use fgj_syntax::{Ident, Literal};

use crate::{ClassId, MethodId, Operator, Ty, Written};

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

/// The declaration of a local or of a lambda's parameter.
#[derive(Clone, Copy, Debug)]
pub struct Binder<'a> {
    pub name: Ident,
    pub written: Option<Written<'a>>,
}

/// The calculus comes first, then literals and `?:`, then the forms that Java adds.
///
/// An expression is in *tail position* if it is the body of a method or lambda, or is reached from
/// there through branches, bodies of `Let` and parts of `Sequence`. Only there can `Let`, `Throw`,
/// `Sequence` and `Skip` stand, as they are statements.
#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    This,
    /// The variable at this position: the method's parameters come first, and then the locals and
    /// lambda parameters in scope, from the outside in.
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
    /// `C.m<T̄>(ē)`
    StaticCall {
        method: MethodId,
        name: Ident,
        type_args: TypeArgs<'a>,
        args: &'a [Expr<'a>],
    },
    /// Has as many arguments as some row of the operator. `span` is that of its symbol or name.
    Operation {
        operator: Operator,
        span: Span,
        args: &'a [Expr<'a>],
    },
    Lambda {
        params: &'a [Binder<'a>],
        body: &'a Expr<'a>,
        /// The class of its type where nothing else decides.
        fallback: Option<ClassId>,
    },
    /// `T x = value; body`. Without a written type, `x` has that of the value.
    Let {
        local: &'a Binder<'a>,
        value: &'a Expr<'a>,
        body: &'a Expr<'a>,
    },
    InstanceOf {
        operand: &'a Expr<'a>,
        class: ClassId,
        name: Ident,
    },
    /// Its message is a `String`.
    Throw {
        exception: Ident,
        message: Option<&'a Expr<'a>>,
    },
    /// The value of `first`, or that of `rest` if `first` comes to a `Skip`.
    Sequence {
        first: &'a Expr<'a>,
        rest: &'a Expr<'a>,
    },
    /// Goes on with the `rest` of the nearest `Sequence` whose `first` it is in.
    Skip,
    /// Stands for the body of a method that has none.
    Abstract,
    /// Stands where an error was already reported.
    Error,
}

impl<'a> Expr<'a> {
    /// The direct subexpressions, in the order of the text.
    pub fn operands(&self) -> impl Iterator<Item = &'a Expr<'a>> + use<'a> {
        let (single, list): ([Option<&Expr>; 3], &[Expr]) = match self.kind {
            ExprKind::Field { receiver: operand, .. }
            | ExprKind::Cast { operand, .. }
            | ExprKind::InstanceOf { operand, .. }
            | ExprKind::Lambda { body: operand, .. } => ([Some(operand), None, None], &[]),
            ExprKind::Throw { message, .. } => ([message, None, None], &[]),
            ExprKind::Let { value: first, body: rest, .. } | ExprKind::Sequence { first, rest } => {
                ([Some(first), Some(rest), None], &[])
            }
            ExprKind::Call { receiver, args, .. } => ([Some(receiver), None, None], args),
            ExprKind::New { args, .. }
            | ExprKind::StaticCall { args, .. }
            | ExprKind::Operation { args, .. } => ([None; 3], args),
            ExprKind::Conditional { condition, then, otherwise } => {
                ([Some(condition), Some(then), Some(otherwise)], &[])
            }
            ExprKind::This
            | ExprKind::Var(_)
            | ExprKind::Literal { .. }
            | ExprKind::Skip
            | ExprKind::Abstract
            | ExprKind::Error => ([None; 3], &[]),
        };
        single.into_iter().flatten().chain(list)
    }

    /// Visits every subexpression, each after its operands.
    pub fn walk(&'a self, visit: &mut impl FnMut(&'a Expr<'a>)) {
        // The commonest forms are spelt out, as every stage walks every body.
        match self.kind {
            ExprKind::This | ExprKind::Var(_) | ExprKind::Literal { .. } => {}
            ExprKind::Field { receiver, .. } => receiver.walk(visit),
            ExprKind::Call { receiver, args, .. } => {
                receiver.walk(visit);
                args.iter().for_each(|arg| arg.walk(visit));
            }
            ExprKind::New { args, .. } => args.iter().for_each(|arg| arg.walk(visit)),
            _ => self.operands().for_each(|operand| operand.walk(visit)),
        }
        visit(self);
    }
}
