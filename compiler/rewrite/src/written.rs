//! Finding the types that are written in a declaration.

use fgj_syntax::ast::{self, Class, Expr, ExprKind, Generics, Member, Params, Type};

/// Collects types, with all the types inside them.
#[derive(Default)]
pub(crate) struct Types<'a>(Vec<&'a Type<'a>>);

impl<'a> Types<'a> {
    pub fn add(&mut self, types: impl IntoIterator<Item = &'a Type<'a>>) {
        for ty in types {
            self.0.push(ty);
            self.add(ty.args.iter().copied());
        }
    }

    pub fn header(&mut self, class: &Class<'a>) {
        self.generics(class.header.generics);
        self.add(class.header.superclass);
        self.add(class.header.interfaces.iter().copied());
    }

    pub fn member(&mut self, member: Member<'a>) {
        match member {
            Member::Field(field) => self.add([field.ty]),
            Member::Constructor(constructor) => {
                self.add(ast::items(constructor.class_params).iter().copied());
                self.params(constructor.params);
                self.body(constructor.body);
            }
            Member::Method(method) => {
                self.generics(method.generics);
                self.add(method.result);
                self.params(method.params);
                self.body(method.body);
            }
        }
    }

    pub fn body(&mut self, body: &'a Expr<'a>) {
        body.walk(&mut |expr| match expr.kind {
            ExprKind::Cast { target: ty, .. }
            | ExprKind::InstanceOf { class: ty, .. }
            | ExprKind::Local { ty, .. } => self.add([ty]),
            ExprKind::Lambda { params, .. } => self.params(params),
            _ => self.add(ast::items(type_args(expr)).iter().copied()),
        });
    }

    fn generics(&mut self, generics: Option<&Generics<'a>>) {
        self.add(ast::items(generics).iter().flat_map(|generic| generic.bounds).copied());
    }

    fn params(&mut self, params: &Params<'a>) {
        self.add(params.items.iter().filter_map(|param| param.ty));
    }

    /// In the order of the text. The type of `int x, y;` is there once.
    pub fn finish(mut self) -> Vec<&'a Type<'a>> {
        self.0.sort_by_key(|ty| ty.span);
        self.0.dedup_by_key(|ty| ty.span);
        self.0
    }
}

/// Those of a call or `new`.
pub(crate) fn type_args<'a>(expr: &Expr<'a>) -> Option<&'a ast::TypeArgs<'a>> {
    match expr.kind {
        ExprKind::Call { type_args, .. }
        | ExprKind::BareCall { type_args, .. }
        | ExprKind::New { type_args, .. } => type_args,
        _ => None,
    }
}
