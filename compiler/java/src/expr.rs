//! Expressions. Every type argument is written, so that javac has nothing to infer.

use std::fmt::Write;

use fgj_source::Span;
use fgj_syntax::Literal;
use fgj_types::{Expr, ExprKind, Param, Ty, TyKind};

use crate::outline;
use crate::writer::{Writer, Written};

/// Characters in one string literal. A class file has 65,535 bytes for it, and a character takes at
/// most six.
const LONGEST_LITERAL: usize = 10_000;

/// Where an expression stands, which decides on parentheses and on how Java types a `?:`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    /// After `return`, where each branch of a `?:` gets a line.
    Result,
    Argument,
    /// A branch of a `?:` that has no target type.
    FreeBranch,
    CastOperand,
    Receiver,
}

impl<'a> Writer<'_, 'a> {
    fn expr(&mut self, expr: &'a Expr<'a>, place: Place) -> Written {
        if !self.outlined.contains(&expr.id) {
            return self.inline(expr, place);
        }
        self.pending.push(expr);
        self.push(if self.body.is_some() { "this." } else { "" });
        self.angled(0..self.scope.method.len() as u32, |writer, index| {
            writer.type_param(Param::Method(index));
            Ok(())
        })?;
        self.push(&format!("{}({})", outline::name(expr), self.param_names().join(", ")));
        Ok(())
    }

    pub(crate) fn inline(&mut self, expr: &'a Expr<'a>, place: Place) -> Written {
        let (ty, span) = (self.derivation.types[expr.id], expr.span);
        let is_enclosed = match expr.kind {
            ExprKind::Cast { .. } => place == Place::Receiver,
            ExprKind::Conditional { .. } => matches!(place, Place::Receiver | Place::CastOperand),
            _ => false,
        };
        self.push(if is_enclosed { "(" } else { "" });
        match expr.kind {
            ExprKind::This => self.push("this"),
            ExprKind::Var(position) => {
                let method = self.body.expect("only a method has parameters");
                self.push(&self.name(self.program[method].params[position as usize]));
            }
            ExprKind::Field { receiver, name } => {
                self.expr(receiver, Place::Receiver)?;
                self.push(".");
                self.constant(self.name(name));
            }
            ExprKind::Call { receiver, name, args, .. } => {
                self.expr(receiver, Place::Receiver)?;
                self.push(".");
                self.angled(self.derivation.callee(expr.id).1.iter(), |writer, &arg| {
                    writer.ty(arg, span)
                })?;
                self.constant(self.name(name));
                self.args(args)?;
            }
            ExprKind::New { args, .. } => {
                self.push("new ");
                self.ty(ty, span)?;
                self.args(args)?;
            }
            ExprKind::Cast { operand, .. } => {
                self.cast(ty, span)?;
                // Java refuses a cast between types that it can tell apart.
                if !self.are_related(self.derivation.types[operand.id], ty) {
                    self.push("(Object) ");
                }
                self.expr(operand, Place::CastOperand)?;
            }
            ExprKind::Literal { value, .. } => {
                self.push("new ");
                self.ty(ty, span)?;
                self.constant(format!("({})", literal(value)));
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                self.conditional([condition, then, otherwise], ty, place)?
            }
            _ => unreachable!("a checked program has no error"),
        }
        self.push(if is_enclosed { ")" } else { "" });
        Ok(())
    }

    fn conditional(
        &mut self,
        [condition, then, otherwise]: [&'a Expr<'a>; 3],
        ty: Ty<'a>,
        place: Place,
    ) -> Written {
        let has_target = matches!(place, Place::Result | Place::Argument);
        let branch = if has_target { Place::Argument } else { Place::FreeBranch };
        self.expr(condition, Place::Receiver)?;
        self.push(".value ? ");
        if has_target
            || [then, otherwise].iter().any(|branch| self.derivation.types[branch.id] == ty)
        {
            self.expr(then, branch)?;
        } else {
            // Java's least upper bound could have wildcards in it.
            self.cast(ty, then.span)?;
            self.expr(then, Place::CastOperand)?;
        }
        self.push(if place == Place::Result { "\n        : " } else { " : " });
        self.expr(otherwise, if has_target { place } else { branch })
    }

    fn cast(&mut self, ty: Ty<'a>, span: Span) -> Written {
        self.push("(");
        self.ty(ty, span)?;
        self.push(") ");
        Ok(())
    }

    fn args(&mut self, args: &'a [Expr<'a>]) -> Written {
        self.push("(");
        self.list(args, |writer, arg| writer.expr(arg, Place::Argument))?;
        self.push(")");
        Ok(())
    }

    /// Whether one of the bound of `source` and the class type `target` is below the other.
    fn are_related(&self, source: Ty<'a>, target: Ty<'a>) -> bool {
        let source = match source.kind() {
            TyKind::Param(param) => self.scope.get(param).map_or(source, |param| param.bound),
            _ => source,
        };
        let is_below = |sub, sup| self.program.supertypes(sub).any(|ty| ty == sup);
        is_below(source, target) || is_below(target, source)
    }
}

fn literal(value: Literal) -> String {
    match value {
        Literal::Int(value) if i32::try_from(value).is_err() => format!("{value}L"),
        Literal::String(text) if text.chars().count() > LONGEST_LITERAL => {
            let characters: Vec<char> = text.chars().collect();
            let parts =
                characters.chunks(LONGEST_LITERAL).map(|part| quoted(&String::from_iter(part)));
            format!("Fgj.join({})", parts.collect::<Vec<_>>().join(", "))
        }
        Literal::String(text) => quoted(text),
        _ => value.to_string(),
    }
}

/// Java decodes `\uXXXX` before it looks for the end of a literal, so no ASCII character may be
/// written that way.
pub(crate) fn quoted(text: &str) -> String {
    let mut java = String::from('"');
    for unit in text.encode_utf16() {
        let _ = match u8::try_from(unit).map(char::from) {
            Ok(character @ ('"' | '\\')) => write!(java, "\\{character}"),
            Ok('\n') => write!(java, "\\n"),
            Ok(character @ ' '..='~') => write!(java, "{character}"),
            Ok('\0'..='\x7f') => write!(java, "\\{unit:03o}"),
            _ => write!(java, "\\u{unit:04x}"),
        };
    }
    java + "\""
}
