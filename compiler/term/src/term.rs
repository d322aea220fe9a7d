//! Terms and substitution. Values are shared, and may be nested deeper than any stack.

use std::cell::Cell;
use std::rc::Rc;

use fgj_source::Span;
use fgj_syntax::Symbol;
use fgj_types::{Binder, ClassId, ExprId, MethodId, Operator, Ty};

use crate::Primitive;

#[derive(Clone)]
pub struct Term<'a>(Rc<Node<'a>>);

struct Node<'a> {
    head: Head<'a>,
    /// In the order of the text, so a receiver comes first.
    operands: Vec<Term<'a>>,
    /// The expression that the term is an instance of, and its place.
    origin: (ExprId, Span),
    /// The lowest level of a free variable, or [`CLOSED`].
    lowest_free: u32,
    is_value: bool,
    is_statement: bool,
}

const CLOSED: u32 = u32::MAX;

/// A variable goes by its *level*, which is its position in the body that it comes from. Only closed
/// values are substituted, so levels from different bodies never mix.
///
/// An erased term has no type arguments, even where its class is generic.
#[derive(Clone)]
pub enum Head<'a> {
    This,
    Var {
        level: u32,
        name: Symbol,
    },
    Field(Symbol),
    Call(Symbol, &'a [Ty<'a>]),
    /// A private method is not looked up in the receiver's class. `owner` is its class or interface.
    PrivateCall {
        method: MethodId,
        owner: Ty<'a>,
        type_args: &'a [Ty<'a>],
    },
    StaticCall(MethodId, &'a [Ty<'a>]),
    New(Ty<'a>),
    Cast {
        target: Ty<'a>,
        is_synthetic: bool,
    },
    Primitive(Primitive),
    Conditional,
    Operation(Operator),
    /// `level` is that of its first parameter.
    Lambda {
        ty: Ty<'a>,
        level: u32,
        params: &'a [Binder<'a>],
    },
    /// A local whose type is an intersection has none here.
    Let {
        level: u32,
        name: Symbol,
        ty: Option<Ty<'a>>,
    },
    InstanceOf(ClassId),
    /// The exception's name, and the type that its place asks for.
    Throw(Symbol, Ty<'a>),
    Sequence,
    Skip(Ty<'a>),
}

thread_local! {
    static LIVE_BYTES: Cell<usize> = const { Cell::new(0) };
}

/// The memory that this thread's terms take up.
pub fn live_bytes() -> usize {
    LIVE_BYTES.get()
}

impl<'a> Term<'a> {
    pub fn new(head: Head<'a>, operands: Vec<Term<'a>>, origin: (ExprId, Span)) -> Self {
        let lowest_free = operands.iter().map(|operand| operand.0.lowest_free).min();
        let lowest_free = match (&head, lowest_free) {
            (&Head::Var { level, .. }, _) => level,
            (&Head::Lambda { level, .. } | &Head::Let { level, .. }, Some(free))
                if free >= level =>
            {
                CLOSED
            }
            _ => lowest_free.unwrap_or(CLOSED),
        };
        let is_value = match head {
            Head::New(_) => operands.iter().all(Term::is_value),
            _ => matches!(head, Head::Primitive(_) | Head::Lambda { .. }),
        };
        let is_statement = match head {
            Head::Conditional => operands[1..].iter().any(Term::is_statement),
            _ => {
                matches!(head, Head::Let { .. } | Head::Throw(..) | Head::Sequence | Head::Skip(_))
            }
        };
        let node = Node { head, operands, origin, lowest_free, is_value, is_statement };
        LIVE_BYTES.set(LIVE_BYTES.get() + node.bytes());
        Term(Rc::new(node))
    }

    #[must_use]
    pub fn with_operands(&self, operands: Vec<Term<'a>>) -> Self {
        Term::new(self.head().clone(), operands, self.origin())
    }

    /// `[v̄/x̄]e` for closed values, where `x̄` are all the free variables, and start at level `first`.
    #[must_use]
    pub fn substitute(&self, first: u32, values: &[Term<'a>]) -> Self {
        if self.0.lowest_free >= first + values.len() as u32 {
            return self.clone();
        }
        if let Head::Var { level, .. } = *self.head() {
            return values[(level - first) as usize].clone();
        }
        let mut operands = Vec::with_capacity(self.operands().len());
        for operand in self.operands() {
            operands.push(operand.substitute(first, values));
        }
        self.with_operands(operands)
    }

    /// `v ::= new N(v̄)`, a lambda, or a value of a native class.
    pub fn is_value(&self) -> bool {
        self.0.is_value
    }

    /// Whether it can't be written as `return e;`.
    pub(crate) fn is_statement(&self) -> bool {
        self.0.is_statement
    }

    pub(crate) fn is(&self, other: &Term<'a>) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    pub fn head(&self) -> &Head<'a> {
        &self.0.head
    }

    pub fn origin(&self) -> (ExprId, Span) {
        self.0.origin
    }

    pub fn span(&self) -> Span {
        self.0.origin.1
    }

    pub fn operands(&self) -> &[Term<'a>] {
        &self.0.operands
    }
}

impl Node<'_> {
    fn bytes(&self) -> usize {
        let text = match &self.head {
            Head::Primitive(Primitive::String(text)) => text.as_str().len(),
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
