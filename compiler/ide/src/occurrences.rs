//! Every name in the program's text, with the declaration that it means.

use fgj_check::Member;
use fgj_source::Span;
use fgj_syntax::{Ident, Symbol, ast};
use fgj_types::{ClassId, Expr, ExprKind, MethodId};
use rustc_hash::FxHashMap;

use crate::Analysis;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Entity {
    Class(ClassId),
    /// By its position among the class's own.
    Field(ClassId, usize),
    Method(MethodId),
    /// A parameter or a local, by the place of its name.
    Variable(Span),
    /// By the place of its name.
    TypeParam(Span),
}

#[derive(Clone, Copy)]
pub(crate) struct Occurrence {
    pub span: Span,
    pub entity: Entity,
}

impl Analysis<'_> {
    /// In the order of the text.
    pub(crate) fn occurrences(&self) -> &[Occurrence] {
        self.occurrences.get_or_init(|| Collector::new(self).program())
    }

    pub(crate) fn occurrence_at(&self, cursor: Span) -> Option<Occurrence> {
        let all = self.occurrences();
        let next =
            all.partition_point(|o| (o.span.file, o.span.start) <= (cursor.file, cursor.start));
        all[..next].last().copied().filter(|occurrence| occurrence.span.contains(cursor))
    }
}

/// Walks the syntax, which still has the names that an error takes out of the core.
struct Collector<'c, 'a> {
    analysis: &'c Analysis<'a>,
    /// The member that inference chose, by the place of the name that uses it.
    chosen: FxHashMap<Span, Entity>,
    /// For a name, and whether it is a method's: the member, if only one class introduces it. That
    /// is what a use means even where an error leaves it without a type.
    only_member: FxHashMap<(Symbol, bool), Option<Entity>>,
    class: Option<ClassId>,
    type_params: Scopes,
    variables: Scopes,
    found: Vec<Occurrence>,
}

/// Nested scopes of names, each with the place of its declaration.
#[derive(Default)]
struct Scopes {
    visible: FxHashMap<Symbol, Span>,
    /// Each declaration, with the one that it hides.
    declared: Vec<(Symbol, Option<Span>)>,
}

impl Scopes {
    fn declare(&mut self, name: Ident) {
        self.declared.push((name.symbol, self.visible.insert(name.symbol, name.span)));
    }

    /// Forgets all but so many declarations.
    fn truncate(&mut self, count: usize) {
        for (name, hidden) in self.declared.drain(count..).rev() {
            match hidden {
                Some(span) => self.visible.insert(name, span),
                None => self.visible.remove(&name),
            };
        }
    }
}

impl<'c, 'a> Collector<'c, 'a> {
    fn new(analysis: &'c Analysis<'a>) -> Self {
        let (program, mut only_member) = (analysis.program(), FxHashMap::default());
        let mut add = |key, entity| {
            only_member.entry(key).and_modify(|other| *other = None).or_insert(Some(entity));
        };
        for (id, class) in program.classes.iter_enumerated() {
            for (position, field) in class.fields.iter().enumerate() {
                add((field.name.symbol, false), Entity::Field(id, position));
            }
        }
        for (id, method) in
            program.methods.iter_enumerated().filter(|(_, m)| m.overrides.is_empty())
        {
            add((method.name.symbol, true), Entity::Method(id));
        }
        let (class, type_params, variables, found) = <_>::default();
        Self {
            analysis,
            chosen: chosen(analysis),
            only_member,
            class,
            type_params,
            variables,
            found,
        }
    }

    fn program(mut self) -> Vec<Occurrence> {
        let resolved = &self.analysis.compilation.resolved;
        let imports = resolved.files.iter().flat_map(|file| file.imports).filter(|i| !i.all);
        imports.filter_map(|import| import.path.last()).for_each(|&name| self.type_name(name));
        resolved.main_syntax().into_iter().for_each(|main| self.expr(main));
        self.analysis.classes().for_each(|(class, syntax)| self.class(class, syntax));
        self.found.sort_by_key(|occurrence| occurrence.span);
        // `int x, y;` declares two things with one type.
        self.found.dedup_by_key(|occurrence| occurrence.span);
        self.found
    }

    fn add(&mut self, name: Ident, entity: Option<Entity>) {
        self.found.extend(entity.map(|entity| Occurrence { span: name.span, entity }));
    }

    /// Does `walk` in a scope of its own.
    fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let (type_params, variables) =
            (self.type_params.declared.len(), self.variables.declared.len());
        walk(self);
        self.type_params.truncate(type_params);
        self.variables.truncate(variables);
    }

    fn class(&mut self, class: ClassId, syntax: &ast::Class) {
        let (program, header) = (self.analysis.program(), syntax.header);
        self.class = Some(class);
        self.add(header.name, Some(Entity::Class(class)));
        self.scoped(|this| {
            this.generics(header.generics);
            this.types(header.superclass.iter().chain(header.interfaces).copied());
            this.types(syntax.fields().map(|field| field.ty));
            for (position, field) in program[class].fields.iter().enumerate() {
                this.add(field.name, Some(Entity::Field(class, position)));
            }
            for constructor in syntax.constructors() {
                this.add(constructor.name, Some(Entity::Class(class)));
                this.types(ast::items(constructor.class_params).iter().copied());
                this.function(constructor.params, constructor.body);
            }
            for &method in program[class].methods.iter().filter(|&&m| !program[m].is_synthetic) {
                this.scoped(|this| this.method(method));
            }
        });
    }

    fn method(&mut self, method: MethodId) {
        let syntax = self.analysis.compilation.resolved.method_syntax[method];
        self.add(syntax.name, Some(Entity::Method(method)));
        self.generics(syntax.generics);
        self.types(syntax.result);
        self.function(syntax.params, syntax.body);
    }

    fn function(&mut self, params: &ast::Params, body: &ast::Expr) {
        self.scoped(|this| {
            params.items.iter().for_each(|param| this.variable(param.ty, param.name));
            this.expr(body);
        });
    }

    fn variable(&mut self, ty: Option<&ast::Type>, name: Ident) {
        self.types(ty);
        self.variables.declare(name);
        self.add(name, Some(Entity::Variable(name.span)));
    }

    fn generics(&mut self, generics: Option<&ast::Generics>) {
        ast::items(generics).iter().for_each(|generic| self.type_params.declare(generic.name));
        for generic in ast::items(generics) {
            self.add(generic.name, Some(Entity::TypeParam(generic.name.span)));
            self.types(generic.bounds.iter().copied());
        }
    }

    fn types<'t>(&mut self, types: impl IntoIterator<Item = &'t ast::Type<'t>>) {
        let mut pending: Vec<_> = types.into_iter().collect();
        while let Some(ty) = pending.pop() {
            self.type_name(ty.name);
            pending.extend(ty.args);
        }
    }

    fn type_name(&mut self, name: Ident) {
        let param = self.type_params.visible.get(&name.symbol).copied().map(Entity::TypeParam);
        self.add(name, param.or_else(|| self.class_named(name)));
    }

    fn class_named(&self, name: Ident) -> Option<Entity> {
        self.analysis.program().class_named.get(&name.symbol).copied().map(Entity::Class)
    }

    fn own_member(&self, name: Ident, is_call: bool) -> Option<Entity> {
        let (program, class) = (self.analysis.program(), self.class?);
        match is_call {
            true => program.find_method(class, name.symbol).map(Entity::Method),
            false => {
                program.find_field(class, name.symbol).map(|(owner, at)| Entity::Field(owner, at))
            }
        }
    }

    fn expr(&mut self, expr: &ast::Expr) {
        use ast::ExprKind::*;
        match expr.kind {
            Var(name) | Assign { has_this: false, name, .. } => {
                let variable =
                    self.variables.visible.get(&name.symbol).copied().map(Entity::Variable);
                let value = variable.or_else(|| self.own_member(name, false));
                self.add(name, value.or_else(|| self.class_named(name)));
            }
            Assign { name, .. } => self.member(None, name, false),
            Field { receiver, name } => self.member(Some(receiver), name, false),
            Call { receiver, name, .. } => self.member(Some(receiver), name, true),
            BareCall { name, .. } => self.member(None, name, true),
            New { name, .. } | Throw { exception: name, .. } => self.type_name(name),
            Cast { target: ty, .. } | InstanceOf { class: ty, .. } => self.types([ty]),
            Lambda { params, body } => return self.function(params, body),
            Block(statements) => {
                return self.scoped(|this| statements.iter().for_each(|s| this.expr(s)));
            }
            Local { ty, name, value } => {
                self.expr(value);
                return self.variable(Some(ty), name);
            }
            _ => {}
        }
        if let Call { type_args, .. } | BareCall { type_args, .. } | New { type_args, .. } =
            expr.kind
        {
            self.types(ast::items(type_args).iter().copied());
        }
        expr.kind.operands().for_each(|operand| self.expr(operand));
    }

    fn member(&mut self, receiver: Option<&ast::Expr>, name: Ident, is_call: bool) {
        let guess = || match receiver.map(|receiver| receiver.kind) {
            None | Some(ast::ExprKind::This) => self.own_member(name, is_call),
            // `Math.max` is an operation, whoever else has a `max`.
            Some(ast::ExprKind::Var(class)) if self.is_qualifier(class) => None,
            Some(_) => self.only_member.get(&(name.symbol, is_call)).copied().flatten(),
        };
        self.add(name, self.chosen.get(&name.span).copied().or_else(guess));
    }

    fn is_qualifier(&self, name: Ident) -> bool {
        !self.variables.visible.contains_key(&name.symbol) && self.own_member(name, false).is_none()
    }
}

fn chosen(analysis: &Analysis) -> FxHashMap<Span, Entity> {
    let (program, mut chosen) = (analysis.program(), FxHashMap::default());
    let mut visit = |expr: &Expr| {
        let (name, entity) = match (expr.kind, analysis.typed.derivation.members[expr.id]) {
            (ExprKind::Field { name, .. }, Some(Member::Field { class, index })) => {
                (name, Entity::Field(class, index as usize))
            }
            (ExprKind::Call { name, .. }, Some(Member::Method { method, .. }))
            | (ExprKind::StaticCall { name, method, .. }, _)
                if !program[method].is_synthetic =>
            {
                (name, Entity::Method(method))
            }
            _ => return,
        };
        chosen.insert(name.span, entity);
    };
    let bodies = program.methods.iter().map(|method| method.body).chain(program.main);
    bodies.for_each(|body| body.walk(&mut visit));
    chosen
}
