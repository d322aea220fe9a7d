//! Cuts a large body into parts, each for a private method. javac overflows its stack on deep
//! expressions, and a method has at most 64 KiB of code.

use std::collections::BTreeSet;

use fgj_types::{Expr, ExprId, ExprKind};
use rustc_hash::{FxHashMap, FxHashSet};

const MOST_DEPTH: usize = 50;
/// javac types a branch or a lambda two or three times over, which is exponential in their nesting.
/// So each counts as this many levels, except along a chain `a ? b : c ? d : e`.
const BRANCH_DEPTH: usize = 12;
const LAMBDA_DEPTH: usize = 6;
const MOST_NODES: usize = 1_000;

#[derive(Clone, Copy)]
struct Extent {
    depth: usize,
    nodes: usize,
}

/// How a body is written.
#[derive(Default)]
pub(crate) struct Outline {
    /// The subexpressions that get a method of their own, each with the variables that it uses.
    pub(crate) parts: FxHashMap<ExprId, Vec<u32>>,
    /// Those that can't be written as `return e;`.
    pub(crate) statements: FxHashSet<ExprId>,
    /// The statements that may go on with what follows them.
    pub(crate) may_skip: FxHashSet<ExprId>,
}

impl Outline {
    pub(crate) fn new(body: &Expr, params: usize) -> Self {
        let mut outline = Self::default();
        outline.measure(body, params as u32);
        outline
    }

    /// `level` variables are in scope.
    fn measure(&mut self, expr: &Expr, level: u32) -> Extent {
        let mut extents = Vec::new();
        for (position, operand) in expr.operands().enumerate() {
            extents.push(self.measure(operand, level + bound_in(expr, position)));
        }
        self.classify(expr);
        self.cut(expr, level, &mut extents)
    }

    #[inline(never)]
    fn classify(&mut self, expr: &Expr) {
        let any = |set: &FxHashSet<ExprId>, branches: [&Expr; 2]| {
            branches.iter().any(|b| set.contains(&b.id))
        };
        let (is_statement, may_skip) = match expr.kind {
            ExprKind::Conditional { then, otherwise, .. } => {
                (any(&self.statements, [then, otherwise]), any(&self.may_skip, [then, otherwise]))
            }
            ExprKind::Let { body, .. } => (true, self.may_skip.contains(&body.id)),
            ExprKind::Sequence { first, rest } => {
                (true, [first, rest].iter().all(|s| self.may_skip.contains(&s.id)))
            }
            ExprKind::Throw { .. } => (true, false),
            ExprKind::Skip => (true, true),
            _ => return,
        };
        self.statements.extend(is_statement.then_some(expr.id));
        self.may_skip.extend(may_skip.then_some(expr.id));
    }

    /// Outlines the operands that make an expression too large, and gives what is left.
    #[inline(never)]
    fn cut(&mut self, expr: &Expr, level: u32, extents: &mut [Extent]) -> Extent {
        // A statement that follows another is no deeper than it.
        let mut follower = None;
        match expr.kind {
            ExprKind::Conditional { otherwise, .. } if !self.statements.contains(&expr.id) => {
                let is_chain = matches!(otherwise.kind, ExprKind::Conditional { .. });
                extents[1..if is_chain { 2 } else { 3 }]
                    .iter_mut()
                    .for_each(|branch| branch.depth += BRANCH_DEPTH);
            }
            ExprKind::Lambda { .. } => extents[0].depth += LAMBDA_DEPTH,
            ExprKind::Let { .. } | ExprKind::Sequence { .. } => follower = Some(1),
            _ => {}
        }
        let nodes =
            |extents: &[Extent]| 1 + extents.iter().map(|extent| extent.nodes).sum::<usize>();
        let is_too_wide = nodes(extents) > MOST_NODES;
        for (position, (operand, extent)) in expr.operands().zip(&mut *extents).enumerate() {
            if extent.depth >= MOST_DEPTH || is_too_wide {
                let mut used = BTreeSet::new();
                self.variables(operand, level + bound_in(expr, position), &mut used);
                let call = Extent { depth: 1, nodes: 1 + used.len() };
                if extent.depth >= MOST_DEPTH || extent.nodes > 2 * call.nodes {
                    self.parts.insert(operand.id, used.into_iter().collect());
                    *extent = call;
                }
            }
        }
        let depths =
            extents.iter().enumerate().map(|(at, e)| e.depth + usize::from(follower != Some(at)));
        Extent { depth: depths.max().unwrap_or(1), nodes: nodes(extents) }
    }

    /// How many variables a lambda captures.
    pub(crate) fn captures(&self, lambda: &Expr, level: u32) -> usize {
        let mut used = BTreeSet::new();
        self.variables(lambda, level, &mut used);
        used.len()
    }

    /// Collects the variables before `level` that an expression uses.
    fn variables(&self, expr: &Expr, level: u32, used: &mut BTreeSet<u32>) {
        match (self.parts.get(&expr.id), expr.kind) {
            (Some(passed), _) => used.extend(passed.iter().filter(|&&variable| variable < level)),
            (_, ExprKind::Var(variable)) => used.extend((variable < level).then_some(variable)),
            _ => expr.operands().for_each(|operand| self.variables(operand, level, used)),
        }
    }
}

/// How many variables an expression declares for its operand at this position.
fn bound_in(expr: &Expr, position: usize) -> u32 {
    match expr.kind {
        ExprKind::Lambda { params, .. } => params.len() as u32,
        ExprKind::Let { .. } => position as u32,
        _ => 0,
    }
}

pub(crate) fn name(part: &Expr) -> String {
    format!("part$p{}", part.id.index())
}
