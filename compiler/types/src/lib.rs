//! Types and the class table: all that inference and the checker have in common.

mod completion;
mod display;
mod expr;
mod hierarchy;
mod naming;
mod program;
mod ty;

pub use completion::{Completion, Signature};
pub use display::{Scope, ShowSignature, ShowTy};
pub use expr::{Expr, ExprId, ExprKind, TypeArgs};
pub use program::{
    Annotations, Class, ClassId, Field, Method, MethodId, Native, Program, TypeParam, Written,
};
pub use ty::{Param, Subst, Ty, TyKind, Types};
