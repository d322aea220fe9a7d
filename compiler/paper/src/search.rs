//! Inference for a program (§4.1): one group after another, going back when one has no solution.

use std::cell::Cell;
use std::collections::BTreeSet;

use fgj_source::{Budget, Diagnostic, Exhausted, Span, limits};
use fgj_types::{Completion, ExprKind, MethodId, Program, Signature, Ty};
use rustc_hash::FxHashSet;

use crate::failure;
use crate::fjtype::{Generated, fjtype};
use crate::guide::Guide;
use crate::order::Order;
use crate::set::Set;
use crate::solution::Solution;
use crate::unify::Unify;

const RULES_BETWEEN_CLOCK_READINGS: u64 = 64;

pub struct Search<'p, 'a> {
    program: &'p Program<'a>,
    order: &'p Order,
    budget: Budget<'p>,
    /// How many rules were applied since the search came to the `frontier`.
    ticks: Cell<u64>,
    /// It gives up when they are more than this.
    patience: u64,
    frontier: usize,
    /// Its signatures are `Π`, as far as the attempts go.
    pub completion: Completion<'a>,
    /// One for each group so far. All but the last have a solution.
    pub attempts: Vec<Attempt<'p, 'a>>,
    /// The latest group in the order that once had no solution at all.
    pub furthest_failure: Option<Attempt<'p, 'a>>,
}

/// One call of FJTypeInference.
pub struct Attempt<'p, 'a> {
    pub position: usize,
    pub unify: Unify<'p, 'a>,
    pub unseen: Vec<(Span, MethodId)>,
    pub solution: Option<(Set<'a>, Solution<'a>)>,
    /// The signatures of the solutions so far. Later groups see nothing else of a solution.
    tried: FxHashSet<Vec<Ty<'a>>>,
    /// The earlier groups on which the failures of those solutions depended.
    culprits: BTreeSet<usize>,
}

/// What came of one group by itself.
pub enum Alone<'p, 'a> {
    Solved(Attempt<'p, 'a>),
    Unsolvable(Attempt<'p, 'a>),
    /// Without an attempt if it has too many constraints to start.
    TooLong(Option<Attempt<'p, 'a>>),
}

impl<'p, 'a> Search<'p, 'a> {
    pub fn new(program: &'p Program<'a>, order: &'p Order, budget: Budget<'p>) -> Self {
        let completion = with_library_type_args(program, Completion::start(program));
        let (attempts, furthest_failure) = (Vec::new(), None);
        Self {
            program,
            order,
            budget,
            ticks: Cell::new(0),
            patience: u64::MAX,
            frontier: 0,
            completion,
            attempts,
            furthest_failure,
        }
    }

    pub fn with_patience(self, rules: u32) -> Self {
        Self { patience: rules.into(), ..self }
    }

    pub fn has_lost_patience(&self) -> bool {
        self.ticks.get() > self.patience
    }

    /// The position of the furthest group that the search has come to.
    pub fn frontier(&self) -> usize {
        self.frontier
    }

    /// An attempt at that group which had no solution at all.
    pub fn failure_at_frontier(&self) -> Option<&Attempt<'p, 'a>> {
        self.furthest_failure.as_ref().filter(|failed| failed.position == self.frontier)
    }

    /// The first solution of one group, with the guide's types for the others. It ends the search.
    pub fn solve_alone(&mut self, position: usize, guide: &Guide<'a>) -> Alone<'p, 'a> {
        self.attempts.clear();
        self.ticks.set(0);
        let found = self.open(position, Some(guide)).and_then(|()| self.next_solution(&|_| true));
        match (found, self.attempts.pop()) {
            (Ok(true), Some(attempt)) => Alone::Solved(attempt),
            (Ok(false), Some(attempt)) => Alone::Unsolvable(attempt),
            (_, attempt) => Alone::TooLong(attempt),
        }
    }

    /// Finds the first completion.
    pub fn complete(&mut self) -> Result<(), Diagnostic> {
        if self.order.groups.is_empty() {
            return Ok(());
        }
        self.open_next_group()?;
        if self.advance(&|_| true)? {
            return Ok(());
        }
        let attempt = self.furthest_failure.as_ref().expect("a search fails where a group does");
        Err(failure::no_solution(self.program, &self.order.groups[attempt.position], attempt))
    }

    pub fn typings(&mut self, method: MethodId) -> Result<Vec<Signature<'a>>, Diagnostic> {
        self.complete()?;
        let mut found = vec![self.completion.signatures[method]];
        let Some(position) = self.order.position[method] else { return Ok(found) };
        loop {
            self.attempts.truncate(position + 1);
            let is_known = |&(m, signature): &(_, _)| m == method && found.contains(&signature);
            if !self.advance(&|solution| !solution.signatures.iter().any(is_known))? {
                return Ok(found);
            }
            found.push(self.completion.signatures[method]);
        }
    }

    /// Moves the last attempt on to its next wanted solution, and solves the groups after it.
    ///
    /// The paper goes back to the previous class. Going back to the last one that had any bearing
    /// on the failure finds the same solutions in the same order.
    fn advance(&mut self, is_wanted: &dyn Fn(&Solution<'a>) -> bool) -> Result<bool, Diagnostic> {
        loop {
            if self.next_solution(is_wanted)? {
                if self.attempts.len() == self.order.groups.len() {
                    return Ok(true);
                }
                self.open_next_group()?;
                continue;
            }
            let mut failed = self.attempts.pop().expect("there is a last attempt");
            let mut culprits = std::mem::take(&mut failed.culprits);
            let is_further =
                self.furthest_failure.as_ref().is_none_or(|f| f.position < failed.position);
            if failed.tried.is_empty() && is_further {
                self.furthest_failure = Some(failed);
            }
            let Some(last) = culprits.pop_last() else {
                self.attempts.clear();
                return Ok(false);
            };
            self.attempts.truncate(last + 1);
            self.attempts[last].culprits.extend(culprits);
        }
    }

    fn open_next_group(&mut self) -> Result<(), Diagnostic> {
        let position = self.attempts.len();
        if position > self.frontier {
            self.frontier = position;
            self.ticks.set(0);
        }
        self.open(position, None)
    }

    fn open(&mut self, position: usize, guide: Option<&Guide<'a>>) -> Result<(), Diagnostic> {
        let Generated { problem, needs, unseen } =
            fjtype(self.program, self.order, position, &self.completion, guide).ok_or_else(
                || failure::too_many_constraints(self.program, &self.order.groups[position]),
            )?;
        let (unify, tried) = (Unify::new(problem), FxHashSet::default());
        self.attempts.push(Attempt {
            position,
            unify,
            unseen,
            solution: None,
            tried,
            culprits: needs,
        });
        Ok(())
    }

    /// Writes the last attempt's next solution into the completion, if it has one.
    fn next_solution(
        &mut self,
        is_wanted: &dyn Fn(&Solution<'a>) -> bool,
    ) -> Result<bool, Diagnostic> {
        let attempt = self.attempts.last_mut().expect("there is a last attempt");
        let (program, group) = (self.program, &self.order.groups[attempt.position]);
        let tick = || {
            self.ticks.set(self.ticks.get() + 1);
            match self.ticks.get() {
                ticks if ticks > self.patience => Err(Exhausted::Cancelled),
                ticks if ticks % RULES_BETWEEN_CLOCK_READINGS != 0 => Ok(()),
                _ => self.budget.check(|| group.name(program)),
            }
        };
        attempt.solution = None;
        while let Some(set) =
            attempt.unify.next(&tick).map_err(|_| failure::timeout(program, group))?
        {
            let Some(solution) = Solution::read_off(&attempt.unify, &set) else { continue };
            let types: Vec<Ty> = solution.signatures.iter().flat_map(|(_, s)| s.types()).collect();
            let type_args = solution.type_args.iter().flat_map(|(_, args)| *args);
            if types.iter().chain(type_args).any(|ty| ty.size() > limits::TYPE_SIZE) {
                return Err(failure::type_too_large(program, group));
            }
            if attempt.tried.insert(types) && is_wanted(&solution) {
                for &(method, signature) in &solution.signatures {
                    self.completion.signatures[method] = signature;
                }
                for &(expr, args) in &solution.type_args {
                    self.completion.type_args[expr] = args;
                }
                attempt.solution = Some((set, solution));
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The library has every annotation written.
fn with_library_type_args<'a>(
    program: &Program<'a>,
    mut completion: Completion<'a>,
) -> Completion<'a> {
    for method in program.methods.iter().filter(|method| program[method.class].in_library) {
        method.body.walk(&mut |expr| {
            if let ExprKind::Call { type_args: Some(args), .. }
            | ExprKind::New { type_args: Some(args), .. } = expr.kind
            {
                let args = args.iter().map(|arg| arg.ty);
                completion.type_args[expr.id] = program.types.arena().alloc_slice_fill_iter(args);
            }
        });
    }
    completion
}
