//! Finding the library files that a program imports, by name or through a literal.

use fgj_source::{Code, Diagnostic, FileId, Sources, Span};
use fgj_stdlib::{FILES, Package, file_of};
use fgj_syntax::ast::LostImports;
use fgj_syntax::{Names, Parser, ast};

use crate::suggest::{Suggester, did_you_mean};

/// A library file that is part of the program.
pub(crate) struct Imported<'a> {
    pub file: ast::File<'a>,
    pub is_native: bool,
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
}

pub(crate) struct Library<'a> {
    pub imported: Vec<Imported<'a>>,
    /// The other files that the program would perhaps import, but for a syntax error.
    pub lost: Vec<ast::File<'a>>,
}

/// Parses the imported files and those that they import, in the library's own order.
pub(crate) fn load<'a>(
    parser: &mut Parser<'a>,
    sources: &mut Sources,
    files: &[ast::File<'a>],
    strict: bool,
) -> Library<'a> {
    let mut imports = files.iter().flat_map(|file| file.imports);
    let package = imports.find_map(|import| Package::named(&parser.names[import.path[0].symbol]));
    let package = package.unwrap_or(Package::Std);
    let mut wanted = Wanted(Vec::new(), package);
    let mut importers = vec![Vec::new(); FILES.len()];
    for file in files {
        let mut own = Wanted(Vec::new(), package);
        own.add_from(file, parser, None);
        for (position, cause) in own.0 {
            wanted.add(position, cause);
            importers[position].push(file.id);
        }
        if strict {
            parser.diagnostics.extend(file.extensions.iter().map(|expr| beyond_the_calculus(expr)));
        }
    }
    let mut parse = |parser: &mut Parser<'a>, position: usize| {
        let id = sources.add(FILES[position].name(package), FILES[position].text(package));
        parser.file(sources, id)
    };
    let mut imported = Vec::new();
    while let Some(&(position, cause)) = wanted.0.get(imported.len()) {
        let (library, file) = (&FILES[position], parse(parser, position));
        let through = cause.through.or(library.classes.first().copied());
        wanted.add_from(&file, parser, Some(Cause { through, ..cause }));
        let (is_native, importers) = (library.is_native, std::mem::take(&mut importers[position]));
        imported.push((position, Imported { file, is_native, cause, importers }));
    }
    imported.sort_by_key(|&(position, _)| position);

    let is_base = |position| Some(position) == file_of("Comparable") || FILES[position].is_native;
    let lost_imports = files.iter().map(|file| file.lost_imports).max();
    let is_lost = |&position: &usize| match lost_imports {
        Some(LostImports::Anything) => !wanted.has(position),
        Some(LostImports::Natives) => !wanted.has(position) && is_base(position),
        _ => false,
    };
    Library {
        imported: imported.into_iter().map(|(_, file)| file).collect(),
        lost: (0..FILES.len()).filter(is_lost).map(|position| parse(parser, position)).collect(),
    }
}

/// Positions in the library, each with the first cause found for it, and the one package
/// that they are all taken from.
struct Wanted(Vec<(usize, Cause)>, Package);

impl Wanted {
    /// A library file passes on the cause that brought it in.
    fn add_from(&mut self, file: &ast::File, parser: &mut Parser, inherited: Option<Cause>) {
        let cause = |span, what| inherited.unwrap_or(Cause { span, what, through: None });
        for import in file.imports {
            let path: Vec<_> = import.path.iter().map(|name| &parser.names[name.symbol]).collect();
            let cause = cause(import.span, "this import");
            match (Package::named(path[0]), &path[1..], import.all) {
                (Some(package), ..) if package != self.1 => {
                    parser.diagnostics.push(mixed_packages(import));
                }
                (Some(_), [], true) => {
                    (0..FILES.len()).for_each(|position| self.add(position, cause))
                }
                (Some(_), [class], false) if file_of(class).is_some() => {
                    self.add_class(class, cause)
                }
                _ => {
                    let (error, meant) = unknown_import(import, &parser.names);
                    parser.diagnostics.push(error);
                    meant.into_iter().for_each(|class| self.add_class(class, cause));
                }
            }
        }
        for expr in file.extensions {
            match expr.kind {
                ast::ExprKind::Literal(value) => {
                    self.add_class(value.class_name(), cause(expr.span, "this literal"));
                }
                _ => self.add_class("Bool", cause(expr.span, "this `?:`")),
            }
        }
    }

    fn add_class(&mut self, class: &str, cause: Cause) {
        file_of(class).into_iter().for_each(|position| self.add(position, cause));
    }

    fn add(&mut self, position: usize, cause: Cause) {
        if !self.has(position) {
            self.0.push((position, cause));
        }
    }

    fn has(&self, position: usize) -> bool {
        self.0.iter().any(|&(known, _)| known == position)
    }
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
        Diagnostic::new(Code::UnknownImport, "only classes of the library `std` can be imported")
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

fn beyond_the_calculus(expr: &ast::Expr) -> Diagnostic {
    let what = if matches!(expr.kind, ast::ExprKind::Literal(_)) { "literals" } else { "`?:`" };
    Diagnostic::new(Code::BeyondTheCalculus, format!("the paper's calculus has no {what}"))
        .label(expr.span, "rejected by `--strict`")
        .help("use objects of your own classes, or leave out `--strict`")
}
