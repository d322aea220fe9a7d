//! `cargo xtask fuzz`: mutates programs, and shrinks those that `fgj` gets wrong.

use std::collections::HashSet;
use std::fs;
use std::time::{Duration, Instant};

use clap::Args;
use fastrand::Rng;

use super::edits::Editor;
use super::oracle::{Finding, SIDE_COMMANDS, Verdict, judge};
use super::programs_below;
use super::subject::Subject;
use crate::Result;
use crate::cargo::target;
use crate::tokens::{Tokens, splice};

/// Accepted mutants that are kept to be mutated further, and the most bytes that one may have.
const POOL_SIZE: usize = 2_000;
const POOLED_LENGTH: usize = 3_000;

/// One input in this many may be left without a verdict.
const UNDECIDED_ONE_IN: usize = 1000;

const SHRINKING_TIME: Duration = Duration::from_secs(20);

#[derive(Args)]
pub struct Fuzz {
    #[arg(long, default_value_t = 60)]
    seconds: u64,
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

impl Fuzz {
    pub fn run(self) -> Result {
        let (subject, mut rng) = (Subject::new()?, Rng::with_seed(self.seed));
        let corpus = corpus(&subject)?;
        let mut pool = vec![String::new()];
        let mut kinds = HashSet::new();
        let (mut inputs, mut accepted, mut annotated, mut undecided) = (0usize, 0, 0, 0);
        let started = Instant::now();
        while started.elapsed().as_secs() < self.seconds {
            let parents = if rng.bool() { &corpus } else { &pool };
            let parent = &parents[rng.usize(..parents.len())];
            let donor = &corpus[rng.usize(..corpus.len())];
            let input = mutate(parent, Editor { rng: &mut rng, donor });
            let side_command = SIDE_COMMANDS[rng.usize(..SIDE_COMMANDS.len())];
            inputs += 1;
            match judge(&subject, &input, side_command)? {
                Verdict::Accepted => {
                    accepted += 1;
                    pool.extend(String::from_utf8(input).ok().filter(|t| t.len() <= POOLED_LENGTH));
                    if pool.len() > POOL_SIZE {
                        pool.swap_remove(rng.usize(..POOL_SIZE));
                    }
                }
                Verdict::NeedsAnnotations => annotated += 1,
                Verdict::Undecided => {
                    undecided += 1;
                    println!(
                        "{}: undecided",
                        self.save(&format!("undecided-{undecided}"), &input)?
                    );
                }
                Verdict::Wrong(finding) if kinds.insert(finding.kind.clone()) => {
                    let finding = shrink(&subject, input, finding, side_command)?;
                    let path = self.save(&kinds.len().to_string(), &finding.input)?;
                    println!("{path}: {}", finding.report);
                }
                Verdict::Wrong(_) | Verdict::Refused => {}
            }
        }
        println!(
            "{inputs} inputs: {accepted} are well typed and go round, {annotated} are well typed \
             with polymorphic recursion, and {undecided} are undecided"
        );
        if undecided > inputs.div_ceil(UNDECIDED_ONE_IN) {
            return Err(format!("over one input in {UNDECIDED_ONE_IN} is undecided").into());
        }
        if kinds.is_empty() { Ok(()) } else { Err(format!("{} findings", kinds.len()).into()) }
    }

    /// Returns the path of the file.
    fn save(&self, name: &str, input: &[u8]) -> Result<String> {
        let path = target().join(format!("fuzz/{}-{name}.fgj", self.seed));
        fs::create_dir_all(target().join("fuzz"))?;
        fs::write(&path, input)?;
        Ok(path.display().to_string())
    }
}

/// Each program of the test suite as it is, stripped and completed.
fn corpus(subject: &Subject) -> Result<Vec<String>> {
    let mut corpus = programs_below("testsuite")?;
    for index in 0..corpus.len() {
        for command in ["strip --keep-abstract", "infer --timeout 2"] {
            let text = subject.run(command, &corpus[index])?.stdout;
            corpus.extend((!text.is_empty() && text != corpus[index]).then_some(text));
        }
    }
    Ok(corpus)
}

fn mutate(parent: &str, mut editor: Editor) -> Vec<u8> {
    let style = editor.rng.u8(..20);
    let mut text = parent.to_owned();
    for _ in 0..1 << editor.rng.u8(..4).saturating_sub(1) {
        let edited = if style < 14 { editor.reword(&text) } else { editor.garble(&text) };
        text = edited.unwrap_or(text);
    }
    if style == 19 { editor.corrupt(&text) } else { text.into_bytes() }
}

/// Makes the input smaller for as long as it fails in the same way.
fn shrink(
    subject: &Subject,
    input: Vec<u8>,
    mut finding: Finding,
    side_command: &str,
) -> Result<Finding> {
    let Ok(mut text) = String::from_utf8(input) else { return Ok(finding) };
    let started = Instant::now();
    let (mut next, mut since_success) = (0, 0);
    let mut candidates = smaller(&text);
    while since_success < candidates.len() && started.elapsed() < SHRINKING_TIME {
        let (range, replacement) = candidates[next % candidates.len()].clone();
        let candidate = splice(&text, range, &replacement);
        match judge(subject, candidate.as_bytes(), side_command)? {
            Verdict::Wrong(again) if again.kind == finding.kind => {
                next %= candidates.len();
                (text, finding, since_success) = (candidate, again, 0);
                candidates = smaller(&text);
            }
            _ => (next, since_success) = (next + 1, since_success + 1),
        }
    }
    let lines = text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with("//"));
    let tidy: String = lines.flat_map(|line| [line, "\n"]).collect();
    Ok(match judge(subject, tidy.as_bytes(), side_command)? {
        Verdict::Wrong(again) if again.kind == finding.kind => again,
        _ => finding,
    })
}

/// Edits that shorten the text, the boldest first: drop a declaration or the rest of the file, or
/// put a part of an expression in its place.
fn smaller(text: &str) -> Vec<(std::ops::Range<usize>, String)> {
    let tokens = Tokens::new(text);
    let count = tokens.ranges.len();
    let mut edits = Vec::new();
    for start in (0..count).filter(|&i| i == 0 || matches!(tokens.get(i - 1), "{" | "}" | ";")) {
        let end = match (start..count).find(|&index| matches!(tokens.get(index), "{" | ";")) {
            Some(brace) => tokens.end_of_group(brace).unwrap_or(count),
            None => count,
        };
        if !matches!(tokens.get(start), "}" | "return") {
            edits.push((tokens.bytes(start..end), String::new()));
        }
    }
    let expressions = tokens.expressions();
    for outer in &expressions {
        let inner = expressions.iter().filter(|e| outer.start < e.start && e.end <= outer.end);
        let parts = inner.take(3).map(|inner| &text[inner.clone()]).chain(["this"]);
        let parts = parts.filter(|part| part.len() < outer.len());
        edits.extend(parts.map(|part| (outer.clone(), part.to_owned())));
    }
    edits.sort_by_key(|(range, part)| std::cmp::Reverse(range.len() - part.len()));
    edits
}
