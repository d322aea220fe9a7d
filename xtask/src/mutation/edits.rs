//! The fuzzer's mutations. Those that keep a program well formed reach inference and evaluation;
//! the others try the decoder, the lexer and the parser's recovery.

use std::ops::Range;

use fastrand::Rng;

use crate::tokens::{Role, Tokens, splice};

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "class", "extends", "new", "return", "this", "super", "import std.*;", "import", "Object", "<",
    ">", "<>", "(", ")", "{", "}", ",", ";", ".", "=", "?", ":", "/*", "*/", "//", "\"", "\\", "'",
    "\"\\u0022\"", "\"\\ud800\"", "null", "int", "public", "interface", "implements", "if", "+", "->", "[]",
    "@", "true", "-1.5", "1e999", "9223372036854775808", "\r", "\t", "\u{a0}", "\u{feff}", "λ", "😀",
    "\u{301}", "\u{2028}", "abstract", "default", "static", "final", "private", "var", "else", "throw",
    "instanceof", "&", "&&", "||", "!", "==", "<=", "-", "*", "/", "%", "(int)", "(double)", "double",
    "boolean", "@Override", "package p;", "import java.util.function.*;", "Math.", "::", "void",
];

const OPERATORS: &[&str] = &["+", "-", "*", "/", "%", "<=", ">=", "==", "!=", "&&", "||"];
const MODIFIERS: &[&str] = &["abstract", "default", "final", "private", "public", "static", ""];

pub struct Editor<'e> {
    pub rng: &'e mut Rng,
    /// Another program, to take pieces from.
    pub donor: &'e str,
}

impl Editor<'_> {
    /// Changes what the program means, and mostly keeps its syntax and names valid.
    pub fn reword(&mut self, text: &str) -> Option<String> {
        let tokens = Tokens::new(text);
        match self.rng.usize(..16) {
            12 | 13 => self.wrap_in_java(&tokens),
            14 => self.add_statement(&tokens),
            15 => self.change_operator_or_modifier(&tokens),
            0..4 => self.rename(&tokens),
            4..8 => self.rebuild_expression(&tokens),
            8 => self.change_annotation(&tokens),
            9 => self.change_header(&tokens),
            10 => self.copy_method(&tokens),
            _ => {
                let donor = Tokens::new(self.donor);
                let class = self.declaration(&donor, |index| donor.starts_class(index))?;
                Some(format!("{}\n{text}", &self.donor[class]))
            }
        }
    }

    /// Deletes, inserts, repeats or cuts off tokens.
    pub fn garble(&mut self, text: &str) -> Option<String> {
        let (tokens, donor) = (Tokens::new(text), Tokens::new(self.donor));
        let run = self.run_of(&tokens)?;
        let replacement = match self.rng.usize(..12) {
            0..4 => String::new(),
            4..8 => format!("{} {}", self.rng.choice(FRAGMENTS)?, &text[run.clone()]),
            8 | 9 => self.donor[self.run_of(&donor)?].to_owned(),
            10 => text[run.clone()].repeat(1 << self.rng.u8(1..10)),
            _ => return Some(text[..run.start].to_owned()),
        };
        Some(splice(text, run, &replacement))
    }

    pub fn corrupt(&mut self, text: &str) -> Vec<u8> {
        let mut bytes = match self.rng.bool() {
            true => text.as_bytes().to_vec(),
            false => {
                [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
            }
        };
        for _ in 0..self.rng.usize(1..4) {
            bytes.insert(self.rng.usize(..=bytes.len()), self.rng.u8(..));
        }
        bytes
    }

    fn rename(&mut self, tokens: &Tokens) -> Option<String> {
        let index = self.find(tokens, |index| tokens.role(index).is_some())?;
        let role = tokens.role(index)?;
        let is_near = |other: usize| role != Role::Variable || other.abs_diff(index) < 12;
        let other =
            self.find(tokens, |other| is_near(other) && tokens.role(other) == Some(role))?;
        Some(splice(tokens.text, tokens.ranges[index].clone(), tokens.get(other)))
    }

    fn rebuild_expression(&mut self, tokens: &Tokens) -> Option<String> {
        let range = self.rng.choice(tokens.expressions())?;
        let (old, near) = (&tokens.text[range.clone()], self.expression_near(tokens, range.start)?);
        let index = self.find(tokens, |index| tokens.role(index).is_some())?;
        let name = tokens.get(index);
        let mut arguments = |arity| {
            let arguments = (0..arity).map(|_| [old, near, "this"][self.rng.usize(..3)]);
            arguments.collect::<Vec<_>>().join(", ")
        };
        let new = match tokens.role(index)? {
            Role::Field => format!("({old}).{name}"),
            Role::Call { arity } => format!("({old}).{name}({})", arguments(arity)),
            Role::Declaration { arity } => format!("this.{name}({})", arguments(arity)),
            Role::New { arity } => format!("new {name}({})", arguments(arity)),
            Role::Type => format!("({}) {old}", &tokens.text[type_at(tokens, index)]),
            Role::Variable if self.rng.u8(..8) == 0 => format!("(true ? {old} : {near})"),
            Role::Variable => near.to_owned(),
        };
        Some(splice(tokens.text, range, &new))
    }

    /// Puts a lambda, an operator or a test round an expression.
    fn wrap_in_java(&mut self, tokens: &Tokens) -> Option<String> {
        let range = self.rng.choice(tokens.expressions())?;
        let (old, near) = (&tokens.text[range.clone()], self.expression_near(tokens, range.start)?);
        let class = tokens.get(self.find(tokens, |index| tokens.starts_class(index))? + 1);
        let new = match self.rng.usize(..8) {
            0 => format!("() -> {old}"),
            1 => format!("fresh -> {old}"),
            2 => format!("(one, other) -> {{ return {old}; }}"),
            3 => format!("(({near}) instanceof {class} ? ({old}) : ({old}))"),
            4 => {
                format!("{}({old})", self.rng.choice(["-", "!", "(int) ", "(double) ", "\"\" + "])?)
            }
            _ => format!("({old}) {} ({near})", self.rng.choice(OPERATORS)?),
        };
        Some(splice(tokens.text, range, &new))
    }

    /// Puts a statement before a `return`.
    fn add_statement(&mut self, tokens: &Tokens) -> Option<String> {
        let at = tokens.ranges[self.find(tokens, |index| tokens.get(index) == "return")?].start;
        let (near, ty) = (self.expression_near(tokens, at)?, &tokens.text[self.some_type(tokens)?]);
        let local = format!("local{}", self.rng.u8(..4));
        let statement = match self.rng.usize(..5) {
            0 => format!("var {local} = {near}; "),
            1 => format!("{ty} {local} = {near}; "),
            2 => format!("if (1 < 2) return {near}; "),
            3 => format!("if (false) {{ return {near}; }} else "),
            _ => "if (false) throw new Error(\"no\"); ".to_owned(),
        };
        Some(splice(tokens.text, at..at, &statement))
    }

    /// Puts one word of a kind in the place of another, or a modifier before a declaration.
    fn change_operator_or_modifier(&mut self, tokens: &Tokens) -> Option<String> {
        let kinds = [OPERATORS, MODIFIERS, &["class", "interface"], &["extends", "implements"]];
        let kind = self.rng.choice(kinds)?;
        if let Some(index) = self.find(tokens, |index| kind.contains(&tokens.get(index))) {
            return Some(splice(tokens.text, tokens.ranges[index].clone(), self.rng.choice(kind)?));
        }
        let is_method = |index| matches!(tokens.role(index), Some(Role::Declaration { .. }));
        let name = self.find(tokens, |index| is_method(index) || tokens.starts_class(index))?;
        let at = tokens.ranges[tokens.member_around(name).start].start;
        Some(splice(tokens.text, at..at, &format!("{} ", self.rng.choice(MODIFIERS)?)))
    }

    fn expression_near<'t>(&mut self, tokens: &Tokens<'t>, at: usize) -> Option<&'t str> {
        let mut near = tokens.expressions();
        near.retain(|other| other.start.abs_diff(at) < 40);
        Some(&tokens.text[self.rng.choice(near)?])
    }

    /// Removes a type or its arguments, replaces it, or writes one before a parameter or a method.
    fn change_annotation(&mut self, tokens: &Tokens) -> Option<String> {
        let (ty, other) = (self.some_type(tokens)?, &tokens.text[self.some_type(tokens)?]);
        let name = tokens.text[ty.clone()].split('<').next()?;
        Some(match self.rng.usize(..5) {
            0 => splice(tokens.text, ty, ""),
            1 => splice(tokens.text, ty, name),
            2 => splice(tokens.text, ty, other),
            _ => {
                let is_method =
                    |index| matches!(tokens.role(index), Some(Role::Declaration { .. }));
                let method = self.find(tokens, is_method)?;
                let mut places = tokens.arguments(method)?;
                places.push(tokens.ranges[method].clone());
                let at = self.rng.choice(places)?.start;
                splice(tokens.text, at..at, &format!("{other} "))
            }
        })
    }

    /// Gives a class a supertype, or a type parameter a bound.
    fn change_header(&mut self, tokens: &Tokens) -> Option<String> {
        let class = self.find(tokens, |index| tokens.starts_class(index))?;
        let brace = (class..tokens.ranges.len()).find(|&index| tokens.get(index) == "{")?;
        let ends = (class..=brace).filter(|&index| matches!(tokens.get(index), "," | ">" | "{"));
        let at = tokens.ranges[self.rng.choice(ends.collect::<Vec<_>>())?].start;
        let bound = &tokens.text[self.some_type(tokens)?];
        let link = self.rng.choice(["extends", "extends", "implements", "&"])?;
        Some(splice(tokens.text, at..at, &format!(" {link} {bound} ")))
    }

    /// Makes an override or a homonym.
    fn copy_method(&mut self, tokens: &Tokens) -> Option<String> {
        let is_method = |index| matches!(tokens.role(index), Some(Role::Declaration { .. }));
        let method = self.declaration(tokens, is_method)?;
        let end = self.declaration(tokens, |index| tokens.starts_class(index))?.end - 1;
        Some(splice(tokens.text, end..end, &format!("{} ", &tokens.text[method])))
    }

    /// From a token that `starts` one to the end of the braces after it.
    fn declaration(
        &mut self,
        tokens: &Tokens,
        starts: impl Fn(usize) -> bool,
    ) -> Option<Range<usize>> {
        let start = self.find(tokens, starts)?;
        let brace = (start..tokens.ranges.len()).find(|&index| tokens.get(index) == "{")?;
        Some(tokens.bytes(start..tokens.end_of_group(brace)?))
    }

    fn some_type(&mut self, tokens: &Tokens) -> Option<Range<usize>> {
        Some(type_at(tokens, self.find(tokens, |index| tokens.role(index) == Some(Role::Type))?))
    }

    fn run_of(&mut self, tokens: &Tokens) -> Option<Range<usize>> {
        let start = self.find(tokens, |_| true)?;
        let length = 1 << self.rng.u8(..4).saturating_sub(1);
        Some(tokens.bytes(start..tokens.ranges.len().min(start + length)))
    }

    fn find(&mut self, tokens: &Tokens, wanted: impl Fn(usize) -> bool) -> Option<usize> {
        self.rng.choice((0..tokens.ranges.len()).filter(|&index| wanted(index)).collect::<Vec<_>>())
    }
}

fn type_at(tokens: &Tokens, name: usize) -> Range<usize> {
    tokens.bytes(name..tokens.end_of_name(name))
}
