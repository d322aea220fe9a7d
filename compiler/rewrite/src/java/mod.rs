//! What it takes to write a completion as Java: its spellings, its imports, and a model of what
//! `javac` infers by itself.

mod bounds;
mod boxing;
mod imports;
mod javac;
mod respell;

use fgj_check::Derivation;
use fgj_resolve::Resolved;
use fgj_types::{ClassId, Expr, ExprId, ExprKind, MethodId, Native, Program, Ty};
use rustc_hash::FxHashSet;

use boxing::Boxing;
pub(crate) use boxing::Slot;

pub struct Java<'r, 'a> {
    pub(crate) resolved: &'r Resolved<'a>,
    program: &'r Program<'a>,
    derivation: &'r Derivation<'a>,
    boxing: Boxing,
    /// Whether the program imports more of `std` than the native classes. If not, it has the
    /// function classes of `std` only for its lambdas, and Java's take their place.
    uses_std: bool,
}

impl<'r, 'a> Java<'r, 'a> {
    pub fn new(resolved: &'r Resolved<'a>, derivation: &'r Derivation<'a>) -> Self {
        let program = &resolved.program;
        let is_of_std = |&(_, class): &(_, ClassId)| {
            program[class].native.is_none() && !program.is_interface(class)
        };
        let (boxing, uses_std) =
            (Boxing::new(resolved, derivation), program.imports.iter().any(is_of_std));
        Self { resolved, program, derivation, boxing, uses_std }
    }

    pub(crate) fn class_name(&self, class: ClassId) -> &'r str {
        let (entry, name) = (&self.program[class], self.program.class_name(class));
        let in_java = match entry.native {
            Some(Native::Int) => "Integer",
            Some(Native::Bool) => "Boolean",
            _ if entry.in_library && !self.uses_std && name == "Function2" => "BiFunction",
            _ => return name,
        };
        if self.is_taken(in_java) { name } else { in_java }
    }

    /// Whether a class of the user's has this name.
    fn is_taken(&self, name: &str) -> bool {
        let class =
            self.program.names.get(name).and_then(|name| self.program.class_named.get(&name));
        class.is_some_and(|&class| !self.program[class].in_library)
    }

    pub(crate) fn primitive(&self, ty: Ty) -> Option<&'static str> {
        let name = match self.program[ty.as_class()?.0].native? {
            Native::Int => "int",
            Native::Double => "double",
            Native::Bool => "boolean",
            Native::String => return None,
        };
        (!self.is_taken(name)).then_some(name)
    }

    /// Whether Java allows `int` rather than `Integer` in this part of a signature.
    pub(crate) fn is_primitive(&self, method: MethodId, slot: Slot) -> bool {
        !self.boxing.is_boxed(method, slot)
    }

    /// The calls and `new`s in a body whose type arguments `javac` might not find.
    pub(crate) fn needed_type_arguments(&self, method: Option<MethodId>) -> FxHashSet<ExprId> {
        javac::needed_type_arguments(self.program, self.derivation, method)
    }

    /// What a call without a receiver needs before its type arguments.
    pub(crate) fn receiver(&self, call: &Expr) -> &'r str {
        match call.kind {
            ExprKind::StaticCall { method, .. } => self.class_name(self.program[method].class),
            _ => "this",
        }
    }
}
