//! Types and the class table: all that inference and the checker have in common.

mod completion;
mod display;
mod expr;
mod hierarchy;
mod naming;
mod operator;
mod program;
mod ty;

pub use completion::{Completion, Signature};
pub use display::{Scope, ShowSignature, ShowTy};
pub use expr::{Binder, Expr, ExprId, ExprKind, TypeArgs};
pub use hierarchy::Declarations;
pub use operator::{Operator, Row};
pub use program::{
    Annotations, Class, ClassId, ClassKind, Field, Method, MethodId, Native, Program, TypeParam,
    Written,
};
pub use ty::{Param, Subst, Ty, TyKind, Types};
