//! The syntax tree: what is written, and where.

use fgj_source::{FileId, Span};

use crate::{Ident, Literal, Symbol};

#[derive(Clone, Copy, Debug)]
pub struct File<'a> {
    pub id: FileId,
    pub imports: &'a [Import<'a>],
    pub classes: &'a [&'a Class<'a>],
    pub main: Option<&'a Expr<'a>>,
    /// Each literal and `?:`, which is what the file uses beyond the calculus.
    pub extensions: &'a [&'a Expr<'a>],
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

#[derive(Clone, Copy, Debug)]
pub struct Class<'a> {
    pub span: Span,
    pub header: &'a Header<'a>,
    pub members: &'a [Member<'a>],
    /// Whether a part that could not be parsed may have been a field.
    pub lacks_fields: bool,
}

/// `class C<X̄ extends N̄> extends N`
#[derive(Clone, Copy, Debug)]
pub struct Header<'a> {
    pub span: Span,
    pub name: Ident,
    pub generics: Option<&'a Generics<'a>>,
    pub superclass: Option<&'a Type<'a>>,
    /// Whether only the name could be parsed.
    pub broken: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Member<'a> {
    Field(&'a Field<'a>),
    Constructor(&'a Constructor<'a>),
    Method(&'a Method<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    pub ty: &'a Type<'a>,
    pub name: Ident,
}

/// `C(Ū ḡ, T̄ f̄) { super(ḡ); this.f̄ = f̄; }`
#[derive(Clone, Copy, Debug)]
pub struct Constructor<'a> {
    pub span: Span,
    pub name: Ident,
    pub class_params: Option<&'a TypeArgs<'a>>,
    pub params: &'a Params<'a>,
    pub super_call: Option<&'a List<'a, Ident>>,
    pub assignments: &'a [Assignment],
}

/// `this.field = value;`
#[derive(Clone, Copy, Debug)]
pub struct Assignment {
    pub field: Ident,
    pub value: Ident,
}

/// `<Ȳ extends P̄> T m(T̄ x̄) { return e; }`
#[derive(Clone, Copy, Debug)]
pub struct Method<'a> {
    pub span: Span,
    pub generics: Option<&'a Generics<'a>>,
    pub result: Option<&'a Type<'a>>,
    pub name: Ident,
    pub params: &'a Params<'a>,
    pub body: &'a Expr<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Param<'a> {
    pub ty: Option<&'a Type<'a>>,
    pub name: Ident,
}

#[derive(Clone, Copy, Debug)]
pub struct TypeParam<'a> {
    pub name: Ident,
    pub bound: Option<&'a Type<'a>>,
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

/// A class type or a type parameter.
#[derive(Clone, Copy, Debug)]
pub struct Type<'a> {
    pub span: Span,
    pub name: Ident,
    pub args: &'a [&'a Type<'a>],
}

/// Parentheses leave no node, and only widen the span.
#[derive(Clone, Copy, Debug)]
pub struct Expr<'a> {
    pub span: Span,
    pub kind: ExprKind<'a>,
    pub(crate) height: u32,
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    This,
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
    /// Stands where an error was already reported.
    Error,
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

impl<'a> ExprKind<'a> {
    /// The direct subexpressions, in the order of the text.
    pub fn operands(&self) -> impl Iterator<Item = &'a Expr<'a>> + use<'a> {
        let (single, list): ([Option<&Expr>; 3], &[&Expr]) = match *self {
            Self::Field { receiver: operand, .. } | Self::Cast { operand, .. } => {
                ([Some(operand), None, None], &[])
            }
            Self::Call { receiver, args, .. } => ([Some(receiver), None, None], args),
            Self::New { args, .. } => ([None; 3], args),
            Self::Conditional { condition, then, otherwise } => {
                ([Some(condition), Some(then), Some(otherwise)], &[])
            }
            Self::This | Self::Var(_) | Self::Literal(_) | Self::Error => ([None; 3], &[]),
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
}
