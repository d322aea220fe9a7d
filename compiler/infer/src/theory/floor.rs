//! The least classes above some types.

use fgj_types::{ClassId, Program, Ty};
use smallvec::SmallVec;

use crate::environment::classes;

/// The *floor* of a variable is the set of least classes that lie above all its lower bounds. Above
/// `Cat` and `Dog` it is `Animal`. Only with interfaces can it have several classes: above `Duck`
/// and `Goose` it may be `Flier` and `Swimmer`. A class comes before interfaces, and these are in
/// the order of the text.
///
/// It is kept as the intersection of the classes' own types, which makes it `Copy`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Floor<'a>(Ty<'a>);

impl<'a> Floor<'a> {
    /// That of a class type or an intersection.
    #[inline]
    pub fn of(program: &Program<'a>, ty: Ty<'a>) -> Option<Self> {
        match ty.as_class() {
            Some((class, _)) => Some(Self(program[class].self_type)),
            None if ty.conjuncts().len() > 1 => Some(Self::least(program, classes(ty.conjuncts()))),
            None => None,
        }
    }

    fn least(program: &Program<'a>, classes: impl Iterator<Item = ClassId>) -> Self {
        Self(program.intersection(classes.map(|class| program[class].self_type)))
    }

    #[inline]
    pub fn classes(&self) -> impl Iterator<Item = ClassId> + Clone {
        classes(self.0.conjuncts())
    }

    #[inline]
    pub fn is_below(self, program: &Program, class: ClassId) -> bool {
        self.classes().any(|own| program.is_subclass(own, class))
    }

    pub fn join(self, other: Self, program: &Program<'a>) -> Self {
        if let Some(((a, _), (b, _))) = self.0.as_class().zip(other.0.as_class()) {
            if program.is_subclass(b, a) {
                return self;
            } else if program.is_subclass(a, b) {
                return other;
            }
            let is_plain =
                |c: ClassId| program[c].all_interfaces.is_empty() && !program.is_interface(c);
            if is_plain(a) || is_plain(b) {
                return Self(program[program.common_ancestor(a, b)].self_type);
            }
        }
        let above = self.classes().flat_map(|class| program.all_ancestors(class));
        Self::least(program, above.filter(|&class| other.is_below(program, class)))
    }
}

/// Some classes and all above them, each before its supertypes as far as they are not among the
/// first. Superclasses come before interfaces, and `Object` is last.
pub(super) fn upwards(program: &Program, least: &[ClassId]) -> SmallVec<[ClassId; 8]> {
    let mut all: SmallVec<[ClassId; 8]> =
        least.iter().flat_map(|&class| program.all_ancestors(class)).collect();
    if least.len() > 1 || all.last() != Some(&ClassId::OBJECT) {
        all.sort_by_key(|&class| {
            let height = match program.is_interface(class) {
                true => program[class].all_interfaces.len(),
                false => program[class].depth as usize,
            };
            let first = least.iter().position(|&first| first == class).unwrap_or(usize::MAX);
            let kind = (class == ClassId::OBJECT, first, program.is_interface(class));
            (kind, std::cmp::Reverse(height), class)
        });
        all.dedup();
    }
    all
}
