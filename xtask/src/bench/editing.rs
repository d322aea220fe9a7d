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

/// What is typed. Each run makes it, and then mends it.
#[derive(Clone, Copy)]
pub enum Mistake {
    /// In a new class on the first line.
    MisspeltName,
    /// The type error of this twin of the workload.
    Of(Workload),
}

pub struct Editor {
    line: usize,
    /// That line with the mistake and without, where `@` stands for the version.
    texts: [String; 2],
    server: Server,
    uri: String,
    version: u32,
}

impl Editor {
    pub(super) fn open(lab: &Lab, workload: Workload, mistake: Mistake) -> Result<Self> {
        let (text, folder) = (format!("\n{}", workload.text()?), workload.name());
        let (line, texts) = match mistake {
            Mistake::MisspeltName => (
                0,
                ["x.misspelt()", "x"]
                    .map(|e| format!("class New@ {{ same(x) {{ return {e}; }} }}")),
            ),
            Mistake::Of(twin) => {
                let wrong = format!("\n{}", twin.text()?);
                let mut lines = wrong.lines().zip(text.lines()).enumerate();
                let (line, (wrong, right)) =
                    lines.find(|(_, (a, b))| a != b).ok_or("the twin has no mistake")?;
                (line, [wrong, right].map(str::to_owned))
            }
        };
        fs::create_dir_all(lab.directory.join(&folder))?;
        // With a neighbour, the server also has to work out which files make up the program.
        lab.write(&format!("{folder}/neighbour.fgj"), "class Neighbour { }")?;
        let file = lab.write(&format!("{folder}/edited.fgj"), &text)?;
        let uri = format!("file://{}", lab.directory.join(&file).display());
        let document = json!({ "uri": uri, "languageId": "fgj", "version": 0, "text": text });

        let server = Server::start(Command::new(lab.fgj).arg("lsp"))?;
        let mut editor = Self { line, texts, server, uri, version: 0 };
        let initialize =
            Request::new(0.into(), "initialize".to_owned(), json!({ "capabilities": {} }));
        Message::from(initialize).write(&mut editor.server.input)?;
        editor.errors_after("textDocument/didOpen", json!({ "textDocument": document }))?;
        Ok(editor)
    }

    /// Sends a notification, and counts the errors that are first published for that version.
    fn errors_after(&mut self, method: &str, params: Value) -> Result<usize> {
        let notification = Notification { method: method.to_owned(), params };
        Message::from(notification).write(&mut self.server.input)?;
        loop {
            let message = Message::read(&mut self.server.output)?.ok_or("the server has ended")?;
            if let Message::Notification(published) = message
                && published.params["uri"] == self.uri
                && published.params["version"] == self.version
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
        let texts = self.texts.each_ref().map(|text| text.replace('@', &self.version.to_string()));
        let mut slowest = Duration::ZERO;
        for (line, wanted) in texts.into_iter().zip([1, 0]) {
            self.version += 1;
            let at = |character| json!({ "line": self.line, "character": character });
            let change = json!({
                "textDocument": { "uri": self.uri, "version": self.version },
                "contentChanges": [{ "range": { "start": at(0), "end": at(i32::MAX) }, "text": line }],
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
