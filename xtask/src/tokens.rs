//! Just enough syntax to edit a program, even a broken one, in ways that often still parse.

use std::mem::replace;
use std::ops::Range;

/// Words, strings and operators, without spaces and comments.
pub struct Tokens<'t> {
    pub text: &'t str,
    pub ranges: Vec<Range<usize>>,
    /// By token: 1 if it opens a bracket, and -1 if it closes one. A comparison does neither.
    nesting: Vec<i32>,
    /// By token: how many brackets are open before it.
    depths: Vec<i32>,
}

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "abstract", "class", "default", "else", "extends", "false", "final", "if", "implements", "import",
    "instanceof", "interface", "new", "package", "private", "protected", "public", "return",
    "static", "super", "throw", "true",
];

/// What a word names. Words of one role can stand in for each other without a naming error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Field,
    Call { arity: usize },
    New { arity: usize },
    Declaration { arity: usize },
    Type,
    Variable,
}

impl<'t> Tokens<'t> {
    pub fn new(text: &'t str) -> Self {
        let (mut ranges, mut at) = (Vec::new(), 0);
        while let Some(first) = text[at..].chars().next() {
            let rest = &text[at..];
            let up_to = |end: &str| rest[2..].find(end).map_or(rest.len(), |at| 2 + at + end.len());
            let (length, is_token) = match rest.get(..2).unwrap_or_default() {
                "//" => (up_to("\n"), false),
                "/*" => (up_to("*/"), false),
                "->" | "<=" | ">=" | "==" | "!=" | "&&" | "||" => (2, true),
                _ if first == '"' => (string_length(rest), true),
                _ if in_word(first) => (rest.find(|c| !in_word(c)).unwrap_or(rest.len()), true),
                _ => (first.len_utf8(), !first.is_whitespace()),
            };
            ranges.extend(is_token.then_some(at..at + length));
            at += length;
        }
        let nesting = nesting(&Vec::from_iter(ranges.iter().map(|range| &text[range.clone()])));
        let depths = nesting.iter().scan(0, |depth, step| Some(replace(depth, *depth + step)));
        Self { text, ranges, depths: depths.collect(), nesting }
    }

    /// Whether the token is the keyword of a class or an interface.
    pub fn starts_class(&self, index: usize) -> bool {
        matches!(self.get(index), "class" | "interface")
    }

    /// The tokens of the member that a token is in, from the end of the one before it.
    pub fn member_around(&self, index: usize) -> Range<usize> {
        let is_last = |&at: &usize| {
            self.depths[at] + self.nesting[at] <= 1 && matches!(self.get(at), "{" | "}" | ";")
        };
        let start = (0..index).rfind(is_last).map_or(0, |last| last + 1);
        start..(index..self.ranges.len()).find(is_last).map_or(self.ranges.len(), |last| last + 1)
    }

    /// Empty past either end.
    pub fn get(&self, index: usize) -> &'t str {
        self.ranges.get(index).map_or("", |range| &self.text[range.clone()])
    }

    /// The bytes of a run of tokens, which is not empty.
    pub fn bytes(&self, tokens: Range<usize>) -> Range<usize> {
        self.ranges[tokens.start].start..self.ranges[tokens.end - 1].end
    }

    pub fn role(&self, index: usize) -> Option<Role> {
        let word = self.get(index);
        if KEYWORDS.contains(&word) || !word.starts_with(char::is_alphabetic) {
            return None;
        }
        let arity = self.arguments(index).map(|arguments| arguments.len());
        Some(match (self.get(index.wrapping_sub(1)), arity) {
            (".", Some(arity)) => Role::Call { arity },
            (".", None) => Role::Field,
            ("new", Some(arity)) => Role::New { arity },
            (_, Some(arity)) if self.depths[index] == 1 => Role::Declaration { arity },
            (_, Some(arity)) => Role::Call { arity },
            _ if word.starts_with(char::is_uppercase) => Role::Type,
            _ => Role::Variable,
        })
    }

    /// The token after a name and its type arguments.
    pub fn end_of_name(&self, name: usize) -> usize {
        let has_arguments = self.get(name + 1) == "<" && self.nesting[name + 1] == 1;
        has_arguments.then(|| self.end_of_group(name + 1)).flatten().unwrap_or(name + 1)
    }

    /// The bytes of each item in the parentheses after a name and its type arguments.
    pub fn arguments(&self, name: usize) -> Option<Vec<Range<usize>>> {
        let open = self.end_of_name(name);
        if self.get(open) != "(" {
            return None;
        }
        let (mut arguments, mut start) = (Vec::new(), open + 1);
        while self.get(start - 1) != ")" {
            let end = self.end_of_item(start)?;
            arguments.extend((end > start).then(|| self.bytes(start..end)));
            start = end + 1;
        }
        Some(arguments)
    }

    /// The bytes of each argument and each returned expression.
    pub fn expressions(&self) -> Vec<Range<usize>> {
        let at = |index| match self.role(index) {
            Some(Role::Call { .. } | Role::New { .. }) => self.arguments(index),
            _ if self.get(index) == "return" => {
                let end = self.end_of_item(index + 1).filter(|&end| end > index + 1)?;
                Some(vec![self.bytes(index + 1..end)])
            }
            _ => None,
        };
        (0..self.ranges.len()).filter_map(at).flatten().collect()
    }

    /// The token after the bracket that closes the one at `open`.
    pub fn end_of_group(&self, open: usize) -> Option<usize> {
        let mut depth = 0;
        let closes = |&index: &usize| {
            depth += self.nesting[index];
            depth <= 0
        };
        (open..self.ranges.len()).find(closes).map(|close| close + 1)
    }

    /// The separator or closing bracket after the item that starts at `start`.
    fn end_of_item(&self, start: usize) -> Option<usize> {
        let mut depth = 0;
        (start..self.ranges.len()).find(|&index| {
            depth += self.nesting[index];
            depth < 0 || depth == 0 && matches!(self.get(index), "," | ";")
        })
    }
}

fn in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '$'
}

/// Up to the closing quote, or else the end of the line.
fn string_length(text: &str) -> usize {
    let mut is_escaped = true;
    let ends = |c: char| {
        let was_escaped = replace(&mut is_escaped, false);
        is_escaped = c == '\\' && !was_escaped;
        c == '\n' || c == '"' && !was_escaped
    };
    text.find(ends).map_or(text.len(), |last| last + 1)
}

/// A `<` is a bracket if only what can be in a type stands between it and a `>`.
fn nesting(tokens: &[&str]) -> Vec<i32> {
    let (mut nesting, mut angles) = (vec![0; tokens.len()], Vec::new());
    for (index, &token) in tokens.iter().enumerate() {
        match token {
            "<" => angles.push(index),
            ">" => {
                angles.pop().into_iter().for_each(|open| (nesting[open], nesting[index]) = (1, -1))
            }
            "," | "&" | "extends" => {}
            _ if token.starts_with(char::is_uppercase) => {}
            _ => {
                angles.clear();
                nesting[index] = i32::from("({".contains(token)) - i32::from(")}".contains(token));
            }
        }
    }
    nesting
}

/// The text with some of its bytes replaced.
pub fn splice(text: &str, range: Range<usize>, replacement: &str) -> String {
    [&text[..range.start], replacement, &text[range.end..]].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roles_and_expressions_see_through_brackets() {
        let tokens = Tokens::new(
            r#"class C { m(x) { return new P<A, B>(x.f, g(x < 1, y -> ",)")); } } // h()"#,
        );
        let role = |word| tokens.role((0..).find(|&index| tokens.get(index) == word).unwrap());
        assert_eq!(role("m"), Some(Role::Declaration { arity: 1 }));
        assert_eq!(role("P"), Some(Role::New { arity: 2 }));
        assert_eq!(role("f"), Some(Role::Field));
        assert_eq!(role("g"), Some(Role::Call { arity: 2 }));
        let texts: Vec<_> = tokens.expressions().into_iter().map(|e| &tokens.text[e]).collect();
        assert_eq!(texts[1..], ["x.f", r#"g(x < 1, y -> ",)")"#, "x < 1", r#"y -> ",)""#]);
    }
}
