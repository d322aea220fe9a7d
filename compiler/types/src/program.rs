//! The class table: a program with its names resolved, and as many annotations as were written.
//!
//! Inheritance is acyclic, fields are not shadowed, a class has one method of each name, an
//! override has the arity of what it overrides, and every class has its number of type arguments.
//! That holds even after errors: what broke it is left out or replaced by an `Error` node.

use std::ops::{Index, Range};

use fgj_source::{FileId, Span};
use fgj_syntax::{Ident, Names, Symbol};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Expr, ExprKind, Signature, Ty, Types};

index_vec::define_index_type! {
    /// Numbers `Object`, then the user's classes as they are declared, then the library's.
    pub struct ClassId = u32;
}

index_vec::define_index_type! {
    /// Numbers the methods as they are declared, class by class.
    pub struct MethodId = u32;
}

impl ClassId {
    pub const OBJECT: ClassId = ClassId::from_raw_unchecked(0);
}

pub struct Program<'a> {
    pub names: Names,
    pub types: Types<'a>,
    pub classes: IndexVec<ClassId, Class<'a>>,
    pub methods: IndexVec<MethodId, Method<'a>>,
    pub main: Option<&'a Expr<'a>>,
    /// One more than the greatest `ExprId`.
    pub expr_count: usize,
    /// Also has those of Java's spellings that the program uses, such as `int`.
    pub class_named: FxHashMap<Symbol, ClassId>,
    /// The method that a class itself declares under a name.
    pub declared_method: FxHashMap<(ClassId, Symbol), MethodId>,
    /// The native classes that are imported.
    pub natives: FxHashMap<Native, ClassId>,
    /// The library classes that each of the user's files imports, by name or through a form
    /// that needs them.
    pub imports: FxHashSet<(FileId, ClassId)>,
}

impl<'a> Program<'a> {
    pub fn native_type(&self, native: Native) -> Option<Ty<'a>> {
        self.natives.get(&native).map(|&class| self[class].self_type)
    }
}

/// A library class whose values and methods the runtime provides. It has no subclasses and no
/// constructor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Native {
    Bool,
    Int,
    Double,
    String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Plain,
    Abstract,
    Final,
    Interface,
}

/// A class or an interface.
#[derive(Clone, Debug)]
pub struct Class<'a> {
    pub name: Symbol,
    pub kind: ClassKind,
    /// The place of the name. `Object` has none.
    pub span: Option<Span>,
    pub generics: &'a [TypeParam<'a>],
    /// The class at its own parameters: the type of `this`.
    pub self_type: Ty<'a>,
    /// A class type. Only `Object` has none, and that of an interface is `Object`.
    pub superclass: Option<Written<'a>>,
    /// The interfaces that its header names.
    pub interfaces: &'a [Written<'a>],
    /// Every interface above it, in the order of their numbers, at the one instantiation that it
    /// inherits. See [`Program::inherit_interfaces`].
    pub all_interfaces: &'a [Ty<'a>],
    /// The method that a lambda of this type implements, if a lambda can have this type.
    pub lambda_method: Option<MethodId>,
    /// How many superclasses there are.
    pub depth: u32,
    /// The numbers of the class and of all below it, when the tree of classes is counted in preorder.
    pub subtree: Range<u32>,
    /// The fields that the class itself declares.
    pub fields: &'a [Field<'a>],
    /// How many fields it inherits.
    pub inherited_fields: u32,
    /// The methods that the class itself declares.
    pub methods: &'a [MethodId],
    pub in_library: bool,
    pub native: Option<Native>,
}

#[derive(Clone, Copy, Debug)]
pub struct TypeParam<'a> {
    pub name: &'a str,
    /// A class type or an intersection.
    pub bound: Ty<'a>,
    /// The place of the declaration, if it is written.
    pub span: Option<Span>,
}

/// A type at a place. An omitted `extends Object` has the place of the class's name.
#[derive(Clone, Copy, Debug)]
pub struct Written<'a> {
    pub ty: Ty<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    pub name: Ident,
    pub ty: Written<'a>,
    pub is_private: bool,
}

#[derive(Clone, Debug)]
pub struct Method<'a> {
    pub name: Ident,
    pub class: ClassId,
    /// The whole declaration.
    pub span: Span,
    pub params: &'a [Ident],
    pub written: Annotations<'a>,
    pub body: &'a Expr<'a>,
    /// The declarations that its class would inherit without it. See
    /// [`Program::inherited_declarations`].
    pub overrides: &'a [MethodId],
    /// It has no `this`, can't name its class's type parameters, and overrides nothing.
    pub is_static: bool,
    pub is_private: bool,
    /// It is no method of the user's, but a static one that lowering made of a constructor or of a
    /// part of one. Its signature is full, and its name has the place of the constructor's.
    pub is_synthetic: bool,
}

/// The parts of a signature that are written.
#[derive(Clone, Copy, Debug)]
pub struct Annotations<'a> {
    /// An empty list stands for a written `<>`.
    pub generics: Option<&'a [TypeParam<'a>]>,
    pub params: &'a [Option<Written<'a>>],
    pub result: Option<Written<'a>>,
}

impl<'a> Annotations<'a> {
    /// Whether every parameter type and the result are written, which leaves nothing to infer.
    pub fn is_full(&self) -> bool {
        self.result.is_some() && self.params.iter().all(Option::is_some)
    }

    /// The signature, with the error type for each part that is not written.
    pub fn signature(&self, types: &Types<'a>) -> Signature<'a> {
        let ty = |written: &Option<Written<'a>>| written.map_or_else(|| types.error(), |w| w.ty);
        Signature {
            generics: self.generics.unwrap_or_default(),
            params: types.arena().alloc_slice_fill_iter(self.params.iter().map(ty)),
            result: ty(&self.result),
        }
    }
}

impl Method<'_> {
    /// The one method that it overrides, where there are no interfaces.
    pub fn overridden(&self) -> Option<MethodId> {
        self.overrides.first().copied()
    }

    pub fn has_body(&self) -> bool {
        !matches!(self.body.kind, ExprKind::Abstract)
    }

    /// Whether it has no body, or one that only calls the method itself with its own arguments,
    /// which is how FGJ writes an abstract method.
    pub fn is_abstract(&self) -> bool {
        let ExprKind::Call { receiver, name, args, .. } = self.body.kind else {
            return !self.has_body();
        };
        let passes_on = |(arg, position): (&Expr, u32)| matches!(arg.kind, ExprKind::Var(index) if index == position);
        matches!(receiver.kind, ExprKind::This)
            && name.symbol == self.name.symbol
            && args.len() == self.params.len()
            && args.iter().zip(0..).all(passes_on)
    }
}

impl<'a> Index<ClassId> for Program<'a> {
    type Output = Class<'a>;

    #[inline]
    fn index(&self, class: ClassId) -> &Class<'a> {
        &self.classes[class]
    }
}

impl<'a> Index<MethodId> for Program<'a> {
    type Output = Method<'a>;

    #[inline]
    fn index(&self, method: MethodId) -> &Method<'a> {
        &self.methods[method]
    }
}
