//! Publishing diagnostics, and taking them back.

use std::collections::BTreeMap;

use fgj_source::{Diagnostic, FileId, Severity, Span};
use lsp_server::Notification;
use serde_json::{Value, json};

use crate::analysis::Model;
use crate::workspace::Workspace;

/// An editor shows no more than this for one file, and is slowed by more.
const MOST_SHOWN: usize = 500;

/// What the editor was last told, by URI.
#[derive(Default)]
pub(crate) struct Published(BTreeMap<String, Publication>);

struct Publication {
    /// The open document whose program it came from.
    owner: String,
    params: Value,
}

impl Published {
    /// The notifications that bring the editor up to date on `owner`, and on the files of its
    /// program that are not open.
    pub fn update(
        &mut self,
        owner: &str,
        model: &Model,
        workspace: &Workspace,
    ) -> Vec<Notification> {
        let is_left = |uri: &str| model.files.iter().all(|(_, file)| file.document.uri != uri);
        let mut notifications = self.withdraw_where(owner, is_left);
        for (id, file) in &model.files {
            let (uri, open) = (&file.document.uri, workspace.open.get(&file.document.uri));
            let shown =
                model.diagnostics.iter().filter_map(|d| convert(d, model, *id, uri == owner));
            let shown: Vec<_> = shown.take(MOST_SHOWN).collect();
            let is_news = open.is_some() || !shown.is_empty() || self.0.contains_key(uri);
            if !is_news || open.is_some() && uri != owner {
                continue;
            }
            let mut params = json!({ "uri": uri, "diagnostics": shown });
            if let Some(version) = open.and_then(|open| open.version) {
                params["version"] = version.into();
            }
            let publication = Publication { owner: owner.to_owned(), params: params.clone() };
            if self.0.insert(uri.clone(), publication).is_none_or(|last| last.params != params) {
                notifications.push(publish(params));
            }
        }
        notifications
    }

    /// The notifications that clear all that came from `owner`.
    pub fn withdraw(&mut self, owner: &str) -> Vec<Notification> {
        self.withdraw_where(owner, |_| true)
    }

    fn withdraw_where(&mut self, owner: &str, test: impl Fn(&str) -> bool) -> Vec<Notification> {
        let withdrawn = self.0.extract_if(.., |uri, last| last.owner == owner && test(uri));
        withdrawn.map(|(uri, _)| publish(json!({ "uri": uri, "diagnostics": [] }))).collect()
    }
}

fn publish(params: Value) -> Notification {
    Notification { method: "textDocument/publishDiagnostics".to_owned(), params }
}

/// The diagnostic, if it belongs in `file`: at its first label in the user's text, or else at the
/// start of the open document.
fn convert(diagnostic: &Diagnostic, model: &Model, file: FileId, is_open: bool) -> Option<Value> {
    let is_users = |span: Span| model.document(span.file).is_some();
    let primary = diagnostic.labels.iter().position(|label| is_users(label.span));
    let span = match primary {
        Some(primary) => Some(diagnostic.labels[primary].span).filter(|span| span.file == file)?,
        None => is_open.then_some(Span { file, start: 0, end: 0 })?,
    };
    let (mut lines, mut related) = (vec![diagnostic.message.clone()], Vec::new());
    for (position, label) in diagnostic.labels.iter().enumerate() {
        let message = if label.message.is_empty() { "also here" } else { &label.message };
        match model.document(label.span.file) {
            _ if primary == Some(position) => lines.push(label.message.clone()),
            Some(document) => {
                related
                    .push(json!({ "location": document.location(label.span), "message": message }));
            }
            None => {
                lines.push(format!("{}: {message}", model.compilation.sources.location(label.span)))
            }
        }
    }
    lines.extend(diagnostic.notes.iter().cloned());
    lines.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
    lines.retain(|line| !line.is_empty());
    let is_warning = matches!(diagnostic.severity(), Severity::Warning | Severity::Limit);
    Some(json!({
        "range": model.document(file)?.range(span),
        "severity": if is_warning { 2 } else { 1 },
        "code": diagnostic.code.as_str(),
        "source": "fgj",
        "message": lines.join("\n"),
        "relatedInformation": related,
    }))
}
