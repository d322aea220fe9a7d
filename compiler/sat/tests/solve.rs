//! The solver against a search of all assignments, and against formulas whose answer is known.

use fgj_sat::{Formula, Lit, Outcome};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Each literal is a variable and the value that satisfies it.
type Cnf = Vec<Vec<(usize, bool)>>;

/// Whether the solver finds a model. A model that it finds is checked.
fn is_satisfiable(cnf: &Cnf, var_count: usize) -> bool {
    let mut formula = Formula::default();
    let vars: Vec<Lit> = (0..var_count).map(|_| formula.new_var()).collect();
    let lit = |&(var, value): &(usize, bool)| if value { vars[var] } else { !vars[var] };
    cnf.iter().for_each(|clause| formula.add_clause(clause.iter().map(lit)));
    match formula.solve(&|| false) {
        Outcome::Model(model) => {
            assert!(cnf.iter().all(|clause| clause.iter().any(|l| model.holds(lit(l)))));
            true
        }
        Outcome::Unsatisfiable => false,
        Outcome::Stopped => panic!("nothing stopped it"),
    }
}

fn clause(vars: usize) -> impl Strategy<Value = Vec<(usize, bool)>> {
    let length = prop_oneof![1 => 1..2usize, 15 => 2..3usize, 30 => 3..6usize];
    length.prop_flat_map(move |length| vec((0..vars, any::<bool>()), length))
}

/// One pigeon more than holes, which no short proof refutes.
fn pigeons(holes: usize) -> Formula {
    let mut formula = Formula::default();
    let sits: Vec<Vec<Lit>> =
        (0..=holes).map(|_| (0..holes).map(|_| formula.new_var()).collect()).collect();
    for (pigeon, places) in sits.iter().enumerate() {
        formula.add_clause(places.iter().copied());
        for (&here, &other) in sits[..pigeon].iter().flat_map(|other| places.iter().zip(other)) {
            formula.add_clause([!here, !other]);
        }
    }
    formula
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn verdict_is_that_of_brute_force(cnf in vec(clause(9), 0..70)) {
        let satisfies = |bits: u32| {
            cnf.iter().all(|clause| clause.iter().any(|&(var, value)| (bits >> var & 1 == 1) == value))
        };
        prop_assert_eq!(is_satisfiable(&cnf, 9), (0..1 << 9).any(satisfies));
    }

    /// Large enough that variables survive simplification and reach the search.
    #[test]
    fn planted_model_is_found(
        mut cnf in vec(vec((0..24usize, any::<bool>()), 3), 130),
        planted: [bool; 24],
    ) {
        cnf.retain(|clause| clause.iter().any(|&(var, value)| planted[var] == value));
        prop_assert!(is_satisfiable(&cnf, 24));
    }
}

#[test]
fn empty_clause_has_no_model() {
    assert!(!is_satisfiable(&vec![vec![]], 0));
    assert!(is_satisfiable(&vec![], 0));
}

#[test]
fn pigeons_do_not_fit() {
    assert_eq!(pigeons(6).solve(&|| false), Outcome::Unsatisfiable);
}

#[test]
fn search_stops_when_told() {
    let questions = std::cell::Cell::new(0);
    let stop = || questions.replace(questions.get() + 1) == 100;
    assert_eq!(pigeons(14).solve(&stop), Outcome::Stopped);
}
