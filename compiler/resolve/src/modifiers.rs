//! Which modifiers a declaration may have.

use fgj_source::{Code, Diagnostic, Edit, Span};
use fgj_syntax::ast::Modifier::{self, *};
use fgj_syntax::{ast, errors};

use crate::resolver::Resolver;

/// The pairs that can't stand together.
const EXCLUSIVE: [[Modifier; 2]; 9] = [
    [Public, Protected],
    [Public, Private],
    [Protected, Private],
    [Abstract, Final],
    [Abstract, Static],
    [Abstract, Private],
    [Abstract, Default],
    [Default, Static],
    [Default, Private],
];

fn word(modifier: Modifier) -> &'static str {
    match modifier {
        Public => "public",
        Protected => "protected",
        Private => "private",
        Abstract => "abstract",
        Final => "final",
        Static => "static",
        Default => "default",
        Override => "@Override",
        Inert => "",
    }
}

impl Resolver<'_> {
    /// Reports the first modifier that is at fault. `what` is the declaration, such as `a field`.
    pub fn check_modifiers(
        &mut self,
        written: ast::Modifiers,
        allowed: &[Modifier],
        what: &str,
    ) -> bool {
        let mut earlier: Vec<Modifier> = Vec::new();
        for &(modifier, span) in written.0.iter().filter(|&&(modifier, _)| modifier != Inert) {
            let excludes = |&other: &Modifier| {
                EXCLUSIVE.contains(&[modifier, other]) || EXCLUSIVE.contains(&[other, modifier])
            };
            let error =
                |message| Diagnostic::new(Code::Modifier, message).label(span, "remove this");
            self.diagnostics.push(if !allowed.contains(&modifier) {
                errors::misplaced_modifier(word(modifier), span, what)
            } else if earlier.contains(&modifier) {
                error(format!("`{}` is written twice", word(modifier)))
            } else if let Some(other) = earlier.iter().copied().find(excludes) {
                error(format!("{what} can't be both `{}` and `{}`", word(other), word(modifier)))
            } else {
                earlier.push(modifier);
                continue;
            });
            return false;
        }
        true
    }

    pub fn check_class_modifiers(&mut self, header: &ast::Header) {
        match header.is_interface {
            true => self.check_modifiers(header.modifiers, &[Public, Abstract], "an interface"),
            false => self.check_modifiers(header.modifiers, &[Public, Abstract, Final], "a class"),
        };
    }

    /// Whether the method is fit to be entered into the class table.
    pub fn check_method_modifiers(&mut self, header: &ast::Header, method: &ast::Method) -> bool {
        let (allowed, what): (&[_], _) = match header.is_interface {
            true => (
                &[Public, Private, Abstract, Static, Default, Override],
                "a method of an interface",
            ),
            false => (
                &[Public, Protected, Private, Abstract, Final, Static, Override],
                "a method of a class",
            ),
        };
        let error = self
            .check_modifiers(method.modifiers, allowed, what)
            .then(|| self.body_flaw(header, method));
        let is_sound = matches!(error, Some(None));
        self.diagnostics.extend(error.flatten());
        is_sound
    }

    /// A method has a body unless it is abstract.
    fn body_flaw(&self, header: &ast::Header, method: &ast::Method) -> Option<Diagnostic> {
        let has = |modifier| method.modifiers.has(modifier);
        let is_abstract =
            has(Abstract) || header.is_interface && !(has(Default) || has(Static) || has(Private));
        let add = |word: &str, before: Span| [Edit::before(before, format!("{word} "))];
        let start = method.generics.map(|list| list.span).or(method.result.map(|ty| ty.span));
        let (start, class) = (start.unwrap_or(method.name.span), self.text(header.name));
        Some(match (is_abstract, method.has_body()) {
            _ if matches!(method.body.kind, ast::ExprKind::Error) => return None,
            (true, true) if has(Abstract) => {
                Diagnostic::new(Code::Modifier, "an abstract method has no body")
                    .label(method.name.span, "")
                    .help("remove `abstract`, or write `;` in the place of the body")
            }
            (true, true) => Diagnostic::new(
                Code::Modifier,
                "in an interface, a method with a body needs `default`",
            )
            .label(method.name.span, "")
            .suggest("write `default` before it", add("default", start)),
            (false, false) => {
                let error = Diagnostic::new(Code::MethodWithoutBody, "a method needs a body")
                    .label(method.body.span, "");
                match header.is_interface || has(Static) || has(Private) || has(Final) {
                    true => error,
                    false => error
                        .help(format!("write one, or declare the method and `{class}` `abstract`")),
                }
            }
            (true, false) if !header.is_interface && !header.modifiers.has(Abstract) => {
                let message = format!("`{class}` has an abstract method, and must be abstract too");
                Diagnostic::new(Code::MissingImplementation, message)
                    .label(method.name.span, "this has no body")
                    .suggest(format!("declare `{class}` `abstract`"), add("abstract", header.span))
            }
            _ => return None,
        })
    }
}
