//! A formula in conjunctive normal form, and how to say some things in it.

use smallvec::SmallVec;

use crate::Lit;
use crate::lit::Lits;

/// Above this, saying for each pair of literals that they exclude each other takes more clauses
/// than a new literal for some of them does.
const PAIRWISE: usize = 6;

#[derive(Default)]
pub struct Formula {
    pub(crate) var_count: usize,
    pub(crate) clauses: Vec<Lits>,
}

impl Formula {
    /// The positive literal of a new variable.
    pub fn new_var(&mut self) -> Lit {
        self.var_count += 1;
        Lit::positive(self.var_count - 1)
    }

    /// Requires one of `lits` to hold.
    pub fn add_clause(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.clauses.push(lits.into_iter().collect());
    }

    pub fn add_at_most_one(&mut self, mut lits: Vec<Lit>) {
        // A new literal stands in for the ones that have been dealt with.
        while lits.len() > PAIRWISE {
            let mut some = lits.split_off(lits.len() - PAIRWISE / 2);
            let any = self.new_var();
            some.push(!any);
            self.add_at_most_one(some);
            lits.push(any);
        }
        for (position, &a) in lits.iter().enumerate() {
            lits[..position].iter().for_each(|&b| self.add_clause([!a, !b]));
        }
    }

    /// Requires all literals of one of the `cubes` to hold. The four rows of a truth table become
    /// the three clauses of its gate. Where that would take more clauses than a new variable for
    /// each cube does, it makes those variables.
    pub fn add_any(&mut self, cubes: &[&[Lit]]) {
        let literals: usize = cubes.iter().map(|cube| cube.len()).sum();
        if let Some(clauses) = multiplied_out(cubes, literals + 1) {
            return self.clauses.extend(clauses);
        }
        let names: Vec<_> = cubes.iter().map(|_| self.new_var()).collect();
        for (&name, cube) in names.iter().zip(cubes) {
            cube.iter().for_each(|&lit| self.add_clause([!name, lit]));
        }
        self.add_clause(names);
    }
}

/// The least clauses that have a literal of each cube, unless there are ever more than `most`.
fn multiplied_out(cubes: &[&[Lit]], most: usize) -> Option<SmallVec<[Lits; 8]>> {
    let mut clauses: SmallVec<[Lits; 8]> = smallvec::smallvec![Lits::new()];
    for cube in cubes {
        let meets = |clause: &Lits| cube.iter().any(|lit| clause.contains(lit));
        let short: SmallVec<[Lits; 8]>;
        (clauses, short) = clauses.into_iter().partition(meets);
        let met = clauses.len();
        for clause in short {
            for &lit in cube.iter().filter(|&&lit| !clause.contains(&!lit)) {
                let is_within =
                    |other: &Lits| other.iter().all(|l| *l == lit || clause.contains(l));
                if !clauses[..met].iter().any(is_within) {
                    clauses.push(clause.iter().copied().chain([lit]).collect());
                }
            }
            if clauses.len() > most {
                return None;
            }
        }
    }
    Some(clauses)
}
