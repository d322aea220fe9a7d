//! Cuts a large body into parts, each for a private method. javac overflows its stack on deep
//! expressions, and a method has at most 64 KiB of code.

use fgj_types::{Expr, ExprId, ExprKind};
use rustc_hash::FxHashSet;

const MOST_DEPTH: usize = 50;
/// javac types a branch two or three times over, which is exponential in the nesting of `?:`. So
/// that counts as this many levels, except along a chain `a ? b : c ? d : e`.
const BRANCH_DEPTH: usize = 12;
const MOST_NODES: usize = 1_000;

#[derive(Clone, Copy)]
struct Extent {
    depth: usize,
    nodes: usize,
}

/// The subexpressions to outline, in a method with this many parameters.
pub(crate) fn parts<'a>(body: &'a Expr<'a>, params: usize) -> FxHashSet<ExprId> {
    let call = Extent { depth: 1, nodes: 1 + params };
    let whole = |operands: &[Extent]| Extent {
        depth: 1 + operands.iter().map(|operand| operand.depth).max().unwrap_or(0),
        nodes: 1 + operands.iter().map(|operand| operand.nodes).sum::<usize>(),
    };
    let mut parts = FxHashSet::default();
    let mut finished: Vec<Extent> = Vec::new();
    body.walk(&mut |expr| {
        let mut operands = finished.split_off(finished.len() - expr.operands().count());
        if let ExprKind::Conditional { otherwise, .. } = expr.kind {
            let is_chain = matches!(otherwise.kind, ExprKind::Conditional { .. });
            let branches = &mut operands[1..if is_chain { 2 } else { 3 }];
            branches.iter_mut().for_each(|branch| branch.depth += BRANCH_DEPTH);
        }
        let is_too_wide = whole(&operands).nodes > MOST_NODES;
        for (operand, extent) in expr.operands().zip(&mut operands) {
            if extent.depth >= MOST_DEPTH || is_too_wide && extent.nodes > call.nodes {
                parts.insert(operand.id);
                *extent = call;
            }
        }
        finished.push(whole(&operands));
    });
    parts
}

pub(crate) fn name(part: &Expr) -> String {
    format!("part$p{}", part.id.index())
}
