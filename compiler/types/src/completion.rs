//! The annotations that turn an FGJ-GT program into an FGJ program.

use index_vec::IndexVec;

use crate::{ExprId, MethodId, Program, Subst, Ty, TypeParam, Types};

/// A method type `<Ȳ extends P̄> (T̄) -> T`, in the scope of the method's class.
#[derive(Clone, Copy, Debug)]
pub struct Signature<'a> {
    pub generics: &'a [TypeParam<'a>],
    pub params: &'a [Ty<'a>],
    pub result: Ty<'a>,
}

impl<'a> Signature<'a> {
    /// The bounds, the parameter types and the result.
    pub fn types(&self) -> impl Iterator<Item = Ty<'a>> + use<'a> {
        let bounds = self.generics.iter().map(|generic| generic.bound);
        bounds.chain(self.params.iter().copied()).chain([self.result])
    }

    #[must_use]
    pub fn subst(self, types: &Types<'a>, subst: Subst<'_, 'a>) -> Self {
        if !self.types().any(Ty::has_params) {
            return self;
        }
        let (arena, ty) = (types.arena(), |ty| types.subst(ty, subst));
        let generic = |generic: &TypeParam<'a>| TypeParam { bound: ty(generic.bound), ..*generic };
        Self {
            generics: arena.alloc_slice_fill_iter(self.generics.iter().map(generic)),
            params: arena.alloc_slice_fill_iter(self.params.iter().copied().map(ty)),
            result: ty(self.result),
        }
    }

    pub fn has_error(&self) -> bool {
        self.types().any(Ty::has_error)
    }
}

/// Equality up to the names of type parameters.
impl PartialEq for Signature<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.generics.len() == other.generics.len() && self.types().eq(other.types())
    }
}

impl Eq for Signature<'_> {}

/// Every annotation of a program, whether written or inferred.
#[derive(Clone, Debug)]
pub struct Completion<'a> {
    pub signatures: IndexVec<MethodId, Signature<'a>>,
    /// The type arguments of each call and `new`. A lambda has one entry, its type, unless it is to
    /// take the type that its place asks for. Other expressions have none.
    pub type_args: IndexVec<ExprId, &'a [Ty<'a>]>,
}

impl<'a> Completion<'a> {
    /// The written signatures, with the error type in each gap, and no type arguments yet.
    pub fn start(program: &Program<'a>) -> Self {
        let type_args = IndexVec::from_vec(vec![&[][..]; program.expr_count]);
        Self { type_args, ..Self::of_signatures(program) }
    }

    /// The same without room for type arguments, for a check that looks at no body.
    pub fn of_signatures(program: &Program<'a>) -> Self {
        let signatures = program.methods.iter().map(|m| m.written.signature(&program.types));
        Self { signatures: signatures.collect(), type_args: IndexVec::new() }
    }
}
