//! What the preferred solution rests on, for one method.

use fgj_types::{ExprId, MethodId, Ty};

use super::Solver;
use crate::preferences::Rule;
use crate::problem::{Problem, Stop, Terms};
use crate::reason::{Constraint, Premise, Reason};
use crate::theory::Observations;

/// Why one type of a signature is what it is.
#[derive(Default)]
pub(crate) struct Grounds {
    pub constraints: Vec<Constraint>,
    /// The rule of each decision, with the site that it gave a meaning.
    pub decisions: Vec<(Rule, Option<ExprId>)>,
    /// The constraints that ruled out what those rules would have taken first.
    pub obstacles: Vec<Constraint>,
    /// The casts that give no warning thanks to it.
    pub casts: Vec<ExprId>,
}

impl<'a> Solver<'_, 'a> {
    /// Those of each parameter type, and then of the result.
    pub fn grounds(
        &mut self,
        problem: &Problem,
        terms: &Terms,
        method: MethodId,
    ) -> Result<(Vec<Grounds>, Observations<'a>), Stop> {
        let posed = self.theory.pose_observing(problem, terms);
        self.begin(None);
        let solved = self.search(posed, &mut ());
        let types = solved.map(|()| self.theory.open_signature(method).unwrap_or_default());
        let grounds = types.map(|types| types.into_iter().map(|ty| self.grounds_of(ty)).collect());
        let seen = Observations { is_whole: true, ..self.theory.finish_observing() };
        Ok((grounds?, seen))
    }

    fn grounds_of(&mut self, ty: Ty<'a>) -> Grounds {
        let mut grounds = Grounds::default();
        for reason in self.theory.grounds(ty) {
            match reason {
                Reason::Premise(Premise::Quiet(cast)) => grounds.casts.push(cast),
                Reason::Premise(premise) => grounds.constraints.extend(constraint(premise)),
                Reason::Decision(level) => {
                    let (decision, before, refuted) =
                        self.search.decision(level, self.theory.reasons());
                    let site = decision.site().map(|site| self.theory.site_expr(site).id);
                    grounds.decisions.push((before.rule(), site));
                    grounds.obstacles.extend(refuted.into_iter().filter_map(constraint));
                }
                _ => {}
            }
        }
        grounds
    }
}

fn constraint(premise: Premise) -> Option<Constraint> {
    if let Premise::Constraint(constraint) = premise { Some(constraint) } else { None }
}
