//! Where synthetic casts go: E-FIELD-CAST, E-INVK-CAST, and those that E-METHOD puts round parameters.
//!
//! An expression is cast to the erasure of its type. That is not enough for an intersection, which
//! erases to its first part: with `T extends Named & Sized`, an `x` of type `T` is a `Named`, and
//! `x.size()` becomes `((Sized) x).size()`. So it is cast to what its place needs, by E-PART.

use fgj_types::{ClassId, Expr, ExprKind, Scope};

use crate::{Erasure, erase};

/// A body whose casts are being found.
struct Body<'a> {
    scope: Scope<'a>,
    /// The erased type of each variable in scope.
    variables: Vec<ClassId>,
}

impl<'a> Erasure<'_, 'a> {
    pub(crate) fn insert_casts(&mut self) {
        let program = self.program;
        for (id, method) in program.methods.iter_enumerated().filter(|(_, m)| !m.is_abstract()) {
            let scope = self.derivation.scope(program, Some(id));
            let mut body = Body { scope, variables: self.families.params(id).to_vec() };
            self.visit(method.body, self.families.result(id), &mut body);
        }
        if let Some(main) = program.main {
            let mut body = Body { scope: Scope::default(), variables: Vec::new() };
            self.visit(main, ClassId::OBJECT, &mut body);
        }
    }

    /// Makes the erasure of `expr` have a class below `needed`.
    fn visit(&mut self, expr: &Expr<'a>, needed: ClassId, body: &mut Body<'a>) {
        let outer = body.variables.len();
        for (position, operand) in expr.operands().enumerate() {
            let needed = self.enter_operand(expr, position, operand, needed, body);
            self.visit(operand, needed, body);
        }
        body.variables.truncate(outer);
        self.cast(expr, needed, body);
    }

    /// Declares the variables that an operand can see, and gives the class that its place needs.
    #[inline(never)]
    fn enter_operand(
        &self,
        expr: &Expr<'a>,
        position: usize,
        operand: &Expr<'a>,
        needed: ClassId,
        body: &mut Body<'a>,
    ) -> ClassId {
        let (program, derivation) = (self.program, self.derivation);
        let callee = || derivation.callee(expr.id).0;
        let local = || erase(derivation.locals[&expr.id], body.scope);
        match (expr.kind, position) {
            (ExprKind::Field { .. }, _) => derivation.field(expr.id).0,
            (ExprKind::Call { .. }, 0) => program[callee()].class,
            (ExprKind::Call { .. }, _) => self.families.params(callee())[position - 1],
            (ExprKind::StaticCall { method, .. }, _) => self.families.params(method)[position],
            (ExprKind::New { class, .. }, _) => {
                let inherited = |class: ClassId| program[class].inherited_fields as usize;
                let owner = program.ancestors(class).find(|&owner| inherited(owner) <= position);
                owner
                    .map_or(ClassId::OBJECT, |owner| self.field(owner, position - inherited(owner)))
            }
            (ExprKind::Lambda { .. }, _) => {
                let method = derivation.lambdas[&expr.id].method;
                body.variables.extend(self.families.params(method));
                self.families.result(method)
            }
            (ExprKind::Let { .. }, 0) => local(),
            (ExprKind::Let { .. }, _) => {
                body.variables.push(local());
                needed
            }
            (ExprKind::Conditional { .. }, 1..) | (ExprKind::Sequence { .. }, _) => needed,
            (ExprKind::Cast { .. } | ExprKind::InstanceOf { .. }, _) => ClassId::OBJECT,
            // An operand of a native class.
            _ => erase(derivation.types[operand.id], body.scope),
        }
    }

    #[inline(never)]
    fn cast(&mut self, expr: &Expr<'a>, needed: ClassId, body: &Body<'a>) {
        let (program, ty) = (self.program, self.derivation.types[expr.id]);
        let known = erase(ty, body.scope);
        let declared = match expr.kind {
            ExprKind::Var(position) => body.variables[position as usize],
            ExprKind::Field { .. } => {
                let (class, index) = self.derivation.field(expr.id);
                self.field(class, index)
            }
            ExprKind::Call { .. } | ExprKind::StaticCall { .. } => {
                self.families.result(self.derivation.callee(expr.id).0)
            }
            // These are never cast themselves, as their branches are.
            ExprKind::Conditional { then: a, otherwise: b, .. }
            | ExprKind::Sequence { first: a, rest: b }
            | ExprKind::Let { body: a @ b, .. } => {
                let is_known =
                    [a, b].iter().all(|branch| program.is_subclass(self.class_of(branch), known));
                self.classes[expr.id] = if is_known { known } else { needed };
                return;
            }
            ExprKind::Throw { .. } | ExprKind::Skip => {
                self.classes[expr.id] = needed;
                return;
            }
            _ => known,
        };
        let class = if body.scope.bound(ty).conjuncts().len() == 1 {
            known
        } else if program.is_subclass(declared, needed) {
            declared
        } else {
            needed
        };
        (self.classes[expr.id], self.is_cast[expr.id]) = (class, class != declared);
    }
}
