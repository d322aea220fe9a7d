//! Finding the library files that a program imports, by name or through a form that needs them.

use std::cell::LazyCell;

use fgj_source::{Code, Diagnostic, FileId, Sources, Span, has_extension};
use fgj_stdlib::{FILES, JAVA_FILES, LibraryFile, Package, file_of, java_file_of};
use fgj_syntax::ast::LostImports;
use fgj_syntax::{Extension, Form, Ident, JAVA_NAMES, Names, Parser, Symbol, ast};
use rustc_hash::FxHashSet;

use crate::suggest::{Suggester, did_you_mean};
use crate::unknown_members::library_members;

/// A library file that is part of the program.
pub(crate) struct Imported<'a> {
    pub file: ast::File<'a>,
    pub entry: &'static LibraryFile,
    pub cause: Cause,
    /// The user's files that ask for it themselves.
    pub importers: Vec<FileId>,
}

/// The place in the user's text that brings in a library file.
#[derive(Clone, Copy)]
pub(crate) struct Cause {
    pub span: Span,
    /// `this import`, `this literal`, ...
    pub what: &'static str,
    /// The class asked for there, if it is another one that needs this file.
    pub through: Option<&'static str>,
    /// Whether the class takes another name if the user has one like it. A Java program knows
    /// nothing of `Int`, `Bool` or the library's `Comparable`, and may well have its own.
    pub gives_way: bool,
}

pub(crate) struct Library<'a> {
    pub imported: Vec<Imported<'a>>,
    /// The other files that the program would perhaps import, but for a syntax error.
    pub lost: Vec<ast::File<'a>>,
    /// The forms beyond the calculus in the user's files.
    pub extensions: Vec<Extension>,
}

/// Parses the imported files and those that they import, in the library's own order.
pub(crate) fn load<'a>(
    parser: &mut Parser<'a>,
    sources: &mut Sources,
    files: &[ast::File<'a>],
) -> Library<'a> {
    let mut imports = files.iter().flat_map(|file| file.imports);
    let package = imports.find_map(|import| Package::named(&parser.names[import.path[0].symbol]));
    let classes = files.iter().flat_map(|file| file.classes);
    let own: FxHashSet<_> = classes.map(|class| class.header.name.symbol).collect();
    let is_used = |used: &Extension| !matches!(used.form, Form::JavaName(n) if own.contains(&n));
    let extensions = files.iter().flat_map(|file| file.extensions).copied().filter(is_used);
    let mut loader = Loader {
        parser,
        sources,
        files,
        package: package.unwrap_or(Package::Std),
        extensions: extensions.collect(),
        imported: Vec::new(),
        own,
    };
    files.iter().flat_map(|file| file.imports).for_each(|import| loader.import(import));
    loader.add_natives();
    loader.add_string_for_its_methods();
    loader.add_functions();

    let lost = loader.lost_files();
    let Loader { mut imported, extensions, .. } = loader;
    imported.sort_by_key(|found| FILES.iter().chain(JAVA_FILES).position(|f| is(f, found.entry)));
    Library { imported, lost, extensions }
}

fn is(a: &LibraryFile, b: &LibraryFile) -> bool {
    (a.classes[0], a.java_package) == (b.classes[0], b.java_package)
}

/// Whether it is a native class or their superclass. These import one another.
fn is_base(entry: &LibraryFile) -> bool {
    entry.is_native || entry.classes == ["Comparable"]
}

struct Loader<'l, 'a> {
    parser: &'l mut Parser<'a>,
    sources: &'l mut Sources,
    files: &'l [ast::File<'a>],
    /// The one package that all of `std` is taken from.
    package: Package,
    /// The names of the user's classes.
    own: FxHashSet<Symbol>,
    extensions: Vec<Extension>,
    imported: Vec<Imported<'a>>,
}

impl<'a> Loader<'_, 'a> {
    fn parse(&mut self, entry: &LibraryFile) -> ast::File<'a> {
        let id = self.sources.add(entry.name(self.package), entry.text(self.package));
        self.parser.file(self.sources, id)
    }

    fn position(&self, entry: &LibraryFile) -> Option<usize> {
        self.imported.iter().position(|known| is(known.entry, entry))
    }

    /// Adds a file and those that it imports. The first cause for each is kept, unless it was only
    /// needed by another.
    fn add(&mut self, entry: &'static LibraryFile, cause: Cause) -> usize {
        if let Some(position) = self.position(entry) {
            let known = &mut self.imported[position].cause;
            if cause.through.is_none() && known.through.is_some() {
                *known = cause;
            }
            return position;
        }
        let (file, position) = (self.parse(entry), self.imported.len());
        self.imported.push(Imported { file, entry, cause, importers: Vec::new() });
        let through = cause.through.or(Some(entry.classes[0]));
        let gives_way = cause.gives_way || entry.java_package.is_some();
        for import in file.imports {
            if let Some(needed) = file_of(&self.parser.names[import.path[1].symbol]) {
                self.add(needed, Cause { through, gives_way, ..cause });
            }
        }
        position
    }

    /// Adds a file that the user's file asks for itself.
    fn ask_for(
        &mut self,
        entry: &'static LibraryFile,
        span: Span,
        what: &'static str,
        gives_way: bool,
    ) {
        let position = self.add(entry, Cause { span, what, through: None, gives_way });
        let importers = &mut self.imported[position].importers;
        if importers.last() != Some(&span.file) {
            importers.push(span.file);
        }
    }

    fn import(&mut self, import: &ast::Import) {
        let names = &self.parser.names;
        let path: Vec<_> = import.path.iter().map(|name| &names[name.symbol]).collect();
        let entries: Vec<_> = match (Package::named(path[0]), &path[1..], import.all) {
            (Some(package), ..) if package != self.package => {
                return self.parser.diagnostics.push(mixed_packages(import));
            }
            (Some(_), [], true) => FILES.iter().collect(),
            (Some(_), [class], false) if let Some(entry) = file_of(class) => vec![entry],
            // The erasure of a program that has taken a name from the library.
            (Some(Package::Fj), [class], false) if let Some(entry) = renamed(class) => vec![entry],
            (None, ..) if self.is_own_package(import) => return,
            (None, ..) if matches!(path[0], "java" | "javax") => {
                self.extensions.push(Extension { form: Form::JavaImport, span: import.span });
                if let ["java", "lang", class] = path[..]
                    && let Some(native) = library_name(class).and_then(file_of)
                {
                    return self.ask_for(native, import.span, "this import", true);
                }
                self.java_files(&path, import.all)
            }
            _ => {
                let (error, meant) = unknown_import(import, names);
                self.parser.diagnostics.push(error);
                meant.and_then(file_of).into_iter().collect()
            }
        };
        for entry in entries {
            self.ask_for(entry, import.span, "this import", self.package == Package::Fj);
        }
    }

    /// An import of any other class of Java's is accepted, as it may be unused or name an
    /// exception. With `*`, the user's classes come first.
    fn java_files(&self, path: &[&str], all: bool) -> Vec<&'static LibraryFile> {
        let (package, class) = path.split_at(path.len() - usize::from(!all));
        let package = package.join(".");
        let in_package = JAVA_FILES.iter().filter(|entry| entry.java_package == Some(&package));
        in_package
            .filter(|entry| if all { !self.is_own(entry) } else { entry.classes == class })
            .collect()
    }

    /// Whether the user has a class with the name of one in this file.
    fn is_own(&self, entry: &LibraryFile) -> bool {
        let mut names = entry.classes.iter().filter_map(|class| self.parser.names.get(class));
        names.any(|name| self.own.contains(&name))
    }

    /// The classes of a program see each other whatever their packages, so this imports nothing.
    fn is_own_package(&self, import: &ast::Import) -> bool {
        let (last, package) = (import.path[import.path.len() - 1], import.path.iter());
        let package = package.take(import.path.len() - usize::from(!import.all));
        let is_declared = |declared: ast::Import| {
            declared.path.iter().map(|name| name.symbol).eq(package.clone().map(|name| name.symbol))
        };
        self.files.iter().filter_map(|file| file.package).any(is_declared)
            && (import.all || self.own.contains(&last.symbol))
    }

    /// For literals, operators and Java's names.
    fn add_natives(&mut self) {
        let is_java = self.extensions.iter().any(|used| used.form.is_java());
        let is_literal = |used: &Extension| !used.form.is_java();
        let has_natives = self.imported.iter().any(|known| known.entry.is_native)
            || self.extensions.iter().any(is_literal);
        let mut last = None;
        for Extension { form, span } in std::mem::take(&mut self.extensions) {
            let name = if let Form::JavaName(name) = form { &self.parser.names[name] } else { "" };
            // With the library imported, `String` is a name of the calculus.
            if !(has_natives && file_of(name).is_some()) {
                self.extensions.push(Extension { form, span });
            }
            let (class, what) = match form {
                _ if last.replace((form, span.file)) == Some((form, span.file)) => continue,
                Form::Literal(class) => (class, "this literal"),
                Form::Conditional => ("Bool", "this `?:`"),
                Form::If | Form::InstanceOf => ("Bool", "this test"),
                Form::Operator => ("Int", "this operator"),
                Form::Throw => ("String", "this `throw`"),
                Form::JavaName(_) if let Some(class) = library_name(name) => (class, "this name"),
                _ => continue,
            };
            file_of(class).into_iter().for_each(|entry| self.ask_for(entry, span, what, is_java));
        }
    }

    /// In Java, `shout(s) { return s.toUpperCase(); }` means `String`, though nothing names it.
    fn add_string_for_its_methods(&mut self) {
        let is_java = self.extensions.iter().any(|used| used.form.is_java())
            || self.files.iter().any(|file| has_extension(&self.sources[file.id].name, "java"));
        let string = file_of("String").filter(|entry| is_java && self.position(entry).is_none());
        let Some(string) = string.filter(|entry| !self.is_own(entry)) else { return };
        let classes = self.files.iter().flat_map(|file| file.classes);
        let methods: Vec<_> = classes.flat_map(|class| class.methods()).collect();
        let declared: FxHashSet<_> = methods.iter().map(|method| method.name.symbol).collect();
        let mut undeclared = Vec::new();
        for method in methods {
            method.body.walk(&mut |expr| match expr.kind {
                ast::ExprKind::Call { name, .. } if !declared.contains(&name.symbol) => {
                    undeclared.push(name)
                }
                _ => {}
            });
        }
        let members = LazyCell::new(|| library_members([string]));
        let is_strings = |name: &&Ident| members.contains_key(&self.parser.names[name.symbol]);
        if let Some(name) = undeclared.iter().find(is_strings) {
            self.ask_for(string, name.span, "this call", true);
        }
    }

    /// For each lambda, the class that it has if nothing else decides: Java's if the program imports
    /// from `java.util.function`, and else that of `std`. A class whose name is taken is left out.
    fn add_functions(&mut self) {
        let is_function = |import: &ast::Import| {
            let path = import.path.iter().map(|name| &self.parser.names[name.symbol]);
            path.take(3).eq(["java", "util", "function"])
        };
        let prefers_java = self.files.iter().flat_map(|file| file.imports).any(is_function);
        for (arity, class) in ["Supplier", "Function", "BiFunction"].into_iter().enumerate() {
            let lambda = self.extensions.iter().find(|used| used.form == Form::Lambda(arity));
            let Some(&Extension { span, .. }) = lambda else { continue };
            let of_std = file_of("Function").filter(|_| arity > 0 && !prefers_java);
            let is_free = |entry: &&LibraryFile| {
                let is_taken = |known: &Imported| known.entry.classes[0] == entry.classes[0];
                self.position(entry).is_some()
                    || !self.is_own(entry) && !self.imported.iter().any(is_taken)
            };
            if let Some(entry) = of_std.into_iter().chain(java_file_of(class)).find(is_free) {
                self.add(
                    entry,
                    Cause { span, what: "this lambda", through: None, gives_way: false },
                );
            }
        }
    }

    fn lost_files(&mut self) -> Vec<ast::File<'a>> {
        let lost_imports = self.files.iter().map(|file| file.lost_imports).max();
        let is_lost = |entry: &&LibraryFile| match lost_imports {
            _ if self.position(entry).is_some() => false,
            Some(LostImports::Anything) => true,
            Some(LostImports::Natives) => is_base(entry),
            _ => false,
        };
        let lost: Vec<_> = FILES.iter().chain(JAVA_FILES).filter(is_lost).collect();
        lost.into_iter().map(|entry| self.parse(entry)).collect()
    }
}

/// The library class that one of Java's names needs.
fn library_name(java: &str) -> Option<&'static str> {
    JAVA_NAMES.iter().find(|&&(known, _)| known == java).map(|&(_, class)| class)
}

/// The file of a class that has given way, by the name that it has then.
fn renamed(name: &str) -> Option<&'static LibraryFile> {
    file_of(library_name(name).unwrap_or(name.trim_end_matches('$')))
}

fn library_classes() -> impl Iterator<Item = &'static str> {
    FILES.iter().flat_map(|file| file.classes).copied()
}

/// The error, and the class that was probably meant.
fn unknown_import(import: &ast::Import, names: &Names) -> (Diagnostic, Option<&'static str>) {
    let (first, last) = (import.path[0], import.path[import.path.len() - 1]);
    let class = &names[last.symbol];
    let meant = library_classes()
        .find(|&known| known == class)
        .or_else(|| Suggester::default().closest(class, library_classes()));
    let error = if Package::named(&names[first.symbol]).is_some()
        && import.path.len() == 2
        && !import.all
    {
        Diagnostic::new(Code::UnknownImport, format!("the library has no class `{class}`"))
            .label(last.span, "")
    } else {
        Diagnostic::new(Code::UnknownImport, "there is no such package")
            .label(first.span.to(last.span), "")
            .note("the files of a program see each other's classes without an import")
    };
    let help = match meant {
        Some(class) => did_you_mean(&format!("import std.{class};")),
        None => {
            let classes: Vec<_> = FILES.iter().map(|file| file.classes[0]).collect();
            format!("`import std.*;` imports all of the library: {}", classes.join(", "))
        }
    };
    (error.help(help), meant)
}

fn mixed_packages(import: &ast::Import) -> Diagnostic {
    Diagnostic::new(Code::UnknownImport, "a program can't import from both `std` and `fj`")
        .label(import.span, "an earlier import is from the other package")
        .note("`fj` is the erasure of `std`, for the programs that `fgj erase` prints")
}
