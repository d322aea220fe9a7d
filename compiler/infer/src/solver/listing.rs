//! Searching for one typing of a method after another. Each that is found becomes a conflict for
//! every branch of the search that it covers.

use std::ops::ControlFlow;

use fgj_types::{MethodId, Signature};

use super::Solver;
use super::space::Censor;
use crate::budgets::RECENT_TYPINGS;
use crate::problem::{Problem, Stop, Terms};
use crate::reason::{Conflict, Premise, Reason};
use crate::theory::{Form, ScopeId, Theory};

/// Every typing met, maximal or not. The last to cut a branch short comes last.
struct Met<'m, 'a> {
    scope: ScopeId,
    typings: &'m mut Vec<Signature<'a>>,
}

pub(crate) struct Typing<'a> {
    pub signature: Signature<'a>,
    /// The same without unused type parameters. It is a typing too if they all have witnesses.
    pub lean: Signature<'a>,
}

/// How a search for typings ended.
pub(crate) enum Listed<T> {
    /// Whoever was offered them has broken it off.
    Until(T),
    /// There is no other typing, as long as these premises hold.
    Fully(Vec<Premise>),
}

impl<'a> Met<'_, 'a> {
    fn covering(&mut self, theory: &mut Theory<'_, 'a>, recent: usize) -> Option<Reason> {
        let mut typings = self.typings.iter().enumerate().rev().take(recent);
        let (at, why) =
            typings.find_map(|(at, &typing)| Some((at, theory.entails(self.scope, typing)?)))?;
        self.typings[at..].rotate_left(1);
        Some(why)
    }
}

impl<'a> Censor<'a> for Met<'_, 'a> {
    fn objection(&mut self, theory: &mut Theory<'_, 'a>) -> Option<Reason> {
        self.covering(theory, RECENT_TYPINGS)
    }
}

impl<'a> Solver<'_, 'a> {
    /// Offers each typing of `method` that none in `met` is seen to cover, with the theory at its
    /// solution. It is added to `met` unless that breaks the search off.
    pub fn list<T>(
        &mut self,
        problem: &Problem,
        terms: &Terms,
        method: MethodId,
        met: &mut Vec<Signature<'a>>,
        mut offer: impl FnMut(Typing<'a>, &Theory<'_, 'a>) -> Result<ControlFlow<T>, Stop>,
    ) -> Result<Listed<T>, Stop> {
        self.theory.tell(|theory| {
            format!(
                "listing {} with {}",
                theory.program.method_name(method),
                theory.show_problem(problem)
            )
        });
        // No stage has the first say, so the callers' sites narrow a callee's variables in time.
        let flat: Vec<_> = problem.iter().map(|&(_, unit)| (0, unit)).collect();
        let mut step = self.theory.pose(&flat, &Terms { prefers: false, ..terms.clone() });
        let scope = self.theory.open_scope(method).expect("the method is in the problem");
        self.begin(Some(scope));
        let mut met = Met { scope, typings: met };
        loop {
            match self.search(step, &mut met) {
                Err(Stop::Conflict(premises)) => return Ok(Listed::Fully(premises)),
                outcome => outcome?,
            }
            if let Some(why) = met.covering(&mut self.theory, usize::MAX) {
                step = Err(Conflict(why));
                continue;
            }
            let [signature, lean] =
                [Form::Simple, Form::Used].map(|form| self.theory.lone_signature(scope, form));
            let too_large = Stop::TooLarge(self.theory.program[method].name.span);
            let (signature, lean) = signature.zip(lean).ok_or(too_large)?;
            if let ControlFlow::Break(end) = offer(Typing { signature, lean }, &self.theory)? {
                return Ok(Listed::Until(end));
            }
            met.typings.push(signature);
            let why = self.theory.entails(scope, signature);
            step = Err(Conflict(why.unwrap_or_else(|| self.theory.facts_of_signature(scope))));
        }
    }
}
