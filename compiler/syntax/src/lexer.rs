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

/// The tokens of a text, up to the first that is nested too deeply.
pub(crate) struct Tokens<'t> {
    file: FileId,
    lexer: Lexer<'t, Kind>,
    nesting: Nesting,
}

impl<'t> Tokens<'t> {
    pub fn new(file: FileId, text: &'t str) -> Self {
        Self { file, lexer: Kind::lexer(text), nesting: Nesting::default() }
    }

    /// All of them, for a text with errors. After a quote that is never closed, the rest of the
    /// line is read as code, as it may have the braces that close a method.
    pub fn all(mut self) -> Result<Vec<Token>, TooDeep> {
        let mut tokens = Vec::new();
        while let Some(token) = self.next().transpose()? {
            if token.kind != Kind::OpenString {
                tokens.push(token);
                continue;
            }
            let start = token.span.start + 1;
            tokens.push(Token { span: Span { end: start, ..token.span }, ..token });
            for inner in Tokens::new(self.file, &self.lexer.slice()[1..].replace('"', " ")) {
                let Token { kind, span } = inner.map_err(|_| TooDeep(token.span))?;
                let span = Span { start: start + span.start, end: start + span.end, ..span };
                self.nesting.advance(Token { kind, span })?;
                tokens.push(Token { kind, span });
            }
        }
        Ok(tokens)
    }

    #[cold]
    fn is_import(&self) -> bool {
        self.lexer.slice() == "import" && self.lexer.clone().next() == Some(Ok(Kind::Name))
    }
}

impl Iterator for Tokens<'_> {
    type Item = Result<Token, TooDeep>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let mut kind = self.lexer.next()?.unwrap_or(Kind::Stray);
        if kind == Kind::Name && self.nesting.is_outermost() && self.is_import() {
            kind = Kind::Import;
        }
        let range = self.lexer.span();
        let span = Span { file: self.file, start: range.start as u32, end: range.end as u32 };
        let token = Token { kind, span };
        Some(self.nesting.advance(token).map(|()| token))
    }
}
