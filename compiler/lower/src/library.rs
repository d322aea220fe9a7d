//! The members of Java's library that are no methods in the core, or have another name there.

use std::f64::consts::PI;

use fgj_source::{Code, Diagnostic};
use fgj_syntax::errors::{self, count};
use fgj_syntax::{Form, Ident, Literal};
use fgj_types::{ExprKind, Native, Operator};

use crate::members::Message;
use crate::{Lowering, Resolver};

/// What a static method of Java's becomes.
#[derive(Clone, Copy)]
pub enum Meaning {
    /// The JDK overloads it.
    Operation(Operator),
    /// A static method of the native class. A class has one method of each name, and there
    /// `toString` is taken.
    Method(&'static str),
}

use Meaning::{Method, Operation};

const MATH: &[(&str, Meaning)] = &[
    ("abs", Operation(Operator::Abs)),
    ("ceil", Operation(Operator::Ceil)),
    ("floor", Operation(Operator::Floor)),
    ("max", Operation(Operator::Max)),
    ("min", Operation(Operator::Min)),
    ("pow", Operation(Operator::Pow)),
    ("sqrt", Operation(Operator::Sqrt)),
];

fn static_methods(native: Native) -> &'static [(&'static str, Meaning)] {
    match native {
        Native::Bool => &[],
        Native::Int => &[("parseInt", Method("parseInt")), ("toString", Method("toText"))],
        Native::Double => &[("toString", Method("toText"))],
        Native::String => &[("valueOf", Operation(Operator::ValueOf))],
    }
}

/// The static methods of a native class, or else of `Math`.
pub fn static_members(class: Option<Native>) -> &'static [(&'static str, Meaning)] {
    class.map_or(MATH, static_methods)
}

pub(crate) fn is_in_math(name: &str) -> bool {
    MATH.iter().any(|&(known, _)| known == name)
}

impl<'a, R: Resolver<'a>> Lowering<'_, 'a, R> {
    /// `C.f`
    pub(crate) fn constant(&mut self, class: Ident, name: Ident) -> ExprKind<'a> {
        let span = class.span.to(name.span);
        let named = self.program().class_named.get(&class.symbol);
        let is_library = named.is_none_or(|&class| self.program()[class].in_library);
        match self.text(name) {
            "PI" if self.is_word(class, "Math") => self.literal(Literal::Double(PI)),
            _ if self.resolver.is_doubtful(name.symbol) => ExprKind::Error,
            text if is_library => {
                let message = format!("the library has no `{}.{text}`", self.text(class));
                let error = Diagnostic::new(Code::UnknownMember, message).label(span, "");
                self.error(error.help("its only constant is `Math.PI`; write the value itself"))
            }
            _ => self.error(errors::static_field(span)),
        }
    }

    /// `C.m(..)`, if `C` is `Math` or a native class.
    pub(crate) fn library_call(&mut self, class: Ident, call: Message<'a>) -> Option<ExprKind<'a>> {
        let program = self.program();
        let named = program.class_named.get(&class.symbol).copied();
        let methods = match named {
            Some(class) => static_methods(program[class].native?),
            None => MATH,
        };
        let (text, span) = (self.text(call.name), class.span.to(call.name.span));
        let name = format!("{}.{text}", self.text(class));
        let meaning =
            methods.iter().find(|&&(known, _)| known == text).map(|&(_, meaning)| meaning);
        let method = |name| {
            let method = *program.declared_method.get(&(named?, program.names.get(name)?))?;
            program[method].is_static.then_some(method)
        };
        Some(match meaning {
            Some(Method(name)) => self.static_call(method(name)?, call),
            Some(Operation(operator)) => {
                let (wanted, given) = (operator.rows()[0].operands.len(), call.args.len());
                self.resolver.uses(Form::StaticCall, span);
                if wanted == given {
                    return Some(ExprKind::Operation { operator, span, args: call.args });
                }
                let message = format!("`{name}` takes {}", count(wanted, "argument"));
                let given = format!("given {}", count(given, "argument"));
                self.error(Diagnostic::new(Code::ArgumentCount, message).label(span, given))
            }
            None if method(text).is_some() => return None,
            None => {
                let known: Vec<_> = methods.iter().map(|&(known, _)| known).collect();
                let mut error =
                    Diagnostic::new(Code::UnknownMember, format!("the library has no `{name}`"));
                if !known.is_empty() {
                    error = error.help(format!("`{}` has {}", self.text(class), known.join(", ")));
                }
                self.error(error.label(span, ""))
            }
        })
    }

    /// The name of a call in the core. Java's `substring` with one argument is `substringFrom`,
    /// unless the program declares such a `substring` itself.
    pub(crate) fn unoverloaded(&mut self, Message { name, args, .. }: Message) -> Ident {
        if args.len() == 1
            && self.text(name) == "substring"
            && !self.resolver.has_member(name.symbol, Some(1))
            && let Some(symbol) = self.program().names.get("substringFrom")
        {
            return Ident { symbol, ..name };
        }
        name
    }
}
