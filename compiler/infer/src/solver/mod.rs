//! Solving the constraints of some groups of methods together.
//!
//! [`generate`] imposes the constraints on the [`store`], and [`propagate`] draws what follows.
//! Where more is needed, the [`agenda`] finds a [`choice`] and the [`search`] tries its
//! alternatives. Every fact has a [`reason`], so a failure comes with the premises that caused it.

mod agenda;
mod boolean;
mod call;
mod choice;
mod covers;
mod domain;
mod effort;
mod entail;
mod exact;
mod fresh;
mod generate;
mod instance;
mod listing;
mod member;
mod nogood;
mod observe;
mod occurrences;
mod propagate;
mod reason;
mod recursion;
mod restart;
mod scope;
mod search;
mod solution;
mod store;
mod strict;
mod subtype;
mod unify;
mod visited;

use std::collections::VecDeque;
use std::rc::Rc;

use fgj_source::{Budget, Exhausted, Span};
use fgj_types::{Expr, ExprId, MethodId, Program, Ty};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use self::agenda::{Agenda, Walks};
pub(crate) use self::domain::FIRST_DEPTH;
use self::effort::Effort;
use self::fresh::Role;
use self::generate::Typed;
use self::instance::{Image, ImageId, Instance, InstanceId};
use self::listing::Listing;
pub(crate) use self::listing::{Listed, Typing};
use self::member::{Site, SiteId, SiteState};
use self::nogood::Nogoods;
pub(crate) use self::observe::Observations;
use self::occurrences::Occurrences;
use self::propagate::Task;
pub(crate) use self::reason::{Constraint, Premise};
use self::reason::{Reasons, Step};
use self::recursion::Twin;
use self::scope::{Scope, ScopeId, Stage, StageId};
use self::search::Frame;
pub(crate) use self::solution::Solution;
use self::store::{Snapshot, Store, Var};
use crate::environment::Environment;
use crate::groups::GroupId;
use crate::members::Member;

/// Groups to solve together, each with its rank. Choices are made rank by rank, so a callee of a
/// lower rank gets the typing it prefers unless its callers can't do with that.
pub(crate) type Problem = [(u32, GroupId)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Recursion {
    Monomorphic,
    Polymorphic,
}

/// The constraints that count. Explaining a conflict leaves some out.
#[derive(Clone)]
pub(crate) enum Selection {
    All,
    Only(Rc<FxHashSet<Constraint>>),
    Except(Rc<FxHashSet<Constraint>>),
}

/// What one attempt at a problem allows.
#[derive(Clone)]
pub(crate) struct Rules {
    pub strict: bool,
    pub recursion: Recursion,
    /// The limit on types that the search makes up.
    pub depth: u32,
    /// The limit on how many of them one solution has.
    pub guesses: u32,
    /// After how many conflicts to give up.
    pub patience: Option<u64>,
    /// Whether to make the decisions that only serve the look of the solution.
    pub prefers: bool,
    pub selection: Selection,
    /// A field access or call that has to mean this member.
    pub pinned: Option<(ExprId, Member)>,
}

impl Rules {
    pub fn new(strict: bool) -> Self {
        Self {
            strict,
            recursion: Recursion::Monomorphic,
            depth: FIRST_DEPTH,
            guesses: u32::MAX,
            patience: None,
            prefers: true,
            selection: Selection::All,
            pinned: None,
        }
    }
}

/// Something that must be done before the problem is posed again.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Request {
    /// A call needs the signatures of this group.
    Signature(GroupId),
    /// A call gives this group's methods so many type arguments.
    Arity(GroupId, usize),
}

/// Why the solver has no solution to give.
#[derive(Debug)]
pub(crate) enum Stop {
    /// These premises can't all hold.
    Conflict(Vec<Premise>),
    Requests(Vec<Request>),
    /// The search took more conflicts than it has patience or memory for.
    GaveUp,
    TooLarge(Span),
    Exhausted(Exhausted),
}

/// How to take back a change that is not in the store.
enum Undo<'a> {
    Enlist(StageId),
    Site(SiteId, SiteState<'a>),
    Unfold(ImageId, Twin<'a>),
    Exact(InstanceId),
}

/// How often something has become known of a variable, and of a visible one.
#[derive(Clone, Copy, Default)]
struct Changes {
    all: u64,
    visible: u64,
}

/// A state to come back to. The numbers are the lengths of lists that only grow.
#[derive(Clone, Copy)]
struct Checkpoint {
    store: Snapshot,
    agenda: Agenda,
    changes: Changes,
    reasons: usize,
    undo: usize,
    instances: usize,
    images: usize,
    extras: usize,
    twins: usize,
    suspects: usize,
    reached: usize,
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
    /// Each `new` of a generic class, with its type.
    creations: Vec<(&'a Expr<'a>, Ty<'a>)>,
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

    fn is_enabled(&self, constraint: Constraint) -> bool {
        match &self.rules.selection {
            Selection::All => true,
            Selection::Only(selected) => selected.contains(&constraint),
            Selection::Except(left_out) => !left_out.contains(&constraint),
        }
    }

    fn reset(&mut self, rules: &Rules) {
        /// Clearing a table takes as long as it is large, which one big problem would make it.
        fn empty<K, V>(table: &mut FxHashMap<K, V>) {
            if table.capacity() > 256 { *table = FxHashMap::default() } else { table.clear() }
        }
        self.rules = rules.clone();
        for method in self.scopes.drain(..).filter_map(|scope| scope.method) {
            self.open[method] = None;
        }
        self.stages.clear();
        self.sites.clear();
        self.arguments.clear();
        self.pending_operands.clear();
        self.creations.clear();
        self.store.clear();
        self.reasons.truncate(0);
        self.occurrences.clear();
        empty(&mut self.roles);
        self.instances.clear();
        self.images.clear();
        empty(&mut self.image_at);
        self.extras.clear();
        self.changes = Changes::default();
        self.tasks.clear();
        self.requests.clear();
        self.twins.clear();
        self.suspects.clear();
        self.agenda = Agenda::default();
        self.walks.clear();
        self.is_searching = false;
        self.frames.clear();
        self.undo.clear();
        self.nogoods.clear();
        self.urgent.clear();
        empty(&mut self.hints);
        self.listing = None;
        self.effort.clear();
    }

    fn record(&mut self, undo: Undo<'a>) {
        if self.is_searching {
            self.undo.push(undo);
        }
    }

    fn checkpoint(&mut self) -> Checkpoint {
        self.is_searching = true;
        Checkpoint {
            store: self.store.snapshot(),
            agenda: self.agenda,
            changes: self.changes,
            reasons: self.reasons.len(),
            undo: self.undo.len(),
            instances: self.instances.len(),
            images: self.images.len(),
            extras: self.extras.len(),
            twins: self.twins.len(),
            suspects: self.suspects.len(),
            reached: self.walks.reached.len(),
        }
    }

    fn restore(&mut self, to: Checkpoint) {
        for undo in self.undo.drain(to.undo..).rev() {
            match undo {
                Undo::Enlist(stage) => drop(self.stages[stage].variables.pop()),
                Undo::Site(site, state) => self.sites[site].state = state,
                Undo::Unfold(image, twin) => self.images[image].waits_for = Some(twin),
                Undo::Exact(instance) => self.instances[instance].exact = None,
            }
        }
        for image in self.images.raw.drain(to.images..) {
            self.image_at.remove(&(image.instance, image.source));
        }
        self.store.roll_back(to.store);
        (self.agenda, self.changes) = (to.agenda, to.changes);
        self.reasons.truncate(to.reasons);
        self.occurrences.forget_walks();
        self.instances.truncate(to.instances);
        self.extras.truncate(to.extras);
        self.twins.truncate(to.twins);
        self.suspects.truncate(to.suspects);
        self.walks.reached.truncate(to.reached);
        self.tasks.clear();
        self.requests.clear();
    }
}
