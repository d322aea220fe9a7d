//! Resolving `new`.

use fgj_source::{Code, Diagnostic, Span};
use fgj_syntax::{Ident, ast};
use fgj_types::{ClassId, Expr, ExprKind};

use crate::bodies::Scope;
use crate::resolver::{Resolver, count, list};
use crate::types::Need;

impl<'a> Resolver<'a> {
    /// Kept out of line, as the frame of the recursive `expr` must stay small.
    #[inline(never)]
    pub fn creation(
        &mut self,
        span: Span,
        name: Ident,
        written: Option<&ast::TypeArgs<'a>>,
        args: &'a [Expr<'a>],
        scope: &Scope<'_, 'a>,
    ) -> Option<ExprKind<'a>> {
        let written = written.filter(|list| !list.items.is_empty());
        let type_args = self.type_args(written, scope);
        let class = self.find_class(name, scope.types, Some(Need::New))?;
        let types_fit = written.is_none_or(|list| {
            self.check_type_arity(class, list.items.len(), name.span.to(list.span))
        });
        let (declared, entry) = (self.classes[class], &self.program[class]);
        if declared.doubtful || declared.doubtful_fields {
            return None;
        }
        if entry.native.is_some() {
            self.report_native_creation(name, span);
            return None;
        }
        if args.len() != self.field_count(class) {
            self.report_creation_arity(class, span, args.len());
            return None;
        }
        types_fit.then_some(ExprKind::New { class, name, type_args, args })
    }

    #[cold]
    fn report_native_creation(&mut self, class: Ident, span: Span) {
        let name = self.text(class);
        let example = match name {
            "Bool" => "true",
            "Int" => "42",
            "Double" => "1.5",
            _ => "\"text\"",
        };
        self.diagnostics.push(
            Diagnostic::new(Code::NativeClass, format!("`{name}` can't be created with `new`"))
                .label(span, "a native class has no constructor")
                .help(format!("write a literal, such as `{example}`")),
        );
    }

    #[cold]
    fn report_creation_arity(&mut self, class: ClassId, span: Span, given: usize) {
        let (name, wanted) = (self.program.class_name(class), self.field_count(class));
        let message = format!("`new {name}` takes {}", count(wanted, "argument"));
        let mut error = Diagnostic::new(Code::ArgumentCount, message)
            .label(span, format!("given {}", count(given, "argument")));
        if let Some(names) = self.few_field_names(class) {
            let names = list(names.iter().map(|name| format!("`{name}`")));
            error = error.note(match wanted {
                0 => format!("`new` takes one argument for each field, and `{name}` has none"),
                _ => format!(
                    "`new` takes one argument for each field, inherited ones first: {names}"
                ),
            });
        }
        self.diagnostics.push(error);
    }
}
