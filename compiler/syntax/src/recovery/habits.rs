//! Recognising, in a declaration, a feature of full Java or a habit from another language.

use fgj_source::{Code, Diagnostic};

use super::expected::{self, Stuck};
use super::view::View;
use super::{expressions, statements};
use crate::errors::lacks;
use crate::lexer::Kind::*;

pub(super) fn between_classes(view: View, stuck: &Stuck) -> Diagnostic {
    let (word, first) = (view.word(0), view.place(0));
    let declares = view.is(1, Name);
    let meant = ["class", "import", "interface"].into_iter().find(|known| is_misspelt(word, known));
    if let Some(error) = other_kind_of_type(view).or_else(|| expected::malformed_token(view, 0)) {
        error
    } else if word == "package" && declares {
        Diagnostic::new(Code::Syntax, "`package` must be the first line of its file")
            .label(first, "")
    } else if let Some(meant) = meant.filter(|&meant| declares && meant != word) {
        misspelt(view, 0, meant)
    } else if view.is(0, CloseBrace) {
        Diagnostic::new(Code::Syntax, "this `}` closes nothing").label(first, "")
    } else if view.is(0, Return) {
        Diagnostic::new(Code::Syntax, "the main expression has no `return`")
            .label(first, "remove this")
    } else if let Some(error) = statements::outside_a_method(view) {
        error
    } else if let Some(brace) = view.find(OpenBrace)
        && matches!(view.kind(0), Some(Name | Less | OpenAngle))
        && view.before(brace, 1) == Some(CloseParen)
        && view.slice(..brace).find(New).is_none()
    {
        Diagnostic::new(Code::Syntax, "this method is outside any class")
            .label(view.slice(..brace).span(), "")
            .help("every method belongs to a class")
    } else if view.is(0, Name) && declares {
        Diagnostic::new(Code::Syntax, "expected a class, an import or the main expression")
            .label(first.to(view.place(1)), "")
    } else {
        expressions::in_expression(view, stuck).unwrap_or_else(|| expected::unexpected(view, stuck))
    }
}

pub(super) fn in_header(view: View, stuck: &Stuck) -> Diagnostic {
    let (at, here) = (stuck.at, view.place(stuck.at));
    let word = view.word(at);
    if word == "permits" {
        sealed(view, at)
    } else if view.is(at, Name) && is_misspelt(word, "extends") || view.is(at, Colon) {
        misspelt(view, at, "extends")
    } else if view.is(at, Name) && word != "implements" && is_misspelt(word, "implements") {
        misspelt(view, at, "implements")
    } else if view.is(at, Extends) && view.slice(..at).find(Implements).is_some() {
        Diagnostic::new(Code::Syntax, "`extends` comes before `implements`").label(here, "")
    } else if view.is(at, OpenParen) && at > 1 {
        lacks("parameters on a class", here, "declare fields; `new` takes an argument for each")
    } else {
        in_type(view, at).unwrap_or_else(|| expected::unexpected(view, stuck))
    }
}

/// `view` has no modifiers.
pub(super) fn in_member(view: View, stuck: &Stuck) -> Diagnostic {
    let habit = match view.find(OpenBrace).filter(|&brace| brace < stuck.at) {
        _ if let Some(error) = expected::malformed_token(view, stuck.at) => Some(error),
        Some(_) => statements::in_body(view, stuck),
        None => other_kind_of_type(view).or_else(|| in_declaration(view, stuck)),
    };
    habit.unwrap_or_else(|| expected::unexpected(view, stuck))
}

pub(super) fn other_kind_of_type(view: View) -> Option<Diagnostic> {
    let first = view.place(0);
    Some(match view.word(0) {
        "@" if view.word(1) == "interface" => {
            lacks("declarations of annotations", first, "remove it; an annotation needs none")
        }
        "sealed" if matches!(view.kind(1), None | Some(Class | Modifier)) => sealed(view, 0),
        "non" if view.word(2) == "sealed" => sealed(view, 0),
        _ if !view.is(1, Name) => return None,
        "enum" => lacks("enums", first, "write an interface, with a class for each constant"),
        "record" => lacks("records", first, "write a class with fields; it needs no constructor"),
        "class" | "interface" => {
            lacks("nested classes", first, "move it out, next to the other classes")
        }
        _ => return None,
    })
}

fn sealed(view: View, at: usize) -> Diagnostic {
    lacks("sealed classes", view.place(at), "remove `sealed` and the `permits` clause")
}

/// In a field, or in a method or constructor before its body.
fn in_declaration(view: View, stuck: &Stuck) -> Option<Diagnostic> {
    let (at, here) = (stuck.at, view.place(stuck.at));
    let in_field = view.slice(..at).find(OpenParen).is_none();
    Some(match view.kind(at)? {
        _ if view.word(0) == "import" && view.is(1, Name) => {
            Diagnostic::new(Code::Syntax, "an import can't stand inside a class")
                .label(view.span(), "move it before the class")
        }
        _ if view.word(0) == "void" && view.word(1) == "main" => lacks(
            "`main` method",
            view.place(1),
            "write the expression to print after the classes, or give it to `fgj run -e`",
        ),
        _ if view.word(0) == "native" => lacks("native methods", view.place(0), "give it a body"),
        OpenBrace if at == usize::from(view.word(0) == "static") => {
            lacks("initialiser blocks", here, "assign the fields in a constructor")
        }
        Equals if in_field => Diagnostic::new(Code::Assignment, "FGJ has no field initialisers")
            .label(here.to(view.place(view.len())), "")
            .help("assign the field in the constructor; for a constant, write a static method"),
        Semicolon if in_field && view.past_type(0) == Some(at) => {
            Diagnostic::new(Code::Syntax, "a field needs both a type and a name")
                .label(view.slice(..at).span(), "")
                .note("only the types in methods are inferred")
        }
        Colon => Diagnostic::new(Code::Syntax, "a type stands before its name")
            .label(here, "")
            .help("write `Type name`, as in Java"),
        Equals | Arrow | Operator if view.before(at, 1) == Some(CloseParen) => {
            Diagnostic::new(Code::Syntax, "the body of a method stands in braces")
                .label(here, "")
                .help("write `{ return EXPRESSION; }`")
        }
        Dot if view.is(at + 1, Dot) => lacks("variable arguments", here, "take a list instead"),
        _ => return in_type(view, at),
    })
}

pub(super) fn in_type(view: View, at: usize) -> Option<Diagnostic> {
    let here = view.place(at);
    let in_arguments = matches!(view.before(at, 1), Some(OpenAngle | Comma));
    Some(match view.kind(at)? {
        Question if in_arguments => lacks(
            "wildcards",
            here,
            "write a type parameter instead, or leave the whole type out to have it inferred",
        ),
        Bracket => lacks("arrays", here, "use a list: `import std.List;`, or one of your own"),
        Super if view.before(at, 1) == Some(Name) => {
            lacks("lower bounds", here, "a bound is written `X extends C`")
        }
        Dot if view.before(at, 1) == Some(Name) && qualifies_class(view, at) => {
            lacks("qualified names", here, "write the name of the class alone, and import it")
        }
        _ => return None,
    })
}

pub(super) fn is_misspelt(word: &str, keyword: &str) -> bool {
    word.len() <= keyword.len() + 1 && strsim::osa_distance(&word.to_lowercase(), keyword) <= 1
}

pub(super) fn misspelt(view: View, at: usize, keyword: &str) -> Diagnostic {
    Diagnostic::new(Code::Syntax, format!("`{}` is not a keyword", view.word(at)))
        .label(view.place(at), format!("did you mean `{keyword}`?"))
}

/// Whether the `.` at `at` is one of those in `a.b.C`.
pub(super) fn qualifies_class(view: View, at: usize) -> bool {
    let last = (at..).step_by(2).take_while(|&dot| view.is(dot, Dot)).last().unwrap_or(at);
    view.word(last + 1).starts_with(char::is_uppercase)
}
