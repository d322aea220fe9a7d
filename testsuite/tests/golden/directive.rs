//! The `//@` lines of a case. Blessing never changes what they assert.

use fgj_testsuite::{Result, ensure, fgj};

use crate::generality::some_covers;

#[derive(Debug, PartialEq)]
pub enum Directive<'t> {
    /// `fgj ARGS`: the golden file has the output of this command, run on the case.
    Command(&'t str),
    /// `prefers C.m: SIG`: the default signature is at least as general as this one.
    Prefers { method: &'t str, signature: &'t str },
    /// `offers C.m: SIG`: so is one of the typings that `--all` lists.
    Offers { method: &'t str, signature: &'t str },
    /// `typings C.m: N`: `--all` lists exactly this many.
    Typings { method: &'t str, count: usize },
    /// `value V`: `fgj run` prints this.
    Value(&'t str),
    /// `quiet`: there is no warning.
    Quiet,
    /// `strict-rejects`: `fgj check --strict` rejects the program.
    StrictRejects,
    /// `rejected WORD...`: with the options among the words, a located error has each other word.
    Rejected { options: Vec<&'t str>, words: Vec<&'t str> },
    /// `needs-annotations`: inference can't type the program once it is stripped.
    NeedsAnnotations,
}

pub fn parse(text: &str) -> Result<Vec<Directive<'_>>> {
    text.lines().filter_map(|line| line.strip_prefix("//@ ")).map(parse_line).collect()
}

fn parse_line(line: &str) -> Result<Directive<'_>> {
    let (kind, rest) = line.split_once(' ').unwrap_or((line, ""));
    Ok(match (kind, rest.split_once(": ")) {
        ("fgj", _) => Directive::Command(rest),
        ("prefers", Some((method, signature))) => Directive::Prefers { method, signature },
        ("offers", Some((method, signature))) => Directive::Offers { method, signature },
        ("typings", Some((method, count))) => Directive::Typings { method, count: count.parse()? },
        ("value", _) => Directive::Value(rest),
        ("quiet", _) => Directive::Quiet,
        ("strict-rejects", _) => Directive::StrictRejects,
        ("rejected", _) => {
            let (options, words) = rest.split_whitespace().partition(|w| w.starts_with("--"));
            Directive::Rejected { options, words }
        }
        ("needs-annotations", _) => Directive::NeedsAnnotations,
        _ => return Err(format!("unknown directive `{line}`").into()),
    })
}

/// The arguments of the commands whose output the golden file holds.
pub fn commands(directives: &[Directive]) -> Vec<String> {
    let mut written = Vec::new();
    let mut default = "infer --signatures".to_owned();
    for directive in directives {
        match directive {
            Directive::Command(arguments) => written.push(arguments.to_string()),
            Directive::Rejected { options, .. } => {
                default = [&["check"], &options[..]].concat().join(" ");
            }
            _ => {}
        }
    }
    if written.is_empty() { vec![default] } else { written }
}

pub fn check(directives: &[Directive], text: &str) -> Result {
    // An error that quotes a comment must not count as mentioning its words.
    let uncommented = text.lines().map(|line| if line.starts_with("//") { "" } else { line });
    let text = &uncommented.collect::<Vec<_>>().join("\n");
    let listed = |how: &[&str], method: &str| -> Result<Vec<String>> {
        let lines = fgj(&[&["infer", "-"], how].concat(), text).success()?;
        let of_method = |line: &str| Some(line.strip_prefix(method)?.strip_prefix(": ")?.into());
        Ok(lines.lines().filter_map(of_method).collect())
    };
    let all = ["--all", "--limit", "5000"];

    for directive in directives {
        match directive {
            Directive::Prefers { method, signature } | Directive::Offers { method, signature } => {
                let prefers = matches!(directive, Directive::Prefers { .. });
                let found = listed(if prefers { &["--signatures"] } else { &all }, method)?;
                let holds = some_covers(text, method, &found, signature)?;
                ensure!(holds, "{directive:?} fails, with {found:#?}");
            }
            Directive::Typings { method, count } => {
                let found = listed(&all, method)?;
                ensure!(found.len() == *count, "{directive:?} fails, with {found:#?}");
            }
            Directive::Value(value) => {
                let found = fgj(&["run", "-"], text).success()?;
                ensure!(found.trim_end() == *value, "the value is {found}");
            }
            Directive::Quiet => {
                let answer = fgj(&["infer", "-"], text);
                ensure!(answer.stderr.is_empty(), "not quiet:\n{}", answer.stderr);
            }
            Directive::StrictRejects => {
                let answer = fgj(&["check", "--strict", "-"], text);
                ensure!(answer.status == 1, "--strict does not reject the program:\n{answer}");
            }
            Directive::Rejected { options, words } => {
                let answer = fgj(&[&["infer", "-"], &options[..]].concat(), text);
                ensure!(answer.status == 1 && answer.stdout.is_empty(), "not rejected:\n{answer}");
                for word in words.iter().chain(&["<stdin>:"]) {
                    ensure!(answer.stderr.contains(word), "no `{word}` in:\n{answer}");
                }
            }
            Directive::Command(_) | Directive::NeedsAnnotations => {}
        }
    }
    Ok(())
}
