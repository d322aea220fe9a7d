//! Type variables and what is known of each, with a trail that takes knowledge back.
//!
//! Subtyping is a tree and generics are invariant, so an unbound variable has one tightest upper
//! bound, and its lower bounds have one least common class. Variables that are equal are bound to
//! one another, the lighter to the heavier, so that chains stay short without path compression.

use fgj_types::{ClassId, Ty, TyKind, Types};
use index_vec::IndexVec;

use super::instance::ImageId;
use super::member::SiteId;
use super::reason::{Fact, Reason};
use super::scope::ScopeId;
use super::visited::Visited;

index_vec::define_index_type! {
    pub(super) struct Var = u32;
}

/// The variable that a type is, if it is one.
#[inline]
pub(super) fn as_var(ty: Ty) -> Option<Var> {
    match ty.kind() {
        TyKind::Var(index) => Some(Var::from_raw(index)),
        _ => None,
    }
}

#[derive(Clone, Copy)]
pub(super) struct Variable<'a> {
    pub scope: ScopeId,
    /// The variable of another method that this one is an image of.
    pub origin: Option<Var>,
    pub binding: Option<Fact<Ty<'a>>>,
    /// A class type other than `Object`.
    pub upper: Option<Fact<Ty<'a>>>,
    /// If there is one, the variable stands for a class type, of this class or one above it.
    pub floor: Option<Fact<ClassId>>,
    /// Its subtypes. A variable in this list or the next is stale once it is bound.
    pub below: List,
    /// The variables that are its supertypes.
    pub above: List,
    pub watchers: List,
    /// How much work it is to bind the variable to another.
    pub weight: u32,
    /// How deep it lies in a type that the search made up.
    pub depth: u32,
    /// The last walk over signatures that reached it.
    pub mark: u32,
}

impl Variable<'_> {
    fn ceiling(&self) -> ClassId {
        let upper = self.upper.and_then(|upper| upper.value.as_class());
        upper.map_or(ClassId::OBJECT, |(class, _)| class)
    }
}

/// Something to look at again when more is known of a variable.
#[derive(Clone, Copy, Debug)]
pub(super) enum Watcher {
    /// The variable is the site's receiver.
    Site(SiteId),
    /// The variable is the source of the image.
    Source(ImageId),
    /// The variable is the image, under an instance that must be exact.
    Image(ImageId),
    /// The variable must not go below the class.
    NotBelow(Var, ClassId, Reason),
    /// The variable is the bound of a type parameter, so it can't be one itself.
    Bound(Var),
}

/// A linked list in the store, newest entry first. All lists share one vector, which is cut back
/// when the search backtracks.
#[derive(Clone, Copy, Default)]
pub(super) struct List(u32);

struct Cells<T>(Vec<(T, List)>);

impl<T: Copy> Cells<T> {
    fn prepend(&mut self, entry: T, list: List) -> List {
        self.0.push((entry, list));
        List(self.0.len() as u32)
    }

    fn iter(&self, mut list: List) -> impl Iterator<Item = T> {
        std::iter::from_fn(move || {
            let (entry, rest) = self.0[list.0.checked_sub(1)? as usize];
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

#[derive(Clone, Copy)]
pub(super) struct Snapshot {
    trail: usize,
    relatives: usize,
    watchers: usize,
}

#[derive(Default)]
pub(super) struct Store<'a> {
    variables: IndexVec<Var, Variable<'a>>,
    /// Each variable as a type. This outlives a problem, as every problem counts from zero.
    types: IndexVec<Var, Ty<'a>>,
    relatives: Cells<Fact<Ty<'a>>>,
    watchers: Cells<Watcher>,
    trail: Vec<(Var, Variable<'a>)>,
    /// Nothing before the first snapshot is ever taken back.
    recording: bool,
}

impl<'a> Store<'a> {
    pub fn clear(&mut self) {
        self.variables.clear();
        self.relatives.0.clear();
        self.watchers.0.clear();
        self.trail.clear();
        self.recording = false;
    }

    pub fn len(&self) -> usize {
        self.variables.len()
    }

    /// A variable stays in the store after backtracking, with nothing known of it.
    pub fn create(&mut self, types: &Types<'a>, scope: ScopeId, origin: Option<Var>) -> Var {
        let var = self.variables.push(Variable {
            scope,
            origin,
            binding: None,
            upper: None,
            floor: None,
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
    pub fn edit(&mut self, var: Var) -> &mut Variable<'a> {
        if self.recording {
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

    /// Whether `test` holds of one of the types or of a type argument in them, however deep.
    pub fn any_part(
        &self,
        types: impl IntoIterator<Item = Ty<'a>>,
        test: impl Fn(Ty<'a>) -> bool,
    ) -> bool {
        let (mut pending, mut visited) = (Vec::from_iter(types), Visited::default());
        while let Some(ty) = pending.pop().map(|ty| self.peek(ty)) {
            if test(ty) {
                return true;
            }
            if let Some((_, args)) = ty.as_class().filter(|_| visited.enter(ty)) {
                pending.extend(args);
            }
        }
        false
    }

    /// The class of the upper bound.
    pub fn ceiling(&self, var: Var) -> ClassId {
        self[var].ceiling()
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

    pub fn watchers(&self, var: Var) -> impl Iterator<Item = Watcher> {
        self.watchers.iter(self[var].watchers)
    }

    /// Records `lower <: var`, unless it was the last thing recorded.
    pub fn relate(&mut self, lower: Fact<Ty<'a>>, var: Var) -> bool {
        if self.relatives.iter(self[var].below).next().is_some_and(|l| l.value == lower.value) {
            return false;
        }
        let below = self.relatives.prepend(lower, self[var].below);
        self.grow(var).below = below;
        if let Some(lower_var) = as_var(lower.value) {
            let upper = Fact { value: self.ty(var), why: lower.why };
            let above = self.relatives.prepend(upper, self[lower_var].above);
            self.grow(lower_var).above = above;
        }
        true
    }

    pub fn watch(&mut self, var: Var, watcher: Watcher) {
        let watchers = self.watchers.prepend(watcher, self[var].watchers);
        self.grow(var).watchers = watchers;
    }

    fn grow(&mut self, var: Var) -> &mut Variable<'a> {
        let variable = self.edit(var);
        variable.weight = variable.weight.saturating_add(1);
        variable
    }

    pub fn snapshot(&mut self) -> Snapshot {
        self.recording = true;
        Snapshot {
            trail: self.trail.len(),
            relatives: self.relatives.0.len(),
            watchers: self.watchers.0.len(),
        }
    }

    /// Each edit of an unbound variable since, in order, with the ceiling that it had before.
    pub fn edited_since(&self, snapshot: Snapshot) -> impl Iterator<Item = (Var, ClassId)> {
        let edits =
            self.trail[snapshot.trail..].iter().filter(|(_, before)| before.binding.is_none());
        edits.map(|(var, before)| (*var, before.ceiling()))
    }

    pub fn roll_back(&mut self, snapshot: Snapshot) {
        for (var, before) in self.trail.drain(snapshot.trail..).rev() {
            self.variables[var] = before;
        }
        self.relatives.0.truncate(snapshot.relatives);
        self.watchers.0.truncate(snapshot.watchers);
    }
}

impl<'a> std::ops::Index<Var> for Store<'a> {
    type Output = Variable<'a>;

    #[inline]
    fn index(&self, var: Var) -> &Variable<'a> {
        &self.variables[var]
    }
}
