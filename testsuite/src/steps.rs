//! A budget that counts steps and not seconds, so that a slow machine gets the same answers.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};

use fgj_source::Budget;

/// How often `work` consults a budget without end.
pub fn count_steps(work: impl FnOnce(Budget)) -> u32 {
    let steps = Cell::new(0);
    let count = |_: &str| steps.set(steps.get() + 1);
    work(Budget { progress: Some(&count), ..Budget::default() });
    steps.get()
}

/// Runs `work` with a budget that runs out once a solver has consulted it `most` times.
pub fn within_steps<T>(most: u32, work: impl FnOnce(Budget) -> T) -> T {
    let (steps, cancelled) = (Cell::new(0), AtomicBool::new(false));
    let count =
        |_: &str| cancelled.store(steps.replace(steps.get() + 1) >= most, Ordering::Relaxed);
    work(Budget { cancelled: Some(&cancelled), progress: Some(&count), ..Budget::default() })
}
