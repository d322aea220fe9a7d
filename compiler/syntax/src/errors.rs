//! Errors that the parser finds in some places and the resolver in others.

use fgj_source::{Code, Diagnostic, Label, Span};

/// The error for one of Java's modifiers, if `word` is one.
pub fn modifier(word: &str, span: Span) -> Option<Diagnostic> {
    let help = match word {
        "public" | "private" | "protected" => "every class and member is public; remove it",
        "final" => "no field or parameter ever changes, and any class may be extended; remove it",
        "static" => "every member belongs to an object; remove it, and call `new C().m()`",
        "abstract" => "remove it; an abstract method is one that only calls itself",
        "default" | "native" | "sealed" | "strictfp" | "synchronized" | "transient"
        | "volatile" => "remove it",
        _ => return None,
    };
    let error = Diagnostic::new(Code::Modifier, format!("FGJ has no modifier `{word}`"));
    Some(error.label(span, "").help(help))
}

pub fn second_main(second: Span, first: Span) -> Diagnostic {
    Diagnostic::new(Code::SecondMain, "a program has at most one main expression")
        .label(second, "the second one")
        .label(first, "the first one")
        .help("to see several values, put them into one object")
}

pub fn assignment(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Assignment, "FGJ has no assignment")
        .label(span, "no field or parameter ever changes")
        .help("return a new object that holds the new value")
}

pub fn empty_body(method: Span) -> Diagnostic {
    Diagnostic::new(Code::MissingReturn, "this method returns nothing")
        .label(method, "its body is empty")
        .help("a method's body is `{ return EXPRESSION; }`")
}

/// Lets `error` stand for one more use of the same wrong word. The first few are pointed out.
pub fn add_use(error: &mut Diagnostic, span: Span) {
    const SHOWN: usize = 4;
    error.labels.push(Label { span, message: error.labels[0].message.clone() });
    error.labels.sort_by_key(|label| label.span);
    error.labels.truncate(SHOWN);
}
