//! The small-step semantics: FJ's reduction of the erased program, or FGJ's with type passing.

mod context;
mod rules;

use std::ops::Range;

use fgj_check::Derivation;
use fgj_erase::Erasure;
use fgj_source::{Diagnostic, Span, limits};
use fgj_term::{Instance, Layout, Printed, Printer, Term};
use fgj_types::{Expr, Program, Subst};

use crate::fault::{Fault, anchored};
use context::Focused;
pub use rules::Rule;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Semantics {
    /// Terms have synthetic casts and no type arguments.
    Erased,
    /// Terms carry their type arguments, and casts test them.
    Typed,
}

/// A term under reduction.
pub struct Reducer<'r, 'a> {
    erasure: Erasure<'r, 'a>,
    semantics: Semantics,
    state: Focused<'a>,
    /// Whether the focus is what the last step put in the place of its redex.
    is_at_reduct: bool,
    main: Span,
    steps: u64,
    fuel: Option<u64>,
    /// What the types took up before reduction began to add to them.
    arena_bytes: usize,
}

/// A term in source syntax, with byte ranges in that text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shown {
    pub text: String,
    /// Where the next step applies, or fails.
    pub redex: Option<Range<usize>>,
    /// What the last step put in the place of its redex.
    pub reduct: Option<Range<usize>>,
}

impl<'r, 'a> Reducer<'r, 'a> {
    /// Starts at `main`, the main expression of a well-typed program.
    pub fn new(
        program: &'r Program<'a>,
        derivation: &'r Derivation<'a>,
        main: &Expr<'a>,
        semantics: Semantics,
        fuel: Option<u64>,
    ) -> Self {
        let (erasure, annotate) = (Erasure::new(program, derivation), &Subst::default());
        let term = match semantics {
            Semantics::Erased => erasure.term(main, None, None, &[]),
            Semantics::Typed => {
                Instance { program, derivation, annotate, body: None, this: None, args: &[] }
                    .term(main)
            }
        };
        Self {
            erasure,
            semantics,
            state: Focused::new(term),
            is_at_reduct: false,
            main: main.span,
            steps: 0,
            fuel,
            arena_bytes: program.types.arena().allocated_bytes(),
        }
    }

    /// Takes one step and names its rule, or returns `None` if the term is a value. After an error
    /// the term is the one that is stuck.
    pub fn step(&mut self) -> Result<Option<Rule>, Diagnostic> {
        self.is_at_reduct = false;
        if !self.state.refocus() {
            return Ok(None);
        }
        let contracted = self.within_limits().and_then(|()| self.contract(&self.state.focus));
        let (rule, term) = contracted.map_err(|fault| {
            let program = self.erasure.program;
            anchored(fault.at(self.state.focus.span(), program), self.main, program)
        })?;
        (self.state.focus, self.is_at_reduct) = (term, true);
        self.steps += 1;
        Ok(Some(rule))
    }

    /// Reduces to a value, and writes it out.
    pub fn finish(mut self) -> Result<String, Diagnostic> {
        while self.step()?.is_some() {}
        Ok(self.print(&self.term(), Layout::Value, None)?.text)
    }

    /// The whole term as it stands.
    pub fn term(&self) -> Term<'a> {
        self.state.plug(self.state.focus.clone())
    }

    /// The whole term in source syntax.
    pub fn show(&self) -> Result<String, Diagnostic> {
        Ok(self.print(&self.term(), Layout::OneLine, None)?.text)
    }

    /// The same text, with the places of the last step and of the next.
    pub fn show_marked(&self) -> Result<Shown, Diagnostic> {
        let marked = |state: &Focused<'a>| {
            // A copy, since a value may stand in many places.
            let focus = state.focus.with_operands(state.focus.operands().to_vec());
            self.print(&state.plug(focus.clone()), Layout::OneLine, Some(&focus))
        };
        let (last, mut next) = (marked(&self.state)?, self.state.clone());
        let redex = if next.refocus() { marked(&next)?.marked } else { None };
        Ok(Shown { text: last.text, redex, reduct: last.marked.filter(|_| self.is_at_reduct) })
    }

    fn print(
        &self,
        term: &Term<'a>,
        layout: Layout,
        marked: Option<&Term<'a>>,
    ) -> Result<Printed, Diagnostic> {
        let program = self.erasure.program;
        let printed = Printer { marked, ..Printer::new(program, layout) }.expression(term);
        if printed.is_whole {
            Ok(printed)
        } else {
            Err(Fault::TooLargeToPrint.at(self.main, program))
        }
    }

    fn within_limits(&self) -> Result<(), Fault<'a>> {
        let new_types = self.erasure.program.types.arena().allocated_bytes() - self.arena_bytes;
        if self.fuel == Some(self.steps) {
            Err(Fault::OutOfFuel(self.steps))
        } else if self.state.depth() > limits::TERM_DEPTH {
            Err(Fault::TooDeep { limit: limits::TERM_DEPTH, of: "terms" })
        } else if fgj_term::live_bytes() + new_types > limits::LIVE_DATA {
            Err(Fault::TooMuchData)
        } else {
            Ok(())
        }
    }
}
