//! Erasure from FGJ to FJ, after Igarashi, Pierce and Wadler.
//!
//! Type arguments go, and a type parameter becomes the class of its bound. A member has one erased
//! type, that of its highest declaration, so a synthetic cast is needed wherever FGJ knew better.

mod casts;
mod families;
mod print;

use std::collections::HashMap;

use fgj_check::Derivation;
use fgj_syntax::Symbol;
use fgj_term::{Annotate, Instance, Term};
use fgj_types::{ClassId, Expr, ExprId, MethodId, Program, Scope, Ty};
use index_vec::{IndexVec, index_vec};

use families::Families;

/// The erasure of a well-typed program.
pub struct Erasure<'e, 'a> {
    pub program: &'e Program<'a>,
    pub derivation: &'e Derivation<'a>,
    families: Families,
    /// A class that each erased expression is below, with its synthetic cast.
    classes: IndexVec<ExprId, ClassId>,
    is_cast: IndexVec<ExprId, bool>,
    renamed: HashMap<Symbol, String>,
}

impl<'e, 'a> Erasure<'e, 'a> {
    pub fn new(program: &'e Program<'a>, derivation: &'e Derivation<'a>) -> Self {
        let mut erasure = Self {
            program,
            derivation,
            families: Families::new(program, derivation),
            classes: index_vec![ClassId::OBJECT; program.expr_count],
            is_cast: index_vec![false; program.expr_count],
            renamed: print::renamed(program),
        };
        erasure.insert_casts();
        erasure
    }

    /// `fieldsmax`, for the field at `index` among those that `class` declares.
    fn field(&self, class: ClassId, index: usize) -> ClassId {
        erase(self.program[class].fields[index].ty.ty, self.program.scope(class, &[]))
    }

    /// A class that the erased expression is known to be below.
    pub fn class_of(&self, expr: &Expr<'a>) -> ClassId {
        self.classes[expr.id]
    }

    /// The class of the synthetic cast around an expression, if it needs one.
    pub fn synthetic_cast(&self, expr: &Expr<'a>) -> Option<ClassId> {
        self.is_cast[expr.id].then(|| self.class_of(expr))
    }

    /// `[ū/x̄, v/this]|e|` for the body `e` of a method, or for the main expression.
    pub fn term(
        &self,
        expr: &Expr<'a>,
        body: Option<MethodId>,
        this: Option<&Term<'a>>,
        args: &[Term<'a>],
    ) -> Term<'a> {
        let (program, derivation) = (self.program, self.derivation);
        let annotate = &Erased { erasure: self, scope: derivation.scope(program, body) };
        Instance { program, derivation, annotate, body, this, args }.term(expr)
    }
}

/// `|T|`: the class of `bound(T)`, or of its first part.
fn erase<'a>(ty: Ty<'a>, scope: Scope<'a>) -> ClassId {
    let first = scope.bound(ty).conjuncts()[0];
    first.as_class().expect("a bound in a well-typed program is made of class types").0
}

struct Erased<'e, 'a> {
    erasure: &'e Erasure<'e, 'a>,
    scope: Scope<'a>,
}

impl<'a> Annotate<'a> for Erased<'_, 'a> {
    fn ty(&self, program: &Program<'a>, ty: Ty<'a>) -> Ty<'a> {
        program.types.class(erase(ty, self.scope), &[])
    }

    fn type_args(&self, _: &Program<'a>, _: &'a [Ty<'a>]) -> &'a [Ty<'a>] {
        &[]
    }

    fn synthetic_cast(&self, expr: &Expr<'a>) -> Option<Ty<'a>> {
        Some(self.erasure.program.types.class(self.erasure.synthetic_cast(expr)?, &[]))
    }
}
