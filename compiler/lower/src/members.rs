//! Names, field accesses and calls: whether they mean a variable, a member of `this`, a member of
//! another object, or a static method.

use fgj_source::{Code, Diagnostic, Edit};
use fgj_syntax::errors::count;
use fgj_syntax::{Form, Ident, ast};
use fgj_types::{ClassId, Expr, ExprKind, Field, MethodId, Ty, TyKind, TypeArgs, Written};

use crate::{Lowering, Place, Resolver};

/// A call without its receiver.
#[derive(Clone, Copy)]
pub(crate) struct Message<'a> {
    pub name: Ident,
    pub type_args: TypeArgs<'a>,
    pub args: &'a [Expr<'a>],
}

impl<'a, R: Resolver<'a>> Lowering<'_, 'a, R> {
    /// A variable, or else a field of `this`.
    pub(crate) fn name(&mut self, name: Ident) -> ExprKind<'a> {
        if let Some(variable) = self.variables.get(name.symbol).or(self.assigned_field(name)) {
            return variable;
        }
        if !self.is_own_field(name) {
            self.resolver.unknown_variable(name, &self.variables.all);
            return ExprKind::Error;
        }
        match self.implicit_this(name) {
            Some(receiver) => self.member(receiver, name, None, ExprKind::Field { receiver, name }),
            None => ExprKind::Error,
        }
    }

    fn assigned_field(&self, name: Ident) -> Option<ExprKind<'a>> {
        self.variables.fields.get(&name.symbol).map(|&position| ExprKind::Var(position))
    }

    fn is_own_field(&self, name: Ident) -> bool {
        self.own_field(name).is_some()
    }

    fn own_field(&self, name: Ident) -> Option<&'a Field<'a>> {
        let (owner, position) = self.program().find_field(self.place.class()?, name.symbol)?;
        Some(&self.program()[owner].fields[position])
    }

    fn implicit_this(&mut self, member: Ident) -> Option<&'a Expr<'a>> {
        self.resolver.uses(Form::ImplicitThis, member.span);
        let name = (!matches!(self.place, Place::Method(_))).then(|| self.text(member).to_owned());
        match self.this(member.span, name.as_deref()) {
            ExprKind::Error => None,
            this => Some(self.boxed_node(member.span, this)),
        }
    }

    /// The name before a `.`, if it can only be that of a class.
    fn qualifier(&self, receiver: &ast::Expr) -> Option<Ident> {
        let ast::ExprKind::Var(name) = receiver.kind else { return None };
        let is_class =
            || self.program().class_named.contains_key(&name.symbol) || self.is_word(name, "Math");
        let is_value = self.variables.get(name.symbol).is_some() || self.is_own_field(name);
        (!is_value && is_class()).then_some(name)
    }

    pub(crate) fn field(&mut self, receiver: &ast::Expr<'a>, name: Ident) -> ExprKind<'a> {
        if let Some(class) = self.qualifier(receiver) {
            return self.constant(class, name);
        }
        if let (ast::ExprKind::This, Some(field)) = (receiver.kind, self.assigned_field(name)) {
            return field;
        }
        let receiver = self.boxed(receiver);
        self.member(receiver, name, None, ExprKind::Field { receiver, name })
    }

    fn message(
        &mut self,
        name: Ident,
        type_args: Option<&ast::TypeArgs<'a>>,
        args: &[&ast::Expr<'a>],
    ) -> Message<'a> {
        Message { name, type_args: self.type_args(type_args), args: self.exprs(args) }
    }

    pub(crate) fn call(
        &mut self,
        receiver: &ast::Expr<'a>,
        name: Ident,
        type_args: Option<&ast::TypeArgs<'a>>,
        args: &[&ast::Expr<'a>],
    ) -> ExprKind<'a> {
        if let Some(class) = self.qualifier(receiver) {
            let message = self.message(name, type_args, args);
            return self.qualified_call(class, message);
        }
        // Java lets `this.m(..)` mean a static method.
        if let (ast::ExprKind::This, Place::Method(class)) = (receiver.kind, self.place)
            && !self.resolver.has_member(name.symbol, Some(args.len()))
            && let Some(method) = self.program().find_method(class, name.symbol)
            && self.program()[method].is_static
        {
            let message = self.message(name, type_args, args);
            return self.static_call(method, message);
        }
        let receiver = self.boxed(receiver);
        let message = self.message(name, type_args, args);
        let name = self.unoverloaded(message);
        self.send(receiver, Message { name, ..message })
    }

    fn send(&mut self, receiver: &'a Expr<'a>, message: Message<'a>) -> ExprKind<'a> {
        let Message { name, type_args, args } = message;
        self.member(
            receiver,
            name,
            Some(args.len()),
            ExprKind::Call { receiver, name, type_args, args },
        )
    }

    pub(crate) fn bare_call(
        &mut self,
        name: Ident,
        type_args: Option<&ast::TypeArgs<'a>>,
        args: &[&ast::Expr<'a>],
    ) -> ExprKind<'a> {
        let message = self.message(name, type_args, args);
        let class = self.place.class();
        match class.and_then(|class| self.declared_method(class, name)) {
            _ if self.resolver.is_doubtful(name.symbol) => ExprKind::Error,
            Some(method) if self.program()[method].is_static => self.static_call(method, message),
            Some(method) if !self.takes(method, message) => ExprKind::Error,
            Some(_) => match self.implicit_this(name) {
                Some(receiver) => self.send(receiver, message),
                None => ExprKind::Error,
            },
            None => self.unknown_bare_call(message),
        }
    }

    fn declared_method(&self, class: ClassId, name: Ident) -> Option<MethodId> {
        let program = self.program();
        program.find_method(class, name.symbol).filter(|&method| !program[method].is_synthetic)
    }

    fn qualified_call(&mut self, qualifier: Ident, message: Message<'a>) -> ExprKind<'a> {
        if let Some(call) = self.library_call(qualifier, message) {
            return call;
        }
        let Some(class) = self.resolver.class(qualifier) else { return ExprKind::Error };
        match self.declared_method(class, message.name) {
            _ if self.resolver.is_doubtful(message.name.symbol) => {}
            Some(method) if self.program()[method].is_static => {
                return self.static_call(method, message);
            }
            Some(method) => {
                let (class, name) = (self.text(qualifier), self.program().method_name(method));
                let error = Diagnostic::new(Code::MissingThis, format!("`{name}` is not static"))
                    .label(qualifier.span.to(message.name.span), "called without an object")
                    .help(format!("call it on a `new {class}(..)`, or declare it `static`"));
                self.resolver.report(error);
            }
            None => {
                self.resolver.unknown_member(message.name, Some(message.args.len()), Some(class))
            }
        }
        ExprKind::Error
    }

    pub(crate) fn static_call(&mut self, method: MethodId, message: Message<'a>) -> ExprKind<'a> {
        let Message { name, type_args, args } = message;
        self.resolver.uses(Form::StaticCall, name.span);
        match self.takes(method, message) {
            true => ExprKind::StaticCall { method, name, type_args, args },
            false => ExprKind::Error,
        }
    }

    /// Whether the number of arguments is right. If not, that is reported.
    fn takes(&mut self, method: MethodId, Message { name, args, .. }: Message) -> bool {
        let declared = &self.program()[method];
        let fits = declared.params.len() == args.len();
        if !fits {
            let takes = count(declared.params.len(), "argument");
            let message = format!("`{}` takes {takes}", self.program().method_name(method));
            let error = Diagnostic::new(Code::ArgumentCount, message)
                .label(name.span, format!("given {}", count(args.len(), "argument")))
                .label(declared.name.span, "declared here");
            self.resolver.report(error);
        }
        fits
    }

    /// `access` itself, if some class declares such a member. A field has no arity.
    fn member(
        &mut self,
        receiver: &Expr,
        name: Ident,
        arity: Option<usize>,
        access: ExprKind<'a>,
    ) -> ExprKind<'a> {
        if self.resolver.is_doubtful(name.symbol) {
            return ExprKind::Error;
        }
        if self.resolver.has_member(name.symbol, arity) {
            return access;
        }
        let class_of = |ty: Ty| ty.as_class().map(|(class, _)| class);
        let receiver = match receiver.kind {
            ExprKind::Error => return ExprKind::Error,
            ExprKind::This => self.place.class(),
            ExprKind::New { class, .. } => Some(class),
            ExprKind::Cast { target: Written { ty, .. }, .. } | ExprKind::Literal { ty, .. } => {
                class_of(ty)
            }
            ExprKind::Var(position) => match self.variables.all[position as usize].written {
                Some(written) if written.ty.kind() == TyKind::Error => return ExprKind::Error,
                written => written.and_then(|written| class_of(written.ty)),
            },
            ExprKind::Field { receiver: Expr { kind: ExprKind::This, .. }, name } => {
                match self.own_field(name) {
                    Some(field) if field.ty.ty.kind() == TyKind::Error => return ExprKind::Error,
                    field => field.and_then(|field| class_of(field.ty.ty)),
                }
            }
            _ => None,
        };
        self.resolver.unknown_member(name, arity, receiver);
        ExprKind::Error
    }

    #[cold]
    fn unknown_bare_call(&mut self, Message { name, args, .. }: Message) -> ExprKind<'a> {
        let (text, class) = (self.text(name), self.place.class());
        let error = if class.is_some_and(|class| self.resolver.is_doubtful_class(class)) {
            return ExprKind::Error;
        } else if self.program().class_named.contains_key(&name.symbol) {
            Diagnostic::new(Code::Syntax, "creating an object needs `new`")
                .label(name.span, "")
                .suggest(format!("write `new {text}(..)`"), [Edit::before(name.span, "new ")])
        } else if self.variables.get(name.symbol).is_some() || self.is_own_field(name) {
            Diagnostic::new(Code::UnknownMember, format!("`{text}` is a value, not a method"))
                .label(name.span, "")
                .help(format!("a function is called through its method, as in `{text}.apply(..)`"))
        } else if crate::library::is_in_math(text) {
            Diagnostic::new(Code::UnknownMember, format!("there is no method `{text}` here"))
                .label(name.span, "not declared")
                .suggest(format!("write `Math.{text}`"), [Edit::before(name.span, "Math.")])
        } else if class.is_none() {
            Diagnostic::new(Code::MissingThis, format!("the call of `{text}` needs a receiver"))
                .label(name.span, "the main expression is outside any class")
                .help(format!("write `new C().{text}(..)`, or `C.{text}(..)` for a static method"))
        } else {
            self.resolver.unknown_member(name, Some(args.len()), class);
            return ExprKind::Error;
        };
        self.error(error)
    }
}
