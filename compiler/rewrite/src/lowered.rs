//! Printing a program as lowering leaves it, with the annotations that it has.

use std::fmt::{self, Display, Formatter, Write};

use fgj_resolve::Resolved;
use fgj_source::Sources;
use fgj_syntax::{Ident, ast};
use fgj_types::{
    Binder, ClassId, ClassKind, Expr, ExprKind, Method, Operator, Program, Scope, Ty, TypeArgs,
    TypeParam, Written,
};

/// All of the user's files as one text, which means the same when it is read again.
pub fn lowered(resolved: &Resolved, sources: &Sources) -> String {
    let program = &resolved.program;
    let own = program.classes.iter_enumerated().skip(1).filter(|(_, class)| !class.in_library);
    let classes = own.map(|(class, _)| print(program, |printer| printer.class(class)));
    let main = program.main.map(|main| print(program, |printer| printer.expr(main)) + "\n");
    let parts = [imports(resolved, sources)].into_iter().chain(classes).chain(main);
    parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n")
}

/// The user's imports from libraries, and one for the native classes if only sugar brought them in.
fn imports(resolved: &Resolved, sources: &Sources) -> String {
    let (program, mut lines) = (&resolved.program, Vec::new());
    let package = |import: &ast::Import| &program.names[import.path[0].symbol];
    let written = || resolved.files.iter().flat_map(|file| file.imports);
    for import in written().filter(|import| matches!(package(import), "std" | "fj" | "java")) {
        let line = format!("{}\n", sources.text(import.span));
        if !lines.contains(&line) {
            lines.push(line);
        }
    }
    if !program.natives.is_empty() && resolved.extensions.iter().any(|used| used.form.is_java()) {
        let names =
            ["Comparable", "Bool", "Int", "Double", "String"].map(|name| program.names.get(name));
        let is_taken =
            |name| program.class_named.get(name).is_some_and(|&c| !program[c].in_library);
        let has_given_way =
            names.iter().flatten().any(is_taken) || written().any(|i| package(i) == "fj");
        let line = if has_given_way { "import java.lang.Integer;\n" } else { "import std.Int;\n" };
        if !lines.iter().any(|known| known == line || known == "import std.*;\n") {
            lines.push(line.to_owned());
        }
    }
    lines.concat()
}

fn print<'a>(
    program: &Program<'a>,
    work: impl Fn(&mut Printer<'_, '_, 'a>) -> fmt::Result,
) -> String {
    let show = |out: &mut Formatter| {
        work(&mut Printer {
            program,
            out,
            scope: Scope::default(),
            variables: Vec::new(),
            depth: 0,
        })
    };
    fmt::from_fn(show).to_string()
}

/// Past this depth, lines are indented no further.
const DEEPEST: usize = 20;

struct Printer<'p, 'f, 'a> {
    program: &'p Program<'a>,
    out: &'p mut Formatter<'f>,
    scope: Scope<'a>,
    variables: Vec<Ident>,
    depth: usize,
}

/// Whether the text of a body needs more than one `return`.
fn has_statement(expr: &Expr) -> bool {
    match expr.kind {
        ExprKind::Conditional { then, otherwise, .. } => {
            has_statement(then) || has_statement(otherwise)
        }
        ExprKind::Let { .. }
        | ExprKind::Throw { .. }
        | ExprKind::Sequence { .. }
        | ExprKind::Skip => true,
        _ => false,
    }
}

fn may_skip(expr: &Expr) -> bool {
    match expr.kind {
        ExprKind::Conditional { then, otherwise, .. } => may_skip(then) || may_skip(otherwise),
        ExprKind::Let { body: rest, .. } | ExprKind::Sequence { rest, .. } => may_skip(rest),
        kind => matches!(kind, ExprKind::Skip),
    }
}

impl<'a> Printer<'_, '_, 'a> {
    fn put(&mut self, text: impl Display) -> fmt::Result {
        write!(self.out, "{text}")
    }

    fn name(&mut self, name: Ident) -> fmt::Result {
        self.out.write_str(&self.program.names[name.symbol])
    }

    fn line(&mut self) -> fmt::Result {
        write!(self.out, "\n{:1$}", "", 2 * self.depth.min(DEEPEST))
    }

    fn ty(&mut self, ty: Ty<'a>) -> fmt::Result {
        self.put(self.program.show(ty, self.scope))
    }

    fn list<T>(
        &mut self,
        [open, close]: [&str; 2],
        items: impl IntoIterator<Item = T>,
        each: impl Fn(&mut Self, T) -> fmt::Result,
    ) -> fmt::Result {
        self.put(open)?;
        for (position, item) in items.into_iter().enumerate() {
            self.put(if position == 0 { "" } else { ", " })?;
            each(self, item)?;
        }
        self.put(close)
    }

    fn braces(&mut self, inside: impl FnOnce(&mut Self) -> fmt::Result) -> fmt::Result {
        self.out.write_char('{')?;
        self.depth += 1;
        inside(self)?;
        self.depth -= 1;
        self.line()?;
        self.put("}")
    }

    fn generics(&mut self, generics: &[TypeParam<'a>]) -> fmt::Result {
        self.list(["<", ">"], generics, |printer, generic| {
            printer.put(generic.name)?;
            match generic.bound.is_object() {
                true => Ok(()),
                false => printer.put(" extends ").and_then(|()| printer.ty(generic.bound)),
            }
        })
    }

    fn typed(&mut self, Binder { name, written }: Binder<'a>) -> fmt::Result {
        if let Some(written) = written {
            self.ty(written.ty)?;
            self.put(" ")?;
        }
        self.name(name)
    }

    fn class(&mut self, id: ClassId) -> fmt::Result {
        let (program, class) = (self.program, &self.program[id]);
        self.scope = program.scope(id, &[]);
        self.put(match class.kind {
            ClassKind::Plain => "class ",
            ClassKind::Abstract => "abstract class ",
            ClassKind::Final => "final class ",
            ClassKind::Interface => "interface ",
        })?;
        self.put(program.class_name(id))?;
        if !class.generics.is_empty() {
            self.generics(class.generics)?;
        }
        let superclass = class.superclass.filter(|written| !written.ty.is_object());
        let keyword = if program.is_interface(id) { " extends " } else { " implements " };
        for (keyword, types) in [(" extends ", superclass.as_slice()), (keyword, class.interfaces)]
        {
            if !types.is_empty() {
                self.list([keyword, ""], types, |printer, written| printer.ty(written.ty))?;
            }
        }
        if class.fields.is_empty() && class.methods.is_empty() {
            return self.put(" { }\n");
        }
        self.put(" ")?;
        self.braces(|printer| {
            for field in class.fields {
                printer.line()?;
                printer.put(if field.is_private { "private " } else { "" })?;
                printer.typed(Binder { name: field.name, written: Some(field.ty) })?;
                printer.put(";")?;
            }
            class.methods.iter().try_for_each(|&method| printer.method(&program[method]))
        })?;
        self.put("\n")
    }

    fn method(&mut self, method: &Method<'a>) -> fmt::Result {
        let (in_interface, written) = (self.program.is_interface(method.class), method.written);
        self.scope.method = written.generics.unwrap_or_default();
        self.line()?;
        self.put(if method.is_private { "private " } else { "" })?;
        self.put(match (method.has_body(), in_interface) {
            _ if method.is_static => "static ",
            (true, true) if !method.is_private => "default ",
            (false, false) => "abstract ",
            _ => "",
        })?;
        if let Some(generics) =
            written.generics.filter(|all| !(all.is_empty() && written.is_full()))
        {
            self.generics(generics)?;
            self.put(" ")?;
        }
        self.typed(Binder { name: method.name, written: written.result })?;
        let params = method.params.iter().zip(written.params);
        self.list(["(", ")"], params, |printer, (&name, &written)| {
            printer.typed(Binder { name, written })
        })?;
        self.variables = method.params.to_vec();
        match method.body {
            _ if !method.has_body() => self.put(";"),
            body if has_statement(body) => self.put(" ").and_then(|()| self.block(body)),
            body => self.list([" { return ", "; }"], [body], Self::expr),
        }
    }

    fn block(&mut self, expr: &Expr<'a>) -> fmt::Result {
        self.braces(|printer| printer.statements(expr))
    }

    fn statements(&mut self, expr: &Expr<'a>) -> fmt::Result {
        match expr.kind {
            ExprKind::Skip => Ok(()),
            ExprKind::Let { local, value, body } => {
                self.line()?;
                self.put(if local.written.is_none() { "var " } else { "" })?;
                self.typed(*local)?;
                self.list([" = ", ";"], [value], Self::expr)?;
                self.variables.push(local.name);
                self.statements(body)?;
                self.variables.pop();
                Ok(())
            }
            ExprKind::Sequence { first, rest } => {
                self.line()?;
                self.block(first)?;
                if may_skip(first) { self.statements(rest) } else { Ok(()) }
            }
            ExprKind::Throw { exception, message } => {
                self.line()?;
                self.put("throw new ")?;
                self.name(exception)?;
                self.list(["(", ");"], message, Self::expr)
            }
            ExprKind::Conditional { condition, then, otherwise } if has_statement(expr) => {
                self.line()?;
                self.list(["if (", ") "], [condition], Self::expr)?;
                self.block(then)?;
                match may_skip(then) && !matches!(otherwise.kind, ExprKind::Skip) {
                    true => self.put(" else ").and_then(|()| self.block(otherwise)),
                    false => self.statements(otherwise),
                }
            }
            _ => self.line().and_then(|()| self.list(["return ", ";"], [expr], Self::expr)),
        }
    }

    /// In parentheses, unless it binds as tightly as a call.
    fn operand(&mut self, expr: &Expr<'a>) -> fmt::Result {
        match expr.kind {
            ExprKind::Operation { operator, .. } if operator.name().contains('.') => {
                self.expr(expr)
            }
            ExprKind::Cast { .. }
            | ExprKind::Conditional { .. }
            | ExprKind::Operation { .. }
            | ExprKind::Lambda { .. }
            | ExprKind::InstanceOf { .. } => self.list(["(", ")"], [expr], Self::expr),
            _ => self.expr(expr),
        }
    }

    fn application(
        &mut self,
        name: Ident,
        type_args: TypeArgs<'a>,
        args: &[Expr<'a>],
    ) -> fmt::Result {
        self.name(name)?;
        if let Some(type_args) = type_args {
            self.list(["<", ">"], type_args, |printer, written: &Written| printer.ty(written.ty))?;
        }
        self.list(["(", ")"], args, Self::expr)
    }

    fn expr(&mut self, expr: &Expr<'a>) -> fmt::Result {
        let program = self.program;
        match expr.kind {
            ExprKind::This => self.put("this"),
            ExprKind::Var(position) => self.name(self.variables[position as usize]),
            ExprKind::Literal { value, .. } => self.put(value),
            ExprKind::Field { receiver, name } => {
                self.list(["", "."], [receiver], Self::operand)?;
                self.name(name)
            }
            ExprKind::Call { receiver, name, type_args, args } => {
                self.list(["", "."], [receiver], Self::operand)?;
                self.application(name, type_args, args)
            }
            ExprKind::StaticCall { method, type_args, args, .. } => {
                self.put(format_args!("{}.", program.class_name(program[method].class)))?;
                self.application(
                    program[method].name,
                    type_args.filter(|all| !all.is_empty()),
                    args,
                )
            }
            ExprKind::New { name, type_args, args, .. } => {
                self.put("new ")?;
                self.application(name, type_args.filter(|all| !all.is_empty()), args)
            }
            ExprKind::Cast { target, operand } => {
                self.list(["(", ") "], [target.ty], Self::ty)?;
                self.operand(operand)
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                self.list(["", " ? "], [condition], Self::operand)?;
                self.list(["", " : "], [then], Self::expr)?;
                self.expr(otherwise)
            }
            ExprKind::Operation { operator, args, .. } => self.operation(operator, args),
            ExprKind::InstanceOf { operand, class, .. } => {
                self.operand(operand)?;
                self.put(format_args!(" instanceof {}", program.class_name(class)))
            }
            ExprKind::Lambda { params, body, .. } => {
                self.list(["(", ") -> "], params.iter().copied(), Self::typed)?;
                self.variables.extend(params.iter().map(|param| param.name));
                if has_statement(body) {
                    self.block(body)?
                } else {
                    self.expr(body)?
                }
                self.variables.truncate(self.variables.len() - params.len());
                Ok(())
            }
            ExprKind::Let { .. }
            | ExprKind::Throw { .. }
            | ExprKind::Sequence { .. }
            | ExprKind::Skip
            | ExprKind::Abstract
            | ExprKind::Error => unreachable!("a statement stands only in tail position"),
        }
    }

    fn operation(&mut self, operator: Operator, args: &[Expr<'a>]) -> fmt::Result {
        let name = operator.name();
        match args {
            _ if name.contains('.') => {
                self.put(name).and_then(|()| self.list(["(", ")"], args, Self::expr))
            }
            [left, right] => {
                self.operand(left)?;
                self.put(format_args!(" {name} "))?;
                self.operand(right)
            }
            // A `-` just before a digit would belong to the literal.
            _ => {
                let is_tight = matches!(args, [Expr { kind: ExprKind::Var(_), .. }]) && name == "-"
                    || name == "!";
                self.list([name, ""], args, |printer, operand| {
                    printer.put(if is_tight { "" } else { " " })?;
                    printer.operand(operand)
                })
            }
        }
    }
}
