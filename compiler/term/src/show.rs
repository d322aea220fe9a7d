//! Terms in source syntax. A statement inside an expression, where reduction can put one, is a block.

use std::collections::HashMap;
use std::fmt::Write;
use std::ops::Range;

use fgj_source::limits;
use fgj_syntax::Symbol;
use fgj_types::{Operator, Program, Scope, Ty};

use crate::{Head, Notation, Precedence, Term};

/// Deeper blocks are not indented further, or the text would grow with the square of the depth.
const MOST_INDENTED: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    OneLine,
    /// One line, with `<lambda>` for a lambda, whose code is no part of a result.
    Value,
    /// A line for each statement, starting this many levels in.
    Indented(usize),
}

#[derive(Clone, Copy)]
pub struct Printer<'p, 'a> {
    pub program: &'p Program<'a>,
    pub scope: Scope<'a>,
    pub layout: Layout,
    /// Printing stops after about this many bytes.
    pub limit: usize,
    /// The variables and fields that are written under another name.
    pub renamed: Option<&'p HashMap<Symbol, String>>,
    /// A subterm whose place in the text is wanted. It must not be shared.
    pub marked: Option<&'p Term<'a>>,
}

pub struct Printed {
    pub text: String,
    /// If not, the text is only the start.
    pub is_whole: bool,
    pub marked: Option<Range<usize>>,
}

/// What is still to be written.
#[derive(Clone, Copy)]
enum Piece<'t, 'a> {
    Text(&'t str),
    Type(Ty<'a>),
    /// A term in a place that needs at least this precedence.
    Operand(&'t Term<'a>, Precedence),
    Expression(&'t Term<'a>),
    Statements(&'t Term<'a>),
    /// Between statements, with the change in indentation.
    Break(isize),
    MarkEnd,
}

use Piece::{Break, Expression, Operand, Statements, Text, Type};

impl<'p, 'a> Printer<'p, 'a> {
    pub fn new(program: &'p Program<'a>, layout: Layout) -> Self {
        Self {
            program,
            scope: Scope::default(),
            layout,
            limit: limits::PRINTED_VALUE,
            renamed: None,
            marked: None,
        }
    }

    /// The name of a variable or a field.
    pub fn variable(self, name: Symbol) -> &'p str {
        self.renamed
            .and_then(|renamed| renamed.get(&name))
            .map_or(&self.program.names[name], String::as_str)
    }

    pub fn expression(self, term: &'p Term<'a>) -> Printed {
        self.print(vec![Expression(term)])
    }

    /// The term as the body of a method.
    pub fn block(self, term: &'p Term<'a>) -> Printed {
        let mut pieces = vec![Text("{ return "), Expression(term), Text("; }")];
        if term.is_statement() {
            pieces.clear();
            block(term, &mut pieces);
        }
        self.print(pieces)
    }

    fn print(self, mut pending: Vec<Piece<'p, 'a>>) -> Printed {
        let (mut text, mut marked) = (String::new(), None);
        let mut depth = if let Layout::Indented(depth) = self.layout { Some(depth) } else { None };
        pending.reverse();
        while let Some(piece) = pending.pop() {
            if text.len() > self.limit || matches!(piece, Type(ty) if ty.size() > limits::TYPE_SIZE)
            {
                return Printed { text, is_whole: false, marked };
            }
            if let Expression(term) | Statements(term) = piece
                && marked.is_none()
                && self.marked.is_some_and(|marked| marked.is(term))
            {
                marked = Some(text.len()..text.len());
                pending.push(Piece::MarkEnd);
            }
            let first = pending.len();
            match piece {
                Text(piece) => text.push_str(piece),
                Type(ty) => drop(write!(text, "{}", self.program.show(ty, self.scope))),
                Operand(term, needed) if precedence(term) < needed => {
                    pending.extend([Text("("), Expression(term), Text(")")]);
                }
                Operand(term, _) => pending.push(Expression(term)),
                Expression(term) => match term.head() {
                    Head::Primitive(primitive) => drop(write!(text, "{}", primitive.literal())),
                    _ => self.expression_pieces(term, &mut pending),
                },
                Statements(term) => self.statement_pieces(term, &mut pending),
                Break(change) => match &mut depth {
                    Some(depth) => {
                        *depth = depth.saturating_add_signed(change);
                        let _ = write!(text, "\n{:1$}", "", 2 * MOST_INDENTED.min(*depth));
                    }
                    None => text.push(' '),
                },
                Piece::MarkEnd => marked = marked.map(|range| range.start..text.len()),
            }
            pending[first..].reverse();
        }
        Printed { is_whole: true, text, marked }
    }

    fn expression_pieces(self, term: &'p Term<'a>, pieces: &mut Vec<Piece<'p, 'a>>) {
        let (program, operands) = (self.program, term.operands());
        let name = |symbol| Text(&program.names[symbol]);
        let receiver = || Operand(&operands[0], Precedence::Primary);
        match *term.head() {
            _ if term.is_statement() => block(term, pieces),
            Head::This => pieces.push(Text("this")),
            Head::Var { name: variable, .. } => pieces.push(Text(self.variable(variable))),
            Head::Field(field) => {
                pieces.extend([receiver(), Text("."), Text(self.variable(field))])
            }
            Head::Call(method, type_args) => {
                call(receiver(), name(method), type_args, &operands[1..], pieces)
            }
            Head::PrivateCall { method, type_args, .. } => {
                call(
                    receiver(),
                    name(program[method].name.symbol),
                    type_args,
                    &operands[1..],
                    pieces,
                );
            }
            Head::StaticCall(method, type_args) => {
                let class = Text(program.class_name(program[method].class));
                call(class, name(program[method].name.symbol), type_args, operands, pieces);
            }
            Head::New(ty) => {
                pieces.extend([Text("new "), Type(ty)]);
                arguments(operands, pieces);
            }
            Head::Cast { target, .. } => {
                // Java reads `(A) -x` as a subtraction.
                let is_negated = matches!(operands[0].head(), Head::Operation(Operator::Negate));
                let needed = if is_negated { Precedence::Primary } else { Precedence::Unary };
                pieces.extend([Text("("), Type(target), Text(") "), Operand(&operands[0], needed)]);
            }
            Head::Conditional => pieces.extend([
                Operand(&operands[0], Precedence::Equality),
                Text(" ? "),
                Expression(&operands[1]),
                Text(" : "),
                Expression(&operands[2]),
            ]),
            Head::Operation(operator) => operation(operator, operands, pieces),
            Head::Lambda { .. } if self.layout == Layout::Value => pieces.push(Text("<lambda>")),
            Head::Lambda { ty, params, .. } => {
                let [open, close] = if params.len() == 1 { ["", ""] } else { ["(", ")"] };
                pieces.extend([Text("("), Type(ty), Text(") ")]);
                list(
                    open,
                    params.iter().map(|param| Text(self.variable(param.name.symbol))),
                    close,
                    pieces,
                );
                pieces.extend([Text(" -> "), Expression(&operands[0])]);
            }
            Head::InstanceOf(class) => pieces.extend([
                Operand(&operands[0], Precedence::Additive),
                Text(" instanceof "),
                Text(program.class_name(class)),
            ]),
            Head::Primitive(_)
            | Head::Let { .. }
            | Head::Throw(..)
            | Head::Sequence
            | Head::Skip(_) => {
                unreachable!("this is written elsewhere")
            }
        }
    }

    fn statement_pieces(self, term: &'p Term<'a>, pieces: &mut Vec<Piece<'p, 'a>>) {
        let (names, operands) = (&self.program.names, term.operands());
        let is_if = |term: &Term| term.is_statement() && matches!(term.head(), Head::Conditional);
        let is_skip = |term: &Term| matches!(term.head(), Head::Skip(_));
        match *term.head() {
            _ if !term.is_statement() => {
                pieces.extend([Text("return "), Expression(term), Text(";")])
            }
            Head::Let { name, ty, .. } => {
                pieces.extend([ty.map_or(Text("var"), Type), Text(" "), Text(self.variable(name))]);
                pieces.extend([Text(" = "), Expression(&operands[0]), Text(";")]);
                if !is_skip(&operands[1]) {
                    pieces.extend([Break(0), Statements(&operands[1])]);
                }
            }
            Head::Throw(exception, _) => {
                pieces.extend([Text("throw new "), Text(&names[exception])]);
                arguments(operands, pieces);
                pieces.push(Text(";"));
            }
            Head::Conditional => {
                pieces.extend([Text("if ("), Expression(&operands[0]), Text(") ")]);
                block(&operands[1], pieces);
                if is_if(&operands[2]) {
                    pieces.extend([Text(" else "), Statements(&operands[2])]);
                } else if !is_skip(&operands[2]) {
                    pieces.push(Text(" else "));
                    block(&operands[2], pieces);
                }
            }
            Head::Sequence => {
                if is_if(&operands[0]) {
                    pieces.push(Statements(&operands[0]));
                } else {
                    block(&operands[0], pieces);
                }
                if !is_skip(&operands[1]) {
                    pieces.extend([Break(0), Statements(&operands[1])]);
                }
            }
            _ => {}
        }
    }
}

fn precedence(term: &Term) -> Precedence {
    match *term.head() {
        _ if term.is_statement() => Precedence::Primary,
        Head::Conditional | Head::Lambda { .. } => Precedence::Loosest,
        Head::InstanceOf(_) => Precedence::Relational,
        Head::Operation(operator) => Notation::of(operator).precedence(),
        Head::Cast { .. } => Precedence::Unary,
        _ => Precedence::Primary,
    }
}

fn operation<'t, 'a>(
    operator: Operator,
    operands: &'t [Term<'a>],
    pieces: &mut Vec<Piece<'t, 'a>>,
) {
    let name = Text(operator.name());
    match Notation::of(operator) {
        Notation::Infix(left, right) => {
            pieces.extend([
                Operand(&operands[0], left),
                Text(" "),
                name,
                Text(" "),
                Operand(&operands[1], right),
            ]);
        }
        Notation::Prefix if operator == Operator::Not => {
            pieces.extend([name, Operand(&operands[0], Precedence::Unary)]);
        }
        // In `-1.abs()` the sign would belong to the literal.
        Notation::Prefix if operator == Operator::Negate => match operands[0].head() {
            Head::Var { .. } => pieces.extend([name, Expression(&operands[0])]),
            _ => pieces.extend([name, Text("("), Expression(&operands[0]), Text(")")]),
        },
        Notation::Prefix => {
            pieces.extend([name, Text(" "), Operand(&operands[0], Precedence::Unary)])
        }
        Notation::Call => {
            pieces.push(name);
            arguments(operands, pieces);
        }
    }
}

fn block<'t, 'a>(term: &'t Term<'a>, pieces: &mut Vec<Piece<'t, 'a>>) {
    match term.head() {
        Head::Skip(_) => pieces.extend([Text("{"), Statements(term), Text(" }")]),
        _ => pieces.extend([Text("{"), Break(1), Statements(term), Break(-1), Text("}")]),
    }
}

fn call<'t, 'a>(
    receiver: Piece<'t, 'a>,
    name: Piece<'t, 'a>,
    type_args: &[Ty<'a>],
    args: &'t [Term<'a>],
    pieces: &mut Vec<Piece<'t, 'a>>,
) {
    pieces.extend([receiver, Text("."), name]);
    if !type_args.is_empty() {
        list("<", type_args.iter().copied().map(Type), ">", pieces);
    }
    arguments(args, pieces);
}

fn arguments<'t, 'a>(args: &'t [Term<'a>], pieces: &mut Vec<Piece<'t, 'a>>) {
    list("(", args.iter().map(Expression), ")", pieces);
}

fn list<'t, 'a>(
    open: &'t str,
    items: impl Iterator<Item = Piece<'t, 'a>>,
    close: &'t str,
    pieces: &mut Vec<Piece<'t, 'a>>,
) {
    pieces.push(Text(open));
    for (position, item) in items.enumerate() {
        if position > 0 {
            pieces.push(Text(", "));
        }
        pieces.push(item);
    }
    pieces.push(Text(close));
}
