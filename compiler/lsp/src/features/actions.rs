//! Code actions: write the inferred signature, or another typing.

use fgj_rewrite::Annotator;
use fgj_source::Span;
use fgj_types::{MethodId, Signature};
use serde_json::{Value, json};

use super::{Answer, Query, show};

pub(super) const KIND: &str = "refactor.rewrite";

pub(super) fn actions(query: &Query) -> Answer {
    let (range, model) = (query.range()?, query.model);
    let wanted = query.params["context"]["only"].as_array();
    let covers = |kind: &Value| kind.as_str().is_some_and(|kind| KIND.starts_with(kind));
    if wanted.is_some_and(|kinds| !kinds.iter().any(covers)) {
        return Ok(json!([]));
    }
    let starts_in_range =
        |span: Span| span.file == range.file && (range.start..range.end).contains(&span.start);
    let method = model.method_at(Span { end: range.start, ..range });
    let method = method.or_else(|| model.program().methods.position(|m| starts_in_range(m.span)));
    let Some(method) = method else { return Ok(json!([])) };

    let inferred = model.typed.completion.signatures[method];
    let others = model.other_typings(method, query.effort)?;
    let write = action(query, "Write this signature", method, inferred);
    let choices =
        others.into_iter().filter_map(|other| action(query, "Use this typing", method, other));
    Ok(write.into_iter().chain(choices).collect())
}

fn action<'a>(
    query: &Query<'_, 'a>,
    title: &str,
    method: MethodId,
    signature: Signature<'a>,
) -> Option<Value> {
    let mut annotator = Annotator::new(&query.model.compilation.resolved);
    annotator.signature(method, signature).ok()?;
    let mut edits = annotator.take();
    // Editors disagree on the order of two insertions at one place.
    edits.dedup_by(|second, first| {
        let is_same_place = first.span == second.span;
        first.text.extend(is_same_place.then_some(second.text.as_str()));
        is_same_place
    });
    let edits: Vec<_> = edits
        .into_iter()
        .map(|edit| json!({ "range": query.document.range(edit.span), "newText": edit.text }))
        .collect();
    (!edits.is_empty()).then(|| {
        json!({
            "title": format!("{title}: {}", show::signature(query.model.program(), method, signature)),
            "kind": KIND,
            "edit": { "changes": { query.document.uri.as_str(): edits } },
        })
    })
}
