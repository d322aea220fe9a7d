//! Finding the one constructor of each class. Lowering reads its body.

use fgj_lower::Constructors;
use fgj_source::{Code, Diagnostic, Edit, Span};
use fgj_syntax::ast::Modifier::{Private, Protected, Public};
use fgj_syntax::{ast, errors};
use fgj_types::ClassId;

use crate::bodies::InScope;
use crate::resolver::Resolver;

impl<'a> Resolver<'a> {
    /// `downwards` has each class after its parent.
    pub fn resolve_constructors(&mut self, downwards: &[ClassId]) {
        let mut constructors = Constructors::default();
        for &class in downwards {
            let (Some(syntax), Some(parent)) =
                (self.classes[class].syntax, self.classes[class].parent)
            else {
                continue;
            };
            self.classes[class].doubtful_fields |= self.classes[parent].doubtful_fields;
            let written = self.written_constructor(class, syntax);
            self.classes[class].private_constructor =
                written.and_then(|k| k.modifiers.find(Private));
            if let Some(private) = self.classes[parent].private_constructor {
                let span = syntax.header.superclass.map_or(syntax.header.span, |ty| ty.span);
                self.diagnostics.push(private_constructor(
                    self.program.class_name(parent),
                    span,
                    private,
                ));
            }
            if written.is_none() && constructors.get(parent).is_none() {
                continue;
            }
            let types = self.class_scope(class);
            let declared = &mut self.classes[class];
            declared.doubtful_fields |= written.is_some_and(|k| k.statements().is_none());
            if declared.doubtful || declared.doubtful_fields {
                for ty in written.iter().flat_map(|k| k.params.items).filter_map(|param| param.ty) {
                    self.written(ty, &types);
                }
                continue;
            }
            let errors = self.diagnostics.len();
            let mut scope =
                InScope { resolver: self, types: &types, constructors: &Constructors::default() };
            if let Err(error) = constructors.add(&mut scope, class, syntax.header.name, written) {
                // An unknown class in it may be a misread assignment.
                self.diagnostics.extend((self.diagnostics.len() == errors).then_some(error));
                self.classes[class].doubtful_fields = true;
            }
        }
        self.constructors = constructors;
    }

    fn written_constructor(
        &mut self,
        class: ClassId,
        syntax: &ast::Class<'a>,
    ) -> Option<&'a ast::Constructor<'a>> {
        let mut first = None;
        for constructor in syntax.constructors() {
            if constructor.name.symbol != syntax.header.name.symbol {
                self.report_misnamed(class, constructor);
            } else if syntax.header.is_interface {
                let error = Diagnostic::new(Code::Interface, "an interface has no constructor");
                self.diagnostics.push(error.label(constructor.name.span, ""));
            } else if let Some(first) = first {
                // A second one with a syntax error has its error already, often for `this(..)`.
                if [first, constructor].iter().all(|k: &&ast::Constructor| k.statements().is_some())
                {
                    self.report_second_constructor(constructor, first);
                }
                self.classes[class].doubtful_fields = true;
            } else {
                self.check_modifiers(
                    constructor.modifiers,
                    &[Public, Protected, Private],
                    "a constructor",
                );
                first = Some(constructor);
            }
        }
        first
    }

    #[cold]
    fn report_misnamed(&mut self, id: ClassId, k: &ast::Constructor) {
        self.doubtful_names.insert(k.name.symbol);
        let (name, class) = (self.text(k.name), self.program.class_name(id));
        let statements = k.statements().unwrap_or_default();
        let is_constructor = statements.iter().any(|s| matches!(s.kind, ast::ExprKind::Super(_)))
            || name.starts_with(char::is_uppercase)
            || self.suggester.closest(name, [class]).is_some();
        let mut assignment = None;
        k.body.walk(&mut |part| {
            assignment = assignment
                .or(matches!(part.kind, ast::ExprKind::Assign { .. }).then_some(part.span));
        });
        self.diagnostics.push(if is_constructor {
            let message = format!("the constructor of `{class}` is called `{name}`");
            Diagnostic::new(Code::MisnamedConstructor, message)
                .label(k.name.span, "a constructor has the name of its class")
                .suggest(format!("call it `{class}`"), [Edit::replace(k.name.span, class)])
        } else if let Some(assignment) = assignment {
            errors::assignment(assignment)
                .note(format!("if `{name}` is meant as the constructor, call it `{class}`"))
        } else if statements.is_empty() {
            errors::empty_body(k.span)
        } else {
            errors::missing_return(k.body.span)
        });
        self.classes[id].doubtful_fields |= is_constructor;
    }

    #[cold]
    pub fn report_constructor_with_result(&mut self, class: ClassId, method: &ast::Method) {
        let (what, span) = match (method.result, method.generics) {
            (None, Some(generics)) => ("type parameters of its own", generics.span),
            (result, _) => ("result type", result.map_or(method.name.span, |ty| ty.span)),
        };
        let error =
            Diagnostic::new(Code::NonCanonicalConstructor, format!("a constructor has no {what}"));
        self.diagnostics.push(error.label(span, "remove this"));
        self.classes[class].doubtful_fields = true;
    }

    #[cold]
    fn report_second_constructor(&mut self, second: &ast::Constructor, first: &ast::Constructor) {
        let message = format!("`{}` has two constructors", self.text(second.name));
        self.diagnostics.push(
            Diagnostic::new(Code::Overloading, message)
                .label(second.name.span, "the second one")
                .label(first.name.span, "the first one")
                .help(
                    "FGJ has no overloading: turn one of them into a static method that uses `new`",
                ),
        );
    }
}

/// Whether a method has the name of its class, and a body like a constructor's.
pub(crate) fn is_constructor_with_result(class: &ast::Header, method: &ast::Method) -> bool {
    method.name.symbol == class.name.symbol && method.body.goes_on && !method.body.has_return()
}

pub(crate) fn private_constructor(class: &str, used: Span, modifier: Span) -> Diagnostic {
    Diagnostic::new(Code::PrivateConstructor, format!("the constructor of `{class}` is private"))
        .label(used, format!("it is needed outside `{class}`"))
        .label(modifier, "declared private here")
        .help(format!("remove `private`, or call a static method of `{class}`"))
}
