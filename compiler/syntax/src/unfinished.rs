//! Reading a method that is still being typed, which no tree has yet, from its tokens.

use fgj_source::{FileId, Span};

use crate::lexer::Kind::{self, *};
use crate::lexer::{self, Token};

/// What stands before the name that a text ends in, or that would come next.
#[derive(Clone, Copy)]
pub enum Before {
    /// `e.`, with the place of `e`.
    Receiver(Span),
    New,
    Nothing,
}

/// There is no answer within a comment, a string or a number.
pub fn before_name(file: FileId, text: &str) -> Option<Before> {
    // The letter ends up in the last token, unless a comment takes it.
    let mut tokens = lexer::tokens(file, &format!("{text}a"));
    tokens.pop_if(|name| name.kind == Name && name.span.end as usize > text.len())?;
    let line_start = text.rfind(['\r', '\n']).unwrap_or(0) as u32;
    let mut on_line = tokens.iter().rev().take_while(|token| token.span.start >= line_start);
    if on_line.any(|token| token.kind == OpenString) {
        return None;
    }
    pop_before(tokens)
}

/// A call or `new` whose closing parenthesis has not come yet.
pub struct OpenCall {
    pub before: Before,
    pub name: Span,
    /// How many arguments are finished.
    pub argument: usize,
}

/// The innermost call that is open at the end of `text`.
pub fn open_call(file: FileId, text: &str) -> Option<OpenCall> {
    let (mut tokens, mut argument) = (lexer::tokens(file, text), 0);
    loop {
        match tokens.pop()?.kind {
            Comma => argument += 1,
            CloseParen => {
                pop_group(&mut tokens, OpenParen, CloseParen)?;
                pop_type_arguments(&mut tokens);
            }
            CloseBrace => {
                pop_group(&mut tokens, OpenBrace, CloseBrace)?;
                eat(&mut tokens, Arrow)?;
            }
            Semicolon | OpenBrace => return None,
            OpenParen => {
                pop_type_arguments(&mut tokens);
                if let Some(Token { span: name, .. }) = eat(&mut tokens, Name) {
                    return Some(OpenCall { before: pop_before(tokens)?, name, argument });
                }
                argument = 0;
            }
            _ => {}
        }
    }
}

/// A local or a lambda's parameter.
#[derive(Clone, Copy)]
pub struct Variable {
    pub name: Span,
    /// A local's whole statement, or a parameter with its type.
    pub declaration: Span,
    pub is_local: bool,
}

/// The variables that are in scope at the end of `text`, from the outside in.
pub fn variables_in_scope(file: FileId, text: &str) -> Vec<Variable> {
    /// What is known inside one open bracket.
    #[derive(Default)]
    struct Level {
        is_block: bool,
        variables: Vec<Variable>,
        /// Where the statement under way starts, and the locals that it declares.
        start: Option<Span>,
        declared: Vec<Span>,
    }
    let tokens = lexer::tokens(file, text);
    let (mut outer, mut level) = (Vec::new(), Level::default());
    for (at, &Token { kind, span }) in tokens.iter().enumerate() {
        let start = *level.start.get_or_insert(span);
        match (kind, &tokens[..at]) {
            (OpenBrace | OpenParen, _) => {
                let inner = Level { is_block: kind == OpenBrace, ..<_>::default() };
                outer.push(std::mem::replace(&mut level, inner));
            }
            (CloseParen, _) if !level.is_block => level = outer.pop().unwrap_or_default(),
            (CloseBrace | Semicolon, _) => {
                while !level.is_block
                    && let Some(around) = outer.pop()
                {
                    level = around;
                }
                if kind == CloseBrace {
                    level = outer.pop().unwrap_or_default();
                } else {
                    let local =
                        |name| Variable { name, declaration: start.to(span), is_local: true };
                    level.variables.extend(level.declared.drain(..).map(local));
                }
                level.variables.retain(|variable| variable.is_local);
                level.start.take_if(|_| level.declared.is_empty());
            }
            (Comma, _) => level.variables.retain(|variable| variable.is_local),
            (
                Equals,
                [.., Token { kind: Name | Greater | Comma, .. }, Token { kind: Name, span }],
            ) => {
                level.declared.push(*span);
            }
            (Arrow, before) => level.variables.extend(lambda_params(before)),
            _ => {}
        }
    }
    outer.into_iter().chain([level]).flat_map(|level| level.variables).collect()
}

/// Those that end `tokens`.
fn lambda_params(tokens: &[Token]) -> Vec<Variable> {
    let list = match tokens {
        [rest @ .., Token { kind: CloseParen, .. }] => {
            &rest[rest
                .iter()
                .rposition(|token| token.kind == OpenParen)
                .map_or(0, |open| open + 1)..]
        }
        _ => &tokens[tokens.len().saturating_sub(1)..],
    };
    let mut angles = 0;
    let separates = |token: &Token| {
        angles += i32::from(token.kind == Less) - i32::from(token.kind == Greater);
        token.kind == Comma && angles == 0
    };
    let param = |tokens: &[Token]| {
        let name = tokens.last().filter(|name| name.kind == Name)?.span;
        Some(Variable { name, declaration: tokens[0].span.to(name), is_local: false })
    };
    list.split(separates).filter_map(param).collect()
}

/// The rest of a member access, and what its statement lacks.
pub struct Access {
    /// The `.name(..)` after the receiver, as far as it is there.
    pub member: Span,
    /// The end of the parentheses that close straight after it.
    pub closed: Span,
    /// How many of its statement's parentheses are still open there.
    pub open: usize,
}

/// `cursor` is in the name of the member, or among its arguments.
pub fn access(text: &str, receiver: Span, cursor: u32) -> Access {
    let tokens = lexer::tokens(receiver.file, text);
    let (before, after) = tokens.split_at(tokens.partition_point(|t| t.span.end <= receiver.end));
    let depth =
        |token: &Token| i32::from(token.kind == OpenParen) - i32::from(token.kind == CloseParen);
    let (mut member, mut inside) = (Span { start: receiver.end, ..receiver }, 0);
    let mut after = after.iter().peekable();
    while let Some(token) = after.next_if(|next| {
        let is_typed = next.span.start < cursor || next.span.start == cursor && next.kind == Name;
        let is_argument = inside > 0 && !matches!(next.kind, Semicolon | CloseBrace);
        is_typed || is_argument || next.kind == OpenParen && next.span.start == member.end
    }) {
        (member, inside) = (member.to(token.span), inside + depth(token));
    }
    let closers: Vec<_> = after.take_while(|token| token.kind == CloseParen).collect();
    let statement = before.iter().rev().take_while(|t| !matches!(t.kind, Semicolon | OpenBrace));
    let open = (statement.map(depth).sum::<i32>().max(0) as usize).saturating_sub(closers.len());
    Access { member, closed: closers.last().map_or(member, |last| last.span), open }
}

/// The places of the words in a text that are names, whether it parses or not.
pub fn names_in(file: FileId, text: &str) -> Vec<Span> {
    let tokens = lexer::tokens(file, text);
    tokens.iter().filter(|token| token.kind == Name).map(|token| token.span).collect()
}

fn pop_before(mut tokens: Vec<Token>) -> Option<Before> {
    pop_type_arguments(&mut tokens);
    Some(match tokens.pop().map(|token| token.kind) {
        Some(Dot) => Before::Receiver(pop_receiver(tokens)?),
        Some(New) => Before::New,
        _ => Before::Nothing,
    })
}

fn pop_receiver(mut tokens: Vec<Token>) -> Option<Span> {
    let last = tokens.last()?.span;
    loop {
        let mut first = tokens.pop()?;
        if first.kind == CloseParen {
            first = pop_group(&mut tokens, OpenParen, CloseParen)?;
            pop_type_arguments(&mut tokens);
            first = eat(&mut tokens, Name).unwrap_or(first);
            pop_type_arguments(&mut tokens);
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

fn eat(tokens: &mut Vec<Token>, kind: Kind) -> Option<Token> {
    tokens.pop_if(|token| token.kind == kind)
}

/// Leaves a `>` that compares.
fn pop_type_arguments(tokens: &mut Vec<Token>) {
    let mut depth = 0;
    for at in (0..tokens.len()).rev() {
        match tokens[at].kind {
            Greater => depth += 1,
            Less if depth == 1 => return tokens.truncate(at),
            Less if depth > 0 => depth -= 1,
            Name | Comma if depth > 0 => {}
            _ => return,
        }
    }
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
