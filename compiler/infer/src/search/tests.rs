//! The search, on puzzles that have no types: give each variable a digit, and break no rule.

use fgj_types::ExprId;
use proptest::collection::vec;
use proptest::prelude::*;

use super::{Choice, Effort, Outcome, Search, Space};
use crate::reason::{Conflict, Constraint, Premise, Reason, Reasons, Step};

const DIGITS: u8 = 3;

/// A variable and its digit.
type Assignment = (usize, u8);

/// These can't all hold.
type Rule = Vec<Assignment>;

#[derive(Default)]
struct Puzzle {
    variables: usize,
    rules: Vec<Rule>,
    /// The digit to wish for before the others, for every variable.
    wish: Option<u8>,
    decided: Vec<(u8, Reason)>,
    reasons: Reasons,
    assumptions: usize,
}

fn premise(rule: usize) -> Premise {
    Premise::Constraint(Constraint::Operand(ExprId::from_usize(rule)))
}

impl Space for Puzzle {
    type Alternative = Assignment;
    type Rest = usize;
    type Checkpoint = (usize, usize);

    fn reasons(&mut self) -> &mut Reasons {
        &mut self.reasons
    }

    fn next_choice(&mut self) -> Option<Choice<Assignment, usize>> {
        let variable = Some(self.decided.len()).filter(|&next| next < self.variables)?;
        let first = Choice::new([(variable, 0)], Reason::Given).or_else(variable);
        Some(first.wishing(self.wish.map(|digit| (variable, digit))))
    }

    fn expand(&mut self, variable: usize) -> Choice<Assignment, usize> {
        Choice::new((1..DIGITS).map(|digit| (variable, digit)), Reason::Given)
    }

    fn assume(&mut self, (_, digit): Assignment, why: Reason) -> Step {
        self.assumptions += 1;
        self.decided.push((digit, why));
        let holds = |&(variable, digit): &Assignment| {
            self.decided.get(variable).is_some_and(|d| d.0 == digit)
        };
        let Some(broken) = self.rules.iter().position(|rule| rule.iter().all(holds)) else {
            return Ok(());
        };
        let mut why = premise(broken).into();
        for &(variable, _) in &self.rules[broken] {
            self.reasons.add(&mut why, self.decided[variable].1);
        }
        Err(Conflict(why))
    }

    fn disturbances(&self) -> u64 {
        0
    }

    fn checkpoint(&mut self) -> (usize, usize) {
        (self.decided.len(), self.reasons.len())
    }

    fn restore(&mut self, (decided, reasons): (usize, usize)) {
        self.decided.truncate(decided);
        self.reasons.truncate(reasons);
    }

    fn should_pause(&mut self, _: Effort) -> bool {
        false
    }

    fn refuted(&mut self, _: Assignment, _: usize) {}
}

impl Puzzle {
    fn digits(&self) -> Vec<u8> {
        self.decided.iter().map(|&(digit, _)| digit).collect()
    }

    /// Rules out the solution that it is at.
    fn block(&mut self) -> Step {
        let whys: Vec<_> = self.decided.iter().map(|&(_, why)| why).collect();
        Err(Conflict(whys.into_iter().fold(Reason::Given, |all, why| self.reasons.both(all, why))))
    }
}

/// Every solution, in the order in which plain backtracking finds them.
fn brute_force(variables: usize, rules: &[Rule], wish: Option<u8>) -> Vec<Vec<u8>> {
    let order: Vec<_> =
        wish.into_iter().chain((0..DIGITS).filter(|&digit| Some(digit) != wish)).collect();
    let mut all = vec![Vec::new()];
    for _ in 0..variables {
        let longer = |start: &Vec<u8>| {
            order.iter().map(|&digit| [&start[..], &[digit]].concat()).collect::<Vec<_>>()
        };
        all = all.iter().flat_map(longer).collect();
    }
    all.retain(|digits| {
        !rules.iter().any(|rule| rule.iter().all(|&(at, digit)| digits[at] == digit))
    });
    all
}

fn rules(variables: usize) -> impl Strategy<Value = Vec<Rule>> {
    vec(vec((0..variables, 0..DIGITS), 1..4), 0..30)
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn finds_every_solution_in_the_order_of_plain_backtracking(rules in rules(5), wish in prop::option::of(0..DIGITS)) {
        let expected = brute_force(5, &rules, wish);
        let mut puzzle = Puzzle { variables: 5, rules, wish, ..Puzzle::default() };
        let (mut search, mut found, mut step) = (Search::default(), Vec::new(), Ok(()));
        while search.run(&mut puzzle, step) == Outcome::Solved {
            found.push(puzzle.digits());
            step = puzzle.block();
        }
        prop_assert_eq!(found, expected);
    }

    /// Resolution loses no premise: those that it names have no solution by themselves.
    #[test]
    fn a_refutation_names_enough_premises(rules in rules(4)) {
        let mut puzzle = Puzzle { variables: 4, rules: rules.clone(), ..Puzzle::default() };
        match Search::default().run(&mut puzzle, Ok(())) {
            Outcome::Refuted(premises) => {
                let named = (0..rules.len()).filter(|&rule| premises.contains(&premise(rule)));
                let named: Vec<_> = named.map(|rule| rules[rule].clone()).collect();
                prop_assert!(brute_force(4, &named, None).is_empty());
            }
            outcome => prop_assert_eq!(outcome, Outcome::Solved),
        }
    }

    #[test]
    fn a_restart_finds_the_same_solution_without_a_new_conflict(rules in rules(5)) {
        let mut puzzle = Puzzle { variables: 5, rules, ..Puzzle::default() };
        let mut search = Search::default();
        if search.run(&mut puzzle, Ok(())) == Outcome::Solved {
            let (digits, conflicts) = (puzzle.digits(), search.effort().conflicts);
            search.restart(&mut puzzle);
            prop_assert!(puzzle.decided.is_empty());
            prop_assert_eq!(search.run(&mut puzzle, Ok(())), Outcome::Solved);
            prop_assert_eq!((puzzle.digits(), search.effort().conflicts), (digits, conflicts));
        }
    }
}

#[test]
fn independent_choices_add_and_do_not_multiply() {
    // The last of 40 variables has no digit while the first is 0.
    let rules = (0..DIGITS).map(|digit| vec![(0, 0), (39, digit)]).collect();
    let mut puzzle = Puzzle { variables: 40, rules, ..Puzzle::default() };
    assert_eq!(Search::default().run(&mut puzzle, Ok(())), Outcome::Solved);
    assert_eq!(puzzle.digits(), [&[1][..], &[0; 39]].concat());
    assert_eq!(puzzle.assumptions, 2 * 40 + 2);
}

#[test]
fn a_refutation_leaves_out_the_rules_that_played_no_part() {
    let mut rules = vec![vec![(0, 0)]];
    rules.extend((0..DIGITS).map(|digit| vec![(1, digit)]));
    let mut puzzle = Puzzle { variables: 2, rules, ..Puzzle::default() };
    let outcome = Search::default().run(&mut puzzle, Ok(()));
    assert_eq!(outcome, Outcome::Refuted([1, 2, 3].map(premise).into()));
}
