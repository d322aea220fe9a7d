//! Runs a command on a deep stack, and turns a panic or a want of memory into an exit status.

use std::time::Duration;
use std::{panic, thread};

use fgj_source::{Code, Diagnostic, limits};

use crate::commands::Command;
use crate::console::Console;
use crate::options::Options;

const WATCH_INTERVAL: Duration = Duration::from_millis(50);

/// The command's own thread ends the process, so nothing is joined and nothing is freed.
pub fn supervise(command: Command, options: Options) -> ! {
    let is_server = command.is_server();
    if !is_server {
        panic::set_hook(Box::new(move |panic| {
            let bug = Diagnostic::new(Code::Internal, format!("fgj {panic}").replace('\n', " "));
            abort(options, bug.note("this is a fault of fgj, and none of your program"))
        }));
    }
    let worker = thread::Builder::new().stack_size(limits::STACK_SIZE).spawn(move || {
        let mut console = Console::new(options);
        let _ = command.run(options, &mut console);
        console.exit()
    });
    let worker = worker.unwrap_or_else(|error| abort(options, fgj_driver::no_stack(&error)));
    if is_server {
        let _ = worker.join();
        abort(options, Diagnostic::new(Code::Internal, "the language server panicked"));
    }
    loop {
        thread::sleep(WATCH_INTERVAL);
        if memory_stats::memory_stats().is_some_and(|used| used.physical_mem > limits::MEMORY) {
            let message = format!("this needs more than {} MiB of memory", limits::MEMORY >> 20);
            abort(options, Diagnostic::new(Code::OutOfMemory, message));
        }
    }
}

fn abort(options: Options, why: Diagnostic) -> ! {
    let mut console = Console::new(options);
    console.fail(why);
    console.exit()
}
