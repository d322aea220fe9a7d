//! `cargo xtask faults`: how often the error is at the line where a mistake was put.

use std::fs;
use std::path::PathBuf;

use clap::Args;
use fastrand::Rng;
use serde_json::Value;

use super::mistakes::{Kind, Mistake};
use super::programs_below;
use super::subject::Subject;
use crate::Result;
use crate::tokens::splice;

/// The share of the mistakes, in percent, whose first error must be at their line.
const GOAL: usize = 90;

#[derive(Args)]
pub struct Faults {
    /// Programs to use in place of those in testsuite/unannotated
    files: Vec<PathBuf>,
    /// Mistakes of each kind in each program
    #[arg(long, default_value_t = 12)]
    count: usize,
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Print each error that misses the line
    #[arg(long)]
    misses: bool,
}

/// What came of a mistake that does not leave the program well typed.
#[derive(Clone, Copy, Default)]
struct Finding {
    /// The search gave up, which counts as a miss.
    is_undecided: bool,
    /// The primary label of the first error starts on the mistake's line.
    is_at_line: bool,
    is_one_error: bool,
    /// Of all the errors together.
    lines: usize,
}

impl Faults {
    pub fn run(self) -> Result {
        let (subject, mut rng) = (Subject::new()?, Rng::with_seed(self.seed));
        let programs = match self.files.is_empty() {
            true => programs_below("testsuite/unannotated")?,
            false => self.files.iter().map(fs::read_to_string).collect::<std::io::Result<_>>()?,
        };
        for program in &programs {
            let answer = subject.run("check", program)?;
            if answer.status != Some(0) {
                return Err(format!("a program fails as it is:\n{}", answer.stderr).into());
            }
        }

        println!("| Mistake | Ill typed | Undecided | At its line | One error | Lines of 90% |");
        println!("|---|--:|--:|--:|--:|--:|");
        let mut all = Vec::new();
        for (kind, name) in Kind::ALL {
            let start = all.len();
            for program in &programs {
                for ways in rng.choose_multiple(kind.places(program), self.count) {
                    let mistake = &ways[rng.usize(..ways.len())];
                    all.extend(self.judge(&subject, program, mistake)?);
                }
            }
            print(name, &all[start..]);
        }
        print("All", &all);
        let at_line = all.iter().filter(|finding| finding.is_at_line).count();
        if all.is_empty() || at_line * 100 < all.len() * GOAL {
            return Err(
                format!("fewer than {GOAL}% of the errors are at the mistake's line").into()
            );
        }
        Ok(())
    }

    /// Nothing if the program is still well typed, or if it takes no inference to reject it.
    fn judge(
        &self,
        subject: &Subject,
        program: &str,
        mistake: &Mistake,
    ) -> Result<Option<Finding>> {
        let line = program[..mistake.range.start].matches('\n').count() + 1;
        let faulty = splice(program, mistake.range.clone(), &mistake.text);
        let answer = subject.run("check --format json --timeout 10", &faulty)?;
        if answer.status == Some(0) || subject.run("strip", &faulty)?.status == Some(1) {
            return Ok(None);
        }
        let document: Value = serde_json::from_str(&answer.stdout).unwrap_or_default();
        let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
        let mut errors = list(&document["diagnostics"]);
        errors.retain(|diagnostic| diagnostic["severity"] != "warning");
        let rendered: String =
            errors.iter().filter_map(|error| error["rendered"].as_str()).collect();
        let labels = errors.first().map(|error| list(&error["labels"])).unwrap_or_default();
        let is_there = |label: &Value| {
            let span = &label["span"];
            label["primary"] == true && span["file"] == "input.fgj" && span["start"]["line"] == line
        };
        let is_rejected = answer.status == Some(1);
        let finding = Finding {
            is_undecided: !is_rejected,
            is_at_line: is_rejected && labels.iter().any(is_there),
            is_one_error: is_rejected && errors.len() == 1,
            lines: rendered.lines().count(),
        };
        if self.misses && !finding.is_at_line {
            let old = &program[mistake.range.clone()];
            eprintln!("Line {line}: `{old}` became `{}`\n{rendered}", mistake.text);
        }
        Ok(Some(finding))
    }
}

fn print(name: &str, findings: &[Finding]) {
    let count = |holds: fn(&&Finding) -> bool| findings.iter().filter(holds).count();
    let [at_line, one_error] = [count(|f| f.is_at_line), count(|f| f.is_one_error)]
        .map(|count| 100.0 * count as f64 / findings.len().max(1) as f64);
    let mut lengths: Vec<usize> = findings.iter().map(|finding| finding.lines).collect();
    lengths.sort_unstable();
    let lines = lengths.get(lengths.len() * 9 / 10).unwrap_or(&0);
    let (all, undecided) = (findings.len(), count(|f| f.is_undecided));
    println!("| {name} | {all} | {undecided} | {at_line:.1}% | {one_error:.1}% | {lines} |");
}
