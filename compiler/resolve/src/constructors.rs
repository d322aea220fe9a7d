//! Checking that a written constructor is the canonical one, up to the names of its parameters
//! and the order of its assignments.

use fgj_source::{Code, Diagnostic, Span};
use fgj_syntax::{Symbol, ast, errors};
use fgj_types::{ClassId, Ty};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::resolver::{Resolver, count, list};
use crate::suggest::did_you_mean;

/// The first place where a constructor departs from the canonical one, and how.
type Departure = (Span, String);

impl<'a> Resolver<'a> {
    pub fn check_constructors(&mut self) {
        for (class, syntax) in self.declarations() {
            let mut first = None;
            for constructor in syntax.constructors() {
                if constructor.name.symbol != syntax.header.name.symbol {
                    self.report_misnamed(class, constructor);
                } else if let Some(first) = first {
                    self.report_second_constructor(constructor, first);
                } else {
                    first = Some(constructor);
                    self.check_constructor(class, constructor);
                }
            }
            // A `new` that fits a faulty constructor is no second mistake.
            let (name, fields) = (self.program[class].name, self.field_count(class));
            self.classes[class].doubtful_fields |= syntax.constructors().any(|constructor| {
                constructor.name.symbol == name && constructor.params.items.len() != fields
            });
        }
    }

    fn check_constructor(&mut self, class: ClassId, constructor: &ast::Constructor<'a>) {
        let (scope, params) = (self.class_scope(class), constructor.params.items);
        let types: Vec<_> =
            params.iter().map(|param| param.ty.map(|ty| self.written(ty, &scope).ty)).collect();
        if self.classes[class].doubtful || self.classes[class].doubtful_fields {
            return;
        }
        let checked = self
            .check_class_params(class, constructor)
            .and_then(|()| self.check_params(class, constructor, &types))
            .and_then(|()| self.check_super_call(class, constructor))
            .and_then(|()| self.check_assignments(class, constructor));
        if let Err((span, how)) = checked {
            let name = self.program.class_name(class);
            let message = format!("the constructor of `{name}` must only store each field");
            let remedy =
                self.canonical(class).map_or(String::new(), |k| format!(", or write `{k}`"));
            self.diagnostics.push(
                Diagnostic::new(Code::NonCanonicalConstructor, message)
                    .label(span, how)
                    .help(format!("leave the constructor out{remedy}")),
            );
        }
    }

    fn check_class_params(&self, class: ClassId, k: &ast::Constructor) -> Result<(), Departure> {
        let Some(written) = k.class_params.filter(|list| !list.items.is_empty()) else {
            return Ok(());
        };
        let declared = self.program[class].generics.iter().map(|generic| (generic.name, 0));
        if written.items.iter().map(|ty| (self.text(ty.name), ty.args.len())).eq(declared) {
            return Ok(());
        }
        Err((written.span, "these are not the type parameters of the class".to_owned()))
    }

    fn check_params(
        &self,
        class: ClassId,
        k: &ast::Constructor,
        types: &[Option<Ty<'a>>],
    ) -> Result<(), Departure> {
        let fields = self.field_count(class);
        if types.len() != fields {
            let (params, fields) = (count(types.len(), "parameter"), count(fields, "field"));
            return Err((k.params.span, format!("{params}, but the class has {fields}")));
        }
        let fields = self.program.fields(self.program[class].self_type);
        let mut seen = FxHashSet::default();
        for ((param, &ty), (field, wanted)) in k.params.items.iter().zip(types).zip(fields) {
            if !seen.insert(param.name.symbol) {
                return Err((param.name.span, "an earlier parameter has this name".to_owned()));
            }
            if let (Some(written), Some(ty)) = (param.ty, ty)
                && ty != wanted
                && !(ty.has_error() || wanted.has_error())
            {
                let wanted = self.program.show(wanted, self.program.scope(class, &[]));
                let field = self.text(field.name);
                return Err((
                    written.span,
                    format!("this is for the field `{wanted:.20} {field}`"),
                ));
            }
        }
        Ok(())
    }

    fn check_super_call(&self, class: ClassId, k: &ast::Constructor) -> Result<(), Departure> {
        let inherited = &k.params.items[..self.program[class].inherited_fields as usize];
        let passed = ast::items(k.super_call).iter().map(|arg| arg.symbol);
        if passed.eq(inherited.iter().map(|param| param.name.symbol)) {
            return Ok(());
        }
        let args = list(inherited.iter().map(|param| self.text(param.name)));
        Err(match k.super_call {
            Some(call) => (call.span, format!("this must be `({args})`, the inherited fields")),
            None => (k.name.span, format!("the body must start with `super({args});`")),
        })
    }

    fn check_assignments(&self, class: ClassId, k: &ast::Constructor) -> Result<(), Departure> {
        let fields = self.program[class].fields;
        let params = &k.params.items[self.program[class].inherited_fields as usize..];
        let mut unassigned: FxHashMap<Symbol, _> = fields
            .iter()
            .zip(params)
            .map(|(field, param)| (field.name.symbol, param.name))
            .collect();
        for &ast::Assignment { field, value } in k.assignments {
            let name = self.text(field);
            match unassigned.remove(&field.symbol) {
                Some(param) if param.symbol == value.symbol => {}
                Some(param) => {
                    let how = format!("the parameter for `{name}` is `{}`", self.text(param));
                    return Err((value.span, how));
                }
                None if fields.iter().any(|own| own.name.symbol == field.symbol) => {
                    return Err((field.span, format!("`{name}` is already assigned")));
                }
                None => return Err((field.span, format!("this class declares no field `{name}`"))),
            }
        }
        match fields.iter().find(|field| unassigned.contains_key(&field.name.symbol)) {
            Some(field) => Err((k.name.span, format!("never assigns `{}`", self.text(field.name)))),
            None => Ok(()),
        }
    }

    fn canonical(&self, class: ClassId) -> Option<String> {
        let names = self.few_field_names(class)?;
        let (inherited, own) = names.split_at(self.program[class].inherited_fields as usize);
        let assignments: String = own.iter().map(|f| format!(" this.{f} = {f};")).collect();
        let (name, params) = (self.program.class_name(class), names.join(", "));
        Some(format!("{name}({params}) {{ super({});{assignments} }}", inherited.join(", ")))
    }

    #[cold]
    fn report_misnamed(&mut self, class: ClassId, k: &ast::Constructor) {
        self.doubtful_names.insert(k.name.symbol);
        let (name, class) = (self.text(k.name), self.program.class_name(class));
        let is_constructor = k.super_call.is_some()
            || name.starts_with(char::is_uppercase)
            || self.suggester.closest(name, [class]).is_some();
        self.diagnostics.push(if is_constructor {
            let message = format!("the constructor of `{class}` is called `{name}`");
            Diagnostic::new(Code::MisnamedConstructor, message)
                .label(k.name.span, did_you_mean(class))
                .help("a constructor has the name of its class; it may also be left out")
        } else if let Some(first) = k.assignments.first() {
            errors::assignment(first.field.span.to(first.value.span))
                .note(format!("if `{name}` is meant as the constructor, call it `{class}`"))
        } else {
            errors::empty_body(k.span)
        });
    }

    #[cold]
    fn report_second_constructor(&mut self, second: &ast::Constructor, first: &ast::Constructor) {
        let message = format!("`{}` has two constructors", self.text(second.name));
        self.diagnostics.push(
            Diagnostic::new(Code::Overloading, message)
                .label(second.name.span, "the second one")
                .label(first.name.span, "the first one")
                .help("the one constructor takes every field; for a shorter way, write a method"),
        );
    }
}
