//! All maximal typings of a method that the rest of the program allows.

use fgj_source::{Budget, Diagnostic};
use fgj_types::{ClassId, Completion, MethodId, Program, Signature};
use rustc_hash::FxHashMap;

use crate::calls::CallGraph;
use crate::environment::Environment;
use crate::groups::GroupId;
use crate::schedule::Scheduler;
use crate::solver::{Listed, Premise, Problem, Recursion, Request, Rules, Solver, Stop, Typing};
use crate::{Options, Typings, report};

/// The conflicts that a method gets for typings with types that the search has to make up.
const PATIENCE: u64 = 20_000;

/// A search ends once so many of the typings that it found were covered by listed ones.
const FRUITLESS: usize = 500;

pub(crate) struct Lister<'p, 'a> {
    calls: CallGraph,
    scheduler: Scheduler<'p, 'a>,
    /// A second solver, to compare typings while the first is in the middle of its search.
    judge: Solver<'p, 'a>,
    strict: bool,
    /// Whether a method's signature covers all its typings, whatever its callers ask.
    principal: FxHashMap<MethodId, bool>,
}

impl<'p, 'a> Lister<'p, 'a> {
    pub fn new(program: &'p Program<'a>, options: Options<'p>) -> Result<Self, Diagnostic> {
        let env = Environment::new(program);
        let calls = CallGraph::new(&env);
        let mut scheduler = Scheduler::new(Solver::new(env, options.budget), options.strict);
        scheduler.run(&calls.callees_first());
        if let Some(limit) =
            scheduler.diagnostics.pop_if(|last| last.severity() == fgj_source::Severity::Limit)
        {
            return Err(limit);
        }
        let judge = Solver::new(
            Environment::without_methods(program),
            Budget { progress: None, ..options.budget },
        );
        Ok(Self {
            calls,
            scheduler,
            judge,
            strict: options.strict,
            principal: FxHashMap::default(),
        })
    }

    pub fn typings(
        &mut self,
        preferred: &Completion<'a>,
        method: MethodId,
        limit: usize,
    ) -> Result<Typings<'a>, Diagnostic> {
        let mut typings =
            Typings { method, signatures: vec![preferred.signatures[method]], cut_short: false };
        let group = self.scheduler.solver.env.groups.inferring(method);
        if let Some(group) = group.filter(|&group| self.scheduler.is_solved(group))
            && !self.is_principal(method)
        {
            let outcome = self.list(group, &mut typings, limit);
            outcome.map_err(|stop| report::limit(&self.scheduler.solver, &stop))?;
        }
        typings.cut_short |= typings.signatures.len() > limit;
        typings.signatures.truncate(limit);
        Ok(typings)
    }

    /// Solves the method together with all that it may call and all that may call it.
    fn list(
        &mut self,
        group: GroupId,
        typings: &mut Typings<'a>,
        limit: usize,
    ) -> Result<(), Stop> {
        let mut groups = self.calls.neighbourhood(group);
        groups.retain(|&group| self.scheduler.is_solved(group));
        let mut problem: Vec<_> = groups.iter().map(|&g| (self.scheduler.rank(g), g)).collect();
        problem.sort_unstable();
        let is_polymorphic = |&group| self.scheduler.recursion(group) == Recursion::Polymorphic;
        let recursion = match groups.iter().any(is_polymorphic) {
            true => Recursion::Polymorphic,
            false => Recursion::Monomorphic,
        };
        let rules = Rules { recursion, guesses: Some(0), ..Rules::new(self.strict) };
        let listed = self.rounds(&problem, rules, typings, limit)?;
        typings.cut_short = matches!(listed, Listed::Partly)
            || listed.rests_on(|premise| premise == Premise::Depth);

        if self.may_recur_through_overrides(&listed) {
            let listed = self.rounds(&problem, self.through_overrides(), typings, limit)?;
            typings.cut_short |= matches!(listed, Listed::Partly);
        }
        Ok(())
    }

    /// There may be no end to the typings, so those that need fewer guesses come first.
    fn rounds(
        &mut self,
        problem: &Problem,
        mut rules: Rules,
        typings: &mut Typings<'a>,
        limit: usize,
    ) -> Result<Listed, Stop> {
        loop {
            let listed = self.round(problem, &rules, typings, limit)?;
            if !listed.rests_on(|premise| premise == Premise::Guesses) {
                return Ok(listed);
            }
            let spent = self.scheduler.solver.conflicts();
            rules.patience = Some(rules.patience.map_or(PATIENCE, |p| p.saturating_sub(spent)));
            rules.guesses = rules.guesses.map(|guesses| guesses + 1);
        }
    }

    /// Adds the typings that can be found under one set of rules.
    fn round(
        &mut self,
        problem: &Problem,
        rules: &Rules,
        typings: &mut Typings<'a>,
        limit: usize,
    ) -> Result<Listed, Stop> {
        let (solver, judge) = (&mut self.scheduler.solver, &mut self.judge);
        let (method, found) = (typings.method, &mut typings.signatures);
        let class = solver.env.program[method].class;
        let (mut fruitless, arities) = (0, solver.env.arities.clone());
        let listed = loop {
            let listed = solver.list(problem, rules, method, found.clone(), |typing| {
                let Typing { signature, lean } = typing;
                let is_lean = signature == lean || judge.covers(class, signature, lean);
                let typing = if is_lean { lean } else { signature };
                fruitless += usize::from(!keep_maximal(judge, class, found, typing));
                found.len() <= limit && fruitless < FRUITLESS
            });
            let Err(Stop::Requests(requests)) = listed else { break listed };
            let grant = |request: &Request| match *request {
                Request::Arity { group, count } => solver.env.arities.guess(group, count),
                Request::Signature(_) => false,
            };
            if !requests.iter().any(grant) {
                break Ok(Listed::Partly);
            }
        };
        solver.env.arities = arities;
        listed
    }

    /// The paper finds typings in which an override calls its own family at other type arguments.
    fn may_recur_through_overrides(&self, listed: &Listed) -> bool {
        let groups = &self.scheduler.solver.env.groups;
        let has_overrides = |group: GroupId| groups.all[group].methods.len() > 1;
        listed.rests_on(|premise| {
            matches!(premise, Premise::Monomorphic(m) if groups.of[m].is_some_and(has_overrides))
        })
    }

    fn through_overrides(&self) -> Rules {
        Rules {
            recursion: Recursion::ThroughOverrides,
            guesses: Some(0),
            patience: Some(PATIENCE / 10),
            ..Rules::new(self.strict)
        }
    }

    /// Most methods have one typing, and showing so takes only their own group.
    fn is_principal(&mut self, method: MethodId) -> bool {
        if let Some(&known) = self.principal.get(&method) {
            return known;
        }
        let env = &self.scheduler.solver.env;
        let Some(group) = env.groups.inferring(method) else { return true };
        let Some(signature) = env.signatures[method] else { return false };
        self.principal.insert(method, false);
        let (class, rules) = (env.program[method].class, self.through_overrides());
        let is_covered = |typing: Typing<'a>| self.judge.covers(class, signature, typing.signature);
        let listed =
            self.scheduler.solver.list(&[(0, group)], &rules, method, vec![signature], is_covered);
        let Ok(Listed::Fully(premises)) = listed else { return false };
        let is_principal = premises.into_iter().all(|premise| match premise {
            // A wider result for the callee would leave its overrides more room.
            Premise::Signature(callee) => {
                let family = self.scheduler.solver.env.overrides.subtree(callee);
                family.into_iter().all(|method| self.is_principal(method))
            }
            Premise::Monomorphic(_) => self.scheduler.recursion(group) == Recursion::Monomorphic,
            Premise::Depth | Premise::Guesses => false,
            Premise::Constraint(_) | Premise::WithinClass(_) | Premise::Nameable => true,
        });
        self.principal.insert(method, is_principal);
        is_principal
    }
}

/// A typing takes the place of the first one that it covers. False if another covers it.
fn keep_maximal<'a>(
    judge: &mut Solver<'_, 'a>,
    class: ClassId,
    found: &mut Vec<Signature<'a>>,
    typing: Signature<'a>,
) -> bool {
    if found.iter().any(|&other| judge.covers(class, other, typing)) {
        return false;
    }
    let mut unplaced = Some(typing);
    found.retain_mut(|other| {
        !judge.covers(class, typing, *other) || unplaced.take().map(|new| *other = new).is_some()
    });
    found.extend(unplaced);
    true
}
