//! Which units are solved together, and which have relied on whose signatures.

use std::mem::{replace, take};
use std::ops::{Index, IndexMut};

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::paged::Paged;
use crate::budgets::CALLERS;
use crate::environment::{Families, UnitId};
use crate::few::few;
use crate::problem::{Problem, Recursion, Terms};

/// The ranks after it are for callers that are heard before their turn.
const UNRANKED: u32 = u32::MAX - CALLERS as u32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum State {
    Waiting,
    Active,
    Solved,
    Failed,
}

#[derive(Clone)]
pub(crate) struct Cluster {
    pub members: SmallVec<[UnitId; 2]>,
    pub state: State,
    /// What it has been found to need.
    pub recursion: Recursion,
    pub wide_results: bool,
    /// How many the search for its solution took.
    pub conflicts: u32,
    /// How often its signatures have changed under users outside it.
    pub revisions: u32,
}

#[derive(Clone)]
struct Node {
    /// The unit that stands for its cluster. Only that one's `cluster` counts.
    leader: UnitId,
    cluster: Cluster,
    /// When it was first solved. Units that were solved together for a cycle share a rank.
    rank: u32,
    /// A unit of a bare family gets no rank, so its users choose before it or with it.
    is_bare: bool,
    users: SmallVec<[UnitId; 2]>,
    callees: SmallVec<[UnitId; 2]>,
}

/// Indexed by a unit, it gives the cluster that the unit is in.
#[derive(Clone)]
pub(crate) struct Clusters {
    nodes: Paged<Node>,
    ranks: u32,
}

impl Clusters {
    /// Each sample is a cluster, and so is each other unit.
    pub fn new(families: &Families) -> Self {
        let nodes = Paged::new(families.units.len(), |unit| Node {
            leader: unit,
            cluster: Cluster {
                members: few([unit]),
                state: State::Waiting,
                recursion: Recursion::Monomorphic,
                wide_results: false,
                conflicts: 0,
                revisions: 0,
            },
            rank: UNRANKED,
            is_bare: families.is_bare(unit),
            users: SmallVec::new(),
            callees: SmallVec::new(),
        });
        let mut clusters = Self { nodes, ranks: 0 };
        for family in &families.all {
            let mut sample = family.sample();
            let leader = sample.next().expect("a family has a root");
            sample.for_each(|unit| clusters.merge(leader, unit));
        }
        clusters
    }

    pub fn leader(&self, unit: UnitId) -> UnitId {
        self.nodes[unit].leader
    }

    pub fn rank(&self, unit: UnitId) -> u32 {
        self.nodes[unit].rank
    }

    pub fn is_ranked(&self, unit: UnitId) -> bool {
        self.rank(unit) < UNRANKED
    }

    /// The clusters of some units, as a problem.
    pub fn problem(&self, units: impl Iterator<Item = UnitId>) -> SmallVec<[(u32, UnitId); 4]> {
        let mut leaders = few::<[UnitId; 4]>(units.map(|unit| self.leader(unit)));
        leaders.sort_unstable();
        leaders.dedup();
        let units = leaders.iter().flat_map(|&leader| &self[leader].members);
        let mut problem = few::<[_; 4]>(units.map(|&unit| (self.rank(unit), unit)));
        problem.sort_unstable();
        problem
    }

    pub fn is_in(&self, problem: &Problem, unit: UnitId) -> bool {
        problem.binary_search(&(self.rank(unit), unit)).is_ok()
    }

    pub fn is_solved(&self, unit: UnitId) -> bool {
        self[unit].state == State::Solved
    }

    pub fn merge(&mut self, leader: UnitId, other: UnitId) {
        if self.leader(other) == leader {
            return;
        }
        let (members, recursion) = (take(&mut self[other].members), self[other].recursion);
        self[leader].wide_results |= self[other].wide_results;
        members.iter().for_each(|&member| self.nodes[member].leader = leader);
        if recursion == Recursion::Polymorphic {
            self[leader].recursion = recursion;
        }
        self[leader].members.extend(members);
    }

    pub fn mark_solved(&mut self, leader: UnitId, terms: &Terms) {
        let cluster = &mut self[leader];
        (cluster.state, cluster.recursion) = (State::Solved, terms.recursion);
        cluster.wide_results = terms.wide_results;
        let next = self.ranks;
        self.ranks += 1 + CALLERS as u32;
        self.rank_the_unranked(leader, |rank| next + (rank - UNRANKED));
    }

    /// Has a cluster choose after all that are yet to be solved, as the last of so many callers.
    pub fn put_off(&mut self, unit: UnitId, callers: usize) {
        self.rank_the_unranked(unit, |_| UNRANKED + callers as u32);
    }

    fn rank_the_unranked(&mut self, unit: UnitId, new: impl Fn(u32) -> u32) {
        for position in 0..self[unit].members.len() {
            let member = self[unit].members[position];
            let node = &mut self.nodes[member];
            if !node.is_bare && node.rank >= UNRANKED {
                node.rank = new(node.rank);
            }
        }
    }

    /// False if it was waiting already.
    pub fn mark_waiting(&mut self, unit: UnitId) -> bool {
        replace(&mut self[unit].state, State::Waiting) != State::Waiting
    }

    pub fn add_use(&mut self, caller: UnitId, callee: UnitId) {
        if self.nodes[callee].users.last() != Some(&caller) {
            self.nodes[callee].users.push(caller);
            self.nodes[caller].callees.push(callee);
        }
    }

    /// The units that have relied on a unit's signatures since they were last taken.
    pub fn take_users(&mut self, unit: UnitId) -> SmallVec<[UnitId; 2]> {
        take(&mut self.nodes[unit].users)
    }

    pub fn users(&self, unit: UnitId) -> &[UnitId] {
        &self.nodes[unit].users
    }

    pub fn callees(&self, unit: UnitId) -> &[UnitId] {
        &self.nodes[unit].callees
    }

    /// Adds the solved units that those in `found` call, nearest first, until there are `most`.
    pub fn add_callees(&self, found: &mut Vec<UnitId>, mut seen: FxHashSet<UnitId>, most: usize) {
        let mut next = 0;
        while let Some(&unit) = found.get(next).filter(|_| found.len() < most) {
            let further = self.callees(unit).iter().copied();
            found.extend(further.filter(|&callee| self.is_solved(callee) && seen.insert(callee)));
            next += 1;
        }
    }
}

impl Index<UnitId> for Clusters {
    type Output = Cluster;

    fn index(&self, unit: UnitId) -> &Cluster {
        &self.nodes[self.leader(unit)].cluster
    }
}

impl IndexMut<UnitId> for Clusters {
    fn index_mut(&mut self, unit: UnitId) -> &mut Cluster {
        let leader = self.leader(unit);
        &mut self.nodes[leader].cluster
    }
}
