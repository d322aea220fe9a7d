//! The order in which units are solved, and what to do when one fails.
//!
//! Each unit commits to the typing it prefers. One that needs a signature which is not there yet
//! has that solved first, and if that leads back to it, they are solved as one *cluster*. A caller,
//! an override or a lambda is a *user* of a signature. A user that fails because of earlier
//! signatures *reopens* them: it is solved together with their clusters, and those that it changes
//! stay in its own. Clusters only grow, so this ends. `strangers` says whose signatures are left
//! alone for longest, and `attempt` what is given up when there is nothing left to reopen.

mod attempt;
mod clusters;
mod failure;
mod order;
mod strangers;
mod trial;

use std::rc::Rc;

use fgj_source::Diagnostic;
use fgj_types::{Completion, MethodId};
use rustc_hash::FxHashSet;

use self::attempt::{Attempt, Next};
pub(crate) use self::clusters::Clusters;
use self::clusters::State;
use self::failure::Reporter;
use self::order::LikelyCalls;
use crate::Options;
use crate::budgets::{NARROW_REOPENINGS, REVISIONS, SAMPLE};
use crate::environment::{Environment, Progress, UnitId};
use crate::problem::{Problem, Recursion, Request, Stop, Terms};
use crate::reason::Premise;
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
    strict: bool,
    queue: Vec<UnitId>,
    stack: Vec<Attempt>,
    reporter: Option<Reporter<'p>>,
}

impl<'p, 'a> Scheduler<'p, 'a> {
    /// Solves the whole program. It stops early only at a limit.
    pub fn run(env: &'p Environment<'p, 'a>, options: Options<'p>) -> Self {
        let mut scheduler = Self::new(env, options);
        scheduler.queue.extend(scheduler.calls.callees_first().into_iter().rev());
        if let Err(limit) = scheduler.finish() {
            scheduler.diagnostics.push(report::limit(&scheduler.solver, &limit));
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
            strict: options.strict,
            queue: Vec::new(),
            stack: Vec::new(),
            reporter: Some(Reporter::new(env, options)),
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
                self.stack.push(Attempt::new(leader, self.strict));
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
        if is_polymorphic {
            attempt.allow_polymorphic_recursion();
        }
        let outcome = match attempt.errors {
            0 => self.solver.solve(&problem, &attempt.terms).map(Some),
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

    /// A search stops at the first signature that is missing. So when it does that again, all that
    /// the problem is likely to need are solved, and it need not start over for each.
    fn look_ahead(&mut self, problem: &Problem, requests: &[Request]) {
        if std::mem::replace(&mut self.attempt().has_waited, true) {
            let mut likely = self.namesakes_of_strangers(requests);
            likely.extend(problem.iter().flat_map(|&(_, unit)| self.calls.callees(unit)));
            likely.retain(|&unit| self.clusters[unit].state == State::Waiting);
            self.attempt().needs.extend(likely);
        }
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

    /// Finds something to change after a search that failed, or else reports it.
    fn recover(&mut self, problem: &Problem, stop: Stop) -> Result<(), Stop> {
        let (next, limit) = match stop {
            Stop::Conflict(premises) => {
                if (self.has_dearer_callee(&premises) && self.hear_a_caller(&premises))
                    || self.reopen(problem, &premises)
                    || self.hear_a_caller(&premises)
                    || self.guess_again(problem, &premises)
                {
                    return Ok(());
                }
                if !self.needs_a_verdict() && premises.contains(&Premise::NoStranger) {
                    self.give_up();
                    return Ok(());
                }
                let attempt = self.stack.last_mut().expect("a cluster is being solved");
                (attempt.relax(premises, &mut self.solver.theory.progress), Stop::TooDeep)
            }
            Stop::GaveUp => (self.attempt().fall_back(), stop),
            limit => return Err(limit),
        };
        match next {
            Next::Retry => {}
            Next::Report(premises, terms) => {
                let terms = Terms { guesses_strangers: false, lost: 0, ..terms };
                match self.conflict_without_strangers(&terms) {
                    Some((problem, premises)) => self.report(&problem, premises, &terms),
                    None => self.report(problem, premises, &terms),
                }
            }
            Next::GiveUp => self.give_up(),
            Next::Undecided => return Err(limit),
        }
        Ok(())
    }

    /// Adds to the attempt a cluster whose signatures are in the conflict, if there is one. It is
    /// the one that chose last, as the earlier ones have the first claim to what they prefer.
    fn reopen(&mut self, problem: &Problem, premises: &[Premise]) -> bool {
        let relied_on = premises.iter().filter_map(|premise| match *premise {
            Premise::Signature(method) | Premise::Inherited(method) => Some(self.unit(method)),
            _ => None,
        });
        let may_look_further =
            premises.iter().any(|p| matches!(p, Premise::Near(_) | Premise::NoStranger));
        let mut units = self.first_to_reopen(problem, relied_on.collect(), may_look_further);
        let Some(&latest) = units.iter().max_by_key(|&&unit| self.clusters.rank(unit)) else {
            return false;
        };
        if self.attempt().rounds < NARROW_REOPENINGS {
            units = vec![latest];
        } else if self.attempt().rounds >= 2 * NARROW_REOPENINGS {
            let seen = problem.iter().map(|&(_, unit)| unit).collect();
            self.clusters.add_callees(&mut units, seen, problem.len());
        }
        let lost = units.iter().map(|&unit| self.clusters[unit].conflicts as usize).max();
        self.attempt().terms.lost += lost.unwrap_or(0);
        self.attempt().rounds += 1;
        self.attempt().reopened.extend(units);
        true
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

    /// Tries other guesses at arities, before any preference is given up for them. If none helps, an
    /// error is best explained with the first ones.
    fn guess_again(&mut self, problem: &Problem, premises: &[Premise]) -> bool {
        let attempt = self.stack.last_mut().expect("a cluster is being solved");
        let (arities, families) = (&mut self.solver.theory.progress.arities, &self.env.families);
        let is_involved = |family| problem.iter().any(|&(_, unit)| families.family(unit) == family);
        let is_preference =
            |p: &Premise| matches!(p, Premise::Near(_) | Premise::NoStranger | Premise::Quiet(_));
        if attempt.keeps_guesses || premises.iter().any(is_preference) {
            return false;
        }
        arities.refuse_latest(is_involved) || {
            attempt.keeps_guesses = arities.forgive(is_involved);
            attempt.keeps_guesses
        }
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
            self.completion.type_args[expr] = type_args;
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
