//! Types, interned so that they are `Copy` and compare by identity.

use std::cell::RefCell;
use std::hash::{BuildHasher, Hash, Hasher};
use std::{fmt, ptr};

use bumpalo::Bump;
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::ClassId;

/// A type parameter, by its position in the enclosing class or method. Signatures that differ
/// only in the names of their parameters are therefore made of the same types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Param {
    Class(u32),
    Method(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TyKind<'a> {
    Class(ClassId, &'a [Ty<'a>]),
    Param(Param),
    /// `A & I`: two or more class types. It is a bound or the type of an expression, and never a
    /// type argument. See [`Program::intersection`](crate::Program::intersection).
    Intersection(&'a [Ty<'a>]),
    /// An unknown of a solver. No program and no completion contains one.
    Var(u32),
    /// Stands where an error was already reported, and agrees with every type.
    Error,
}

#[derive(Clone, Copy)]
pub struct Ty<'a>(&'a Interned<'a>);

struct Interned<'a> {
    kind: TyKind<'a>,
    size: u32,
    /// Which kinds of leaf occur in the type.
    leaves: u8,
}

const PARAM: u8 = 1;
const VAR: u8 = 2;
const ERROR: u8 = 4;

impl<'a> Ty<'a> {
    #[inline]
    pub fn kind(self) -> TyKind<'a> {
        self.0.kind
    }

    #[inline]
    pub fn as_class(self) -> Option<(ClassId, &'a [Ty<'a>])> {
        match self.kind() {
            TyKind::Class(class, args) => Some((class, args)),
            _ => None,
        }
    }

    /// The class types of an intersection, or else the type itself.
    #[inline]
    pub fn conjuncts(&self) -> &[Ty<'a>] {
        match self.kind() {
            TyKind::Intersection(conjuncts) => conjuncts,
            _ => std::slice::from_ref(self),
        }
    }

    /// The number of names in the type when written out, saturating. Parts are shared, so this can
    /// be exponential in the memory that the type takes.
    pub fn size(self) -> u32 {
        self.0.size
    }

    pub fn has_params(self) -> bool {
        self.0.leaves & PARAM != 0
    }

    pub fn has_vars(self) -> bool {
        self.0.leaves & VAR != 0
    }

    pub fn has_error(self) -> bool {
        self.0.leaves & ERROR != 0
    }

    pub fn is_object(self) -> bool {
        matches!(self.kind(), TyKind::Class(ClassId::OBJECT, _))
    }
}

impl PartialEq for Ty<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.0, other.0)
    }
}

impl Eq for Ty<'_> {}

impl Hash for Ty<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        ptr::hash(self.0, state);
    }
}

impl fmt::Debug for Ty<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.kind().fmt(f)
    }
}

/// The paper's `[T̄/X̄][V̄/Ȳ]`. A parameter past the end of its list stays as it is.
#[derive(Clone, Copy, Debug, Default)]
pub struct Subst<'s, 'a> {
    pub class: &'s [Ty<'a>],
    pub method: &'s [Ty<'a>],
}

impl<'s, 'a> Subst<'s, 'a> {
    /// Replaces the class's parameters only.
    pub fn class(class: &'s [Ty<'a>]) -> Self {
        Self { class, method: &[] }
    }

    pub fn get(self, param: Param) -> Option<Ty<'a>> {
        match param {
            Param::Class(index) => self.class.get(index as usize).copied(),
            Param::Method(index) => self.method.get(index as usize).copied(),
        }
    }
}

/// The interner of one program's types.
pub struct Types<'a> {
    arena: &'a Bump,
    table: RefCell<HashTable<Ty<'a>>>,
    object: Ty<'a>,
    error: Ty<'a>,
}

/// Up to this size, walking a type twice is cheaper than remembering its shared parts.
const SMALL: u32 = 32;

impl<'a> Types<'a> {
    pub fn new(arena: &'a Bump) -> Self {
        let error = Ty(arena.alloc(Interned { kind: TyKind::Error, size: 1, leaves: ERROR }));
        let types = Self { arena, table: RefCell::default(), object: error, error };
        Self { object: types.class(ClassId::OBJECT, &[]), ..types }
    }

    pub fn arena(&self) -> &'a Bump {
        self.arena
    }

    pub fn class(&self, class: ClassId, args: &[Ty<'a>]) -> Ty<'a> {
        let hash = FxBuildHasher.hash_one(TyKind::Class(class, args));
        let same = |ty: &Ty<'a>| ty.as_class().is_some_and(|(c, a)| c == class && a == args);
        if let Some(&ty) = self.table.borrow().find(hash, same) {
            return ty;
        }
        self.insert(Interned {
            kind: TyKind::Class(class, self.list(args)),
            size: args.iter().fold(1, |size, arg| size.saturating_add(arg.size())),
            leaves: args.iter().fold(0, |leaves, arg| leaves | arg.0.leaves),
        })
    }

    /// The conjuncts as they are given. [`Program::intersection`](crate::Program::intersection)
    /// puts them into their one form, once the hierarchy is known.
    pub fn intersection(&self, conjuncts: &[Ty<'a>]) -> Ty<'a> {
        let hash = FxBuildHasher.hash_one(TyKind::Intersection(conjuncts));
        let found = self.table.borrow().find(hash, |ty| ty.conjuncts() == conjuncts).copied();
        found.unwrap_or_else(|| {
            self.insert(Interned {
                kind: TyKind::Intersection(self.list(conjuncts)),
                size: conjuncts.iter().fold(0, |size, ty| size.saturating_add(ty.size())),
                leaves: conjuncts.iter().fold(0, |leaves, ty| leaves | ty.0.leaves),
            })
        })
    }

    pub fn object(&self) -> Ty<'a> {
        self.object
    }

    pub fn param(&self, param: Param) -> Ty<'a> {
        self.leaf(TyKind::Param(param), PARAM)
    }

    pub fn var(&self, index: u32) -> Ty<'a> {
        self.leaf(TyKind::Var(index), VAR)
    }

    pub fn error(&self) -> Ty<'a> {
        self.error
    }

    /// A copy of `types` that lives as long as the program.
    pub fn list(&self, types: &[Ty<'a>]) -> &'a [Ty<'a>] {
        self.arena.alloc_slice_copy(types)
    }

    #[inline]
    pub fn subst(&self, ty: Ty<'a>, subst: Subst<'_, 'a>) -> Ty<'a> {
        let replace = |part: Ty<'a>| match part.kind() {
            TyKind::Param(param) => subst.get(param).or(Some(part)),
            _ => (!part.has_params()).then_some(part),
        };
        self.replace(ty, replace)
    }

    /// Replaces each outermost part of `ty` for which `replace` gives a type. A large part that
    /// occurs many times is visited once.
    #[inline]
    pub fn replace(&self, ty: Ty<'a>, mut replace: impl FnMut(Ty<'a>) -> Option<Ty<'a>>) -> Ty<'a> {
        replace(ty).unwrap_or_else(|| self.rebuild(ty, &mut FxHashMap::default(), &mut replace))
    }

    /// For a type that is not replaced as a whole.
    fn rebuild(
        &self,
        ty: Ty<'a>,
        done: &mut FxHashMap<Ty<'a>, Ty<'a>>,
        replace: &mut impl FnMut(Ty<'a>) -> Option<Ty<'a>>,
    ) -> Ty<'a> {
        let (TyKind::Class(_, parts) | TyKind::Intersection(parts)) = ty.kind() else { return ty };
        if ty.size() > SMALL
            && let Some(&rebuilt) = done.get(&ty)
        {
            return rebuilt;
        }
        let mut new = SmallVec::<[Ty; 4]>::new();
        for &part in parts {
            new.push(replace(part).unwrap_or_else(|| self.rebuild(part, done, replace)));
        }
        let rebuilt = match ty.kind() {
            _ if *new == *parts => ty,
            TyKind::Class(class, _) => self.class(class, &new),
            _ => self.intersection(&new),
        };
        if ty.size() > SMALL {
            done.insert(ty, rebuilt);
        }
        rebuilt
    }

    fn leaf(&self, kind: TyKind<'a>, leaves: u8) -> Ty<'a> {
        let hash = FxBuildHasher.hash_one(kind);
        let found = self.table.borrow().find(hash, |ty| ty.kind() == kind).copied();
        found.unwrap_or_else(|| self.insert(Interned { kind, size: 1, leaves }))
    }

    fn insert(&self, interned: Interned<'a>) -> Ty<'a> {
        let ty = Ty(self.arena.alloc(interned));
        let hash = |ty: &Ty| FxBuildHasher.hash_one(ty.kind());
        self.table.borrow_mut().insert_unique(hash(&ty), ty, hash);
        ty
    }
}
