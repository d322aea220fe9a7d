//! The `//@` lines of a case, as they are written.

use fgj_testsuite::Result;

#[derive(Debug, PartialEq)]
pub enum Directive<'t> {
    /// `fgj ARGS`: the golden file has the output of this command, run on the case.
    Command(&'t str),
    /// `signature C.m: SIG`: this is the default, up to the names of its type parameters, and
    /// `--all` lists it first.
    Signature { method: &'t str, signature: &'t str },
    /// `prefers C.m: SIG`: the default signature is at least as general as this one.
    Prefers { method: &'t str, signature: &'t str },
    /// `offers C.m: SIG`: so is one of the typings that `--all` lists.
    Offers { method: &'t str, signature: &'t str },
    /// `typings C.m: N`: `--all` lists exactly this many.
    Typings { method: &'t str, count: usize },
    /// `value V`: `fgj run` prints this.
    Value(&'t str),
    /// `fails TEXT`: `fgj run` exits 3, with this text.
    Fails(&'t str),
    /// `roundtrip TEXT`: `fgj roundtrip` prints this text.
    Roundtrip(&'t str),
    /// `quick`: the program is accepted in few steps.
    Quick,
    /// `quiet`: there is no warning.
    Quiet,
    /// `warns WORD...`: one warning has these words.
    Warns(Vec<&'t str>),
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
        ("signature", Some((method, signature))) => Directive::Signature { method, signature },
        ("prefers", Some((method, signature))) => Directive::Prefers { method, signature },
        ("offers", Some((method, signature))) => Directive::Offers { method, signature },
        ("typings", Some((method, count))) => Directive::Typings { method, count: count.parse()? },
        ("value", _) => Directive::Value(rest),
        ("fails", _) => Directive::Fails(rest),
        ("roundtrip", _) => Directive::Roundtrip(rest),
        ("quick", _) => Directive::Quick,
        ("quiet", _) => Directive::Quiet,
        ("warns", _) => Directive::Warns(rest.split_whitespace().collect()),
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
