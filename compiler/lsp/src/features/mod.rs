//! What the server can tell about a program, one file for each feature.

mod actions;
mod completion;
mod diagnostics;
mod hints;
mod hover;
mod navigation;
mod occurrences;
mod show;
mod symbols;

use fgj_source::{FileId, Span};
use lsp_server::ErrorCode;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::analysis::{Effort, Model, Outdated};
use crate::document::Document;
use crate::protocol::{AtPosition, InRange, Position};

pub(crate) use diagnostics::Published;
pub(crate) use occurrences::Occurrence;

type Answer = Result<Value, Failure>;

pub(crate) fn capabilities() -> Value {
    const INCREMENTAL: u32 = 2;
    json!({
        "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentSymbolProvider": true,
        "inlayHintProvider": true,
        "completionProvider": { "triggerCharacters": ["."] },
        "codeActionProvider": { "codeActionKinds": [actions::KIND] },
    })
}

pub(crate) fn named(method: &str) -> Result<fn(&Query) -> Answer, Failure> {
    Ok(match method {
        "textDocument/hover" => hover::hover,
        "textDocument/definition" => navigation::definition,
        "textDocument/references" => navigation::references,
        "textDocument/documentSymbol" => symbols::symbols,
        "textDocument/inlayHint" => hints::hints,
        "textDocument/completion" => completion::members,
        "textDocument/codeAction" => actions::actions,
        _ => return Err(Failure::new(ErrorCode::MethodNotFound, "fgj has no such request")),
    })
}

/// A request about one document.
pub(crate) struct Query<'q, 'a> {
    pub model: &'q Model<'a>,
    pub file: FileId,
    pub document: &'q Document,
    pub params: &'q Value,
    pub effort: Effort<'q>,
    pub type_argument_hints: bool,
}

impl Query<'_, '_> {
    /// The request's position, as an empty span.
    fn cursor(&self) -> Result<Span, Failure> {
        Ok(self.point(AtPosition::deserialize(self.params)?.position))
    }

    fn range(&self) -> Result<Span, Failure> {
        let range = InRange::deserialize(self.params)?.range;
        Ok(self.point(range.start).to(self.point(range.end)))
    }

    fn point(&self, position: Position) -> Span {
        let offset = self.document.offset(position) as u32;
        Span { file: self.file, start: offset, end: offset }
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

impl From<Outdated> for Failure {
    fn from(Outdated: Outdated) -> Self {
        Self::new(ErrorCode::ContentModified, "the program has changed")
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        Self::new(ErrorCode::InvalidParams, error.to_string())
    }
}
