//! `cargo xtask faults`: how often an error points at the line where a fault was put.

use std::collections::BTreeSet;
use std::ops::Range;

use clap::Args;
use fastrand::Rng;
use serde_json::Value;

use super::programs_below;
use super::subject::Subject;
use super::tokens::{Role, Tokens, splice};
use crate::Result;

/// The share of rejections, in percent, that must have a label on the fault's line.
const GOAL: usize = 90;

#[derive(Args)]
pub struct Faults {
    /// Faults of each kind in each program
    #[arg(long, default_value_t = 25)]
    count: usize,
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Print each rejection that misses the line
    #[arg(long)]
    misses: bool,
}

/// Each keeps to names that exist, at the right arity, so that only inference can find it.
#[derive(Clone, Copy, Debug)]
enum Kind {
    SwappedArguments,
    WrongMember,
    WrongClass,
}

/// A replacement within one line.
struct Fault {
    range: Range<usize>,
    text: String,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    seeded: usize,
    rejected: usize,
    /// Rejections with a label that starts or ends on the line.
    located: usize,
    /// Rejections whose first diagnostic has its primary label there.
    primary: usize,
    labels: usize,
    /// Faults that gave neither exit 0 nor exit 1.
    undecided: usize,
}

impl Faults {
    pub fn run(self) -> Result {
        let (subject, mut rng) = (Subject::new()?, Rng::with_seed(self.seed));
        let mut programs = Vec::new();
        for program in programs_below("testsuite/programs")? {
            let stripped = subject.run("strip --keep-abstract", program)?.stdout;
            let answer = subject.run("check", &stripped)?;
            if answer.status != Some(0) {
                return Err(
                    format!("a program fails with no fault in it:\n{}", answer.stderr).into()
                );
            }
            programs.push(stripped);
        }

        println!(
            "| Fault | Seeded | Undecided | Rejected | A label on its line | The first label | Labels a rejection |"
        );
        println!("|---|--:|--:|--:|--:|--:|--:|");
        let mut total = Tally::default();
        for kind in [Kind::SwappedArguments, Kind::WrongMember, Kind::WrongClass] {
            let mut tally = Tally::default();
            for program in &programs {
                for fault in rng.choose_multiple(kind.faults(program), self.count) {
                    let one = self.judge(&subject, program, fault)?;
                    (tally, total) = (tally.plus(one), total.plus(one));
                }
            }
            tally.print(&format!("{kind:?}"));
        }
        total.print("All");
        if total.rejected == 0 || total.located * 100 < total.rejected * GOAL {
            return Err(format!("fewer than {GOAL}% have a label on the fault's line").into());
        }
        Ok(())
    }

    fn judge(&self, subject: &Subject, program: &str, fault: Fault) -> Result<Tally> {
        let line = program[..fault.range.start].matches('\n').count() + 1;
        let faulty = splice(program, fault.range.clone(), &fault.text);
        let answer = subject.run("check --format json --timeout 10", faulty)?;
        let mut tally = Tally { seeded: 1, ..Tally::default() };
        if answer.status != Some(1) {
            return Ok(Tally { undecided: usize::from(answer.status != Some(0)), ..tally });
        }
        let document: Value = serde_json::from_str(&answer.stdout)?;
        let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
        let mut errors = list(&document["diagnostics"]);
        errors.retain(|diagnostic| diagnostic["severity"] == "error");
        let labels: Vec<Value> = errors.iter().flat_map(|error| list(&error["labels"])).collect();
        let on_line = |label: &Value| {
            let span = &label["span"];
            span["file"] == "input.fgj"
                && [&span["start"], &span["end"]].iter().any(|at| at["line"] == line)
        };
        tally.rejected = 1;
        tally.located = usize::from(labels.iter().any(on_line));
        tally.primary = usize::from(labels.first().is_some_and(on_line));
        tally.labels = labels.len();
        if self.misses && tally.located == 0 {
            eprintln!("Line {line}: `{}` became `{}`", &program[fault.range], fault.text);
            errors
                .iter()
                .filter_map(|error| error["rendered"].as_str())
                .for_each(|e| eprint!("{e}"));
        }
        Ok(tally)
    }
}

impl Kind {
    /// Every fault of this kind that can be put in the program.
    fn faults(self, program: &str) -> Vec<Fault> {
        let tokens = Tokens::new(program);
        let roles: Vec<_> = (0..tokens.ranges.len()).map(|index| tokens.role(index)).collect();
        let mut faults = Vec::new();
        for (index, &role) in roles.iter().enumerate() {
            match (self, role) {
                (Kind::SwappedArguments, Some(Role::Call { .. } | Role::New { .. })) => {
                    for pair in tokens.arguments(index).unwrap_or_default().windows(2) {
                        let (first, second) =
                            (&program[pair[0].clone()], &program[pair[1].clone()]);
                        let range = pair[0].start..pair[1].end;
                        if first != second && !program[range.clone()].contains('\n') {
                            faults.push(Fault { range, text: format!("{second}, {first}") });
                        }
                    }
                }
                (Kind::WrongMember, Some(Role::Field | Role::Call { .. }))
                | (Kind::WrongClass, Some(Role::New { .. })) => {
                    let alike = (0..roles.len()).filter(|&other| roles[other] == role);
                    let mut names: BTreeSet<_> = alike.map(|other| tokens.get(other)).collect();
                    names.remove(tokens.get(index));
                    let range = &tokens.ranges[index];
                    faults.extend(
                        names.iter().map(|&n| Fault { range: range.clone(), text: n.into() }),
                    );
                }
                _ => {}
            }
        }
        faults
    }
}

impl Tally {
    fn plus(self, other: Self) -> Self {
        Self {
            seeded: self.seeded + other.seeded,
            rejected: self.rejected + other.rejected,
            located: self.located + other.located,
            primary: self.primary + other.primary,
            labels: self.labels + other.labels,
            undecided: self.undecided + other.undecided,
        }
    }

    fn print(self, name: &str) {
        let Self { seeded, rejected, undecided, .. } = self;
        let each = |count: usize| count as f64 / rejected as f64;
        let [located, primary] = [self.located, self.primary].map(|count| 100.0 * each(count));
        let labels = each(self.labels);
        println!(
            "| {name} | {seeded} | {undecided} | {rejected} | {located:.1}% | {primary:.1}% | {labels:.1} |"
        );
    }
}
