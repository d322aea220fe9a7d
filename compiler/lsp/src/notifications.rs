//! What the editor tells the server: of documents, of files on disk, and of settings.

use gen_lsp_types as lsp;
use lsp_server::{Notification, Response};
use serde::Deserialize;
use serde_json::Value;

use crate::document::Document;
use crate::server::Server;
use crate::settings::SECTION;

impl Server<'_> {
    pub fn take_note(&mut self, Notification { method, params }: Notification) {
        use lsp::LspNotificationMethod as Method;
        let taken = match Method::from(method.as_str()) {
            Method::TextDocumentDidOpen => self.open(&params),
            Method::TextDocumentDidChange => self.change(&params),
            Method::TextDocumentDidClose => self.close(&params),
            Method::TextDocumentDidSave => return self.all_stale(None),
            Method::WorkspaceDidChangeWatchedFiles => self.changed_on_disk(&params),
            Method::WorkspaceDidChangeConfiguration => {
                self.configure(&params["settings"]);
                return self.ask_for_settings();
            }
            Method::Initialized => {
                let registrations = self.client.registrations();
                if !registrations.is_empty() {
                    let params = lsp::RegistrationParams { registrations };
                    self.mailbox.request::<lsp::RegistrationRequest>(params);
                }
                return self.ask_for_settings();
            }
            _ => return,
        };
        if let Err(why) = taken {
            self.mailbox.warn(&format!("`{method}` is ignored: {why}"));
        }
    }

    pub fn take_response(&mut self, Response { id, response_result }: Response) {
        if self.settings_request.take_if(|request| *request == id).is_some()
            && let Ok(sections) = response_result
        {
            self.configure(&sections[0]);
        }
    }

    fn ask_for_settings(&mut self) {
        if self.client.has_configuration {
            let section = Some(SECTION.to_owned());
            let params = lsp::ConfigurationParams {
                items: vec![lsp::ConfigurationItem { scope_uri: None, section }],
            };
            self.settings_request = Some(self.mailbox.request::<lsp::ConfigurationRequest>(params));
        }
    }

    pub fn configure(&mut self, changes: &Value) {
        match self.settings.changed(changes) {
            Ok(settings) if settings == self.settings => {}
            Ok(settings) => {
                self.settings = settings;
                self.analyses.clear();
                self.draft = None;
                self.all_stale(None);
                if !self.stale.is_empty() {
                    self.refresh_hints();
                }
            }
            Err(why) => self.mailbox.warn(&format!("the settings are not used: {why}")),
        }
    }

    fn open(&mut self, params: &Value) -> serde_json::Result<()> {
        let (uri, version) = document_of(params)?;
        let text = String::deserialize(&params["textDocument"]["text"])?;
        let file = self.workspace.set(Document::new(uri.clone(), text), version);
        self.published.hand_over(&file, &self.workspace);
        self.all_stale(Some(uri));
        Ok(())
    }

    fn change(&mut self, params: &Value) -> serde_json::Result<()> {
        let (uri, version) = document_of(params)?;
        let changes = Vec::<Value>::deserialize(&params["contentChanges"])?;
        let changes: Vec<_> = changes.iter().map(change_of).collect::<Result<_, _>>()?;
        let Some(mut file) = self.workspace.opened(&uri) else { return Ok(()) };
        for change in changes {
            file = self.workspace.set(file.document.changed(change), version);
        }
        self.all_stale(Some(file.document.uri.clone()));
        Ok(())
    }

    fn close(&mut self, params: &Value) -> serde_json::Result<()> {
        let Some(file) = self.workspace.opened(&document_of(params)?.0) else { return Ok(()) };
        let uri = &file.document.uri;
        self.workspace.close(uri);
        self.workspace.forget(uri);
        self.analyses.remove(uri);
        self.draft.take_if(|draft| draft.owner == *uri);
        self.published.withdraw(uri);
        self.all_stale(None);
        Ok(())
    }

    fn changed_on_disk(&mut self, params: &Value) -> serde_json::Result<()> {
        let lsp::DidChangeWatchedFilesParams { changes } = <_>::deserialize(params)?;
        changes.iter().for_each(|change| self.workspace.forget(&change.uri));
        self.all_stale(None);
        Ok(())
    }

    /// Any change may bear on any open document, as it may bring two files into one program.
    fn all_stale(&mut self, edited: Option<lsp::Uri>) {
        let open = self.workspace.all_open().map(|file| &file.document.uri);
        let others = open.filter(|&uri| Some(uri) != edited.as_ref());
        self.stale = edited.iter().chain(others).cloned().collect();
    }
}

/// The URI and the version. Some editors leave out the version, which the protocol's types demand.
fn document_of(params: &Value) -> serde_json::Result<(lsp::Uri, Option<i32>)> {
    let lsp::TextDocumentIdentifier { uri } = <_>::deserialize(&params["textDocument"])?;
    Ok((uri, Option::deserialize(&params["textDocument"]["version"])?))
}

/// Left to itself, the protocol's type would take a change with a malformed range for a whole text.
fn change_of(change: &Value) -> serde_json::Result<lsp::TextDocumentContentChangeEvent> {
    Ok(match change["range"].is_null() {
        true => lsp::TextDocumentContentChangeWholeDocument::deserialize(change)?.into(),
        false => lsp::TextDocumentContentChangePartial::deserialize(change)?.into(),
    })
}
