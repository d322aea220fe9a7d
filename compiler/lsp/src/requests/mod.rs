//! From a request to the question that it asks of `fgj-ide`, and from the answer to the protocol.

pub(crate) mod actions;
mod assistance;
mod navigation;
mod rename;
mod symbols;

use std::collections::HashMap;
use std::rc::Rc;

use fgj_ide::{Analysis, Cancelled};
use fgj_source::{Budget, Edit, FileId, Span};
use gen_lsp_types as lsp;
use lsp_server::ErrorCode;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::document::Document;
use crate::programs::Analysed;
use crate::server::Server;
use crate::workspace::File;

type Answer<R> = Result<<R as lsp::Request>::Result, Failure>;

/// Answers a request of type `R` about one document.
type Handler<R> = fn(&Query, <R as lsp::Request>::Params) -> Answer<R>;

impl Server<'_> {
    pub fn answer(
        &mut self,
        method: &str,
        mut params: Value,
        is_unwanted: &dyn Fn() -> bool,
    ) -> Result<Value, Failure> {
        use lsp::LspRequestMethod as Method;
        let method = Method::from(method);
        with_context(&method, &mut params);
        let asked = Asked { server: self, params: &params, is_unwanted };
        match method {
            Method::TextDocumentHover => asked.of::<lsp::HoverRequest>(assistance::hover),
            Method::TextDocumentInlayHint => asked.of::<lsp::InlayHintRequest>(assistance::hints),
            Method::TextDocumentCompletion => {
                asked.of::<lsp::CompletionRequest>(assistance::completion)
            }
            Method::TextDocumentSignatureHelp => {
                asked.of::<lsp::SignatureHelpRequest>(assistance::signature_help)
            }
            Method::TextDocumentDefinition => {
                asked.of::<lsp::DefinitionRequest>(navigation::definition)
            }
            Method::TextDocumentImplementation => {
                asked.of::<lsp::ImplementationRequest>(navigation::implementations)
            }
            Method::TextDocumentReferences => {
                asked.of::<lsp::ReferencesRequest>(navigation::references)
            }
            Method::TextDocumentDocumentHighlight => {
                asked.of::<lsp::DocumentHighlightRequest>(navigation::highlights)
            }
            Method::TextDocumentPrepareRename => {
                asked.of::<lsp::PrepareRenameRequest>(rename::prepare)
            }
            Method::TextDocumentRename => asked.of::<lsp::RenameRequest>(rename::rename),
            Method::TextDocumentCodeAction => asked.of::<lsp::CodeActionRequest>(actions::actions),
            Method::TextDocumentDocumentSymbol => {
                asked.of::<lsp::DocumentSymbolRequest>(symbols::in_document)
            }
            Method::WorkspaceSymbol => Ok(json!(symbols::in_workspace(
                &self.workspace,
                <_>::deserialize(&params)?,
                is_unwanted
            )?)),
            Method::WorkspaceExecuteCommand => {
                actions::execute(self, <_>::deserialize(&params)?, is_unwanted)
            }
            _ => Err(Failure::new(ErrorCode::MethodNotFound, "fgj has no such request")),
        }
    }

    /// Gives nothing for a document that isn't open.
    fn query<T>(
        &mut self,
        uri: &lsp::Uri,
        is_unwanted: &dyn Fn() -> bool,
        ask: impl FnOnce(&Query) -> Result<T, Failure>,
    ) -> Result<Option<T>, Failure> {
        let Some(open) = self.workspace.opened(uri) else { return Ok(None) };
        let program = self.analysis(&open, is_unwanted)?;
        let Some(file) = program.id_of(&open) else { return Ok(None) };
        let (server, program, document) = (&*self, &*program, &open.document);
        self.settings.spend(is_unwanted, |budget| {
            let ask = |analysis: &Analysis| {
                ask(&Query { server, program, analysis, file, document, budget })
            };
            program.snapshot.with(ask).map(Some)
        })
    }
}

/// Lets a request leave out its context, and drops the diagnostics in it, which are ours anyway.
fn with_context(method: &lsp::LspRequestMethod, params: &mut Value) {
    let context = match method {
        lsp::LspRequestMethod::TextDocumentCodeAction => {
            json!({ "diagnostics": [], "only": params["context"]["only"] })
        }
        lsp::LspRequestMethod::TextDocumentReferences => {
            json!({ "includeDeclaration": params["context"]["includeDeclaration"] == true })
        }
        _ => Value::Null,
    };
    if let Some(params) = params.as_object_mut() {
        params.insert("context".to_owned(), context);
    }
}

struct Asked<'r, 's> {
    server: &'r mut Server<'s>,
    params: &'r Value,
    is_unwanted: &'r dyn Fn() -> bool,
}

impl Asked<'_, '_> {
    fn of<R: lsp::Request>(self, handler: Handler<R>) -> Result<Value, Failure> {
        let lsp::TextDocumentIdentifier { uri } = <_>::deserialize(&self.params["textDocument"])?;
        let params = R::Params::deserialize(self.params)?;
        Ok(json!(self.server.query(&uri, self.is_unwanted, |query| handler(query, params))?))
    }
}

/// A request about one document.
struct Query<'q, 'a> {
    server: &'q Server<'q>,
    program: &'q Analysed,
    analysis: &'q Analysis<'a>,
    file: FileId,
    document: &'q Document,
    budget: Budget<'q>,
}

impl Query<'_, '_> {
    fn cursor(&self, at: &lsp::TextDocumentPositionParams) -> Span {
        self.span(lsp::Range { start: at.position, end: at.position })
    }

    fn span(&self, range: lsp::Range) -> Span {
        let [start, end] = [range.start, range.end].map(|end| self.document.offset(end) as u32);
        Span { file: self.file, start: start.min(end), end: start.max(end) }
    }

    /// One of the program's files, or the copy of one of the library's.
    fn file(&self, id: FileId) -> Option<Rc<File>> {
        let source = &self.analysis.sources()[id];
        self.program.file(id).cloned().or_else(|| self.server.workspace.library_copy(source))
    }

    /// The places must be in the order of their files.
    fn locations(&self, places: &[Span]) -> Vec<lsp::Location> {
        let in_file = |places: &[Span]| {
            let file = self.file(places[0].file)?;
            Some(places.iter().map(|&span| file.document.location(span)).collect::<Vec<_>>())
        };
        places.chunk_by(|a, b| a.file == b.file).filter_map(in_file).flatten().collect()
    }

    /// The edits of each file, in the order of the text.
    fn text_edits(&self, edits: &[Edit]) -> Vec<(&File, Vec<lsp::TextEdit>)> {
        let mut edits = edits.to_vec();
        edits.sort_by_key(|edit| (edit.span.file, edit.span.start));
        // Editors disagree on the order of two edits that meet.
        edits.dedup_by(|second, first| {
            let meet = first.span.touches(second.span);
            if meet {
                *first =
                    Edit::replace(first.span.to(second.span), first.text.clone() + &second.text);
            }
            meet
        });
        let in_file = |edits: &[Edit]| {
            let file = &**self.program.file(edits[0].span.file)?;
            let convert = |edit: &Edit| lsp::TextEdit {
                range: file.document.range(edit.span),
                new_text: edit.text.clone(),
            };
            Some((file, edits.iter().map(convert).collect()))
        };
        edits.chunk_by(|a, b| a.span.file == b.span.file).filter_map(in_file).collect()
    }

    fn workspace_edit(&self, edits: &[Edit]) -> lsp::WorkspaceEdit {
        let by_file = self.text_edits(edits).into_iter();
        let changes: HashMap<_, _> =
            by_file.map(|(file, edits)| (file.document.uri.clone(), edits)).collect();
        lsp::WorkspaceEdit { changes: Some(changes), ..<_>::default() }
    }
}

pub(crate) struct Failure {
    pub code: ErrorCode,
    pub message: String,
}

impl Failure {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }
}

impl From<Cancelled> for Failure {
    fn from(Cancelled: Cancelled) -> Self {
        Self::new(ErrorCode::ContentModified, "the program has changed")
    }
}

impl From<fgj_ide::Refusal> for Failure {
    fn from(refusal: fgj_ide::Refusal) -> Self {
        Self::new(ErrorCode::RequestFailed, refusal.0)
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        Self::new(ErrorCode::InvalidParams, error.to_string())
    }
}
