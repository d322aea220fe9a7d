//! One line on the terminal that says what inference is working on.

use std::cell::Cell;
use std::io::{Write, stderr};
use std::time::{Duration, Instant};

const DELAY: Duration = Duration::from_secs(1);
const INTERVAL: Duration = Duration::from_millis(100);
const CLEAR_LINE: &str = "\r\x1b[K";

/// Shows nothing for quick work, and leaves nothing behind.
pub struct Progress {
    started: Instant,
    shown_at: Cell<Option<Duration>>,
}

impl Progress {
    pub fn start() -> Self {
        Self { started: Instant::now(), shown_at: Cell::new(None) }
    }

    pub fn show(&self, method: &str) {
        let elapsed = self.started.elapsed();
        if elapsed >= self.shown_at.get().map_or(DELAY, |last| last + INTERVAL) {
            self.shown_at.set(Some(elapsed));
            let _ =
                write!(stderr(), "{CLEAR_LINE}inferring {method:.50} ({} s)", elapsed.as_secs());
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.shown_at.get().is_some() {
            let _ = write!(stderr(), "{CLEAR_LINE}");
        }
    }
}
