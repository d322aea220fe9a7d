//! `cargo xtask workload`: benchmark inputs of any size, and their twins for other tools.

mod circuit;
mod library;
mod project;
mod shapes;
mod synthetic;

use std::fmt;
use std::io::{Write, stdout};

use clap::{Args, ValueEnum};

use crate::Result;
use crate::tokens::splice;
use circuit::Circuit;
use library::{Language, Members};

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Kind {
    /// SIZE copies of the FGJ-GT programs in testsuite/unannotated, which share their members' names
    Project,
    /// The same with one mistake, as is each other name that ends in .wrong
    #[value(name = "project.wrong")]
    ProjectWrong,
    /// SIZE copies of the Java programs there, which have interfaces, lambdas and operators
    Java,
    #[value(name = "java.wrong")]
    JavaWrong,
    /// SIZE stripped copies of each program in testsuite/programs, with all names made distinct
    Library,
    #[value(name = "library.java")]
    LibraryJava,
    /// The same, but the copies share the names of their members
    Homonyms,
    #[value(name = "homonyms.java")]
    HomonymsJava,
    /// The same without the signatures of abstract methods
    #[value(name = "homonyms.bare")]
    HomonymsBare,
    /// A syntax tree with SIZE kinds of node, and three visitors
    Visitor,
    #[value(name = "visitor.wrong")]
    VisitorWrong,
    /// SIZE parser combinators, which override one method
    Combinators,
    #[value(name = "combinators.wrong")]
    CombinatorsWrong,
    /// SIZE unrelated pairs of classes, whose members have the same names
    Entities,
    #[value(name = "entities.wrong")]
    EntitiesWrong,
    /// A chain of SIZE subclasses, each of which overrides two methods
    Tower,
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
    /// SIZE million runs of a pipeline of lambdas, with interfaces and arithmetic
    Pipeline,
    #[value(name = "pipeline.java")]
    PipelineJava,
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
        let with_mistake = |kind, right: &str, wrong: &str| -> Result<String> {
            let text = Workload { kind, ..self }.text()?;
            let last = text.rfind(right).ok_or("the workload is too small for its mistake")?;
            Ok(splice(&text, last..last + right.len(), wrong))
        };
        Ok(match self.kind {
            Kind::Project => project::copies(project::FGJ, size)?,
            Kind::ProjectWrong => {
                with_mistake(Kind::Project, "a.negate()", "a.negate().toString()")?
            }
            Kind::Java => project::copies(project::JAVA, size)?,
            Kind::JavaWrong => with_mistake(Kind::Java, "a.compareTo(b)", "a.concat(b)")?,
            Kind::HomonymsBare => library::copies(size, Members::Shared, Language::Bare)?,
            Kind::Visitor => shapes::visitor(size),
            Kind::VisitorWrong => with_mistake(Kind::Visitor, "e.n;", "e.n.toString();")?,
            Kind::Combinators => shapes::combinators(size),
            Kind::CombinatorsWrong => with_mistake(Kind::Combinators, "s.toInt()", "s")?,
            Kind::Entities => shapes::entities(size),
            Kind::EntitiesWrong => {
                with_mistake(Kind::Entities, "x.getId().toString()", "x.getId()")?
            }
            Kind::Tower => shapes::tower(size),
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
            Kind::Pipeline => synthetic::pipeline(size),
            Kind::PipelineJava => synthetic::pipeline_in_java(size),
        })
    }

    /// `library.java`
    pub fn name(self) -> String {
        self.kind.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    pub fn has_mistake(self) -> bool {
        self.name().ends_with(".wrong")
    }

    /// That of a file for it. A twin has it in its name.
    pub fn extension(self) -> &'static str {
        let name = self.name();
        let is_in_name = |extension: &&str| name.split('.').any(|part| part == *extension);
        ["java", "ml", "cnf"].into_iter().find(is_in_name).unwrap_or("fgj")
    }
}

impl fmt::Display for Workload {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", self.name(), self.size)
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
            let workload = Workload { kind, size: 4, seed: 0 };
            if workload.extension() == "fgj" {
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
