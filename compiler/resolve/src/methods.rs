//! Numbering the methods, and resolving their signatures and bodies.

use fgj_lower::{Place, Synthetic, in_static_scope};
use fgj_source::{FileId, Span};
use fgj_syntax::ast::Modifier;
use fgj_syntax::{Ident, ast, errors};
use fgj_types::{
    Annotations, Binder, ClassId, Expr, ExprId, ExprKind, Method, MethodId, Native, Param,
    TypeParam, Written,
};

use crate::constructors::is_constructor_with_result;
use crate::members::AdmittedMethods;
use crate::resolver::Resolver;
use crate::types::TypeScope;

impl<'a> Resolver<'a> {
    /// Enters each method without its annotations and its body, so that any body can name it.
    pub fn number_methods(&mut self, admitted: &AdmittedMethods<'a>) {
        self.program.declared_method.reserve(admitted.len());
        self.program.methods.reserve(admitted.len());
        self.method_syntax.reserve(admitted.len());
        for (class, syntax) in self.declarations() {
            let (first, gap) =
                (self.program.methods.len(), self.placeholder(syntax.span, ExprKind::Error));
            for method in syntax.methods() {
                let kept = admitted.get(&(class, method.name.symbol));
                if kept.is_some_and(|kept| std::ptr::eq(kept.syntax, method)) {
                    self.enter(self.outline(class, method, gap), method);
                }
            }
            self.enter_constructor(class, syntax, gap);
            let ids = (first..self.program.methods.len()).map(MethodId::from_usize);
            self.program.classes[class].methods = self.arena.alloc_slice_fill_iter(ids);
        }
        for id in self.program.methods.indices() {
            let Method { class, name, .. } = self.program[id];
            if admitted.get(&(class, name.symbol)).is_some_and(|kept| kept.overrides) {
                let above = self.program.inherited_declarations(class, name.symbol);
                self.program.methods[id].overrides = self.arena.alloc_slice_copy(&above);
            }
        }
    }

    fn enter(&mut self, method: Method<'a>, syntax: &'a ast::Method<'a>) {
        let key = (method.class, method.name.symbol);
        self.program.declared_method.insert(key, self.program.methods.push(method));
        self.method_syntax.push(syntax);
    }

    fn placeholder(&self, span: Span, kind: ExprKind<'a>) -> &'a Expr<'a> {
        self.arena.alloc(Expr { id: ExprId::from_raw(0), span, kind })
    }

    /// `gap` stands for its body, if it has one.
    fn outline(&self, class: ClassId, syntax: &ast::Method<'a>, gap: &'a Expr<'a>) -> Method<'a> {
        let absent = || self.placeholder(syntax.body.span, ExprKind::Abstract);
        Method {
            name: syntax.name,
            class,
            span: syntax.span,
            params: self.arena.alloc_slice_fill_iter(syntax.params.items.iter().map(|p| p.name)),
            written: Annotations { generics: None, params: &[], result: None },
            body: if syntax.has_body() { gap } else { absent() },
            overrides: &[],
            is_static: syntax.modifiers.has(Modifier::Static),
            is_private: syntax.modifiers.has(Modifier::Private),
            is_synthetic: false,
        }
    }

    /// Their syntax is the constructor's name, with no parameters and no body.
    fn enter_constructor(&mut self, class: ClassId, syntax: &ast::Class<'a>, gap: &'a Expr<'a>) {
        let Some(constructor) = self.constructors.get_mut(class) else { return };
        constructor.first_method = self.program.methods.next_idx();
        let is_taken = self.method_names.contains(&syntax.header.name.symbol);
        let methods = constructor.methods(&mut self.program, class, is_taken);
        let (arena, program) = (self.arena, &self.program);
        let generics =
            &*arena.alloc_slice_fill_iter(program[class].generics.iter().map(|&generic| {
                TypeParam { bound: in_static_scope(program, generic.bound), ..generic }
            }));
        for Synthetic { name, params, result } in methods {
            let stand_in = arena.alloc(ast::Method::without_text(arena, name));
            let method = Method {
                span: syntax.constructors().next().map_or(name.span, |written| written.span),
                params: arena.alloc_slice_fill_iter(params.iter().map(|param| param.name)),
                written: Annotations {
                    generics: Some(generics),
                    params: arena.alloc_slice_fill_iter(params.iter().map(|param| param.written)),
                    result: Some(result),
                },
                is_static: true,
                is_synthetic: true,
                ..self.outline(class, stand_in, gap)
            };
            self.enter(method, stand_in);
        }
    }

    pub fn resolve_methods(&mut self) {
        for (class, syntax) in self.declarations() {
            let mut types = self.class_scope(class);
            let mut ids = self.program[class].methods.iter().copied().peekable();
            for method in syntax.methods() {
                match ids.next_if(|&id| std::ptr::eq(self.method_syntax[id], method)) {
                    Some(id) => {
                        let (written, body) = self.method(class, method, &mut types);
                        self.program.methods[id].written = self.as_in_object(id, written);
                        self.program.methods[id].body = body;
                    }
                    None if is_constructor_with_result(syntax.header, method) => {}
                    None => {
                        self.only_for_errors(|resolver| resolver.method(class, method, &mut types))
                    }
                }
            }
            if ids.peek().is_some() {
                types.params.values_mut().for_each(|ty| *ty = in_static_scope(&self.program, *ty));
                for (position, id) in ids.enumerate() {
                    self.program.methods[id].body = self.lower_constructor(class, position, &types);
                }
            }
        }
    }

    /// `of_class` is the scope of the class, before and after.
    fn method(
        &mut self,
        class: ClassId,
        syntax: &ast::Method<'a>,
        of_class: &mut TypeScope<'a>,
    ) -> (Annotations<'a>, &'a Expr<'a>) {
        let (place, types) = match syntax.modifiers.has(Modifier::Static) {
            true => (Place::StaticMethod(class), &mut self.empty_scope(Some(class))),
            false => (Place::Method(class), of_class),
        };
        let own_generics = ast::items(syntax.generics).iter().map(|generic| generic.name.symbol);
        let hidden: Vec<_> =
            own_generics.map(|name| (name, types.params.get(&name).copied())).collect();
        let generics = self.declare_generics(syntax.generics, Param::Method, types);
        let params = syntax.params.items.iter();
        let written = Annotations {
            generics: syntax.generics.and(Some(self.order_bounds(generics))),
            params: self.arena.alloc_slice_fill_iter(
                params.clone().map(|p| p.ty.map(|ty| self.written(ty, types))),
            ),
            result: syntax.result.map(|ty| self.written(ty, types)),
        };
        let is_void = syntax.result.zip(written.result).is_some_and(|(syntax, written)| {
            written.ty.has_error() && self.text(syntax.name) == "void"
        });
        let binders =
            params.zip(written.params).map(|(p, &written)| Binder { name: p.name, written });
        // What else is wrong in a `void` method follows from its being one.
        let body = match is_void && syntax.has_body() {
            true => self.error_node(syntax.body.span),
            false => self.lower(place, binders, syntax.body, types),
        };
        for (name, of_class) in hidden {
            match of_class {
                Some(ty) => types.params.insert(name, ty),
                None => types.params.remove(&name),
            };
        }
        (written, body)
    }

    fn error_node(&mut self, span: Span) -> &'a Expr<'a> {
        let id = ExprId::from_usize(self.program.expr_count);
        self.program.expr_count += 1;
        self.arena.alloc(Expr { id, span, kind: ExprKind::Error })
    }

    /// The result of a method of Java's `Object`. Ours has none, but a class may declare them.
    pub fn result_in_object(&self, name: Ident, arity: usize) -> Option<Native> {
        match (self.text(name), arity) {
            ("toString", 0) => Some(Native::String),
            ("hashCode", 0) => Some(Native::Int),
            ("equals", 1) => Some(Native::Bool),
            _ => None,
        }
    }

    /// A method that Java takes to override one of `Object` has the types that it has there.
    fn as_in_object(&self, id: MethodId, mut written: Annotations<'a>) -> Annotations<'a> {
        let (method, modifiers) = (&self.program[id], self.method_syntax[id].modifiers);
        let overrides = modifiers.has(Modifier::Override);
        if (overrides || modifiers.has(Modifier::Public) && method.params.is_empty())
            && !method.is_static
            && method.overrides.is_empty()
            && let Some(result) = self.result_in_object(method.name, method.params.len())
            && let Some(result) = self.program.native_type(result)
        {
            let implied = |ty| Some(Written { ty, span: method.name.span });
            let params = written.params.iter().map(|p| p.or(implied(self.program.types.object())));
            written.params = self.arena.alloc_slice_fill_iter(params);
            written.result = written.result.or(implied(result));
        }
        written
    }

    /// The main expression is the one in the file `chosen`, or else the only one.
    pub fn resolve_main(&mut self, files: &[ast::File<'a>], chosen: Option<FileId>) {
        let types = self.empty_scope(None);
        let mut first: Option<Span> = None;
        for main in files.iter().filter_map(|file| file.main) {
            let is_chosen = chosen == Some(main.span.file);
            if is_chosen || chosen.is_none() && first.is_none() {
                self.program.main = Some(self.lower(Place::Main, [], main, &types));
            } else {
                self.only_for_errors(|resolver| resolver.lower(Place::Main, [], main, &types));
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
}
