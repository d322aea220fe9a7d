//! Errors that the parser finds in some places and the resolver in others.

use fgj_source::{Code, Diagnostic, Label, Span};

/// The error for a feature of Java that the subset leaves out.
pub fn lacks(feature: &str, span: Span, help: &str) -> Diagnostic {
    Diagnostic::new(Code::JavaFeature, format!("FGJ has no {feature}")).label(span, "").help(help)
}

/// `what` is the thing that it stands before, such as `a field`.
pub fn misplaced_modifier(word: &str, span: Span, what: &str) -> Diagnostic {
    Diagnostic::new(Code::Modifier, format!("{what} can't be `{word}`")).label(span, "remove this")
}

pub fn second_main(second: Span, first: Span) -> Diagnostic {
    Diagnostic::new(Code::SecondMain, "a program has at most one main expression")
        .label(second, "the second one")
        .label(first, "the first one")
        .help("to see several values, put them into one object")
}

pub fn assignment(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Assignment, "FGJ has no assignment")
        .label(span, "no field or variable ever changes")
        .help("give the new value a name of its own, or return a new object that holds it")
}

pub fn empty_body(method: Span) -> Diagnostic {
    Diagnostic::new(Code::MissingReturn, "this method returns nothing")
        .label(method, "its body is empty")
        .help("every path through a method ends in `return EXPRESSION;` or in `throw`")
}

pub fn missing_return(body: Span) -> Diagnostic {
    Diagnostic::new(Code::MissingReturn, "a `return` is missing")
        .label(
            Span { start: body.end.saturating_sub(1), ..body },
            "some path gets here without one",
        )
        .help("every path ends in `return` or `throw`; an `if` may need an `else`")
}

pub fn void(span: Span) -> Diagnostic {
    Diagnostic::new(Code::PrimitiveType, "FGJ has no `void` methods")
        .label(span, "nothing has side effects, so a method is only good for its result")
        .help("return a value, such as a new object that holds the new state")
}

/// `what` is the kind of declaration, such as `field`.
pub fn duplicate(what: &str, name: &str, second: Span, first: Span) -> Diagnostic {
    Diagnostic::new(Code::DuplicateName, format!("the {what} `{name}` is declared twice"))
        .label(second, "declared again here")
        .label(first, "first declared here")
        .help("rename one of them")
}

/// `1 field`, `2 fields`, `no fields`
pub fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

pub fn static_field(span: Span) -> Diagnostic {
    lacks("static fields", span, "write a static method that returns the value")
}

/// Lets `error` stand for one more use of the same wrong word. The first few are pointed out.
pub fn add_use(error: &mut Diagnostic, span: Span) {
    const SHOWN: usize = 4;
    error.labels.push(Label { span, message: error.labels[0].message.clone() });
    error.labels.sort_by_key(|label| label.span);
    error.labels.truncate(SHOWN);
}
