//! Reading a constructor into its steps, and telling whether it is the canonical one.

use fgj_source::{Code, Diagnostic, Span};
use fgj_syntax::errors::{assignment, count, duplicate};
use fgj_syntax::{Form, Ident, Symbol, ast};
use fgj_types::{Binder, ClassId, ClassKind, ExprKind, MethodId, Ty, Written};
use rustc_hash::FxHashMap;

use super::{Constructor, Constructors, Step};
use crate::{Lowering, Place, Resolver};

type Read<T> = Result<T, Diagnostic>;

fn flaw(message: String, span: Span, label: &str) -> Diagnostic {
    Diagnostic::new(Code::NonCanonicalConstructor, message).label(span, label)
}

impl<'a> Constructors<'a> {
    /// Adds the constructor of a class, after that of its superclass. One that is not written takes
    /// what the superclass's does, and then the class's own fields.
    pub fn add(
        &mut self,
        resolver: &mut impl Resolver<'a>,
        class: ClassId,
        class_name: Ident,
        written: Option<&ast::Constructor<'a>>,
    ) -> Read<()> {
        let program = resolver.program();
        let is_parent_canonical = program.parent(class).is_none_or(|p| self.get(p).is_none());
        if written.is_none() && is_parent_canonical {
            return Ok(());
        }
        let superclass = program[class].superclass.map_or(program.types.object(), |s| s.ty);
        let inherited = self.params(program, superclass);
        let constructor = Constructor {
            name: written.map_or(class_name, |written| written.name),
            params: Vec::new(),
            steps: Vec::new(),
            steps_for_super: 0,
            super_args: Vec::new(),
            fields: Vec::new(),
            assigned: Vec::new(),
            first_method: MethodId::from_raw(0),
            has_factory: program[class].kind != ClassKind::Abstract,
        };
        let lowering = Lowering::new(resolver, Place::Constructor(class));
        let mut reader = Reader { lowering, class, inherited, constructor };
        match written {
            Some(written) => reader.written(written)?,
            None => reader.implicit(),
        }
        if is_parent_canonical && reader.only_passes_on() {
            return Ok(());
        }
        let Reader { lowering, constructor, .. } = reader;
        let untyped = written.and_then(|k| k.params.items.iter().find(|param| param.ty.is_none()));
        if let Some(param) = untyped {
            return Err(needs_type(lowering.text(param.name), param.name.span));
        }
        resolver.uses(Form::Constructor, constructor.name.span);
        self.0.insert(class, constructor);
        Ok(())
    }
}

fn needs_type(name: &str, span: Span) -> Diagnostic {
    flaw(format!("`{name}` needs its type"), span, "types in a constructor are not inferred").note(
        "they can be left out only if it takes each field in order, and does nothing but store it",
    )
}

struct Reader<'r, 'a, R> {
    /// Holds the variables so far.
    lowering: Lowering<'r, 'a, R>,
    class: ClassId,
    /// What `super` takes.
    inherited: Vec<(Ident, Ty<'a>)>,
    constructor: Constructor<'a>,
}

impl<'a, R: Resolver<'a>> Reader<'_, 'a, R> {
    fn only_passes_on(&self) -> bool {
        let Constructor { params, steps, super_args, fields, .. } = &self.constructor;
        steps.is_empty() && super_args.iter().chain(fields).copied().eq(0..params.len() as u32)
    }

    /// What the constructor would take if it were not written.
    fn implicit_params(&self) -> Vec<(Ident, Ty<'a>)> {
        let own = self.lowering.program()[self.class].fields.iter();
        self.inherited.iter().copied().chain(own.map(|field| (field.name, field.ty.ty))).collect()
    }

    fn implicit(&mut self) {
        let (params, span) = (self.implicit_params(), self.constructor.name.span);
        let (inherited, all) = (self.inherited.len() as u32, params.len() as u32);
        for (name, ty) in params {
            let name = self.fresh_name(name.symbol, span);
            self.constructor.params.push(Binder { name, written: Some(Written { ty, span }) });
        }
        self.constructor.super_args = (0..inherited).collect();
        self.constructor.fields = (inherited..all).collect();
    }

    /// For the next variable.
    fn fresh_name(&mut self, like: Symbol, span: Span) -> Ident {
        let position = self.constructor.params.len() + self.constructor.steps.len();
        let names = &mut self.lowering.resolver.program_mut().names;
        Ident { symbol: names.fresh(format!("{}${position}", &names[like])), span }
    }

    fn written(&mut self, written: &ast::Constructor<'a>) -> Read<()> {
        self.class_params(written)?;
        self.params(written.params)?;
        let statements = written.statements().unwrap_or_default();
        let call = statements.first().and_then(|first| match first.kind {
            ast::ExprKind::Super(args) => Some(args),
            _ => None,
        });
        self.super_call(call)?;
        let fields = self.lowering.program()[self.class].fields;
        let mut unassigned = fields.iter().map(|field| (field.name.symbol, field.ty.ty)).collect();
        for &statement in &statements[usize::from(call.is_some())..] {
            self.statement(statement, &mut unassigned)?;
        }
        for field in fields {
            let Some(&variable) = self.lowering.variables.fields.get(&field.name.symbol) else {
                let name = self.lowering.text(field.name);
                let message = format!("the constructor never assigns `{name}`");
                return Err(flaw(message, written.name.span, "")
                    .label(field.name.span, "a field has no default value")
                    .help(format!("add `this.{name} = ..;`")));
            };
            self.constructor.fields.push(variable);
        }
        Ok(())
    }

    fn class_params(&self, written: &ast::Constructor) -> Read<()> {
        let Some(list) = written.class_params.filter(|list| !list.items.is_empty()) else {
            return Ok(());
        };
        let declared = self.lowering.program()[self.class].generics.iter().map(|p| (p.name, 0));
        if list.items.iter().map(|ty| (self.lowering.text(ty.name), ty.args.len())).eq(declared) {
            return Ok(());
        }
        let message = "these are not the type parameters of the class".to_owned();
        Err(flaw(message, list.span, "").help("leave them out"))
    }

    /// A type that is left out is taken to be that of the canonical constructor.
    fn params(&mut self, params: &ast::Params<'a>) -> Read<()> {
        let implicit = self.implicit_params();
        for (position, &ast::Param { ty, name }) in params.items.iter().enumerate() {
            let written = match ty {
                Some(ty) => self.lowering.resolver.ty(ty),
                None if implicit.len() == params.items.len() => {
                    Written { ty: implicit[position].1, span: name.span }
                }
                None => return Err(needs_type(self.lowering.text(name), name.span)),
            };
            let param = self.declare(name, written)?;
            self.constructor.params.push(param);
        }
        Ok(())
    }

    fn declare(&mut self, name: Ident, written: Written<'a>) -> Read<Binder<'a>> {
        if let Some(first) = self.variable(name) {
            let first = self.lowering.variables.all[first as usize].name;
            let text = self.lowering.text(name);
            return Err(duplicate("variable", text, name.span, first.span));
        }
        let binder = Binder { name, written: Some(written) };
        self.lowering.declare(binder, "variable");
        Ok(binder)
    }

    fn variable(&self, name: Ident) -> Option<u32> {
        match self.lowering.variables.get(name.symbol)? {
            ExprKind::Var(position) => Some(position),
            _ => None,
        }
    }

    fn super_call(&mut self, call: Option<&ast::List<'a, &'a ast::Expr<'a>>>) -> Read<()> {
        let args = ast::items(call);
        if args.len() != self.inherited.len() {
            let names = self.inherited.iter().take(12).map(|&(name, _)| self.lowering.text(name));
            let names = names.collect::<Vec<_>>().join(", ");
            let message = format!("`super` takes {}", count(self.inherited.len(), "argument"));
            let error = match call {
                Some(call) => {
                    flaw(message, call.span, &format!("given {}", count(args.len(), "argument")))
                }
                None => flaw(message, self.constructor.name.span, "this doesn't call it"),
            };
            return Err(error.help(format!("start the body with `super({names});`")));
        }
        for (position, &arg) in args.iter().enumerate() {
            let (name, ty) = self.inherited[position];
            let variable = self.value(name, ty, arg)?;
            self.constructor.super_args.push(variable);
        }
        self.constructor.steps_for_super = self.constructor.steps.len();
        Ok(())
    }

    fn statement(
        &mut self,
        statement: &'a ast::Expr<'a>,
        unassigned: &mut FxHashMap<Symbol, Ty<'a>>,
    ) -> Read<()> {
        match statement.kind {
            ast::ExprKind::Assign { has_this, name, value } => {
                let is_variable = !has_this && self.variable(name).is_some();
                let ty = unassigned.remove(&name.symbol).filter(|_| !is_variable);
                let ty = ty.ok_or_else(|| self.not_assignable(name, is_variable))?;
                let variable = self.value(name, ty, value)?;
                self.lowering.variables.fields.insert(name.symbol, variable);
                self.constructor.assigned.push((name.symbol, variable));
            }
            ast::ExprKind::Local { ty, name, value } => {
                let written = self.lowering.binder(ast::Param { ty: Some(ty), name }).written;
                let written =
                    written.ok_or_else(|| needs_type(self.lowering.text(name), ty.span))?;
                self.step(name, written, value)?;
            }
            _ => {
                self.check(statement)?;
                let ty = self.lowering.program().types.object();
                let name = self.fresh_name(self.constructor.name.symbol, statement.span);
                self.step(name, Written { ty, span: statement.span }, statement)?;
            }
        }
        Ok(())
    }

    fn check(&self, statement: &ast::Expr<'a>) -> Read<()> {
        if statement.has_return() {
            return Err(flaw("a constructor has no `return`".to_owned(), statement.span, ""));
        }
        match self.lowering.misplaced_statement(statement) {
            Some(error) if error.code == Code::Assignment => {
                let message = "a constructor assigns each field once, outside any `if`".to_owned();
                Err(flaw(message, error.labels[0].span, "")
                    .help("choose the value with `c ? a : b`"))
            }
            error => error.map_or(Ok(()), Err),
        }
    }

    /// The variable that holds `value` at type `ty`. A variable of just that type needs no step.
    fn value(&mut self, purpose: Ident, ty: Ty<'a>, value: &'a ast::Expr<'a>) -> Read<u32> {
        if let ast::ExprKind::Var(name) = value.kind
            && let Some(position) = self.variable(name)
            && let Some(written) = self.lowering.variables.all[position as usize].written
            && (written.ty == ty || written.ty.has_error() || ty.has_error())
        {
            return Ok(position);
        }
        let name = self.fresh_name(purpose.symbol, value.span);
        self.step(name, Written { ty, span: purpose.span }, value)
    }

    fn step(&mut self, name: Ident, written: Written<'a>, syntax: &'a ast::Expr<'a>) -> Read<u32> {
        let (result, fields_before) =
            (self.declare(name, written)?, self.constructor.assigned.len());
        self.constructor.steps.push(Step { result, syntax, fields_before });
        Ok(self.lowering.variables.all.len() as u32 - 1)
    }

    #[cold]
    fn not_assignable(&self, name: Ident, is_variable: bool) -> Diagnostic {
        let (program, text) = (self.lowering.program(), self.lowering.text(name));
        match program.find_field(self.class, name.symbol) {
            Some(_) if is_variable => {
                flaw(format!("`{text}` is a parameter here, not the field"), name.span, "")
                    .help(format!("write `this.{text}`"))
            }
            None if is_variable => assignment(name.span),
            None => flaw(format!("this class declares no field `{text}`"), name.span, ""),
            Some((owner, _)) if owner == self.class => {
                flaw(format!("`{text}` is already assigned"), name.span, "")
            }
            Some((owner, _)) => {
                let message = format!("`{text}` belongs to `{}`", program.class_name(owner));
                flaw(message, name.span, "an inherited field").help("pass its value to `super(..)`")
            }
        }
    }
}
