//! Reading ahead of the server, so that it can tell when its work is no longer wanted.

use std::io::{BufRead, Write};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread::{self, JoinHandle};

use gen_lsp_types as lsp;
use lsp_server::{ErrorCode, Message, RequestId};
use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::requests::Failure;
use crate::transport::{self, Incoming};

pub(crate) struct Mailbox {
    incoming: Receiver<Incoming>,
    shared: Arc<Shared>,
    writer: JoinHandle<()>,
    requests_sent: AtomicUsize,
}

/// What the reader and the server both use.
struct Shared {
    /// The reader must never wait for an editor that is itself waiting to write, so a thread of its
    /// own does the writing. `None` ends that thread.
    outgoing: Sender<Option<Value>>,
    /// How many of the queued messages interrupt.
    interruptions: AtomicUsize,
    /// The requests that have no response yet, each with the URI that it is about, or null.
    pending: Mutex<FxHashMap<RequestId, Value>>,
}

impl Mailbox {
    pub fn open(
        mut input: impl BufRead + Send + 'static,
        mut output: impl Write + Send + 'static,
    ) -> Self {
        let ((queue, incoming), (outgoing, to_write)) = (mpsc::channel(), mpsc::channel());
        let (interruptions, pending) = <_>::default();
        let shared = Arc::new(Shared { outgoing, interruptions, pending });
        let reader = Arc::clone(&shared);
        thread::spawn(move || {
            loop {
                let incoming = transport::read(&mut input);
                let is_last = matches!(incoming, Incoming::End);
                reader.notice(&incoming);
                if queue.send(incoming).is_err() || is_last {
                    return;
                }
            }
        });
        // If the editor is gone, its end of the input closes too, and that ends the server.
        let writer = thread::spawn(move || {
            while let Ok(Some(body)) = to_write.recv() {
                let _ = output.write_all(&transport::framed(&body)).and_then(|()| output.flush());
            }
        });
        Self { incoming, shared, writer, requests_sent: AtomicUsize::new(0) }
    }

    /// Waits until all is written.
    pub fn close(self) {
        let _ = self.shared.outgoing.send(None);
        let _ = self.writer.join();
    }

    /// The next message, if one is there.
    pub fn poll(&self) -> Option<Incoming> {
        match self.incoming.try_recv() {
            Ok(incoming) => Some(self.taken(incoming)),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(Incoming::End),
        }
    }

    pub fn wait(&self) -> Incoming {
        self.incoming.recv().map_or(Incoming::End, |incoming| self.taken(incoming))
    }

    fn taken(&self, incoming: Incoming) -> Incoming {
        self.shared.interruptions.fetch_sub(usize::from(interrupts(&incoming)), Ordering::SeqCst);
        incoming
    }

    pub fn is_interrupted(&self) -> bool {
        self.shared.interruptions.load(Ordering::SeqCst) > 0
    }

    pub fn is_cancelled(&self, request: &RequestId) -> bool {
        !self.shared.pending().contains_key(request)
    }

    pub fn has_request_about_other_than(&self, document: &lsp::Uri) -> bool {
        self.shared.pending().values().any(|about| *about != document.0)
    }

    /// Says nothing if the request was cancelled, as it has its response then.
    pub fn respond(&self, request: &RequestId, answer: Result<Value, Failure>) {
        self.shared.respond(request, answer);
    }

    /// Answers what is no message.
    pub fn refuse(&self, id: &Value, is_json: bool) {
        let code = if is_json { ErrorCode::InvalidRequest } else { ErrorCode::ParseError };
        self.shared.fail(id, Failure::new(code, "this is no message of the protocol"));
    }

    pub fn notify<N: lsp::Notification>(&self, params: N::Params) {
        self.shared.send(json!({ "method": N::METHOD, "params": params }));
    }

    pub fn warn(&self, message: &str) {
        let (kind, message) = (lsp::MessageType::Warning, format!("fgj: {message}"));
        self.notify::<lsp::ShowMessageNotification>(lsp::ShowMessageParams { kind, message });
    }

    pub fn request<R: lsp::Request>(&self, params: R::Params) -> RequestId {
        let id = self.requests_sent.fetch_add(1, Ordering::Relaxed) as i32 + 1;
        let (mut request, params) = (json!({ "id": id, "method": R::METHOD }), json!(params));
        if !params.is_null() {
            request["params"] = params;
        }
        self.shared.send(request);
        id.into()
    }
}

impl Shared {
    /// A cancellation is answered here, however busy the server is.
    fn notice(&self, incoming: &Incoming) {
        self.interruptions.fetch_add(usize::from(interrupts(incoming)), Ordering::SeqCst);
        match incoming {
            Incoming::Message(Message::Request(request)) => {
                let about = request.params["textDocument"]["uri"].clone();
                self.pending().insert(request.id.clone(), about);
            }
            Incoming::Message(Message::Notification(note)) if note.method == "$/cancelRequest" => {
                if let Ok(request) = RequestId::deserialize(&note.params["id"]) {
                    let cancelled = Failure::new(ErrorCode::RequestCanceled, "it was cancelled");
                    self.respond(&request, Err(cancelled));
                }
            }
            _ => {}
        }
    }

    fn pending(&self) -> MutexGuard<'_, FxHashMap<RequestId, Value>> {
        self.pending.lock().expect("nothing panics under the lock")
    }

    fn respond(&self, request: &RequestId, answer: Result<Value, Failure>) {
        if self.pending().remove(request).is_some() {
            match answer {
                Ok(result) => {
                    let mut response = json!({ "id": request });
                    response["result"] = result;
                    self.send(response);
                }
                Err(failure) => self.fail(&json!(request), failure),
            }
        }
    }

    fn fail(&self, id: &Value, Failure { code, message }: Failure) {
        self.send(json!({ "id": id, "error": { "code": code as i32, "message": message } }));
    }

    fn send(&self, mut body: Value) {
        body["jsonrpc"] = "2.0".into();
        let _ = self.outgoing.send(Some(body));
    }
}

/// Whether work that began earlier is no longer worth finishing.
fn interrupts(incoming: &Incoming) -> bool {
    match incoming {
        Incoming::Message(Message::Notification(notification)) => matches!(
            notification.method.as_str(),
            "textDocument/didChange" | "textDocument/didOpen" | "textDocument/didClose" | "exit"
        ),
        Incoming::Message(Message::Request(request)) => request.method == "shutdown",
        Incoming::End => true,
        _ => false,
    }
}
