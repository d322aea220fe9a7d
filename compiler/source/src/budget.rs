//! How long a search may go on, and who watches it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// Why a search was stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exhausted {
    Timeout,
    Cancelled,
}

/// The default budget has no end.
#[derive(Clone, Copy, Default)]
pub struct Budget<'b> {
    pub deadline: Option<Instant>,
    /// Stands in for the deadline where there is no `Instant`, as in a browser.
    pub is_overdue: Option<&'b dyn Fn() -> bool>,
    /// Set by another thread when the answer is no longer wanted.
    pub cancelled: Option<&'b AtomicBool>,
    /// Told now and then which method is being worked on.
    pub progress: Option<&'b dyn Fn(&str)>,
}

impl Budget<'_> {
    /// Reads the clock, so a tight loop calls this only every so often.
    pub fn check(&self, working_on: impl FnOnce() -> String) -> Result<(), Exhausted> {
        if self.cancelled.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Exhausted::Cancelled);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
            || self.is_overdue.is_some_and(|is_overdue| is_overdue())
        {
            return Err(Exhausted::Timeout);
        }
        if let Some(progress) = self.progress {
            progress(&working_on());
        }
        Ok(())
    }
}
