//! All maximal typings of a method that the rest of the program allows.
//!
//! A listing starts with the method's own cluster, and takes in only what turns out to matter. If
//! "there is no other typing" rests on a callee that has several typings, the callee joins. If a
//! typing is found, the users of whatever it changes are solved again, and those that fail join.

mod judge;

use std::ops::ControlFlow;

use fgj_source::{Diagnostic, Severity};
use fgj_types::{MethodId, Signature};
use rustc_hash::FxHashMap;

use self::judge::Judge;
use crate::budgets::{FRUITLESS_TYPINGS, LISTING_PATIENCE, THROUGH_OVERRIDES_PATIENCE};
use crate::environment::{Environment, UnitId};
use crate::problem::{Recursion, Request, Stop, Terms};
use crate::reason::Premise;
use crate::schedule::Scheduler;
use crate::solver::{Coverage, Listed, Solver};
use crate::{Options, Typings, report};

pub(crate) struct Lister<'p, 'a> {
    env: &'p Environment<'p, 'a>,
    solver: Solver<'p, 'a>,
    judge: Judge<'p, 'a>,
    strict: bool,
    /// Whether a method is *principal*: its signature covers every typing that it can have.
    principal: FxHashMap<MethodId, bool>,
    /// The same for a method together with its overrides.
    principal_below: FxHashMap<MethodId, bool>,
}

/// One method's listing, as far as it has got.
struct Listing<'a> {
    typings: Typings<'a>,
    limit: usize,
    /// Their clusters are the problem.
    units: Vec<UnitId>,
    /// The typings that are listed or covered by listed ones.
    met: Vec<Signature<'a>>,
}

impl<'p, 'a> Lister<'p, 'a> {
    pub fn new(env: &'p Environment<'p, 'a>, options: Options<'p>) -> Result<Self, Diagnostic> {
        let Scheduler { mut solver, clusters, mut diagnostics, .. } =
            Scheduler::run(env, None, options);
        if let Some(limit) = diagnostics.pop_if(|last| last.severity() == Severity::Limit) {
            return Err(limit);
        }
        solver.theory.progress.awaiting_lambdas.clear();
        Ok(Self {
            env,
            judge: Judge::new(&solver, clusters, options),
            solver,
            strict: options.strict,
            principal: FxHashMap::default(),
            principal_below: FxHashMap::default(),
        })
    }

    /// The list starts with `preferred`, whether or not a later typing covers that.
    pub fn typings(
        &mut self,
        method: MethodId,
        preferred: Signature<'a>,
        limit: usize,
    ) -> Result<Typings<'a>, Diagnostic> {
        self.list(method, preferred, limit).map_err(|stop| report::limit(&self.solver, &stop))
    }

    fn list(
        &mut self,
        method: MethodId,
        preferred: Signature<'a>,
        limit: usize,
    ) -> Result<Typings<'a>, Stop> {
        let typings = Typings { method, signatures: vec![preferred], cut_short: false };
        let unit =
            self.env.families.inferring(method).filter(|&unit| self.judge.clusters.is_solved(unit));
        let mut listing =
            Listing { typings, limit, units: Vec::from_iter(unit), met: vec![preferred] };
        // A cycle of calls may lead back here, and the method is then taken into that listing.
        if unit.is_some() && self.principal.insert(method, false) != Some(true) {
            let arities = self.solver.theory.progress.arities.clone();
            let outcome = self.search(&mut listing);
            self.solver.theory.progress.arities = arities;
            outcome?;
        }
        let mut typings = listing.typings;
        self.principal.insert(method, typings.signatures.len() == 1 && !typings.cut_short);
        typings.cut_short |= typings.signatures.len() > limit;
        typings.signatures.truncate(limit);
        Ok(typings)
    }

    /// The paper finds typings in which an override calls its own family at other type arguments,
    /// so those are listed too. If that search has no end, the monomorphic ones still get their turn.
    fn search(&mut self, listing: &mut Listing<'a>) -> Result<(), Stop> {
        let patience = THROUGH_OVERRIDES_PATIENCE * self.env.program.classes.len() as u64;
        let terms = Terms { guesses: Some(0), ..Terms::new(self.strict) };
        let wider = Terms {
            recursion: Recursion::ThroughOverrides,
            patience: Some(patience),
            ..terms.clone()
        };
        let premises = self.deepen(listing, wider)?;
        let is_bounded = |p: &Premise| matches!(p, Premise::Depth | Premise::NoGrowth);
        if premises.is_some_and(|premises| !premises.iter().any(is_bounded)) {
            return Ok(());
        }
        let had_overrides = listing.units.iter().any(|&unit| self.has_overrides(unit));
        let premises = match listing.typings.signatures.len() > listing.limit {
            true => None,
            false => self.deepen(listing, terms)?,
        };
        listing.typings.cut_short =
            had_overrides || premises.is_none_or(|p| p.iter().any(is_bounded));
        Ok(())
    }

    /// Whether a unit's cluster has an override in it.
    fn has_overrides(&self, unit: UnitId) -> bool {
        let (families, members) = (&self.env.families, &self.judge.clusters[unit].members);
        let mut methods = members.iter().filter_map(|&member| families.inferred_by(member));
        methods.any(|method| !self.env.program[method].overrides.is_empty())
    }

    /// There may be no end to the typings, so those that need fewer guesses come first.
    fn deepen(
        &mut self,
        listing: &mut Listing<'a>,
        mut terms: Terms,
    ) -> Result<Option<Vec<Premise>>, Stop> {
        loop {
            let premises = self.exhaust(listing, &mut terms)?;
            if !premises.as_ref().is_some_and(|premises| premises.contains(&Premise::Guesses)) {
                return Ok(premises);
            }
            let spent = self.solver.conflicts();
            terms.patience =
                Some(terms.patience.map_or(LISTING_PATIENCE, |p| p.saturating_sub(spent)));
            terms.guesses = terms.guesses.map(|guesses| guesses + 1);
        }
    }

    /// Adds every typing that can be found on some terms. Gives the premises on which there is no
    /// other, unless it stopped short.
    fn exhaust(
        &mut self,
        listing: &mut Listing<'a>,
        terms: &mut Terms,
    ) -> Result<Option<Vec<Premise>>, Stop> {
        let method = listing.typings.method;
        let class = self.env.program[method].class;
        loop {
            let problem = self.judge.clusters.problem(listing.units.iter().copied());
            if problem
                .iter()
                .any(|&(_, unit)| self.judge.clusters[unit].recursion == Recursion::Polymorphic)
            {
                terms.recursion = Recursion::Polymorphic;
            }
            let Listing { typings, met, limit, .. } = listing;
            let (judge, mut fruitless) = (&mut self.judge, 0);
            let listed = self.solver.list(&problem, terms, method, met, |typing, theory| {
                match judge.is_covered(class, &typings.signatures, typing.signature) {
                    Coverage::No => {
                        let objectors = judge.objectors(&problem, theory)?;
                        if !objectors.is_empty() {
                            return Ok(ControlFlow::Break(objectors));
                        }
                        judge.add(class, &mut typings.signatures, typing);
                    }
                    Coverage::Yes => fruitless += 1,
                    Coverage::Unknown => return Err(Stop::GaveUp),
                }
                let is_over = typings.signatures.len() > *limit || fruitless > FRUITLESS_TYPINGS;
                if is_over { Err(Stop::GaveUp) } else { Ok(ControlFlow::Continue(())) }
            });
            let joining = match listed {
                Ok(Listed::Until(objectors)) => objectors,
                Ok(Listed::Fully(premises)) => match self.doubtful_callees(&premises)? {
                    callees if callees.is_empty() => return Ok(Some(premises)),
                    callees => callees,
                },
                Err(Stop::Requests(requests)) => match self.guess_arities(&requests) {
                    callees if callees.is_empty() => return Ok(None),
                    callees => callees,
                },
                Err(Stop::GaveUp) => return Ok(None),
                Err(limit) => return Err(limit),
            };
            listing.units.extend(joining);
        }
    }

    /// The units whose signatures some premises rely on, and which might have others that would do
    /// more for the method. Any other signature of an overridden method might.
    fn doubtful_callees(&mut self, premises: &[Premise]) -> Result<Vec<UnitId>, Stop> {
        let mut doubtful = Vec::new();
        for &premise in premises {
            match premise {
                Premise::Signature(callee) if self.is_principal_below(callee)? => {}
                Premise::Signature(method) | Premise::Inherited(method) => {
                    doubtful.extend(self.env.families.unit(method));
                }
                _ => {}
            }
        }
        Ok(doubtful)
    }

    /// A wider result for a callee would leave its overrides more room, so they count too.
    fn is_principal_below(&mut self, callee: MethodId) -> Result<bool, Stop> {
        if let Some(&known) = self.principal_below.get(&callee) {
            return Ok(known);
        }
        let mut is_principal = true;
        for method in self.env.overrides.subtree(callee) {
            if let Some(own) = self.solver.theory.progress.signatures[method]
                && !self.principal.contains_key(&method)
            {
                self.list(method, own, 1)?;
            }
            is_principal = self.principal.get(&method) == Some(&true);
            if !is_principal {
                break;
            }
        }
        self.principal_below.insert(callee, is_principal);
        Ok(is_principal)
    }

    /// Gives the units whose numbers of type parameters it has changed.
    fn guess_arities(&mut self, requests: &[Request]) -> Vec<UnitId> {
        let (families, arities) = (&self.env.families, &mut self.solver.theory.progress.arities);
        let guess = |request: &Request| match *request {
            Request::Arity { method, count } => {
                families.unit(method).filter(|&unit| arities.guess(families.family(unit), count))
            }
            Request::Signature(_) | Request::Join(_) => None,
        };
        requests.iter().filter_map(guess).collect()
    }
}
