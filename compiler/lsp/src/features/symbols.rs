//! The outline of a document: its classes, and their members.

use fgj_source::Span;
use fgj_syntax::{Ident, ast};
use serde_json::{Value, json};

use super::{Answer, Query, show};

const CLASS: u32 = 5;
const METHOD: u32 = 6;
const FIELD: u32 = 8;
const CONSTRUCTOR: u32 = 9;

pub(super) fn symbols(query: &Query) -> Answer {
    let files = &query.model.compilation.resolved.files;
    let classes = files.iter().filter(|file| file.id == query.file).flat_map(|file| file.classes);
    let class = |class: &&ast::Class| {
        let mut symbol = symbol(query, CLASS, class.header.name, class.span, String::new());
        symbol["children"] = class.members.iter().map(|&m| member(query, class, m)).collect();
        symbol
    };
    Ok(classes.map(class).collect())
}

fn member(query: &Query, class: &ast::Class, member: ast::Member) -> Value {
    let (model, program) = (query.model, query.model.program());
    match member {
        ast::Member::Field(field) => {
            let written = query.document.text[field.ty.span.range()].to_owned();
            symbol(query, FIELD, field.name, field.ty.span.to(field.name.span), written)
        }
        ast::Member::Constructor(k) => symbol(query, CONSTRUCTOR, k.name, k.span, String::new()),
        ast::Member::Method(method) => {
            let class = program.class_named.get(&class.header.name.symbol);
            let id =
                class.and_then(|&class| program.declared_method.get(&(class, method.name.symbol)));
            let id = id.filter(|&&id| program[id].name == method.name);
            let detail =
                id.map(|&id| show::signature(program, id, model.typed.completion.signatures[id]));
            symbol(query, METHOD, method.name, method.span, detail.unwrap_or_default())
        }
    }
}

fn symbol(query: &Query, kind: u32, name: Ident, whole: Span, detail: String) -> Value {
    json!({
        "name": query.model.program().names[name.symbol],
        "detail": detail,
        "kind": kind,
        "range": query.document.range(whole),
        "selectionRange": query.document.range(name.span),
    })
}
