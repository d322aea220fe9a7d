//! Definitions, implementations, references and highlights.

use gen_lsp_types as lsp;

use super::{Answer, Query};

pub(super) fn definition(
    query: &Query,
    params: lsp::DefinitionParams,
) -> Answer<lsp::DefinitionRequest> {
    let found = query.analysis.definition(query.cursor(&params.text_document_position_params));
    Ok(query.locations(found.as_slice()).pop().map(|one| lsp::Definition::from(one).into()))
}

pub(super) fn implementations(
    query: &Query,
    params: lsp::ImplementationParams,
) -> Answer<lsp::ImplementationRequest> {
    let found = query.analysis.implementations(query.cursor(&params.text_document_position_params));
    Ok(Some(lsp::Definition::from(query.locations(&found)).into()))
}

/// The library's own uses of a name matter only to someone who is reading the library.
pub(super) fn references(
    query: &Query,
    params: lsp::ReferenceParams,
) -> Answer<lsp::ReferencesRequest> {
    let analysis = query.analysis;
    let mut found = analysis.references(query.cursor(&params.text_document_position_params));
    found.retain(|reference| match reference.is_declaration {
        true => params.context.include_declaration,
        false => analysis.is_library(reference.span.file) == analysis.is_library(query.file),
    });
    Ok(Some(query.locations(&found.iter().map(|reference| reference.span).collect::<Vec<_>>())))
}

pub(super) fn highlights(
    query: &Query,
    params: lsp::DocumentHighlightParams,
) -> Answer<lsp::DocumentHighlightRequest> {
    use lsp::DocumentHighlightKind::{Read, Write};
    let found = query.analysis.references(query.cursor(&params.text_document_position_params));
    let highlight = |reference: &fgj_ide::Reference| lsp::DocumentHighlight {
        range: query.document.range(reference.span),
        kind: Some(if reference.is_declaration { Write } else { Read }),
    };
    Ok(Some(found.iter().filter(|found| found.span.file == query.file).map(highlight).collect()))
}
