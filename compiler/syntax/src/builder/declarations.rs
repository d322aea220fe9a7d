//! Building headers, members and types.

use bumpalo::collections::Vec as BumpVec;
use fgj_source::{Code, Diagnostic, Span};

use super::{Body, Builder};
use crate::ast::{
    Constructor, Expr, Field, Generics, Header, Member, Method, Modifier, Modifiers, Param, Params,
    Type, TypeArgs, TypeParam, items,
};
use crate::lexer::Token;
use crate::{Form, Ident, context, errors};

/// `extends` or `implements`, and the types after it.
type Clause<'a> = Option<(Token, BumpVec<'a, &'a Type<'a>>)>;

impl<'a> Builder<'_, 'a> {
    pub fn header(
        &mut self,
        modifiers: Modifiers<'a>,
        keyword: Token,
        name: Ident,
        generics: Option<&'a Generics<'a>>,
        extends: Clause<'a>,
        implements: Clause<'a>,
    ) -> &'a Header<'a> {
        let is_interface = self.word(keyword.span) == "interface";
        let implements_word = implements.as_ref().map(|(word, _)| word.span);
        let [extended, implemented] = [extends, implements]
            .map(|clause| clause.map_or(&[][..], |(_, types)| types.into_bump_slice()));
        let last = extended.iter().chain(implemented).map(|ty| ty.span).next_back();
        let last = last.or(generics.map(|list| list.span)).unwrap_or(name.span);
        let error = match (implements_word, extended) {
            (Some(word), _) if is_interface => Some(
                Diagnostic::new(Code::Interface, "an interface extends other interfaces")
                    .label(word, "write `extends`"),
            ),
            (_, [_, second, ..]) if !is_interface => Some(errors::lacks(
                "multiple inheritance",
                second.span,
                "extend one class, and name interfaces after `implements`",
            )),
            _ => None,
        };
        let broken = error.is_some();
        self.diagnostics.extend(error);
        if let Some(word) = is_interface.then_some(keyword.span).or(implements_word) {
            self.uses(Form::Interface, word);
        }
        let (superclass, interfaces) = match is_interface {
            true => (None, extended),
            false => (extended.first().copied(), implemented),
        };
        let span = modifiers.to(keyword.span.to(last));
        let header = Header {
            span,
            modifiers,
            is_interface,
            name,
            generics,
            superclass,
            interfaces,
            broken,
        };
        self.alloc(header)
    }

    pub fn modifiers(&mut self, tokens: &[Token]) -> Modifiers<'a> {
        if tokens.is_empty() {
            return Modifiers::default();
        }
        Modifiers(self.arena.alloc_slice_fill_iter(tokens.iter().map(|&Token { span, .. }| {
            let word = self.word(span);
            let (form, modifier) = match context::modifier(word) {
                Some(modifier) => (Form::Modifier, modifier),
                None if word == "@Override" => (Form::Annotation, Modifier::Override),
                None => (Form::Annotation, Modifier::Inert),
            };
            (modifier, self.uses(form, span))
        })))
    }

    /// Those of a parameter or a local, which leave nothing in the tree.
    pub fn variable_modifiers(&mut self, tokens: &[Token]) {
        for &(modifier, span) in self.modifiers(tokens).0 {
            if !matches!(modifier, Modifier::Final | Modifier::Inert) {
                self.diagnostics.push(errors::misplaced_modifier(
                    self.word(span),
                    span,
                    "a variable",
                ));
            }
        }
    }

    pub fn take_members(&mut self) -> &'a [Member<'a>] {
        self.arena.alloc_slice_fill_iter(self.members.drain(..))
    }

    pub fn fields(&mut self, modifiers: Modifiers<'a>, ty: &'a Type<'a>, names: BumpVec<Ident>) {
        if let [_, second, ..] = names[..] {
            self.uses(Form::FieldList, second.span);
        }
        for name in names {
            self.members.push(Member::Field(self.alloc(Field { modifiers, ty, name })));
        }
    }

    pub fn constructor_with_class_params(
        &mut self,
        modifiers: Modifiers<'a>,
        name: Ident,
        class_params: &'a TypeArgs<'a>,
        params: &'a Params<'a>,
        body: &'a Expr<'a>,
    ) {
        let (span, class_params) = (modifiers.to(name.span.to(body.span)), Some(class_params));
        let constructor = Constructor { span, modifiers, name, class_params, params, body };
        self.members.push(Member::Constructor(self.alloc(constructor)));
    }

    /// A constructor has no types before its name, and a body that ends without a `return`.
    pub fn method_or_constructor(
        &mut self,
        modifiers: Modifiers<'a>,
        generics: Option<&'a Generics<'a>>,
        result: Option<&'a Type<'a>>,
        name: Ident,
        params: &'a Params<'a>,
        Body { span: last, expr: body }: Body<'a>,
    ) {
        let first = generics.map(|list| list.span).or(result.map(|ty| ty.span));
        let span = modifiers.to(first.unwrap_or(name.span).to(last));
        self.members.push(if first.is_none() && body.goes_on && !body.has_return() {
            let class_params = None;
            let constructor = Constructor { span, modifiers, name, class_params, params, body };
            Member::Constructor(self.alloc(constructor))
        } else {
            Member::Method(self.alloc(Method {
                span,
                modifiers,
                generics,
                result,
                name,
                params,
                body,
            }))
        });
    }

    /// Makes these the parameters in scope.
    pub fn set_params(&mut self, params: &[Param]) {
        self.hiding.clear();
        for &Param { name, .. } in params {
            let is_literal = matches!(self.word(name.span), "true" | "false");
            if (is_literal || self.is_java_name(name)) && !self.hiding.contains(&name.symbol) {
                self.hiding.push(name.symbol);
            }
        }
    }

    pub fn ty(&mut self, name: Ident, args: Option<&'a TypeArgs<'a>>) -> &'a Type<'a> {
        self.mentions_class(name);
        let span = args.map_or(name.span, |list| name.span.to(list.span));
        self.alloc(Type { span, name, args: items(args) })
    }

    pub fn type_param(
        &mut self,
        name: Ident,
        bounds: Option<BumpVec<'a, &'a Type<'a>>>,
    ) -> TypeParam<'a> {
        let bounds = bounds.map_or(&[][..], BumpVec::into_bump_slice);
        if let [first, .., last] = bounds {
            self.uses(Form::IntersectionBound, Span::to(first.span, last.span));
        }
        if self.is_java_name(name) && !self.own_java_names.contains(&name.symbol) {
            self.own_java_names.push(name.symbol);
        }
        TypeParam { name, bounds }
    }
}
