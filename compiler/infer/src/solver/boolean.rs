//! Handing a hard choice of families to a SAT solver.
//!
//! Backjumping draws no conclusions from a choice that is still open, and a program can encode any
//! Boolean problem in such choices. So when the search thrashes, each family of each open site is
//! tried alone, to see which classes it puts variables below. No variable is below two unrelated
//! classes. That formula holds in every solution: if it has no model there is no solution, and a
//! model says which families to try first. The search still has the last word.

use fgj_sat::{Formula, Lit, Outcome};
use fgj_types::{ClassId, TyKind};
use rustc_hash::FxHashMap;

use super::choice::Alternative;
use super::domain::COPY;
use super::member::SiteId;
use super::reason::{Conflict, Reason};
use super::store::Var;
use super::{Solver, Stop};
use crate::members::Member;

/// Above this, saying for each pair of literals that they exclude each other takes too many clauses.
const PAIRWISE: usize = 6;

#[derive(Default)]
struct Encoding {
    formula: Formula,
    families: Vec<(SiteId, Member, Lit)>,
    /// The variable is a subtype of a type of the class.
    below: FxHashMap<(Var, ClassId), Lit>,
    /// For a variable and a class, the literals of its direct subclasses.
    siblings: Vec<((Var, ClassId), Lit)>,
    /// What the clauses rest on.
    support: Vec<Reason>,
}

impl<'a> Solver<'_, 'a> {
    /// Takes the families of a model as hints. There must be no decision.
    pub(super) fn consult_sat_solver(&mut self) -> Result<(), Stop> {
        let mut encoding = Encoding::default();
        let sites: Vec<_> = self.stages.iter().flat_map(|stage| &stage.sites).copied().collect();
        for site in sites {
            self.encode_site(site, &mut encoding);
            if self.is_out_of_budget() {
                return Err(self.stopped());
            }
        }
        self.encode_nogoods(&mut encoding);
        encoding.exclude_siblings();

        let name = self.busiest_name();
        match encoding.formula.solve(&|| self.budget.check(|| name.clone()).is_err()) {
            Outcome::Model(model) => {
                let chosen = encoding.families.iter().filter(|&&(_, _, lit)| model.holds(lit));
                self.hints.extend(chosen.rev().map(|&(site, member, _)| (site, member)));
                Ok(())
            }
            Outcome::Unsatisfiable => Err(Stop::Conflict(self.premises(encoding.support))),
            Outcome::Stopped => {
                self.check_budget();
                Err(self.stopped())
            }
        }
    }

    fn encode_site(&mut self, site: SiteId, encoding: &mut Encoding) {
        let Some(choice) = self.family_choice(site) else { return };
        let (before, known) = (self.checkpoint(), Var::from_usize(self.store.len()));
        let (mut options, mut reasons) = (Vec::new(), vec![choice.why]);
        for alternative in choice.alternatives {
            let Alternative::Family(_, member) = alternative else { return };
            let mut found = Vec::new();
            match self.apply(alternative, COPY, Reason::Given).and_then(|()| self.propagate()) {
                Err(Conflict(why)) => found.push(why),
                Ok(()) => {
                    let lit = encoding.formula.new_var();
                    options.push(lit);
                    encoding.families.push((site, member, lit));
                    for (var, class, why) in self.ceilings_since(before.store, known) {
                        let below = encoding.below(self, var, class);
                        encoding.formula.add_clause([!lit, below]);
                        found.push(why);
                    }
                }
            }
            reasons.extend(self.reasons.leaves(found, before.reasons));
            self.restore(before);
        }
        reasons.sort_unstable();
        reasons.dedup();
        encoding.support.extend(reasons);
        encoding.formula.add_clause(options);
    }

    /// The classes that variables older than `known` have newly been put below.
    fn ceilings_since(
        &mut self,
        since: super::store::Snapshot,
        known: Var,
    ) -> Vec<(Var, ClassId, Reason)> {
        let mut edited: Vec<_> =
            self.store.edited_since(since).filter(|&(var, _)| var < known).collect();
        edited.sort_by_key(|&(var, _)| var);
        edited.dedup_by_key(|&mut (var, _)| var);
        let mut ceilings = Vec::new();
        for (var, before) in edited {
            let mut why = Reason::Given;
            let class = match self.resolve(self.store.ty(var), &mut why).kind() {
                TyKind::Class(class, _) => class,
                TyKind::Var(root) => self.ceiling(Var::from_raw(root), &mut why),
                _ => continue,
            };
            if class != before {
                ceilings.push((var, class, why));
            }
        }
        ceilings
    }

    /// What the search has learnt about families alone.
    fn encode_nogoods(&self, encoding: &mut Encoding) {
        let families = encoding.families.iter();
        let lits: FxHashMap<_, _> =
            families.map(|&(site, member, lit)| (Alternative::Family(site, member), lit)).collect();
        for (nogood, id) in self.nogoods.all.iter().zip(0..) {
            let denied = |&literal| lits.get(&self.nogoods.alternative(literal)).map(|&lit| !lit);
            if let Some(clause) = nogood.literals.iter().map(denied).collect::<Option<Vec<_>>>() {
                encoding.formula.add_clause(clause);
                encoding.support.push(Reason::Nogood(id));
            }
        }
    }
}

impl Encoding {
    fn below(&mut self, solver: &Solver, var: Var, class: ClassId) -> Lit {
        if let Some(&lit) = self.below.get(&(var, class)) {
            return lit;
        }
        let lit = self.formula.new_var();
        self.below.insert((var, class), lit);
        if let Some(parent) = solver.program.parent(class) {
            self.siblings.push(((var, parent), lit));
            if parent != ClassId::OBJECT {
                let above = self.below(solver, var, parent);
                self.formula.add_clause([!lit, above]);
            }
        }
        lit
    }

    fn exclude_siblings(&mut self) {
        let mut siblings = std::mem::take(&mut self.siblings);
        siblings.sort_by_key(|&(key, _)| key);
        for family in siblings.chunk_by(|a, b| a.0 == b.0) {
            let mut lits: Vec<Lit> = family.iter().map(|&(_, lit)| lit).collect();
            // A new literal stands in for the ones that have been dealt with.
            while lits.len() > PAIRWISE {
                let mut some = lits.split_off(lits.len() - PAIRWISE / 2);
                let any = self.formula.new_var();
                some.push(!any);
                self.exclude_pairs(&some);
                lits.push(any);
            }
            self.exclude_pairs(&lits);
        }
    }

    fn exclude_pairs(&mut self, lits: &[Lit]) {
        for (position, &a) in lits.iter().enumerate() {
            lits[..position].iter().for_each(|&b| self.formula.add_clause([!a, !b]));
        }
    }
}
