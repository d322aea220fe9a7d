//! From text to tokens.

use fgj_source::{FileId, Span};
use logos::{Lexer, Logos};

/// Only the words that the calculus needs are reserved, so an FJ program may call something `int`,
/// `true` or `if`. The kinds without a pattern are given by [`context`](crate::context).
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s\u{FEFF}\u{200B}\x1A]+")]
#[logos(skip(r"//[^\r\n]*", allow_greedy = true))]
#[logos(skip r"/\*[^*]*\*+([^/*][^*]*\*+)*/")]
pub(crate) enum Kind {
    /// Also `interface`.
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
    Import,
    Package,
    Implements,
    Throws,
    /// A modifier, or an annotation with its `@`.
    Modifier,
    If,
    Else,
    Throw,
    InstanceOf,
    #[regex(
        r"[\p{L}\p{Nl}\p{Sc}\p{Pc}][\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mn}\p{Mc}\u{200C}\u{200D}]*"
    )]
    Name,
    /// Takes in the letters that follow it, so that `2L` or `2nd` is one wrong number.
    #[regex(r"([0-9][0-9_]*(\.[0-9][0-9_]*)?|\.[0-9][0-9_]*)([eE][+-][0-9])?[0-9A-Za-z_]*")]
    Number,
    #[regex(r#""([^"\\\r\n]|\\[^\r\n])*""#)]
    String,
    #[token("(")]
    OpenParen,
    /// The `(` of a cast.
    OpenCast,
    /// The `(` before the parameters of a lambda.
    OpenLambda,
    #[token(")")]
    CloseParen,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    /// The `<` before type parameters or type arguments.
    OpenAngle,
    CloseAngle,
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
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("!")]
    Bang,
    #[token("<=")]
    LessOrEqual,
    #[token(">=")]
    GreaterOrEqual,
    #[token("==")]
    Equal,
    #[token("!=")]
    NotEqual,
    #[token("&&")]
    And,
    #[token("||")]
    Or,
    #[token("&")]
    Ampersand,
    #[token("->")]
    Arrow,

    // No rule of the grammar has the next few. They are told apart for the error's sake.
    #[regex(r"[-+*/%&|^]=|\+\+|--")]
    Update,
    #[regex(r"[|^~]|=>|::|===|!==")]
    Operator,
    #[regex(r"\[|\]")]
    Bracket,
    #[token("@")]
    At,
    #[regex(r"'([^'\\\r\n]|\\[^\r\n])*'")]
    SingleQuoted,
    #[token("\"\"\"", text_block)]
    TextBlock,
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

fn text_block(lexer: &mut Lexer<Kind>) {
    const QUOTES: &str = "\"\"\"";
    lexer.bump(lexer.remainder().find(QUOTES).map_or(0, |end| end + QUOTES.len()));
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Span,
}

impl Kind {
    pub fn starts_expr(self) -> bool {
        use Kind::*;
        matches!(self, Name | This | New | Number | String | OpenParen | OpenCast | OpenLambda)
    }
}

/// After a quote that is never closed, the rest of the line is read as code, as it may have the
/// braces that close a method.
pub(crate) fn tokens(file: FileId, text: &str) -> Vec<Token> {
    let mut tokens = Vec::with_capacity(text.len() / 4);
    add_tokens(&mut tokens, file, text, 0);
    tokens
}

fn add_tokens(tokens: &mut Vec<Token>, file: FileId, text: &str, offset: u32) {
    for (kind, range) in Kind::lexer(text).spanned() {
        let kind = kind.unwrap_or(Kind::Stray);
        let span =
            Span { file, start: offset + range.start as u32, end: offset + range.end as u32 };
        if kind == Kind::OpenString {
            tokens.push(Token { kind, span: Span { end: span.start + 1, ..span } });
            add_tokens(tokens, file, &text[range][1..].replace('"', " "), span.start + 1);
        } else {
            tokens.push(Token { kind, span });
        }
    }
}
