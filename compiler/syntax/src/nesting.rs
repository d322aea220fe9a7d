//! The limit on nesting, applied to the tokens so that the parser's stack stays small. A chain of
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

/// Counts the brackets, casts and conditionals that are open at a token.
#[derive(Default)]
pub(crate) struct Nesting {
    depth: u32,
    /// The depth just inside each open bracket.
    brackets: Vec<u32>,
    after_paren: bool,
}

impl Nesting {
    pub fn is_outermost(&self) -> bool {
        self.brackets.is_empty()
    }

    #[inline]
    pub fn advance(&mut self, token: Token) -> Result<(), TooDeep> {
        let is_cast = self.after_paren && token.kind.starts_expr();
        self.after_paren = token.kind == Kind::CloseParen;
        self.depth += u32::from(is_cast);
        match token.kind {
            Kind::OpenParen | Kind::OpenBrace | Kind::Less => {
                self.depth += 1;
                self.brackets.push(self.depth);
            }
            Kind::CloseParen | Kind::CloseBrace | Kind::Greater => {
                self.depth = self.brackets.pop().map_or(0, |inside| inside - 1);
            }
            Kind::Question => self.depth += 1,
            Kind::Comma | Kind::Semicolon => self.depth = self.brackets.last().map_or(0, |&d| d),
            // An error in one class doesn't leave the next one nested.
            Kind::Class => *self = Self::default(),
            _ => {}
        }
        if self.depth > limits::NESTING { Err(TooDeep(token.span)) } else { Ok(()) }
    }
}
