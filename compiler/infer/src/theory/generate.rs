//! The constraints of a body: the paper's TYPEMethod and TYPEExpr. Each is imposed as soon as it is
//! made.

use fgj_types::{Binder, ClassId, Expr, ExprKind, MethodId, Native, Ty, TypeArgs};
use smallvec::SmallVec;

use super::Theory;
use super::scope::ScopeId;
use super::site::Creation;
use crate::few::few;
use crate::reason::{Constraint, Fact, Reason, Step};

/// The type of an expression.
pub(super) type Typed<'a> = Fact<Ty<'a>>;

/// The body that is being typed.
struct Body<'a> {
    scope: ScopeId,
    /// The paper's `Γ`: the parameters, and then the locals and lambda parameters in scope.
    variables: SmallVec<[Typed<'a>; 8]>,
}

impl<'a> Theory<'_, 'a> {
    pub(super) fn type_body(&mut self, id: ScopeId) -> Step {
        let scope = self.scopes[id];
        let expr = scope.unit.and_then(|unit| self.progress.body(self.env, unit));
        let Some(expr) = expr.filter(|_| !scope.method.is_some_and(|m| self.only_recurs(m))) else {
            return Ok(());
        };
        let variables = few(scope.params.iter().copied().map(Fact::given));
        let found = self.type_tail(&mut Body { scope: id, variables }, expr)?;
        let Some((method, found)) = scope.method.zip(found) else { return Ok(()) };
        if let Some(observations) = &mut self.observations {
            observations.wanted.insert(expr.id, scope.result);
        }
        let constraint = Constraint::Result(method);
        if !self.terms.selects(constraint) {
            return Ok(());
        }
        let why = self.reasons.both(found.why, constraint.into());
        // A result need only be wider than the body's type for an override, for a cast, or to have
        // a name.
        let may_be_wider = scope.is_overridden || self.terms.wide_results || self.has_shadows(id);
        match scope.result.has_vars() && !may_be_wider {
            true => self.unify(found.value, scope.result, why),
            false => self.subtype(id, found.value, scope.result, why),
        }
    }

    /// FGJ's abstract method passes its own arguments to itself, which any signature allows.
    pub(super) fn only_recurs(&self, method: MethodId) -> bool {
        let method = &self.program[method];
        matches!(method.body.kind, ExprKind::Call { type_args: None, .. }) && method.is_abstract()
    }

    /// There is no type if no path through the expression returns a value.
    fn type_tail(&mut self, body: &mut Body<'a>, expr: &'a Expr<'a>) -> Step<Option<Typed<'a>>> {
        let typed = match expr.kind {
            ExprKind::Conditional { condition, then, otherwise } => {
                self.type_native(body, condition, Native::Bool)?;
                self.type_branches(body, [then, otherwise])?
            }
            ExprKind::Sequence { first, rest } => self.type_branches(body, [first, rest])?,
            ExprKind::Let { local, value, body: rest } => {
                self.type_let(body, local, value, rest)?
            }
            ExprKind::Throw { message, .. } => {
                message.into_iter().try_for_each(|m| self.type_native(body, m, Native::String))?;
                None
            }
            ExprKind::Skip | ExprKind::Abstract => None,
            _ => return self.type_expr(body, expr).map(Some),
        };
        Ok(typed.inspect(|&typed| self.observe(expr, typed)))
    }

    fn type_expr(&mut self, body: &mut Body<'a>, expr: &'a Expr<'a>) -> Step<Typed<'a>> {
        let (program, scope) = (self.program, body.scope);
        let typed = match expr.kind {
            ExprKind::This => Fact::given(program[self.scopes[scope].class].self_type),
            ExprKind::Var(index) => body.variables[index as usize],
            ExprKind::Literal { ty, .. } => Fact::given(ty),
            ExprKind::Field { receiver, .. } => self.type_site(body, expr, Some(receiver), &[])?,
            ExprKind::Call { receiver, args, .. } => {
                self.type_site(body, expr, Some(receiver), args)?
            }
            ExprKind::StaticCall { args, .. } | ExprKind::Operation { args, .. } => {
                self.type_site(body, expr, None, args)?
            }
            ExprKind::New { class, type_args, args, .. } => {
                self.type_new(body, expr, class, type_args, args)?
            }
            ExprKind::Cast { target, operand } => {
                let found = self.type_expr(body, operand)?;
                match operand.kind {
                    ExprKind::Lambda { .. } => {
                        self.pass(scope, operand, found, Fact::given(target.ty))?;
                    }
                    _ => self.add_cast(scope, expr, found, target.ty),
                }
                Fact::given(target.ty)
            }
            ExprKind::InstanceOf { operand, class, .. } => {
                let found = self.type_expr(body, operand)?;
                self.add_cast(scope, expr, found, program[class].self_type);
                Fact::given(self.native(Native::Bool))
            }
            ExprKind::Lambda { params, body: inner, .. } => {
                self.type_lambda(body, expr, params, inner)?
            }
            ExprKind::Error => Fact::given(program.types.error()),
            ExprKind::Conditional { .. }
            | ExprKind::Sequence { .. }
            | ExprKind::Let { .. }
            | ExprKind::Throw { .. }
            | ExprKind::Skip
            | ExprKind::Abstract => {
                let typed = self.type_tail(body, expr)?;
                return Ok(typed.unwrap_or_else(|| Fact::given(program.types.error())));
            }
        };
        self.observe(expr, typed);
        Ok(typed)
    }

    #[inline]
    fn observe(&mut self, expr: &Expr, typed: Typed<'a>) {
        if let Some(observations) = &mut self.observations {
            observations.found.insert(expr.id, typed.value);
        }
    }

    /// The error type if an earlier error kept the class out of the program.
    pub(super) fn native(&self, native: Native) -> Ty<'a> {
        self.program.native_type(native).unwrap_or_else(|| self.program.types.error())
    }

    fn type_native(&mut self, body: &mut Body<'a>, expr: &'a Expr<'a>, native: Native) -> Step {
        let found = self.type_expr(body, expr)?;
        self.pass(body.scope, expr, found, Fact::given(self.native(native)))
    }

    /// Leaves the types of some operands on the list of pending ones, and says where they start.
    fn type_operands(&mut self, body: &mut Body<'a>, operands: &'a [Expr<'a>]) -> Step<usize> {
        let first = self.sites.pending.len();
        for operand in operands {
            let typed = self.type_expr(body, operand)?;
            self.sites.pending.push(typed);
        }
        Ok(first)
    }

    #[inline(never)]
    fn type_site(
        &mut self,
        body: &mut Body<'a>,
        expr: &'a Expr<'a>,
        receiver: Option<&'a Expr<'a>>,
        args: &'a [Expr<'a>],
    ) -> Step<Typed<'a>> {
        let first = self.type_operands(body, receiver.map_or(&[], std::slice::from_ref))?;
        self.type_operands(body, args)?;
        self.add_site(body.scope, expr, first)
    }

    #[inline(never)]
    fn type_new(
        &mut self,
        body: &mut Body<'a>,
        expr: &'a Expr<'a>,
        class: ClassId,
        written: TypeArgs<'a>,
        args: &'a [Expr<'a>],
    ) -> Step<Typed<'a>> {
        let (first, program, scope) = (self.type_operands(body, args)?, self.program, body.scope);
        let mut ty = program[class].self_type;
        if !program[class].generics.is_empty() {
            let type_args: SmallVec<[Ty; 4]> = match written {
                Some(written) => few(written.iter().map(|w| w.ty)),
                None => few(program[class].generics.iter().map(|_| self.fresh(scope))),
            };
            ty = program.types.class(class, &type_args);
            self.sites.creations.push(Creation { expr, scope, ty });
            let constraint = Constraint::Bounds(expr.id);
            if self.terms.selects(constraint) {
                self.within_bounds(scope, class, &type_args, constraint.into())?;
            }
        }
        if !args.is_empty() {
            for ((arg, (_, field)), at) in args.iter().zip(program.fields(ty)).zip(first..) {
                self.pass(scope, arg, self.sites.pending[at], Fact::given(field))?;
            }
            self.sites.pending.truncate(first);
        }
        Ok(Fact::given(ty))
    }

    /// Any type above both branches.
    #[inline(never)]
    fn type_branches(
        &mut self,
        body: &mut Body<'a>,
        branches: [&'a Expr<'a>; 2],
    ) -> Step<Option<Typed<'a>>> {
        let found = [self.type_tail(body, branches[0])?, self.type_tail(body, branches[1])?];
        let [Some(first), Some(second)] = found else { return Ok(found[0].or(found[1])) };
        let join = Fact::given(self.fresh_join(body.scope));
        self.pass(body.scope, branches[0], first, join)?;
        self.pass(body.scope, branches[1], second, join)?;
        Ok(Some(join))
    }

    #[inline(never)]
    fn type_let(
        &mut self,
        body: &mut Body<'a>,
        local: &Binder<'a>,
        value: &'a Expr<'a>,
        rest: &'a Expr<'a>,
    ) -> Step<Option<Typed<'a>>> {
        let found = self.type_expr(body, value)?;
        let written = local.written.map(|written| Fact::given(written.ty));
        written.into_iter().try_for_each(|wanted| self.pass(body.scope, value, found, wanted))?;
        body.variables.push(written.unwrap_or(found));
        let typed = self.type_tail(body, rest);
        body.variables.pop();
        typed
    }

    /// A lambda is a site whose operands are its parameters, and its body if that has a type.
    #[inline(never)]
    fn type_lambda(
        &mut self,
        body: &mut Body<'a>,
        expr: &'a Expr<'a>,
        params: &[Binder<'a>],
        inner: &'a Expr<'a>,
    ) -> Step<Typed<'a>> {
        let outer = body.variables.len();
        for param in params {
            let ty = param.written.map_or_else(|| self.fresh(body.scope), |written| written.ty);
            body.variables.push(Fact::given(ty));
        }
        let found = self.type_tail(body, inner)?;
        let first = self.sites.pending.len();
        self.sites.pending.extend(body.variables.drain(outer..).chain(found));
        self.add_site(body.scope, expr, first)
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
        if found.value == wanted.value || !self.terms.selects(constraint) {
            return Ok(());
        }
        let mut why: Reason = self.reasons.both(found.why, wanted.why);
        self.reasons.add(&mut why, constraint);
        self.subtype(scope, found.value, wanted.value, why)
    }
}
