//! Declaring the classes: the user's, and those of the library beside them.

use fgj_source::{Code, Diagnostic};
use fgj_syntax::ast::Modifier;
use fgj_syntax::{Ident, JAVA_NAMES, Symbol, ast};
use fgj_types::{Class, ClassId, ClassKind, Native, Param};

use crate::imports::{Imported, Library};
use crate::resolver::{Declared, Resolver};

impl<'a> Resolver<'a> {
    pub fn declare_classes(&mut self, files: &[ast::File<'a>], library: &Library<'a>) {
        let name = self.program.names.intern("Object");
        let object = self.add_class(name, None);
        let all = files.iter().chain(library.imported.iter().map(|imported| &imported.file));
        let count = all.map(|file| file.classes.len()).sum();
        self.classes.reserve(count);
        self.program.classes.reserve(count);
        self.program.class_named.reserve(count);
        self.program.class_named.insert(name, object);
        self.library_named.insert(name, object);
        for file in files {
            self.doubtful_names.extend(file.unparsed_names);
            for import in file.imports.iter().filter(|import| !import.all) {
                if let [first, .., class] = *import.path
                    && self.text(first).starts_with("java")
                {
                    self.java_imports.insert(class.symbol, first.span.to(class.span));
                }
            }
            file.classes.iter().for_each(|class| self.declare_user_class(class));
        }
        for imported in &library.imported {
            let name = imported.entry.classes[0];
            let first = library.imported.iter().find(|other| other.entry.classes[0] == name);
            if let Some(first) = first.filter(|&first| !std::ptr::eq(first, imported)) {
                self.diagnostics.push(imported_twice(name, imported, first));
                continue;
            }
            for class in imported.file.classes {
                self.declare_library_class(class, imported);
            }
        }
        for class in library.lost.iter().flat_map(|file| file.classes) {
            self.doubtful_names.insert(class.header.name.symbol);
            self.doubt_members(class);
        }
    }

    fn declare_user_class(&mut self, syntax: &'a ast::Class<'a>) {
        let name = syntax.header.name;
        let Some(first) = self.class_named(name.symbol, false) else {
            let class = self.add_class(name.symbol, Some(syntax));
            self.program.class_named.insert(name.symbol, class);
            return;
        };
        self.doubt_members(syntax);
        if let Some(first_syntax) = self.classes[first].syntax {
            self.classes[first].doubtful = true;
            self.report_duplicate("class", name, first_syntax.header.name);
        } else {
            self.diagnostics.push(
                Diagnostic::new(Code::DuplicateName, "the class `Object` is predefined")
                    .label(name.span, "declared again here")
                    .help("remove this declaration, or give the class another name"),
            );
        }
    }

    fn declare_library_class(&mut self, syntax: &'a ast::Class<'a>, library: &Imported) {
        let name = syntax.header.name;
        let class = self.add_class(name.symbol, Some(syntax));
        let native = match self.text(name) {
            _ if !library.entry.is_native => None,
            "Bool" => Some(Native::Bool),
            "Int" => Some(Native::Int),
            "Double" => Some(Native::Double),
            _ => Some(Native::String),
        };
        self.program.classes[class].in_library = true;
        self.program.classes[class].native = native;
        self.program.natives.extend(native.map(|native| (native, class)));
        self.program.imports.extend(library.importers.iter().map(|&file| (file, class)));
        self.library_named.insert(name.symbol, class);

        let text = self.text(name).to_owned();
        let spellings = JAVA_NAMES.iter().filter(|&&(java, of)| of == text && java != "Math");
        let spellings = spellings.map(|&(java, _)| java.to_owned());
        for java in spellings.clone().filter_map(|java| self.program.names.get(&java)) {
            self.program.class_named.entry(java).or_insert(class);
        }
        let named = *self.program.class_named.entry(name.symbol).or_insert(class);
        if named != class && library.cause.gives_way {
            self.rename(
                class,
                spellings.chain((1..).map(|length| text.clone() + &"$".repeat(length))),
            );
        } else if let Some(users) = self.classes[named].syntax.filter(|_| named != class) {
            self.classes[named].doubtful = true;
            self.report_clash(users.header.name, library);
        }
    }

    /// Gives a class of the library the first of these names that is free.
    fn rename(&mut self, class: ClassId, names: impl Iterator<Item = String>) {
        for name in names {
            let name = self.program.names.intern(&name);
            if *self.program.class_named.entry(name).or_insert(class) == class {
                self.program.classes[class].name = name;
                return;
            }
        }
    }

    /// Enters a class with no bounds, superclass or members yet.
    fn add_class(&mut self, name: Symbol, syntax: Option<&'a ast::Class<'a>>) -> ClassId {
        let (id, types) = (self.classes.next_idx(), &self.program.types);
        let arity = syntax.map_or(0, |class| ast::items(class.header.generics).len());
        let params: Vec<_> = (0..arity as u32).map(|i| types.param(Param::Class(i))).collect();
        self.program.classes.push(Class {
            name,
            span: syntax.map(|class| class.header.name.span),
            generics: &[],
            self_type: types.class(id, &params),
            kind: syntax.map_or(ClassKind::Plain, |class| kind(class.header)),
            superclass: None,
            interfaces: &[],
            all_interfaces: &[],
            lambda_method: None,
            depth: 0,
            subtree: 0..1,
            fields: &[],
            inherited_fields: 0,
            methods: &[],
            in_library: false,
            native: None,
        });
        self.classes.push(Declared {
            syntax,
            links: &[],
            parent: None,
            private_constructor: None,
            type_params: &[],
            doubtful: syntax.is_some_and(|class| class.header.broken),
            doubtful_fields: syntax.is_some_and(|class| class.lacks_fields),
        })
    }

    #[cold]
    fn report_clash(&mut self, class: Ident, library: &Imported) {
        let name = self.text(class);
        let (full, why) = (qualified(library, name), why_imported(library, name));
        self.diagnostics.push(
            Diagnostic::new(Code::ImportClash, format!("`{name}` clashes with `{full}`"))
                .label(class.span, "your class")
                .label(library.cause.span, why)
                .help(format!("rename your class, or remove it and use the library's `{name}`")),
        );
    }
}

fn kind(header: &ast::Header) -> ClassKind {
    match header.modifiers {
        _ if header.is_interface => ClassKind::Interface,
        modifiers if modifiers.has(Modifier::Abstract) => ClassKind::Abstract,
        modifiers if modifiers.has(Modifier::Final) => ClassKind::Final,
        _ => ClassKind::Plain,
    }
}

fn qualified(library: &Imported, class: &str) -> String {
    format!("{}.{class}", library.entry.java_package.unwrap_or("std"))
}

fn why_imported(library: &Imported, class: &str) -> String {
    let (what, class) = (library.cause.what, qualified(library, class));
    match library.cause.through {
        None => format!("{what} brings in `{class}`"),
        Some(other) => format!("{what} brings in `std.{other}`, which needs `{class}`"),
    }
}

#[cold]
fn imported_twice(name: &str, second: &Imported, first: &Imported) -> Diagnostic {
    let message = format!("`{name}` is imported both from `java.util.function` and from `std`");
    Diagnostic::new(Code::ImportClash, message)
        .label(second.cause.span, why_imported(second, name))
        .label(first.cause.span, why_imported(first, name))
        .help("keep one of them; lambdas work with either")
}
