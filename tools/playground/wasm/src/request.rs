//! What the page may ask.

use std::time::Duration;

use fgj_source::limits;
use serde::Deserialize;

#[derive(Deserialize)]
pub struct Request {
    pub program: Program,
    pub query: Query,
}

#[derive(Deserialize, PartialEq, Eq)]
pub struct Program {
    pub source: String,
    pub strict: bool,
}

/// A method is named like `Pair.setfst`, and a place by its offset in UTF-16 code units.
#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Query {
    Overview,
    Hover {
        at: usize,
    },
    Candidates {
        at: usize,
    },
    Reasons {
        method: String,
    },
    Typings {
        method: String,
    },
    Explanation {
        code: String,
    },
    Translation {
        into: Translation,
    },
    Value,
    /// Without `up_to`, reduction goes on to its end.
    Steps {
        typed: bool,
        up_to: Option<u64>,
    },
    Derivation {
        method: String,
    },
    Algorithm {
        method: Option<String>,
    },
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Translation {
    Completion,
    JavaCompletion,
    Lowered,
    Erasure,
    Java,
}

impl Query {
    /// How long its search may take. A list of typings is of use even if it is cut short.
    pub fn patience(&self) -> Duration {
        match self {
            Self::Hover { .. } => Duration::from_millis(200),
            Self::Candidates { .. } | Self::Typings { .. } => Duration::from_secs(3),
            _ => limits::TIMEOUT,
        }
    }
}
