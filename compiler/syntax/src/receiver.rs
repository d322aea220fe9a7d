//! Finding the receiver of a member that is still being typed, which no tree has yet.

use fgj_source::{FileId, Span};

use crate::lexer::Kind::{self, *};
use crate::lexer::{self, Token};

/// The place of `e`, if `text` ends in `e.` or `e.name` outside a comment or a string.
pub fn receiver_before(file: FileId, text: &str) -> Option<Span> {
    // The letter ends up in the last token, unless a comment takes it.
    let mut tokens = lexer::tokens(file, &format!("{text}a"));
    tokens.pop_if(|name| name.kind == Name && name.span.end as usize > text.len())?;
    let line_start = text.rfind(['\r', '\n']).unwrap_or(0) as u32;
    let mut on_line = tokens.iter().rev().take_while(|token| token.span.start >= line_start);
    if on_line.any(|token| token.kind == OpenString) {
        return None;
    }
    eat(&mut tokens, Dot)?;
    pop_receiver(tokens)
}

/// A call or `new` whose closing parenthesis has not come yet.
pub struct OpenCall {
    pub target: Target,
    pub name: Span,
    /// How many arguments are finished.
    pub argument: usize,
}

pub enum Target {
    New,
    /// With the place of the receiver.
    Member(Span),
}

/// The innermost call that is open at the end of `text`.
pub fn call_before(file: FileId, text: &str) -> Option<OpenCall> {
    let (mut tokens, mut argument) = (lexer::tokens(file, text), 0);
    loop {
        match tokens.pop()?.kind {
            Comma => argument += 1,
            CloseParen => {
                pop_group(&mut tokens, OpenParen, CloseParen)?;
                pop_type_arguments(&mut tokens)?;
            }
            Semicolon | OpenBrace | CloseBrace => return None,
            OpenParen => {
                pop_type_arguments(&mut tokens)?;
                let Some(Token { span: name, .. }) = eat(&mut tokens, Name) else {
                    argument = 0;
                    continue;
                };
                pop_type_arguments(&mut tokens)?;
                let target = match tokens.pop()?.kind {
                    New => Target::New,
                    Dot => Target::Member(pop_receiver(tokens)?),
                    _ => return None,
                };
                return Some(OpenCall { target, name, argument });
            }
            _ => {}
        }
    }
}

fn pop_receiver(mut tokens: Vec<Token>) -> Option<Span> {
    let last = tokens.last()?.span;
    loop {
        let mut first = tokens.pop()?;
        if first.kind == CloseParen {
            first = pop_group(&mut tokens, OpenParen, CloseParen)?;
            pop_type_arguments(&mut tokens)?;
            first = eat(&mut tokens, Name).unwrap_or(first);
            pop_type_arguments(&mut tokens)?;
            first = eat(&mut tokens, New).unwrap_or(first);
        }
        if !first.kind.starts_expr() {
            return None;
        }
        if eat(&mut tokens, Dot).is_none() {
            return Some(first.span.to(last));
        }
    }
}

/// The places of the words in a text that are names, whether it parses or not.
pub fn names_in(file: FileId, text: &str) -> Vec<Span> {
    let tokens = lexer::tokens(file, text);
    tokens.iter().filter(|token| token.kind == Name).map(|token| token.span).collect()
}

fn eat(tokens: &mut Vec<Token>, kind: Kind) -> Option<Token> {
    tokens.pop_if(|token| token.kind == kind)
}

fn pop_type_arguments(tokens: &mut Vec<Token>) -> Option<()> {
    if eat(tokens, Greater).is_some() {
        pop_group(tokens, Less, Greater)?;
    }
    Some(())
}

/// Gives the bracket that opens the one just removed.
fn pop_group(tokens: &mut Vec<Token>, open: Kind, close: Kind) -> Option<Token> {
    let mut depth = 1;
    loop {
        let token = tokens.pop()?;
        depth += i32::from(token.kind == close) - i32::from(token.kind == open);
        if depth == 0 {
            return Some(token);
        }
    }
}
