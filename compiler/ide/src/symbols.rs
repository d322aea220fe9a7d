//! The outline of a file: its classes, and their members.

use fgj_driver::Bump;
use fgj_source::{FileId, Sources, Span};
use fgj_syntax::{Ident, ast};
use fgj_types::ClassId;

use crate::{Analysis, show};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Class,
    Interface,
    Field,
    Constructor,
    Method,
    Variable,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub kind: Kind,
    pub name: String,
    /// A field's type or a method's signature.
    pub detail: String,
    pub name_span: Span,
    /// The whole declaration.
    pub span: Span,
    pub members: Vec<Symbol>,
}

/// The symbols of a file by itself, without inference.
pub fn outline(name: &str, text: &str) -> Vec<Symbol> {
    let mut sources = Sources::default();
    let file = sources.add(name, text);
    Analysis::without_inference(&Bump::new(), sources, false).symbols(file)
}

impl Analysis<'_> {
    pub fn symbols(&self, file: FileId) -> Vec<Symbol> {
        let symbol = |(class, syntax): (ClassId, &ast::Class)| Symbol {
            members: syntax.members.iter().map(|&member| self.member(class, member)).collect(),
            ..self.symbol(self.kind_of(class), syntax.header.name, syntax.span, String::new())
        };
        self.classes().filter(|(_, syntax)| syntax.span.file == file).map(symbol).collect()
    }

    pub(crate) fn kind_of(&self, class: ClassId) -> Kind {
        if self.program().is_interface(class) { Kind::Interface } else { Kind::Class }
    }

    fn member(&self, class: ClassId, member: ast::Member) -> Symbol {
        let (program, signatures) = (self.program(), &self.typed.completion.signatures);
        match member {
            ast::Member::Field(field) => {
                let written = self.sources().text(field.ty.span).to_owned();
                self.symbol(Kind::Field, field.name, field.ty.span.to(field.name.span), written)
            }
            ast::Member::Constructor(k) => {
                self.symbol(Kind::Constructor, k.name, k.span, String::new())
            }
            ast::Member::Method(method) => {
                let id = program.declared_method.get(&(class, method.name.symbol));
                let id = id.filter(|&&id| program[id].name == method.name);
                let detail = id.map(|&id| show::signature(program, id, signatures[id]));
                self.symbol(Kind::Method, method.name, method.span, detail.unwrap_or_default())
            }
        }
    }

    fn symbol(&self, kind: Kind, name: Ident, span: Span, detail: String) -> Symbol {
        let (name, name_span) = (self.program().names[name.symbol].to_owned(), name.span);
        Symbol { kind, name, detail, name_span, span, members: Vec::new() }
    }
}
