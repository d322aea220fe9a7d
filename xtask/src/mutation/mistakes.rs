//! The mistakes that people make and that only types can find, as edits of one line.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::tokens::{Role, Tokens};

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// `a.size()` becomes `a`.
    ForgottenCall,
    /// `new Some(a)` becomes `a`.
    ForgottenWrapper,
    SwappedArguments,
    /// `new` of another class with as many fields.
    WrongClass,
    /// Another field, or another method with as many parameters.
    WrongMember,
    /// Another variable of the same method.
    WrongVariable,
}

pub struct Mistake {
    pub range: Range<usize>,
    pub text: String,
}

impl Kind {
    pub const ALL: [(Kind, &str); 6] = [
        (Kind::ForgottenCall, "Forgotten call"),
        (Kind::ForgottenWrapper, "Forgotten wrapper"),
        (Kind::SwappedArguments, "Swapped arguments"),
        (Kind::WrongClass, "Wrong class"),
        (Kind::WrongMember, "Wrong member"),
        (Kind::WrongVariable, "Wrong variable"),
    ];

    /// For each place where a mistake of this kind can be made, the ways to make it.
    pub fn places(self, program: &str) -> Vec<Vec<Mistake>> {
        let tokens = Tokens::new(program);
        let roles: Vec<_> = (0..tokens.ranges.len()).map(|index| tokens.role(index)).collect();
        let at = |index| {
            let mut mistakes = self.at(&tokens, &roles, index);
            mistakes.retain(|mistake| {
                let old = &program[mistake.range.clone()];
                old != mistake.text && !old.contains('\n')
            });
            mistakes
        };
        (0..roles.len()).map(at).filter(|mistakes| !mistakes.is_empty()).collect()
    }

    fn at(self, tokens: &Tokens, roles: &[Option<Role>], index: usize) -> Vec<Mistake> {
        let (text, before) = (tokens.text, tokens.get(index.wrapping_sub(1)));
        let arguments = tokens.arguments(index).unwrap_or_default();
        let whole = || {
            let end = tokens.end_of_group(tokens.end_of_name(index)).unwrap_or(index + 1);
            tokens.bytes(index - 1..end)
        };
        let renamed = |among: Range<usize>| {
            let alike = among.filter(|&other| roles[other] == roles[index]);
            let names: BTreeSet<_> = alike.map(|other| tokens.get(other)).collect();
            let mistake =
                |name: &str| Mistake { range: tokens.ranges[index].clone(), text: name.into() };
            names.into_iter().filter(|&name| name != "var").map(mistake).collect()
        };
        match (self, roles[index]) {
            (Kind::ForgottenCall, Some(Role::Call { arity: 0 })) if before == "." => {
                vec![Mistake { range: whole(), text: String::new() }]
            }
            (Kind::ForgottenWrapper, Some(Role::New { arity: 1 })) => {
                vec![Mistake { range: whole(), text: text[arguments[0].clone()].to_owned() }]
            }
            (Kind::SwappedArguments, Some(Role::Call { .. } | Role::New { .. })) => {
                let swapped = |pair: &[Range<usize>]| Mistake {
                    range: pair[0].start..pair[1].end,
                    text: format!("{}, {}", &text[pair[1].clone()], &text[pair[0].clone()]),
                };
                arguments.windows(2).map(swapped).collect()
            }
            (Kind::WrongMember, Some(Role::Field | Role::Call { .. }))
            | (Kind::WrongClass, Some(Role::New { .. })) => renamed(0..roles.len()),
            (Kind::WrongVariable, Some(Role::Variable)) => {
                let member = tokens.member_around(index);
                let is_in_body = (member.start..index).any(|at| tokens.get(at) == "{");
                let is_declared = matches!(tokens.get(index + 1), "=" | "->");
                if is_in_body && !is_declared { renamed(member) } else { Vec::new() }
            }
            _ => Vec::new(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tokens::splice;

    #[test]
    fn each_kind_makes_its_mistake() {
        let wrap = |body: &str| format!("class C {{ m(a, b) {{ return {body}; }} }}");
        let program = wrap("a.put(new Some(b.size()), new Box(a.head()))");
        for (kind, body) in [
            (Kind::ForgottenCall, "a.put(new Some(b), new Box(a.head()))"),
            (Kind::ForgottenWrapper, "a.put(b.size(), new Box(a.head()))"),
            (Kind::SwappedArguments, "a.put(new Box(a.head()), new Some(b.size()))"),
            (Kind::WrongClass, "a.put(new Box(b.size()), new Box(a.head()))"),
            (Kind::WrongMember, "a.put(new Some(b.head()), new Box(a.head()))"),
            (Kind::WrongVariable, "b.put(new Some(b.size()), new Box(a.head()))"),
        ] {
            let first = kind.places(&program).remove(0).remove(0);
            assert_eq!(splice(&program, first.range, &first.text), wrap(body), "{kind:?}");
        }
    }
}
