//! Between bytes and messages.

use std::io::{self, BufRead, Read};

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

pub(crate) fn read(input: &mut impl BufRead) -> Incoming {
    frame(input).map_or(Incoming::End, |mut body| {
        replace_lone_surrogates(&mut body);
        parse(&body)
    })
}

pub(crate) fn framed(body: &Value) -> Vec<u8> {
    let body = body.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len()).into_bytes()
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

/// An editor's text may have half of a UTF-16 pair, which a Rust string can't. It becomes U+FFFD,
/// which is as long, so that every later position still means the same place.
fn replace_lone_surrogates(body: &mut [u8]) {
    let escaped = |body: &[u8], at: usize| {
        let digits = body.get(at..at + 6)?.strip_prefix(b"\\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while at < body.len() {
        at += match (&body[at..], escaped(body, at)) {
            (_, Some(0xd800..0xdc00)) if matches!(escaped(body, at + 6), Some(0xdc00..0xe000)) => {
                12
            }
            (_, Some(0xd800..0xe000)) => {
                body[at..at + 6].copy_from_slice(b"\\ufffd");
                6
            }
            ([0xed, 0xa0..0xc0, 0x80..0xc0, ..], _) => {
                body[at..at + 3].copy_from_slice("\u{fffd}".as_bytes());
                3
            }
            ([b'\\', ..], _) => 2,
            _ => 1,
        };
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
