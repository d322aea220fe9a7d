//! Lowering an expression.

use fgj_source::{Code, Diagnostic};
use fgj_syntax::{Literal, ast};
use fgj_types::{ClassId, Expr, ExprKind, Native};

use crate::{Lowering, Resolver};

impl<'a, R: Resolver<'a>> Lowering<'_, 'a, R> {
    pub(crate) fn boxed(&mut self, expr: &ast::Expr<'a>) -> &'a Expr<'a> {
        let expr = self.expr(expr);
        self.alloc(expr)
    }

    pub(crate) fn exprs(&mut self, exprs: &[&ast::Expr<'a>]) -> &'a [Expr<'a>] {
        let arena = self.program().types.arena();
        arena.alloc_slice_fill_iter(exprs.iter().map(|expr| self.expr(expr)))
    }

    /// Each case is a function of its own, as this frame is on the stack once for each level.
    pub(crate) fn expr(&mut self, expr: &ast::Expr<'a>) -> Expr<'a> {
        use ast::ExprKind::*;
        let kind = match expr.kind {
            This => self.this(expr.span, None),
            Var(name) => self.name(name),
            Field { receiver, name } => self.field(receiver, name),
            Call { receiver, name, type_args, args } => self.call(receiver, name, type_args, args),
            BareCall { name, type_args, args } => self.bare_call(name, type_args, args),
            New { name, type_args, args } => {
                let args = self.exprs(args);
                self.resolver.creation(expr.span, name, type_args, args)
            }
            Cast { target, operand } => self.cast(target, operand),
            Literal(value) => self.literal(value),
            Conditional { condition, then, otherwise } => ExprKind::Conditional {
                condition: self.boxed(condition),
                then: self.boxed(then),
                otherwise: self.boxed(otherwise),
            },
            Unary { operator, symbol, operand } => self.unary(operator, symbol, operand),
            Binary { operator, symbol, left, right } => self.binary(operator, symbol, left, right),
            Lambda { params, body } => self.lambda(params, body),
            InstanceOf { operand, class } => self.instance_of(operand, class),
            Absent => ExprKind::Abstract,
            Error => ExprKind::Error,
            Block(_)
            | If { .. }
            | Return(_)
            | Throw { .. }
            | Local { .. }
            | Assign { .. }
            | Super(_) => {
                unreachable!("the grammar has no statement in an expression")
            }
        };
        self.node(expr.span, kind)
    }

    fn cast(&mut self, target: &ast::Type<'a>, operand: &ast::Expr<'a>) -> ExprKind<'a> {
        let operand = self.boxed(operand);
        if let Some(conversion) = self.conversion(target, operand) {
            return conversion;
        }
        let target = self.resolver.cast_target(target);
        target.map_or(ExprKind::Error, |target| ExprKind::Cast { target, operand })
    }

    pub(crate) fn literal(&self, value: Literal<'a>) -> ExprKind<'a> {
        let native = match value {
            Literal::Bool(_) => Native::Bool,
            Literal::Int(_) => Native::Int,
            Literal::Double(_) => Native::Double,
            Literal::String(_) => Native::String,
        };
        let program = self.program();
        // In a clash with the library, which is reported, the name is the user's.
        let is_named =
            |class: &&ClassId| program.class_named.get(&program[**class].name) == Some(*class);
        let in_library = self.place.class().is_some_and(|class| program[class].in_library);
        let class = program.natives.get(&native).filter(|class| in_library || is_named(class));
        class.map_or(ExprKind::Error, |&class| ExprKind::Literal {
            value,
            ty: program[class].self_type,
        })
    }

    fn lambda(&mut self, params: &ast::Params<'a>, body: &ast::Expr<'a>) -> ExprKind<'a> {
        let (arena, outer) = (self.program().types.arena(), self.variables.all.len());
        let params = &*arena.alloc_slice_fill_iter(params.items.iter().map(|&p| self.binder(p)));
        params.iter().for_each(|&param| self.declare(param, "variable"));
        let body = self.body(body);
        self.variables.truncate(outer);
        ExprKind::Lambda { params, body, fallback: self.resolver.function_class(params.len()) }
    }

    fn instance_of(&mut self, operand: &ast::Expr<'a>, ty: &ast::Type<'a>) -> ExprKind<'a> {
        let (operand, name) = (self.boxed(operand), ty.name);
        if !ty.args.is_empty() {
            let error =
                Diagnostic::new(Code::TypeArgumentCount, "`instanceof` tests only the class")
                    .label(ty.span, "type arguments are erased before the program runs")
                    .help(format!("write `instanceof {}`", self.text(name)));
            return self.error(error);
        }
        let class = self.resolver.class(name);
        class.map_or(ExprKind::Error, |class| ExprKind::InstanceOf { operand, class, name })
    }
}
