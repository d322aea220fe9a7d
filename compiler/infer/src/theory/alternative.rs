//! The statements that the search can make about a solution, and what each does.

use fgj_types::{ClassId, MethodId, Row, Ty};
use smallvec::SmallVec;

use super::cast::CastId;
use super::floor::Floor;
use super::fresh::Role;
use super::instance::ImageId;
use super::site::SiteId;
use super::store::{Var, Watcher, as_var};
use super::visited::Visited;
use super::{Theory, Undo};
use crate::budgets::{COPIED_LEVEL, GUESSED_LEVEL};
use crate::environment::Member;
use crate::reason::{Reason, Step};
use crate::search;

pub(crate) type Choice<'a> = search::Choice<Alternative<'a>, Rest>;
pub(crate) type Alternatives<'a> = search::Alternatives<Alternative<'a>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Alternative<'a> {
    /// The site means this member or an override of it, or the lambda has this class.
    Candidate(SiteId, Member),
    /// The call has the result type of this declaration.
    Declaration(SiteId, MethodId),
    Row(SiteId, &'static Row),
    Equal(Ty<'a>, Ty<'a>),
    /// The variable is a type of this class.
    Head(Var, ClassId),
    /// The same, where nothing asks for that class.
    Guess(Var, ClassId),
    /// The variable is a bound that intersects types of these classes.
    Meet(Var, Floor<'a>),
    /// The variable is a subtype of a type of this class.
    Below(Var, ClassId),
    /// The variable is not below a subclass of this class.
    NotBelow(Var, ClassId),
    /// The variable is no class type, so its subtypes are equal to it: the paper's step 5.
    Collapse(Var),
    /// The variable is a type parameter, although no parameter or result type has it.
    Extra(Var),
    /// The variable is a type parameter of the method that this link of its scope leads to.
    Share(Var, u32),
    /// The cast gives no warning, and its operand is below this class.
    Quiet(CastId, ClassId),
    /// The rest state nothing, and only move the theory on.
    Advance(SiteId),
    Unfold(ImageId),
    /// Imposes the paper's rules on the cycles of calls.
    Cycles,
    Pass,
}

impl Alternative<'_> {
    /// The site that it gives a meaning.
    pub fn site(self) -> Option<SiteId> {
        match self {
            Self::Candidate(site, _) | Self::Declaration(site, _) | Self::Row(site, _) => {
                Some(site)
            }
            _ => None,
        }
    }
}

/// Alternatives that are too many to list before they are needed.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Rest {
    Candidates(SiteId),
    Declarations(SiteId),
    /// The classes that can lie above the variable's lower bounds.
    Above(Var),
    /// Every class type and type parameter that the variable can be.
    Anything(Var),
    /// The same for a variable that no signature has, which can also be an inferred type parameter.
    Witness(Var),
}

impl<'a> Theory<'_, 'a> {
    /// Adds an alternative to the constraints, and draws every conclusion.
    pub fn assume(&mut self, alternative: Alternative<'a>, why: Reason) -> Step {
        let known = self.instances.all.len();
        self.impose(alternative, why)?;
        self.propagate()?;
        (known..self.instances.all.len()).try_for_each(|new| self.look_into(new.into()))
    }

    fn impose(&mut self, alternative: Alternative<'a>, mut why: Reason) -> Step {
        match alternative {
            Alternative::Candidate(site, member) => self.choose_candidate(site, member, why),
            Alternative::Declaration(site, method) => self.use_declaration(site, method, why),
            Alternative::Row(site, row) => {
                self.reasons.add(&mut why, self.site_reason(site));
                self.use_row(site, row, why)
            }
            Alternative::Equal(a, b) => self.unify(a, b, why),
            Alternative::Head(var, class) => self.give_head(var, class, COPIED_LEVEL, why),
            Alternative::Guess(var, class) => {
                if self.known_type_at(var, class).is_none() {
                    self.scopes.guesses.push(why);
                    self.record(Undo::Guess);
                }
                self.give_head(var, class, GUESSED_LEVEL, why)
            }
            Alternative::Meet(var, classes) => {
                let conjunct = |class| self.type_at(var, class, COPIED_LEVEL, &mut why);
                let conjuncts: Vec<_> = classes.classes().map(conjunct).collect::<Step<_>>()?;
                self.unify(self.store.ty(var), self.program.intersection(conjuncts), why)
            }
            Alternative::Below(var, class) => {
                let ty = self.type_at(var, class, COPIED_LEVEL, &mut why)?;
                self.subtype(self.store[var].scope, self.store.ty(var), ty, why)
            }
            Alternative::NotBelow(var, class) => {
                self.store.watch(var, Watcher::NotBelow(var, class, why));
                Ok(())
            }
            Alternative::Collapse(var) => self.collapse(var, why),
            Alternative::Extra(var) => self.make_extra(var, why),
            Alternative::Share(var, link) => self.share(var, link as usize, why),
            Alternative::Quiet(cast, class) => self.make_quiet(cast, class, why),
            Alternative::Advance(site) => self.advance(site),
            Alternative::Unfold(image) => self.unfold(image),
            Alternative::Cycles => self.restrict_cycles(),
            Alternative::Pass => Ok(()),
        }
    }

    fn give_head(&mut self, var: Var, class: ClassId, level: u32, mut why: Reason) -> Step {
        let ty = self.type_at(var, class, level, &mut why)?;
        self.unify(self.store.ty(var), ty, why)
    }

    /// The supertype at `class` of a variable that lies below that class. If its type arguments
    /// have to be made up, they are `level` deeper than the variable.
    pub(super) fn type_at(
        &mut self,
        var: Var,
        class: ClassId,
        level: u32,
        why: &mut Reason,
    ) -> Step<Ty<'a>> {
        if let Some(known) = self.known_type_at(var, class) {
            return Ok(self.reasons.using(known, why));
        }
        let (scope, depth) = (self.store[var].scope, self.store[var].depth + level);
        self.fresh_class_type(Role::Argument(var, class), scope, class, depth, *why)
    }

    /// Merges a variable with every variable below it, however far.
    fn collapse(&mut self, var: Var, why: Reason) -> Step {
        let mut merged: SmallVec<[_; 8]> = smallvec::smallvec![(var, why)];
        let (mut visited, mut next) = (Visited::default(), 0);
        while let Some(&(upper, why)) = merged.get(next) {
            for lower in self.store.below(upper) {
                if let Some(lower_var) = as_var(lower.value).filter(|&v| visited.enter(v)) {
                    merged.push((lower_var, self.reasons.both(why, lower.why)));
                }
            }
            next += 1;
        }
        let ty = self.store.ty(var);
        merged[1..].iter().try_for_each(|&(lower, why)| self.unify(self.store.ty(lower), ty, why))
    }

    /// An override has no type parameter of its own: a root gets it.
    fn make_extra(&mut self, var: Var, why: Reason) -> Step {
        let scope = self.store[var].scope;
        self.store.mark(var);
        self.store.count_change(var);
        if self.scopes[scope].links.is_empty() {
            self.add_extra(scope, self.store.ty(var));
            return Ok(());
        }
        self.share(var, 0, why)
    }
}
