//! What must hold of `fgj` on any input whatever.

use fgj_driver::{Bump, Compilation, on_deep_stack};
use fgj_roundtrip::Multigraph;
use fgj_source::{Code, Sources};

use super::subject::{Answer, Subject};
use crate::Result;

const INFER: &str = "infer --timeout 2";
/// For a second try, so that a busy machine makes no finding.
const INFER_PATIENTLY: &str = "infer --timeout 10";
const RUN: &str = "run --timeout 2 --fuel 3000";

/// The commands that are only required not to crash. An input gets one of them.
pub const SIDE_COMMANDS: &[&str] = &[
    "verify",
    "verify --strict --format json",
    "strip",
    "check --strict --timeout 2",
    "check --solver paper --timeout 0.3",
    "infer --all --limit 4 --timeout 2",
    "explain --timeout 0.3",
    "roundtrip --timeout 2",
    "run --trace --timeout 2 --fuel 20",
    "run --typed --timeout 2 --fuel 3000",
    "java --timeout 2 -o java",
];

pub enum Verdict {
    Accepted,
    /// Accepted, but the completion has polymorphic recursion and is not inferred once stripped.
    NeedsAnnotations,
    Refused,
    /// The search gave up on the input itself, which may be ill typed.
    Undecided,
    Wrong(Finding),
}

pub struct Finding {
    /// The same for two findings that probably have one cause.
    pub kind: String,
    pub report: String,
    /// What the failing command was given, which may be derived from the input that was judged.
    pub input: Vec<u8>,
}

pub fn judge(subject: &Subject, input: &[u8], side_command: &str) -> Result<Verdict> {
    let mut trial = Trial { subject, finding: None };
    let inferred = trial.infer(input)?;
    if inferred.status == Some(1) {
        let is_located = inferred.stderr.contains("input.fgj:") && inferred.stdout.is_empty();
        trial.require(is_located, "a rejection has no location", &inferred);
    }
    let side = trial.run(side_command, input)?;
    if side_command.starts_with("verify") && side.status == Some(0) {
        trial.require(inferred.status != Some(1), "inference rejects FGJ", &inferred);
    }
    let verdict = match inferred.status {
        Some(0) => trial.completion(&inferred.stdout)?,
        _ if has(&inferred, Code::Timeout) || has(&inferred, Code::SearchTooDeep) => {
            Verdict::Undecided
        }
        _ => Verdict::Refused,
    };
    Ok(trial.finding.map_or(verdict, Verdict::Wrong))
}

fn has(answer: &Answer, code: Code) -> bool {
    answer.stderr.contains(&format!("[{}]", code.as_str()))
}

/// Whether the completion is outside the promise of inference. The solver has no say in that.
fn has_polymorphic_recursion(completion: &str) -> Result<bool> {
    let has_cycle = || {
        let (arena, mut sources) = (Bump::new(), Sources::default());
        sources.add("completion.fgj", completion);
        let compilation = Compilation::as_written(&arena, sources, Default::default());
        let program = compilation.program();
        let own = program.methods.indices().filter(|&m| !program[program[m].class].in_library);
        let own: Vec<_> = own.collect();
        compilation.verify(false).value.is_some_and(|derivation| {
            Multigraph::new(program, &derivation).polymorphic_cycle(program, &own).is_some()
        })
    };
    Ok(on_deep_stack(has_cycle).map_err(|limit| limit.message)?)
}

struct Trial<'s> {
    subject: &'s Subject,
    /// The first thing that went wrong.
    finding: Option<Finding>,
}

impl Trial<'_> {
    /// A completion can be inferred again once stripped, and its erasure is FJ with its value.
    fn completion(&mut self, completion: &str) -> Result<Verdict> {
        let stripped = self.run("strip", completion)?;
        let again = self.infer(stripped.stdout.as_bytes())?;
        let is_inferred = again.status == Some(0);
        let needs_annotations = !is_inferred && has_polymorphic_recursion(completion)?;
        self.require(is_inferred || needs_annotations, "a stripped completion has none", &again);

        let erased = self.run("erase", completion)?;
        if erased.status == Some(0) {
            let verified = self.run("verify", &erased.stdout)?;
            self.require(verified.status == Some(0), "an erasure does not verify", &verified);
            let (before, after) = (self.run(RUN, completion)?, self.run(RUN, &erased.stdout)?);
            let both_end = before.status == Some(0) && after.status == Some(0);
            self.require(
                !both_end || before.stdout == after.stdout,
                "an erasure has another value",
                &after,
            );
        }
        Ok(if needs_annotations { Verdict::NeedsAnnotations } else { Verdict::Accepted })
    }

    fn infer(&mut self, input: &[u8]) -> Result<Answer> {
        let answer = self.run(INFER, input)?;
        if has(&answer, Code::Timeout) { self.run(INFER_PATIENTLY, input) } else { Ok(answer) }
    }

    fn run(&mut self, command: &str, input: impl AsRef<[u8]>) -> Result<Answer> {
        let answer = self.subject.run(command, input)?;
        let ends_well = answer.status.is_some_and(|status| status <= 4);
        let what = if answer.status.is_some() { "finds a bug" } else { "hangs or dies" };
        self.require(ends_well, &format!("`fgj {command}` {what}"), &answer);
        Ok(answer)
    }

    fn require(&mut self, holds: bool, otherwise: &str, answer: &Answer) {
        if holds || self.finding.is_some() {
            return;
        }
        let is_heading = |line: &&str| line.starts_with("bug[") || line.starts_with("error[");
        let heading = answer.stderr.lines().find(is_heading).unwrap_or_default();
        let without_names: String = heading.split('`').step_by(2).collect();
        self.finding = Some(Finding {
            kind: format!("{otherwise}: {without_names:.110}"),
            report: format!("{otherwise}\n{}", answer.stderr),
            input: answer.input.clone(),
        });
    }
}
