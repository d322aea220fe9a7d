//! Solving the constraints of some groups of methods together.
//!
//! The constraints are imposed on a store as they are generated, and propagation draws what
//! follows. Where more is needed, the agenda finds a choice and the search tries its alternatives.
//! Every fact has a reason, so a failure comes with the premises that caused it.

// The question, and the constraints that it gives rise to.
mod call;
mod generate;
mod member;
mod problem;
mod scope;

// What is known, and what follows from it.
mod fresh;
mod occurrences;
mod propagate;
mod reason;
mod store;
mod subtype;
mod unify;
mod visited;

// Methods that see each other's signatures before these are known.
mod exact;
mod instance;
mod recursion;
mod strict;

// The choices.
mod agenda;
mod choice;
mod defaults;
mod domain;
mod shadowing;
mod visible;

// The search.
mod boolean;
mod checkpoint;
mod effort;
mod nogood;
mod restart;
mod search;

// The answers.
mod covers;
mod entail;
mod listing;
mod observe;
mod solution;

use std::collections::VecDeque;

use fgj_source::Budget;
use fgj_types::{MethodId, Program, Ty};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use self::agenda::Agenda;
use self::checkpoint::{Checkpoint, Undo};
pub(crate) use self::domain::FIRST_DEPTH;
use self::effort::Effort;
use self::fresh::Role;
use self::generate::{Creation, Typed};
use self::instance::{Image, ImageId, Instance, InstanceId};
use self::listing::Listing;
pub(crate) use self::listing::{Listed, Typing};
use self::member::{Site, SiteId};
use self::nogood::Nogoods;
pub(crate) use self::observe::{Forced, Observations};
use self::occurrences::Occurrences;
pub(crate) use self::problem::{Problem, Recursion, Request, Rules, Selection, Stop};
use self::propagate::Task;
pub(crate) use self::reason::{Constraint, Premise};
use self::reason::{Reasons, Step};
use self::scope::{Scope, ScopeId, Stage, StageId};
use self::search::Frame;
pub(crate) use self::solution::Solution;
use self::store::{Store, Var};
use self::visible::Walks;
use crate::environment::Environment;
use crate::members::Member;

/// How often something has become known of a variable, and of a visible one.
#[derive(Clone, Copy, Default)]
struct Changes {
    all: u64,
    visible: u64,
}

/// One solver takes every problem of a program in turn, and keeps its memory between them.
pub(crate) struct Solver<'p, 'a> {
    pub env: Environment<'p, 'a>,
    program: &'p Program<'a>,
    budget: Budget<'p>,
    rules: Rules,

    // The problem.
    stages: IndexVec<StageId, Stage<'a>>,
    scopes: IndexVec<ScopeId, Scope<'a>>,
    /// The scope of each method whose signature is being inferred.
    open: IndexVec<MethodId, Option<ScopeId>>,
    sites: IndexVec<SiteId, Site<'a>>,
    arguments: Vec<Typed<'a>>,
    pending_operands: Vec<Typed<'a>>,
    creations: Vec<Creation<'a>>,
    /// Kept only while a conflict is being explained.
    observations: Option<Observations<'a>>,

    // What is known.
    store: Store<'a>,
    reasons: Reasons,
    occurrences: Occurrences<'a>,
    roles: FxHashMap<Role, Var>,
    instances: IndexVec<InstanceId, Instance<'a>>,
    images: IndexVec<ImageId, Image<'a>>,
    image_at: FxHashMap<(InstanceId, Var), ImageId>,
    /// The type parameters that no parameter or result type mentions.
    extras: Vec<(ScopeId, Ty<'a>)>,
    changes: Changes,

    // What is to do.
    tasks: VecDeque<Task<'a>>,
    requests: Vec<Request>,
    /// Images that wait for their twins.
    twins: Vec<ImageId>,
    /// Images that may have become more than their sources.
    suspects: Vec<ImageId>,
    agenda: Agenda,
    walks: Walks<'a>,

    // The search.
    is_searching: bool,
    frames: Vec<Frame<'a>>,
    undo: Vec<Undo<'a>>,
    nogoods: Nogoods<'a>,
    /// The sites to decide before all others.
    urgent: Vec<SiteId>,
    /// The family to try first at a site.
    hints: FxHashMap<SiteId, Member>,
    listing: Option<Listing<'a>>,
    effort: Effort,
}

impl<'p, 'a> Solver<'p, 'a> {
    pub fn new(env: Environment<'p, 'a>, budget: Budget<'p>) -> Self {
        Self {
            program: env.program,
            open: IndexVec::from_vec(vec![None; env.signatures.len()]),
            env,
            budget,
            rules: Rules::new(false),
            stages: IndexVec::new(),
            scopes: IndexVec::new(),
            sites: IndexVec::new(),
            arguments: Vec::new(),
            pending_operands: Vec::new(),
            creations: Vec::new(),
            observations: None,
            store: Store::default(),
            reasons: Reasons::default(),
            occurrences: Occurrences::default(),
            roles: FxHashMap::default(),
            instances: IndexVec::new(),
            images: IndexVec::new(),
            image_at: FxHashMap::default(),
            extras: Vec::new(),
            changes: Changes::default(),
            tasks: VecDeque::new(),
            requests: Vec::new(),
            twins: Vec::new(),
            suspects: Vec::new(),
            agenda: Agenda::default(),
            walks: Walks::default(),
            is_searching: false,
            frames: Vec::new(),
            undo: Vec::new(),
            nogoods: Nogoods::default(),
            urgent: Vec::new(),
            hints: FxHashMap::default(),
            listing: None,
            effort: Effort::default(),
        }
    }

    /// The preferred solution of a problem.
    pub fn solve(&mut self, problem: &Problem, rules: &Rules) -> Result<Solution<'a>, Stop> {
        self.satisfy(problem, rules)?;
        self.solution()
    }

    /// Whether a problem has a solution.
    pub fn satisfy(&mut self, problem: &Problem, rules: &Rules) -> Result<(), Stop> {
        let posed = self.pose(problem, rules);
        self.search(posed)
    }

    fn pose(&mut self, problem: &Problem, rules: &Rules) -> Step {
        self.reset(rules);
        for groups in problem.chunk_by(|a, b| a.0 == b.0) {
            let (stage, first) = (self.stages.push(Stage::default()), self.scopes.len());
            groups.iter().try_for_each(|&(_, group)| self.declare_group(stage, group))?;
            self.stages[stage].scopes = first..self.scopes.len();
        }
        for scope in self.scopes.indices() {
            if !self.scopes[scope].is_anchor {
                self.type_body(scope)?;
            }
        }
        Ok(())
    }
}
