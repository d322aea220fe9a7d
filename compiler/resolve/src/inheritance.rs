//! Java's conditions on what a class inherits, as far as they need no types.

use fgj_source::{Code, Diagnostic, Edit};
use fgj_syntax::ast::{self, Modifier};
use fgj_types::{ClassId, ClassKind, Method, MethodId};
use rustc_hash::FxHashSet;

use crate::resolver::{Resolver, list};
use crate::suggest::respell;

impl<'a> Resolver<'a> {
    /// Comes after the bodies, which show what is abstract and what is called.
    pub fn check_inheritance(&mut self) {
        for (class, syntax) in self.declarations() {
            self.program.classes[class].lambda_method = self.lambda_method(class);
            if self.classes[class].doubtful || self.program[class].in_library {
                continue;
            }
            let mut missing = self.missing_implementations(class);
            for &method in self.program[class].methods {
                if let Some(meant) = self.check_override(method, &missing) {
                    missing.retain(|&other| other != meant);
                }
            }
            if !missing.is_empty() {
                self.report_missing(class, syntax.header, &missing);
            }
            self.check_defaults(class, syntax.header);
        }
    }

    /// The methods without a body that a class has, from itself and from some of its supertypes.
    fn unimplemented(
        &self,
        class: ClassId,
        owners: impl Iterator<Item = ClassId>,
    ) -> Vec<MethodId> {
        let (program, mut seen) = (&self.program, FxHashSet::default());
        let declared = owners.flat_map(|owner| program[owner].methods).map(|&m| &program[m]);
        let names = declared.filter(|method| !method.has_body()).map(|method| method.name.symbol);
        let found =
            names.filter(|&name| seen.insert(name)).filter_map(|n| program.find_method(class, n));
        found.filter(|&method| !program[method].has_body()).collect()
    }

    /// The one abstract method of an interface, if it is not generic, or `apply` of a function
    /// class of `std`.
    fn lambda_method(&self, class: ClassId) -> Option<MethodId> {
        let (program, entry) = (&self.program, &self.program[class]);
        if entry.kind != ClassKind::Interface {
            let is_function = entry.in_library && program.class_name(class).starts_with("Function");
            return entry.methods.first().copied().filter(|_| is_function);
        }
        let [only] = self.unimplemented(class, program.all_ancestors(class))[..] else {
            return None;
        };
        program[only].written.generics.is_none_or(<[_]>::is_empty).then_some(only)
    }

    /// A concrete superclass answers for what it inherits.
    fn missing_implementations(&self, class: ClassId) -> Vec<MethodId> {
        let program = &self.program;
        let is_abstract = |&class: &ClassId| {
            matches!(program[class].kind, ClassKind::Abstract | ClassKind::Interface)
        };
        if is_abstract(&class) {
            return Vec::new();
        }
        let concrete = program.ancestors(class).skip(1).find(|above| !is_abstract(above));
        let superclasses = program.ancestors(class).skip(1).take_while(is_abstract);
        let interfaces =
            program[class].all_interfaces.iter().filter_map(|ty| Some(ty.as_class()?.0));
        let interfaces =
            interfaces.filter(|&i| concrete.is_none_or(|above| !program.is_subclass(above, i)));
        let mut missing = self.unimplemented(class, superclasses.chain(interfaces));
        missing.retain(|&m| !self.doubtful_names.contains(&program[m].name.symbol));
        missing
    }

    /// Gives the method that it was meant to override, if it is reported as misspelt.
    fn check_override(&mut self, id: MethodId, missing: &[MethodId]) -> Option<MethodId> {
        let method = &self.program[id];
        if !method.overrides.is_empty()
            || method.is_synthetic
            || self.doubtful_names.contains(&method.name.symbol)
        {
            return None;
        }
        let annotation = self.method_syntax[id].modifiers.find(Modifier::Override).filter(|_| {
            method.is_static || self.result_in_object(method.name, method.params.len()).is_none()
        });
        let is_called =
            self.method_shapes.get(&(method.name.symbol, method.params.len())) != Some(&false);
        if annotation.is_none() && missing.is_empty() && (is_called || method.is_abstract()) {
            return None;
        }
        let meant = self.closest_inherited(method, |other| match annotation {
            Some(_) => true,
            None => {
                missing.contains(&other) || !is_called && self.is_left_abstract(other, method.class)
            }
        });
        let (class, name) = (self.program.class_name(method.class), self.text(method.name));
        let error = match (annotation, meant.map(|meant| (meant, self.program.method_name(meant))))
        {
            (Some(annotation), _) => {
                Diagnostic::new(Code::NothingOverridden, format!("`{name}` overrides nothing"))
                    .label(method.name.span, format!("no supertype of `{class}` has this method"))
                    .label(annotation, "but this says that one does")
            }
            (None, Some((meant, full))) => {
                let code = if missing.contains(&meant) {
                    Code::MissingImplementation
                } else {
                    Code::MisspeltOverride
                };
                Diagnostic::new(code, format!("`{class}` does not implement `{full}`")).label(
                    method.name.span,
                    format!("`{name}` is almost that name, but overrides nothing"),
                )
            }
            (None, None) => return None,
        };
        self.diagnostics.push(match meant.map(|meant| self.text(self.program[meant].name)) {
            Some(meant) => respell(error, method.name.span, meant),
            None => {
                error.suggest("remove `@Override`", annotation.map(|span| Edit::replace(span, "")))
            }
        });
        meant
    }

    /// Whether a method only calls itself, and no class from `class` down overrides it.
    fn is_left_abstract(&self, method: MethodId, class: ClassId) -> bool {
        let (program, name) = (&self.program, self.program[method].name.symbol);
        let overrides_it = |other: ClassId| {
            program.is_subclass(other, class)
                && program.declared_method.contains_key(&(other, name))
        };
        program[method].has_body()
            && program[method].is_abstract()
            && !self.suggester.afford(program.classes.indices()).any(overrides_it)
    }

    /// An inherited method of the same arity and a like name, which the class doesn't override.
    fn closest_inherited(
        &self,
        method: &Method,
        is_wanted: impl Fn(MethodId) -> bool,
    ) -> Option<MethodId> {
        let (program, text) = (&self.program, self.text(method.name));
        let above =
            program.all_ancestors(method.class).skip(1).flat_map(|above| program[above].methods);
        self.suggester.afford(above.copied()).find(|&other| {
            let name = program[other].name.symbol;
            program[other].params.len() == method.params.len()
                && self.suggester.is_slip(text, &program.names[name])
                && program.find_method(method.class, name) == Some(other)
                && is_wanted(other)
        })
    }

    #[cold]
    fn report_missing(&mut self, class: ClassId, header: &ast::Header, missing: &[MethodId]) {
        let (program, name) = (&self.program, self.program.class_name(class));
        let methods =
            list(missing.iter().map(|&method| format!("`{}`", program.method_name(method))));
        let mut error = Diagnostic::new(
            Code::MissingImplementation,
            format!("`{name}` does not implement {methods}"),
        )
        .label(header.name.span, "");
        for &method in missing.iter().filter(|&&m| !program[program[m].class].in_library).take(3) {
            error = error.label(program[method].name.span, "declared without a body");
        }
        let them = if missing.len() == 1 { "the method" } else { "the methods" };
        self.diagnostics
            .push(error.help(format!("add {them} to `{name}`, or declare `{name}` `abstract`")));
    }

    /// Where declarations meet and none is a class's, none may be a default.
    fn check_defaults(&mut self, class: ClassId, header: &ast::Header) {
        let program = &self.program;
        for meeting in program.meetings(class) {
            let first = &program[meeting[0]];
            if !program.is_interface(first.class)
                || !first.has_body()
                || self.doubtful_names.contains(&first.name.symbol)
            {
                continue;
            }
            let (name, method) = (program.class_name(class), &program.names[first.name.symbol]);
            let [a, b] =
                [0, 1].map(|position| program.class_name(program[meeting[position]].class));
            let message = format!("`{name}` inherits `{method}` from both `{a}` and `{b}`");
            let second = &program[meeting[1]];
            self.diagnostics.push(
                Diagnostic::new(Code::ConflictingDefaults, message)
                    .label(header.name.span, "")
                    .label(first.name.span, "a default method")
                    .label(
                        second.name.span,
                        if second.has_body() { "another one" } else { "an unrelated declaration" },
                    )
                    .help(format!("override `{method}` in `{name}`")),
            );
        }
    }
}
