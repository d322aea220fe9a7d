//! What the editor shows. The analysis is `fgj_ide`'s, which the language server uses too.

use std::collections::HashMap;

use fgj_ide::Block;
use serde_json::{Value, json};

use crate::Answer;
use crate::subject::{NEVER_CANCELLED, Subject};

impl Subject<'_, '_> {
    /// All that is shown after each edit.
    pub fn overview(&self) -> Value {
        let (analysis, places, program) = (self.analysis, self.places, self.analysis.program());
        let hints = analysis.hints(places.everything(), true).into_iter().map(|hint| {
            json!({
                "at": places.offset(hint.at.end),
                "label": hint.label,
                "isPadded": hint.is_padded,
                "method": hint.signature_of.map(|method| program.method_name(method)),
            })
        });
        let classes = analysis.symbols(places.everything().file);
        let members = classes.iter().flat_map(|class| &class.members);
        let details: HashMap<_, _> = members.map(|m| (m.name_span, &m.detail)).collect();
        let methods = analysis.compilation.own_methods().map(|id| {
            let is_typed = !analysis.typed.completion.signatures[id].has_error();
            json!({
                "name": program.method_name(id),
                "nameRange": places.range(program[id].name.span),
                "range": places.range(program[id].span),
                "signature": details.get(&program[id].name.span).filter(|_| is_typed),
                "isWritten": program[id].written.is_full(),
            })
        });
        json!({
            "problems": places.problems(&analysis.diagnostics),
            "hints": Value::from_iter(hints),
            "methods": Value::from_iter(methods),
            "isAccepted": !analysis.has_error(),
            "hasMain": program.main.is_some(),
        })
    }

    pub fn hover(&self, at: usize) -> Value {
        let hover = self.analysis.hover(self.places.cursor(at), self.budget);
        let Some(hover) = hover.expect(NEVER_CANCELLED) else { return Value::Null };
        let blocks = hover.blocks.iter().map(|block| match block {
            Block::Code(text) => json!({ "isCode": true, "text": text }),
            Block::Prose(text) => json!({ "isCode": false, "text": text }),
        });
        json!({ "range": self.places.range(hover.span), "blocks": Value::from_iter(blocks) })
    }

    pub fn candidates(&self, at: usize) -> Value {
        let found = self.analysis.candidates(self.places.cursor(at), self.budget);
        let found = found.expect(NEVER_CANCELLED).unwrap_or_default();
        found.iter().map(|one| json!({ "name": one.name, "detail": one.detail })).collect()
    }

    pub fn reasons(&self, method: &str) -> Answer {
        let why = self.analysis.why(self.method_named(method)?, self.budget);
        let why = why.map_err(|obstacle| vec![obstacle])?;
        let parts = why.parts.iter().map(|part| {
            json!({
                "summary": part.summary(),
                "labels": self.places.labels(&part.labels),
                "remarks": part.remarks(),
            })
        });
        Ok(parts.collect())
    }

    pub fn typings(&self, method: &str) -> Answer {
        let typings = self.analysis.typings(self.method_named(method)?, self.budget);
        let typings = typings.expect(NEVER_CANCELLED);
        let all = typings.all.iter().map(|typing| {
            json!({ "signature": typing.signature, "edits": self.places.edits(&typing.edits) })
        });
        Ok(json!({ "all": Value::from_iter(all), "isCutShort": typings.cut_short }))
    }
}
