//! What to say about a class or a variable that isn't declared.

use fgj_source::{Code, Diagnostic, Span};
use fgj_syntax::{Ident, errors};

use crate::bodies::Scope;
use crate::resolver::{Resolver, list};
use crate::suggest::did_you_mean;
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
        if fgj_stdlib::file_of(text).is_some() {
            return error.help(format!("the library has one: add `import std.{text};`"));
        }
        let params = self.suggester.afford(scope.into_iter().flat_map(|s| s.params.keys()));
        let mut params: Vec<_> = params.map(|&param| &self.program.names[param]).collect();
        params.sort_unstable();
        let classes = self.program.classes.indices().map(|class| self.program.class_name(class));
        if let Some(meant) = self.suggester.closest(text, params.iter().copied().chain(classes)) {
            return error.help(did_you_mean(meant));
        }
        if let Some(class) = library_counterpart(text) {
            return error
                .help(format!("the library calls it `{class}`: add `import std.{class};`"));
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
    pub fn report_unknown_variable(&mut self, name: Ident, scope: &Scope) {
        let class = scope.types.class;
        let may_be_field = class.is_some_and(|class| self.classes[class].doubtful);
        // `m(a b)`, which lacks a comma, has made a class of `a`.
        let was_reported = self.unknown_classes.contains_key(&name.symbol);
        if may_be_field || was_reported || self.doubtful_names.contains(&name.symbol) {
            return;
        }
        let position = *self.unknown_variables.entry(name.symbol).or_insert(self.diagnostics.len());
        match self.diagnostics.get_mut(position) {
            Some(error) => errors::add_use(error, name.span),
            None => self.diagnostics.push(self.unknown_variable(name, scope)),
        }
    }

    fn unknown_variable(&self, name: Ident, scope: &Scope) -> Diagnostic {
        let (text, program) = (self.text(name), &self.program);
        let ancestors = || {
            self.suggester
                .afford(scope.types.class.into_iter().flat_map(|class| program.ancestors(class)))
        };
        let fields = || ancestors().flat_map(|class| program[class].fields).map(|field| field.name);
        if self.suggester.afford(fields()).any(|field| field.symbol == name.symbol) {
            return Diagnostic::new(Code::MissingThis, format!("the field `{text}` needs `this.`"))
                .label(name.span, "a name by itself is always a parameter")
                .help(format!("write `this.{text}`"));
        }
        if text == "null" {
            return Diagnostic::new(Code::Null, "FGJ has no `null`")
                .label(name.span, "every value is an object")
                .help("give the empty case a subclass of its own, or use `std.Option`");
        }
        let error =
            Diagnostic::new(Code::UnknownVariable, format!("there is no variable `{text}`"))
                .label(name.span, "not declared");
        let params = || scope.params.iter().map(|&param| self.text(param));
        let keywords = ["true", "false"].into_iter().chain(scope.types.class.map(|_| "this"));
        error.help(if self.class_named(name.symbol, false).is_some() {
            format!(
                "`{text}` is a class, and FGJ has no static members; make one: `new {text}(..)`"
            )
        } else if ancestors()
            .any(|class| program.declared_method.contains_key(&(class, name.symbol)))
        {
            format!("`{text}` is a method; call it as `this.{text}(..)`")
        } else if text == "System" {
            "a program has no output but its value: `fgj run` prints the main expression".to_owned()
        } else if let Some(meant) = self.suggester.closest(text, params().chain(keywords)) {
            did_you_mean(meant)
        } else if let Some(field) = self.suggester.closest(text, fields().map(|f| self.text(f))) {
            did_you_mean(&format!("this.{field}"))
        } else if scope.types.class.is_none() {
            "the main expression has no variables".to_owned()
        } else if scope.params.is_empty() {
            "the only variables are a method's parameters, and this one has none".to_owned()
        } else {
            format!("the only variables are the method's parameters: {}", list(params()))
        })
    }

    #[cold]
    pub fn report_this_in_main(&mut self, span: Span) {
        self.diagnostics.push(
            Diagnostic::new(Code::UnknownVariable, "the main expression has no `this`")
                .label(span, "outside any class")
                .help("create an object with `new`"),
        );
    }
}

/// The error for a word of Java that parses as a type.
fn java_word_as_type(word: &str, span: Span) -> Option<Diagnostic> {
    let help = match word {
        "void" => "every method returns a value; leave the type out to have it inferred".to_owned(),
        "var" => "a field needs its class written; elsewhere, just leave the type out".to_owned(),
        "int" | "long" | "short" | "byte" | "float" | "double" | "boolean" | "char" => {
            let class = library_counterpart(word)?;
            format!("every value is an object: write `{class}`, and add `import std.{class};`")
        }
        _ => return errors::modifier(word, span),
    };
    let error = Diagnostic::new(Code::PrimitiveType, format!("FGJ has no type `{word}`"));
    Some(error.label(span, "not a class").help(help))
}

/// The library class that does the job of one of Java's types.
pub(crate) fn library_counterpart(java: &str) -> Option<&'static str> {
    Some(match java {
        "int" | "long" | "short" | "byte" | "Integer" | "Long" => "Int",
        "float" | "double" | "Float" => "Double",
        "boolean" | "bool" | "Boolean" => "Bool",
        "char" | "Character" | "string" => "String",
        "ArrayList" | "LinkedList" => "List",
        "HashMap" | "TreeMap" => "Map",
        "Optional" => "Option",
        _ => return None,
    })
}
