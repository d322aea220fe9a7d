//! The order in which groups are solved, and what to do when one fails.
//!
//! Each group commits to the typing it prefers. A call to a group that has no signatures yet has
//! that group solved first, and if that leads back to the caller, they are solved as one *cluster*.
//! A caller that fails because of earlier signatures *reopens* them: it is solved together with
//! those callees, and the ones that it changes stay in its cluster. Clusters only grow, so this ends.

mod attempt;
mod clusters;

use fgj_source::Diagnostic;
use fgj_types::{Completion, MethodId};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use self::attempt::{Attempt, Next};
use self::clusters::{Clusters, State};
use crate::groups::GroupId;
use crate::report;
use crate::solver::{Premise, Problem, Recursion, Request, Rules, Solution, Solver, Stop};

/// After reopening so often, a cluster takes in callees that the conflict did not name.
const NARROW_ROUNDS: u32 = 4;

/// After changing so often under its callers, a cluster takes them in.
const REVISIONS: u32 = 3;

/// The errors that are looked for in one cluster.
const MOST_ERRORS: usize = 20;

pub(crate) struct Scheduler<'p, 'a> {
    pub solver: Solver<'p, 'a>,
    pub completion: Completion<'a>,
    pub diagnostics: Vec<Diagnostic>,
    strict: bool,
    clusters: Clusters,
    queue: Vec<GroupId>,
    stack: Vec<Attempt>,
}

impl<'p, 'a> Scheduler<'p, 'a> {
    pub fn new(solver: Solver<'p, 'a>, strict: bool) -> Self {
        let mut completion = Completion::start(solver.env.program);
        for (method, given) in solver.env.groups.given.iter_enumerated() {
            completion.signatures[method] = given.unwrap_or(completion.signatures[method]);
        }
        Self {
            clusters: Clusters::new(solver.env.groups.all.indices()),
            completion,
            solver,
            diagnostics: Vec::new(),
            strict,
            queue: Vec::new(),
            stack: Vec::new(),
        }
    }

    /// Stops early only at a limit.
    pub fn run(&mut self, order: &[GroupId]) {
        self.queue.extend(order.iter().rev());
        while let Some(group) = self.queue.pop() {
            self.start(group);
            while !self.stack.is_empty() {
                if let Err(limit) = self.step() {
                    return self.diagnostics.push(report::limit(&self.solver, &limit));
                }
            }
        }
    }

    pub fn is_solved(&self, group: GroupId) -> bool {
        self.clusters.is_solved(group)
    }

    pub fn rank(&self, group: GroupId) -> u32 {
        self.clusters.rank(group)
    }

    pub fn recursion(&self, group: GroupId) -> Recursion {
        self.clusters[group].recursion
    }

    fn attempt(&mut self) -> &mut Attempt {
        self.stack.last_mut().expect("a cluster is being solved")
    }

    /// Has a group's cluster solved before whatever is being solved now.
    fn start(&mut self, group: GroupId) {
        let leader = self.clusters.leader(group);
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
        if let Some(group) = self.attempt().needs.pop() {
            self.start(group);
            return Ok(());
        }
        let top = self.stack.len() - 1;
        let problem = self.problem(&self.stack[top]);
        if problem.iter().any(|&(_, group)| self.recursion(group) == Recursion::Polymorphic) {
            self.attempt().allow_polymorphic_recursion();
        }
        let Attempt { rules, errors, .. } = &self.stack[top];
        let outcome = match errors {
            0 => self.solver.solve(&problem, rules).map(Some),
            _ => self.solver.satisfy(&problem, rules).map(|()| None),
        };
        match outcome {
            Ok(Some(solution)) if self.strict && self.reopen_cycles(&problem, &solution) => {}
            Ok(Some(solution)) => self.commit(&problem, solution),
            Ok(None) => self.give_up(),
            Err(Stop::Requests(requests)) => requests.into_iter().for_each(|r| self.grant(r)),
            Err(stop) => return self.recover(&problem, stop),
        }
        Ok(())
    }

    fn problem(&self, attempt: &Attempt) -> SmallVec<[(u32, GroupId); 4]> {
        let mut leaders: SmallVec<[GroupId; 4]> = smallvec![attempt.leader];
        leaders.extend(attempt.reopened.iter().map(|&group| self.clusters.leader(group)));
        leaders.sort_unstable();
        leaders.dedup();
        let groups = leaders.iter().flat_map(|&leader| &self.clusters[leader].members);
        let mut problem: SmallVec<_> = groups.map(|&group| (self.rank(group), group)).collect();
        problem.sort_unstable();
        problem
    }

    fn is_in(&self, problem: &Problem, group: GroupId) -> bool {
        problem.binary_search(&(self.rank(group), group)).is_ok()
    }

    /// The group of a body. `None` is the main expression.
    fn group_of(&self, body: Option<MethodId>) -> Option<GroupId> {
        let groups = &self.solver.env.groups;
        body.map_or(Some(groups.all.last_idx()), |method| groups.of[method])
    }

    fn grant(&mut self, request: Request) {
        match request {
            Request::Signature(group) => self.attempt().needs.push(group),
            Request::Arity { group, count } => {
                if self.solver.env.arities.guess(group, count) {
                    self.attempt().reopened.push(group);
                }
            }
        }
    }

    /// Finds something to change after a search that failed, or else reports it.
    fn recover(&mut self, problem: &Problem, stop: Stop) -> Result<(), Stop> {
        let (next, limit) = match stop {
            Stop::Conflict(premises) => {
                if self.reopen(problem, &premises) || self.guess_again(problem) {
                    return Ok(());
                }
                (self.attempt().relax(premises), Stop::TooDeep)
            }
            Stop::GaveUp => (self.attempt().fall_back(), stop),
            limit => return Err(limit),
        };
        match next {
            Next::Retry => {}
            Next::Report(premises, recursion) => self.report(problem, premises, recursion),
            Next::GiveUp => self.give_up(),
            Next::Undecided => return Err(limit),
        }
        Ok(())
    }

    /// Adds to the attempt the callees whose signatures are in the conflict, if there are any.
    fn reopen(&mut self, problem: &Problem, premises: &[Premise]) -> bool {
        let callee = |premise: &Premise| match *premise {
            Premise::Signature(method) => self.solver.env.groups.of[method],
            _ => None,
        };
        let mut callees: Vec<_> = premises.iter().filter_map(callee).collect();
        if callees.is_empty() {
            return false;
        }
        // Doubling the problem keeps a demand that travels down a long chain of calls linear.
        if self.attempt().rounds >= NARROW_ROUNDS {
            let seen = problem.iter().map(|&(_, group)| group).collect();
            self.clusters.add_callees(&mut callees, seen, problem.len());
        }
        self.attempt().rounds += 1;
        self.attempt().reopened.extend(callees);
        true
    }

    /// A group that is solved again may come to call one of its own callers. The solver sees only
    /// the cycles within a problem, so for `--strict` this adds such callers, if there are any.
    fn reopen_cycles(&mut self, problem: &Problem, solution: &Solution) -> bool {
        if !problem.iter().any(|&(_, group)| self.clusters.is_ranked(group)) {
            return false;
        }
        let mut seen: FxHashSet<_> = problem.iter().map(|&(_, group)| group).collect();
        let callees = solution.uses.iter().filter_map(|&(_, callee)| self.group_of(Some(callee)));
        let mut reached = callees.filter(|&g| self.is_solved(g) && seen.insert(g)).collect();
        self.clusters.add_callees(&mut reached, seen, usize::MAX);
        reached.retain(|&g| self.clusters.callees(g).iter().any(|&g| self.is_in(problem, g)));
        self.attempt().reopened.extend(&reached);
        !reached.is_empty()
    }

    /// Tries other guesses at arities. If none helps, an error is best explained with the first ones.
    fn guess_again(&mut self, problem: &Problem) -> bool {
        let attempt = self.stack.last_mut().expect("a cluster is being solved");
        let arities = &mut self.solver.env.arities;
        let is_involved = |group| problem.iter().any(|&(_, member)| member == group);
        if attempt.keeps_guesses {
            return false;
        }
        arities.refuse_latest(is_involved) || {
            attempt.keeps_guesses = arities.forgive(is_involved);
            attempt.keeps_guesses
        }
    }

    fn commit(&mut self, problem: &Problem, solution: Solution<'a>) {
        let Attempt { leader, reopened, rules, .. } = self.stack.pop().expect("it was solved");
        let mut joining: SmallVec<[_; 4]> =
            reopened.into_iter().filter(|&group| !self.is_solved(group)).collect();
        let mut outdated = Vec::new();
        for (method, signature) in solution.signatures {
            self.solver.env.signatures[method] = Some(signature);
            if std::mem::replace(&mut self.completion.signatures[method], signature) != signature {
                let group = self.group_of(Some(method)).expect("it was in the problem");
                joining.push(group);
                outdated.extend(self.clusters.take_callers(group));
            }
        }
        for (expr, type_args) in solution.type_args {
            self.completion.type_args[expr] = type_args;
        }
        for (caller, callee) in solution.uses {
            if let Some((caller, callee)) = self.group_of(caller).zip(self.group_of(Some(callee))) {
                self.clusters.add_call(caller, callee);
            }
        }
        joining.into_iter().for_each(|group| self.clusters.merge(leader, group));
        self.clusters.mark_solved(leader, rules.recursion);

        outdated.retain(|&caller| {
            self.clusters.leader(caller) != leader
                && self.is_solved(caller)
                && !self.is_in(problem, caller)
        });
        if !outdated.is_empty() {
            self.revise(leader, outdated);
        }
    }

    /// Has the callers of a cluster solved again, because signatures that they used have changed.
    fn revise(&mut self, leader: GroupId, mut callers: Vec<GroupId>) {
        self.clusters[leader].revisions += 1;
        if self.clusters[leader].revisions > REVISIONS {
            callers.drain(..).for_each(|caller| self.clusters.merge(leader, caller));
            callers.push(leader);
        }
        let env = &mut self.solver.env;
        for caller in callers {
            if self.clusters.mark_waiting(caller) {
                let members = self.clusters[caller].members.iter();
                for &method in members.flat_map(|&group| &env.groups.all[group].methods) {
                    env.signatures[method] = env.groups.given[method];
                }
                self.queue.push(self.clusters.leader(caller));
            }
        }
    }

    /// Reports a conflict, and goes on without its constraints.
    fn report(&mut self, problem: &Problem, premises: Vec<Premise>, recursion: Recursion) {
        let rules = Rules { recursion, ..self.attempt().rules.clone() };
        let explanation = report::conflict(&mut self.solver, problem, &rules, premises);
        self.diagnostics.push(explanation.diagnostic);
        let attempt = self.attempt();
        attempt.errors += 1;
        match explanation.minimal.filter(|_| attempt.errors < MOST_ERRORS) {
            Some(constraints) => attempt.go_on_without(constraints),
            None => self.give_up(),
        }
    }

    /// Leaves the cluster on top of the stack without a typing. The callees that it reopened keep
    /// theirs.
    fn give_up(&mut self) {
        let Attempt { leader, .. } = self.stack.pop().expect("it was tried");
        self.clusters[leader].state = State::Failed;
        let env = &mut self.solver.env;
        for &group in &self.clusters[leader].members {
            env.failed.insert(group);
            for &method in &env.groups.all[group].methods {
                let written = || env.program[method].written.signature(&env.program.types);
                let signature = env.groups.given[method].unwrap_or_else(written);
                (env.signatures[method], self.completion.signatures[method]) =
                    (Some(signature), signature);
            }
        }
    }
}
