//! Cutting a conflict down to constraints of which none can be spared.

use std::rc::Rc;

use fgj_types::MethodId;
use rustc_hash::FxHashSet;

use super::places::Places;
use crate::budgets::{CORE_PATIENCE, CORE_SIZE, CORE_WORK};
use crate::problem::{Problem, Selection, Stop, Terms};
use crate::reason::{Constraint, Premise};
use crate::solver::Solver;

pub(crate) struct Core {
    /// In the order in which the solver meets them.
    pub constraints: Vec<Constraint>,
    pub is_minimal: bool,
    /// The other premises.
    assumptions: Vec<Premise>,
    terms: Terms,
}

impl Core {
    /// Tries to do without each constraint in turn. Callees come first, so that a conflict stays
    /// within the caller if it can.
    pub fn minimise(
        solver: &mut Solver,
        problem: &Problem,
        terms: &Terms,
        places: &Places,
        premises: Vec<Premise>,
    ) -> Self {
        let terms = Terms { patience: Some(CORE_PATIENCE), ..terms.clone() };
        let mut core = Self::new(premises, places, terms);
        let count = core.constraints.len();
        if count > CORE_SIZE || count * places.len() > CORE_WORK {
            return Self { is_minimal: false, ..core };
        }
        for constraint in core.constraints.clone() {
            if core.constraints.contains(&constraint)
                && let Err(Stop::Conflict(premises)) =
                    solver.satisfy(problem, &core.terms().without(constraint))
            {
                let smaller = Self::new(premises, places, core.terms.clone());
                let kind = std::mem::discriminant;
                let was_assumed = |new| core.assumptions.iter().any(|old| kind(old) == kind(new));
                if smaller.assumptions.iter().all(was_assumed) {
                    core = smaller;
                }
            }
        }
        core
    }

    fn new(premises: Vec<Premise>, places: &Places, terms: Terms) -> Self {
        let (mut constraints, mut assumptions) = (Vec::new(), Vec::new());
        for premise in premises {
            match premise {
                Premise::Constraint(constraint) => constraints.push(constraint),
                assumption => assumptions.push(assumption),
            }
        }
        let mut known: FxHashSet<_> = constraints.iter().copied().collect();
        let mut next = 0;
        while let Some(&constraint) = constraints.get(next) {
            constraints.extend(places.prerequisites(constraint).filter(|&c| known.insert(c)));
            next += 1;
        }
        constraints.sort_by_cached_key(|&constraint| places.order(constraint));
        Self { constraints, is_minimal: true, assumptions, terms }
    }

    /// The terms under which only these constraints count.
    pub fn terms(&self) -> Terms {
        let selection = Selection::Only(Rc::new(self.constraints.iter().copied().collect()));
        Terms { selection, ..self.terms.clone() }
    }

    pub fn crosses_classes(&self) -> bool {
        self.assumptions.iter().any(|premise| matches!(premise, Premise::WithinClass(_)))
    }

    pub fn recursive_method(&self) -> Option<MethodId> {
        self.assumptions.iter().find_map(|premise| match *premise {
            Premise::Monomorphic(method) => Some(method),
            _ => None,
        })
    }
}
