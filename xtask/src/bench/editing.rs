//! Times the language server from an edit to its diagnostics, over pipes as in an editor.

use std::fs;
use std::process::Command;
use std::time::{Duration, Instant};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use super::Lab;
use super::measure::{Contestant, Sample};
use super::server::Server;
use crate::Result;
use crate::workload::Workload;

/// The edits of one run: each replaces the first line, and must give this many errors. Each run
/// has another class name, so that no text comes twice.
const EDITS: [(&str, usize); 2] =
    [("same(x) { return x.misspelt(); }", 1), ("same(x) { return x; }", 0)];

pub struct Editor {
    server: Server,
    uri: String,
    version: u32,
}

impl Editor {
    pub(super) fn open(lab: &Lab, workload: Workload) -> Result<Self> {
        let (text, folder) = (format!("\n{}", workload.text()?), workload.name());
        fs::create_dir_all(lab.directory.join(&folder))?;
        // With a neighbour, the server also has to work out which files make up the program.
        lab.write(&format!("{folder}/neighbour.fgj"), "class Neighbour { }")?;
        let file = lab.write(&format!("{folder}/edited.fgj"), &text)?;
        let uri = format!("file://{}", lab.directory.join(&file).display());
        let document = json!({ "uri": uri, "languageId": "fgj", "version": 0, "text": text });

        let server = Server::start(Command::new(lab.fgj).arg("lsp"))?;
        let mut editor = Self { server, uri, version: 0 };
        let initialize =
            Request::new(0.into(), "initialize".to_owned(), json!({ "capabilities": {} }));
        Message::from(initialize).write(&mut editor.server.input)?;
        editor.errors_after("textDocument/didOpen", json!({ "textDocument": document }))?;
        Ok(editor)
    }

    /// Sends a notification, and counts the errors that are published next for the document.
    fn errors_after(&mut self, method: &str, params: Value) -> Result<usize> {
        let notification = Notification { method: method.to_owned(), params };
        Message::from(notification).write(&mut self.server.input)?;
        loop {
            let message = Message::read(&mut self.server.output)?.ok_or("the server has ended")?;
            if let Message::Notification(published) = message
                && published.params["uri"] == self.uri
                && let Some(found) = published.params["diagnostics"].as_array()
            {
                return Ok(found.iter().filter(|diagnostic| diagnostic["severity"] == 1).count());
            }
        }
    }
}

impl Contestant for Editor {
    fn warm_up(&mut self) -> Result<Sample> {
        self.time()?;
        let (label, peak_memory) = ("fgj lsp".to_owned(), self.server.peak_memory());
        Ok(Sample { label, peak_memory, ..Sample::default() })
    }

    /// That of the slower edit.
    fn time(&mut self) -> Result<Duration> {
        let (class, mut slowest) = (format!("Edited{}", self.version), Duration::ZERO);
        for (method, wanted) in EDITS {
            self.version += 1;
            let line = format!("class {class} {{ {method} }}");
            let at = |character| json!({ "line": 0, "character": character });
            let change = json!({
                "textDocument": { "uri": self.uri, "version": self.version },
                "contentChanges": [{ "range": { "start": at(0), "end": at(99) }, "text": line }],
            });
            let start = Instant::now();
            let found = self.errors_after("textDocument/didChange", change)?;
            slowest = slowest.max(start.elapsed());
            if found != wanted {
                return Err(format!("`{line}` gives {found} errors, not {wanted}").into());
            }
        }
        Ok(slowest)
    }
}
