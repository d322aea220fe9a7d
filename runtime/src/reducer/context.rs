//! Evaluation contexts: the congruence rules, which find the next redex.

use fgj_term::{Head, Term};

/// One layer of an evaluation context: a term whose first operands are values by now.
#[derive(Clone)]
struct Frame<'a> {
    term: Term<'a>,
    /// Where those values start in [`Focused::values`].
    first_value: usize,
}

/// A term kept as `E[focus]`, so that the next redex is never far.
#[derive(Clone)]
pub(super) struct Focused<'a> {
    frames: Vec<Frame<'a>>,
    values: Vec<Term<'a>>,
    pub(super) focus: Term<'a>,
}

impl<'a> Focused<'a> {
    pub(super) fn new(focus: Term<'a>) -> Self {
        Self { frames: Vec::new(), values: Vec::new(), focus }
    }

    pub(super) fn depth(&self) -> usize {
        self.frames.len()
    }

    /// `E[term]`
    pub(super) fn plug(&self, mut term: Term<'a>) -> Term<'a> {
        let mut values = &self.values[..];
        for frame in self.frames.iter().rev() {
            let before;
            (values, before) = values.split_at(frame.first_value);
            let after = &frame.term.operands()[before.len() + 1..];
            term = frame.term.with_operands([before, &[term], after].concat());
        }
        term
    }

    /// RC-FIELD, RC-INVK-RECV, RC-INVK-ARG, RC-NEW-ARG, RC-CAST and their like for the other forms,
    /// from left to right: moves the focus to the next redex, if there is one.
    pub(super) fn refocus(&mut self) -> bool {
        loop {
            let frame = self.frames.last();
            let is_first = frame.is_some_and(|frame| matches!(frame.term.head(), Head::Sequence));
            if self.focus.is_value() || is_first && !may_go_on(&self.focus) {
                let Some(frame) = frame else { return false };
                self.values.push(self.focus.clone());
                let done = self.values.len() - frame.first_value;
                if let Some(next) = strict_operands(&frame.term).get(done) {
                    self.focus = next.clone();
                } else {
                    let lazy = frame.term.operands()[done..].iter().cloned();
                    let operands = self.values.drain(frame.first_value..).chain(lazy).collect();
                    self.focus = frame.term.with_operands(operands);
                    self.frames.pop();
                }
            } else if strict_operands(&self.focus).iter().all(Term::is_value) {
                return true;
            } else {
                let first = self.focus.operands()[0].clone();
                let term = std::mem::replace(&mut self.focus, first);
                self.frames.push(Frame { term, first_value: self.values.len() });
            }
        }
    }
}

/// Whether a statement must take a step before it is known to return or to skip.
fn may_go_on(statement: &Term) -> bool {
    matches!(statement.head(), Head::Conditional | Head::Let { .. } | Head::Sequence)
}

/// The operands that are reduced before the term itself.
fn strict_operands<'t, 'a>(term: &'t Term<'a>) -> &'t [Term<'a>] {
    let operands = term.operands();
    match term.head() {
        Head::Conditional | Head::Let { .. } => &operands[..1],
        Head::Sequence => &operands[..usize::from(may_go_on(&operands[0]))],
        _ => operands,
    }
}
