//! FGJ programs as plain trees. Every name is a letter.

pub const CLASS_NAMES: &str = "ABCDEFGH";
pub const CLASS_PARAMS: &str = "XY";
pub const METHOD_PARAMS: &str = "TU";
pub const FIELD_NAMES: &str = "fghij";
pub const METHOD_NAMES: &str = "mnpqrs";
pub const OBJECT: Type = Type::named('O');

#[derive(Clone, Default, PartialEq)]
pub struct Program {
    pub(super) classes: Vec<Class>,
    pub(super) main: Option<Expr>,
}

#[derive(Clone, PartialEq)]
pub struct Class {
    pub name: char,
    pub generics: Vec<Generic>,
    pub parent: Type,
    pub fields: Vec<(char, Type)>,
    pub methods: Vec<Method>,
}

#[derive(Clone, PartialEq)]
pub struct Method {
    pub name: char,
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
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Type {
    pub name: char,
    pub args: Vec<Type>,
}

#[derive(Clone, PartialEq)]
pub struct Expr {
    pub kind: Kind,
    /// A receiver comes first.
    pub operands: Vec<Expr>,
    /// Whether a partly annotated text has the type arguments.
    pub kept: bool,
}

#[derive(Clone, PartialEq)]
pub enum Kind {
    This,
    Var(usize),
    Field(char),
    Call(char, Vec<Type>),
    New(Type),
    Cast(Type),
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
}

impl Expr {
    pub fn new(kind: Kind, operands: Vec<Expr>) -> Expr {
        Expr { kind, operands, kept: false }
    }

    pub fn leaf(kind: Kind) -> Expr {
        Expr::new(kind, Vec::new())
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
        for Class { generics, parent, fields, methods, .. } in &mut self.classes {
            let signatures = methods.iter_mut().flat_map(|method| {
                let Signature { generics, params, result } = &mut method.signature;
                generics.iter_mut().map(|g| &mut g.bound).chain(params).chain([result])
            });
            let header = generics.iter_mut().map(|g| &mut g.bound).chain([parent]);
            header
                .chain(fields.iter_mut().map(|(_, ty)| ty))
                .chain(signatures)
                .for_each(|ty| ty.visit(visit));
        }
        self.visit_exprs(&mut |expr| match &mut expr.kind {
            Kind::Call(_, args) => args.iter_mut().for_each(|ty| ty.visit(visit)),
            Kind::New(ty) | Kind::Cast(ty) => ty.visit(visit),
            Kind::This | Kind::Var(_) | Kind::Field(_) => {}
        });
    }
}
