//! Random well-typed expressions: built up from the variables, or down from a wanted type.

use super::Generator;
use super::model::{
    Class, Expr, Form, Generic, Kind, Method, OBJECT, Signature, Subst, Type, as_types,
    method_names, substitution,
};
use super::types::matches;

/// What a body can use.
#[derive(Clone)]
pub struct Context {
    pub scope: Vec<Generic>,
    vars: Vec<(Kind, Type)>,
    /// The number of the next variable to be declared.
    pub next_var: usize,
    /// The name of an override that is to call its own family, on any receiver.
    pub family: Option<char>,
    /// Whether every method is declared, so that it is known which interfaces have lambdas.
    pub has_all_methods: bool,
    level: u8,
    /// The type parameters of the method itself.
    generics: Vec<Type>,
}

impl Context {
    pub fn of_method(class: &Class, method: &Method) -> Self {
        let Signature { generics, params, .. } = &method.signature;
        let params = params.iter().cloned().enumerate().map(|(index, ty)| (Kind::Var(index), ty));
        let this = (method.form != Form::Static).then(|| (Kind::This, class.this()));
        Self {
            scope: [class.outer(method.form), generics].concat(),
            next_var: params.len(),
            vars: params.chain(this).collect(),
            family: None,
            has_all_methods: true,
            level: method.level,
            generics: as_types(generics),
        }
    }

    pub fn of_main() -> Self {
        Self {
            scope: Vec::new(),
            vars: Vec::new(),
            next_var: 0,
            family: None,
            has_all_methods: true,
            level: u8::MAX,
            generics: Vec::new(),
        }
    }

    /// With more variables, of these types.
    pub fn with(&self, types: &[Type]) -> Self {
        let more = (self.next_var..).map(Kind::Var).zip(types.iter().cloned());
        let vars = self.vars.iter().cloned().chain(more).collect();
        Self { vars, next_var: self.next_var + types.len(), ..self.clone() }
    }

    pub fn skipping_a_name(&self) -> Self {
        Self { next_var: self.next_var + 1, ..self.clone() }
    }

    fn types(&self) -> Vec<Type> {
        self.vars.iter().map(|(_, ty)| ty.clone()).collect()
    }
}

impl Generator {
    /// An expression of any type, with a type that it has.
    pub(super) fn any_expr(&mut self, context: &Context, depth: usize) -> (Expr, Type) {
        if self.percent(40) {
            let ty = self.class_type(&context.scope);
            if let Some(expr) = self.construct(context, &ty, depth) {
                return (expr, ty);
            }
        }
        let object = (Expr::leaf(Kind::New(OBJECT)), OBJECT);
        self.chain(context, depth).pop().unwrap_or(object)
    }

    /// An expression whose type is at most `wanted`.
    pub(super) fn expr(&mut self, context: &Context, wanted: &Type, depth: usize) -> Option<Expr> {
        let composite =
            self.attempt(if depth == 0 { 0 } else { 3 }, |this| match this.rng.u32(..100) {
                0..14 if this.program.is_java => this.static_call(context, wanted, depth),
                14..20 if this.program.is_java => this.conditional(context, wanted, depth),
                0..35 => this.chain_below(context, wanted, depth),
                35..60 => this.construct(context, wanted, depth),
                60..86 => this.call(context, wanted, depth),
                86..94 => this.field(context, wanted, depth),
                _ => this.cast(context, wanted, depth),
            });
        composite
            .or_else(|| self.attempt(4, |this| this.chain_below(context, wanted, 0)))
            .or_else(|| self.attempt(2, |this| this.construct(context, wanted, depth)))
    }

    pub(super) fn exprs(
        &mut self,
        context: &Context,
        wanted: &[Type],
        depth: usize,
    ) -> Option<Vec<Expr>> {
        let operand = |ty| {
            let depth = depth.checked_sub(1)?;
            let depth = if self.percent(35) { 0 } else { depth };
            self.expr(context, ty, depth)
        };
        wanted.iter().map(operand).collect()
    }

    pub(super) fn node(&mut self, kind: Kind, operands: Vec<Expr>) -> Expr {
        Expr { kind, operands, kept: self.percent(40), is_terse: self.rng.bool() }
    }

    /// A variable, and what a few accesses and calls make of it, each with its type.
    fn chain(&mut self, context: &Context, depth: usize) -> Vec<(Expr, Type)> {
        let Some((var, ty)) = self.pick(context.vars.clone()) else { return Vec::new() };
        let mut chain = vec![(Expr::leaf(var), ty)];
        for _ in 0..depth.max(1) {
            let (receiver, ty) = chain[chain.len() - 1].clone();
            chain
                .extend(self.attempt(3, |this| this.member(context, receiver.clone(), &ty, depth)));
        }
        chain
    }

    fn chain_below(&mut self, context: &Context, wanted: &Type, depth: usize) -> Option<Expr> {
        let mut chain = self.chain(context, depth);
        chain.retain(|(_, ty)| self.program.is_subtype(ty, wanted, &context.scope));
        if depth == 0 { self.pick(chain) } else { chain.pop() }.map(|(expr, _)| expr)
    }

    fn member(
        &mut self,
        context: &Context,
        receiver: Expr,
        ty: &Type,
        depth: usize,
    ) -> Option<(Expr, Type)> {
        if depth == 0 || self.percent(40) {
            let (name, ty) = self.pick(self.program.fields(ty, &context.scope))?;
            return Some((self.node(Kind::Field(name), vec![receiver]), ty));
        }
        let methods =
            method_names().filter_map(|name| self.program.method(ty, name, &context.scope));
        let methods: Vec<_> = methods.map(|(method, subst)| (method.clone(), subst)).collect();
        let (method, subst) = self.pick(methods)?;
        self.invoke(context, receiver, &method, subst, depth)
    }

    fn invoke(
        &mut self,
        context: &Context,
        receiver: Expr,
        method: &Method,
        known: Subst,
        depth: usize,
    ) -> Option<(Expr, Type)> {
        let (type_args, args, result) = self.arguments(context, method, known, depth)?;
        let operands = [vec![receiver.standing_alone()], args].concat();
        Some((self.node(Kind::Call(method.name, type_args), operands), result))
    }

    /// The type arguments, arguments and result of a call of `method`, where `known` has the
    /// arguments of its class, and maybe some of its own.
    pub(super) fn arguments(
        &mut self,
        context: &Context,
        method: &Method,
        mut known: Subst,
        depth: usize,
    ) -> Option<(Vec<Type>, Vec<Expr>, Type)> {
        let generics = &method.signature.generics;
        if method.level >= context.level {
            let may_recurse =
                method.level == context.level && generics.len() == context.generics.len();
            let own = generics.iter().zip(&context.generics);
            if !may_recurse
                || !own.into_iter().all(|(g, ty)| matches(&Type::named(g.name), ty, &mut known))
            {
                return None;
            }
        }
        let type_args = self.type_args(generics, &known, &context.types(), &context.scope)?;
        let instance =
            method.signature.subst(&[known, substitution(generics, &type_args)].concat());
        Some((type_args, self.exprs(context, &instance.params, depth)?, instance.result))
    }

    /// What the parameters in `pattern` must stand for, if it is to be at most `wanted`.
    pub(super) fn fit(&self, pattern: &Type, wanted: &Type) -> Option<Subst> {
        let above = self
            .program
            .supertypes(pattern, &[])
            .find(|ty| ty.is_param() || ty.name == wanted.name)?;
        let mut subst = Subst::new();
        matches(&above, wanted, &mut subst).then_some(subst)
    }

    fn instance(&mut self, context: &Context, class: &Class, known: &Subst) -> Option<Type> {
        let args = self.type_args(&class.generics, known, &context.types(), &context.scope)?;
        Some(Type { name: class.name, args })
    }

    fn construct(&mut self, context: &Context, wanted: &Type, depth: usize) -> Option<Expr> {
        if wanted.is_native() {
            return self.native(context, wanted, depth);
        }
        let fitting = self
            .program
            .classes
            .iter()
            .filter(|c| {
                c.can_be_made() || self.program.lambda_method(&c.this(), &c.generics).is_some()
            })
            .filter_map(|c| Some((c.clone(), self.fit(&c.this(), wanted)?)));
        let fitting: Vec<_> = fitting.collect();
        let (class, known) = self.pick(fitting)?;
        let ty = self.instance(context, &class, &known)?;
        if !class.can_be_made() {
            let lambda = self.lambda(context, &ty, depth)?;
            return Some(if ty == *wanted { lambda } else { lambda.standing_alone() });
        }
        let fields: Vec<Type> =
            self.program.fields(&ty, &context.scope).into_iter().map(|(_, ty)| ty).collect();
        let operands = self.exprs(context, &fields, depth)?;
        Some(self.node(Kind::New(ty), operands))
    }

    pub(super) fn call(&mut self, context: &Context, wanted: &Type, depth: usize) -> Option<Expr> {
        let family = context.family.filter(|_| self.percent(70));
        let fitting = self.program.methods().filter(|(_, method)| {
            let is_wanted = family.is_none_or(|name| name == method.name);
            is_wanted && method.form != Form::Static && method.level <= context.level
        });
        let fitting = fitting.filter_map(|(c, m)| {
            Some((c.clone(), m.clone(), self.fit(&m.signature.result, wanted)?))
        });
        let fitting: Vec<_> = fitting.collect();
        let (class, method, known) = self.pick(fitting)?;
        let ty = self.instance(context, &class, &known)?;
        let known = [known, substitution(&class.generics, &ty.args)].concat();
        let receiver = self.exprs(context, &[ty], depth)?.pop()?;
        self.invoke(context, receiver, &method, known, depth).map(|(call, _)| call)
    }

    fn field(&mut self, context: &Context, wanted: &Type, depth: usize) -> Option<Expr> {
        let fields =
            self.program.classes.iter().flat_map(|c| c.fields.iter().map(move |field| (c, field)));
        let fitting =
            fields.filter_map(|(c, (name, ty))| Some((c.clone(), *name, self.fit(ty, wanted)?)));
        let fitting: Vec<_> = fitting.collect();
        let (class, name, known) = self.pick(fitting)?;
        let ty = self.instance(context, &class, &known)?;
        let receiver = self.exprs(context, &[ty], depth)?.pop()?;
        Some(self.node(Kind::Field(name), vec![receiver.standing_alone()]))
    }

    /// Mostly a cast that succeeds: up, or up and down again.
    fn cast(&mut self, context: &Context, wanted: &Type, depth: usize) -> Option<Expr> {
        let target = Some(self.narrow(wanted, &context.scope))
            .filter(|ty| !ty.is_param() && !ty.is_native())?;
        let above = self.widen(&target, &context.scope);
        let operand = match self.rng.u32(..10) {
            0..4 => self.expr(context, &target, depth - 1)?,
            4..7 => Expr::new(
                Kind::Cast(above),
                vec![self.expr(context, &target, depth - 1)?.standing_alone()],
            ),
            7..9 => self.expr(context, &above, depth - 1)?,
            _ => self.any_expr(context, depth - 1).0,
        };
        Some(Expr::new(Kind::Cast(target), vec![operand.standing_alone()]))
    }
}
