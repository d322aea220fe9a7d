//! The life of the server: which message leads to what.

use std::collections::VecDeque;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::analysis::{Analysis, Effort, Outdated};
use crate::document::Document;
use crate::features::{self, Failure, Published, Query};
use crate::programs::{Found, program_of};
use crate::protocol::{About, DidChange, Settings};
use crate::transport::{Inbox, Incoming};
use crate::workspace::Workspace;
use crate::{Disk, Ending, Options};

/// How long inference runs unless the settings say otherwise. Requests wait behind it.
const TIMEOUT: Duration = Duration::from_secs(5);

/// A request that takes no longer than this is answered even if an edit follows it.
const GRACE: Duration = Duration::from_millis(200);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

pub(crate) struct Server<'s> {
    inbox: Rc<Inbox>,
    output: &'s mut dyn Write,
    phase: Phase,
    workspace: Workspace<'s>,
    /// For each open document, the latest analysis of its program.
    analyses: FxHashMap<String, Rc<Analysis>>,
    /// The open documents whose diagnostics may be out of date, the one last edited first.
    stale: VecDeque<String>,
    published: Published,
    /// What has been said about lists of files, so that an edit does not repeat it.
    warned: FxHashSet<String>,
    /// The command line's options, as the editor's settings have changed them.
    options: Options,
    longest_timeout: Duration,
    type_argument_hints: bool,
    can_refresh_hints: bool,
    requests_sent: i32,
}

impl<'s> Server<'s> {
    pub fn new(
        inbox: Inbox,
        output: &'s mut dyn Write,
        disk: &'s dyn Disk,
        options: Options,
    ) -> Self {
        Self {
            inbox: Rc::new(inbox),
            output,
            phase: Phase::Starting,
            workspace: Workspace::new(disk),
            analyses: FxHashMap::default(),
            stale: VecDeque::new(),
            published: Published::default(),
            warned: FxHashSet::default(),
            options: Options { timeout: options.timeout.min(TIMEOUT), ..options },
            longest_timeout: options.timeout,
            type_argument_hints: false,
            can_refresh_hints: false,
            requests_sent: 0,
        }
    }

    pub fn run(mut self) -> Ending {
        loop {
            let has_work = !self.stale.is_empty() && self.phase == Phase::Running;
            match if has_work { self.inbox.poll() } else { Some(self.inbox.wait()) } {
                None => self.refresh_next(),
                Some(Incoming::Message(Message::Request(request))) => self.respond(request),
                Some(Incoming::Message(Message::Notification(n))) if n.method != "exit" => {
                    self.take_note(n);
                }
                Some(Incoming::Message(Message::Response(_))) => {}
                Some(Incoming::Malformed { id, is_json }) => self.refuse(&id, is_json),
                Some(_) if self.phase == Phase::ShutDown => return Ending::AfterShutdown,
                Some(_) => return Ending::Abrupt,
            }
        }
    }

    /// If the editor is gone, its end of the input closes too, and that ends the server.
    fn send(&mut self, message: impl Into<Message>) {
        let _ = message.into().write(&mut self.output);
    }

    /// lsp-server has no response with a null id.
    fn refuse(&mut self, id: &Value, is_json: bool) {
        let code = if is_json { ErrorCode::InvalidRequest } else { ErrorCode::ParseError };
        let error = json!({ "code": code as i32, "message": "this is no message of the protocol" });
        let body = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
        let _ = write!(self.output, "Content-Length: {}\r\n\r\n{body}", body.len());
        let _ = self.output.flush();
    }

    fn respond(&mut self, Request { id, method, params }: Request) {
        let answer = catch_unwind(AssertUnwindSafe(|| self.answer(&method, &params)));
        let answer =
            answer.unwrap_or_else(|_| Err(Failure::new(ErrorCode::InternalError, "fgj panicked")));
        self.send(match answer {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err(Failure { code, message }) => Response::new_err(id, code as i32, message),
        });
    }

    fn answer(&mut self, method: &str, params: &Value) -> Result<Value, Failure> {
        match (self.phase, method) {
            (Phase::Starting, "initialize") => Ok(self.initialize(params)),
            (Phase::Starting, _) => {
                Err(Failure::new(ErrorCode::ServerNotInitialized, "initialize first"))
            }
            (Phase::ShutDown, _) | (_, "initialize") => {
                Err(Failure::new(ErrorCode::InvalidRequest, "it is too late for this request"))
            }
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, _) => self.query(method, params),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.phase = Phase::Running;
        self.can_refresh_hints =
            params["capabilities"]["workspace"]["inlayHint"]["refreshSupport"] == true;
        self.configure(&params["initializationOptions"]);
        let info = json!({ "name": "fgj", "version": env!("CARGO_PKG_VERSION") });
        json!({ "capabilities": features::capabilities(), "serverInfo": info })
    }

    /// The settings may stand under `fgj`, or by themselves.
    fn configure(&mut self, settings: &Value) {
        let settings = settings.get("fgj").unwrap_or(settings);
        if settings.is_null() {
            return;
        }
        let settings = match Settings::deserialize(settings) {
            Ok(settings) => settings,
            Err(why) => return self.warn(&format!("the settings are not used: {why}")),
        };
        let timeout =
            settings.timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        self.options.timeout = timeout.unwrap_or(self.options.timeout).min(self.longest_timeout);
        self.options.strict = settings.strict.unwrap_or(self.options.strict);
        self.type_argument_hints = settings.type_argument_hints.unwrap_or(self.type_argument_hints);
        self.analyses.clear();
    }

    fn warn(&mut self, message: &str) {
        let params = json!({ "type": 2, "message": format!("fgj: {message}") });
        self.send(Notification::new("window/showMessage".to_owned(), params));
    }

    fn query(&mut self, method: &str, params: &Value) -> Result<Value, Failure> {
        let feature = features::named(method)?;
        let uri = About::deserialize(params)?.text_document.uri;
        let (inbox, start) = (Rc::clone(&self.inbox), Instant::now());
        let is_outdated = || inbox.is_interrupted() && start.elapsed() > GRACE;
        let effort = self.effort(&is_outdated);
        let Some(analysis) = self.analysis(&uri, effort)? else { return Ok(Value::Null) };
        analysis.with_dependent(|_, model| {
            let Some((file, found)) = model.files.iter().find(|(_, file)| file.document.uri == uri)
            else {
                return Ok(Value::Null);
            };
            let type_argument_hints = self.type_argument_hints;
            feature(&Query {
                model,
                file: *file,
                document: &found.document,
                params,
                effort,
                type_argument_hints,
            })
        })
    }

    fn effort<'e>(&self, is_outdated: &'e dyn Fn() -> bool) -> Effort<'e> {
        Effort { strict: self.options.strict, timeout: self.options.timeout, is_outdated }
    }

    /// There is none for a document that isn't open.
    fn analysis(&mut self, uri: &str, effort: Effort) -> Result<Option<Rc<Analysis>>, Outdated> {
        let Some(open) = self.workspace.open.get(uri) else { return Ok(None) };
        let Found { files, warnings } = program_of(&Rc::clone(&open.file), &mut self.workspace);
        for warning in warnings {
            if self.warned.insert(warning.clone()) {
                self.warn(&warning);
            }
        }
        let analysis = match self.analyses.values().find(|known| known.is_of(&files)) {
            Some(known) => Rc::clone(known),
            None => Rc::new(Analysis::of(files, effort)?),
        };
        self.analyses.insert(uri.to_owned(), Rc::clone(&analysis));
        Ok(Some(analysis))
    }

    fn take_note(&mut self, Notification { method, params }: Notification) {
        if self.phase != Phase::Running {
            return;
        }
        let edited = match method.as_str() {
            "textDocument/didOpen" => self.open(params),
            "textDocument/didChange" => self.change(params),
            "textDocument/didClose" => self.close(params),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => Ok(None),
            "workspace/didChangeConfiguration" => {
                self.configure(&params["settings"]);
                self.refresh_hints();
                Ok(None)
            }
            _ => return,
        };
        match edited {
            Ok(edited) => {
                let others = self.workspace.open.keys().filter(|&uri| Some(uri) != edited.as_ref());
                self.stale = edited.iter().chain(others).cloned().collect();
            }
            Err(why) => self.warn(&format!("`{method}` is ignored: {why}")),
        }
    }

    fn open(&mut self, params: Value) -> serde_json::Result<Option<String>> {
        let opened = serde_json::from_value::<About>(params)?.text_document;
        let document = Document::new(opened.uri.clone(), opened.text.unwrap_or_default());
        self.workspace.set(document, opened.version);
        Ok(Some(opened.uri))
    }

    fn change(&mut self, params: Value) -> serde_json::Result<Option<String>> {
        let DidChange { text_document, content_changes } = serde_json::from_value(params)?;
        for change in content_changes {
            let Some(open) = self.workspace.open.get(&text_document.uri) else { return Ok(None) };
            let changed = open.file.document.changed(change);
            self.workspace.set(changed, text_document.version);
        }
        Ok(Some(text_document.uri))
    }

    fn close(&mut self, params: Value) -> serde_json::Result<Option<String>> {
        let uri = serde_json::from_value::<About>(params)?.text_document.uri;
        self.workspace.open.remove(&uri);
        self.analyses.remove(&uri);
        for notification in self.published.withdraw(&uri) {
            self.send(notification);
        }
        Ok(None)
    }

    /// Publishes the diagnostics of the first stale document, unless an edit gets in the way.
    fn refresh_next(&mut self) {
        let Some(uri) = self.stale.pop_front() else { return };
        let inbox = Rc::clone(&self.inbox);
        let is_outdated = || inbox.is_interrupted();
        let effort = self.effort(&is_outdated);
        let refreshed = catch_unwind(AssertUnwindSafe(|| {
            let Some(analysis) = self.analysis(&uri, effort)? else { return Ok(()) };
            let (notifications, has_other_files) = analysis.with_dependent(|_, model| {
                (self.published.update(&uri, model, &self.workspace), model.files.len() > 1)
            });
            notifications.into_iter().for_each(|notification| self.send(notification));
            if has_other_files && self.stale.is_empty() {
                self.refresh_hints();
            }
            Ok(())
        }));
        match refreshed {
            Ok(Ok(())) => {}
            Ok(Err(Outdated)) => self.stale.push_front(uri),
            Err(_) => self.warn("the compiler panicked on this program; that is a bug of its own"),
        }
    }

    /// The editor asks again by itself only for the hints of a document that was edited.
    fn refresh_hints(&mut self) {
        if self.can_refresh_hints {
            self.requests_sent += 1;
            let method = "workspace/inlayHint/refresh".to_owned();
            self.send(Request::new(self.requests_sent.into(), method, ()));
        }
    }
}
