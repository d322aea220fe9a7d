//! Inlay hints: what `fgj infer` would insert.

use fgj_rewrite::{Annotator, Edit};
use fgj_source::Span;
use serde_json::{Value, json};

use super::{Answer, Query};
use crate::analysis::contains;

/// Characters in one hint.
const LONGEST: usize = 80;

pub(super) fn hints(query: &Query) -> Answer {
    let (range, model, program) = (query.range()?, query.model, query.model.program());
    let overlaps =
        |span: Span| span.file == range.file && span.start <= range.end && range.start <= span.end;
    let (resolved, completion) = (&model.compilation.resolved, &model.typed.completion);

    // An annotation that can't be written out gets no hint, which is no reason to show none.
    let mut annotator = Annotator::new(resolved);
    for (class, syntax) in resolved.class_syntax.iter_enumerated() {
        if syntax.is_some_and(|syntax| overlaps(syntax.span)) {
            let _ = annotator.constructor(class);
        }
    }
    let methods = program.methods.indices().filter(|&method| overlaps(program[method].span));
    let main = program.main.filter(|main| overlaps(main.span)).map(|_| None);
    for body in methods.map(Some).chain(main) {
        if let Some(method) = body {
            let _ = annotator.signature(method, completion.signatures[method]);
        }
        if query.type_argument_hints {
            let _ = annotator.type_arguments(body, completion);
        }
    }
    let mut edits = annotator.take();
    edits.retain(|edit| contains(range, edit.span));
    edits.sort_by_key(|edit| edit.span.start);
    Ok(edits.iter().map(|edit| hint(query, edit)).collect())
}

fn hint(query: &Query, edit: &Edit) -> Value {
    const TYPE: u32 = 1;
    let text = edit.text.trim_end();
    let label = match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text.to_owned(),
    };
    json!({
        "position": query.document.range(edit.span).start,
        "label": label,
        "kind": TYPE,
        "paddingRight": text.len() < edit.text.len(),
    })
}
