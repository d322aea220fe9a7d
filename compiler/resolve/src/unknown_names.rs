//! What to say about a class or a variable that isn't declared.

use fgj_source::{Code, Diagnostic, Edit, Span};
use fgj_syntax::{Ident, errors};
use fgj_types::{Binder, ClassId};

use crate::resolver::{Resolver, list};
use crate::suggest::respell;
use crate::types::TypeScope;

impl Resolver<'_> {
    /// One error stands for all uses of the name. `scope` is given if it may be a type parameter.
    #[cold]
    pub fn report_unknown_class(&mut self, name: Ident, scope: Option<&TypeScope>) {
        if self.doubtful_names.contains(&name.symbol) {
            return;
        }
        let next = self.diagnostics.len();
        let position = *self.unknown_classes.entry(name.symbol).or_insert(next);
        if position == next {
            let error = java_word_as_type(self.text(name), name.span);
            self.diagnostics.push(error.unwrap_or_else(|| self.unknown_class(name, scope)));
        } else {
            errors::add_use(&mut self.diagnostics[position], name.span);
        }
    }

    fn unknown_class(&self, name: Ident, scope: Option<&TypeScope>) -> Diagnostic {
        let text = self.text(name);
        let error = Diagnostic::new(Code::UnknownClass, format!("there is no class `{text}`"))
            .label(name.span, "not declared");
        if let Some(&import) = self.java_imports.get(&name.symbol) {
            let help = match fgj_stdlib::file_of(library_counterpart(text).unwrap_or(text)) {
                Some(file) => {
                    format!("`import std.{};` has one that never changes", file.classes[0])
                }
                None => "declare a class of your own".to_owned(),
            };
            let message = format!("the library lacks Java's `{text}`");
            return Diagnostic { message, ..error }.label(import, "imported here").help(help);
        }
        let is_java = self.extensions.iter().any(|used| used.form.is_java());
        let of_java = fgj_stdlib::java_file_of(text).and_then(|file| file.java_package);
        let of_std = fgj_stdlib::file_of(text).map(|_| "std");
        if let Some(package) = if is_java { of_java.or(of_std) } else { of_std.or(of_java) } {
            return error.help(format!("the library has one: add `import {package}.{text};`"));
        }
        if text.ends_with("Exception") || text == "Error" || text == "Throwable" {
            return error
                .help(r#"an exception needs no class: write `throw new AnyName("text");`"#);
        }
        let params = self.suggester.afford(scope.into_iter().flat_map(|s| s.params.keys()));
        let mut params: Vec<_> = params.map(|&param| &self.program.names[param]).collect();
        params.sort_unstable();
        let classes = self.program.classes.indices().map(|class| self.program.class_name(class));
        if let Some(meant) = self.suggester.closest(text, params.iter().copied().chain(classes)) {
            return respell(error, name.span, meant);
        }
        if let Some(class) = library_counterpart(text) {
            return error
                .help(format!("the library calls it `{class}`: add `import std.{class};`"));
        }
        if matches!(text, "StringBuilder" | "StringBuffer") {
            return error.help("nothing can be changed: join strings with `+`");
        }
        let looks_like_parameter = text.len() <= 2 && text.starts_with(char::is_uppercase);
        match scope.and_then(|scope| scope.class) {
            Some(_) if looks_like_parameter && !params.is_empty() => {
                error.help(format!("the type parameters here are {}", list(params)))
            }
            Some(_) if looks_like_parameter => error.help(format!(
                "if it is a type parameter, declare `<{text}>` on the class or the method"
            )),
            _ => error,
        }
    }

    #[cold]
    pub fn report_unknown_variable(
        &mut self,
        name: Ident,
        class: Option<ClassId>,
        variables: &[Binder],
    ) {
        let may_be_field = class.is_some_and(|class| self.classes[class].doubtful);
        // `m(a b)`, which lacks a comma, has made a class of `a`.
        let was_reported = self.unknown_classes.contains_key(&name.symbol);
        if may_be_field || was_reported || self.doubtful_names.contains(&name.symbol) {
            return;
        }
        let position = *self.unknown_variables.entry(name.symbol).or_insert(self.diagnostics.len());
        match self.diagnostics.get_mut(position) {
            Some(error) => errors::add_use(error, name.span),
            None => self.diagnostics.push(self.unknown_variable(name, class, variables)),
        }
    }

    fn unknown_variable(
        &self,
        name: Ident,
        class: Option<ClassId>,
        variables: &[Binder],
    ) -> Diagnostic {
        let (text, program) = (self.text(name), &self.program);
        if text == "null" {
            return Diagnostic::new(Code::Null, "FGJ has no `null`")
                .label(name.span, "every value is an object")
                .help("give the empty case a subclass of its own, or use `std.Option`");
        }
        if text == "System" {
            let help = "`fgj run` prints the value of the main expression";
            return errors::lacks("input or output", name.span, help);
        }
        let is_class_name =
            text.starts_with(char::is_uppercase) && text.contains(char::is_lowercase);
        let what = if is_class_name { "class or variable" } else { "variable" };
        let error = Diagnostic::new(Code::UnknownVariable, format!("there is no {what} `{text}`"))
            .label(name.span, "not declared");
        let ancestors = self.suggester.afford(class.into_iter().flat_map(|c| program.ancestors(c)));
        let fields = ancestors.flat_map(|class| program[class].fields).map(|f| self.text(f.name));
        let variables =
            || variables.iter().map(|v| self.text(v.name)).filter(|name| !name.contains('$'));
        let keywords = ["true", "false"].into_iter().chain(class.map(|_| "this"));
        let classes =
            program.classes.indices().filter(|_| is_class_name).map(|c| program.class_name(c));
        let known = variables().chain(keywords).chain(fields).chain(classes);
        let help = if self.class_named(name.symbol, false).is_some() {
            format!("`{text}` is a class; make an object of it: `new {text}(..)`")
        } else if class.is_some_and(|class| program.find_method(class, name.symbol).is_some()) {
            format!("`{text}` is a method; call it as `{text}(..)`")
        } else if text == "self" && class.is_some() {
            return error.suggest("Java calls it `this`", [Edit::replace(name.span, "this")]);
        } else if let Some(meant) = self.suggester.closest(text, known) {
            return respell(error, name.span, meant);
        } else if is_class_name {
            "of Java's static methods, the library has some of `Math`, `Integer`, `Double` and `String`".to_owned()
        } else if variables().next().is_some() {
            format!("the variables here are {}", list(variables()))
        } else if class.is_none() {
            "the main expression has no variables".to_owned()
        } else {
            "this method has no parameters, and its class no such field".to_owned()
        };
        error.help(help)
    }
}

/// The error for a word of Java that parses as a type.
fn java_word_as_type(word: &str, span: Span) -> Option<Diagnostic> {
    let help = match word {
        "void" => return Some(errors::void(span)),
        "var" => "`var` is for locals; a field needs its type, and a signature may leave it out",
        "let" | "val" | "const" | "auto" => "a local is declared with `var`",
        "def" | "fun" | "fn" | "func" | "function" => {
            "a method starts with its name, or its result type"
        }
        "long" | "short" | "byte" | "Long" | "Short" | "Byte" => {
            "write `int`, which has 64 bits here"
        }
        "float" | "Float" => "write `double`",
        "char" | "Character" => "write `String`, and `s.substring(i, i + 1)` for a character",
        "bool" => "write `boolean`",
        "string" | "str" => "write `String`",
        "native" | "sealed" => "remove it",
        _ => return None,
    };
    let error = Diagnostic::new(Code::PrimitiveType, format!("FGJ has no type `{word}`"));
    Some(error.label(span, "not a class").help(help))
}

/// The library class that does the job of one of Java's.
pub(crate) fn library_counterpart(java: &str) -> Option<&'static str> {
    Some(match java {
        "ArrayList" | "LinkedList" => "List",
        "HashMap" | "TreeMap" => "Map",
        "Optional" => "Option",
        _ => return None,
    })
}
