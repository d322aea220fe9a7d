//! The constant pool of the class file that javac will write, as far as its size goes.

use fgj_syntax::Symbol;
use fgj_types::{ClassId, ExprId, Ty};
use rustc_hash::FxHashSet;

#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Constant<'a> {
    Class(ClassId),
    Name(Symbol),
    /// The types of a member, which stand for their erasure.
    Descriptor(Vec<Ty<'a>>),
    /// The same types before erasure, which a declaration has too.
    Signature(Vec<Ty<'a>>),
    /// A name with a descriptor.
    Member(Symbol, Vec<Ty<'a>>),
    /// A member as it is used through one class. Each subclass needs another.
    Reference(ClassId, Symbol),
    /// The reference to a constructor.
    Constructor(ClassId),
    Literal(String),
    /// A part of a body that is outlined.
    Part(ExprId),
    Lambda(ExprId),
}

#[derive(Default)]
pub(crate) struct Pool<'a>(FxHashSet<Constant<'a>>);

impl<'a> Pool<'a> {
    pub(crate) fn add(&mut self, constant: Constant<'a>) {
        self.0.insert(constant);
    }

    /// At most how many entries there are, besides the few that any class may have.
    pub(crate) fn entries(&self) -> usize {
        let entries = |constant: &Constant| match constant {
            Constant::Class(_) | Constant::Constructor(_) | Constant::Literal(_) => 2,
            // Each is a method that is declared and used, and a lambda also has a call site.
            Constant::Part(_) => 5,
            Constant::Lambda(_) => 12,
            _ => 1,
        };
        self.0.iter().map(entries).sum()
    }
}
