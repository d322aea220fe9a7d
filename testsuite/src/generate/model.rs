//! Programs as plain trees. Every name is one character.

use super::operations::Operation;

pub const CLASS_NAMES: &str = "ABCDEFGH";
pub const CLASS_PARAMS: &str = "XY";
pub const METHOD_PARAMS: &str = "TU";
pub const FIELD_NAMES: &str = "fghij";
pub const METHOD_NAMES: &str = "mnpqrs";
pub const OBJECT: Type = Type::named('O');

pub const STATIC_NAMES: &str = "uvw";
pub const INT: Type = Type::named('1');
pub const DOUBLE: Type = Type::named('2');
pub const BOOL: Type = Type::named('3');
pub const STRING: Type = Type::named('4');
/// The library's `Function`, and its method.
pub const FUNCTION: char = '5';
pub const APPLY: char = 'a';
/// The name of a bound of several types, which are its arguments.
pub const AND: char = '&';

pub fn method_names() -> impl Iterator<Item = char> {
    METHOD_NAMES.chars().chain([APPLY])
}

#[derive(Clone, Default, PartialEq)]
pub struct Program {
    pub(super) classes: Vec<Class>,
    pub(super) main: Option<Expr>,
    pub(super) is_java: bool,
}

#[derive(Clone, PartialEq)]
pub struct Class {
    pub name: char,
    pub kind: ClassKind,
    pub generics: Vec<Generic>,
    pub parent: Type,
    pub interfaces: Vec<Type>,
    pub fields: Vec<(char, Type)>,
    /// Whether its constructor takes the last field first.
    pub is_reversed: bool,
    pub methods: Vec<Method>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ClassKind {
    Plain,
    Abstract,
    Final,
    Interface,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Instance,
    /// Its body is a `throw`, and is not printed.
    Abstract,
    Static,
}

#[derive(Clone, PartialEq)]
pub struct Method {
    pub name: char,
    pub form: Form,
    pub signature: Signature,
    pub body: Expr,
    /// A method calls those of lower levels freely, those of its own only with its own type
    /// parameters, and no others. Its overrides have the same level.
    pub level: u8,
    /// The annotations that a partly annotated text has: a bit each for the type parameters, the
    /// result and the parameters.
    pub kept: u8,
}

#[derive(Clone, PartialEq)]
pub struct Signature {
    pub generics: Vec<Generic>,
    pub params: Vec<Type>,
    pub result: Type,
}

#[derive(Clone, PartialEq)]
pub struct Generic {
    pub name: char,
    pub bound: Type,
}

/// A class type or a type parameter.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Type {
    pub name: char,
    pub args: Vec<Type>,
}

#[derive(Clone, PartialEq)]
pub struct Expr {
    pub kind: Kind,
    /// A receiver comes first.
    pub operands: Vec<Expr>,
    /// Whether a partly annotated text has the type arguments, or the types of what it declares.
    pub kept: bool,
    /// Whether Java text leaves out a `this.`, a class or an `else` that it could have.
    pub is_terse: bool,
}

#[derive(Clone, PartialEq)]
pub enum Kind {
    This,
    Var(usize),
    Field(char),
    Call(char, Vec<Type>),
    New(Type),
    Cast(Type),
    /// Of this class and name.
    StaticCall(char, char, Vec<Type>),
    /// The number picks the value.
    Literal(Type, u8),
    Operation(&'static Operation),
    Conditional,
    InstanceOf(char),
    Lambda(Lambda),
    /// Declares this variable. Its operands are the value and the statements after it.
    Let(usize, Type),
    If,
    Throw,
}

#[derive(Clone, PartialEq)]
pub struct Lambda {
    pub target: Type,
    /// The one that it implements.
    pub method: char,
    /// The number of its first parameter.
    pub first_var: usize,
    pub params: Vec<Type>,
}

/// The type parameters in scope.
pub type Scope = [Generic];
pub type Subst = Vec<(char, Type)>;

pub fn substitution(generics: &[Generic], args: &[Type]) -> Subst {
    generics.iter().map(|generic| generic.name).zip(args.iter().cloned()).collect()
}

pub fn as_types(generics: &[Generic]) -> Vec<Type> {
    generics.iter().map(|generic| Type::named(generic.name)).collect()
}

impl Type {
    pub const fn named(name: char) -> Type {
        Type { name, args: Vec::new() }
    }

    pub fn is_param(&self) -> bool {
        self.name >= 'T'
    }

    pub fn is_native(&self) -> bool {
        (INT.name..=STRING.name).contains(&self.name)
    }

    pub fn subst(&self, subst: &Subst) -> Type {
        match subst.iter().find(|(name, _)| *name == self.name) {
            Some((_, value)) => value.clone(),
            None => Type {
                name: self.name,
                args: self.args.iter().map(|arg| arg.subst(subst)).collect(),
            },
        }
    }

    pub fn mentions(&self, generics: &[Generic]) -> bool {
        generics.iter().any(|g| g.name == self.name)
            || self.args.iter().any(|arg| arg.mentions(generics))
    }

    fn visit(&mut self, visit: &mut dyn FnMut(&mut Type)) {
        visit(self);
        self.args.iter_mut().for_each(|arg| arg.visit(visit));
    }
}

impl Signature {
    pub fn subst(&self, subst: &Subst) -> Signature {
        let generic = |g: &Generic| Generic { name: g.name, bound: g.bound.subst(subst) };
        Signature {
            generics: self.generics.iter().map(generic).collect(),
            params: self.params.iter().map(|param| param.subst(subst)).collect(),
            result: self.result.subst(subst),
        }
    }

    pub fn mentions(&self, generics: &[Generic]) -> bool {
        let bounds = self.generics.iter().map(|generic| &generic.bound);
        bounds.chain(&self.params).chain([&self.result]).any(|ty| ty.mentions(generics))
    }

    /// The body that every signature has: a call of the method itself.
    pub fn endless_body(&self, name: char) -> Expr {
        let operands = [Kind::This].into_iter().chain((0..self.params.len()).map(Kind::Var));
        Expr::new(Kind::Call(name, as_types(&self.generics)), operands.map(Expr::leaf).collect())
    }
}

impl Class {
    pub fn this(&self) -> Type {
        Type { name: self.name, args: as_types(&self.generics) }
    }

    pub fn scope(&self, method: &[Generic]) -> Vec<Generic> {
        [&self.generics, method].concat()
    }

    /// The type parameters that a method of this form can name, besides its own.
    pub fn outer(&self, form: Form) -> &Scope {
        if form == Form::Static { &[] } else { &self.generics }
    }

    /// Those in its header.
    pub fn supertypes(&self) -> impl Iterator<Item = &Type> {
        [&self.parent].into_iter().chain(&self.interfaces)
    }

    pub fn can_be_made(&self) -> bool {
        matches!(self.kind, ClassKind::Plain | ClassKind::Final)
    }
}

impl Expr {
    pub fn new(kind: Kind, operands: Vec<Expr>) -> Expr {
        Expr { kind, operands, kept: false, is_terse: false }
    }

    pub fn leaf(kind: Kind) -> Expr {
        Expr::new(kind, Vec::new())
    }

    pub fn is_statement(&self) -> bool {
        matches!(self.kind, Kind::Let(..) | Kind::If | Kind::Throw)
    }

    /// The expression and all that it is made of.
    pub fn parts(&self) -> Vec<&Expr> {
        [self].into_iter().chain(self.operands.iter().flat_map(Expr::parts)).collect()
    }

    pub fn visit(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        self.operands.iter_mut().for_each(|operand| operand.visit(visit));
        visit(self);
    }
}

impl Program {
    pub(super) fn methods(&self) -> impl Iterator<Item = (&Class, &Method)> {
        self.classes
            .iter()
            .flat_map(|class| class.methods.iter().map(move |method| (class, method)))
    }

    pub(super) fn methods_mut(&mut self) -> impl Iterator<Item = &mut Method> {
        self.classes.iter_mut().flat_map(|class| &mut class.methods)
    }

    pub(super) fn visit_exprs(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        self.methods_mut().for_each(|method| method.body.visit(visit));
        self.main.iter_mut().for_each(|main| main.visit(visit));
    }

    pub(super) fn visit_types(&mut self, visit: &mut dyn FnMut(&mut Type)) {
        for Class { generics, parent, interfaces, fields, methods, .. } in &mut self.classes {
            let signatures = methods.iter_mut().flat_map(|method| {
                let Signature { generics, params, result } = &mut method.signature;
                generics.iter_mut().map(|g| &mut g.bound).chain(params).chain([result])
            });
            let header =
                generics.iter_mut().map(|g| &mut g.bound).chain([parent]).chain(interfaces);
            header
                .chain(fields.iter_mut().map(|(_, ty)| ty))
                .chain(signatures)
                .for_each(|ty| ty.visit(visit));
        }
        self.visit_exprs(&mut |expr| match &mut expr.kind {
            Kind::Call(_, args) | Kind::StaticCall(_, _, args) => {
                args.iter_mut().for_each(|ty| ty.visit(visit))
            }
            Kind::Lambda(Lambda { target, params, .. }) => {
                params.iter_mut().chain([target]).for_each(|ty| ty.visit(visit));
            }
            Kind::New(ty) | Kind::Cast(ty) | Kind::Let(_, ty) => ty.visit(visit),
            _ => {}
        });
    }
}
