//! Erasure from FGJ to FJ, after Igarashi, Pierce and Wadler.
//!
//! Type arguments go, and a type parameter becomes the class of its bound. A member has one erased
//! type, that of its highest declaration, so a synthetic cast is needed wherever FGJ knew better.

mod print;

use fgj_check::Derivation;
use fgj_types::{ClassId, Expr, ExprKind, MethodId, Program, Scope, Ty, TyKind};

/// The erasure of a well-typed program, worked out piece by piece as it is asked for.
#[derive(Clone, Copy)]
pub struct Erasure<'e, 'a> {
    pub program: &'e Program<'a>,
    pub derivation: &'e Derivation<'a>,
}

impl<'a> Erasure<'_, 'a> {
    /// `Δ` in a body. `None` is the main expression.
    pub fn scope(self, body: Option<MethodId>) -> Scope<'a> {
        body.map_or_else(Scope::default, |method| {
            self.program
                .scope(self.program[method].class, self.derivation.signatures[method].generics)
        })
    }

    /// `|T|`: the class of `bound(T)`.
    pub fn class(self, ty: Ty<'a>, scope: Scope<'a>) -> ClassId {
        let bound = match ty.kind() {
            TyKind::Param(param) => scope.get(param).map_or(ty, |param| param.bound),
            _ => ty,
        };
        bound.as_class().expect("a bound in a well-typed program is a class type").0
    }

    /// `|T|` for the type `T` of an expression in `body`.
    pub fn class_of(self, expr: &Expr<'a>, body: Option<MethodId>) -> ClassId {
        self.class(self.derivation.types[expr.id], self.scope(body))
    }

    /// `fieldsmax`, for the field at `index` among those that `class` declares.
    pub fn field(self, class: ClassId, index: usize) -> ClassId {
        self.class(self.program[class].fields[index].ty.ty, self.program.scope(class, &[]))
    }

    /// `mtypemax`, for one parameter.
    pub fn param(self, method: MethodId, position: usize) -> ClassId {
        let root = self.program.root_method(method);
        self.class(self.derivation.signatures[root].params[position], self.scope(Some(root)))
    }

    /// `mtypemax`, for the result.
    pub fn result(self, method: MethodId) -> ClassId {
        let root = self.program.root_method(method);
        self.class(self.derivation.signatures[root].result, self.scope(Some(root)))
    }

    /// The class of the synthetic cast around an expression in `body`, if it needs one:
    /// E-FIELD-CAST, E-INVK-CAST, and the casts that E-METHOD substitutes for parameters.
    pub fn synthetic_cast(self, expr: &Expr<'a>, body: Option<MethodId>) -> Option<ClassId> {
        let declared = match expr.kind {
            ExprKind::Var(position) => self.param(body?, position as usize),
            ExprKind::Field { .. } => {
                let (class, index) = self.derivation.field(expr.id);
                self.field(class, index)
            }
            ExprKind::Call { .. } => self.result(self.derivation.callee(expr.id).0),
            _ => return None,
        };
        Some(self.class_of(expr, body)).filter(|&known| known != declared)
    }
}
