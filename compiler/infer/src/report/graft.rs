//! A body with one expression replaced.

use fgj_types::{Expr, ExprId, ExprKind, Program};

use super::places::Places;

/// The body that has `new` where `old` is. The way there is copied, and the rest is shared. If
/// `dropped` is on the way, its operand takes its place.
pub(super) fn graft<'a>(
    program: &Program<'a>,
    places: &Places<'_, 'a>,
    mut old: ExprId,
    mut new: Expr<'a>,
    dropped: Option<ExprId>,
) -> &'a Expr<'a> {
    while let Some(parent) = places[old].parent {
        if Some(parent.id) != dropped {
            new = with_operands(program, parent, |own| if own.id == old { new } else { *own });
        }
        old = parent.id;
    }
    program.types.arena().alloc(new)
}

pub(super) fn with_operands<'a>(
    program: &Program<'a>,
    expr: &Expr<'a>,
    replace: impl Fn(&Expr<'a>) -> Expr<'a>,
) -> Expr<'a> {
    use ExprKind::*;
    let arena = program.types.arena();
    let one = |operand: &mut &'a Expr<'a>| *operand = arena.alloc(replace(operand));
    let all = |args: &mut &'a [Expr<'a>]| {
        *args = arena.alloc_slice_fill_iter(args.iter().map(&replace));
    };
    let mut expr = *expr;
    match &mut expr.kind {
        Field { receiver: operand, .. }
        | Cast { operand, .. }
        | InstanceOf { operand, .. }
        | Lambda { body: operand, .. }
        | Throw { message: Some(operand), .. } => one(operand),
        Let { value: first, body: rest, .. } | Sequence { first, rest } => {
            [first, rest].into_iter().for_each(one);
        }
        Conditional { condition, then, otherwise } => {
            [condition, then, otherwise].into_iter().for_each(one);
        }
        Call { receiver, args, .. } => {
            one(receiver);
            all(args);
        }
        New { args, .. } | StaticCall { args, .. } | Operation { args, .. } => all(args),
        This | Var(_) | Literal { .. } | Throw { .. } | Skip | Abstract | Error => {}
    }
    expr
}
