//! Runs a command on a deep stack, and ends it if it panics or takes too much memory or time.

use std::sync::Mutex;
use std::time::{Duration, Instant};
use std::{panic, process, thread};

use fgj_source::{Code, Diagnostic, limits};

use crate::commands::Command;
use crate::console::Console;
use crate::options::Options;
use crate::{huge_pages, memory_cap};

const WATCH_INTERVAL: Duration = Duration::from_millis(50);

/// A solver stops at its deadline by itself, and can then say where the time went. It gets this
/// much longer to do so.
const GRACE: Duration = Duration::from_secs(3);

/// That of the inference under way.
static DEADLINE: Mutex<Option<Instant>> = Mutex::new(None);

/// Does `work`, and ends the process if that goes on well past the deadline.
pub fn enforce<T>(deadline: Option<Instant>, work: impl FnOnce() -> T) -> T {
    let set = |deadline| *DEADLINE.lock().expect("nothing panics under the lock") = deadline;
    set(deadline);
    let result = work();
    set(None);
    result
}

/// The command's own thread ends the process, so nothing is joined and nothing is freed.
pub fn supervise(command: Command, options: Options) -> ! {
    match memory_cap::run_as_child() {
        Some(Ok(status)) => process::exit(status),
        Some(Err(why)) => abort(options, why),
        None => {}
    }
    // The request takes address space, which a cap counts.
    if !memory_cap::is_capped() {
        huge_pages::request();
    }
    let is_server = command.is_server();
    if !is_server {
        panic::set_hook(Box::new(move |panic| {
            // This is how an arena gives up.
            if panic.payload_as_str() == Some("out of memory") {
                abort(options, memory_cap::exceeded());
            }
            let bug = Diagnostic::new(Code::Internal, format!("fgj {panic}").replace('\n', " "));
            abort(options, bug.note("this is a fault of fgj, and none of your program"))
        }));
    }
    let worker = thread::Builder::new().stack_size(memory_cap::stack_size()).spawn(move || {
        let mut console = Console::new(options);
        let _ = command.run(options, &mut console);
        console.exit()
    });
    let worker = worker.unwrap_or_else(|_| abort(options, memory_cap::exceeded()));
    if is_server {
        let _ = worker.join();
        abort(options, Diagnostic::new(Code::Internal, "the language server panicked"));
    }
    loop {
        thread::sleep(WATCH_INTERVAL);
        if memory_cap::is_orphan() {
            process::exit(1);
        }
        let memory = memory_stats::memory_stats().map_or(0, |used| used.physical_mem);
        let deadline = DEADLINE.lock().ok().and_then(|deadline| *deadline);
        if let Some(why) = excess(memory, deadline.map(|deadline| deadline.elapsed())) {
            abort(options, why);
        }
    }
}

fn excess(memory: usize, overdue: Option<Duration>) -> Option<Diagnostic> {
    if memory > limits::MEMORY {
        let message = format!("this needs more than {} MiB of memory", limits::MEMORY >> 20);
        return Some(Diagnostic::new(Code::OutOfMemory, message));
    }
    let timeout = Diagnostic::new(Code::Timeout, "inference ran out of time");
    (overdue? > GRACE).then(|| timeout.help("raise `--timeout`"))
}

fn abort(options: Options, why: Diagnostic) -> ! {
    let mut console = Console::new(options);
    console.fail(why);
    console.exit()
}
