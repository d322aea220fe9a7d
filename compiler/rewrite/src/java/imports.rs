//! The imports that inserted types need.

use std::collections::BTreeSet;

use fgj_source::{Edit, FileId, Sources, Span};
use fgj_syntax::ast;
use fgj_types::ClassId;
use rustc_hash::FxHashSet;

use super::Java;

impl Java<'_, '_> {
    /// At most one insertion for each file. `mentioned` has the classes that its annotations name.
    pub(crate) fn imports(
        &self,
        sources: &Sources,
        mentioned: &FxHashSet<(FileId, ClassId)>,
    ) -> Vec<Edit> {
        let mut missing = BTreeSet::new();
        for &(id, class) in mentioned {
            let (Some(file), Some(package)) = (self.file(id), self.package_of(class)) else {
                continue;
            };
            let full = format!("{package}.{}", self.class_name(class));
            let covers = |import: &ast::Import| {
                self.path(import) == *if import.all { &package } else { &full }
            };
            if file.package.is_none_or(|own| self.path(&own) != package)
                && !file.imports.iter().any(covers)
            {
                missing.insert((id, full));
            }
        }
        let missing = Vec::from_iter(missing);
        let insertion = |imports: &[(FileId, String)]| {
            let lines = imports.iter().map(|(_, path)| format!("import {path};"));
            Some(insertion(self.file(imports[0].0)?, &sources[imports[0].0].text, lines.collect()))
        };
        missing.chunk_by(|a, b| a.0 == b.0).filter_map(insertion).collect()
    }

    fn file(&self, id: FileId) -> Option<&ast::File<'_>> {
        self.resolved.files.iter().find(|file| file.id == id)
    }

    fn path(&self, import: &ast::Import) -> String {
        let names = import.path.iter().map(|name| &self.program.names[name.symbol]);
        names.collect::<Vec<_>>().join(".")
    }

    /// None for a class that needs no import, or that no import can reach.
    fn package_of(&self, class: ClassId) -> Option<String> {
        let entry = &self.program[class];
        if !entry.in_library {
            return Some(self.path(&self.file(entry.span?.file)?.package?));
        }
        let is_javas = self.program.is_interface(class) || !self.uses_std;
        let file = fgj_stdlib::java_file_of(self.class_name(class)).filter(|_| is_javas)?;
        file.java_package.map(str::to_owned)
    }
}

/// After the last import, or else after the package, or else before the first class and the comment
/// that belongs to it.
fn insertion(file: &ast::File, text: &str, lines: Vec<String>) -> Edit {
    let newline = match text.find(['\r', '\n']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) => &rest[..1],
        None => "\n",
    };
    let (lines, blank) = (lines.join(newline), newline.repeat(2));
    let at = |offset: usize| Span { file: file.id, start: offset as u32, end: offset as u32 };
    // A comment at the end of the line stays there.
    let line_end = |span: Span| {
        let rest = text[span.end as usize..].split(['\r', '\n']).next().unwrap_or_default();
        let is_comment = rest.trim().is_empty() || rest.trim_start().starts_with("//");
        at(span.end as usize + if is_comment { rest.len() } else { 0 })
    };
    if let Some(last) = file.imports.last() {
        return Edit::after(line_end(last.span), format!("{newline}{lines}"));
    }
    if let Some(package) = file.package {
        return Edit::after(line_end(package.span), format!("{blank}{lines}"));
    }
    let first = file
        .classes
        .iter()
        .map(|class| class.span.start)
        .chain(file.main.map(|e| e.span.start))
        .min();
    let comments = &text[..first.unwrap_or(0) as usize];
    let is_outside_comment = |&at: &usize| comments[..at].rfind("/*") <= comments[..at].rfind("*/");
    let start = comments.rfind(&blank).filter(is_outside_comment).map(|at| at + blank.len());
    let mark = if text.starts_with('\u{FEFF}') { '\u{FEFF}'.len_utf8() } else { 0 };
    Edit::before(at(start.unwrap_or(mark)), format!("{lines}{blank}"))
}
