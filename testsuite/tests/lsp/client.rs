//! An editor's side of the protocol, talking to a running `fgj lsp`.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use fgj_testsuite::{Shell, binary};
use serde_json::{Value, json};

/// Only keeps a server that hangs from hanging the tests.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    server: Child,
    input: Option<ChildStdin>,
    output: Receiver<Value>,
    /// Messages that arrived while another was awaited.
    unread: Vec<Value>,
    /// Numbers both requests and versions.
    counter: i64,
    pub folder: Shell,
}

/// A document as the editor has it.
pub struct Buffer {
    pub uri: String,
    pub text: String,
    pub version: i64,
}

impl Client {
    pub fn spawn() -> Self {
        let mut command = Command::new(binary());
        command.args(["lsp", "--timeout", "3600"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let mut stdout = BufReader::new(server.stdout.take().unwrap());
        let (sender, output) = mpsc::channel();
        thread::spawn(move || {
            let mut header = String::new();
            while stdout.read_line(&mut header).unwrap() > 0 {
                stdout.read_line(&mut header).unwrap();
                let length = header.trim().strip_prefix("Content-Length: ").unwrap();
                let body = (&mut stdout).take(length.parse().unwrap());
                let _ = sender.send(serde_json::from_reader(body).unwrap());
                header.clear();
            }
        });
        let (input, folder) = (server.stdin.take(), Shell::new().unwrap());
        Self { server, input, output, unread: Vec::new(), counter: 0, folder }
    }

    pub fn start() -> Self {
        Self::with_settings(json!({ "timeout": 3600 }))
    }

    pub fn with_settings(settings: Value) -> Self {
        let mut client = Self::spawn();
        let capabilities = json!({ "workspace": { "inlayHint": { "refreshSupport": true } } });
        let params = json!({ "capabilities": capabilities, "initializationOptions": settings });
        assert!(client.request("initialize", params)["result"]["capabilities"].is_object());
        client.notify("initialized", json!({}));
        client
    }

    pub fn write(&mut self, bytes: impl AsRef<[u8]>) {
        self.input.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    pub fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    /// Sends a request, and gives its id.
    pub fn post(&mut self, method: &str, params: Value) -> i64 {
        self.counter += 1;
        self.send(
            json!({ "jsonrpc": "2.0", "id": self.counter, "method": method, "params": params }),
        );
        self.counter
    }

    pub fn response(&mut self, id: i64) -> Value {
        self.receive(|message| message["id"] == id && message["method"].is_null())
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.post(method, params);
        self.response(id)
    }

    /// The first unread message that passes the test.
    pub fn receive(&mut self, test: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(position) = self.unread.iter().position(&test) {
                return self.unread.remove(position);
            }
            match self.output.recv_timeout(PATIENCE) {
                Ok(message) => self.unread.push(message),
                Err(why) => panic!("{why}, after {:#?}", self.unread),
            }
        }
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}/{}", self.folder.directory().display(), name.replace(' ', "%20"))
    }

    pub fn open(&mut self, name: &str, text: &str) -> Buffer {
        self.counter += 1;
        let buffer = Buffer { uri: self.uri(name), text: text.to_owned(), version: self.counter };
        let document = json!({ "uri": buffer.uri, "languageId": "fgj", "version": buffer.version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        buffer
    }

    /// Replaces the first `old` by sending only that change.
    pub fn replace(&mut self, buffer: &mut Buffer, old: &str, new: &str) {
        self.counter += 1;
        let (start, end) = (buffer.at(&format!("|{old}")), buffer.at(&format!("{old}|")));
        (buffer.text, buffer.version) = (buffer.text.replacen(old, new, 1), self.counter);
        let params = json!({
            "textDocument": { "uri": buffer.uri, "version": buffer.version },
            "contentChanges": [{ "range": { "start": start, "end": end }, "text": new }],
        });
        self.notify("textDocument/didChange", params);
    }

    pub fn diagnostics(&mut self, buffer: &Buffer) -> Vec<Value> {
        self.published(|params| params["uri"] == buffer.uri && params["version"] == buffer.version)
    }

    pub fn codes(&mut self, buffer: &Buffer) -> Vec<String> {
        strings(&self.diagnostics(buffer).into(), "code")
    }

    pub fn published(&mut self, test: impl Fn(&Value) -> bool) -> Vec<Value> {
        let is_wanted =
            |m: &Value| m["method"] == "textDocument/publishDiagnostics" && test(&m["params"]);
        self.receive(is_wanted)["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// The result of a request about the document. `params` may be null.
    pub fn ask(&mut self, method: &str, buffer: &Buffer, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": buffer.uri });
        let response = self.request(&format!("textDocument/{method}"), params);
        response.get("result").unwrap_or_else(|| panic!("{response}")).clone()
    }

    pub fn ask_at(&mut self, method: &str, buffer: &Buffer, marked: &str) -> Value {
        self.ask(method, buffer, json!({ "position": buffer.at(marked) }))
    }

    /// Closes the server's input, and gives its exit status.
    pub fn hang_up(&mut self) -> Option<i32> {
        self.input = None;
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

impl Buffer {
    /// The position of the `|` in `marked`, which without it is a piece of the text.
    pub fn at(&self, marked: &str) -> Value {
        let start = self.text.find(&marked.replace('|', "")).expect("the text has the piece");
        let before = &self.text[..start + marked.find('|').unwrap()];
        let line = before.rsplit('\n').next().unwrap();
        json!({ "line": before.matches('\n').count(), "character": line.encode_utf16().count() })
    }

    pub fn offset(&self, position: &Value) -> usize {
        let number = |key: &str| position[key].as_u64().unwrap() as usize;
        let start: usize = self.text.split_inclusive('\n').take(number("line")).map(str::len).sum();
        let units: Vec<_> = self.text[start..].encode_utf16().take(number("character")).collect();
        start + String::from_utf16(&units).unwrap().len()
    }

    pub fn slice(&self, range: &Value) -> &str {
        &self.text[self.offset(&range["start"])..self.offset(&range["end"])]
    }

    pub fn whole(&self) -> Value {
        json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 1_000_000, "character": 0 } })
    }

    /// The text with each string inserted at its position. The positions must be in order.
    pub fn with<'v>(
        &self,
        insertions: impl DoubleEndedIterator<Item = (&'v Value, String)>,
    ) -> String {
        let mut text = self.text.clone();
        insertions.rev().for_each(|(position, new)| text.insert_str(self.offset(position), &new));
        text
    }
}

/// The string under `key` in each item of a list.
pub fn strings(list: &Value, key: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap().to_owned()).collect()
}
