//! The parts of the protocol's messages that the server reads.

use serde::{Deserialize, Serialize};

/// Both numbers start at 0, and `character` counts UTF-16 code units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub(crate) struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub(crate) struct Range {
    pub start: Position,
    pub end: Position,
}

#[derive(Serialize)]
pub(crate) struct Location<'d> {
    pub uri: &'d str,
    pub range: Range,
}

/// Each message about a document has one.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct About {
    pub text_document: TextDocument,
}

#[derive(Deserialize)]
pub(crate) struct TextDocument {
    pub uri: String,
    pub version: Option<i64>,
    /// Only when it is opened.
    pub text: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct DidChange {
    pub text_document: TextDocument,
    pub content_changes: Vec<Change>,
}

/// Without a range, it replaces the whole text.
#[derive(Deserialize)]
pub(crate) struct Change {
    pub range: Option<Range>,
    pub text: String,
}

#[derive(Deserialize)]
pub(crate) struct AtPosition {
    pub position: Position,
    #[serde(default)]
    pub context: Context,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Context {
    pub include_declaration: bool,
}

#[derive(Deserialize)]
pub(crate) struct InRange {
    pub range: Range,
}

/// What the user may set. A setting that is left out keeps its value.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Settings {
    pub type_argument_hints: Option<bool>,
    pub strict: Option<bool>,
    /// In seconds.
    pub timeout: Option<f64>,
}
