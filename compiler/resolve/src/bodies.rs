//! Resolving methods and expressions.

use fgj_source::{FileId, Span};
use fgj_syntax::{Ident, Literal, Symbol, ast, errors};
use fgj_types::{
    Annotations, ClassId, Expr, ExprId, ExprKind, Method, MethodId, Param, TyKind, TypeArgs,
    Written,
};
use rustc_hash::FxHashMap;

use crate::members::AdmittedMethods;
use crate::resolver::Resolver;
use crate::types::{Need, TypeScope};
use crate::unknown_members::UnknownMember;

/// The names that an expression can see.
pub(crate) struct Scope<'s, 'a> {
    pub types: &'s TypeScope<'a>,
    pub params: &'a [Ident],
    /// A parameter that is declared twice has no position.
    positions: FxHashMap<Symbol, Option<u32>>,
    param_types: &'a [Option<Written<'a>>],
}

impl<'a> Resolver<'a> {
    pub fn resolve_methods(&mut self, admitted: AdmittedMethods<'a>) {
        self.program.methods.reserve(self.method_syntax.len());
        for (class, syntax) in self.declarations() {
            let mut types = self.class_scope(class);
            for method in syntax.methods() {
                let next = self.method_syntax.get(self.program.methods.next_idx());
                if next.is_some_and(|&next| std::ptr::eq(next, method)) {
                    let name = method.name.symbol;
                    let above = admitted[&(class, name)].overridden_in;
                    let overrides = above.map(|owner| self.program.declared_method[&(owner, name)]);
                    let method = self.method(class, method, overrides, &mut types);
                    self.program.methods.push(method);
                } else {
                    self.only_for_errors(|resolver| {
                        resolver.method(class, method, None, &mut types)
                    });
                }
            }
        }
    }

    /// The main expression is the one in the file `chosen`, or else the only one.
    pub fn resolve_main(&mut self, files: &[ast::File<'a>], chosen: Option<FileId>) {
        let types = self.empty_scope(None);
        let scope =
            Scope { types: &types, params: &[], positions: <_>::default(), param_types: &[] };
        let mut first: Option<Span> = None;
        for main in files.iter().filter_map(|file| file.main) {
            let is_chosen = chosen == Some(main.span.file);
            if is_chosen || chosen.is_none() && first.is_none() {
                self.program.main = Some(self.boxed(main, &scope));
            } else {
                self.only_for_errors(|resolver| resolver.expr(main, &scope));
            }
            match first {
                _ if is_chosen => {}
                Some(first) => self.diagnostics.push(errors::second_main(main.span, first)),
                None => first = Some(main.span),
            }
        }
    }

    /// Resolves something that is left out of the program.
    fn only_for_errors<T>(&mut self, resolve: impl FnOnce(&mut Self) -> T) {
        let expr_count = self.program.expr_count;
        resolve(self);
        self.program.expr_count = expr_count;
    }

    /// `types` is the scope of the class, before and after.
    fn method(
        &mut self,
        class: ClassId,
        syntax: &ast::Method<'a>,
        overrides: Option<MethodId>,
        types: &mut TypeScope<'a>,
    ) -> Method<'a> {
        let own_generics = ast::items(syntax.generics).iter().map(|generic| generic.name.symbol);
        let hidden: Vec<_> =
            own_generics.map(|name| (name, types.params.get(&name).copied())).collect();
        let arena = self.arena;
        let generics = self.declare_generics(syntax.generics, Param::Method, types);
        let written_params = syntax.params.items.iter();
        let params = &*arena.alloc_slice_fill_iter(written_params.clone().map(|param| param.name));
        let written = Annotations {
            generics: syntax.generics.and(Some(generics)),
            params: arena.alloc_slice_fill_iter(
                written_params.map(|param| param.ty.map(|ty| self.written(ty, types))),
            ),
            result: syntax.result.map(|ty| self.written(ty, types)),
        };
        let positions = self.positions(params);
        let scope = Scope { types, params, positions, param_types: written.params };
        let body = self.boxed(syntax.body, &scope);
        self.unknown_variables = FxHashMap::default();
        for (name, of_class) in hidden {
            match of_class {
                Some(ty) => types.params.insert(name, ty),
                None => types.params.remove(&name),
            };
        }
        let overrides = arena.alloc_slice_fill_iter(overrides);
        Method {
            name: syntax.name,
            class,
            span: syntax.span,
            params,
            written,
            body,
            overrides,
            is_static: false,
            is_private: false,
        }
    }

    fn positions(&mut self, params: &[Ident]) -> FxHashMap<Symbol, Option<u32>> {
        let mut positions = FxHashMap::default();
        for (&param, position) in params.iter().zip(0u32..) {
            if let Some(first) = positions.insert(param.symbol, Some(position)) {
                positions.insert(param.symbol, None);
                if let Some(first) = first {
                    self.report_duplicate("parameter", param, params[first as usize]);
                }
            }
        }
        positions
    }

    fn boxed(&mut self, expr: &ast::Expr<'a>, scope: &Scope<'_, 'a>) -> &'a Expr<'a> {
        self.arena.alloc(self.expr(expr, scope))
    }

    fn exprs(&mut self, exprs: &[&ast::Expr<'a>], scope: &Scope<'_, 'a>) -> &'a [Expr<'a>] {
        self.arena.alloc_slice_fill_iter(exprs.iter().map(|expr| self.expr(expr, scope)))
    }

    fn expr(&mut self, expr: &ast::Expr<'a>, scope: &Scope<'_, 'a>) -> Expr<'a> {
        let kind = match expr.kind {
            ast::ExprKind::This => self.this(expr.span, scope),
            ast::ExprKind::Var(name) => self.variable(name, scope),
            ast::ExprKind::Field { receiver, name } => {
                let receiver = self.boxed(receiver, scope);
                self.member(receiver, name, None, scope, ExprKind::Field { receiver, name })
            }
            ast::ExprKind::Call { receiver, name, type_args, args } => {
                let receiver = self.boxed(receiver, scope);
                let (type_args, args) = (self.type_args(type_args, scope), self.exprs(args, scope));
                let call = ExprKind::Call { receiver, name, type_args, args };
                self.member(receiver, name, Some(args.len()), scope, call)
            }
            ast::ExprKind::New { name, type_args, args } => {
                let args = self.exprs(args, scope);
                self.creation(expr.span, name, type_args, args, scope).unwrap_or(ExprKind::Error)
            }
            ast::ExprKind::Cast { target, operand } => {
                let operand = self.boxed(operand, scope);
                match self.class_type(target, scope.types, Some(Need::Cast)) {
                    ty if ty.kind() == TyKind::Error => ExprKind::Error,
                    ty => ExprKind::Cast { target: Written { ty, span: target.span }, operand },
                }
            }
            ast::ExprKind::Literal(value) => self.literal(value, scope).unwrap_or(ExprKind::Error),
            ast::ExprKind::Conditional { condition, then, otherwise } => ExprKind::Conditional {
                condition: self.boxed(condition, scope),
                then: self.boxed(then, scope),
                otherwise: self.boxed(otherwise, scope),
            },
            ast::ExprKind::Error => ExprKind::Error,
        };
        self.program.expr_count += 1;
        Expr { id: ExprId::from_usize(self.program.expr_count - 1), span: expr.span, kind }
    }

    pub fn type_args(
        &mut self,
        list: Option<&ast::TypeArgs<'a>>,
        scope: &Scope<'_, 'a>,
    ) -> TypeArgs<'a> {
        let types = list?.items.iter();
        Some(self.arena.alloc_slice_fill_iter(types.map(|ty| self.written(ty, scope.types))))
    }

    fn this(&mut self, span: Span, scope: &Scope) -> ExprKind<'a> {
        match scope.types.class {
            Some(class) if !self.classes[class].doubtful => return ExprKind::This,
            Some(_) => {}
            None => self.report_this_in_main(span),
        }
        ExprKind::Error
    }

    fn variable(&mut self, name: Ident, scope: &Scope<'_, 'a>) -> ExprKind<'a> {
        let Some(position) = scope.positions.get(&name.symbol) else {
            self.report_unknown_variable(name, scope);
            return ExprKind::Error;
        };
        position.map_or(ExprKind::Error, ExprKind::Var)
    }

    /// `access` itself, if some class declares such a member. A field has no arity.
    fn member(
        &mut self,
        receiver: &Expr,
        name: Ident,
        arity: Option<usize>,
        scope: &Scope,
        access: ExprKind<'a>,
    ) -> ExprKind<'a> {
        if !scope.types.in_library && self.doubtful_names.contains(&name.symbol) {
            return ExprKind::Error;
        }
        let is_declared = match arity {
            Some(arity) => self.method_shapes.contains(&(name.symbol, arity)),
            None => self.field_names.contains(&name.symbol),
        };
        if is_declared {
            return access;
        }
        let class_of = |ty: fgj_types::Ty| ty.as_class().map(|(class, _)| class);
        let receiver = match receiver.kind {
            ExprKind::Error => return ExprKind::Error,
            ExprKind::This => scope.types.class,
            ExprKind::New { class, .. } => Some(class),
            ExprKind::Cast { target: Written { ty, .. }, .. } | ExprKind::Literal { ty, .. } => {
                class_of(ty)
            }
            ExprKind::Var(position) => match scope.param_types[position as usize] {
                Some(written) if written.ty.kind() == TyKind::Error => return ExprKind::Error,
                written => written.and_then(|written| class_of(written.ty)),
            },
            _ => None,
        };
        self.unknown_members.push(UnknownMember { name, arity, receiver });
        ExprKind::Error
    }

    fn literal(&self, value: Literal<'a>, scope: &Scope) -> Option<ExprKind<'a>> {
        let name = self.program.names.get(value.class_name())?;
        let class = &self.program[self.class_named(name, scope.types.in_library)?];
        class.native.map(|_| ExprKind::Literal { value, ty: class.self_type })
    }
}
