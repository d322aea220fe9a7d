//! The order in which groups are solved, and what to do when one fails.
//!
//! Each group commits to the typing it prefers. A call to a group that has no signatures yet has
//! that group solved first, and if that leads back to the caller, they are solved as one *cluster*.
//! A caller that fails because of earlier signatures *reopens* them: it is solved together with
//! those callees, and the ones that it changes stay in its cluster. Clusters only grow, so this ends.

use std::rc::Rc;

use fgj_source::Diagnostic;
use fgj_types::Completion;
use index_vec::IndexVec;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use crate::groups::GroupId;
use crate::report;
use crate::solver::{
    Constraint, FIRST_DEPTH, Premise, Problem, Recursion, Request, Rules, Selection, Solution,
    Solver, Stop,
};

/// The deepest that made-up types get before the search is declared too deep.
const LAST_DEPTH: u32 = 4 * FIRST_DEPTH;

/// The conflicts that a search may take to get round a recursion, which is undecidable, or to find
/// one more error in a cluster.
const PATIENCE: u64 = 30_000;

/// After reopening so often, a cluster takes in callees that the conflict did not name.
const NARROW_ROUNDS: u32 = 4;

/// After changing so often under its callers, a cluster takes them in.
const REVISIONS: u32 = 3;

/// The errors that are looked for in one cluster.
const MOST_ERRORS: usize = 20;

const UNRANKED: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Waiting,
    Active,
    Solved,
    Failed,
}

struct Node {
    /// The group that stands for its cluster. The next four fields only count on that one.
    leader: GroupId,
    members: SmallVec<[GroupId; 2]>,
    state: State,
    recursion: Recursion,
    revisions: u32,
    /// When it was first solved. Groups that were solved together for a cycle share a rank.
    rank: u32,
    callers: SmallVec<[GroupId; 2]>,
    callees: SmallVec<[GroupId; 2]>,
}

/// A cluster that is being solved. It waits for the attempt above it on the stack.
struct Attempt {
    leader: GroupId,
    reopened: Vec<GroupId>,
    rounds: u32,
    needs: Vec<GroupId>,
    rules: Rules,
    /// The conflict that deeper types, or else polymorphic recursion, are to get round.
    monomorphic_conflict: Option<Vec<Premise>>,
    /// The constraints of the errors reported so far. What is left may have independent ones.
    reported: FxHashSet<Constraint>,
    errors: usize,
    /// Whether all other guesses at arities have been tried.
    keeps_guesses: bool,
}

pub(crate) struct Scheduler<'p, 'a> {
    pub solver: Solver<'p, 'a>,
    pub completion: Completion<'a>,
    pub diagnostics: Vec<Diagnostic>,
    strict: bool,
    nodes: IndexVec<GroupId, Node>,
    queue: Vec<GroupId>,
    stack: Vec<Attempt>,
    ranks: u32,
}

impl<'p, 'a> Scheduler<'p, 'a> {
    pub fn new(solver: Solver<'p, 'a>, strict: bool) -> Self {
        let nodes = solver.env.groups.all.indices().map(|group| Node {
            leader: group,
            members: smallvec![group],
            state: State::Waiting,
            recursion: Recursion::Monomorphic,
            revisions: 0,
            rank: UNRANKED,
            callers: smallvec![],
            callees: smallvec![],
        });
        let mut completion = Completion::start(solver.env.program);
        for (method, given) in solver.env.groups.given.iter_enumerated() {
            completion.signatures[method] = given.unwrap_or(completion.signatures[method]);
        }
        Self {
            nodes: nodes.collect(),
            completion,
            solver,
            diagnostics: Vec::new(),
            strict,
            queue: Vec::new(),
            stack: Vec::new(),
            ranks: 0,
        }
    }

    /// Stops early only at a limit.
    pub fn run(&mut self, order: &[GroupId]) {
        self.queue.extend(order.iter().rev());
        while let Some(group) = self.queue.pop() {
            self.start(group);
            while !self.stack.is_empty() {
                if let Err(limit) = self.step() {
                    return self.diagnostics.push(*limit);
                }
            }
        }
    }

    pub fn is_solved(&self, group: GroupId) -> bool {
        self.cluster(group).state == State::Solved
    }

    pub fn rank(&self, group: GroupId) -> u32 {
        self.nodes[group].rank
    }

    pub fn recursion(&self, group: GroupId) -> Recursion {
        self.cluster(group).recursion
    }

    fn cluster(&self, group: GroupId) -> &Node {
        &self.nodes[self.nodes[group].leader]
    }

    /// Has a group's cluster solved before whatever is being solved now.
    fn start(&mut self, group: GroupId) {
        let leader = self.nodes[group].leader;
        match self.nodes[leader].state {
            State::Solved | State::Failed => {}
            State::Waiting => {
                self.nodes[leader].state = State::Active;
                self.stack.push(Attempt::new(leader, self.strict));
            }
            State::Active => {
                while let Some(inner) = self.stack.pop_if(|top| top.leader != leader) {
                    self.merge(leader, inner.leader);
                    let outer = self.stack.last_mut().expect("an active cluster is on the stack");
                    outer.reopened.extend(inner.reopened);
                    outer.needs.extend(inner.needs);
                    outer.errors += inner.errors;
                    outer.leave_out(inner.reported);
                }
            }
        }
    }

    fn merge(&mut self, leader: GroupId, other: GroupId) {
        let other = self.nodes[other].leader;
        if other == leader {
            return;
        }
        let members = std::mem::take(&mut self.nodes[other].members);
        members.iter().for_each(|&member| self.nodes[member].leader = leader);
        if self.nodes[other].recursion == Recursion::Polymorphic {
            self.nodes[leader].recursion = Recursion::Polymorphic;
        }
        self.nodes[leader].members.extend(members);
    }

    /// Takes one step with the attempt on top of the stack.
    fn step(&mut self) -> Result<(), Box<Diagnostic>> {
        let top = self.stack.len() - 1;
        if let Some(group) = self.stack[top].needs.pop() {
            self.start(group);
            return Ok(());
        }
        let problem = self.problem(&self.stack[top]);
        if problem.iter().any(|&(_, group)| self.recursion(group) == Recursion::Polymorphic) {
            self.stack[top].allow_polymorphic_recursion();
        }
        let Attempt { rules, errors, .. } = &self.stack[top];
        let outcome = match errors {
            0 => self.solver.solve(&problem, rules).map(Some),
            _ => {
                let rules = Rules { patience: Some(PATIENCE), ..rules.clone() };
                self.solver.satisfy(&problem, &rules).map(|()| None)
            }
        };
        match outcome {
            Ok(Some(solution)) => self.commit(&problem, solution),
            Ok(None) => self.give_up(),
            Err(Stop::Requests(requests)) => requests.into_iter().for_each(|r| self.grant(r)),
            Err(Stop::Conflict(premises)) if self.reopen(&problem, &premises) => {}
            Err(Stop::Conflict(_)) if self.guess_again(&problem) => {}
            Err(Stop::Conflict(premises)) => return self.relax(&problem, premises),
            Err(Stop::GaveUp) if self.fall_back(&problem) => {}
            Err(limit) => return Err(Box::new(report::limit(&self.solver, &limit))),
        }
        Ok(())
    }

    fn problem(&self, attempt: &Attempt) -> SmallVec<[(u32, GroupId); 4]> {
        let mut leaders: SmallVec<[GroupId; 4]> = smallvec![attempt.leader];
        leaders.extend(attempt.reopened.iter().map(|&group| self.nodes[group].leader));
        leaders.sort_unstable();
        leaders.dedup();
        let groups = leaders.iter().flat_map(|&leader| &self.nodes[leader].members);
        let mut problem: SmallVec<_> = groups.map(|&group| (self.rank(group), group)).collect();
        problem.sort_unstable();
        problem
    }

    fn grant(&mut self, request: Request) {
        let attempt = self.stack.last_mut().expect("a request comes from an attempt");
        match request {
            Request::Signature(group) => attempt.needs.push(group),
            Request::Arity(demand) => {
                if self.solver.env.arities.grant(demand) {
                    attempt.reopened.push(demand.group);
                }
            }
        }
    }

    /// Tries other guesses at arities. If none helps, an error is best explained with the first ones.
    fn guess_again(&mut self, problem: &Problem) -> bool {
        let attempt = self.stack.last_mut().expect("a conflict comes from an attempt");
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
        let top = self.stack.len() - 1;
        // Doubling the problem keeps a demand that travels down a long chain of calls linear.
        if self.stack[top].rounds >= NARROW_ROUNDS {
            let mut seen: FxHashSet<_> = problem.iter().map(|&(_, group)| group).collect();
            let mut next = 0;
            while let Some(&group) = callees.get(next).filter(|_| callees.len() < problem.len()) {
                let further = self.nodes[group].callees.iter().copied();
                callees.extend(
                    further.filter(|&callee| self.is_solved(callee) && seen.insert(callee)),
                );
                next += 1;
            }
        }
        self.stack[top].rounds += 1;
        self.stack[top].reopened.extend(callees);
        true
    }

    /// Gives up an assumption that the conflict rests on, or else gives up the cluster.
    fn relax(&mut self, problem: &Problem, premises: Vec<Premise>) -> Result<(), Box<Diagnostic>> {
        let attempt = self.stack.last_mut().expect("a conflict comes from an attempt");
        let is_recursive = premises.iter().any(|p| matches!(p, Premise::Monomorphic(_)));
        let (recursion, has_earlier) =
            (attempt.rules.recursion, attempt.monomorphic_conflict.is_some());
        if premises.contains(&Premise::Nameable) {
            // The program has types all the same, and printing them says what to rename.
            attempt.rules.nameable = false;
        } else if is_recursive && has_earlier {
            self.fall_back(problem);
        } else if is_recursive && recursion == Recursion::Monomorphic {
            match premises.contains(&Premise::Depth) {
                true => {
                    (attempt.rules.depth, attempt.rules.patience) = (LAST_DEPTH, Some(PATIENCE))
                }
                false => attempt.allow_polymorphic_recursion(),
            }
            attempt.monomorphic_conflict = Some(premises);
        } else if is_recursive || !premises.contains(&Premise::Depth) {
            self.report(problem, premises, recursion);
        } else if attempt.rules.depth < LAST_DEPTH {
            attempt.rules.depth *= 2;
        } else if !self.fall_back(problem) {
            return Err(Box::new(report::too_deep(&self.solver)));
        }
        Ok(())
    }

    /// After a search without a verdict, goes on from what was known before. False if nothing was.
    fn fall_back(&mut self, problem: &Problem) -> bool {
        let attempt = self.stack.last_mut().expect("a search comes from an attempt");
        match &attempt.monomorphic_conflict {
            Some(_) if attempt.rules.recursion == Recursion::Monomorphic => {
                attempt.rules.depth = FIRST_DEPTH;
                attempt.allow_polymorphic_recursion();
            }
            Some(earlier) => {
                let earlier = earlier.clone();
                self.report(problem, earlier, Recursion::Monomorphic);
            }
            None if attempt.errors > 0 => self.give_up(),
            None => return false,
        }
        true
    }

    fn commit(&mut self, problem: &Problem, solution: Solution<'a>) {
        let attempt = self.stack.pop().expect("a solution comes from an attempt");
        let leader = attempt.leader;
        let groups = &self.solver.env.groups;
        let revised =
            solution.signatures.iter().filter(|&&(m, new)| self.completion.signatures[m] != new);
        let revised: SmallVec<[_; 4]> =
            revised.filter_map(|&(method, _)| groups.of[method]).collect();
        let unsolved = attempt.reopened.into_iter().filter(|&group| !self.is_solved(group));
        for group in unsolved.chain(revised).collect::<SmallVec<[_; 4]>>() {
            self.merge(leader, group);
        }
        self.nodes[leader].state = State::Solved;
        self.nodes[leader].recursion = attempt.rules.recursion;
        self.ranks += 1;
        for position in 0..self.nodes[leader].members.len() {
            let member = self.nodes[leader].members[position];
            self.nodes[member].rank = self.nodes[member].rank.min(self.ranks);
        }

        let env = &mut self.solver.env;
        let mut outdated = Vec::new();
        for (method, signature) in solution.signatures {
            env.signatures[method] = Some(signature);
            if std::mem::replace(&mut self.completion.signatures[method], signature) != signature {
                let group = env.groups.of[method].expect("it was in the problem");
                outdated.append(&mut std::mem::take(&mut self.nodes[group].callers).into_vec());
            }
        }
        for (expr, type_args) in solution.type_args {
            self.completion.type_args[expr] = type_args;
        }
        for (caller, callee) in solution.uses {
            let caller = caller.map_or(Some(env.groups.all.last_idx()), |m| env.groups.of[m]);
            if let Some((caller, callee)) = caller.zip(env.groups.of[callee])
                && self.nodes[callee].callers.last() != Some(&caller)
            {
                self.nodes[callee].callers.push(caller);
                self.nodes[caller].callees.push(callee);
            }
        }

        let is_current = |group| problem.binary_search(&(self.rank(group), group)).is_ok();
        outdated.retain(|&caller| {
            self.nodes[caller].leader != leader && self.is_solved(caller) && !is_current(caller)
        });
        if !outdated.is_empty() {
            self.nodes[leader].revisions += 1;
        }
        if self.nodes[leader].revisions > REVISIONS && !outdated.is_empty() {
            outdated.drain(..).for_each(|caller| self.merge(leader, caller));
            outdated.push(leader);
        }
        outdated.into_iter().for_each(|group| self.invalidate(group));
    }

    /// Has a cluster solved again, because a signature that it used has changed.
    fn invalidate(&mut self, group: GroupId) {
        let leader = self.nodes[group].leader;
        if std::mem::replace(&mut self.nodes[leader].state, State::Waiting) == State::Waiting {
            return;
        }
        let env = &mut self.solver.env;
        for &method in self.nodes[leader].members.iter().flat_map(|&g| &env.groups.all[g].methods) {
            env.signatures[method] = env.groups.given[method];
        }
        self.queue.push(leader);
    }

    /// Reports a conflict, and goes on without its constraints.
    fn report(&mut self, problem: &Problem, premises: Vec<Premise>, recursion: Recursion) {
        let attempt = self.stack.last_mut().expect("a conflict comes from an attempt");
        let rules = Rules { recursion, ..attempt.rules.clone() };
        let explanation = report::conflict(&mut self.solver, problem, &rules, premises);
        self.diagnostics.push(explanation.diagnostic);
        attempt.errors += 1;
        (attempt.rules, attempt.monomorphic_conflict) = (Rules::new(self.strict), None);
        match explanation.minimal.filter(|_| attempt.errors < MOST_ERRORS) {
            Some(constraints) => attempt.leave_out(constraints),
            None => self.give_up(),
        }
    }

    /// Leaves the cluster on top of the stack without a typing. The callees that it reopened keep
    /// theirs.
    fn give_up(&mut self) {
        let attempt = self.stack.pop().expect("a failure comes from an attempt");
        self.nodes[attempt.leader].state = State::Failed;
        let env = &mut self.solver.env;
        for &group in &self.nodes[attempt.leader].members {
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

impl Attempt {
    fn new(leader: GroupId, strict: bool) -> Self {
        Self {
            leader,
            reopened: Vec::new(),
            rounds: 0,
            needs: Vec::new(),
            rules: Rules::new(strict),
            monomorphic_conflict: None,
            reported: FxHashSet::default(),
            errors: 0,
            keeps_guesses: false,
        }
    }

    fn leave_out(&mut self, constraints: impl IntoIterator<Item = Constraint>) {
        self.reported.extend(constraints);
        if !self.reported.is_empty() {
            self.rules.selection = Selection::Except(Rc::new(self.reported.clone()));
        }
    }

    fn allow_polymorphic_recursion(&mut self) {
        self.rules.recursion = Recursion::Polymorphic;
        self.rules.patience = Some(PATIENCE);
    }
}
