//! The solver against a search of all assignments, and against formulas whose answer is known.

use std::cell::Cell;

use fgj_sat::{Answer, Lit, Solver};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// A variable, and the value that satisfies the literal.
type Literal = (usize, bool);

/// A solver, with the clauses that it has been given.
#[derive(Default)]
struct Recorded {
    solver: Solver,
    vars: Vec<Lit>,
    clauses: Vec<Vec<Literal>>,
}

impl Recorded {
    fn lits(&mut self, literals: &[Literal]) -> Vec<Lit> {
        let lit = |&(var, value): &Literal| {
            self.vars.resize_with(self.vars.len().max(var + 1), || self.solver.new_var());
            if value { self.vars[var] } else { !self.vars[var] }
        };
        literals.iter().map(lit).collect()
    }

    fn add(&mut self, clause: &[Literal]) {
        let lits = self.lits(clause);
        self.solver.add_clause(lits);
        self.clauses.push(clause.to_vec());
    }

    /// Fails with the assumptions that are blamed. A model is checked.
    fn ask(&mut self, assumptions: &[Literal]) -> Result<(), Vec<Literal>> {
        let lits = self.lits(assumptions);
        match self.solver.solve(&lits, &|| false) {
            Answer::Model(model) => {
                let holds = |&(var, value): &Literal| model.holds(self.vars[var]) == value;
                assert!(self.clauses.iter().all(|clause| clause.iter().any(holds)));
                assert!(assumptions.iter().all(holds));
                Ok(())
            }
            Answer::Unsatisfiable(blamed) => {
                let mut rest = lits.iter().zip(assumptions);
                let find = |lit| *rest.find(|&(&other, _)| other == lit).expect("it is assumed").1;
                Err(blamed.into_iter().map(find).collect())
            }
            Answer::Stopped => panic!("nothing stopped it"),
        }
    }

    /// One pigeon more than holes, which no short proof refutes, unless `excuse` holds.
    fn add_pigeons(&mut self, holes: usize, excuse: Literal) {
        let first = self.vars.len().max(excuse.0 + 1);
        let sits = |pigeon: usize, hole: usize| first + pigeon * holes + hole;
        for pigeon in 0..=holes {
            let places = (0..holes).map(|hole| (sits(pigeon, hole), true));
            self.add(&Vec::from_iter(places.chain([excuse])));
            for (other, hole) in (0..pigeon).flat_map(|other| (0..holes).map(move |h| (other, h))) {
                self.add(&[(sits(pigeon, hole), false), (sits(other, hole), false)]);
            }
        }
    }
}

const VARS: usize = 10;

fn literals(lengths: impl Strategy<Value = usize>) -> impl Strategy<Value = Vec<Literal>> {
    lengths.prop_flat_map(|length| vec((0..VARS, any::<bool>()), length))
}

/// Some clauses, and then a question: so many of the last assumptions, and some more.
fn round() -> impl Strategy<Value = (Vec<Vec<Literal>>, usize, Vec<Literal>)> {
    let clause = literals(prop_oneof![1 => 1..2usize, 20 => 2..3usize, 40 => 3..6usize]);
    (prop_oneof![Just(Vec::new()), vec(clause, 0..14)], 0..4usize, literals(0..3usize))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// The pigeons make the solver simplify, at any point of the session. Later rounds then speak
    /// of variables that it has eliminated.
    #[test]
    fn every_answer_is_that_of_brute_force(rounds in vec(round(), 1..16), pigeons_at in 0..12usize) {
        let (mut recorded, mut assumptions) = (Recorded::default(), Vec::new());
        let holds = |bits: u32, &(var, value): &Literal| (bits >> var & 1 == 1) == value;
        let mut models: Vec<u32> = (0..1 << VARS).collect();
        for (index, (clauses, kept, more)) in rounds.into_iter().enumerate() {
            for clause in clauses {
                recorded.add(&clause);
                models.retain(|&bits| clause.iter().any(|literal| holds(bits, literal)));
            }
            if index == pigeons_at {
                recorded.add_pigeons(6, (VARS, true));
                prop_assert!(recorded.ask(&[(VARS, false)]).is_err());
            }
            assumptions.truncate(kept);
            assumptions.extend(more);
            let can_hold =
                |all: &[Literal]| models.iter().any(|&bits| all.iter().all(|l| holds(bits, l)));
            match recorded.ask(&assumptions) {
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
    for seed in 0..4 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let planted: Vec<bool> = (0..COUNT).map(|_| rng.bool()).collect();
        let (mut recorded, mut names) = (Recorded::default(), Vec::new());
        while names.len() < 4 * COUNT + COUNT / 4 {
            let [a, b, c] = [(); 3].map(|()| (rng.usize(..COUNT), rng.bool()));
            let truths = [a, b, c].iter().filter(|&&(var, value)| planted[var] == value).count();
            // The opposite assignment is a model too, so no variable gives its value away.
            if matches!(truths, 1 | 2) {
                let name = COUNT + names.len();
                recorded.add(&[a, (name, true)]);
                recorded.add(&[(name, false), b, c]);
                names.push((name, planted[a.0] != a.1));
            }
        }
        assert_eq!(recorded.ask(&[]), Ok(()));
        for count in (0..60).chain([names.len()]) {
            assert_eq!(recorded.ask(&names[..count]), Ok(()));
        }
    }
}

#[test]
fn empty_clause_has_no_model() {
    let mut recorded = Recorded::default();
    assert_eq!(recorded.ask(&[]), Ok(()));
    recorded.add(&[]);
    assert_eq!(recorded.ask(&[(0, true)]), Err(Vec::new()));
}

#[test]
fn only_the_assumption_that_matters_is_blamed() {
    let mut recorded = Recorded::default();
    recorded.add_pigeons(7, (2, true));
    assert_eq!(recorded.ask(&[(0, true), (2, false), (1, true)]), Err(vec![(2, false)]));
    assert_eq!(recorded.ask(&[(0, true), (1, true)]), Ok(()));
}

#[test]
fn search_stops_when_told_and_can_be_asked_again() {
    let mut recorded = Recorded::default();
    recorded.add_pigeons(14, (0, true));
    let (questions, assumptions) = (Cell::new(0), recorded.lits(&[(0, false)]));
    let stop = || questions.replace(questions.get() + 1) == 40;
    assert_eq!(recorded.solver.solve(&assumptions, &stop), Answer::Stopped);
    assert_eq!(recorded.ask(&[(0, true)]), Ok(()));
}
