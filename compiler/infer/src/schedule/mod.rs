//! The order in which units are solved, and what to do when one fails.
//!
//! Each unit commits to the typing it prefers. One that needs a signature which is not there yet
//! has that solved first, and if that leads back to it, they are solved as one *cluster*. A caller,
//! an override or a lambda is a *user* of a signature. A user that fails because of earlier
//! signatures *reopens* them: it is solved together with their clusters, and those that it changes
//! stay in its own. Clusters only grow, so this ends. `recovery` says what is tried after a failure,
//! `strangers` whose signatures are left alone for longest, and `attempt` what is given up when there
//! is nothing left to reopen. `suspicion` is for when the time runs out first.

mod attempt;
mod clusters;
mod failure;
mod order;
mod paged;
mod precedents;
mod recovery;
mod strangers;
mod suspicion;
mod trial;
mod waiting;

use std::rc::Rc;

use fgj_source::{Diagnostic, Exhausted};
use fgj_types::{Completion, MethodId};
use rustc_hash::FxHashSet;

use self::attempt::Attempt;
pub(crate) use self::clusters::Clusters;
use self::clusters::State;
use self::failure::Reporter;
use self::order::LikelyCalls;
pub use self::precedents::Precedents;
use crate::Options;
use crate::budgets::{PATIENCE, REVISIONS, SAMPLE};
use crate::environment::{Environment, Progress, UnitId};
use crate::problem::{Problem, Recursion, Request, Stop};
use crate::report;
use crate::solver::Solver;
use crate::theory::Solution;

pub(crate) struct Scheduler<'p, 'a> {
    pub solver: Solver<'p, 'a>,
    pub clusters: Clusters,
    pub completion: Completion<'a>,
    pub diagnostics: Vec<Diagnostic>,
    env: &'p Environment<'p, 'a>,
    calls: Rc<LikelyCalls<'p, 'a>>,
    precedents: Option<&'p Precedents<'a>>,
    strict: bool,
    /// Once the program is known to have an error: the conflicts of the searches that have failed since.
    since_error: Option<u64>,
    queue: Vec<UnitId>,
    stack: Vec<Attempt>,
    reporter: Option<Reporter<'p>>,
}

impl<'p, 'a> Scheduler<'p, 'a> {
    /// Solves the whole program. It stops early only at a limit.
    pub fn run(
        env: &'p Environment<'p, 'a>,
        precedents: Option<&'p Precedents<'a>>,
        options: Options<'p>,
    ) -> Self {
        let mut scheduler = Self { precedents, ..Self::new(env, options) };
        scheduler.queue.extend(scheduler.calls.order.iter().rev());
        if let Err(limit) = scheduler.finish() {
            let is_late = matches!(limit, Stop::Exhausted(Exhausted::Timeout));
            let is_due = is_late && scheduler.diagnostics.is_empty();
            let suspicion = is_due.then(|| scheduler.suspicion(options)).flatten();
            scheduler.diagnostics.push(match suspicion {
                Some(error) => report::unproved(error),
                None => report::limit(&scheduler.solver, &limit),
            });
        }
        scheduler
    }

    fn new(env: &'p Environment<'p, 'a>, options: Options<'p>) -> Self {
        let (mut completion, mut progress) = (Completion::start(env.program), Progress::new(env));
        for (method, given) in env.families.given.iter_enumerated() {
            completion.signatures[method] = given.unwrap_or(completion.signatures[method]);
        }
        let functional = env.program.classes.iter().filter_map(|class| class.lambda_method);
        let is_bare = |unit| env.families.is_bare(unit);
        let awaiting =
            functional.filter(|&method| env.families.inferring(method).is_some_and(is_bare));
        progress.awaiting_lambdas.extend(awaiting);
        Self {
            solver: Solver::new(env, progress, options),
            clusters: Clusters::new(&env.families),
            completion,
            diagnostics: Vec::new(),
            env,
            calls: Rc::new(LikelyCalls::new(env)),
            precedents: None,
            strict: options.strict,
            since_error: options.is_rejected.then_some(0),
            queue: Vec::new(),
            stack: Vec::new(),
            reporter: Some(Reporter::new(env, options)),
        }
    }

    /// One that goes on from here by itself, and has no reporter. It keeps no type arguments.
    fn copy<'t>(&self, options: Options<'t>) -> Scheduler<'t, 'a>
    where
        'p: 't,
    {
        let signatures = self.completion.signatures.clone();
        Scheduler {
            solver: Solver::new(self.env, self.solver.theory.progress.clone(), options),
            clusters: self.clusters.clone(),
            completion: Completion { signatures, type_args: <_>::default() },
            diagnostics: Vec::new(),
            env: self.env,
            calls: self.calls.clone(),
            precedents: self.precedents,
            strict: self.strict,
            since_error: None,
            queue: self.queue.clone(),
            stack: self.stack.clone(),
            reporter: None,
        }
    }

    fn finish(&mut self) -> Result<(), Stop> {
        while let Some(unit) = self.queue.pop() {
            self.start(unit);
            while !self.stack.is_empty() {
                self.step()?;
            }
        }
        Ok(())
    }

    fn attempt(&mut self) -> &mut Attempt {
        self.stack.last_mut().expect("a cluster is being solved")
    }

    fn progress(&mut self) -> &mut Progress<'a> {
        &mut self.solver.theory.progress
    }

    fn unit(&self, method: MethodId) -> UnitId {
        self.env.families.unit(method).expect("the library's signatures are given")
    }

    /// Has a unit's cluster solved before whatever is being solved now.
    fn start(&mut self, unit: UnitId) {
        let leader = self.clusters.leader(unit);
        match self.clusters[leader].state {
            State::Solved | State::Failed => {}
            State::Waiting => {
                self.clusters[leader].state = State::Active;
                let now = self.solver.theory.clock.steps();
                self.stack.push(Attempt::new(leader, now, self.strict));
            }
            State::Active => {
                while let Some(inner) = self.stack.pop_if(|top| top.leader != leader) {
                    self.clusters.merge(leader, inner.leader);
                    self.attempt().absorb(inner);
                }
            }
        }
    }

    /// Takes one step with the attempt on top of the stack.
    fn step(&mut self) -> Result<(), Stop> {
        if let Some(unit) = self.attempt().needs.pop() {
            self.start(unit);
            return Ok(());
        }
        let attempt = self.stack.last_mut().expect("a cluster is being solved");
        let units = attempt.reopened.iter().copied().chain([attempt.leader]);
        let problem = self.clusters.problem(units.clone());
        let (mut is_polymorphic, mut is_wide) = (false, false);
        for cluster in units.map(|unit| &self.clusters[unit]) {
            is_polymorphic |= cluster.recursion == Recursion::Polymorphic;
            is_wide |= cluster.wide_results;
        }
        attempt.terms.wide_results |= is_wide;
        if self.since_error.is_some() {
            attempt.terms.patience.get_or_insert(PATIENCE);
        }
        if is_polymorphic {
            attempt.allow_polymorphic_recursion();
        }
        let attempt = self.stack.last().expect("a cluster is being solved");
        let outcome = match attempt.errors {
            0 => (self.recall(&problem))
                .unwrap_or_else(|| self.solver.solve(&problem, &attempt.terms))
                .map(Some),
            _ => self.solver.satisfy(&problem, &attempt.terms).map(|()| None),
        };
        match outcome {
            Ok(Some(solution)) if self.strict && self.reopen_cycles(&problem, &solution) => {}
            Ok(Some(solution)) => self.commit(&problem, solution),
            Ok(None) => self.give_up(),
            Err(Stop::Requests(requests)) => {
                self.look_ahead(&problem, &requests);
                requests.into_iter().rev().for_each(|request| self.grant(request));
            }
            Err(stop) => return self.recover(&problem, stop),
        }
        Ok(())
    }

    fn grant(&mut self, request: Request) {
        let (Request::Signature(method) | Request::Arity { method, .. } | Request::Join(method)) =
            request;
        let (unit, is_known) = (self.unit(method), self.progress().signatures[method].is_some());
        match request {
            Request::Signature(_) => self.attempt().needs.push(unit),
            Request::Arity { count, .. } => {
                let family = self.env.families.family(unit);
                if self.progress().arities.guess(family, count) {
                    self.attempt().reopened.push(unit);
                }
            }
            Request::Join(_) if !is_known => self.attempt().needs.push(unit),
            Request::Join(_) => {
                let earlier = self.with_first_say(unit);
                if earlier.is_empty() {
                    self.attempt().reopened.push(unit);
                    self.attempt().joined.push(unit);
                }
                self.attempt().needs.extend(earlier);
            }
        }
    }

    /// A unit that is solved again may come to call one of its own callers. The solver sees only
    /// the cycles within a problem, so for `--strict` this adds such callers, if there are any.
    fn reopen_cycles(&mut self, problem: &Problem, solution: &Solution) -> bool {
        let clusters = &self.clusters;
        if !problem.iter().any(|&(_, unit)| clusters.is_ranked(unit)) {
            return false;
        }
        let mut seen: FxHashSet<_> = problem.iter().map(|&(_, unit)| unit).collect();
        let callees = solution.uses.iter().map(|&(_, callee)| self.unit(callee));
        let mut reached =
            callees.filter(|&unit| clusters.is_solved(unit) && seen.insert(unit)).collect();
        clusters.add_callees(&mut reached, seen, usize::MAX);
        reached.retain(|&unit| clusters.callees(unit).iter().any(|&c| clusters.is_in(problem, c)));
        self.attempt().reopened.extend(&reached);
        !reached.is_empty()
    }

    fn commit(&mut self, problem: &Problem, solution: Solution<'a>) {
        let Attempt { leader, mut reopened, mut joined, terms, .. } =
            self.stack.pop().expect("it was solved");
        joined.retain(|&unit| solution.uses.iter().any(|&(_, used)| self.unit(used) == unit));
        reopened.retain(|&unit| !self.clusters.is_solved(unit));
        let (mut joining, mut outdated) = (reopened, Vec::new());
        joining.extend(&joined);
        for &(method, signature) in &solution.signatures {
            self.progress().signatures[method] = Some(signature);
            if std::mem::replace(&mut self.completion.signatures[method], signature) != signature {
                let unit = self.unit(method);
                joining.extend(Some(unit).filter(|&unit| self.clusters.leader(unit) != leader));
                outdated.extend(self.clusters.take_users(unit));
            }
        }
        for (expr, type_args) in solution.type_args {
            // A trial keeps none.
            if let Some(kept) = self.completion.type_args.get_mut(expr) {
                *kept = type_args;
            }
        }
        for &(user, method) in &solution.uses {
            self.clusters.add_use(user, self.unit(method));
        }
        joining.into_iter().for_each(|unit| self.clusters.merge(leader, unit));
        self.clusters.mark_solved(leader, &terms);
        self.clusters[leader].conflicts = self.solver.conflicts().try_into().unwrap_or(u32::MAX);
        joined.into_iter().for_each(|unit| self.heard_from_lambda(unit));

        let clusters = &self.clusters;
        outdated.retain(|&user| clusters.is_solved(user) && !clusters.is_in(problem, user));
        if !outdated.is_empty() {
            self.revise(leader, outdated);
        }
    }

    /// The lambdas that have joined an abstract method are its sample. That is enough once one of
    /// them has told its result.
    fn heard_from_lambda(&mut self, unit: UnitId) {
        let method = self.env.families.inferred_by(unit).expect("a lambda joined it");
        let is_told = !self.completion.signatures[method].result.is_object();
        if is_told || self.clusters[unit].members.len() > SAMPLE {
            self.progress().awaiting_lambdas.remove(&method);
        }
    }

    /// Has the users of a cluster solved again, because signatures that they used have changed.
    fn revise(&mut self, leader: UnitId, mut users: Vec<UnitId>) {
        self.clusters[leader].revisions += 1;
        if self.clusters[leader].revisions > REVISIONS {
            users.drain(..).for_each(|user| self.clusters.merge(leader, user));
            users.push(leader);
        }
        let (families, progress) = (&self.env.families, &mut self.solver.theory.progress);
        for user in users.into_iter().rev() {
            if self.clusters.mark_waiting(user) {
                let members = self.clusters[user].members.iter();
                for method in members.filter_map(|&unit| families.inferred_by(unit)) {
                    progress.signatures[method] = None;
                }
                self.queue.push(self.clusters.leader(user));
            }
        }
    }
}
