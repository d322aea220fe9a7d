//! Errors that both the parser and the resolver report.

use fgj_source::{Code, Diagnostic, Span};

pub fn is_modifier(word: &str) -> bool {
    matches!(
        word,
        "public"
            | "private"
            | "protected"
            | "static"
            | "final"
            | "abstract"
            | "native"
            | "sealed"
            | "synchronized"
            | "transient"
            | "volatile"
            | "strictfp"
            | "default"
    )
}

pub fn modifier(word: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::Modifier, format!("FGJ has no modifier `{word}`")).label(span, "")
}

pub fn second_main(second: Span, first: Span) -> Diagnostic {
    Diagnostic::new(Code::SecondMain, "a program has at most one main expression")
        .label(second, "the second one")
        .label(first, "the first one")
        .help("to see several values, put them into one object")
}
