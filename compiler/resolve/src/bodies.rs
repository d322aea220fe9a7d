//! Answering what lowering asks about the names in a body.

use fgj_lower::{Constructors, Place};
use fgj_source::{Diagnostic, Span};
use fgj_syntax::{Extension, Form, Ident, Symbol, ast};
use fgj_types::{Binder, ClassId, Expr, ExprKind, Program, TyKind, Written};

use crate::resolver::Resolver;
use crate::types::{Need, TypeScope};
use crate::unknown_members::UnknownMember;

/// The resolver, at a place where these type names can be seen.
pub(crate) struct InScope<'r, 'a> {
    pub resolver: &'r mut Resolver<'a>,
    pub types: &'r TypeScope<'a>,
    pub constructors: &'r Constructors<'a>,
}

impl<'a> Resolver<'a> {
    fn in_scope<T>(
        &mut self,
        types: &TypeScope<'a>,
        work: impl FnOnce(&mut InScope<'_, 'a>) -> T,
    ) -> T {
        let constructors = std::mem::take(&mut self.constructors);
        let result = work(&mut InScope { resolver: self, types, constructors: &constructors });
        self.constructors = constructors;
        self.unknown_variables.clear();
        result
    }

    pub fn lower(
        &mut self,
        place: Place,
        params: impl IntoIterator<Item = Binder<'a>>,
        body: &ast::Expr<'a>,
        types: &TypeScope<'a>,
    ) -> &'a Expr<'a> {
        self.in_scope(types, |scope| fgj_lower::body(scope, place, params, body))
    }

    /// The body of one of the methods that a constructor becomes.
    pub fn lower_constructor(
        &mut self,
        class: ClassId,
        position: usize,
        types: &TypeScope<'a>,
    ) -> &'a Expr<'a> {
        self.in_scope(types, |scope| scope.constructors.body(scope, class, position))
    }
}

impl<'a> fgj_lower::Resolver<'a> for InScope<'_, 'a> {
    fn program(&self) -> &Program<'a> {
        &self.resolver.program
    }

    fn program_mut(&mut self) -> &mut Program<'a> {
        &mut self.resolver.program
    }

    fn report(&mut self, error: Diagnostic) {
        self.resolver.diagnostics.push(error);
    }

    fn uses(&mut self, form: Form, span: Span) {
        if !self.types.in_library {
            self.resolver.extensions.push(Extension { form, span });
        }
    }

    fn ty(&mut self, ty: &ast::Type<'a>) -> Written<'a> {
        self.resolver.written(ty, self.types)
    }

    fn cast_target(&mut self, target: &ast::Type<'a>) -> Option<Written<'a>> {
        let ty = self.resolver.class_type(target, self.types, Some(Need::Cast));
        (ty.kind() != TyKind::Error).then_some(Written { ty, span: target.span })
    }

    fn class(&mut self, name: Ident) -> Option<ClassId> {
        let class = self.resolver.find_class(name, self.types, Some(Need::Test))?;
        (!self.is_doubtful_class(class)).then_some(class)
    }

    fn declares_type(&self, name: Symbol) -> bool {
        let class = self.resolver.class_named(name, self.types.in_library);
        self.types.params.contains_key(&name)
            || class.is_some_and(|c| !self.program()[c].in_library)
    }

    fn function_class(&self, arity: usize) -> Option<ClassId> {
        let names: &[_] = match arity {
            0 => &["Supplier"],
            1 => &["Function"],
            2 => &["BiFunction", "Function2"],
            _ => &[],
        };
        let mut names = names.iter().filter_map(|name| self.program().names.get(name));
        names.find_map(|name| self.resolver.class_named(name, true))
    }

    fn creation(
        &mut self,
        span: Span,
        name: Ident,
        type_args: Option<&ast::TypeArgs<'a>>,
        args: &'a [Expr<'a>],
    ) -> ExprKind<'a> {
        self.new_object(span, name, type_args, args).unwrap_or(ExprKind::Error)
    }

    fn has_member(&mut self, name: Symbol, arity: Option<usize>) -> bool {
        let Some(arity) = arity else { return self.resolver.field_names.contains(&name) };
        let is_called = self.resolver.method_shapes.get_mut(&(name, arity));
        is_called.map(|is_called| *is_called = true).is_some()
    }

    fn is_doubtful(&self, name: Symbol) -> bool {
        !self.types.in_library && self.resolver.doubtful_names.contains(&name)
    }

    fn is_doubtful_class(&self, class: ClassId) -> bool {
        self.resolver.classes[class].doubtful
    }

    fn unknown_member(&mut self, name: Ident, arity: Option<usize>, receiver: Option<ClassId>) {
        self.resolver.unknown_members.push(UnknownMember { name, arity, receiver });
    }

    fn unknown_variable(&mut self, name: Ident, variables: &[Binder]) {
        self.resolver.report_unknown_variable(name, self.types.class, variables);
    }
}
