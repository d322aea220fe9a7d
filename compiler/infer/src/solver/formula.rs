//! The Boolean part of a problem.
//!
//! Each candidate of each open site is tried alone, to see which classes it puts variables below.
//! Each site has a candidate, and no variable is below two unrelated classes. That formula holds in
//! every solution.

use fgj_sat::{Formula, Lit};
use fgj_types::{ClassId, ExprKind, Program};
use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::environment::Member;
use crate::preferences::Preferences;
use crate::reason::{Conflict, Premise, Reason};
use crate::theory::{Alternative, Rest, SiteId, Theory, Var};

/// The literals that hold if a candidate is taken.
pub(super) type Cube = SmallVec<[Lit; 4]>;

pub(super) struct BooleanPart {
    pub formula: Formula,
    pub cubes: FxHashMap<(SiteId, Member), Cube>,
    /// What the formula rests on.
    pub support: Reason,
}

/// What trying the candidates has shown.
#[derive(Default)]
struct Trials {
    /// Where the candidates of each site end.
    ends: Vec<usize>,
    /// Those that did not fail at once.
    candidates: Vec<(SiteId, Member)>,
    /// For each variable: the candidate at this position puts it below the class.
    ceilings: IndexVec<Var, Vec<(u32, ClassId)>>,
    /// What all that rests on. Most candidates have their reasons in common with others.
    support: Vec<Reason>,
    in_support: FxHashSet<Reason>,
}

impl BooleanPart {
    /// There is none if the clock halts.
    pub fn of<'a>(theory: &mut Theory<'_, 'a>, preferences: &mut Preferences<'a>) -> Option<Self> {
        let sites = theory.stages().iter().flat_map(|stage| &stage.sites).copied();
        let is_due = |&site: &SiteId| {
            theory.is_open(site)
                && !matches!(theory.site_expr(site).kind, ExprKind::Operation { .. })
        };
        let ceilings = index_vec![Vec::new(); theory.store().len()];
        let mut trials = Trials { ceilings, ..Trials::default() };
        for site in sites.filter(is_due).collect::<Vec<_>>() {
            let (older, near) = (theory.reasons().len(), Premise::Near(theory.site_expr(site).id));
            let choice = preferences.expand(theory, Rest::Candidates(site));
            // Other decisions may force a candidate that is out of reach, so that rules nothing out.
            let is_whole = !theory.reasons().leaves(&[choice.why], older).contains(&near.into());
            let is_candidate = |way: &Alternative| matches!(way, Alternative::Candidate(..));
            if is_whole && choice.alternatives.iter().all(is_candidate) {
                trials.try_site(theory, site, &choice.alternatives);
                trials.support.push(choice.why);
            }
            if theory.clock.halt().is_some() {
                return None;
            }
        }
        let mut support = Reason::Given;
        trials.support.drain(..).for_each(|reason| theory.reasons().add(&mut support, reason));
        Some(trials.encode(theory.program, support))
    }
}

impl Trials {
    fn try_site<'a>(
        &mut self,
        theory: &mut Theory<'_, 'a>,
        site: SiteId,
        candidates: &[Alternative<'a>],
    ) {
        let (before, known) = (theory.checkpoint(), self.ceilings.len_idx());
        let mut found = Vec::new();
        for &candidate in candidates {
            let Alternative::Candidate(_, member) = candidate else { continue };
            found.clear();
            match theory.assume(candidate, Reason::Given) {
                Err(Conflict(why)) => found.push(why),
                Ok(()) => {
                    theory.ceilings_since(before, known, |var, class, why| {
                        self.ceilings[var].push((self.candidates.len() as u32, class));
                        found.push(why);
                    });
                    self.candidates.push((site, member));
                }
            }
            let reasons = theory.reasons().leaves(&found, before.reasons).into_iter();
            self.support.extend(reasons.filter(|&reason| self.in_support.insert(reason)));
            theory.restore(before);
        }
        self.ends.push(self.candidates.len());
    }

    /// A variable is left out if only one site speaks of it, or if it fares just as another does.
    fn encode(self, program: &Program, support: Reason) -> BooleanPart {
        let (mut formula, mut seen) = (Formula::default(), FxHashSet::default());
        let mut cubes = vec![Cube::new(); self.candidates.len()];
        let site = |&(candidate, _): &(u32, ClassId)| self.candidates[candidate as usize].0;
        for own in &self.ceilings {
            if own.first().map(site) != own.last().map(site) && seen.insert(own) {
                let below = literals_below(&mut formula, program, own.iter().map(|it| it.1));
                for (candidate, class) in own {
                    below.get(class).into_iter().for_each(|&l| cubes[*candidate as usize].push(l));
                }
            }
        }
        let mut start = 0;
        for end in self.ends {
            formula.add_any(&Vec::from_iter(cubes[start..end].iter().map(Cube::as_slice)));
            start = end;
        }
        BooleanPart { formula, cubes: self.candidates.into_iter().zip(cubes).collect(), support }
    }
}

/// For some classes and those above them, the literal that says that one variable is below it.
fn literals_below(
    formula: &mut Formula,
    program: &Program,
    classes: impl Iterator<Item = ClassId>,
) -> FxHashMap<ClassId, Lit> {
    let all = classes.flat_map(|class| program.ancestors(class));
    let mut tree: Vec<_> = all
        .filter_map(|class| Some((program[class].depth, program.parent(class)?, class)))
        .collect();
    tree.sort_unstable();
    tree.dedup();
    let mut below = FxHashMap::<ClassId, Lit>::default();
    for siblings in tree.chunk_by(|a, b| a.1 == b.1) {
        let lits = match below.get(&siblings[0].1) {
            // Nothing needs a variable to be below neither, so "not `True`" can stand for `False`.
            None if siblings.len() == 2 => {
                let first = formula.new_var();
                vec![first, !first]
            }
            above => {
                let lits: Vec<_> = siblings.iter().map(|_| formula.new_var()).collect();
                for (&lit, &above) in lits.iter().zip(above.into_iter().cycle()) {
                    formula.add_clause([!lit, above]);
                }
                formula.add_at_most_one(lits.clone());
                lits
            }
        };
        below.extend(siblings.iter().map(|&(.., class)| class).zip(lits));
    }
    below
}
