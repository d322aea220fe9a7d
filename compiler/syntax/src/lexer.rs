//! From text to tokens.

use fgj_source::{FileId, Span};
use logos::{Lexer, Logos};

use crate::nesting::{Nesting, TooDeep};

/// Only the words that the calculus needs are reserved, so an FJ program may call something `int`,
/// `true` or `import`.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s\u{FEFF}\u{200B}\x1A]+")]
#[logos(skip(r"//[^\r\n]*", allow_greedy = true))]
#[logos(skip r"/\*[^*]*\*+([^/*][^*]*\*+)*/")]
pub(crate) enum Kind {
    #[token("class")]
    Class,
    #[token("extends")]
    Extends,
    #[token("new")]
    New,
    #[token("return")]
    Return,
    #[token("super")]
    Super,
    #[token("this")]
    This,
    /// The name `import`, outside any class and before another name.
    Import,
    #[regex(
        r"[\p{L}\p{Nl}\p{Sc}\p{Pc}][\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mn}\p{Mc}\u{200C}\u{200D}]*"
    )]
    Name,
    /// Takes in the letters that follow it, so that `0x1F` or `2L` is one wrong number.
    #[regex(r"-?[0-9]+(\.[0-9]+)?([eE][+-][0-9])?[0-9A-Za-z_]*")]
    Number,
    #[regex(r#""([^"\\\r\n]|\\[^\r\n])*""#)]
    String,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(".")]
    Dot,
    #[token("=")]
    Equals,
    #[token("?")]
    Question,
    #[token(":")]
    Colon,
    #[token("*")]
    Star,

    // No rule of the grammar has the next few. They are told apart for the error's sake.
    #[regex(r"[-+/%!&|^~]|[-+*/%!=<>&|]=|&&|\|\||\+\+|--")]
    Operator,
    #[regex("->|=>|::")]
    Arrow,
    #[regex(r"\[|\]")]
    Bracket,
    #[token("@")]
    At,
    #[regex(r"'([^'\\\r\n]|\\[^\r\n])*'")]
    SingleQuoted,
    #[regex(r#""([^"\\\r\n]|\\[^\r\n])*"#)]
    OpenString,
    #[token("/*", rest_of_file)]
    OpenComment,
    Stray,
    /// `class` inside another class.
    NestedClass,

    /// Takes the place of an expression that has an error.
    Unparsed,

    // One of these goes before the tokens, and tells the parser what to read.
    StartFile,
    StartImport,
    StartHeader,
    StartMember,
    StartExpr,
}

fn rest_of_file(lexer: &mut Lexer<Kind>) {
    lexer.bump(lexer.remainder().len());
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Span,
}

impl Kind {
    pub fn starts_expr(self) -> bool {
        use Kind::*;
        matches!(self, Name | This | New | Number | String | OpenParen)
    }
}

pub(crate) fn tokenize(file: FileId, text: &str) -> Result<Vec<Token>, TooDeep> {
    let mut tokens: Vec<Token> = Vec::with_capacity(text.len() / 4);
    let mut nesting = Nesting::default();
    let mut push = |kind: Result<Kind, ()>, start: usize, end: usize| {
        let span = Span { file, start: start as u32, end: end as u32 };
        let token = Token { kind: kind.unwrap_or(Kind::Stray), span };
        if token.kind == Kind::Name
            && nesting.is_outermost()
            && let Some(previous) = tokens.last_mut()
            && text[previous.span.range()] == *"import"
        {
            previous.kind = Kind::Import;
        }
        tokens.push(token);
        nesting.advance(token)
    };
    for (kind, range) in Kind::lexer(text).spanned() {
        if kind != Ok(Kind::OpenString) {
            push(kind, range.start, range.end)?;
            continue;
        }
        // The rest of the line is read as code, as it may have the braces that close a method.
        let start = range.start + 1;
        push(kind, range.start, start)?;
        for (kind, inner) in Kind::lexer(&text[start..range.end].replace('"', " ")).spanned() {
            push(kind, start + inner.start, start + inner.end)?;
        }
    }
    Ok(tokens)
}
