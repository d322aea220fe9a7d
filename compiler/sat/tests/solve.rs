//! The solver against a search of all assignments, and against formulas whose answer is known.

use std::cell::Cell;

use fgj_sat::{Answer, Formula, Lit, Solver};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// A variable, and the value that satisfies the literal.
type Literal = (usize, bool);

/// A formula over numbered variables.
struct Numbered {
    formula: Formula,
    vars: Vec<Lit>,
}

impl Numbered {
    fn new(count: usize) -> Self {
        let mut formula = Formula::default();
        Self { vars: (0..count).map(|_| formula.new_var()).collect(), formula }
    }

    fn lits(&self, literals: &[Literal]) -> Vec<Lit> {
        let lit = |&(var, value): &Literal| if value { self.vars[var] } else { !self.vars[var] };
        literals.iter().map(lit).collect()
    }

    fn add(&mut self, clause: &[Literal]) {
        self.formula.add_clause(self.lits(clause));
    }

    /// One pigeon more than holes, which no short proof refutes, unless `excuse` holds.
    fn add_pigeons(&mut self, holes: usize, excuse: Literal) {
        let mut seats = vec![Vec::new(); holes];
        for _ in 0..=holes {
            let mut places = self.lits(&[excuse]);
            for hole in &mut seats {
                places.push(self.formula.new_var());
                hole.extend(places.last());
            }
            self.formula.add_clause(places);
        }
        seats.into_iter().for_each(|hole| self.formula.add_at_most_one(hole));
    }

    fn solver(&self) -> Solver {
        Solver::new(&self.formula, &|| false).expect("nothing stops it")
    }

    /// Fails with the assumptions that are blamed.
    fn ask(&self, solver: &mut Solver, assumptions: &[Literal]) -> Result<(), Vec<Literal>> {
        let lits = self.lits(assumptions);
        match solver.solve(&lits, &|| false) {
            Answer::Satisfiable => Ok(()),
            Answer::Unsatisfiable(blamed) => {
                let mut rest = lits.iter().zip(assumptions);
                let find = |lit| *rest.find(|&(&other, _)| other == lit).expect("it is assumed").1;
                Err(blamed.into_iter().map(find).collect())
            }
            Answer::Stopped => panic!("nothing stopped it"),
        }
    }
}

const VARS: usize = 10;

fn literals(lengths: impl Strategy<Value = usize>) -> impl Strategy<Value = Vec<Literal>> {
    lengths.prop_flat_map(|length| vec((0..VARS, any::<bool>()), length))
}

#[derive(Clone, Debug)]
enum Demand {
    Clause(Vec<Literal>),
    AtMostOne(Vec<Literal>),
    Any(Vec<Vec<Literal>>),
}

fn demand() -> impl Strategy<Value = Demand> {
    let lengths = prop_oneof![1 => 1..2usize, 20 => 2..3usize, 40 => 3..6usize];
    prop_oneof![
        40 => literals(lengths).prop_map(Demand::Clause),
        1 => literals(0..9usize).prop_map(Demand::AtMostOne),
        6 => vec(literals(1..4usize), 2..9).prop_map(Demand::Any),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// Each question keeps so many of the last assumptions, and adds some. Most are about variables
    /// that the solver has eliminated.
    #[test]
    fn every_answer_is_that_of_brute_force(
        demands in vec(demand(), 0..30),
        questions in vec((0..5usize, literals(0..3usize)), 1..16),
    ) {
        let mut numbered = Numbered::new(VARS);
        let mut models: Vec<u32> = (0..1 << VARS).collect();
        let count = |bits: u32, all: &[Literal]| {
            all.iter().filter(|&&(var, value)| (bits >> var & 1 == 1) == value).count()
        };
        for demand in demands {
            match demand {
                Demand::Clause(clause) => {
                    numbered.add(&clause);
                    models.retain(|&bits| count(bits, &clause) > 0);
                }
                Demand::AtMostOne(all) => {
                    numbered.formula.add_at_most_one(numbered.lits(&all));
                    models.retain(|&bits| count(bits, &all) <= 1);
                }
                Demand::Any(cubes) => {
                    let lits: Vec<_> = cubes.iter().map(|cube| numbered.lits(cube)).collect();
                    numbered.formula.add_any(&Vec::from_iter(lits.iter().map(Vec::as_slice)));
                    models.retain(|&bits| cubes.iter().any(|cube| count(bits, cube) == cube.len()));
                }
            }
        }
        let can_hold = |all: &[Literal]| models.iter().any(|&bits| count(bits, all) == all.len());
        let (mut solver, mut assumptions) = (numbered.solver(), Vec::new());
        for (kept, more) in questions {
            assumptions.truncate(kept);
            for (var, value) in more {
                if solver.follows(&numbered.lits(&assumptions), numbered.lits(&[(var, value)])[0]) {
                    prop_assert!(!can_hold(&[&assumptions[..], &[(var, !value)]].concat()));
                }
                assumptions.push((var, value));
            }
            match numbered.ask(&mut solver, &assumptions) {
                Ok(()) => prop_assert!(can_hold(&assumptions)),
                Err(blamed) => prop_assert!(!can_hold(&blamed)),
            }
        }
    }
}

/// Large enough that learnt clauses are forgotten. Each clause is hidden behind a variable that
/// simplification removes, and which is then assumed.
#[test]
fn planted_model_is_found_one_assumption_at_a_time() {
    const COUNT: usize = 150;
    const CLAUSES: usize = 4 * COUNT + COUNT / 4;
    for seed in 0..4 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let planted: Vec<bool> = (0..COUNT).map(|_| rng.bool()).collect();
        let (mut numbered, mut names) = (Numbered::new(COUNT + CLAUSES), Vec::new());
        while names.len() < CLAUSES {
            let [a, b, c] = [(); 3].map(|()| (rng.usize(..COUNT), rng.bool()));
            let truths = [a, b, c].iter().filter(|&&(var, value)| planted[var] == value).count();
            // The opposite assignment is a model too, so no variable gives its value away.
            if matches!(truths, 1 | 2) {
                let name = COUNT + names.len();
                numbered.add(&[a, (name, true)]);
                numbered.add(&[(name, false), b, c]);
                names.push((name, planted[a.0] != a.1));
            }
        }
        let mut solver = numbered.solver();
        for count in (0..60).chain([names.len()]) {
            assert_eq!(numbered.ask(&mut solver, &names[..count]), Ok(()));
        }
    }
}

#[test]
fn empty_clause_has_no_model() {
    let mut numbered = Numbered::new(1);
    numbered.add(&[]);
    assert_eq!(numbered.ask(&mut numbered.solver(), &[(0, true)]), Err(Vec::new()));
}

#[test]
fn only_the_assumption_that_matters_is_blamed() {
    let mut numbered = Numbered::new(3);
    numbered.add_pigeons(7, (2, true));
    let mut solver = numbered.solver();
    let blamed = numbered.ask(&mut solver, &[(0, true), (2, false), (1, true)]);
    assert_eq!(blamed, Err(vec![(2, false)]));
    assert_eq!(numbered.ask(&mut solver, &[(0, true), (1, true)]), Ok(()));
}

#[test]
fn search_stops_when_told_and_can_be_asked_again() {
    let mut numbered = Numbered::new(1);
    numbered.add_pigeons(14, (0, true));
    let (mut solver, questions) = (numbered.solver(), Cell::new(0));
    let stop = || questions.replace(questions.get() + 1) == 40;
    assert_eq!(solver.solve(&numbered.lits(&[(0, false)]), &stop), Answer::Stopped);
    assert_eq!(numbered.ask(&mut solver, &[(0, true)]), Ok(()));
}
