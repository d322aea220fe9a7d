//! Reading messages ahead of the server, so that it can tell when its work is out of date.

use std::io::{self, BufRead, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread;

use lsp_server::Message;
use serde_json::Value;

pub(crate) enum Incoming {
    Message(Message),
    /// Not JSON, or no message. It has an id, which is null if none can be made out.
    Malformed {
        id: Value,
        is_json: bool,
    },
    End,
}

impl Incoming {
    /// Whether work that began earlier is no longer worth finishing.
    fn interrupts(&self) -> bool {
        match self {
            Incoming::Message(Message::Notification(notification)) => matches!(
                notification.method.as_str(),
                "textDocument/didChange"
                    | "textDocument/didOpen"
                    | "textDocument/didClose"
                    | "exit"
            ),
            Incoming::Message(Message::Request(request)) => request.method == "shutdown",
            Incoming::End => true,
            _ => false,
        }
    }
}

pub(crate) struct Inbox {
    queue: Receiver<Incoming>,
    /// How many of the queued messages interrupt.
    interruptions: Arc<AtomicUsize>,
}

impl Inbox {
    pub fn listen(mut input: impl BufRead + Send + 'static) -> Self {
        let (sender, queue) = mpsc::channel();
        let interruptions = Arc::new(AtomicUsize::new(0));
        let inbox = Self { queue, interruptions: Arc::clone(&interruptions) };
        thread::spawn(move || {
            loop {
                let incoming = frame(&mut input).map_or(Incoming::End, |body| parse(&body));
                let is_last = matches!(incoming, Incoming::End);
                interruptions.fetch_add(usize::from(incoming.interrupts()), Ordering::SeqCst);
                if sender.send(incoming).is_err() || is_last {
                    return;
                }
            }
        });
        inbox
    }

    /// The next message, if one is there.
    pub fn poll(&self) -> Option<Incoming> {
        match self.queue.try_recv() {
            Ok(incoming) => Some(self.taken(incoming)),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(Incoming::End),
        }
    }

    pub fn wait(&self) -> Incoming {
        self.queue.recv().map_or(Incoming::End, |incoming| self.taken(incoming))
    }

    fn taken(&self, incoming: Incoming) -> Incoming {
        self.interruptions.fetch_sub(usize::from(incoming.interrupts()), Ordering::SeqCst);
        incoming
    }

    pub fn is_interrupted(&self) -> bool {
        self.interruptions.load(Ordering::SeqCst) > 0
    }
}

/// The body of the next message. lsp-server's own reader loses its place for good at one bad
/// header, and allocates whatever length a header claims. This one skips to the next length that
/// makes sense, wherever in a line it starts.
fn frame(input: &mut impl BufRead) -> io::Result<Vec<u8>> {
    const LONGEST: u64 = 4 * fgj_source::limits::FILE_SIZE as u64;
    let (mut length, mut bytes) = (None, Vec::new());
    loop {
        bytes.clear();
        if input.take(LONGEST).read_until(b'\n', &mut bytes)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let line = String::from_utf8_lossy(&bytes).to_ascii_lowercase();
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse().ok().filter(|&length| length <= LONGEST);
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            bytes.clear();
            input.take(length).read_to_end(&mut bytes)?;
            return Ok(bytes);
        }
    }
}

fn parse(body: &[u8]) -> Incoming {
    let Ok(json) = serde_json::from_str::<Value>(&String::from_utf8_lossy(body)) else {
        return Incoming::Malformed { id: Value::Null, is_json: false };
    };
    let id = json.get("id").filter(|id| id.is_number() || id.is_string()).cloned();
    match serde_json::from_value(json) {
        // A request whose id lsp-server can't hold would pass for a notification.
        Ok(message) if id.is_none() || !matches!(message, Message::Notification(_)) => {
            Incoming::Message(message)
        }
        _ => Incoming::Malformed { id: id.unwrap_or_default(), is_json: true },
    }
}
