//! Stopping when the time or the memory is used up.

use fgj_source::{Budget, Exhausted};
use fgj_types::{MethodId, Program};

use crate::budgets::{ARENA_BYTES, CLOCK_PERIOD};

#[derive(Clone, Copy)]
pub(crate) enum Halt {
    Budget(Exhausted),
    Memory,
}

/// Once it has halted, it stays so: the budget is the whole program's.
pub(crate) struct Clock<'b> {
    budget: Budget<'b>,
    steps: u64,
    halt: Option<Halt>,
    /// What is reported as being worked on. `None` is the main expression.
    pub subject: Option<MethodId>,
}

impl<'b> Clock<'b> {
    pub fn new(budget: Budget<'b>) -> Self {
        Self { budget, steps: 0, halt: None, subject: None }
    }

    /// Counts a step, and says whether to stop.
    #[inline]
    pub fn tick(&mut self, program: &Program) -> bool {
        if self.steps.is_multiple_of(CLOCK_PERIOD.into()) {
            self.read(program);
        }
        self.steps += 1;
        self.halt.is_some()
    }

    #[cold]
    pub fn read(&mut self, program: &Program) {
        self.halt = self.halt.or_else(|| self.look(program));
    }

    /// Whether it would halt now.
    pub fn look(&self, program: &Program) -> Option<Halt> {
        let name = |method| program.method_name(method);
        let subject = || self.subject.map_or_else(|| "the main expression".to_owned(), name);
        let is_full = program.types.arena().allocated_bytes() > ARENA_BYTES;
        self.budget.check(subject).err().map(Halt::Budget).or(is_full.then_some(Halt::Memory))
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn halt(&self) -> Option<Halt> {
        self.halt
    }
}
