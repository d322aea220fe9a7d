//! The syntax tree: what is written, and where.

use bumpalo::Bump;
use fgj_source::{FileId, Span};

use crate::{Extension, Ident, Literal, Symbol};

#[derive(Clone, Copy, Debug)]
pub struct File<'a> {
    pub id: FileId,
    /// `package p;`, which is written like an import.
    pub package: Option<Import<'a>>,
    pub imports: &'a [Import<'a>],
    pub classes: &'a [&'a Class<'a>],
    pub main: Option<&'a Expr<'a>>,
    /// What the file uses beyond the calculus, as far as its syntax shows.
    pub extensions: &'a [Extension],
    /// The names in declarations that could not be parsed. Any of them may be a class or a member.
    pub unparsed_names: &'a [Symbol],
    pub lost_imports: LostImports,
}

/// What a file would perhaps import, but for a syntax error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LostImports {
    Nothing,
    /// The classes of literals, and their superclass.
    Natives,
    Anything,
}

/// `import std.Int;` or `import std.*;`
#[derive(Clone, Copy, Debug)]
pub struct Import<'a> {
    pub span: Span,
    pub path: &'a [Ident],
    /// Whether `.*` follows the path.
    pub all: bool,
}

/// A class or an interface.
#[derive(Clone, Copy, Debug)]
pub struct Class<'a> {
    pub span: Span,
    pub header: &'a Header<'a>,
    pub members: &'a [Member<'a>],
    /// Whether a part that could not be parsed may have been a field.
    pub lacks_fields: bool,
}

/// `class C<X̄ extends N̄> extends N implements Ī` or `interface I<X̄ extends N̄> extends Ī`
#[derive(Clone, Copy, Debug)]
pub struct Header<'a> {
    pub span: Span,
    pub modifiers: Modifiers<'a>,
    pub is_interface: bool,
    pub name: Ident,
    pub generics: Option<&'a Generics<'a>>,
    pub superclass: Option<&'a Type<'a>>,
    pub interfaces: &'a [&'a Type<'a>],
    /// Whether only the name could be parsed.
    pub broken: bool,
}

/// The modifiers and annotations before a declaration.
#[derive(Clone, Copy, Debug, Default)]
pub struct Modifiers<'a>(pub &'a [(Modifier, Span)]);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier {
    Public,
    Protected,
    Private,
    Abstract,
    Final,
    Static,
    Default,
    Override,
    /// Any annotation but `@Override`, or a modifier that changes nothing here: `transient`.
    Inert,
}

#[derive(Clone, Copy, Debug)]
pub enum Member<'a> {
    Field(&'a Field<'a>),
    Constructor(&'a Constructor<'a>),
    Method(&'a Method<'a>),
}

/// `int x, y;` is two fields that share one type.
#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    pub modifiers: Modifiers<'a>,
    pub ty: &'a Type<'a>,
    pub name: Ident,
}

/// `C(Ū ḡ, T̄ f̄) { super(ḡ); this.f̄ = f̄; }`, or a more general one.
#[derive(Clone, Copy, Debug)]
pub struct Constructor<'a> {
    pub span: Span,
    pub modifiers: Modifiers<'a>,
    pub name: Ident,
    pub class_params: Option<&'a TypeArgs<'a>>,
    pub params: &'a Params<'a>,
    pub body: &'a Expr<'a>,
}

/// `<Ȳ extends P̄> T m(T̄ x̄) { return e; }`
#[derive(Clone, Copy, Debug)]
pub struct Method<'a> {
    pub span: Span,
    pub modifiers: Modifiers<'a>,
    pub generics: Option<&'a Generics<'a>>,
    pub result: Option<&'a Type<'a>>,
    pub name: Ident,
    pub params: &'a Params<'a>,
    /// `e` for `{ return e; }`, and otherwise a `Block` or `Absent`.
    pub body: &'a Expr<'a>,
}

/// A parameter or a local.
#[derive(Clone, Copy, Debug)]
pub struct Param<'a> {
    pub ty: Option<&'a Type<'a>>,
    pub name: Ident,
}

#[derive(Clone, Copy, Debug)]
pub struct TypeParam<'a> {
    pub name: Ident,
    /// The types after `extends`, between which stands `&`.
    pub bounds: &'a [&'a Type<'a>],
}

/// A list in brackets. The span includes them.
#[derive(Clone, Copy, Debug)]
pub struct List<'a, T> {
    pub span: Span,
    pub items: &'a [T],
}

pub type Generics<'a> = List<'a, TypeParam<'a>>;
pub type Params<'a> = List<'a, Param<'a>>;
pub type TypeArgs<'a> = List<'a, &'a Type<'a>>;

/// The items of a list that may be left out.
pub fn items<'a, T>(list: Option<&List<'a, T>>) -> &'a [T] {
    list.map_or(&[], |list| list.items)
}

/// A class type or a type parameter. Java's `int` and `var` are names like any other.
#[derive(Clone, Copy, Debug)]
pub struct Type<'a> {
    pub span: Span,
    pub name: Ident,
    pub args: &'a [&'a Type<'a>],
}

/// An expression or a statement. Parentheses leave no node, and only widen the span.
#[derive(Clone, Copy, Debug)]
pub struct Expr<'a> {
    pub span: Span,
    pub kind: ExprKind<'a>,
    pub(crate) height: u32,
    /// Whether it is a statement after which the next one can run.
    pub goes_on: bool,
}

/// The calculus comes first, then literals and `?:`, then Java's expressions and its statements.
#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    This,
    /// A name by itself: a variable, a field of `this`, or the class before a static member.
    Var(Ident),
    Field {
        receiver: &'a Expr<'a>,
        name: Ident,
    },
    Call {
        receiver: &'a Expr<'a>,
        name: Ident,
        type_args: Option<&'a TypeArgs<'a>>,
        args: &'a [&'a Expr<'a>],
    },
    New {
        name: Ident,
        type_args: Option<&'a TypeArgs<'a>>,
        args: &'a [&'a Expr<'a>],
    },
    Cast {
        target: &'a Type<'a>,
        operand: &'a Expr<'a>,
    },
    Literal(Literal<'a>),
    Conditional {
        condition: &'a Expr<'a>,
        then: &'a Expr<'a>,
        otherwise: &'a Expr<'a>,
    },

    /// `m(ē)`, without a receiver.
    BareCall {
        name: Ident,
        type_args: Option<&'a TypeArgs<'a>>,
        args: &'a [&'a Expr<'a>],
    },
    /// `symbol` is the place of the operator.
    Unary {
        operator: Unary,
        symbol: Span,
        operand: &'a Expr<'a>,
    },
    Binary {
        operator: Binary,
        symbol: Span,
        left: &'a Expr<'a>,
        right: &'a Expr<'a>,
    },
    /// In `x -> e` the list has the span of `x`. The body is like a method's.
    Lambda {
        params: &'a Params<'a>,
        body: &'a Expr<'a>,
    },
    InstanceOf {
        operand: &'a Expr<'a>,
        class: &'a Type<'a>,
    },

    Block(&'a [&'a Expr<'a>]),
    If {
        condition: &'a Expr<'a>,
        then: &'a Expr<'a>,
        otherwise: Option<&'a Expr<'a>>,
    },
    Return(&'a Expr<'a>),
    /// `throw new exception(args);`
    Throw {
        exception: Ident,
        args: &'a [&'a Expr<'a>],
    },
    /// `int x = 1, y = 2;` is two of these that share one type.
    Local {
        ty: &'a Type<'a>,
        name: Ident,
        value: &'a Expr<'a>,
    },
    /// `this.name = value;` or `name = value;`
    Assign {
        has_this: bool,
        name: Ident,
        value: &'a Expr<'a>,
    },
    /// `super(ē);`
    Super(&'a List<'a, &'a Expr<'a>>),
    /// The `;` in the place of a method's body.
    Absent,

    /// Stands where an error was already reported.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Modifiers<'_> {
    pub fn find(self, wanted: Modifier) -> Option<Span> {
        self.0.iter().find(|&&(modifier, _)| modifier == wanted).map(|&(_, span)| span)
    }

    pub fn has(self, wanted: Modifier) -> bool {
        self.find(wanted).is_some()
    }

    /// From the first modifier, if there is one, to the end of `rest`.
    pub fn to(self, rest: Span) -> Span {
        self.0.first().map_or(rest, |&(_, first)| first.to(rest))
    }
}

impl<'a> Class<'a> {
    pub fn fields(&self) -> impl Iterator<Item = &'a Field<'a>> + use<'a> {
        self.members.iter().filter_map(|member| match *member {
            Member::Field(field) => Some(field),
            _ => None,
        })
    }

    pub fn constructors(&self) -> impl Iterator<Item = &'a Constructor<'a>> + use<'a> {
        self.members.iter().filter_map(|member| match *member {
            Member::Constructor(constructor) => Some(constructor),
            _ => None,
        })
    }

    pub fn methods(&self) -> impl Iterator<Item = &'a Method<'a>> + use<'a> {
        self.members.iter().filter_map(|member| match *member {
            Member::Method(method) => Some(method),
            _ => None,
        })
    }
}

impl<'a> Constructor<'a> {
    /// There are none if the body has a syntax error.
    pub fn statements(&self) -> Option<&'a [&'a Expr<'a>]> {
        match self.body.kind {
            ExprKind::Block(statements) => Some(statements),
            _ => None,
        }
    }
}

impl<'a> Method<'a> {
    /// Stands for a method that is made up at the place of `name`.
    pub fn without_text(arena: &'a Bump, name: Ident) -> Self {
        let (span, modifiers) = (name.span, Modifiers::default());
        let params = arena.alloc(List { span, items: &[] });
        let body = arena.alloc(Expr { span, kind: ExprKind::Error, height: 1, goes_on: false });
        Self { span, modifiers, generics: None, result: None, name, params, body }
    }

    pub fn has_body(&self) -> bool {
        !matches!(self.body.kind, ExprKind::Absent)
    }
}

impl<'a> ExprKind<'a> {
    /// The direct subexpressions and statements, in the order of the text.
    pub fn operands(&self) -> impl Iterator<Item = &'a Expr<'a>> + use<'a> {
        let (single, list): ([Option<&Expr>; 3], &[&Expr]) = match *self {
            Self::Field { receiver: operand, .. }
            | Self::Cast { operand, .. }
            | Self::Unary { operand, .. }
            | Self::Lambda { body: operand, .. }
            | Self::InstanceOf { operand, .. }
            | Self::Return(operand)
            | Self::Local { value: operand, .. }
            | Self::Assign { value: operand, .. } => ([Some(operand), None, None], &[]),
            Self::Binary { left, right, .. } => ([Some(left), Some(right), None], &[]),
            Self::Call { receiver, args, .. } => ([Some(receiver), None, None], args),
            Self::New { args, .. }
            | Self::BareCall { args, .. }
            | Self::Block(args)
            | Self::Throw { args, .. }
            | Self::Super(&List { items: args, .. }) => ([None; 3], args),
            Self::Conditional { condition, then, otherwise } => {
                ([Some(condition), Some(then), Some(otherwise)], &[])
            }
            Self::If { condition, then, otherwise } => {
                ([Some(condition), Some(then), otherwise], &[])
            }
            Self::This | Self::Var(_) | Self::Literal(_) | Self::Absent | Self::Error => {
                ([None; 3], &[])
            }
        };
        single.into_iter().flatten().chain(list.iter().copied())
    }
}

impl<'a> Expr<'a> {
    /// Visits every subexpression, each after its operands.
    pub fn walk(&'a self, visit: &mut impl FnMut(&'a Expr<'a>)) {
        self.kind.operands().for_each(|operand| operand.walk(visit));
        visit(self);
    }

    /// Whether it is a `return`, or a statement that has one outside its lambdas.
    pub fn has_return(&self) -> bool {
        let mut pending = vec![self];
        while let Some(statement) = pending.pop() {
            match statement.kind {
                ExprKind::Return(_) => return true,
                ExprKind::Block(statements) => pending.extend(statements),
                ExprKind::If { then, otherwise, .. } => {
                    pending.extend([then].into_iter().chain(otherwise));
                }
                _ => {}
            }
        }
        false
    }
}
