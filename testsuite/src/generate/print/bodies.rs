//! Statements and expressions as text, with no more parentheses than Java needs.

use super::super::model::{BOOL, DOUBLE, Expr, INT, Kind, Lambda, OBJECT, Type};
use super::super::operations::{AND_ALSO, Precedence};
use super::{Printer, angled, list, method_name};

impl Printer<'_> {
    pub(super) fn statements(&self, body: &Expr) -> String {
        let operands = &body.operands;
        match &body.kind {
            Kind::Throw => "throw new Error(\"no value\");".to_owned(),
            Kind::Let(var, ty) => {
                let ty = if self.keeps_if(body.kept) { ty.unboxed() } else { "var".to_owned() };
                format!(
                    "{ty} x{var} = {}; {}",
                    self.expr(&operands[0]),
                    self.statements(&operands[1])
                )
            }
            Kind::If => {
                let [then, rest] = [1, 2].map(|branch| self.statements(&operands[branch]));
                match (&operands[0].kind, &operands[0].operands[..]) {
                    (Kind::Operation(operation), [a, b]) if operation.text == AND_ALSO => {
                        format!(
                            "if ({}) {{ if ({}) {{ {then} }} }} {rest}",
                            self.expr(a),
                            self.expr(b)
                        )
                    }
                    _ if body.is_terse => {
                        format!("if ({}) {{ {then} }} {rest}", self.expr(&operands[0]))
                    }
                    _ => format!("if ({}) {{ {then} }} else {{ {rest} }}", self.expr(&operands[0])),
                }
            }
            _ => format!("return {};", self.expr(body)),
        }
    }

    pub(super) fn expr(&self, expr: &Expr) -> String {
        let (operands, is_java) = (&expr.operands, self.program.is_java);
        let args = |first: usize| list(operands[first..].iter().map(|arg| self.expr(arg)));
        let receiver = || self.within(&operands[0], Precedence::Primary);
        let is_implicit =
            is_java && expr.is_terse && operands.first().is_some_and(|e| e.kind == Kind::This);
        match &expr.kind {
            Kind::This => "this".to_owned(),
            Kind::Var(index) => format!("x{index}"),
            Kind::Field(name) if is_implicit => name.to_string(),
            Kind::Field(name) => format!("{}.{name}", receiver()),
            Kind::Call(name, type_args) => {
                match (self.type_args(expr, *name, type_args), method_name(*name)) {
                    (written, name) if is_implicit && written.is_empty() => {
                        format!("{name}({})", args(1))
                    }
                    (written, name) if is_java => {
                        format!("{}.{written}{name}({})", receiver(), args(1))
                    }
                    (written, name) => format!("{}.{name}{written}({})", receiver(), args(1)),
                }
            }
            Kind::StaticCall(class, name, type_args) => {
                match self.type_args(expr, *name, type_args) {
                    written
                        if written.is_empty() && expr.is_terse && self.class == Some(*class) =>
                    {
                        format!("{name}({})", args(0))
                    }
                    written => format!("{class}.{written}{name}({})", args(0)),
                }
            }
            Kind::New(ty) if self.keeps_if(expr.kept) || *ty == OBJECT => {
                format!("new {ty}({})", self.constructor_args(ty, operands))
            }
            Kind::New(ty) => {
                let is_generic =
                    self.program.class(ty.name).is_some_and(|c| !c.generics.is_empty());
                let diamond = if is_java && is_generic { "<>" } else { "" };
                format!("new {}{diamond}({})", ty.name, self.constructor_args(ty, operands))
            }
            Kind::Cast(ty) if matches!(operands[0].kind, Kind::Lambda(_)) => {
                format!("({ty}) {}", args(0))
            }
            // Java forbids a cast or a test that must fail.
            Kind::Cast(ty) if is_java && *ty != OBJECT => {
                format!("({ty}) {}", self.as_object(&operands[0]))
            }
            Kind::Cast(ty) => format!("({ty}) {}", self.within(&operands[0], Precedence::Cast)),
            Kind::InstanceOf(class) => {
                format!("{} instanceof {}", self.as_object(&operands[0]), Type::named(*class))
            }
            Kind::Literal(ty, value) => literal(ty, *value),
            Kind::Operation(operation) => {
                let each = operands.iter().zip(operation.operands);
                let each = each.map(|(operand, &(_, least))| self.within(operand, least));
                let pieces = operation.text.split('_').zip(each.chain([String::new()]));
                pieces.map(|(text, operand)| format!("{text}{operand}")).collect()
            }
            Kind::Conditional => {
                let [then, otherwise] = [1, 2].map(|branch| self.expr(&operands[branch]));
                format!("{} ? {then} : {otherwise}", self.within(&operands[0], Precedence::Or))
            }
            Kind::Lambda(lambda) => self.lambda(lambda, expr),
            Kind::Let(..) | Kind::If | Kind::Throw => format!("{{ {} }}", self.statements(expr)),
        }
    }

    fn within(&self, expr: &Expr, least: Precedence) -> String {
        let precedence = match &expr.kind {
            Kind::Lambda(_) | Kind::Conditional => Precedence::Any,
            Kind::Cast(_) if matches!(expr.operands[0].kind, Kind::Lambda(_)) => Precedence::Any,
            Kind::Cast(_) => Precedence::Cast,
            Kind::InstanceOf(_) => Precedence::Comparison,
            Kind::Operation(operation) => operation.precedence,
            _ => Precedence::Primary,
        };
        if precedence < least { format!("({})", self.expr(expr)) } else { self.expr(expr) }
    }

    fn as_object(&self, expr: &Expr) -> String {
        format!("(Object) {}", self.within(expr, Precedence::Cast))
    }

    /// Type arguments mean nothing without the list that they stand for.
    fn type_args(&self, call: &Expr, name: char, type_args: &[Type]) -> String {
        let mut callees = self.program.methods().filter(|(_, method)| method.name == name);
        let is_written = self.keeps_if(call.kept) && callees.all(|(_, m)| self.keeps_generics(m));
        angled(if is_written { type_args } else { &[] })
    }

    fn constructor_args(&self, ty: &Type, operands: &[Expr]) -> String {
        self.in_constructor_order(ty.name, operands.iter().map(|arg| self.expr(arg)).collect())
    }

    fn lambda(&self, lambda: &Lambda, expr: &Expr) -> String {
        let is_typed = self.keeps_if(expr.kept);
        let params = lambda.params.iter().enumerate().map(|(position, ty)| match is_typed {
            true => format!(
                "{} x{}",
                self.spelt(lambda.method, Some(position), ty),
                lambda.first_var + position
            ),
            false => format!("x{}", lambda.first_var + position),
        });
        match (list(params), self.expr(&expr.operands[0])) {
            (param, body) if lambda.params.len() == 1 && !is_typed => format!("{param} -> {body}"),
            (params, body) => format!("({params}) -> {body}"),
        }
    }
}

fn literal(ty: &Type, value: u8) -> String {
    match ty {
        _ if *ty == INT => value.to_string(),
        _ if *ty == DOUBLE => format!("{:?}", f64::from(value) / 2.0),
        _ if *ty == BOOL => value.is_multiple_of(2).to_string(),
        _ => format!("\"{}\"", &"abc"[..usize::from(value % 4)]),
    }
}
