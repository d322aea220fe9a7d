//! Times the language server from an edit to its diagnostics, over pipes as in an editor.

use std::fs;
use std::io::BufReader;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use super::Lab;
use super::measure::{Comparison, Sample, median};
use crate::Result;
use crate::workload::{Kind, Workload};

/// The edits in turn: each replaces the first line, and must give this many diagnostics.
const EDITS: [(&str, usize); 2] = [
    ("class Edited { same(x) { return x.misspelt(); } }", 1),
    ("class Edited { same(x) { return x; } }", 0),
];

/// The baseline is `fgj check`, as a process, on the same program.
pub(super) fn against_check(lab: &Lab) -> Result<Comparison> {
    let text = format!("\n{}", Workload { kind: Kind::Library, size: 5, seed: 0 }.text()?);
    let directory = lab.scratch.path().join("editing");
    fs::create_dir_all(&directory)?;
    // With a neighbour, the server also has to work out which files make up the program.
    lab.write("editing/neighbour.fgj", "class Neighbour { }")?;
    let file = lab.write("editing/library.fgj", &text)?;
    let uri = format!("file://{}", lab.scratch.path().join(&file).display());

    let mut server = Server::start(lab)?;
    let document = json!({ "uri": uri, "languageId": "fgj", "version": 0, "text": text });
    server.diagnostics_after("textDocument/didOpen", json!({ "textDocument": document }))?;
    let mut times = Vec::new();
    for (version, (line, wanted)) in (1..=2 * lab.runs).zip(EDITS.iter().cycle()) {
        let range = json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 0, "character": 99 } });
        let change = json!({
            "textDocument": { "uri": uri, "version": version },
            "contentChanges": [{ "range": range, "text": line }],
        });
        let start = Instant::now();
        let found = server.diagnostics_after("textDocument/didChange", change)?;
        times.push(start.elapsed());
        if found != *wanted {
            return Err(format!("`{line}` gives {found} errors, not {wanted}").into());
        }
    }
    let (label, peak_memory) = ("fgj lsp".to_owned(), server.peak_memory());
    let ours = Sample { label, time: median(times), peak_memory, outputs: Vec::new() };
    drop(server);
    let check = lab.compare(&lab.fgj("fgj check", &["check", &file]), Err(String::new()))?;
    Ok(Comparison { ours, baseline: Ok(check.ours) })
}

struct Server {
    process: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Server {
    fn start(lab: &Lab) -> Result<Self> {
        let mut command = Command::new(&lab.fgj);
        let mut process =
            command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (input, output) = process.stdin.take().zip(process.stdout.take()).ok_or("no pipes")?;
        let mut server = Self { process, input, output: BufReader::new(output) };
        let initialize =
            Request::new(0.into(), "initialize".to_owned(), json!({ "capabilities": {} }));
        Message::from(initialize).write(&mut server.input)?;
        Ok(server)
    }

    /// Sends a notification, and counts the errors that are published next.
    fn diagnostics_after(&mut self, method: &str, params: Value) -> Result<usize> {
        Message::from(Notification { method: method.to_owned(), params }).write(&mut self.input)?;
        loop {
            let message = Message::read(&mut self.output)?.ok_or("the server has ended")?;
            if let Message::Notification(published) = message
                && let Some(found) = published.params["diagnostics"].as_array()
            {
                return Ok(found.iter().filter(|diagnostic| diagnostic["severity"] == 1).count());
            }
        }
    }

    fn peak_memory(&self) -> Option<u64> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.process.id())).ok()?;
        let kibibytes: u64 =
            status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
        Some(kibibytes << 10)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
