//! Resolving `new`.

use fgj_lower::Resolver as _;
use fgj_source::{Code, Diagnostic, Span};
use fgj_syntax::errors::count;
use fgj_syntax::{Ident, ast};
use fgj_types::{ClassId, ClassKind, Expr, ExprKind, Native};

use crate::bodies::InScope;
use crate::constructors::private_constructor;
use crate::resolver::{SHOWN, list};
use crate::types::Need;

impl<'a> InScope<'_, 'a> {
    /// Kept out of line, as the frame that recurses over an expression must stay small.
    #[inline(never)]
    pub fn new_object(
        &mut self,
        span: Span,
        name: Ident,
        written: Option<&ast::TypeArgs<'a>>,
        args: &'a [Expr<'a>],
    ) -> Option<ExprKind<'a>> {
        let (arena, written) = (self.resolver.arena, written.filter(|list| !list.items.is_empty()));
        let type_args = written
            .map(|list| &*arena.alloc_slice_fill_iter(list.items.iter().map(|ty| self.ty(ty))));
        let class = self.resolver.find_class(name, self.types, Some(Need::New))?;
        let types_fit = written.is_none_or(|list| {
            self.resolver.check_type_arity(class, list.items.len(), name.span.to(list.span))
        });
        let declared = self.resolver.classes[class];
        if declared.doubtful || declared.doubtful_fields {
            return None;
        }
        if let Some(error) = self.obstacle(class, name, span, args.len()) {
            self.report(error);
            return None;
        }
        types_fit.then(|| {
            match self.constructors.get(class).and_then(|general| general.factory()) {
                Some(method) => {
                    let name = Ident { span: name.span, ..self.program()[method].name };
                    ExprKind::StaticCall { method, name, type_args, args }
                }
                None => ExprKind::New { class, name, type_args, args },
            }
        })
    }

    /// Why `new` can't make an object of this class from so many arguments.
    fn obstacle(
        &self,
        class: ClassId,
        name: Ident,
        span: Span,
        given: usize,
    ) -> Option<Diagnostic> {
        let (entry, general) = (&self.program()[class], self.constructors.get(class));
        let wanted = general.map_or(self.resolver.field_count(class), |general| general.arity());
        let private = self.resolver.classes[class].private_constructor;
        let name = || self.resolver.text(name);
        Some(match (entry.native, entry.kind, private) {
            (Some(native), ..) => native_creation(name(), native, span),
            (_, ClassKind::Abstract | ClassKind::Interface, _) => {
                let is_interface = entry.kind == ClassKind::Interface;
                let (what, verb) = if is_interface {
                    ("an interface", "implements")
                } else {
                    ("abstract", "extends")
                };
                let message = format!("`{}` is {what}, and can't be created with `new`", name());
                Diagnostic::new(Code::AbstractCreation, message)
                    .label(span, "")
                    .help(format!("create an object of a class that {verb} it"))
            }
            (.., Some(private)) if self.types.class != Some(class) => {
                private_constructor(name(), span, private)
            }
            _ if given != wanted => self.wrong_arity(class, span, given, wanted),
            _ => return None,
        })
    }

    #[cold]
    fn wrong_arity(&self, class: ClassId, span: Span, given: usize, wanted: usize) -> Diagnostic {
        let (program, name) = (self.program(), self.program().class_name(class));
        let message = format!("`new {name}` takes {}", count(wanted, "argument"));
        let error = Diagnostic::new(Code::ArgumentCount, message)
            .label(span, format!("given {}", count(given, "argument")));
        if self.constructors.get(class).is_some() {
            let written = self.resolver.classes[class].syntax.and_then(|c| c.constructors().next());
            return match written {
                Some(written) => {
                    error.label(written.params.span, "the parameters of its constructor")
                }
                None => {
                    error.note("it takes the arguments of its superclass, and then its own fields")
                }
            };
        }
        if wanted > SHOWN {
            return error;
        }
        let fields = program.fields(program[class].self_type);
        let names =
            list(fields.iter().map(|(field, _)| format!("`{}`", self.resolver.text(field.name))));
        error.note(match wanted {
            0 => format!("`new` takes one argument for each field, and `{name}` has none"),
            _ => format!("`new` takes one argument for each field, inherited ones first: {names}"),
        })
    }
}

#[cold]
fn native_creation(name: &str, native: Native, span: Span) -> Diagnostic {
    let example = match native {
        Native::Bool => "true",
        Native::Int => "42",
        Native::Double => "1.5",
        Native::String => "\"text\"",
    };
    Diagnostic::new(Code::NativeClass, format!("`{name}` can't be created with `new`"))
        .label(span, "a native class has no constructor")
        .help(format!("write a literal, such as `{example}`"))
}
