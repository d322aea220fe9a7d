//! The Boolean part of a problem.
//!
//! Each candidate of each open site is tried alone, to see which classes it puts variables below.
//! Each site has a candidate, and no variable is below two unrelated classes. That formula holds in
//! every solution.

use fgj_sat::{Formula, Lit};
use fgj_types::{ClassId, ExprKind, Program};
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
    /// The candidate at this position puts the variable below the class.
    ceilings: Vec<(Var, (usize, ClassId))>,
}

impl BooleanPart {
    /// There is none if the clock halts.
    pub fn of<'a>(theory: &mut Theory<'_, 'a>, preferences: &mut Preferences<'a>) -> Option<Self> {
        let sites = theory.stages().iter().flat_map(|stage| &stage.sites).copied();
        let is_due = |&site: &SiteId| {
            theory.is_open(site)
                && !matches!(theory.site_expr(site).kind, ExprKind::Operation { .. })
        };
        let (mut trials, mut support) = (Trials::default(), Reason::Given);
        for site in sites.filter(is_due).collect::<Vec<_>>() {
            let (older, near) = (theory.reasons().len(), Premise::Near(theory.site_expr(site).id));
            let choice = preferences.expand(theory, Rest::Candidates(site));
            // Other decisions may force a candidate that is out of reach, so that rules nothing out.
            let is_whole = !theory.reasons().leaves(&[choice.why], older).contains(&near.into());
            let is_candidate = |way: &Alternative| matches!(way, Alternative::Candidate(..));
            if is_whole && choice.alternatives.iter().all(is_candidate) {
                let reasons = trials.try_site(theory, site, &choice.alternatives);
                for reason in reasons.into_iter().chain([choice.why]) {
                    theory.reasons().add(&mut support, reason);
                }
            }
            if theory.clock.halt().is_some() {
                return None;
            }
        }
        Some(trials.encode(theory.program, support))
    }
}

impl Trials {
    /// Gives the reasons for what it has seen.
    fn try_site<'a>(
        &mut self,
        theory: &mut Theory<'_, 'a>,
        site: SiteId,
        candidates: &[Alternative<'a>],
    ) -> Vec<Reason> {
        let (before, known) = (theory.checkpoint(), Var::from_usize(theory.store().len()));
        let mut reasons = Vec::new();
        for &candidate in candidates {
            let Alternative::Candidate(_, member) = candidate else { continue };
            let mut found = Vec::new();
            match theory.assume(candidate, Reason::Given) {
                Err(Conflict(why)) => found.push(why),
                Ok(()) => {
                    for (var, class, why) in theory.ceilings_since(before, known) {
                        self.ceilings.push((var, (self.candidates.len(), class)));
                        found.push(why);
                    }
                    self.candidates.push((site, member));
                }
            }
            reasons.extend(theory.reasons().leaves(&found, before.reasons));
            theory.restore(before);
        }
        self.ends.push(self.candidates.len());
        reasons.sort_unstable();
        reasons.dedup();
        reasons
    }

    /// A variable is left out if only one site speaks of it, or if it fares just as another does.
    fn encode(mut self, program: &Program, support: Reason) -> BooleanPart {
        let (mut formula, mut seen) = (Formula::default(), FxHashSet::default());
        let mut cubes = vec![Cube::new(); self.candidates.len()];
        self.ceilings.sort_by_key(|&(var, _)| var);
        for own in self.ceilings.chunk_by(|a, b| a.0 == b.0) {
            let site = |at: usize| self.candidates[own[at].1.0].0;
            let fate = || own.iter().map(|&(_, ceiling)| ceiling);
            if site(0) != site(own.len() - 1) && seen.insert(Vec::from_iter(fate())) {
                let below = literals_below(&mut formula, program, fate().map(|(_, class)| class));
                fate().for_each(|(candidate, class)| {
                    cubes[candidate].extend(below.get(&class).copied())
                });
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
