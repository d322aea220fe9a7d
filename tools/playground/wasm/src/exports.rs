//! The module's interface to `../src/compiler/instance.ts`: one buffer, which holds a request and
//! then its reply.
//!
//! Rust calls it unsafe to name an exported or an imported symbol. No code here is unsafe otherwise:
//! the page reads and writes the buffer from outside, between calls.

#![allow(unsafe_code)]

use std::cell::RefCell;
use std::panic;
use std::time::Duration;

use crate::Session;

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// `performance.now()`
    safe fn milliseconds() -> f64;
    /// Takes the message of a panic, just before the trap that ends this instance.
    safe fn panicked(message: *const u8, length: usize);
}

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static SESSION: RefCell<Session> = RefCell::new(start());
}

fn start() -> Session {
    panic::set_hook(Box::new(|panic| {
        let message = panic.to_string();
        panicked(message.as_ptr(), message.len());
    }));
    Session::new(|| Duration::from_secs_f64(milliseconds() / 1000.0))
}

/// Makes the buffer `length` bytes long, and says where it is.
#[unsafe(no_mangle)]
pub extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the request in the buffer with its reply, and says how long that is.
#[unsafe(no_mangle)]
pub extern "C" fn reply() -> usize {
    let reply = SESSION.with_borrow_mut(|session| session.reply(&BUFFER.take()));
    let reply = reply.expect("the page follows the protocol");
    let length = reply.len();
    BUFFER.set(reply.into_bytes());
    length
}
