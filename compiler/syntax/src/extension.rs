//! The forms that the calculus lacks. They decide what a file imports without saying so, and what
//! `--strict` refuses.

use fgj_source::Span;

use crate::Symbol;

/// A use of a form.
#[derive(Clone, Copy, Debug)]
pub struct Extension {
    pub form: Form,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// With the name of its class.
    Literal(&'static str),
    Conditional,

    Interface,
    IntersectionBound,
    /// With its number of parameters.
    Lambda(usize),
    Local,
    StaticCall,
    InstanceOf,
    Throw,
    If,
    Block,
    Operator,
    ImplicitThis,
    Modifier,
    Annotation,
    Package,
    FieldList,
    Constructor,
    /// One of [`JAVA_NAMES`] where a class could stand. The program may have a class of that name.
    JavaName(Symbol),
    JavaImport,
}

/// The names that Java knows without an import, each with the library class that it stands for or
/// works on.
pub const JAVA_NAMES: [(&str, &str); 8] = [
    ("Integer", "Int"),
    ("int", "Int"),
    ("Double", "Double"),
    ("double", "Double"),
    ("Boolean", "Bool"),
    ("boolean", "Bool"),
    ("String", "String"),
    ("Math", "Double"),
];

impl Form {
    /// Whether it is more than a literal or `?:`.
    pub fn is_java(self) -> bool {
        !matches!(self, Form::Literal(_) | Form::Conditional)
    }

    /// Completes "the calculus has no ...".
    pub fn name(self) -> &'static str {
        match self {
            Form::Literal(_) => "literals",
            Form::Conditional => "`?:`",
            Form::Interface => "interfaces",
            Form::IntersectionBound => "intersection bounds",
            Form::Lambda(_) => "lambdas",
            Form::Local => "local variables",
            Form::StaticCall => "static methods",
            Form::InstanceOf => "`instanceof`",
            Form::Throw => "`throw`",
            Form::If => "`if` statements",
            Form::Block => "blocks",
            Form::Operator => "operators",
            Form::ImplicitThis => "implicit `this`",
            Form::Modifier => "modifiers",
            Form::Annotation => "`@` annotations",
            Form::Package => "packages",
            Form::FieldList => "lists of fields",
            Form::Constructor => "constructors but the canonical one",
            Form::JavaName(_) => "predefined types but `Object`",
            Form::JavaImport => "imports from Java's library",
        }
    }
}
