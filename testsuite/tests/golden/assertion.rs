//! What each `//@` line asserts. Blessing never changes that.

use fgj_driver::{Bump, Options, on_deep_stack};
use fgj_source::Severity;
use fgj_testsuite::generate::compile;
use fgj_testsuite::{Result, ensure, fgj, within_steps};
use serde_json::Value;

use crate::directive::Directive;
use crate::generality::{is_renaming, some_covers};

/// How often the solver may consult its budget on a case that is `quick` or `rejected`. A release
/// build gets through this many in about a second.
const QUICK_STEPS: u32 = 5000;

const ALL: [&str; 3] = ["--all", "--limit", "5000"];

/// A case without its comment lines: an error that quotes one must not count as having its words.
pub struct Case(String);

impl Case {
    pub fn new(text: &str) -> Case {
        let lines = text.lines().map(|line| if line.starts_with("//") { "" } else { line });
        Case(lines.collect::<Vec<_>>().join("\n"))
    }

    pub fn check(&self, directive: &Directive) -> Result {
        let text = &self.0;
        match *directive {
            Directive::Signature { method, signature } => {
                for how in [&["--signatures"], &["--all"]] {
                    let found = self.listed(how, method)?;
                    let holds = found.first().is_some_and(|first| is_renaming(first, signature));
                    ensure!(holds, "{directive:?} fails, as {how:?} gives {found:#?}");
                }
            }
            Directive::Prefers { method, signature } | Directive::Offers { method, signature } => {
                let prefers = matches!(directive, Directive::Prefers { .. });
                let found = self.listed(if prefers { &["--signatures"] } else { &ALL }, method)?;
                let holds = some_covers(text, method, &found, signature)?;
                ensure!(holds, "{directive:?} fails, with {found:#?}");
            }
            Directive::Typings { method, count } => {
                let found = self.listed(&ALL, method)?;
                ensure!(found.len() == count, "{directive:?} fails, with {found:#?}");
            }
            Directive::Value(value) => {
                let found = fgj(&["run", "-"], text).success()?;
                ensure!(found.trim_end() == value, "the value is {found}");
            }
            Directive::Fails(reason) => {
                let answer = fgj(&["run", "-"], text);
                let has_reason = own_words(&answer.stderr).contains(reason);
                ensure!(answer.status == 3 && has_reason, "{directive:?} fails:\n{answer}");
            }
            Directive::Roundtrip(verdict) => {
                let report = fgj(&["roundtrip", "-"], text).success()?;
                ensure!(report.contains(verdict), "no `{verdict}` in:\n{report}");
            }
            Directive::Quick => {
                self.has_quick_verdict(false)?;
                fgj(&["check", "-"], text).success()?;
            }
            Directive::Quiet => {
                let answer = fgj(&["infer", "-"], text);
                ensure!(answer.stderr.is_empty(), "not quiet:\n{}", answer.stderr);
            }
            Directive::Warns(ref words) => {
                let warnings = self.diagnostics(&[], "warning");
                let rendered = warnings.iter().filter_map(|warning| warning["rendered"].as_str());
                let rendered: Vec<&str> = rendered.collect();
                let holds = rendered.iter().any(|warning| has_words(warning, words).is_ok());
                ensure!(holds, "{directive:?} fails, with:\n{}", rendered.concat());
            }
            Directive::StrictRejects => {
                let answer = fgj(&["check", "--strict", "-"], text);
                ensure!(answer.status == 1, "--strict does not reject the program:\n{answer}");
            }
            Directive::Rejected { ref options, ref words } => self.is_rejected(options, words)?,
            Directive::Command(_) | Directive::NeedsAnnotations => {}
        }
        Ok(())
    }

    /// If a line ends in `// fault`, there is just one error, and its primary label is there.
    fn is_rejected(&self, options: &[&str], words: &[&str]) -> Result {
        self.has_quick_verdict(options.contains(&"--strict"))?;
        let answer = fgj(&[&["infer", "-"], options].concat(), &self.0);
        ensure!(answer.status == 1 && answer.stdout.is_empty(), "not rejected:\n{answer}");
        has_words(&answer.stderr, &[words, &["<stdin>:"]].concat())?;

        let faults =
            self.0.lines().zip(1..).filter(|(line, _)| line.trim_end().ends_with("// fault"));
        let faults: Vec<u64> = faults.map(|(_, number)| number).collect();
        if faults.is_empty() {
            return Ok(());
        }
        let [error] = &self.diagnostics(options, "error")[..] else {
            return Err(format!("one fault gives several errors:\n{answer}").into());
        };
        let mut labels = error["labels"].as_array().into_iter().flatten();
        let primary = labels.find(|label| label["primary"] == true);
        let line = primary.and_then(|label| label["span"]["start"]["line"].as_u64());
        let is_there = line.is_some_and(|line| faults.contains(&line));
        ensure!(is_there, "the error is not on line {faults:?}:\n{answer}");
        Ok(())
    }

    fn has_quick_verdict(&self, strict: bool) -> Result {
        let meets_limit = || {
            let arena = Bump::new();
            let compilation = compile(&arena, &self.0);
            let outcome = within_steps(QUICK_STEPS, |budget| {
                compilation.infer(Options { strict, budget, ..Options::default() })
            });
            outcome.diagnostics.iter().any(|found| found.severity() == Severity::Limit)
        };
        let meets_limit = on_deep_stack(meets_limit).map_err(|limit| limit.message)?;
        ensure!(!meets_limit, "there is no verdict within {QUICK_STEPS} steps");
        Ok(())
    }

    fn listed(&self, how: &[&str], method: &str) -> Result<Vec<String>> {
        let lines = fgj(&[&["infer", "-"], how].concat(), &self.0).success()?;
        let of_method = |line: &str| Some(line.strip_prefix(method)?.strip_prefix(": ")?.into());
        Ok(lines.lines().filter_map(of_method).collect())
    }

    fn diagnostics(&self, options: &[&str], severity: &str) -> Vec<Value> {
        let answer = fgj(&[&["check", "--format", "json", "-"], options].concat(), &self.0);
        let document: Value = serde_json::from_str(&answer.stdout).expect("the answer is JSON");
        let all = document["diagnostics"].as_array().into_iter().flatten();
        all.filter(|found| found["severity"] == severity).cloned().collect()
    }
}

/// The diagnostics have each `word`, and say no `!word` outside the source lines that they quote.
fn has_words(rendered: &str, words: &[&str]) -> Result {
    for word in words {
        match word.strip_prefix('!').filter(|absent| !absent.is_empty()) {
            Some(absent) => {
                ensure!(!own_words(rendered).contains(absent), "`{absent}` is in:\n{rendered}")
            }
            None => ensure!(rendered.contains(word), "no `{word}` in:\n{rendered}"),
        }
    }
    Ok(())
}

/// A quoted source line starts with its number.
fn own_words(rendered: &str) -> String {
    let is_quoted = |line: &str| {
        line.split_once('│').is_some_and(|(margin, _)| margin.trim().parse::<u32>().is_ok())
    };
    rendered.split_inclusive('\n').filter(|line| !is_quoted(line)).collect()
}
