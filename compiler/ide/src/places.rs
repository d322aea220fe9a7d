//! What is at a place in the text: which declarations, and which expression of the core.

use fgj_source::Span;
use fgj_syntax::ast;
use fgj_types::{ClassId, Expr, ExprKind, MethodId, Scope, Ty};

use crate::Analysis;

/// The parts that a method and a constructor have in common.
#[derive(Clone, Copy)]
pub(crate) struct Routine<'a> {
    pub name: Span,
    pub is_static: bool,
    pub generics: Option<&'a ast::Generics<'a>>,
    pub params: &'a ast::Params<'a>,
    pub body: &'a ast::Expr<'a>,
}

impl<'a> Analysis<'a> {
    /// The method whose declaration has `place` in it.
    pub fn method_at(&self, place: Span) -> Option<MethodId> {
        self.program()
            .methods
            .position(|method| method.span.contains(place) && !method.is_synthetic)
    }

    pub(crate) fn class_at(&self, place: Span) -> Option<(ClassId, &'a ast::Class<'a>)> {
        self.classes().find(|(_, syntax)| syntax.span.contains(place))
    }

    /// All but `Object`.
    pub(crate) fn classes(&self) -> impl Iterator<Item = (ClassId, &'a ast::Class<'a>)> {
        let all = self.compilation.resolved.class_syntax.iter_enumerated();
        all.filter_map(|(class, syntax)| Some((class, (*syntax)?)))
    }

    pub(crate) fn routine_at(&self, place: Span) -> Option<Routine<'a>> {
        self.class_at(place)?.1.members.iter().find_map(|member| match *member {
            ast::Member::Method(&ast::Method {
                span,
                modifiers,
                name,
                generics,
                params,
                body,
                ..
            }) => {
                let is_static = modifiers.has(ast::Modifier::Static);
                span.contains(place).then_some(Routine {
                    name: name.span,
                    is_static,
                    generics,
                    params,
                    body,
                })
            }
            ast::Member::Constructor(&ast::Constructor { span, name, params, body, .. }) => {
                span.contains(place).then_some(Routine {
                    name: name.span,
                    is_static: false,
                    generics: None,
                    params,
                    body,
                })
            }
            ast::Member::Field(_) => None,
        })
    }

    /// The bodies that may have an expression within `range`, each with its scope. A constructor
    /// that computes has several, whose places say nothing, so all of its class count.
    pub(crate) fn bodies(&self, range: Span) -> impl Iterator<Item = (&'a Expr<'a>, Scope<'a>)> {
        let (program, classes) = (self.program(), &self.compilation.resolved.class_syntax);
        let methods = program.methods.iter_enumerated().filter(move |(_, method)| {
            let class = classes[method.class].filter(|_| method.is_synthetic);
            class.map_or(method.span, |class| class.span).touches(range)
        });
        let main = program.main.filter(|main| main.span.touches(range));
        let methods = methods.map(|(id, method)| (method.body, self.scope_of(id)));
        methods.chain(main.map(|main| (main, Scope::default())))
    }

    /// The innermost expression that the user wrote around `place`, and its type if it has one.
    pub(crate) fn expression_at(&self, place: Span) -> Option<(Span, Ty<'a>, Scope<'a>)> {
        use ast::ExprKind::{Absent, Assign, Block, If, Local, Return, Super, Throw};
        let main = || self.compilation.resolved.main_syntax();
        let body = self.routine_at(place).map(|routine| routine.body).or_else(main);
        let is_around = |expr: &&ast::Expr| expr.span.contains(place);
        let path =
            std::iter::successors(body.filter(is_around), |e| e.kind.operands().find(is_around));
        let &ast::Expr { span, kind, .. } = path.last()?;
        if matches!(
            kind,
            Block(_)
                | If { .. }
                | Return(_)
                | Throw { .. }
                | Local { .. }
                | Assign { .. }
                | Super(_)
                | Absent
        ) {
            return None;
        }
        // Of an implicit `this.f` the `this` has the same place, and is visited first.
        let mut found = None;
        for (body, scope) in self.bodies(span) {
            body.walk(&mut |expr| {
                let ty = self.typed.derivation.types[expr.id];
                if expr.span == span && !ty.has_error() {
                    found = Some((span, ty, scope));
                }
            });
        }
        found
    }

    /// Each local and lambda parameter in the bodies at `range` that has a type.
    pub(crate) fn variables(&self, range: Span) -> Vec<Variable<'a>> {
        let (derivation, mut found) = (&self.typed.derivation, Vec::new());
        for (body, scope) in self.bodies(range) {
            body.walk(&mut |expr| {
                let (binders, types) = match expr.kind {
                    ExprKind::Let { local, .. } => (
                        std::slice::from_ref(local),
                        derivation.locals.get(&expr.id).map(std::slice::from_ref),
                    ),
                    ExprKind::Lambda { params, .. } => {
                        (params, derivation.lambdas.get(&expr.id).map(|l| l.params))
                    }
                    _ => return,
                };
                let typed =
                    binders.iter().zip(types.unwrap_or_default()).filter(|(_, ty)| !ty.has_error());
                found.extend(typed.map(|(binder, &ty)| Variable {
                    name: binder.name.span,
                    is_written: binder.written.is_some(),
                    ty,
                    scope,
                }));
            });
        }
        found
    }
}

pub(crate) struct Variable<'a> {
    pub name: Span,
    pub is_written: bool,
    pub ty: Ty<'a>,
    pub scope: Scope<'a>,
}
