//! Random well-typed statements, lambdas, operators and static calls.

use super::Generator;
use super::bodies::Context;
use super::model::{BOOL, Expr, Form, Kind, Lambda, OBJECT, Type};
use super::operations::{AND_ALSO, OPERATIONS};

impl Generator {
    /// The body of a method or a lambda.
    pub(super) fn body(&mut self, context: &Context, wanted: &Type, depth: usize) -> Option<Expr> {
        if !self.program.is_java || depth == 0 {
            return self.expr(context, wanted, depth);
        }
        let statement = match self.rng.u32(..100) {
            0..25 => self.local(context, wanted, depth),
            25..45 => self.branches(context, wanted, depth),
            _ => None,
        };
        statement.or_else(|| self.expr(context, wanted, depth))
    }

    /// In Java a local is in scope in its own value, so a lambda there must not have its name.
    fn local(&mut self, context: &Context, wanted: &Type, depth: usize) -> Option<Expr> {
        let (value, ty) = self.any_expr(&context.skipping_a_name(), depth - 1);
        let ty = if value.needs_a_target() { ty } else { self.widen(&ty, &context.scope) };
        let rest = self.body(&context.with(std::slice::from_ref(&ty)), wanted, depth - 1)?;
        Some(self.node(Kind::Let(context.next_var, ty), vec![value, rest]))
    }

    fn branches(&mut self, context: &Context, wanted: &Type, depth: usize) -> Option<Expr> {
        let mut condition = self.expr(context, &BOOL, depth - 1)?;
        // That is printed as an `if` in an `if`, which both go on with what follows.
        if self.percent(25) {
            let and = OPERATIONS.iter().find(|operation| operation.text == AND_ALSO)?;
            condition =
                Expr::new(Kind::Operation(and), vec![condition, self.expr(context, &BOOL, 0)?]);
        }
        let then = self.body(context, wanted, depth - 1).filter(|_| self.percent(92));
        let then = then.unwrap_or_else(|| Expr::leaf(Kind::Throw));
        let otherwise = self.body(context, wanted, depth - 1)?;
        Some(self.node(Kind::If, vec![condition, then, otherwise]))
    }

    /// Not at `Object`, where Java would turn an `int` into a `double` to suit the other branch.
    pub(super) fn conditional(
        &mut self,
        context: &Context,
        wanted: &Type,
        depth: usize,
    ) -> Option<Expr> {
        let types = [BOOL, wanted.clone(), wanted.clone()];
        let operands = self.exprs(context, &types, depth).filter(|_| *wanted != OBJECT)?;
        Some(self.node(Kind::Conditional, operands))
    }

    /// A literal, an operation or a test of a class.
    pub(super) fn native(
        &mut self,
        context: &Context,
        wanted: &Type,
        depth: usize,
    ) -> Option<Expr> {
        if depth == 0 || self.percent(20) {
            return Some(Expr::leaf(Kind::Literal(wanted.clone(), self.rng.u8(..12))));
        }
        if *wanted == BOOL && self.percent(25) {
            let class =
                self.pick(self.program.classes.iter().map(|class| class.name).collect::<Vec<_>>())?;
            let operand = self.any_expr(context, depth - 1).0.standing_alone();
            return Some(self.node(Kind::InstanceOf(class), vec![operand]));
        }
        let natives = self.size.natives;
        let fitting = OPERATIONS.iter().filter(|operation| {
            operation.result == *wanted && operation.params().iter().all(|ty| natives.contains(ty))
        });
        let operation = self.pick(fitting)?;
        let operands = self.exprs(context, &operation.params(), depth)?;
        Some(self.node(Kind::Operation(operation), operands))
    }

    pub(super) fn lambda(
        &mut self,
        context: &Context,
        target: &Type,
        depth: usize,
    ) -> Option<Expr> {
        let (method, signature) = self
            .program
            .lambda_method(target, &context.scope)
            .filter(|_| context.has_all_methods)?;
        let body =
            self.body(&context.with(&signature.params), &signature.result, depth.checked_sub(1)?)?;
        let (target, params) = (target.clone(), signature.params);
        let lambda = Lambda { target, method, first_var: context.next_var, params };
        Some(self.node(Kind::Lambda(lambda), vec![body]))
    }

    pub(super) fn static_call(
        &mut self,
        context: &Context,
        wanted: &Type,
        depth: usize,
    ) -> Option<Expr> {
        let statics = self.program.methods().filter(|(_, method)| method.form == Form::Static);
        let fitting = statics.filter_map(|(class, method)| {
            Some((class.name, method.clone(), self.fit(&method.signature.result, wanted)?))
        });
        let (class, method, known) = self.pick(fitting.collect::<Vec<_>>())?;
        let (type_args, args, _) = self.arguments(context, &method, known, depth)?;
        Some(self.node(Kind::StaticCall(class, method.name, type_args), args))
    }
}

impl Expr {
    /// Whether Java takes its type from the place where it stands.
    fn needs_a_target(&self) -> bool {
        matches!(self.kind, Kind::Lambda(_) | Kind::Conditional)
    }

    /// An expression of no greater type for a place that asks for none, such as a receiver.
    pub(super) fn standing_alone(mut self) -> Expr {
        match &self.kind {
            Kind::Lambda(lambda) => Expr::new(Kind::Cast(lambda.target.clone()), vec![self]),
            Kind::Conditional => self.operands.remove(1).standing_alone(),
            _ => self,
        }
    }
}
