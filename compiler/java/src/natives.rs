//! The native classes, each a box around a Java value, and the operators on those values.

use std::fmt::Write;

use fgj_syntax::Literal;
use fgj_term::{Notation, Precedence};
use fgj_types::{ClassId, Expr, ExprKind, MethodId, Native, Operator, Program};

use crate::expr::Place;
use crate::limits;
use crate::pool::Constant;
use crate::writer::{Writer, Written};

/// Characters in one string literal. A class file has 65,535 bytes for it, and a character takes at
/// most six.
const LONGEST_LITERAL: usize = 10_000;

/// What follows `class NAME extends ...`, up to the methods that FGJ declares.
pub(crate) fn representation(native: Native, name: &str) -> String {
    let java = match native {
        Native::Bool => "boolean",
        Native::Int => "long",
        Native::Double => "double",
        Native::String => "String",
    };
    format!(
        " implements Fgj.Literal {{
  public final {java} value;

  public {name}({java} value) {{
    this.value = value;
  }}

  @Override
  public String toString() {{
    return Fgj.literal(this.value);
  }}
"
    )
}

pub(crate) fn is_native(program: &Program, method: MethodId) -> bool {
    program[program[method].class].native.is_some() && program[method].is_abstract()
}

/// The package of an unchecked exception of the JDK, which a client may want to catch.
pub(crate) fn jdk_exception(name: &str) -> Option<&'static str> {
    match name.strip_suffix("Exception")? {
        "Arithmetic"
        | "ClassCast"
        | "IllegalArgument"
        | "IllegalState"
        | "IndexOutOfBounds"
        | "NullPointer"
        | "NumberFormat"
        | "Runtime"
        | "UnsupportedOperation" => Some("java.lang"),
        "NoSuchElement" => Some("java.util"),
        _ => None,
    }
}

/// An operation as Java writes it: a text before each operand, with the precedence that the operand
/// needs, and a text after the last.
struct Spelling {
    precedence: Precedence,
    operands: Vec<(String, Precedence)>,
    end: String,
}

impl Spelling {
    fn of(operator: Operator, natives: &[Native]) -> Self {
        use Precedence::{Loosest, Primary, Unary};
        let spelling = |precedence, operands: &[(&str, Precedence)], end: &str| Self {
            precedence,
            operands: operands
                .iter()
                .take(natives.len())
                .map(|&(text, p)| (text.to_owned(), p))
                .collect(),
            end: end.to_owned(),
        };
        // How an operand becomes a `String`.
        let text = |position: usize| match natives[position] {
            Native::String => ("", Primary, ""),
            _ => ("Fgj.literal(", Loosest, ")"),
        };
        let (name, has_string) = (operator.name(), natives.contains(&Native::String));
        match (operator, Notation::of(operator)) {
            (Operator::ValueOf, _) => spelling(Primary, &[(text(0).0, text(0).1)], text(0).2),
            // With `+`, javac could fold long literals into one that is too long.
            (Operator::Add, _) if has_string => {
                let ((open, needed, close), second) = (text(0), text(1));
                let between = format!("{close}.concat({}", second.0);
                spelling(Primary, &[(open, needed), (&between, Loosest)], &format!("{})", second.2))
            }
            (Operator::Equal, _) if has_string => {
                spelling(Primary, &[("", Primary), (".equals(", Loosest)], ")")
            }
            (Operator::NotEqual, _) if has_string => {
                spelling(Unary, &[("!", Primary), (".equals(", Loosest)], ")")
            }
            (Operator::ToInt, _) => spelling(Unary, &[("(long) ", Unary)], ""),
            (Operator::ToDouble, _) => spelling(Unary, &[("(double) ", Unary)], ""),
            (_, Notation::Prefix) => spelling(Unary, &[(name, Primary)], ""),
            (_, Notation::Infix(left, right)) => {
                spelling(left, &[("", left), (&format!(" {name} "), right)], "")
            }
            (_, Notation::Call) => {
                spelling(Primary, &[(&format!("java.lang.{name}("), Loosest), (", ", Loosest)], ")")
            }
        }
    }
}

impl<'a> Writer<'_, 'a> {
    /// The Java value inside an expression of a native class.
    pub(crate) fn unboxed(&mut self, expr: &'a Expr<'a>, needed: Precedence) -> Written {
        if !self.outline.parts.contains_key(&expr.id) {
            return self.primitive(expr, needed, true);
        }
        self.opened(expr)
    }

    /// The same for an expression that is written in place. As an operand, a number must be a `long`.
    pub(crate) fn primitive(
        &mut self,
        expr: &'a Expr<'a>,
        needed: Precedence,
        is_operand: bool,
    ) -> Written {
        let open = |has: Precedence| (has < needed).then_some("(");
        self.code_bytes += limits::NODE_BYTES;
        match expr.kind {
            ExprKind::Literal { value, .. } => {
                let text = match value {
                    Literal::Int(value) if is_operand || i32::try_from(value).is_err() => {
                        format!("{value}L")
                    }
                    Literal::String(text) => string_literal(text),
                    _ => value.to_string(),
                };
                let has =
                    if text.starts_with('-') { Precedence::Unary } else { Precedence::Primary };
                self.push(&if has < needed { format!("({text})") } else { text.clone() });
                self.code_bytes += text.len() / LONGEST_LITERAL * limits::NODE_BYTES;
                self.pool.add(Constant::Literal(text));
                Ok(())
            }
            ExprKind::Operation { operator, args, .. } => {
                let natives: Vec<Native> =
                    args.iter().filter_map(|arg| self.program[self.class_in(arg)].native).collect();
                let Spelling { precedence, operands, end } = Spelling::of(operator, &natives);
                self.enclosed(open(precedence), |writer| {
                    for ((before, needed), arg) in operands.into_iter().zip(args) {
                        writer.push(&before);
                        writer.unboxed(arg, needed)?;
                    }
                    writer.push(&end);
                    Ok(())
                })
            }
            ExprKind::InstanceOf { operand, class, .. } => {
                self.enclosed(open(Precedence::Relational), |writer| {
                    // Java refuses a test that it knows to fail, by the classes or by their arguments.
                    let ty = writer.derivation.types[operand.id].as_class();
                    let is_below = ty.is_some_and(|(above, args)| {
                        args.is_empty() && writer.program.is_subclass(class, above)
                    });
                    writer.push(if is_below { "" } else { "(Object) " });
                    writer.expr(operand, Place::Receiver)?;
                    writer.pool.add(Constant::Class(class));
                    writer.push(&format!(" instanceof {}", &writer.classes[class]));
                    Ok(())
                })
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                self.enclosed(open(Precedence::Loosest), |writer| {
                    writer.unboxed(condition, Precedence::Equality)?;
                    writer.push(" ? ");
                    writer.unboxed(then, Precedence::Loosest)?;
                    writer.push(" : ");
                    writer.unboxed(otherwise, Precedence::Loosest)
                })
            }
            _ => self.opened(expr),
        }
    }

    fn opened(&mut self, expr: &'a Expr<'a>) -> Written {
        self.receiver(expr, self.class_in(expr), false)?;
        self.push(".value");
        Ok(())
    }

    fn class_in(&self, expr: &Expr<'a>) -> ClassId {
        self.class_of(self.derivation.types[expr.id])
    }

    /// The result of a native method. One that is no operator is the method of its name in `Fgj`.
    pub(crate) fn native_result(&self, id: MethodId) -> String {
        let (program, method) = (self.program, &self.program[id]);
        let (name, own) = (&program.names[method.name.symbol], &self.classes[method.class]);
        let result = &self.classes[self.class_of(self.derivation.signatures[id].result)];
        if let ("equals", [other]) = (name, &self.variables[..]) {
            let other = &other.name;
            return format!(
                "new {result}({other} instanceof {own} && Fgj.compareTo(this.value, (({own}) {other}).value) == 0)"
            );
        }
        // In the erased library, a comparison takes any `Comparable`.
        let args =
            self.variables.iter().map(|param| match program[self.class_of(param.ty)].native {
                Some(_) => format!("{}.value", param.name),
                None => format!("(({own}) {}).value", param.name),
            });
        let operands: Vec<String> = ["this.value".to_owned()].into_iter().chain(args).collect();
        let natives: Vec<Native> =
            operands.iter().filter_map(|_| program[method.class].native).collect();
        let is_parse = natives[0] == Native::String && matches!(name, "toInt" | "toDouble");
        let value = match (name, Operator::of_native_method(name)) {
            ("and", _) => operands.join(" && "),
            ("or", _) => operands.join(" || "),
            (_, Some(operator)) if !is_parse => {
                let spelling = Spelling::of(operator, &natives);
                let written = spelling
                    .operands
                    .into_iter()
                    .zip(operands)
                    .map(|((before, _), operand)| before + &operand);
                written.collect::<String>() + &spelling.end
            }
            _ => format!("Fgj.{name}({})", operands.join(", ")),
        };
        format!("new {result}({value})")
    }
}

pub(crate) fn string_literal(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    if characters.len() <= LONGEST_LITERAL {
        return quoted(text);
    }
    let parts = characters.chunks(LONGEST_LITERAL).map(|part| quoted(&String::from_iter(part)));
    format!("Fgj.join({})", parts.collect::<Vec<_>>().join(", "))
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
