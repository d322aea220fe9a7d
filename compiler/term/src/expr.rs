//! From a term back to an expression, so that the checker can give it a type.

use fgj_syntax::{Ident, Literal};
use fgj_types::{Binder, Expr, ExprId, ExprKind, Program, Ty, Written};

use crate::{Head, Term};

impl<'a> Term<'a> {
    /// A closed term of the type-passing reduction as an expression with everything written, for
    /// [`fgj_check::type_of`]. Shared values are copied.
    pub fn to_expr(&self, program: &Program<'a>) -> Expr<'a> {
        self.to_expr_under(program, &mut Vec::new())
    }

    /// `levels` has the level of each variable in scope.
    fn to_expr_under(&self, program: &Program<'a>, levels: &mut Vec<u32>) -> Expr<'a> {
        let (arena, span, outer) = (program.types.arena(), self.span(), levels.len());
        let operand = |(position, term): (usize, &Term<'a>)| {
            match *self.head() {
                Head::Lambda { level, params, .. } => levels.extend((level..).take(params.len())),
                Head::Let { level, .. } if position == 1 => levels.push(level),
                _ => {}
            }
            term.to_expr_under(program, levels)
        };
        let operands: &[Expr] =
            arena.alloc_slice_fill_iter(self.operands().iter().enumerate().map(operand));
        levels.truncate(outer);

        // No completion has an entry under this number.
        let expr = |kind| Expr { id: ExprId::new(program.expr_count), span, kind };
        let ident = |symbol| Ident { symbol, span };
        let written = |ty| Written { ty, span };
        let all_written = |types: &[Ty<'a>]| {
            Some(&*arena.alloc_slice_fill_iter(types.iter().copied().map(written)))
        };
        let cast =
            |ty, kind| ExprKind::Cast { target: written(ty), operand: arena.alloc(expr(kind)) };
        let call = |receiver, name, type_args| ExprKind::Call {
            receiver,
            name: ident(name),
            type_args: all_written(type_args),
            args: &operands[1..],
        };
        expr(match *self.head() {
            Head::This => ExprKind::This,
            Head::Var { level, .. } => {
                let position = levels.iter().rposition(|&bound| bound == level);
                ExprKind::Var(position.expect("the term is closed") as u32)
            }
            Head::Field(name) => ExprKind::Field { receiver: &operands[0], name: ident(name) },
            Head::Call(name, type_args) => call(&operands[0], name, type_args),
            Head::PrivateCall { method, owner, type_args } => {
                let receiver = arena.alloc(expr(cast(owner, operands[0].kind)));
                call(receiver, program[method].name.symbol, type_args)
            }
            Head::StaticCall(method, type_args) => ExprKind::StaticCall {
                method,
                name: program[method].name,
                type_args: all_written(type_args),
                args: operands,
            },
            Head::New(ty) => {
                let (class, type_args) = ty.as_class().expect("an object has a class");
                ExprKind::New {
                    class,
                    name: ident(program[class].name),
                    type_args: all_written(type_args),
                    args: operands,
                }
            }
            Head::Cast { target, .. } => cast(target, operands[0].kind),
            Head::Primitive(ref primitive) => {
                let value = match primitive.literal() {
                    Literal::Bool(value) => Literal::Bool(value),
                    Literal::Int(value) => Literal::Int(value),
                    Literal::Double(value) => Literal::Double(value),
                    Literal::String(text) => Literal::String(arena.alloc_str(text)),
                };
                ExprKind::Literal {
                    value,
                    ty: program.native_type(primitive.native()).expect("a value has a class"),
                }
            }
            Head::Conditional => ExprKind::Conditional {
                condition: &operands[0],
                then: &operands[1],
                otherwise: &operands[2],
            },
            Head::Operation(operator) => ExprKind::Operation { operator, span, args: operands },
            Head::Lambda { ty, params, .. } => {
                let params = arena
                    .alloc_slice_fill_iter(params.iter().map(|&p| Binder { written: None, ..p }));
                cast(ty, ExprKind::Lambda { params, body: &operands[0], fallback: None })
            }
            Head::Let { name, ty, .. } => {
                let local = arena.alloc(Binder { name: ident(name), written: ty.map(written) });
                ExprKind::Let { local, value: &operands[0], body: &operands[1] }
            }
            Head::InstanceOf(class) => ExprKind::InstanceOf {
                operand: &operands[0],
                class,
                name: ident(program[class].name),
            },
            Head::Throw(exception, ty) => {
                cast(ty, ExprKind::Throw { exception: ident(exception), message: operands.first() })
            }
            Head::Sequence => ExprKind::Sequence { first: &operands[0], rest: &operands[1] },
            Head::Skip(ty) => cast(ty, ExprKind::Skip),
        })
    }
}
