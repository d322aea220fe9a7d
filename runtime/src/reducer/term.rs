//! Closed terms. Values are shared, and may be nested deeper than any stack.

use std::cell::Cell;
use std::rc::Rc;

use fgj_source::Span;
use fgj_syntax::{Ident, Literal, Symbol};
use fgj_types::{Expr, ExprId, ExprKind, Program, Ty, Written};

use crate::natives::{Primitive, native_classes};

#[derive(Clone)]
pub struct Term<'a>(Rc<Node<'a>>);

struct Node<'a> {
    head: Head<'a>,
    /// In the order of the text, so a receiver comes first.
    operands: Vec<Term<'a>>,
    /// The expression that the term is an instance of.
    span: Span,
    is_value: bool,
}

/// An erased term has no type arguments, even where its class is generic.
#[derive(Clone)]
pub(super) enum Head<'a> {
    Field(Symbol),
    Call(Symbol, &'a [Ty<'a>]),
    New(Ty<'a>),
    Cast { target: Ty<'a>, is_synthetic: bool },
    Primitive(Primitive),
    Conditional,
}

thread_local! {
    static LIVE_BYTES: Cell<usize> = const { Cell::new(0) };
}

/// The memory that this thread's terms take up.
pub(super) fn live_bytes() -> usize {
    LIVE_BYTES.get()
}

impl<'a> Term<'a> {
    pub(super) fn new(head: Head<'a>, operands: Vec<Term<'a>>, span: Span) -> Self {
        let is_value = matches!(head, Head::New(_) | Head::Primitive(_))
            && operands.iter().all(Term::is_value);
        let node = Node { head, operands, span, is_value };
        LIVE_BYTES.set(LIVE_BYTES.get() + node.bytes());
        Term(Rc::new(node))
    }

    pub(super) fn with_operands(&self, operands: Vec<Term<'a>>) -> Self {
        Term::new(self.head().clone(), operands, self.span())
    }

    /// `v ::= new N(v̄)`, or a value of a native class.
    pub fn is_value(&self) -> bool {
        self.0.is_value
    }

    pub(super) fn head(&self) -> &Head<'a> {
        &self.0.head
    }

    pub(super) fn span(&self) -> Span {
        self.0.span
    }

    pub(super) fn operands(&self) -> &[Term<'a>] {
        &self.0.operands
    }

    /// The operands that are reduced before the term itself: all but the branches of `?:`.
    pub(super) fn strict_operands(&self) -> &[Term<'a>] {
        match self.head() {
            Head::Conditional => &self.operands()[..1],
            _ => self.operands(),
        }
    }

    /// A term of the type-passing reduction as an expression with everything written, for
    /// [`fgj_check::type_of`]. Shared values are copied.
    pub fn to_expr(&self, program: &Program<'a>) -> Expr<'a> {
        let (arena, span) = (program.types.arena(), self.span());
        let operands: &[Expr] =
            arena.alloc_slice_fill_iter(self.operands().iter().map(|term| term.to_expr(program)));
        let ident = |symbol| Ident { symbol, span };
        let written = |types: &[Ty<'a>]| {
            Some(&*arena.alloc_slice_fill_iter(types.iter().map(|&ty| Written { ty, span })))
        };
        let kind = match *self.head() {
            Head::Field(name) => ExprKind::Field { receiver: &operands[0], name: ident(name) },
            Head::Call(name, type_args) => ExprKind::Call {
                receiver: &operands[0],
                name: ident(name),
                type_args: written(type_args),
                args: &operands[1..],
            },
            Head::New(ty) => {
                ty.as_class().map_or(ExprKind::Error, |(class, type_args)| ExprKind::New {
                    class,
                    name: ident(program[class].name),
                    type_args: written(type_args),
                    args: operands,
                })
            }
            Head::Cast { target, .. } => {
                ExprKind::Cast { target: Written { ty: target, span }, operand: &operands[0] }
            }
            Head::Primitive(ref primitive) => {
                let value = match primitive.literal() {
                    Literal::Bool(value) => Literal::Bool(value),
                    Literal::Int(value) => Literal::Int(value),
                    Literal::Double(value) => Literal::Double(value),
                    Literal::String(text) => Literal::String(arena.alloc_str(text)),
                };
                ExprKind::Literal {
                    value,
                    ty: program[native_classes(program)[primitive.native() as usize]].self_type,
                }
            }
            Head::Conditional => ExprKind::Conditional {
                condition: &operands[0],
                then: &operands[1],
                otherwise: &operands[2],
            },
        };
        // No completion has an entry under this number.
        Expr { id: ExprId::new(program.expr_count), span, kind }
    }
}

impl Node<'_> {
    fn bytes(&self) -> usize {
        let text = match &self.head {
            Head::Primitive(Primitive::String(text)) => text.utf8.len(),
            _ => 0,
        };
        size_of::<Self>() + size_of::<Term>() * self.operands.len() + text
    }
}

/// Drops a long list in a loop.
impl Drop for Node<'_> {
    fn drop(&mut self) {
        LIVE_BYTES.set(LIVE_BYTES.get() - self.bytes());
        let mut orphans = std::mem::take(&mut self.operands);
        while let Some(term) = orphans.pop() {
            if let Some(mut node) = Rc::into_inner(term.0) {
                LIVE_BYTES.set(LIVE_BYTES.get() - size_of::<Term>() * node.operands.len());
                orphans.append(&mut node.operands);
            }
        }
    }
}
