//! Which constraints of a conflict get a label.

use fgj_source::Label;
use fgj_types::{ClassId, Expr, ExprKind};
use rustc_hash::FxHashSet;

use super::scene::Scene;
use super::words::{self, receiver};
use crate::reason::Constraint;
use crate::theory::{Forced, as_var, parts};

/// With a headline, a note and a help, so many labels take twenty lines.
const LABELS: usize = 4;

impl Scene<'_, '_, '_> {
    /// Adds labels for the constraints that are not yet `told`, and says how many it left out. If
    /// not all find room, it takes those that speak of the clashing `classes`. First come the ends
    /// of the chain, where a type is made or demanded, and then the `rival` of the culprit.
    pub fn add_chain(
        self,
        labels: &mut Vec<Label>,
        conflict: &[Constraint],
        told: &[Constraint],
        classes: &[ClassId],
        rival: Option<Constraint>,
    ) -> usize {
        let mut links: Vec<_> = self
            .telling(conflict, told)
            .into_iter()
            .map(|link| {
                let speaks_of = classes.iter().filter(|&&class| self.speaks_of(link, class));
                (link, speaks_of.copied().collect::<Vec<_>>())
            })
            .collect();
        let (is_short, mut heard) = (labels.len() + links.len() <= LABELS, Vec::new());
        while labels.len() < LABELS {
            let worth = |&at: &usize| {
                let (link, spoken) = &links[at];
                let is_new = spoken.iter().any(|class| !heard.contains(class));
                let is_end = self.is_end(*link);
                (
                    is_end && is_new,
                    Some(*link) == rival,
                    is_end && classes.is_empty(),
                    is_new,
                    is_end && !spoken.is_empty(),
                )
            };
            let is_worthy =
                |at: &usize| is_short || labels.len() < 2 || worth(at) > Default::default();
            let Some(best) = (0..links.len()).max_by_key(worth).filter(is_worthy) else { break };
            let (link, spoken) = links.remove(best);
            heard.extend(spoken);
            let label = self.label(link);
            if labels.iter().all(|other| other.span != label.span) {
                labels.push(label);
            }
        }
        links.len()
    }

    /// Whether the label of a constraint is about a type that has some class in it.
    fn speaks_of(self, constraint: Constraint, class: ClassId) -> bool {
        let (program, Some(expr)) = (self.env.program, self.places.expr_of(constraint)) else {
            return false;
        };
        let types = match constraint {
            Constraint::Site(_) if words::is_member(expr) && !self.has_evident_receiver(expr) => {
                return self.owners(expr).iter().any(|&owner| program.is_subclass(class, owner))
                    && !self.cannot_be(receiver(expr), class);
            }
            Constraint::Site(_) => [self.found(expr), expr.operands().find_map(|e| self.found(e))],
            _ => [self.found(expr), self.wanted(expr)],
        };
        let mut pending: Vec<_> = types.into_iter().flatten().collect();
        while let Some(ty) = pending.pop() {
            if ty.as_class().is_some_and(|(own, _)| program.is_subclass(own, class)) {
                return class != ClassId::OBJECT || ty.is_object();
            }
            pending.extend(parts(ty));
        }
        false
    }

    /// Those of some constraints that say what neither the others do, nor those that are `told`.
    pub fn telling(self, constraints: &[Constraint], told: &[Constraint]) -> Vec<Constraint> {
        let all: FxHashSet<_> = constraints.iter().copied().collect();
        let tells =
            |&link: &Constraint| !told.contains(&link) && !self.goes_without_saying(link, &all);
        constraints.iter().copied().filter(tells).collect()
    }

    /// A member of a known class needs no label if the one on its value or its argument tells all.
    /// Nor does the result of a method whose branches have labels.
    fn goes_without_saying(self, constraint: Constraint, all: &FxHashSet<Constraint>) -> bool {
        let Some(expr) = self.places.expr_of(constraint) else { return false };
        let is_passed = |operand: &Expr| all.contains(&Constraint::Operand(operand.id));
        match (constraint, expr.kind) {
            (Constraint::Site(_), _) => {
                let is_used = self.places.use_of(expr).is_some_and(|using| all.contains(&using));
                let is_evident = !words::is_member(expr) || self.has_evident_receiver(expr);
                let is_operator = matches!(expr.kind, ExprKind::Operation { .. });
                is_evident && !is_operator && (is_used || expr.operands().any(is_passed))
            }
            (_, ExprKind::Conditional { .. } | ExprKind::Sequence { .. }) => {
                expr.operands().any(is_passed)
            }
            _ => false,
        }
    }

    /// Whether the receiver's class is there to read, and not something that this use implies.
    pub fn has_evident_receiver(self, site: &Expr) -> bool {
        let object = receiver(site);
        match object.kind {
            _ if self.seen.found.get(&object.id).is_some_and(|&ty| as_var(ty).is_none()) => true,
            ExprKind::Var(_) => false,
            ExprKind::Field { .. } => self.has_evident_receiver(object),
            ExprKind::Call { .. } => {
                let Some(callee) = self.seen.callees.get(&object.id) else { return false };
                let open =
                    self.seen.signatures.get(callee).map(|&(_, result)| self.seen.value(result));
                let forced = self.seen.found.get(&object.id).map(|&ty| self.seen.forced(ty));
                matches!(forced, Some(Forced::Exactly | Forced::Above(_)))
                    && open.is_none_or(|result| as_var(result).is_none())
            }
            _ => true,
        }
    }

    /// Whether a constraint brings a type in, and does not just hand one on.
    pub fn is_end(self, constraint: Constraint) -> bool {
        let Some(expr) = self.places.expr_of(constraint) else { return false };
        let is_exact =
            |ty: Option<&_>| ty.is_some_and(|&ty| self.seen.forced(ty) == Forced::Exactly);
        match constraint {
            Constraint::Site(_) => !words::is_member(expr) || !self.has_evident_receiver(expr),
            Constraint::Bounds(_) => true,
            _ if matches!(expr.kind, ExprKind::New { .. } | ExprKind::Literal { .. }) => true,
            _ => {
                is_exact(self.seen.found.get(&expr.id)) != is_exact(self.seen.wanted.get(&expr.id))
            }
        }
    }
}
