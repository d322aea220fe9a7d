//! `cargo xtask workload`: benchmark inputs of any size, and their twins for other tools.

mod circuit;
mod library;
mod synthetic;

use std::io::{Write, stdout};

use clap::{Args, ValueEnum};

use crate::Result;
use circuit::Circuit;
use library::{Language, Members};

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Kind {
    /// SIZE stripped copies of each program in testsuite/programs, with all names made distinct
    Library,
    #[value(name = "library.java")]
    LibraryJava,
    /// The same, but the copies share the names of their members
    Homonyms,
    #[value(name = "homonyms.java")]
    HomonymsJava,
    /// SIZE polymorphic methods, each of which uses the one before at two types
    Layers,
    #[value(name = "layers.ml")]
    LayersOcaml,
    /// One chain of SIZE calls
    Chain,
    /// SIZE independent calls in one method, each with two candidates
    Wide,
    /// SIZE methods with two typings, and for each a caller that needs the second
    Demands,
    /// Random 3-SAT in SIZE variables, as the paper's program of NAND gates
    Sat,
    #[value(name = "sat.cnf")]
    SatDimacs,
    /// The parity of the SIZE-th Fibonacci number, in unary
    Fibonacci,
    #[value(name = "fibonacci.java")]
    FibonacciJava,
}

#[derive(Args, Clone, Copy)]
pub struct Workload {
    pub kind: Kind,
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    pub size: u32,
    /// Picks the formula of `sat`
    #[arg(default_value = "0")]
    pub seed: u32,
}

impl Workload {
    pub fn run(self) -> Result {
        Ok(stdout().write_all(self.text()?.as_bytes())?)
    }

    pub fn text(self) -> Result<String> {
        let size = self.size as usize;
        Ok(match self.kind {
            Kind::Library => library::copies(size, Members::Distinct, Language::Stripped)?,
            Kind::LibraryJava => library::copies(size, Members::Distinct, Language::Java)?,
            Kind::Homonyms => library::copies(size, Members::Shared, Language::Stripped)?,
            Kind::HomonymsJava => library::copies(size, Members::Shared, Language::Java)?,
            Kind::Layers => synthetic::layers(size),
            Kind::LayersOcaml => synthetic::layers_in_ocaml(size),
            Kind::Chain => synthetic::chain(size),
            Kind::Wide => synthetic::wide(size),
            Kind::Demands => synthetic::demands(size),
            Kind::Sat => Circuit::random(size, self.seed)?.program(),
            Kind::SatDimacs => Circuit::random(size, self.seed)?.dimacs(),
            Kind::Fibonacci => synthetic::fibonacci(size),
            Kind::FibonacciJava => synthetic::fibonacci_in_java(size)?,
        })
    }

    /// `library.java`
    pub fn name(self) -> String {
        self.kind.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }
}

/// Joins the items, of which there must be one, in a tree of the least depth.
fn balanced<T: Clone>(items: &[T], join: &mut impl FnMut(T, T) -> T) -> T {
    match items.split_at(items.len() / 2) {
        ([], single) => single[0].clone(),
        (left, right) => {
            let (left, right) = (balanced(left, join), balanced(right, join));
            join(left, right)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_fgj_workload_parses_and_resolves() -> Result {
        for &kind in Kind::value_variants() {
            let workload = Workload { kind, size: 3, seed: 0 };
            if !workload.name().contains('.') {
                library::with_program(&workload.text()?, |_| ())?;
            }
        }
        Ok(())
    }

    /// Figures from different versions compare only if a seed keeps its formula.
    #[test]
    fn a_seed_fixes_the_circuit() -> Result {
        let dimacs = Workload { kind: Kind::SatDimacs, size: 200, seed: 0 }.text()?;
        assert_eq!(dimacs.lines().next(), Some("p cnf 5737 13630"));
        Ok(())
    }
}
