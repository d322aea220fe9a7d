//! The limit on nesting, applied to the tokens so that the parser stays within its stack. A chain of
//! members nests without opening anything, and is measured as its tree is built.

use fgj_source::{Code, Diagnostic, Span, limits};

use crate::lexer::{Kind, Token};

#[derive(Clone, Copy, Debug)]
pub(crate) struct TooDeep(pub Span);

impl From<TooDeep> for Diagnostic {
    fn from(TooDeep(span): TooDeep) -> Self {
        let message = format!("this is nested more than {} levels deep", limits::NESTING);
        Diagnostic::new(Code::NestingTooDeep, message)
            .label(span, "the limit is reached here")
            .help("move a part of it into a method of its own")
    }
}

/// Counts the brackets, casts, conditionals and operators that are open at each token.
pub(crate) fn check(tokens: &[Token]) -> Result<(), TooDeep> {
    use Kind::*;
    let mut depth = 0;
    // The depth just inside each open bracket.
    let mut brackets: Vec<u32> = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        match token.kind {
            OpenParen | OpenCast | OpenLambda | OpenBrace | OpenAngle => {
                depth += 1 + u32::from(token.kind == OpenCast);
                brackets.push(depth);
            }
            CloseParen | CloseBrace | CloseAngle => depth = brackets.pop().map_or(0, |d| d - 1),
            Question | Arrow | If | Bang | Plus | Minus | Star | Slash | Percent | Less
            | Greater | LessOrEqual | GreaterOrEqual | Equal | NotEqual | And | Or => depth += 1,
            Semicolon if tokens.get(at + 1).is_some_and(|next| next.kind == Else) => {}
            Comma | Semicolon => depth = brackets.last().map_or(0, |&d| d),
            // An error in one class doesn't leave the next one nested.
            Class => {
                depth = 0;
                brackets.clear();
            }
            _ => continue,
        }
        if depth > limits::NESTING {
            return Err(TooDeep(token.span));
        }
    }
    Ok(())
}
