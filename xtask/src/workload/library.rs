//! Many copies of the realistic programs, stripped or as Java.

use std::collections::HashSet;
use std::fs;

use bumpalo::Bump;
use fgj_source::Sources;
use fgj_types::{
    Class, Expr, ExprKind, Method, Param, Program, Scope, Ty, TyKind, TypeArgs, TypeParam,
};

use super::project::with_suffix;
use crate::Result;
use crate::cargo::workspace;

/// Named here, so that a new program in the test suite doesn't change the benchmark.
const PROGRAMS: [&str; 6] = ["legacy", "lists", "peano", "shapes", "sorting", "visitor"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Members {
    Distinct,
    Shared,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    /// Only abstract methods, and those that cast to their own type parameters, have signatures.
    Stripped,
    /// Only those that cast have.
    Bare,
    Java,
}

pub fn copies(count: usize, members: Members, language: Language) -> Result<String> {
    let mut text = String::new();
    for (number, name) in PROGRAMS.iter().enumerate() {
        let source =
            fs::read_to_string(workspace().join(format!("testsuite/programs/{name}.fgj")))?;
        let (original, names) =
            with_program(&source, |p| (print(p, language), declared_names(p, members)))?;
        for copy in 0..count {
            text += &with_suffix(&original, &names, &format!("_{number}_{copy}"));
        }
    }
    Ok(text)
}

pub fn with_program<T>(text: &str, work: impl FnOnce(&Program) -> T) -> Result<T> {
    let (arena, mut sources) = (Bump::new(), Sources::default());
    sources.add("workload.fgj", text);
    let resolved = fgj_resolve::resolve(&arena, &mut sources, Default::default());
    match resolved.diagnostics.first() {
        Some(error) => Err(error.message.as_str().into()),
        None => Ok(work(&resolved.program)),
    }
}

fn declared_names(program: &Program, members: Members) -> HashSet<String> {
    let fields =
        program.classes.iter().flat_map(|class| class.fields).map(|field| field.name.symbol);
    let all_members = fields.chain(program.methods.iter().map(|method| method.name.symbol));
    let classes = program.classes.iter().skip(1).map(|class| class.name);
    let names = classes.chain(all_members.filter(|_| members == Members::Distinct));
    names.map(|name| program.names[name].to_owned()).collect()
}

/// The classes, with one line for each member.
pub fn print(program: &Program, language: Language) -> String {
    let class =
        |class| Printer { program, language, scope: Scope::default(), method: None }.class(class);
    program.classes.iter().skip(1).map(class).collect()
}

#[derive(Clone, Copy)]
struct Printer<'p, 'a> {
    program: &'p Program<'a>,
    language: Language,
    scope: Scope<'a>,
    method: Option<&'p Method<'a>>,
}

impl<'p, 'a> Printer<'p, 'a> {
    fn class(mut self, class: &Class<'a>) -> String {
        self.scope.class = class.generics;
        let names = &self.program.names;
        let fields =
            class.fields.iter().map(|f| format!("{} {};", self.ty(f.ty.ty), &names[f.name.symbol]));
        let constructor = (self.language == Language::Java).then(|| self.constructor(class));
        let methods = class.methods.iter().map(|&method| self.method(&self.program[method]));
        let members: String = fields
            .chain(constructor)
            .chain(methods)
            .map(|member| format!("  {member}\n"))
            .collect();
        let superclass = String::from_iter(class.superclass.map(|written| self.ty(written.ty)));
        format!(
            "class {}{} extends {superclass} {{\n{members}}}\n",
            &names[class.name],
            self.generics(class.generics)
        )
    }

    fn constructor(self, class: &Class<'a>) -> String {
        let fields = self.program.fields(class.self_type);
        let names: Vec<&str> =
            fields.iter().map(|(field, _)| &self.program.names[field.name.symbol]).collect();
        let params = list(
            fields.iter().zip(&names).map(|(&(_, ty), name)| format!("{} {name}", self.ty(ty))),
        );
        let (inherited, own) = names.split_at(class.inherited_fields as usize);
        let assignments: String =
            own.iter().map(|name| format!(" this.{name} = {name};")).collect();
        format!(
            "{}({params}) {{ super({});{assignments} }}",
            &self.program.names[class.name],
            inherited.join(", ")
        )
    }

    fn method(mut self, method: &'p Method<'a>) -> String {
        let signature = method.written.signature(&self.program.types);
        (self.scope.method, self.method) = (signature.generics, Some(method));
        let is_typed = self.language == Language::Java
            || self.language == Language::Stripped && method.is_abstract()
            || casts_to_own_parameter(method);
        let written =
            |text: String| if is_typed && !text.is_empty() { text + " " } else { String::new() };
        let names = &self.program.names;
        let params = signature.params.iter().zip(method.params);
        let params = list(params.map(|(&ty, name)| written(self.ty(ty)) + &names[name.symbol]));
        let head = written(self.generics(signature.generics)) + &written(self.ty(signature.result));
        format!(
            "{head}{}({params}) {{ return {}; }}",
            &names[method.name.symbol],
            self.expr(method.body)
        )
    }

    fn expr(self, expr: &Expr<'a>) -> String {
        let names = &self.program.names;
        let receiver = |receiver: &Expr<'a>| match receiver.kind {
            ExprKind::Cast { .. } => format!("({})", self.expr(receiver)),
            _ => self.expr(receiver),
        };
        let all = |args: &[Expr<'a>]| list(args.iter().map(|arg| self.expr(arg)));
        match expr.kind {
            ExprKind::This => "this".to_owned(),
            ExprKind::Var(index) => {
                self.method.iter().map(|m| &names[m.params[index as usize].symbol]).collect()
            }
            ExprKind::Field { receiver: object, name } => {
                format!("{}.{}", receiver(object), &names[name.symbol])
            }
            ExprKind::Call { receiver: object, name, type_args, args } => {
                format!(
                    "{}.{}{}({})",
                    receiver(object),
                    self.type_args(type_args),
                    &names[name.symbol],
                    all(args)
                )
            }
            ExprKind::New { name, type_args, args, .. } => {
                format!("new {}{}({})", &names[name.symbol], self.type_args(type_args), all(args))
            }
            // Java forbids a cast between unrelated classes.
            ExprKind::Cast { target, operand } => {
                let through = if self.language == Language::Java { "(Object) " } else { "" };
                format!("({}) {through}{}", self.ty(target.ty), self.expr(operand))
            }
            _ => unreachable!("the programs keep to the calculus"),
        }
    }

    fn type_args(self, args: TypeArgs<'a>) -> String {
        let args = args.filter(|_| self.language == Language::Java).unwrap_or_default();
        angled(list(args.iter().map(|arg| self.ty(arg.ty))))
    }

    fn generics(self, generics: &[TypeParam<'a>]) -> String {
        angled(list(
            generics
                .iter()
                .map(|generic| format!("{} extends {}", generic.name, self.ty(generic.bound))),
        ))
    }

    fn ty(self, ty: Ty<'a>) -> String {
        self.program.show(ty, self.scope).to_string()
    }
}

fn casts_to_own_parameter(method: &Method) -> bool {
    fn mentions(ty: Ty) -> bool {
        let args = ty.as_class().map_or(&[][..], |(_, args)| args);
        matches!(ty.kind(), TyKind::Param(Param::Method(_))) || args.iter().copied().any(mentions)
    }
    let mut found = false;
    method.body.walk(&mut |e| {
        found |= matches!(e.kind, ExprKind::Cast { target, .. } if mentions(target.ty))
    });
    found
}

fn angled(items: String) -> String {
    if items.is_empty() { items } else { format!("<{items}>") }
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
