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
        let (mut command, folder) = (Command::new(binary()), Shell::new().unwrap());
        command.args(["lsp", "--timeout", "3600", "--stdio", "--clientProcessId=1"]);
        command.env("XDG_CACHE_HOME", folder.directory().join(".cache"));
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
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
        let input = server.stdin.take();
        Self { server, input, output, unread: Vec::new(), counter: 0, folder }
    }

    pub fn start() -> Self {
        Self::with_settings(json!({ "timeout": 3600 }))
    }

    pub fn with_settings(settings: Value) -> Self {
        let capabilities = json!({
            "workspace": { "inlayHint": { "refreshSupport": true } },
            "textDocument": {
                "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
                "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
                "hover": { "contentFormat": ["markdown"] },
                "publishDiagnostics": { "relatedInformation": true },
            },
        });
        Self::with(capabilities, settings)
    }

    pub fn with(capabilities: Value, settings: Value) -> Self {
        let mut client = Self::spawn();
        let params = json!({
            "capabilities": capabilities,
            "initializationOptions": settings,
            "rootUri": client.uri(""),
        });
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

    /// The unread messages of one method, once the server has nothing left to do.
    pub fn all_sent(&mut self, method: &str, open: &[&Buffer]) -> Vec<Value> {
        for buffer in open {
            self.ask("documentSymbol", buffer, Value::Null);
        }
        self.unread.extract_if(.., |m| m["method"] == method).map(|m| m["params"].clone()).collect()
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}/{}", self.folder.directory().display(), name.replace(' ', "%20"))
    }

    pub fn open(&mut self, name: &str, text: &str) -> Buffer {
        self.open_uri(self.uri(name), text)
    }

    pub fn open_uri(&mut self, uri: String, text: &str) -> Buffer {
        self.counter += 1;
        let buffer = Buffer { uri, text: text.to_owned(), version: self.counter };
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

    /// The lines of a hover, without its markup.
    pub fn hover(&mut self, buffer: &Buffer, marked: &str) -> String {
        let hover = self.ask_at("hover", buffer, marked);
        let lines = hover["contents"]["value"].as_str().unwrap_or_default().lines();
        lines
            .filter(|line| !line.is_empty() && !line.starts_with("```"))
            .collect::<Vec<_>>()
            .join("\n")
    }

    /// The text as an editor shows it with the hints in `range`.
    pub fn with_hints(&mut self, buffer: &Buffer, range: Value) -> String {
        let hints = self.ask("inlayHint", buffer, json!({ "range": range }));
        let edits = hints.as_array().unwrap().iter().map(|hint| {
            let padding = |side: &str| if hint[side] == true { " " } else { "" };
            let text = [padding("paddingLeft"), hint["label"].as_str().unwrap(), padding("paddingRight")];
            json!({ "range": { "start": hint["position"], "end": hint["position"] }, "newText": text.concat() })
        });
        buffer.edited(&edits.collect())
    }

    /// The title of each action at a place, and the text that it leaves. `only` may be null.
    pub fn actions(&mut self, buffer: &Buffer, marked: &str, only: Value) -> Vec<(String, String)> {
        let range = json!({ "start": buffer.at(marked), "end": buffer.at(marked) });
        let actions =
            self.ask("codeAction", buffer, json!({ "range": range, "context": { "only": only } }));
        let texts = actions
            .as_array()
            .unwrap()
            .iter()
            .map(|a| buffer.edited(&a["edit"]["changes"][&buffer.uri]));
        strings(&actions, "title").into_iter().zip(texts).collect()
    }

    /// The whole response.
    pub fn rename(&mut self, buffer: &Buffer, marked: &str, name: &str) -> Value {
        let params = json!({ "textDocument": { "uri": buffer.uri }, "position": buffer.at(marked), "newName": name });
        self.request("textDocument/rename", params)
    }

    /// The text after a renaming, or the reason why there is none.
    pub fn renamed(&mut self, buffer: &Buffer, marked: &str, name: &str) -> Result<String, String> {
        let response = self.rename(buffer, marked, name);
        match response["error"]["message"].as_str() {
            Some(why) => Err(why.to_owned()),
            None => Ok(buffer.edited(&response["result"]["changes"][&buffer.uri])),
        }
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

    /// The text after a list of edits, which must be in order.
    pub fn edited(&self, edits: &Value) -> String {
        let mut text = self.text.clone();
        for edit in edits.as_array().unwrap().iter().rev() {
            let range = self.offset(&edit["range"]["start"])..self.offset(&edit["range"]["end"]);
            text.replace_range(range, edit["newText"].as_str().unwrap());
        }
        text
    }
}

/// The line that each of a list of locations or highlights starts on, from 0.
pub fn lines(list: &Value) -> Vec<u64> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|item| item["range"]["start"]["line"].as_u64().unwrap())
        .collect()
}

/// The string under `key` in each item of a list.
pub fn strings(list: &Value, key: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap().to_owned()).collect()
}
