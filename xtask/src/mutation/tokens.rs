//! Just enough syntax to edit a program, even a broken one, in ways that often still parse.

use std::ops::Range;

/// Words and single characters, without spaces and `//` comments.
pub struct Tokens<'t> {
    pub text: &'t str,
    pub ranges: Vec<Range<usize>>,
}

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
            let (rest, is_comment) = (&text[at..], text[at..].starts_with("//"));
            let length = match first {
                _ if is_comment => rest.find('\n').unwrap_or(rest.len()),
                _ if in_word(first) => rest.find(|c| !in_word(c)).unwrap_or(rest.len()),
                _ => first.len_utf8(),
            };
            if !is_comment && !first.is_whitespace() {
                ranges.push(at..at + length);
            }
            at += length;
        }
        Self { text, ranges }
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
        let is_keyword = ["class", "extends", "import", "new", "return", "super"].contains(&word);
        if is_keyword || !word.starts_with(char::is_alphabetic) {
            return None;
        }
        let arity = self.arguments(index).map(|arguments| arguments.len());
        Some(match (self.get(index.wrapping_sub(1)), arity) {
            (".", Some(arity)) => Role::Call { arity },
            (".", None) => Role::Field,
            ("new", Some(arity)) => Role::New { arity },
            (_, Some(arity)) => Role::Declaration { arity },
            _ if word.starts_with(char::is_uppercase) => Role::Type,
            _ => Role::Variable,
        })
    }

    /// The bytes of each item in the parentheses after a name and its type arguments.
    pub fn arguments(&self, name: usize) -> Option<Vec<Range<usize>>> {
        let open = if self.get(name + 1) == "<" { self.end_of_group(name + 1)? } else { name + 1 };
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
            depth += nesting(self.get(index));
            depth <= 0
        };
        (open..self.ranges.len()).find(closes).map(|close| close + 1)
    }

    /// The separator or closing bracket after the item that starts at `start`.
    fn end_of_item(&self, start: usize) -> Option<usize> {
        let mut depth = 0;
        (start..self.ranges.len()).find(|&index| {
            depth += nesting(self.get(index));
            depth < 0 || depth == 0 && matches!(self.get(index), "," | ";")
        })
    }
}

fn in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '$'
}

fn nesting(token: &str) -> i32 {
    match token {
        "(" | "<" | "{" => 1,
        ")" | ">" | "}" => -1,
        _ => 0,
    }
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
        let tokens = Tokens::new("m(x) { return new P<A, B>(x.f, x.g(x, x)); } // h()");
        let role = |word| tokens.role((0..).find(|&index| tokens.get(index) == word).unwrap());
        assert_eq!(role("m"), Some(Role::Declaration { arity: 1 }));
        assert_eq!(role("P"), Some(Role::New { arity: 2 }));
        assert_eq!(role("f"), Some(Role::Field));
        assert_eq!(role("g"), Some(Role::Call { arity: 2 }));
        let texts: Vec<_> = tokens.expressions().into_iter().map(|e| &tokens.text[e]).collect();
        assert_eq!(texts, ["new P<A, B>(x.f, x.g(x, x))", "x.f", "x.g(x, x)", "x", "x"]);
    }
}
