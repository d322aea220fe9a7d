//! Which groups are solved together, and which have relied on whose signatures.

use std::mem::{replace, take};
use std::ops::{Index, IndexMut};

use index_vec::IndexVec;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use crate::groups::GroupId;
use crate::solver::Recursion;

const UNRANKED: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Waiting,
    Active,
    Solved,
    Failed,
}

pub(super) struct Cluster {
    pub members: SmallVec<[GroupId; 2]>,
    pub state: State,
    pub recursion: Recursion,
    /// How often its signatures have changed under callers outside it.
    pub revisions: u32,
}

struct Node {
    /// The group that stands for its cluster. Only that one's `cluster` counts.
    leader: GroupId,
    cluster: Cluster,
    /// When it was first solved. Groups that were solved together for a cycle share a rank.
    rank: u32,
    callers: SmallVec<[GroupId; 2]>,
    callees: SmallVec<[GroupId; 2]>,
}

/// Indexed by a group, it gives the cluster that the group is in.
pub(super) struct Clusters {
    nodes: IndexVec<GroupId, Node>,
    ranks: u32,
}

impl Clusters {
    pub fn new(groups: impl Iterator<Item = GroupId>) -> Self {
        let nodes = groups.map(|group| Node {
            leader: group,
            cluster: Cluster {
                members: smallvec![group],
                state: State::Waiting,
                recursion: Recursion::Monomorphic,
                revisions: 0,
            },
            rank: UNRANKED,
            callers: smallvec![],
            callees: smallvec![],
        });
        Self { nodes: nodes.collect(), ranks: 0 }
    }

    pub fn leader(&self, group: GroupId) -> GroupId {
        self.nodes[group].leader
    }

    pub fn rank(&self, group: GroupId) -> u32 {
        self.nodes[group].rank
    }

    pub fn is_ranked(&self, group: GroupId) -> bool {
        self.rank(group) != UNRANKED
    }

    pub fn is_solved(&self, group: GroupId) -> bool {
        self[group].state == State::Solved
    }

    pub fn merge(&mut self, leader: GroupId, other: GroupId) {
        if self.leader(other) == leader {
            return;
        }
        let (members, recursion) = (take(&mut self[other].members), self[other].recursion);
        members.iter().for_each(|&member| self.nodes[member].leader = leader);
        if recursion == Recursion::Polymorphic {
            self[leader].recursion = recursion;
        }
        self[leader].members.extend(members);
    }

    pub fn mark_solved(&mut self, leader: GroupId, recursion: Recursion) {
        (self[leader].state, self[leader].recursion) = (State::Solved, recursion);
        self.ranks += 1;
        for member in self[leader].members.clone() {
            self.nodes[member].rank = self.rank(member).min(self.ranks);
        }
    }

    /// False if it was waiting already.
    pub fn mark_waiting(&mut self, group: GroupId) -> bool {
        replace(&mut self[group].state, State::Waiting) != State::Waiting
    }

    pub fn add_call(&mut self, caller: GroupId, callee: GroupId) {
        if self.nodes[callee].callers.last() != Some(&caller) {
            self.nodes[callee].callers.push(caller);
            self.nodes[caller].callees.push(callee);
        }
    }

    /// The groups that have relied on a group's signatures since they were last taken.
    pub fn take_callers(&mut self, group: GroupId) -> SmallVec<[GroupId; 2]> {
        take(&mut self.nodes[group].callers)
    }

    pub fn callees(&self, group: GroupId) -> &[GroupId] {
        &self.nodes[group].callees
    }

    /// Adds the solved groups that those in `found` call, nearest first, until there are `most`.
    pub fn add_callees(&self, found: &mut Vec<GroupId>, mut seen: FxHashSet<GroupId>, most: usize) {
        let mut next = 0;
        while let Some(&group) = found.get(next).filter(|_| found.len() < most) {
            let further = self.callees(group).iter().copied();
            found.extend(further.filter(|&callee| self.is_solved(callee) && seen.insert(callee)));
            next += 1;
        }
    }
}

impl Index<GroupId> for Clusters {
    type Output = Cluster;

    fn index(&self, group: GroupId) -> &Cluster {
        &self.nodes[self.leader(group)].cluster
    }
}

impl IndexMut<GroupId> for Clusters {
    fn index_mut(&mut self, group: GroupId) -> &mut Cluster {
        let leader = self.leader(group);
        &mut self.nodes[leader].cluster
    }
}
