//! The steps of Unify (§5.1). It is nondeterministic, so it is asked for one solved form at a time.

use fgj_source::Exhausted;
use fgj_types::TyKind;

use crate::constraint::{Alternative, Constraint, OrConstraint, Problem};
use crate::repairs;
use crate::rules::{self, Choice, Clash};
use crate::set::{Set, Step};

/// Called before each rule, to end a search that takes too long.
pub type Tick<'t> = &'t dyn Fn() -> Result<(), Exhausted>;

/// How many of the branches that were given up are kept, for an explanation to show.
const ABANDONED_KEPT: usize = 15;

/// What happened on a branch.
#[derive(Clone, Debug)]
pub enum Event<'a> {
    Rule(Step<'a>),
    Subst(Constraint<'a>),
    Chose(Choice<'a>, usize),
    Failed(Clash<'a>),
}

/// A branch: the alternative taken of each or-constraint, and each event with the number of its step.
#[derive(Clone, Debug, Default)]
pub struct Derivation<'a> {
    /// How many branches were given up before this one.
    pub earlier: usize,
    pub selection: Vec<usize>,
    pub events: Vec<(u8, Event<'a>)>,
}

pub struct Unify<'p, 'a> {
    pub problem: Problem<'p, 'a>,
    pub current: Derivation<'a>,
    /// The failed branch that got furthest.
    pub longest_failure: Derivation<'a>,
    /// The first branches that failed, or whose solved form was not wanted.
    pub abandoned: Vec<Derivation<'a>>,
    has_started: bool,
    /// Whether the current branch has reached its solved form.
    is_solved: bool,
    /// The choices on the current branch.
    forks: Vec<Fork<'a>>,
}

struct Fork<'a> {
    step: u8,
    set: Set<'a>,
    choice: Choice<'a>,
    next: usize,
    event_count: usize,
}

/// Why a branch ends short of a solved form.
enum Stop<'a> {
    Forked,
    Failed(u8, Clash<'a>),
    Exhausted(Exhausted),
}

impl<'p, 'a> Unify<'p, 'a> {
    pub fn new(problem: Problem<'p, 'a>) -> Self {
        let current =
            Derivation { selection: vec![0; problem.constraints.len()], ..Derivation::default() };
        Self {
            problem,
            current,
            longest_failure: Derivation::default(),
            abandoned: Vec::new(),
            has_started: false,
            is_solved: false,
            forks: Vec::new(),
        }
    }

    /// The next set that is ready for step 6.
    pub fn next(&mut self, tick: Tick) -> Result<Option<Set<'a>>, Exhausted> {
        if std::mem::take(&mut self.is_solved) {
            self.abandon();
        }
        loop {
            tick()?;
            let outcome = if let Some(mut set) = self.next_alternative() {
                self.step_three(&mut set, tick).and_then(|_| self.steps(set, tick))
            } else if self.next_selection() {
                self.steps(self.selected_set(&self.current.selection), tick)
            } else {
                return Ok(None);
            };
            match outcome {
                Ok(set) => {
                    self.is_solved = true;
                    return Ok(Some(set));
                }
                Err(Stop::Exhausted(why)) => return Err(why),
                Err(Stop::Forked) => {}
                Err(Stop::Failed(step, clash)) => {
                    self.current.events.push((step, Event::Failed(clash)));
                    if self.current.events.len() > self.longest_failure.events.len() {
                        self.longest_failure = self.current.clone();
                    }
                    self.abandon();
                }
            }
        }
    }

    fn abandon(&mut self) {
        if self.abandoned.len() < ABANDONED_KEPT {
            self.abandoned.push(self.current.clone());
        }
        self.current.earlier += 1;
    }

    /// Steps 1 to 5.
    fn steps(&mut self, mut set: Set<'a>, tick: Tick) -> Result<Set<'a>, Stop<'a>> {
        let delta = self.problem.delta;
        loop {
            // Step 1
            while let Some(step) = rules::step_one(delta, &set) {
                tick().map_err(Stop::Exhausted)?;
                self.apply(1, step, &mut set);
            }
            // Step 2
            if let Some(clash) = rules::clash(&set) {
                return Err(Stop::Failed(2, clash));
            }
            if let Some(choice) = rules::expand_lb(delta, &mut set) {
                return Err(self.fork(2, choice, set));
            }
            // Steps 3 and 4
            if self.step_three(&mut set, tick)? {
                continue;
            }
            // Step 5. Repair: (sub-elim) can leave a variable with two bounds, so step 1 follows it.
            if let Some(step) = repairs::resume_rest(delta, &set).or_else(|| rules::sub_elim(&set))
            {
                self.apply(5, step, &mut set);
                self.substitute(5, &mut set, tick)?;
            } else if let Some(choice) = repairs::witness(&self.problem, &set) {
                return Err(self.fork(5, choice, set));
            } else if let Some(step) = repairs::resume_bounds(delta, &set) {
                self.apply(5, step, &mut set);
            } else {
                return Ok(set);
            }
        }
    }

    fn step_three(&mut self, set: &mut Set<'a>, tick: Tick) -> Result<bool, Stop<'a>> {
        self.substitute(3, set, tick)
    }

    /// Applies (subst) exhaustively, and says whether the set has changed.
    fn substitute(&mut self, step: u8, set: &mut Set<'a>, tick: Tick) -> Result<bool, Stop<'a>> {
        let before = set.solved.len();
        let failed = |clash| Stop::Failed(step, clash);
        while let Some(equation) = rules::subst(self.problem.delta, set).map_err(failed)? {
            tick().map_err(Stop::Exhausted)?;
            self.current.events.push((step, Event::Subst(equation)));
        }
        Ok(set.solved.len() > before)
    }

    fn apply(&mut self, number: u8, step: Step<'a>, set: &mut Set<'a>) {
        set.apply(&step);
        self.current.events.push((number, Event::Rule(step)));
    }

    fn fork(&mut self, step: u8, choice: Choice<'a>, set: Set<'a>) -> Stop<'a> {
        if choice.alternatives.is_empty() {
            return Stop::Failed(
                step,
                Clash { constraints: choice.premises, reason: "no such type" },
            );
        }
        self.forks.push(Fork {
            step,
            set,
            choice,
            next: 0,
            event_count: self.current.events.len(),
        });
        Stop::Forked
    }

    /// The set for the next alternative of the latest choice that has one left.
    fn next_alternative(&mut self) -> Option<Set<'a>> {
        let fork = self.forks.last_mut()?;
        let (mut set, taken) = (fork.set.clone(), fork.next);
        for &constraint in &fork.choice.alternatives[taken] {
            set.add(constraint);
            if let Constraint::Sub(var, _) = constraint
                && let TyKind::Var(index) = var.kind()
            {
                set.var_count = set.var_count.max(index + 1);
            }
        }
        self.current.events.truncate(fork.event_count);
        self.current.events.push((fork.step, Event::Chose(fork.choice.clone(), taken)));
        fork.next += 1;
        if fork.next == fork.choice.alternatives.len() {
            self.forks.pop();
        }
        Some(set)
    }

    /// Moves to the next combination of alternatives of the or-constraints, if there is one.
    fn next_selection(&mut self) -> bool {
        self.current.events.clear();
        let ors = &self.problem.constraints;
        if !self.has_started {
            self.has_started = ors.iter().all(|or| !or.alternatives.is_empty());
            return self.has_started;
        }
        let selection = &mut self.current.selection;
        let Some(last) = (0..ors.len()).rfind(|&i| selection[i] + 1 < ors[i].alternatives.len())
        else {
            return false;
        };
        selection[last] += 1;
        selection[last + 1..].fill(0);
        true
    }

    /// Each or-constraint, with the alternative that the current branch takes.
    pub fn selected(&self) -> impl Iterator<Item = (&OrConstraint<'a>, &Alternative<'a>)> {
        let pairs = self.problem.constraints.iter().zip(&self.current.selection);
        pairs.map(|(or, &taken)| (or, &or.alternatives[taken]))
    }

    /// The paper's `C'`, for one alternative of each or-constraint.
    pub fn selected_set(&self, selection: &[usize]) -> Set<'a> {
        let mut set = Set { var_count: self.problem.var_count, ..Set::default() };
        for (or, &taken) in self.problem.constraints.iter().zip(selection) {
            let alternative = &or.alternatives[taken];
            alternative.constraints.iter().for_each(|&constraint| set.add(constraint));
            set.delayed.extend(&alternative.delayed);
        }
        set
    }
}
