//! Expressions. Every type argument is written, so that javac has nothing to infer.
//!
//! Java can't name an intersection but in a bound. A value of such a type is held as an `Object`, and
//! is cast to what each use needs.

use fgj_source::{Diagnostic, Span};
use fgj_syntax::Ident;
use fgj_term::Precedence;
use fgj_types::{Binder, ClassId, Expr, ExprKind, Ty, TyKind};

use crate::limits;
use crate::pool::Constant;
use crate::writer::{Writer, Written};

/// Where an expression stands, which decides on parentheses and on how Java types a `?:`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    /// After `return`, where each branch of a `?:` gets a line.
    Result,
    /// Any other place that has a target type.
    Argument,
    /// A branch of a `?:` that has no target type.
    FreeBranch,
    CastOperand,
    Receiver,
}

impl Place {
    fn has_target(self) -> bool {
        matches!(self, Place::Result | Place::Argument)
    }
}

impl<'a> Writer<'_, 'a> {
    pub(crate) fn expr(&mut self, expr: &'a Expr<'a>, place: Place) -> Written {
        if self.outline.parts.contains_key(&expr.id) {
            self.converted(expr, place, |writer| writer.call_part(expr))
        } else {
            self.inline(expr, place)
        }
    }

    /// Lets Java cast a value that is held as an `Object` to its target type, if it has one.
    fn converted(
        &mut self,
        expr: &Expr<'a>,
        place: Place,
        write: impl FnOnce(&mut Self) -> Written,
    ) -> Written {
        let is_converted = place.has_target() && self.is_intersection(expr);
        self.enclosed(is_converted.then_some("Fgj.as("), write)
    }

    pub(crate) fn enclosed(
        &mut self,
        open: Option<&str>,
        write: impl FnOnce(&mut Self) -> Written,
    ) -> Written {
        self.push(open.unwrap_or(""));
        write(self)?;
        self.push(open.map_or("", |_| ")"));
        Ok(())
    }

    fn is_intersection(&self, expr: &Expr<'a>) -> bool {
        matches!(self.derivation.types[expr.id].kind(), TyKind::Intersection(_))
    }

    pub(crate) fn inline(&mut self, expr: &'a Expr<'a>, place: Place) -> Written {
        let is_enclosed = match expr.kind {
            ExprKind::Cast { .. } | ExprKind::Lambda { .. } => place == Place::Receiver,
            ExprKind::Conditional { .. } => matches!(place, Place::Receiver | Place::CastOperand),
            _ => return self.converted(expr, place, |writer| writer.bare(expr, place)),
        };
        self.enclosed(is_enclosed.then_some("("), |writer| writer.bare(expr, place))
    }

    fn bare(&mut self, expr: &'a Expr<'a>, place: Place) -> Written {
        let (program, ty, span) = (self.program, self.derivation.types[expr.id], expr.span);
        // javac may cast any value to its class.
        self.pool.add(Constant::Class(self.class_of(ty)));
        self.code_bytes +=
            if let ExprKind::Var(_) = expr.kind { self.load_bytes() } else { limits::NODE_BYTES };
        match expr.kind {
            ExprKind::This => self.this(),
            ExprKind::Var(position) => self.text.push_str(&self.variables[position as usize].name),
            ExprKind::Field { receiver, name } => {
                let (class, index) = self.derivation.field(expr.id);
                let field = &program[class].fields[index];
                let through = self.receiver(receiver, class, field.is_private)?;
                self.refer(through, name.symbol, vec![field.ty.ty]);
                self.push(&format!(".{}", self.variable_name(name)));
            }
            ExprKind::Call { receiver, name, args, .. } => {
                let callee = &program[self.derivation.callee(expr.id).0];
                let through = self.receiver(receiver, callee.class, callee.is_private)?;
                self.call(expr, through, name, args)?;
            }
            ExprKind::StaticCall { method, args, .. } => {
                self.push(&self.classes[program[method].class]);
                self.call(expr, program[method].class, program[method].name, args)?;
            }
            ExprKind::New { class, args, .. } => {
                let fields = program.fields(program[class].self_type).into_iter();
                self.refer_to_constructor(class, fields.map(|(_, ty)| ty).collect());
                self.push("new ");
                self.ty(ty, span)?;
                self.args(args)?;
            }
            ExprKind::Cast { operand, .. } => {
                self.cast(ty, span)?;
                // Java refuses a cast between types that it can tell apart.
                if !self.are_related(self.derivation.types[operand.id], ty) {
                    self.push("(Object) ");
                }
                self.expr(operand, Place::CastOperand)?;
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                self.conditional([condition, then, otherwise], ty, place)?;
            }
            ExprKind::Lambda { params, body, .. } => self.lambda(expr, params, body)?,
            ExprKind::Literal { .. } | ExprKind::Operation { .. } | ExprKind::InstanceOf { .. } => {
                self.refer_to_constructor(self.class_of(ty), Vec::new());
                self.push("new ");
                self.ty(ty, span)?;
                self.enclosed(Some("("), |writer| {
                    writer.primitive(expr, Precedence::Loosest, false)
                })?;
            }
            _ => unreachable!("a statement is no operand"),
        }
        Ok(())
    }

    /// Writes the receiver of a member of `owner`, and gives the class that Java sees it as. Java finds
    /// a private member only in its own class.
    pub(crate) fn receiver(
        &mut self,
        receiver: &'a Expr<'a>,
        owner: ClassId,
        is_private: bool,
    ) -> Result<ClassId, Diagnostic> {
        let ty = self.derivation.types[receiver.id];
        let is_owner = ty.as_class().is_some_and(|(class, _)| class == owner);
        if !self.is_intersection(receiver) && (is_owner || !is_private && !self.upcasts_receivers) {
            self.expr(receiver, Place::Receiver)?;
            // With several bounds, javac casts to the one that has the member.
            return Ok(if self.scope.bound(ty).as_class().is_some() {
                self.class_of(ty)
            } else {
                owner
            });
        }
        let ty = self.derivation.owner(self.program, self.body, receiver, owner);
        self.enclosed(Some("("), |writer| writer.cast_to(ty, receiver))?;
        Ok(owner)
    }

    fn call(
        &mut self,
        call: &Expr<'a>,
        through: ClassId,
        name: Ident,
        args: &'a [Expr<'a>],
    ) -> Written {
        let (method, type_args) = self.derivation.callee(call.id);
        self.refer(through, name.symbol, self.shape(method));
        self.push(".");
        self.angled(type_args.iter(), |writer, &arg| writer.ty(arg, call.span))?;
        self.push(&self.name(name));
        self.args(args)
    }

    fn conditional(
        &mut self,
        [condition, then, otherwise]: [&'a Expr<'a>; 3],
        ty: Ty<'a>,
        place: Place,
    ) -> Written {
        self.unboxed(condition, Precedence::Equality)?;
        self.push(" ? ");
        if place.has_target() {
            self.expr(then, Place::Argument)?;
            if place == Place::Result {
                self.line("    : ");
            } else {
                self.push(" : ");
            }
            return self.expr(otherwise, place);
        }
        // Java's least upper bound could have wildcards in it, unless one branch has the type.
        let is_given =
            [then, otherwise].iter().any(|branch| self.derivation.types[branch.id] == ty);
        self.free_branch(then, ty, !is_given)?;
        self.push(" : ");
        self.free_branch(otherwise, ty, false)
    }

    fn free_branch(&mut self, branch: &'a Expr<'a>, ty: Ty<'a>, is_cast: bool) -> Written {
        if is_cast || self.is_intersection(branch) {
            self.cast_to(ty, branch)
        } else {
            self.expr(branch, Place::FreeBranch)
        }
    }

    /// An upcast, as FGJ sees it.
    fn cast_to(&mut self, ty: Ty<'a>, operand: &'a Expr<'a>) -> Written {
        self.cast(ty, operand.span)?;
        // A call whose result is an intersection has the type of one of its declarations in Java.
        if self.is_intersection(operand) && matches!(operand.kind, ExprKind::Call { .. }) {
            self.push("(Object) ");
        }
        self.expr(operand, Place::CastOperand)
    }

    fn cast(&mut self, ty: Ty<'a>, span: Span) -> Written {
        self.enclosed(Some("("), |writer| writer.ty(ty, span))?;
        self.push(" ");
        Ok(())
    }

    fn lambda(&mut self, lambda: &Expr<'a>, params: &[Binder<'a>], body: &'a Expr<'a>) -> Written {
        let (typing, level, span) =
            (self.derivation.lambdas[&lambda.id], self.variables.len(), lambda.span);
        // What it captures becomes parameters too, and is loaded where the lambda is made.
        let captured = self.outline.captures(lambda, level as u32);
        limits::PARAMETERS.check(captured + params.len(), span)?;
        self.code_bytes += captured * self.load_bytes();
        self.pool.add(Constant::Lambda(lambda.id));
        params.iter().zip(typing.params).for_each(|(param, &ty)| self.declare(param.name, ty));
        if self.program.is_interface(self.class_of(typing.ty)) {
            if !typing.is_asked {
                self.cast(typing.ty, span)?;
            }
            let names: Vec<&str> =
                self.variables[level..].iter().map(|v| v.name.as_str()).collect();
            let names = if let [only] = names[..] {
                only.to_owned()
            } else {
                format!("({})", names.join(", "))
            };
            self.push(&format!("{names} -> "));
            if self.outline.statements.contains(&body.id) {
                self.block(body)?
            } else {
                self.expr(body, Place::Argument)?
            }
        } else {
            // Java has no lambda for a class.
            self.push("new ");
            self.ty(typing.ty, span)?;
            self.push("() ");
            let was_inside = std::mem::replace(&mut self.in_anonymous_class, true);
            self.braced(|writer| {
                writer.line("@Override");
                writer.line("public ");
                let start = writer.text.len();
                writer.ty(typing.result, span)?;
                writer.push(&format!(" {}", writer.name(writer.program[typing.method].name)));
                writer.params(&writer.variables.clone()[level..], start, span)?;
                writer.push(" ");
                writer.block(body)
            })?;
            self.in_anonymous_class = was_inside;
        }
        self.variables.truncate(level);
        Ok(())
    }

    pub(crate) fn this(&mut self) {
        if let Some(method) = self.body.filter(|_| self.in_anonymous_class) {
            self.push(&format!("{}.", &self.classes[self.program[method].class]));
        }
        self.push("this");
    }

    fn args(&mut self, args: &'a [Expr<'a>]) -> Written {
        self.enclosed(Some("("), |writer| {
            writer.list(args, |writer, arg| writer.expr(arg, Place::Argument))
        })
    }

    /// Whether Java knows one of `source` and the class type `target` to be below the other.
    fn are_related(&self, source: Ty<'a>, target: Ty<'a>) -> bool {
        let is_below = |sub, sup: Ty<'a>| {
            sup.as_class()
                .is_some_and(|(class, args)| self.program.args_at(sub, class) == Some(args))
        };
        let bound = self.scope.bound(source);
        bound.as_class().is_some() && (is_below(bound, target) || is_below(target, bound))
    }
}
