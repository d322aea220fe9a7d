//! Blocks and statements, and the methods for the parts of a body that are outlined.

use fgj_term::Precedence;
use fgj_types::{Binder, Expr, ExprKind, Param};

use crate::expr::Place;
use crate::outline::{self, Outline};
use crate::pool::Constant;
use crate::writer::{Variable, Writer, Written};
use crate::{limits, natives};

/// An outlined part that is called, but not written yet.
pub(crate) struct Pending<'a> {
    part: &'a Expr<'a>,
    /// How many variables are in scope there.
    level: usize,
    params: Vec<Variable<'a>>,
}

impl<'a> Writer<'_, 'a> {
    /// The block of a method, and a further method for each part that is outlined.
    pub(crate) fn body(&mut self, body: &'a Expr<'a>) -> Written {
        self.outline = Outline::new(body, self.variables.len());
        self.method_block(body)?;
        while let Some(Pending { part, level, params }) = self.pending.pop() {
            self.push(if self.has_this() { "\n  private " } else { "\n  private static " });
            self.signature(
                self.derivation.types[part.id],
                &outline::name(part),
                &params,
                part.span,
            )?;
            // The variables that the part does not use keep their positions, without names.
            let unused = Variable { name: String::new(), ty: self.program.types.object() };
            self.variables = vec![unused; level];
            for (&position, param) in self.outline.parts[&part.id].iter().zip(params) {
                self.variables[position as usize] = param;
            }
            self.method_block(part)?;
        }
        Ok(())
    }

    fn has_this(&self) -> bool {
        self.body.is_some_and(|method| !self.program[method].is_static)
    }

    /// A part that goes on with what follows it returns `null`, which is no value of the program.
    fn method_block(&mut self, body: &'a Expr<'a>) -> Written {
        self.code_bytes = 0;
        self.push(" ");
        self.braced(|writer| {
            writer.inline_statements(body)?;
            if writer.outline.may_skip.contains(&body.id) {
                writer.line("return null;");
            }
            Ok(())
        })?;
        self.push("\n");
        limits::CODE.check(self.code_bytes, body.span)
    }

    pub(crate) fn block(&mut self, body: &'a Expr<'a>) -> Written {
        self.braced(|writer| writer.statements(body))
    }

    pub(crate) fn braced(&mut self, write: impl FnOnce(&mut Self) -> Written) -> Written {
        self.push("{");
        self.indent += 1;
        write(self)?;
        self.indent -= 1;
        self.line("}");
        Ok(())
    }

    fn statements(&mut self, expr: &'a Expr<'a>) -> Written {
        if !self.outline.parts.contains_key(&expr.id) {
            return self.inline_statements(expr);
        }
        if !self.outline.may_skip.contains(&expr.id) {
            return self.returning(expr, Self::expr);
        }
        let result = format!("result$r{}", expr.id.index());
        self.line("");
        self.ty(self.derivation.types[expr.id], expr.span)?;
        self.push(&format!(" {result} = "));
        self.call_part(expr)?;
        self.push(";");
        self.line(&format!("if ({result} != null) return {result};"));
        self.code_bytes += limits::NODE_BYTES;
        Ok(())
    }

    fn returning(
        &mut self,
        expr: &'a Expr<'a>,
        write: fn(&mut Self, &'a Expr<'a>, Place) -> Written,
    ) -> Written {
        self.line("return ");
        write(self, expr, Place::Result)?;
        self.push(";");
        Ok(())
    }

    fn inline_statements(&mut self, expr: &'a Expr<'a>) -> Written {
        self.code_bytes += limits::NODE_BYTES;
        match expr.kind {
            _ if !self.outline.statements.contains(&expr.id) => self.returning(expr, Self::inline),
            ExprKind::Let { local, value, body } => self.local(expr, local, value, body),
            ExprKind::Conditional { .. } => {
                self.line("");
                self.if_statement(expr)
            }
            ExprKind::Sequence { first, rest } => {
                if let ExprKind::Conditional { .. } = first.kind {
                    self.statements(first)?;
                } else {
                    self.line("");
                    self.block(first)?;
                }
                // Java refuses a statement that can't be reached.
                if self.outline.may_skip.contains(&first.id) {
                    self.statements(rest)
                } else {
                    Ok(())
                }
            }
            ExprKind::Throw { exception, message } => {
                self.throw(&self.program.names[exception.symbol], message)
            }
            _ => Ok(()),
        }
    }

    fn local(
        &mut self,
        expr: &Expr<'a>,
        local: &Binder<'a>,
        value: &'a Expr<'a>,
        body: &'a Expr<'a>,
    ) -> Written {
        let (ty, level) = (self.derivation.locals[&expr.id], self.variables.len());
        let name = self.unused_name(local.name);
        self.line("");
        self.ty(ty, expr.span)?;
        self.push(&format!(" {name} = "));
        // In Java the local is in scope in its own value, where a lambda may declare the name again.
        self.declaring.push(name.clone());
        self.expr(value, Place::Argument)?;
        self.declaring.pop();
        self.push(";");
        self.variables.push(Variable { name, ty });
        self.statements(body)?;
        self.variables.truncate(level);
        Ok(())
    }

    fn if_statement(&mut self, expr: &'a Expr<'a>) -> Written {
        let ExprKind::Conditional { condition, then, otherwise } = expr.kind else {
            return self.block(expr);
        };
        if !self.outline.statements.contains(&expr.id) {
            return self.block(expr);
        }
        self.push("if (");
        self.unboxed(condition, Precedence::Loosest)?;
        self.push(") ");
        self.block(then)?;
        self.code_bytes += limits::NODE_BYTES;
        if let ExprKind::Skip = otherwise.kind {
            return Ok(());
        }
        self.push(" else ");
        if self.outline.parts.contains_key(&otherwise.id) {
            self.block(otherwise)
        } else {
            self.if_statement(otherwise)
        }
    }

    fn throw(&mut self, exception: &str, message: Option<&'a Expr<'a>>) -> Written {
        self.pool.add(Constant::Literal(exception.to_owned()));
        match natives::jdk_exception(exception) {
            Some(package) => self.line(&format!("throw new {package}.{exception}(")),
            None => {
                self.line("throw new Fgj.Thrown(");
                self.push(&natives::string_literal(exception));
                self.push(if message.is_some() { ", " } else { ", null" });
            }
        }
        if let Some(message) = message {
            self.unboxed(message, Precedence::Loosest)?;
        }
        self.push(");");
        Ok(())
    }

    /// Writes the call of a part, and notes that it needs a method.
    pub(crate) fn call_part(&mut self, part: &'a Expr<'a>) -> Written {
        let used = self.outline.parts[&part.id].iter();
        let params: Vec<_> =
            used.map(|&position| self.variables[position as usize].clone()).collect();
        if self.has_this() {
            self.this();
            self.push(".");
        } else if let Some(method) = self.body {
            self.push(&format!("{}.", &self.classes[self.program[method].class]));
        }
        self.angled(0..self.scope.method.len() as u32, |writer, index| {
            writer.type_param(Param::Method(index));
            Ok(())
        })?;
        let names: Vec<&str> = params.iter().map(|param| param.name.as_str()).collect();
        self.push(&format!("{}({})", outline::name(part), names.join(", ")));
        self.code_bytes += limits::NODE_BYTES + params.len() * self.load_bytes();
        self.pool.add(Constant::Part(part.id));
        self.pending.push(Pending { part, level: self.variables.len(), params });
        Ok(())
    }
}
