//! Asks the caller now and then whether to stop.

use std::cell::Cell;

const TICKS_BETWEEN_QUESTIONS: u32 = 256;

pub struct Watch<'s> {
    should_stop: &'s dyn Fn() -> bool,
    ticks: Cell<u32>,
}

pub struct Stopped;

impl<'s> Watch<'s> {
    pub fn new(should_stop: &'s dyn Fn() -> bool) -> Self {
        Self { should_stop, ticks: Cell::new(0) }
    }

    pub fn tick(&self) -> Result<(), Stopped> {
        self.ticks.set((self.ticks.get() + 1) % TICKS_BETWEEN_QUESTIONS);
        if self.ticks.get() == 0 && (self.should_stop)() { Err(Stopped) } else { Ok(()) }
    }
}
