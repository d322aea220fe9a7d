//! Renaming a name, and with a class the Java file that is called after it.

use gen_lsp_types as lsp;

use super::{Answer, Query};
use crate::uri::uri_near;

pub(super) fn prepare(
    query: &Query,
    params: lsp::PrepareRenameParams,
) -> Answer<lsp::PrepareRenameRequest> {
    let name = query.analysis.renamable(query.cursor(&params.text_document_position_params))?;
    Ok(Some(query.document.range(name).into()))
}

pub(super) fn rename(query: &Query, params: lsp::RenameParams) -> Answer<lsp::RenameRequest> {
    let (cursor, name) = (query.cursor(&params.text_document_position_params), &params.new_name);
    let edits = query.analysis.rename(cursor, name, query.budget)??;
    let Some(file_renaming) = java_file(query, cursor, name) else {
        return Ok(Some(query.workspace_edit(&edits)));
    };
    let changes = query.text_edits(&edits).into_iter().map(|(file, edits)| {
        let text_document_identifier =
            lsp::TextDocumentIdentifier { uri: file.document.uri.clone() };
        let text_document = lsp::OptionalVersionedTextDocumentIdentifier {
            version: file.version,
            text_document_identifier,
        };
        lsp::TextDocumentEdit { text_document, edits: edits.into_iter().map(Into::into).collect() }
            .into()
    });
    let document_changes = Some(changes.chain([file_renaming.into()]).collect());
    Ok(Some(lsp::WorkspaceEdit { document_changes, ..<_>::default() }))
}

/// javac wants a public class in a file of its name.
fn java_file(query: &Query, cursor: fgj_source::Span, name: &str) -> Option<lsp::RenameFile> {
    let declared =
        query.analysis.definition(cursor).filter(|_| query.server.client.renames_files)?;
    let classes = query.analysis.symbols(declared.file);
    let class = classes.iter().find(|class| class.name_span == declared)?;
    let document = &query.program.file(declared.file)?.document;
    let path = document.path.as_ref()?.with_file_name(format!("{name}.java"));
    if document.name() != format!("{}.java", class.name)
        || query.server.workspace.file(&path).is_some()
    {
        return None;
    }
    let (old_uri, new_uri) = (document.uri.clone(), uri_near(&path, &document.uri)?.1);
    Some(lsp::RenameFile { old_uri, new_uri, options: None, annotation_id: None })
}
