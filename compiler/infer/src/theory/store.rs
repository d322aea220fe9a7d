//! Type variables and what is known of each, with a trail that takes knowledge back.
//!
//! Generics are invariant, so an unbound variable has one tightest upper bound, which may be an
//! intersection, and one [`Floor`]. Variables that are equal are bound to one another, the lighter
//! to the heavier, so that chains stay short without path compression.

use fgj_types::{ClassId, Ty, TyKind, Types};
use index_vec::IndexVec;

use super::cast::CastId;
use super::floor::Floor;
use super::instance::ImageId;
use super::scope::ScopeId;
use super::site::SiteId;
use super::visited::Visited;
use crate::environment::classes;
use crate::reason::{Fact, Reason};

index_vec::define_index_type! {
    pub(crate) struct Var = u32;
}

/// The variable that a type is, if it is one.
#[inline]
pub(crate) fn as_var(ty: Ty) -> Option<Var> {
    match ty.kind() {
        TyKind::Var(index) => Some(Var::from_raw(index)),
        _ => None,
    }
}

/// The type arguments of a class type, or the conjuncts of an intersection.
#[inline]
pub(crate) fn parts<'a>(ty: Ty<'a>) -> &'a [Ty<'a>] {
    match ty.kind() {
        TyKind::Class(_, parts) | TyKind::Intersection(parts) => parts,
        _ => &[],
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Variable<'a> {
    pub scope: ScopeId,
    pub binding: Option<Fact<Ty<'a>>>,
    /// A class type other than `Object`, or an intersection.
    pub upper: Option<Fact<Ty<'a>>>,
    /// If there is one, the variable stands for a class type above it.
    pub floor: Option<Fact<Floor<'a>>>,
    /// The variable of another method that this one was made as an image of.
    pub(super) origin: Option<Var>,
    /// How often it and the variables that it descends from have come round a cycle of calls.
    pub(super) laps: u8,
    pub(super) has_images: bool,
    /// Whether it is the bound of a type parameter, and so can't be one itself.
    pub(super) is_bound: bool,
    /// Its subtypes. A variable in this list or the next is stale once it is bound.
    below: List,
    /// The variables that are its supertypes.
    above: List,
    watchers: List,
    /// How much work it is to bind the variable to another.
    pub(super) weight: u32,
    /// How deep it lies in a type that the search made up.
    pub(super) depth: u32,
    /// The last round of marking that reached it.
    mark: u32,
}

impl Variable<'_> {
    /// The classes of the upper bound. `Object` is left out.
    #[inline]
    pub fn ceilings(&self) -> impl Iterator<Item = ClassId> + Clone {
        classes(self.upper.as_ref().map_or(&[], |upper| upper.value.conjuncts()))
    }

    /// The first of them.
    pub fn ceiling(&self) -> ClassId {
        self.ceilings().next().unwrap_or(ClassId::OBJECT)
    }

    pub fn is_bound_of_generic(&self) -> bool {
        self.is_bound
    }
}

/// Something to look at again when more is known of a variable.
#[derive(Clone, Copy, Debug)]
pub(super) enum Watcher {
    /// The variable is an operand or the result of the site.
    Site(SiteId),
    /// The variable is the operand of a cast that is to give no warning.
    Cast(CastId, Reason),
    /// The variable is the source of the image.
    Source(ImageId),
    /// The variable is the image, under an instance that must be exact.
    Image(ImageId),
    /// The variable is the image, under a call. Nothing follows from that.
    Origin(ImageId),
    /// The variable is the result of a call that is yet to get its declaration. Nothing follows.
    Result(SiteId),
    /// The variable must not go below the class.
    NotBelow(Var, ClassId, Reason),
}

/// A linked list in the store, newest entry first. All lists share one vector, which is cut back
/// when the search backtracks.
#[derive(Clone, Copy, Default)]
struct List(u32);

struct Cells<T>(Vec<(T, List)>);

impl<T: Copy> Cells<T> {
    fn prepend(&mut self, entry: T, list: List) -> List {
        self.0.push((entry, list));
        List(self.0.len() as u32)
    }

    /// The first entry and the rest.
    #[inline]
    fn split(&self, list: List) -> Option<(T, List)> {
        Some(self.0[list.0.checked_sub(1)? as usize])
    }

    #[inline]
    fn iter(&self, mut list: List) -> impl Iterator<Item = T> {
        std::iter::from_fn(move || {
            let (entry, rest) = self.split(list)?;
            list = rest;
            Some(entry)
        })
    }
}

impl<T> Default for Cells<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

/// How often something has become known of a variable, and of a marked one.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Changes {
    pub all: u64,
    pub marked: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Snapshot {
    trail: usize,
    relatives: usize,
    watchers: usize,
    changes: Changes,
    mark: u32,
}

#[derive(Default)]
pub(crate) struct Store<'a> {
    variables: IndexVec<Var, Variable<'a>>,
    /// Each variable as a type. This outlives a problem, as every problem counts from zero.
    types: IndexVec<Var, Ty<'a>>,
    relatives: Cells<Fact<Ty<'a>>>,
    watchers: Cells<Watcher>,
    trail: Vec<(Var, Variable<'a>)>,
    /// Nothing before the first snapshot is ever taken back.
    is_recording: bool,
    changes: Changes,
    /// The current round of marking, if it is not 0, and how many there have been.
    mark: u32,
    rounds: u32,
}

impl<'a> Store<'a> {
    pub(super) fn clear(&mut self) {
        self.variables.clear();
        self.relatives.0.clear();
        self.watchers.0.clear();
        self.trail.clear();
        (self.is_recording, self.changes, self.mark, self.rounds) = Default::default();
    }

    pub fn len(&self) -> usize {
        self.variables.len()
    }

    /// A variable stays in the store after backtracking, with nothing known of it.
    pub(super) fn create(&mut self, types: &Types<'a>, scope: ScopeId) -> Var {
        let var = self.variables.push(Variable {
            scope,
            binding: None,
            upper: None,
            floor: None,
            origin: None,
            laps: 0,
            has_images: false,
            is_bound: false,
            below: List::default(),
            above: List::default(),
            watchers: List::default(),
            weight: 1,
            depth: 0,
            mark: 0,
        });
        if self.types.len() < self.variables.len() {
            self.types.push(types.var(var.raw()));
        }
        var
    }

    #[inline]
    pub fn ty(&self, var: Var) -> Ty<'a> {
        self.types[var]
    }

    #[inline]
    pub(super) fn edit(&mut self, var: Var) -> &mut Variable<'a> {
        if self.is_recording {
            self.trail.push((var, self.variables[var]));
        }
        &mut self.variables[var]
    }

    /// What a type is bound to, for when the reason does not matter.
    #[inline]
    pub fn peek(&self, mut ty: Ty<'a>) -> Ty<'a> {
        while let Some(binding) = as_var(ty).and_then(|var| self[var].binding) {
            ty = binding.value;
        }
        ty
    }

    /// The variable that a type comes to, if it does.
    #[inline]
    pub fn unbound(&self, ty: Ty<'a>) -> Option<Var> {
        as_var(self.peek(ty))
    }

    /// The type itself, or for an unbound variable its upper bound.
    pub fn inside(&self, ty: Ty<'a>) -> Option<Ty<'a>> {
        self.unbound(ty).map_or(Some(ty), |var| Some(self[var].upper?.value))
    }

    /// Whether `test` holds of one of the types or of a part of one, however deep. The parts of a
    /// variable are those of its upper bound.
    pub fn any_part(
        &self,
        types: impl IntoIterator<Item = Ty<'a>>,
        test: impl Fn(Ty<'a>) -> bool,
    ) -> bool {
        let mut pending = smallvec::SmallVec::<[_; 16]>::from_iter(types);
        let mut visited = Visited::default();
        while let Some(ty) = pending.pop().map(|ty| self.peek(ty)) {
            if test(ty) {
                return true;
            }
            let inner = self.inside(ty).map_or(&[][..], parts);
            if !inner.is_empty() && visited.enter(ty) {
                pending.extend_from_slice(inner);
            }
        }
        false
    }

    /// The subtypes of a variable: class types, type parameters and unbound variables.
    pub fn below(&self, var: Var) -> impl Iterator<Item = Fact<Ty<'a>>> {
        self.current(self[var].below)
    }

    pub fn above(&self, var: Var) -> impl Iterator<Item = Fact<Ty<'a>>> {
        self.current(self[var].above)
    }

    fn current(&self, list: List) -> impl Iterator<Item = Fact<Ty<'a>>> {
        let is_stale = |ty| as_var(ty).is_some_and(|var| self[var].binding.is_some());
        self.relatives.iter(list).filter(move |relative| !is_stale(relative.value))
    }

    pub fn has_lower_bounds(&self, var: Var) -> bool {
        self[var].floor.is_some() || self.below(var).next().is_some()
    }

    /// A type parameter below a variable.
    pub fn lower_parameter(&self, var: Var) -> Option<Fact<Ty<'a>>> {
        self.below(var).find(|lower| matches!(lower.value.kind(), TyKind::Param(_)))
    }

    pub(super) fn watchers(&self, var: Var) -> impl Iterator<Item = Watcher> {
        self.watchers.iter(self[var].watchers)
    }

    /// Records `lower <: var`, unless it was the last thing recorded.
    pub(super) fn relate(&mut self, lower: Fact<Ty<'a>>, var: Var) -> bool {
        debug_assert!(self[var].binding.is_none() && self.peek(lower.value) == lower.value);
        if self.relatives.iter(self[var].below).next().is_some_and(|l| l.value == lower.value) {
            return false;
        }
        let below = self.relatives.prepend(lower, self[var].below);
        self.grow(var).below = below;
        if let Some(lower_var) = as_var(lower.value) {
            debug_assert_eq!(self[lower_var].scope, self[var].scope, "an edge leaves its scope");
            let upper = Fact { value: self.ty(var), why: lower.why };
            let above = self.relatives.prepend(upper, self[lower_var].above);
            self.grow(lower_var).above = above;
        }
        true
    }

    pub(super) fn watch(&mut self, var: Var, watcher: Watcher) {
        let watchers = self.watchers.prepend(watcher, self[var].watchers);
        self.grow(var).watchers = watchers;
    }

    /// Has some watchers of one variable watch another too.
    pub(super) fn hand_over(&mut self, from: Var, to: Var, is_due: impl Fn(Watcher) -> bool) {
        let (mut rest, mut watchers, mut count) = (self[from].watchers, self[to].watchers, 0);
        while let Some((watcher, next)) = self.watchers.split(rest) {
            if is_due(watcher) {
                (watchers, count) = (self.watchers.prepend(watcher, watchers), count + 1);
            }
            rest = next;
        }
        let variable = self.edit(to);
        (variable.watchers, variable.weight) = (watchers, variable.weight.saturating_add(count));
    }

    /// Watches the variable that a type comes to, if it does.
    pub(super) fn watch_type(&mut self, ty: Ty<'a>, watcher: Watcher) {
        if let Some(var) = self.unbound(ty) {
            self.watch(var, watcher);
        }
    }

    fn grow(&mut self, var: Var) -> &mut Variable<'a> {
        let variable = self.edit(var);
        variable.weight = variable.weight.saturating_add(1);
        variable
    }

    pub fn changes(&self) -> Changes {
        self.changes
    }

    #[inline]
    pub(super) fn count_change(&mut self, var: Var) {
        self.changes.all += 1;
        self.changes.marked += u64::from(self.is_marked(var));
    }

    /// A marked variable stays the representative of those that it is merged with, and its changes
    /// are counted apart.
    #[inline]
    pub fn is_marked(&self, var: Var) -> bool {
        self.mark != 0 && self[var].mark == self.mark
    }

    pub(super) fn mark(&mut self, var: Var) {
        debug_assert_ne!(self.mark, 0, "no round of marking has begun");
        self.edit(var).mark = self.mark;
    }

    /// Unmarks every variable.
    pub(super) fn begin_marking(&mut self) {
        self.rounds += 1;
        self.mark = self.rounds;
    }

    pub(super) fn is_recording(&self) -> bool {
        self.is_recording
    }

    pub(super) fn snapshot(&mut self) -> Snapshot {
        self.is_recording = true;
        Snapshot {
            trail: self.trail.len(),
            relatives: self.relatives.0.len(),
            watchers: self.watchers.0.len(),
            changes: self.changes,
            mark: self.mark,
        }
    }

    /// Each edit of an unbound variable since, in order, with the ceiling that it had before.
    pub(super) fn edited_since(&self, snapshot: Snapshot) -> impl Iterator<Item = (Var, ClassId)> {
        let edits = self.trail[snapshot.trail..].iter();
        edits.filter(|(_, before)| before.binding.is_none()).map(|(var, v)| (*var, v.ceiling()))
    }

    pub(super) fn roll_back(&mut self, snapshot: Snapshot) {
        for (var, before) in self.trail.drain(snapshot.trail..).rev() {
            self.variables[var] = before;
        }
        self.relatives.0.truncate(snapshot.relatives);
        self.watchers.0.truncate(snapshot.watchers);
        (self.changes, self.mark) = (snapshot.changes, snapshot.mark);
    }
}

impl<'a> std::ops::Index<Var> for Store<'a> {
    type Output = Variable<'a>;

    #[inline]
    fn index(&self, var: Var) -> &Variable<'a> {
        &self.variables[var]
    }
}
