//! What a typing derivation says about each expression, for the stages after the checker.

use fgj_types::{
    ClassId, Completion, Expr, ExprId, ExprKind, MethodId, Program, Scope, Signature, Ty,
};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

/// The declaration that a field access, a call or a static call refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Member<'a> {
    /// The field at `index` among those that `class` itself declares.
    Field { class: ClassId, index: u32 },
    /// The declaration nearest to the receiver's static type, and the call's type arguments.
    Method { method: MethodId, type_args: &'a [Ty<'a>] },
}

/// What a lambda's type makes of it.
#[derive(Clone, Copy, Debug)]
pub struct LambdaTyping<'a> {
    pub ty: Ty<'a>,
    /// The abstract method that it implements.
    pub method: MethodId,
    pub params: &'a [Ty<'a>],
    pub result: Ty<'a>,
    /// Whether its place asks for exactly this type, so that no cast has to say it. An argument, a
    /// result, the value of a local with a written type and the operand of a cast ask for a type.
    pub is_asked: bool,
}

#[derive(Clone, Debug)]
pub struct Derivation<'a> {
    pub signatures: IndexVec<MethodId, Signature<'a>>,
    /// The least type of each expression, or the error type. A `throw` or a `Skip` has the type
    /// that its place asks for.
    pub types: IndexVec<ExprId, Ty<'a>>,
    pub members: IndexVec<ExprId, Option<Member<'a>>>,
    /// The type of the local that each `Let` declares. It may be an intersection.
    pub locals: FxHashMap<ExprId, Ty<'a>>,
    /// Has every well-typed lambda.
    pub lambdas: FxHashMap<ExprId, LambdaTyping<'a>>,
    /// Whether some cast can let through, after erasure, a value that is not of its type. If not,
    /// no synthetic cast can fail.
    pub has_unchecked_cast: bool,
}

impl<'a> Derivation<'a> {
    pub(crate) fn start(program: &Program<'a>, completion: &Completion<'a>) -> Self {
        Self {
            signatures: completion.signatures.clone(),
            types: index_vec![program.types.error(); program.expr_count],
            members: index_vec![None; program.expr_count],
            ..Self::unrecorded()
        }
    }

    /// Has room for no expression, for checks whose verdict is all that is wanted.
    pub(crate) fn unrecorded() -> Self {
        Self {
            signatures: IndexVec::new(),
            types: IndexVec::new(),
            members: IndexVec::new(),
            locals: FxHashMap::default(),
            lambdas: FxHashMap::default(),
            has_unchecked_cast: false,
        }
    }

    pub(crate) fn record_type(&mut self, expr: ExprId, ty: Ty<'a>) {
        if let Some(slot) = self.types.get_mut(expr) {
            *slot = ty;
        }
    }

    pub(crate) fn record_member(&mut self, expr: ExprId, member: Member<'a>) {
        if let Some(slot) = self.members.get_mut(expr) {
            *slot = Some(member);
        }
    }

    /// `Δ` in a body. `None` is the main expression.
    pub fn scope(&self, program: &Program<'a>, body: Option<MethodId>) -> Scope<'a> {
        body.map_or_else(Scope::default, |method| {
            program.scope(program[method].class, self.signatures[method].generics)
        })
    }

    /// The supertype of a receiver in `body` that has the class which declares its member.
    ///
    /// # Panics
    /// If the receiver is not below that class.
    pub fn owner(
        &self,
        program: &Program<'a>,
        body: Option<MethodId>,
        receiver: &Expr<'a>,
        class: ClassId,
    ) -> Ty<'a> {
        let args = program.args_at(self.scope(program, body).bound(self.types[receiver.id]), class);
        program.types.class(class, args.expect("a receiver is below the owner of its member"))
    }

    /// Whether an expression is `(N) x -> e` for a lambda of the type `N`. Such a cast is the lambda's
    /// annotation, and tests nothing.
    pub fn only_types_a_lambda(&self, expr: &Expr<'a>) -> bool {
        matches!(expr.kind, ExprKind::Cast { operand: lambda @ Expr { kind: ExprKind::Lambda { .. }, .. }, .. }
            if self.types[lambda.id] == self.types[expr.id])
    }

    /// The class that declares the field of an access, and the field's position among its own.
    ///
    /// # Panics
    /// If the expression is not a well-typed field access.
    pub fn field(&self, access: ExprId) -> (ClassId, usize) {
        match self.members[access] {
            Some(Member::Field { class, index }) => (class, index as usize),
            _ => panic!("a well-typed field access has a field"),
        }
    }

    /// The method and the type arguments of a call.
    ///
    /// # Panics
    /// If the expression is not a well-typed call.
    pub fn callee(&self, call: ExprId) -> (MethodId, &'a [Ty<'a>]) {
        match self.members[call] {
            Some(Member::Method { method, type_args }) => (method, type_args),
            _ => panic!("a well-typed call has a method"),
        }
    }
}
