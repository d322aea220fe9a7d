//! What the editor shows at the cursor and among the text: hover, hints, completion, signatures.

use std::ops::Range;

use fgj_ide::{Block, Candidate, Hint, Kind};
use gen_lsp_types as lsp;

use super::{Answer, Query};

pub(super) fn hover(query: &Query, params: lsp::HoverParams) -> Answer<lsp::HoverRequest> {
    let cursor = query.cursor(&params.text_document_position_params);
    let Some(hover) = query.analysis.hover(cursor, query.budget)? else { return Ok(None) };
    let markdown = query.server.client.markdown;
    let text = |block| match block {
        Block::Code(code) if markdown => format!("```java\n{code}\n```"),
        Block::Code(text) | Block::Prose(text) => text,
    };
    let value = hover.blocks.into_iter().map(text).collect::<Vec<_>>().join("\n\n");
    let kind = if markdown { lsp::MarkupKind::Markdown } else { lsp::MarkupKind::PlainText };
    let contents = lsp::MarkupContent { kind, value }.into();
    Ok(Some(lsp::Hover { contents, range: Some(query.document.range(hover.span)) }))
}

pub(super) fn hints(query: &Query, params: lsp::InlayHintParams) -> Answer<lsp::InlayHintRequest> {
    let with_type_arguments = query.server.settings.type_argument_hints;
    let hint = |hint: Hint| lsp::InlayHint {
        position: query.document.range(hint.at).end,
        label: hint.label.into(),
        kind: Some(lsp::InlayHintKind::Type),
        padding_left: None,
        padding_right: Some(hint.is_padded),
        text_edits: None,
        tooltip: None,
        data: None,
    };
    let hints = query.analysis.hints(query.span(params.range), with_type_arguments);
    Ok(Some(hints.into_iter().map(hint).collect()))
}

pub(super) fn completion(
    query: &Query,
    params: lsp::CompletionParams,
) -> Answer<lsp::CompletionRequest> {
    let cursor = query.cursor(&params.text_document_position_params);
    let item = |(position, Candidate { name, kind, detail })| lsp::CompletionItem {
        label: name,
        kind: Some(match kind {
            Kind::Class => lsp::CompletionItemKind::Class,
            Kind::Interface => lsp::CompletionItemKind::Interface,
            Kind::Field => lsp::CompletionItemKind::Field,
            Kind::Constructor => lsp::CompletionItemKind::Constructor,
            Kind::Method => lsp::CompletionItemKind::Method,
            Kind::Variable => lsp::CompletionItemKind::Variable,
        }),
        detail: Some(detail),
        sort_text: Some(format!("{position:07}")),
        ..<_>::default()
    };
    let candidates = query.analysis.candidates(cursor, query.budget)?;
    Ok(candidates.map(|all| all.into_iter().enumerate().map(item).collect::<Vec<_>>().into()))
}

pub(super) fn signature_help(
    query: &Query,
    params: lsp::SignatureHelpParams,
) -> Answer<lsp::SignatureHelpRequest> {
    let cursor = query.cursor(&params.text_document_position_params);
    let Some(call) = query.analysis.call_at(cursor, query.budget)? else { return Ok(None) };
    let signature = |callee: fgj_ide::Callee| {
        let units = |end: usize| callee.label[..end].encode_utf16().count() as u32;
        let parameter = |part: &Range<usize>| lsp::ParameterInformation {
            label: match query.server.client.label_offsets {
                true => (units(part.start), units(part.end)).into(),
                false => callee.label[part.clone()].to_owned().into(),
            },
            documentation: None,
        };
        let parameters = Some(callee.params.iter().map(parameter).collect());
        lsp::SignatureInformation { parameters, label: callee.label, ..<_>::default() }
    };
    Ok(Some(lsp::SignatureHelp {
        signatures: call.callees.into_iter().map(signature).collect(),
        active_signature: Some(0),
        active_parameter: Some((call.argument as u32).into()),
    }))
}
