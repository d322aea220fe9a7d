//! The pieces that a program is solved in, and which of them share a signature.
//!
//! A *unit* is the least that is solved: mostly one method. A *family* is a method with its
//! overrides, as far as their signatures are inferred. With interfaces it may have several highest
//! declarations, its *roots*: `Scalable.scale` and `Zoomable.scale`, if one method implements both.
//!
//! A family's *sample* is the part that is solved together from the start. In a small family that
//! is all of it. In a large one, each other override is checked alone against the signature that
//! the sample gives, and joins it only if that fails.

use std::ops::Range;

use fgj_types::{ClassId, Expr, ExprKind, MethodId, Program, Signature, Ty};
use index_vec::{IndexVec, index_vec};
use petgraph::unionfind::UnionFind;

use super::arity::Arity;
use super::meetings::{self, Meeting};
use crate::budgets::SAMPLE;
use crate::reason::MeetingId;

index_vec::define_index_type! {
    /// Numbers the units family by family, each after those that it overrides.
    pub(crate) struct UnitId = u32;
}

index_vec::define_index_type! {
    pub(crate) struct FamilyId = u32;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    /// Its body, and its signature unless that is given.
    Method(MethodId),
    /// The given signature of a method that overrides an inferred one, and so constrains it.
    Anchor(MethodId),
    Meeting(MeetingId),
    Main,
}

pub(crate) struct Family {
    units: Range<usize>,
    /// So many of its first units are its sample.
    sampled: usize,
    /// As far as it is written on them.
    pub arity: Arity,
    /// Whether no member of it returns anything, so that only lambdas and callers tell its type.
    pub is_bare: bool,
}

impl Family {
    pub fn units(&self) -> impl DoubleEndedIterator<Item = UnitId> + use<> {
        self.units.clone().map(UnitId::from_usize)
    }

    pub fn sample(&self) -> impl Iterator<Item = UnitId> + use<> {
        self.units().take(self.sampled)
    }
}

pub(crate) struct Families<'a> {
    pub all: IndexVec<FamilyId, Family>,
    pub units: IndexVec<UnitId, Unit>,
    pub meetings: IndexVec<MeetingId, Meeting<'a>>,
    pub given: IndexVec<MethodId, Option<Signature<'a>>>,
    family_of: IndexVec<UnitId, FamilyId>,
    /// Library methods have none.
    unit_of: IndexVec<MethodId, Option<UnitId>>,
}

impl<'a> Families<'a> {
    /// `downwards` has each method after those that it overrides.
    pub fn new(
        program: &Program<'a>,
        downwards: &[MethodId],
        given: IndexVec<MethodId, Option<Signature<'a>>>,
        takes_samples: bool,
    ) -> Self {
        let mut families = Self {
            all: IndexVec::with_capacity(given.len()),
            units: IndexVec::with_capacity(given.len()),
            meetings: meetings::all(program),
            family_of: IndexVec::with_capacity(given.len()),
            unit_of: index_vec![None; given.len()],
            given,
        };
        let mut units = families.by_family(program, downwards);
        for members in units.chunk_by_mut(|a, b| a.0 == b.0) {
            let mut sampled = members.len();
            if takes_samples && members.len() > SAMPLE {
                let sample = families.sample(program, members.iter().map(|&(_, unit)| unit));
                members.sort_by_key(|&(_, unit)| !sample.contains(&unit));
                sampled = sample.len();
            }
            families.add(program, members.iter().map(|&(_, unit)| unit), sampled);
        }
        families
    }

    /// Every unit after a key that its family shares, in order.
    fn by_family(&self, program: &Program, downwards: &[MethodId]) -> Vec<(usize, Unit)> {
        let mut units = Vec::with_capacity(downwards.len());
        for &method in downwards.iter().filter(|&&m| !program[program[m].class].in_library) {
            units.push(Unit::Method(method));
            if self.given[method].is_some() {
                let anchor = Unit::Anchor(method);
                units.extend(self.inferred_above(program, anchor).next().map(|_| anchor));
            }
        }
        // The checker compares signatures that are all written in full.
        let is_open = |m: &Meeting| m.declarations.iter().any(|&d| !program[d].written.is_full());
        let meetings = self.meetings.iter_enumerated().filter(|(_, meeting)| is_open(meeting));
        units.extend(meetings.map(|(id, _)| Unit::Meeting(id)));
        units.extend(program.main.map(|_| Unit::Main));

        let methods = program.methods.len();
        let node = |position: usize| match units[position] {
            Unit::Method(method) => method.index(),
            _ => methods + position,
        };
        let mut sets = UnionFind::new(methods + units.len());
        for (position, &unit) in units.iter().enumerate() {
            for above in self.inferred_above(program, unit) {
                sets.union(above.index(), node(position));
            }
        }
        let labels = sets.into_labeling();
        let mut first = vec![usize::MAX; labels.len()];
        labels.iter().enumerate().rev().for_each(|(node, &label)| first[label] = node);
        let mut keyed: Vec<_> =
            (0..units.len()).map(|p| (first[labels[node(p)]], units[p])).collect();
        keyed.sort_by_key(|&(key, _)| key);
        keyed
    }

    fn add(&mut self, program: &Program, members: impl Iterator<Item = Unit>, sampled: usize) {
        let (family, first) = (self.all.next_idx(), self.units.len());
        let (mut arity, mut is_bare) = (Arity::AtLeast(0), true);
        for unit in members {
            let id = self.units.push(unit);
            self.family_of.push(family);
            if let Unit::Method(method) = unit {
                self.unit_of[method] = Some(id);
            }
            arity = arity.and(self.written_arity(program, unit));
            is_bare &= is_silent(program, unit);
        }
        self.all.push(Family { units: first..self.units.len(), sampled, arity, is_bare });
    }

    fn written_arity(&self, program: &Program, unit: Unit) -> Arity {
        let method = match unit {
            Unit::Method(method) | Unit::Anchor(method) => Some(method),
            Unit::Meeting(_) => None,
            Unit::Main => return Arity::Exactly(0),
        };
        let mut relatives = method.iter().chain(self.above(program, unit));
        if let Some(given) = relatives.find_map(|&relative| self.given[relative]) {
            return Arity::Exactly(given.generics.len());
        }
        match method.and_then(|method| program[method].written.generics) {
            Some([]) => Arity::Exactly(0),
            generics => Arity::AtLeast(generics.map_or(0, <[_]>::len)),
        }
    }

    /// The methods that a unit overrides, or that meet in it.
    pub fn above<'s>(&'s self, program: &'s Program, unit: Unit) -> &'s [MethodId] {
        match unit {
            Unit::Method(method) | Unit::Anchor(method) => program[method].overrides,
            Unit::Meeting(meeting) => &self.meetings[meeting].declarations,
            Unit::Main => &[],
        }
    }

    /// Those of them that are in its family.
    pub(super) fn inferred_above<'s>(
        &'s self,
        program: &'s Program,
        unit: Unit,
    ) -> impl Iterator<Item = MethodId> {
        let is_body_only = matches!(unit, Unit::Method(method) if self.given[method].is_some());
        let above = self.above(program, unit).iter().copied();
        above.filter(move |&above| !is_body_only && self.given[above].is_none())
    }

    pub fn family(&self, unit: UnitId) -> FamilyId {
        self.family_of[unit]
    }

    /// The unit that has a method's body. The library comes completed, and has none.
    pub fn unit(&self, method: MethodId) -> Option<UnitId> {
        self.unit_of[method]
    }

    /// The unit of a method whose signature is inferred.
    #[inline]
    pub fn inferring(&self, method: MethodId) -> Option<UnitId> {
        self.unit_of[method].filter(|_| self.given[method].is_none())
    }

    /// The method whose signature a unit infers.
    pub fn inferred_by(&self, unit: UnitId) -> Option<MethodId> {
        match self.units[unit] {
            Unit::Method(method) if self.given[method].is_none() => Some(method),
            _ => None,
        }
    }

    /// The type that inherits the declarations above a unit.
    pub fn heir(&self, program: &Program<'a>, unit: UnitId) -> Ty<'a> {
        match self.units[unit] {
            Unit::Meeting(meeting) => self.meetings[meeting].ty,
            _ => program[self.class(program, unit)].self_type,
        }
    }

    pub fn is_bare(&self, unit: UnitId) -> bool {
        self.all[self.family(unit)].is_bare
    }

    /// The main expression counts as the text of `Object`.
    pub fn class(&self, program: &Program, unit: UnitId) -> ClassId {
        match self.units[unit] {
            Unit::Method(method) | Unit::Anchor(method) => program[method].class,
            Unit::Meeting(meeting) => self.meetings[meeting].class,
            Unit::Main => ClassId::OBJECT,
        }
    }

    pub fn body(&self, program: &Program<'a>, unit: UnitId) -> Option<&'a Expr<'a>> {
        match self.units[unit] {
            Unit::Method(method) => Some(program[method].body),
            Unit::Main => program.main,
            Unit::Anchor(_) | Unit::Meeting(_) => None,
        }
    }
}

/// Whether a unit says nothing of the result: it is abstract, or it only throws.
pub(crate) fn is_silent(program: &Program, unit: Unit) -> bool {
    match unit {
        Unit::Method(method) => {
            let method = &program[method];
            method.is_abstract() || matches!(method.body.kind, ExprKind::Throw { .. })
        }
        Unit::Meeting(_) => true,
        Unit::Anchor(_) | Unit::Main => false,
    }
}
