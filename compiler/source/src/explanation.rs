//! The long explanation of each code.
//!
//! An entry starts with a heading `## CODE: Title`, and its first fenced block is an example that
//! gives the code: either a `java` program, for `fgj check` unless its first line is a comment
//! such as `// fgj run --fuel 10`, or `sh` commands. The test suite runs every example.

use crate::Code;

const CHAPTERS: [&str; 7] = [
    include_str!("../explanations/files.md"),
    include_str!("../explanations/syntax.md"),
    include_str!("../explanations/names.md"),
    include_str!("../explanations/typing.md"),
    include_str!("../explanations/inference.md"),
    include_str!("../explanations/evaluation.md"),
    include_str!("../explanations/limits.md"),
];

impl Code {
    /// The code that is written like this, in either case.
    pub fn named(text: &str) -> Option<Code> {
        Code::ALL.iter().copied().find(|code| code.as_str().eq_ignore_ascii_case(text))
    }

    /// What `fgj explain --code` prints, in Markdown. The first line is `CODE: Title`.
    pub fn explanation(self) -> Option<&'static str> {
        let mut entries = CHAPTERS.iter().flat_map(|chapter| chapter.split("\n## "));
        entries.find(|entry| entry.starts_with(self.as_str())).map(str::trim_end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_codes_are_written_alike() {
        for &code in Code::ALL {
            assert_eq!(Code::named(code.as_str()), Some(code));
        }
    }
}
