//! Resolving written types and type parameters.

use fgj_source::{Code, Diagnostic, Span};
use fgj_syntax::errors::count;
use fgj_syntax::{Ident, Symbol, ast};
use fgj_types::{ClassId, Param, Ty, TyKind, TypeParam, Written};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::resolver::{Resolver, list};

/// The type names that can be seen from a place.
pub(crate) struct TypeScope<'a> {
    /// The main expression has none.
    pub class: Option<ClassId>,
    pub in_library: bool,
    /// A type parameter whose bound is at fault stands for the error type.
    pub params: FxHashMap<Symbol, Ty<'a>>,
}

/// Why a name must be a class, and not a type parameter.
#[derive(Clone, Copy)]
pub(crate) enum Need {
    Superclass,
    Bound,
    Cast,
    /// After `instanceof`, or before a static member.
    Test,
    New,
}

impl<'a> Resolver<'a> {
    pub fn empty_scope(&self, class: Option<ClassId>) -> TypeScope<'a> {
        let in_library = class.is_some_and(|class| self.program[class].in_library);
        TypeScope { class, in_library, params: FxHashMap::default() }
    }

    pub fn class_scope(&self, class: ClassId) -> TypeScope<'a> {
        let params = self.classes[class].type_params.iter().copied().collect();
        TypeScope { params, ..self.empty_scope(Some(class)) }
    }

    /// Brings type parameters into `scope`, where their bounds can see them all.
    pub fn declare_generics(
        &mut self,
        generics: Option<&'a ast::Generics<'a>>,
        param: fn(u32) -> Param,
        scope: &mut TypeScope<'a>,
    ) -> &'a [TypeParam<'a>] {
        let written = ast::items(generics);
        for (generic, position) in written.iter().zip(0..) {
            let ty = self.program.types.param(param(position));
            if scope.params.insert(generic.name.symbol, ty).is_some() {
                self.report_duplicate_generic(generic.name, written, scope);
                scope.params.insert(generic.name.symbol, self.program.types.error());
            }
        }
        let mut declared = SmallVec::<[_; 4]>::new();
        for generic in written {
            let object = self.program.types.object();
            let mut bound = self.bound(generic.bounds, scope);
            if bound.kind() == TyKind::Error {
                scope.params.insert(generic.name.symbol, bound);
                bound = object;
            }
            let name = self.arena.alloc_str(self.text(generic.name));
            let span =
                generic.name.span.to(generic.bounds.last().map_or(generic.name.span, |b| b.span));
            declared.push(TypeParam { name, bound, span: Some(span) });
        }
        self.arena.alloc_slice_copy(&declared)
    }

    /// An intersection is left in the order in which it is written.
    fn bound(&mut self, written: &[&ast::Type<'a>], scope: &TypeScope<'a>) -> Ty<'a> {
        let mut conjuncts = SmallVec::<[Ty; 2]>::new();
        for ty in written {
            let mut conjunct = self.class_type(ty, scope, Some(Need::Bound));
            if let Some((class, _)) = conjunct.as_class().filter(|_| !conjuncts.is_empty()) {
                let earlier =
                    conjuncts.iter().position(|c| c.as_class().is_some_and(|c| c.0 == class));
                if let Some(earlier) = earlier {
                    self.report_duplicate("bound", ty.name, written[earlier].name);
                    conjunct = self.program.types.error();
                } else if !self.program.is_interface(class) {
                    let message = format!("`{}` is a class", self.text(ty.name));
                    let error = Diagnostic::new(Code::Interface, message)
                        .label(ty.span, "only an interface can stand after `&`");
                    self.diagnostics
                        .push(error.help("a bound has at most one class, and it comes first"));
                    conjunct = self.program.types.error();
                }
            }
            conjuncts.push(conjunct);
        }
        match conjuncts[..] {
            [] => self.program.types.object(),
            [only] => only,
            _ if conjuncts.iter().any(|ty| ty.kind() == TyKind::Error) => {
                self.program.types.error()
            }
            _ => self.program.types.intersection(&conjuncts),
        }
    }

    pub fn written(&mut self, ty: &ast::Type<'a>, scope: &TypeScope<'a>) -> Written<'a> {
        Written { ty: self.ty(ty, scope), span: ty.span }
    }

    fn ty(&mut self, ty: &ast::Type<'a>, scope: &TypeScope<'a>) -> Ty<'a> {
        match scope.params.get(&ty.name.symbol) {
            Some(&param) if ty.args.is_empty() => param,
            Some(_) => {
                self.report_applied_parameter(ty);
                self.program.types.error()
            }
            None => self.class_type(ty, scope, None),
        }
    }

    /// A class type, or else the error type.
    pub fn class_type(
        &mut self,
        ty: &ast::Type<'a>,
        scope: &TypeScope<'a>,
        need: Option<Need>,
    ) -> Ty<'a> {
        match self.find_class(ty.name, scope, need) {
            Some(class) if !self.classes[class].doubtful => self.apply(class, ty, scope),
            _ => {
                for arg in ty.args {
                    self.ty(arg, scope);
                }
                self.program.types.error()
            }
        }
    }

    /// `class` at the type arguments written in `ty`, or at error types if their number is wrong.
    pub fn apply(&mut self, class: ClassId, ty: &ast::Type<'a>, scope: &TypeScope<'a>) -> Ty<'a> {
        let mut args = SmallVec::<[_; 4]>::new();
        for arg in ty.args {
            args.push(self.ty(arg, scope));
        }
        if !self.check_type_arity(class, args.len(), ty.span) {
            args =
                SmallVec::from_elem(self.program.types.error(), self.written_generics(class).len());
        }
        self.program.types.class(class, &args)
    }

    /// There is no `need` where a type parameter could have stood as well.
    pub fn find_class(
        &mut self,
        name: Ident,
        scope: &TypeScope<'a>,
        need: Option<Need>,
    ) -> Option<ClassId> {
        if let Some(need) = need
            && scope.params.contains_key(&name.symbol)
        {
            self.report_not_a_class(name, need);
            return None;
        }
        let class = self.class_named(name.symbol, scope.in_library);
        if class.is_none() {
            let of_class = scope.class.map_or(&[][..], |class| self.written_generics(class));
            let hidden =
                self.suggester.afford(of_class).find(|generic| generic.name.symbol == name.symbol);
            match hidden {
                Some(generic) => self.report_in_static(name, generic.name),
                None => self.report_unknown_class(name, need.is_none().then_some(scope)),
            }
        }
        class
    }

    pub fn check_type_arity(&mut self, class: ClassId, given: usize, span: Span) -> bool {
        let fits = self.written_generics(class).len() == given;
        if !fits && !self.classes[class].doubtful {
            self.report_type_arity(class, given, span);
        }
        fits
    }

    fn written_generics(&self, class: ClassId) -> &'a [ast::TypeParam<'a>] {
        ast::items(self.classes[class].syntax.and_then(|class| class.header.generics))
    }

    #[cold]
    fn report_type_arity(&mut self, class: ClassId, given: usize, span: Span) {
        let (name, generics) = (self.program.class_name(class), self.written_generics(class));
        let message = format!("`{name}` takes {}", count(generics.len(), "type argument"));
        let mut error = Diagnostic::new(Code::TypeArgumentCount, message)
            .label(span, format!("given {}", count(given, "type argument")));
        if !generics.is_empty() {
            let params = list(generics.iter().map(|generic| self.text(generic.name)));
            error = error.note(format!("it is declared as `{name}<{params}>`"));
        }
        if given == 0 {
            error = error.help(
                "FGJ has no raw types: write the arguments, or, in a method's signature, \
                 leave the whole type out to have it inferred",
            );
        }
        self.diagnostics.push(error);
    }

    #[cold]
    fn report_in_static(&mut self, name: Ident, declared: Ident) {
        let text = self.text(name);
        let message = format!("a static method can't use its class's type parameter `{text}`");
        self.diagnostics.push(
            Diagnostic::new(Code::UnknownClass, message)
                .label(name.span, "")
                .label(declared.span, "each object has its own")
                .help(format!("declare `<{text}>` on the method, or leave the type out")),
        );
    }

    #[cold]
    fn report_applied_parameter(&mut self, ty: &ast::Type) {
        let message =
            format!("the type parameter `{}` takes no type arguments", self.text(ty.name));
        self.diagnostics.push(Diagnostic::new(Code::TypeArgumentCount, message).label(ty.span, ""));
    }

    #[cold]
    fn report_not_a_class(&mut self, name: Ident, need: Need) {
        let (message, help) = match need {
            Need::Superclass => ("a class can't extend", "keep a value of that type in a field"),
            Need::Bound => ("a bound can't be", "name a class, or use one parameter for both"),
            Need::Cast => (
                "a cast can't be to",
                "get the value at that type: from a parameter, a field, or an abstract method that each subclass implements",
            ),
            Need::Test => ("a class is needed, not", "name a class, such as its bound"),
            Need::New => ("`new` can't create", "have the caller pass in the object"),
        };
        let text = self.text(name);
        let message = format!("{message} the type parameter `{text}`");
        let error = Diagnostic::new(Code::NotAClass, message).label(name.span, "not a class");
        self.diagnostics.push(match self.class_named(name.symbol, false) {
            Some(_) => error.help(format!("the parameter hides the class `{text}`; rename it")),
            None => error.help(help),
        });
    }

    #[cold]
    fn report_duplicate_generic(&mut self, name: Ident, own: &[ast::TypeParam], scope: &TypeScope) {
        let of_class = scope.class.map_or(&[][..], |class| self.written_generics(class));
        let first = self
            .suggester
            .afford(of_class.iter().chain(own))
            .find(|generic| generic.name.symbol == name.symbol);
        self.report_duplicate("type parameter", name, first.map_or(name, |generic| generic.name));
    }
}
