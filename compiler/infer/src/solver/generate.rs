//! The constraints of a method body: the paper's TYPEMethod and TYPEExpr. Each is imposed as soon
//! as it is made.

use fgj_types::{ClassId, Expr, ExprKind, Ty, TypeArgs};

use super::Solver;
use super::reason::{Constraint, Fact, Reason, Step};
use super::scope::{Cast, ScopeId};

/// The type of an expression.
pub(super) type Typed<'a> = Fact<Ty<'a>>;

/// A `new` of a generic class.
#[derive(Clone, Copy)]
pub(super) struct Creation<'a> {
    pub expr: &'a Expr<'a>,
    pub scope: ScopeId,
    pub ty: Ty<'a>,
}

fn given(value: Ty) -> Typed {
    Fact { value, why: Reason::Given }
}

impl<'a> Solver<'_, 'a> {
    pub(super) fn type_body(&mut self, id: ScopeId) -> Step {
        let scope = self.scopes[id];
        let Some(method) = scope.method else {
            return self.program.main.map_or(Ok(()), |main| self.type_expr(id, main).map(drop));
        };
        let body = self.type_expr(id, self.program[method].body)?;
        if let Some(observations) = &mut self.observations {
            observations.wanted.insert(self.program[method].body.id, scope.result);
        }
        let constraint = Constraint::Result(method);
        if !self.rules.selects(constraint) {
            return Ok(());
        }
        let why = self.reasons.both(body.why, constraint.into());
        // A result need only be wider than the body's type for an override, or to have a name.
        if scope.result.has_vars() && !self.is_overridden(id) && self.shadowed(id).is_empty() {
            self.unify(body.value, scope.result, why)
        } else {
            self.subtype(id, body.value, scope.result, why)
        }
    }

    fn type_expr(&mut self, scope: ScopeId, expr: &'a Expr<'a>) -> Step<Typed<'a>> {
        let typed = match expr.kind {
            ExprKind::This => given(self.program[self.scopes[scope].class].self_type),
            ExprKind::Var(index) => given(self.scopes[scope].params[index as usize]),
            ExprKind::Literal { ty, .. } => given(ty),
            ExprKind::Field { receiver, .. } => self.type_member(scope, expr, receiver, &[])?,
            ExprKind::Call { receiver, args, .. } => {
                self.type_member(scope, expr, receiver, args)?
            }
            ExprKind::New { class, type_args, args, .. } => {
                self.type_new(scope, expr, class, type_args, args)?
            }
            ExprKind::Cast { target, operand } => {
                let operand = self.type_expr(scope, operand)?.value;
                if operand.has_vars() {
                    let cast = Cast { scope, operand, target: target.ty };
                    self.stages[self.scopes[scope].stage].casts.push(cast);
                }
                given(target.ty)
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                self.type_conditional(scope, condition, [then, otherwise])?
            }
            _ => given(self.program.types.error()),
        };
        if let Some(observations) = &mut self.observations {
            observations.found.insert(expr.id, typed.value);
        }
        Ok(typed)
    }

    #[inline(never)]
    fn type_member(
        &mut self,
        scope: ScopeId,
        expr: &'a Expr<'a>,
        receiver: &'a Expr<'a>,
        args: &'a [Expr<'a>],
    ) -> Step<Typed<'a>> {
        let receiver = self.type_expr(scope, receiver)?;
        let first = self.pending_operands.len();
        for arg in args {
            let typed = self.type_expr(scope, arg)?;
            self.pending_operands.push(typed);
        }
        let first_arg = self.arguments.len();
        self.arguments.extend(self.pending_operands.drain(first..));
        self.add_site(scope, expr, receiver, first_arg)
    }

    #[inline(never)]
    fn type_new(
        &mut self,
        scope: ScopeId,
        expr: &'a Expr<'a>,
        class: ClassId,
        written: TypeArgs<'a>,
        args: &'a [Expr<'a>],
    ) -> Step<Typed<'a>> {
        let first = self.pending_operands.len();
        for arg in args {
            let typed = self.type_expr(scope, arg)?;
            self.pending_operands.push(typed);
        }
        let program = self.program;
        let mut ty = program[class].self_type;
        if !program[class].generics.is_empty() {
            let type_args: smallvec::SmallVec<[Ty; 4]> = match written {
                Some(written) => written.iter().map(|w| w.ty).collect(),
                None => program[class].generics.iter().map(|_| self.fresh(scope)).collect(),
            };
            ty = program.types.class(class, &type_args);
            self.creations.push(Creation { expr, scope, ty });
            let constraint = Constraint::Bounds(expr.id);
            if self.rules.selects(constraint) {
                self.within_bounds(scope, class, &type_args, constraint.into())?;
            }
        }
        if !args.is_empty() {
            for (position, (arg, (_, field))) in args.iter().zip(program.fields(ty)).enumerate() {
                let typed = self.pending_operands[first + position];
                self.pass(scope, arg, typed, given(field))?;
            }
            self.pending_operands.truncate(first);
        }
        Ok(given(ty))
    }

    #[inline(never)]
    fn type_conditional(
        &mut self,
        scope: ScopeId,
        condition: &'a Expr<'a>,
        branches: [&'a Expr<'a>; 2],
    ) -> Step<Typed<'a>> {
        let typed = self.type_expr(scope, condition)?;
        if let Some(bool_type) = self.program.native_type(fgj_types::Native::Bool) {
            self.pass(scope, condition, typed, given(bool_type))?;
        }
        let typed = [self.type_expr(scope, branches[0])?, self.type_expr(scope, branches[1])?];
        let common = given(self.fresh(scope));
        for (branch, typed) in branches.into_iter().zip(typed) {
            self.pass(scope, branch, typed, common)?;
        }
        Ok(common)
    }

    /// An operand must be a subtype of what its place asks for.
    pub(super) fn pass(
        &mut self,
        scope: ScopeId,
        operand: &Expr<'a>,
        found: Typed<'a>,
        wanted: Typed<'a>,
    ) -> Step {
        let constraint = Constraint::Operand(operand.id);
        if let Some(observations) = &mut self.observations {
            observations.wanted.insert(operand.id, wanted.value);
        }
        if found.value == wanted.value || !self.rules.selects(constraint) {
            return Ok(());
        }
        let mut why = self.reasons.both(found.why, wanted.why);
        self.reasons.add(&mut why, constraint.into());
        self.subtype(scope, found.value, wanted.value, why)
    }
}
