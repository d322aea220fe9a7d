//! The theory: the constraints of a problem, and all that follows from them without a choice.
//!
//! It holds variables, their bounds and the delayed substitutions behind one undo log. It says
//! which alternatives are left where a choice is needed, but never which is better, and it does not
//! search. Its interface is:
//!
//! - [`Theory::pose`] generates the constraints, and [`Theory::assume`] adds an [`Alternative`].
//!   Both propagate, and fail with the reason of a conflict.
//! - [`Theory::checkpoint`] and [`Theory::restore`] take knowledge back.
//! - `domain`, `member`, `lambda`, `operator`, `cast` and `exact` list alternatives.
//! - [`Theory::solution`] reads the answer off a solved form.

// What is known, and what follows from it.
mod checkpoint;
mod floor;
mod fresh;
mod occurrences;
mod propagate;
mod store;
mod subtype;
mod unify;
mod visited;

// The constraints of a problem.
mod call;
mod cast;
mod declare;
mod generate;
mod lambda;
mod member;
mod operator;
mod scope;
mod site;

// Methods that see each other's signatures before these are known.
mod exact;
mod growth;
mod instance;
mod recursion;
mod strict;

// What is left to choose.
mod alternative;
mod bounds;
mod domain;
mod lookahead;
mod shadowing;

// The answers.
mod entail;
mod observe;
mod solution;
#[cfg(test)]
mod tests;
mod trace;

use std::collections::VecDeque;

use fgj_types::Program;

pub(crate) use self::alternative::{Alternative, Alternatives, Choice, Rest};
pub(crate) use self::cast::CastId;
pub(crate) use self::checkpoint::Checkpoint;
use self::checkpoint::Undo;
pub(crate) use self::exact::Following;
use self::fresh::Roles;
use self::instance::Instances;
pub(crate) use self::instance::{ImageId, Occasion};
pub(crate) use self::member::{Candidates, Fit};
pub(crate) use self::observe::{Forced, Observations};
use self::occurrences::Occurrences;
use self::propagate::Task;
use self::scope::Scopes;
pub(crate) use self::scope::{Scope, ScopeId, Stage};
pub(crate) use self::site::SiteId;
use self::site::Sites;
pub(crate) use self::solution::{Form, Solution};
pub(crate) use self::store::{Changes, Store, Var, as_var, parts};
pub(crate) use self::trace::Trace;
use crate::clock::Clock;
use crate::environment::{Environment, Progress};
use crate::problem::{Problem, Request, Terms};
use crate::reason::{Reasons, Step};

/// One theory takes every problem of a program in turn, and keeps its memory between them.
pub(crate) struct Theory<'p, 'a> {
    pub env: &'p Environment<'p, 'a>,
    pub program: &'p Program<'a>,
    /// Changes only between problems.
    pub progress: Progress<'a>,
    pub clock: Clock<'p>,
    terms: Terms,

    scopes: Scopes<'a>,
    sites: Sites<'a>,
    store: Store<'a>,
    instances: Instances<'a>,
    reasons: Reasons,
    roles: Roles,
    occurrences: Occurrences<'a>,

    tasks: VecDeque<Task<'a>>,
    undo: Vec<Undo<'a>>,
    requests: Vec<Request>,
    /// Kept only while a conflict is being explained.
    observations: Option<Observations<'a>>,
    trace: Option<Trace<'p>>,
}

impl<'p, 'a> Theory<'p, 'a> {
    pub fn new(
        env: &'p Environment<'p, 'a>,
        progress: Progress<'a>,
        clock: Clock<'p>,
        trace: Option<Trace<'p>>,
    ) -> Self {
        Self {
            env,
            program: env.program,
            progress,
            clock,
            terms: Terms::new(false),
            scopes: Scopes::default(),
            sites: Sites::default(),
            store: Store::default(),
            instances: Instances::default(),
            reasons: Reasons::default(),
            roles: Roles::default(),
            occurrences: Occurrences::default(),
            tasks: VecDeque::new(),
            undo: Vec::new(),
            requests: Vec::new(),
            observations: None,
            trace,
        }
    }

    /// Forgets the last problem, and imposes the constraints of this one.
    pub fn pose(&mut self, problem: &Problem, terms: &Terms) -> Step {
        self.reset(terms);
        self.declare(problem)?;
        if !self.has_requests() {
            self.scopes.ids().try_for_each(|scope| self.type_body(scope))?;
        }
        self.propagate()
    }

    /// While there are any, some constraints are missing.
    pub fn has_requests(&self) -> bool {
        !self.requests.is_empty()
    }

    pub fn take_requests(&mut self) -> Vec<Request> {
        std::mem::take(&mut self.requests)
    }

    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    pub fn store(&self) -> &Store<'a> {
        &self.store
    }

    pub fn reasons(&mut self) -> &mut Reasons {
        &mut self.reasons
    }
}
