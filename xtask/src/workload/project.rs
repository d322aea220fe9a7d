//! Many copies of the programs that never had a method type, as one program.

use std::collections::HashSet;
use std::fs;

use crate::Result;
use crate::cargo::workspace;
use crate::tokens::Tokens;

/// Named here, so that a new program in the test suite doesn't change the benchmark.
pub const FGJ: &[&str] =
    &["algebra.fgj", "hm.fgj", "json.fgj", "monads.fgj", "peano.fgj", "rbtree.fgj", "regex.fgj"];
pub const JAVA: &[&str] = &[
    "algebras.java",
    "collections.java",
    "geometry.java",
    "interpreter.java",
    "mixins.java",
    "parsers.java",
];

/// Each copy has classes of its own. The members keep their names, as they would in a project.
pub fn copies(files: &[&str], count: usize) -> Result<String> {
    let mut first_copy = Vec::new();
    for file in files {
        let source = fs::read_to_string(workspace().join("testsuite/unannotated").join(file))?;
        let end = source.rfind("}\n//@").filter(|_| file.ends_with(".java"));
        let end = end.map(|brace| brace + 2).or_else(|| Some(source.rfind("\nnew ")? + 1));
        let classes = source[..end.ok_or_else(|| format!("{file} has no value"))?].to_owned();
        let tokens = Tokens::new(&classes);
        let headers = (0..tokens.ranges.len()).filter(|&at| tokens.starts_class(at));
        let names: HashSet<String> = headers.map(|at| tokens.get(at + 1).to_owned()).collect();
        first_copy.push((classes, names));
    }
    let mut text = String::new();
    for copy in 0..count {
        for (number, (classes, names)) in first_copy.iter().enumerate() {
            text += &with_suffix(classes, names, &format!("_{number}_{copy}"));
        }
    }
    Ok(text)
}

/// The text with `suffix` after each word that is one of `names`.
pub fn with_suffix(text: &str, names: &HashSet<String>, suffix: &str) -> String {
    let mut renamed = String::new();
    for piece in text.split_inclusive(|c: char| !c.is_alphanumeric()) {
        let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
        renamed.extend([
            word,
            if names.contains(word) { suffix } else { "" },
            &piece[word.len()..],
        ]);
    }
    renamed
}
