//! Whether a typing belongs on a list: no listed one covers it, and it extends to a completion of
//! the whole program.

use std::collections::BTreeSet;

use fgj_types::{ClassId, MethodId, Signature};
use rustc_hash::FxHashSet;

use crate::Options;
use crate::budgets::PATIENCE;
use crate::environment::UnitId;
use crate::problem::{Problem, Stop, Terms};
use crate::schedule::Clusters;
use crate::solver::{Coverage, Solver, Typing};
use crate::theory::Theory;

/// It has a solver of its own, as the listing's is in the middle of its search.
pub(super) struct Judge<'p, 'a> {
    solver: Solver<'p, 'a>,
    pub clusters: Clusters,
    strict: bool,
}

/// A change that spreads from a problem to its users, and from them to theirs.
#[derive(Default)]
struct Spread<'a> {
    /// The signatures to put back afterwards.
    replaced: Vec<(MethodId, Option<Signature<'a>>)>,
    /// The leaders of the clusters that are yet to be solved again, by their ranks.
    pending: BTreeSet<(u32, UnitId)>,
    solved: FxHashSet<UnitId>,
    /// Those of them whose own signatures changed.
    changed: Vec<UnitId>,
}

impl<'p, 'a> Judge<'p, 'a> {
    /// For the program as `inferred` has left it.
    pub fn new(inferred: &Solver<'p, 'a>, clusters: Clusters, options: Options<'p>) -> Self {
        let solver = Solver::new(inferred.theory.env, inferred.theory.progress.clone(), options);
        Self { solver, clusters, strict: options.strict }
    }

    pub fn is_covered(
        &mut self,
        class: ClassId,
        listed: &[Signature<'a>],
        typing: Signature<'a>,
    ) -> Coverage {
        let mut verdict = Coverage::No;
        for &other in listed {
            match self.solver.covers(class, other, typing) {
                Coverage::Yes => return Coverage::Yes,
                Coverage::Unknown => verdict = Coverage::Unknown,
                Coverage::No => {}
            }
        }
        verdict
    }

    /// A typing takes the place of the first one that it covers, but never that of the preferred.
    pub fn add(
        &mut self,
        class: ClassId,
        listed: &mut Vec<Signature<'a>>,
        Typing { signature, lean }: Typing<'a>,
    ) {
        let is_lean = self.solver.covers(class, signature, lean) == Coverage::Yes;
        let typing = if is_lean { lean } else { signature };
        let (mut others, mut unplaced) = (listed.split_off(1), Some(typing));
        others.retain_mut(|other| {
            self.solver.covers(class, typing, *other) != Coverage::Yes
                || unplaced.take().map(|new| *other = new).is_some()
        });
        listed.extend(others.into_iter().chain(unplaced));
    }

    /// The units outside a problem that have to be solved with it to see whether it can have the
    /// solution that `theory` is at. There are none if it plainly can.
    pub fn objectors(
        &mut self,
        problem: &Problem,
        theory: &Theory<'_, 'a>,
    ) -> Result<Vec<UnitId>, Stop> {
        let mut spread = Spread::default();
        self.solver.theory.progress.arities = theory.progress.arities.clone();
        self.install(&mut spread, problem, &theory.solution().map_err(Stop::TooLarge)?.signatures);
        let outcome = self.solve_users(&mut spread, problem);
        for (method, signature) in spread.replaced.into_iter().rev() {
            self.solver.theory.progress.signatures[method] = signature;
        }
        let objector = outcome?.map(|objector| spread.changed.into_iter().chain([objector]));
        Ok(objector.into_iter().flatten().collect())
    }

    /// Gives the first that fails, or that the change comes back from.
    fn solve_users(
        &mut self,
        spread: &mut Spread<'a>,
        problem: &Problem,
    ) -> Result<Option<UnitId>, Stop> {
        while let Some((_, leader)) = spread.pending.pop_first() {
            if !spread.solved.insert(leader) || self.clusters.is_in(problem, leader) {
                return Ok(Some(leader));
            }
            let (cluster, own) =
                (&self.clusters[leader], self.clusters.problem([leader].into_iter()));
            let (recursion, wide_results) = (cluster.recursion, cluster.wide_results);
            let patience = Some(PATIENCE);
            match self.solver.solve(
                &own,
                &Terms { recursion, wide_results, patience, ..Terms::new(self.strict) },
            ) {
                Ok(solution) if self.install(spread, &own, &solution.signatures) => {
                    spread.changed.push(leader)
                }
                Ok(_) => {}
                Err(limit @ Stop::Exhausted(_)) => return Err(limit),
                Err(_) => return Ok(Some(leader)),
            }
        }
        Ok(None)
    }

    /// Puts the signatures of a problem in place. False if none is new.
    fn install(
        &mut self,
        spread: &mut Spread<'a>,
        problem: &Problem,
        signatures: &[(MethodId, Signature<'a>)],
    ) -> bool {
        let (env, clusters, before) =
            (self.solver.theory.env, &self.clusters, spread.replaced.len());
        for &(method, signature) in signatures {
            let known = &mut self.solver.theory.progress.signatures[method];
            if *known != Some(signature) {
                spread.replaced.push((method, known.replace(signature)));
                let users =
                    env.families.unit(method).into_iter().flat_map(|unit| clusters.users(unit));
                let users = users
                    .filter(|&&user| clusters.is_solved(user) && !clusters.is_in(problem, user));
                let leaders = users.map(|&user| clusters.leader(user));
                spread.pending.extend(leaders.map(|leader| (clusters.rank(leader), leader)));
            }
        }
        spread.replaced.len() > before
    }
}
