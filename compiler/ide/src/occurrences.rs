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
    Param(MethodId, usize),
    /// By the place of its name.
    TypeParam(Span),
}

#[derive(Clone, Copy)]
pub(crate) struct Occurrence {
    pub(crate) span: Span,
    pub(crate) entity: Entity,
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

struct Collector<'m, 'a> {
    analysis: &'m Analysis<'a>,
    /// For a name, and whether it is a method's: the member, if only one class introduces it. That
    /// is what a use means even where an error leaves it without a type.
    only_member: FxHashMap<(Symbol, bool), Option<Entity>>,
    class_params: FxHashMap<Symbol, Span>,
    method_params: FxHashMap<Symbol, Span>,
    variables: FxHashMap<Symbol, Entity>,
    found: Vec<Occurrence>,
}

impl<'m, 'a> Collector<'m, 'a> {
    fn new(analysis: &'m Analysis<'a>) -> Self {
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
            program.methods.iter_enumerated().filter(|(_, m)| m.overridden().is_none())
        {
            add((method.name.symbol, true), Entity::Method(id));
        }
        let (class_params, method_params, variables) = <_>::default();
        Self { analysis, only_member, class_params, method_params, variables, found: Vec::new() }
    }

    fn program(mut self) -> Vec<Occurrence> {
        let (resolved, program) = (&self.analysis.compilation.resolved, self.analysis.program());
        if let Some(main) = resolved.main_syntax() {
            self.body(main, program.main);
        }
        for (class, syntax) in resolved.class_syntax.iter_enumerated() {
            if let Some(syntax) = syntax {
                self.class(class, syntax);
            }
        }
        self.found.sort_by_key(|occurrence| occurrence.span);
        self.found
    }

    fn add(&mut self, name: Ident, entity: Option<Entity>) {
        self.found.extend(entity.map(|entity| Occurrence { span: name.span, entity }));
    }

    fn class(&mut self, class: ClassId, syntax: &ast::Class) {
        let program = self.analysis.program();
        self.add(syntax.header.name, Some(Entity::Class(class)));
        self.method_params = FxHashMap::default();
        self.class_params = places(syntax.header.generics);
        self.generics(syntax.header.generics);
        self.types(
            syntax.header.superclass.into_iter().chain(syntax.fields().map(|field| field.ty)),
        );
        for (position, field) in program[class].fields.iter().enumerate() {
            self.add(field.name, Some(Entity::Field(class, position)));
        }
        for constructor in syntax.constructors() {
            self.add(constructor.name, Some(Entity::Class(class)));
            self.types(ast::items(constructor.class_params).iter().copied());
            self.types(constructor.params.items.iter().filter_map(|param| param.ty));
            for statement in constructor.statements().unwrap_or_default() {
                let ast::ExprKind::Assign { name: field, .. } = &statement.kind else { continue };
                let found = program.find_field(class, field.symbol);
                self.add(*field, found.map(|(owner, position)| Entity::Field(owner, position)));
            }
        }
        program[class].methods.iter().for_each(|&method| self.method(method));
    }

    fn method(&mut self, method: MethodId) {
        let syntax = self.analysis.compilation.resolved.method_syntax[method];
        self.add(syntax.name, Some(Entity::Method(method)));
        self.method_params = places(syntax.generics);
        self.generics(syntax.generics);
        self.types(syntax.params.items.iter().filter_map(|param| param.ty).chain(syntax.result));
        self.variables = FxHashMap::default();
        for (position, param) in syntax.params.items.iter().enumerate() {
            self.variables.insert(param.name.symbol, Entity::Param(method, position));
            self.add(param.name, Some(Entity::Param(method, position)));
        }
        self.body(syntax.body, Some(self.analysis.program()[method].body));
    }

    fn generics(&mut self, generics: Option<&ast::Generics>) {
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
        let param = self.method_params.get(&name.symbol).or(self.class_params.get(&name.symbol));
        let class =
            self.analysis.program().class_named.get(&name.symbol).copied().map(Entity::Class);
        self.add(name, param.copied().map(Entity::TypeParam).or(class));
    }

    /// Walks the syntax beside its resolved form, which ends at each `Error` node.
    fn body(&mut self, syntax: &ast::Expr, resolved: Option<&Expr>) {
        let mut pending = vec![(syntax, resolved)];
        while let Some((syntax, resolved)) = pending.pop() {
            match syntax.kind {
                ast::ExprKind::Var(name) => {
                    self.add(name, self.variables.get(&name.symbol).copied())
                }
                ast::ExprKind::Field { name, .. } => self.member(name, false, resolved),
                ast::ExprKind::Call { name, type_args, .. } => {
                    self.member(name, true, resolved);
                    self.types(ast::items(type_args).iter().copied());
                }
                ast::ExprKind::New { name, type_args, .. } => {
                    self.type_name(name);
                    self.types(ast::items(type_args).iter().copied());
                }
                ast::ExprKind::Cast { target, .. } => self.types([target]),
                _ => {}
            }
            let mut operands = resolved.into_iter().flat_map(Expr::operands);
            pending.extend(syntax.kind.operands().map(|operand| (operand, operands.next())));
        }
    }

    fn member(&mut self, name: Ident, is_call: bool, resolved: Option<&Expr>) {
        let access = resolved.filter(|expr| !matches!(expr.kind, ExprKind::Error));
        let entity = match access.and_then(|expr| self.analysis.typed.derivation.members[expr.id]) {
            Some(Member::Field { class, index }) => Some(Entity::Field(class, index as usize)),
            Some(Member::Method { method, .. }) => Some(Entity::Method(method)),
            None => self.only_member.get(&(name.symbol, is_call)).copied().flatten(),
        };
        self.add(name, entity);
    }
}

fn places(generics: Option<&ast::Generics>) -> FxHashMap<Symbol, Span> {
    ast::items(generics).iter().map(|generic| (generic.name.symbol, generic.name.span)).collect()
}
