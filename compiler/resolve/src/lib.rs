//! Name resolution: from source files to the class table.
//!
//! After an error the resolver leaves an `Error` node wherever the mistake could have changed a
//! type, so that later stages report only what is independent of it.

mod bodies;
mod classes;
mod constructors;
mod creation;
mod extensions;
mod headers;
mod hierarchy;
mod imports;
mod inheritance;
mod members;
mod methods;
mod modifiers;
mod resolver;
mod suggest;
mod types;
mod unknown_members;
mod unknown_names;

use bumpalo::Bump;
use fgj_lower::Constructors;
use fgj_source::{Code, Diagnostic, FileId, Label, Sources};
use fgj_syntax::{Extension, Parser, ast};
use fgj_types::{ClassId, MethodId, Program};
use index_vec::IndexVec;

use resolver::Resolver;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Reject every form that the calculus lacks.
    pub strict: bool,
    /// The file whose main expression takes the place of the others'.
    pub expression: Option<FileId>,
}

/// A program, and the syntax that it came from.
pub struct Resolved<'a> {
    pub program: Program<'a>,
    /// The user's files. The library's are left out.
    pub files: Vec<ast::File<'a>>,
    /// `Object` has none.
    pub class_syntax: IndexVec<ClassId, Option<&'a ast::Class<'a>>>,
    /// That of a synthetic method has only its name.
    pub method_syntax: IndexVec<MethodId, &'a ast::Method<'a>>,
    /// Those that are not canonical.
    pub constructors: Constructors<'a>,
    /// The forms beyond the calculus in the user's files, in the order of the text.
    pub extensions: Vec<Extension>,
    /// The errors of syntax and of names, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}

/// Parses and resolves all of `sources`, and adds to them the library files that they import.
pub fn resolve<'a>(arena: &'a Bump, sources: &mut Sources, options: Options) -> Resolved<'a> {
    let mut parser = Parser::new(arena);
    let files = parser.files(sources, sources.ids(), options.expression);
    let library = imports::load(&mut parser, sources, &files);

    let mut resolver = Resolver::new(arena, parser);
    resolver.declare_classes(&files, &library);
    resolver.extensions = library.extensions;
    let downwards = resolver.link_classes();
    resolver.resolve_headers(&downwards);
    let methods = resolver.resolve_members(&downwards);
    resolver.resolve_constructors(&downwards);
    resolver.number_methods(&methods);
    resolver.resolve_methods();
    resolver.resolve_main(&files, options.expression);
    resolver.report_unknown_members();
    resolver.check_inheritance();

    let Resolver {
        program,
        classes,
        method_syntax,
        constructors,
        mut extensions,
        mut diagnostics,
        ..
    } = resolver;
    extensions.sort_by_key(|used| used.span);
    if options.strict {
        diagnostics.extend(extensions::refuse(&extensions, "`--strict`"));
    }
    // A file that reached a limit is not read, so any error may follow from what it would declare.
    if let Some(limit) = diagnostics.iter().find(|found| found.code == Code::NestingTooDeep) {
        diagnostics = vec![limit.clone()];
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.labels.first().map(|label| label.span));
    join_further_mains(&mut diagnostics);
    let class_syntax = classes.iter().map(|class| class.syntax).collect();
    Resolved { program, files, class_syntax, method_syntax, constructors, extensions, diagnostics }
}

/// However many main expressions there are, that is one mistake.
fn join_further_mains(diagnostics: &mut Vec<Diagnostic>) {
    let is_second = |found: &Diagnostic| found.code == Code::SecondMain;
    let Some(first) = diagnostics.iter().position(is_second) else { return };
    let further: Vec<_> = diagnostics.extract_if(first + 1.., |found| is_second(found)).collect();
    let label = |found: &Diagnostic| Label { message: "another".to_owned(), ..found.labels[0] };
    diagnostics[first].labels.extend(further.iter().map(label));
}

impl<'a> Resolved<'a> {
    /// An error for each of Java's forms, on behalf of something that knows only the calculus with
    /// literals and `?:`.
    pub fn refuse_java(&self, by: &str) -> Vec<Diagnostic> {
        extensions::refuse(self.extensions.iter().filter(|used| used.form.is_java()), by)
    }

    pub fn main_syntax(&self) -> Option<&'a ast::Expr<'a>> {
        let file = self.program.main?.span.file;
        self.files.iter().find(|candidate| candidate.id == file)?.main
    }

    /// FGJ wants a type on each parameter of a written constructor. The class table has no
    /// constructors, so the checker can't ask for these.
    pub fn missing_constructor_types(&self) -> impl Iterator<Item = Diagnostic> {
        let classes = self.files.iter().flat_map(|file| file.classes);
        let params = classes.flat_map(|class| class.constructors()).flat_map(|k| k.params.items);
        params.filter(|param| param.ty.is_none()).map(|param| {
            let name = &self.program.names[param.name.symbol];
            Diagnostic::new(Code::MissingAnnotation, format!("parameter `{name}` has no type"))
                .label(param.name.span, "FGJ needs a type here")
                .help("`fgj infer` writes it")
        })
    }
}
