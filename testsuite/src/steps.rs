//! A budget that counts steps and not seconds, so that a slow machine gets the same answers.

use std::cell::Cell;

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
    let steps = Cell::new(0);
    let is_overdue = || steps.replace(steps.get() + 1) > most;
    work(Budget { is_overdue: Some(&is_overdue), ..Budget::default() })
}
