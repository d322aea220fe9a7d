//! The places that a conflict could be blamed on.
//!
//! Whatever mends the program changes a constraint of every minimal conflict, so one such conflict
//! gives all the suspects.

use fgj_types::{Expr, ExprKind};

use super::places::Places;
use crate::reason::Constraint;

#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    /// An argument, a branch or a result does not suit its place.
    Value(&'a Expr<'a>),
    /// A member, an operator or a lambda does not suit its operands.
    Site(&'a Expr<'a>),
    /// A `new` has the wrong class, or its arguments in the wrong order.
    Creation(&'a Expr<'a>),
    /// An override, a meeting or a bound.
    Declaration,
}

pub(super) struct Suspect<'a> {
    pub part: Part<'a>,
    /// What a change to it can change.
    pub constraints: Vec<Constraint>,
    /// The constraints of the conflict that an error at this place can be about, the best first.
    pub shown: Vec<Constraint>,
}

/// The last that the solver meets come first, which are a caller's and not a callee's.
pub(super) fn suspects<'a>(places: &Places<'_, 'a>, conflict: &[Constraint]) -> Vec<Suspect<'a>> {
    let in_conflict = |all: &[Constraint]| -> Vec<_> {
        all.iter().copied().filter(|constraint| conflict.contains(constraint)).collect()
    };
    let (mut suspects, mut creations) = (Vec::new(), Vec::<&Expr>::new());
    for &constraint in conflict.iter().rev() {
        let (part, around) = match (constraint, places.expr_of(constraint)) {
            (Constraint::Site(_), Some(expr)) => (Part::Site(expr), around(places, expr)),
            (Constraint::Operand(_) | Constraint::Result(_), Some(expr)) => {
                (Part::Value(expr), Vec::new())
            }
            _ => (Part::Declaration, Vec::new()),
        };
        let shown = [constraint].into_iter().chain(in_conflict(&around)).collect();
        suspects.push(Suspect { part, constraints: vec![constraint], shown });

        let near = match part {
            Part::Value(expr) => [Some(expr), places[expr.id].parent],
            Part::Site(expr) => [expr.operands().next().filter(|&e| places.is_receiver(e)), None],
            _ => [places.expr_of(constraint), None],
        };
        for expr in near.into_iter().flatten() {
            let is_new = creations.iter().all(|known| known.id != expr.id);
            if is_new && matches!(expr.kind, ExprKind::New { .. }) {
                creations.push(expr);
            }
        }
    }
    suspects.extend(creations.into_iter().map(|expr| {
        let constraints = around(places, expr);
        Suspect { part: Part::Creation(expr), shown: in_conflict(&constraints), constraints }
    }));
    suspects.retain(|suspect| !suspect.shown.is_empty());
    suspects
}

/// The constraints on what comes out of an expression, and on what goes in.
fn around(places: &Places, expr: &Expr) -> Vec<Constraint> {
    let operands = expr.operands().map(|operand| Constraint::Operand(operand.id));
    places.use_of(expr).into_iter().chain(operands).chain([Constraint::Bounds(expr.id)]).collect()
}
