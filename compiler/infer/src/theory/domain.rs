//! The values that a variable can still take. Each function adds to `why` why there are no others.

use fgj_types::{ClassId, Param, Ty};

use super::Theory;
use super::alternative::{Alternative, Alternatives};
use super::floor::upwards;
use super::store::{Var, as_var};
use crate::budgets::{COPIED_LEVEL, FIRST_DEPTH, GUESSED_LEVEL};
use crate::environment::classes;
use crate::reason::{Fact, Premise, Reason};

impl<'a> Theory<'_, 'a> {
    /// The upper bound, unless that is an intersection and so no type to write.
    pub fn greatest(&self, var: Var) -> Option<Alternative<'a>> {
        let (variable, upper) = (&self.store[var], self.upper(var));
        match upper.as_class() {
            Some((class, _)) => Some(Alternative::Head(var, class)),
            None => variable.is_bound.then(|| Alternative::Equal(self.store.ty(var), upper)),
        }
    }

    /// The first class of the floor, if the variable can be of it.
    pub fn least(&mut self, var: Var) -> Option<Alternative<'a>> {
        let floor = self.store[var].floor?.value;
        let class = floor.classes().find(|&class| self.is_within_ceilings(var, class))?;
        let is_allowed = self.may_invent(var, class, COPIED_LEVEL, &mut Reason::Given);
        is_allowed.then_some(Alternative::Head(var, class))
    }

    /// The class types above the variable's lower bounds, the least first. This is the paper's
    /// `expandLB`, for any number of bounds.
    pub fn class_values_above(&mut self, var: Var, why: &mut Reason) -> Alternatives<'a> {
        let is_asked_for =
            self.store[var].floor.is_some() || self.store.lower_parameter(var).is_some();
        let (level, make): (_, fn(_, _) -> _) = match is_asked_for {
            true => (COPIED_LEVEL, Alternative::Head),
            false => (GUESSED_LEVEL, Alternative::Guess),
        };
        let mut heads = match self.classes_in_uses(var, why) {
            Some(lower) => upwards(self.program, &lower).into_vec(),
            None => self.heads_above_variables(var, why),
        };
        self.using_upper(var, why);
        heads.retain(|&class| self.is_within_ceilings(var, class));
        heads.retain(|&class| self.may_invent(var, class, level, why));
        heads.into_iter().map(|class| make(var, class)).collect()
    }

    /// The typings that the paper's step 5 loses. First come the classes that ask nothing more of
    /// the subtypes, and of those the least.
    fn heads_above_variables(&mut self, var: Var, why: &mut Reason) -> Vec<ClassId> {
        let (program, mut uppers) = (self.program, Vec::new());
        for lower in self.store.below(var).collect::<Vec<_>>() {
            let Some(lower_var) = as_var(lower.value) else { continue };
            if !uppers.contains(&self.upper(lower_var)) {
                self.reasons.add(why, lower.why);
                uppers.push(self.using_upper(lower_var, why));
            }
        }
        let mut heads = self.classes_below(var, why);
        let ceilings = uppers.iter().flat_map(|upper| classes(upper.conjuncts()));
        heads.retain(|&class| ceilings.clone().all(|ceiling| self.may_overlap(class, ceiling)));
        heads.sort_by_key(|&class| {
            let is_free = uppers.iter().all(|&upper| program.args_at(upper, class).is_some());
            let height = program[class].depth as usize + program[class].all_interfaces.len();
            is_free.then_some(height).map_or(usize::MAX, |height| usize::MAX / 2 - height)
        });
        heads
    }

    /// The classes below the upper bound and below what callers ask for, the highest first.
    fn classes_below(&mut self, var: Var, why: &mut Reason) -> Vec<ClassId> {
        self.using_upper(var, why);
        let top = self.class_demanded_in_uses(var, why).unwrap_or(self.store[var].ceiling());
        let mut all =
            match top == ClassId::OBJECT && self.terms.prefers && !self.terms.guesses_strangers {
                true => self.all_but_strangers(why),
                false => self.env.subclasses.subtree(top),
            };
        all.retain(|&class| self.is_within_ceilings(var, class));
        all
    }

    /// A variable that may be of any class would otherwise take a conflict for each in the program.
    fn all_but_strangers(&mut self, why: &mut Reason) -> Vec<ClassId> {
        let known = self.env.known_to(self.scopes.ids().map(|id| self.scopes[id].class));
        if known.len() < self.program.classes.len() {
            self.reasons.add(why, Premise::NoStranger);
        }
        known
    }

    pub(super) fn is_within_ceilings(&self, var: Var, class: ClassId) -> bool {
        self.store[var].ceilings().all(|ceiling| self.program.is_subclass(class, ceiling))
    }

    /// Every class type that the variable can be, those with the fewest type arguments first.
    pub fn class_values(&mut self, var: Var, why: &mut Reason) -> Alternatives<'a> {
        let program = self.program;
        let mut heads = match self.classes_in_uses(var, why) {
            Some(lower) => {
                self.using_upper(var, why);
                upwards(program, &lower).into_iter().rev().collect()
            }
            None => self.classes_below(var, why),
        };
        heads.retain(|&class| self.is_within_ceilings(var, class));
        heads.retain(|&class| self.may_invent(var, class, GUESSED_LEVEL, why));
        heads.sort_by_key(|&class| program[class].generics.len());
        heads.into_iter().map(|class| Alternative::Guess(var, class)).collect()
    }

    /// The type parameters in scope that the variable can be, the method's before the class's.
    pub fn parameter_values(&mut self, var: Var, why: &mut Reason) -> Alternatives<'a> {
        let (ty, types) = (self.store.ty(var), &self.program.types);
        let mut params = self.type_params(self.store[var].scope).peekable();
        if let Some(floor) = self.store[var].floor.filter(|_| params.peek().is_some()) {
            self.reasons.add(why, floor.why);
            return Alternatives::new();
        }
        params.map(|param| Alternative::Equal(ty, types.param(param))).collect()
    }

    /// A quick look at the classes of the variable's bounds.
    pub fn may_be_parameter(&self, var: Var, param: Param) -> bool {
        let bound = self.store.peek(self.bound(self.store[var].scope, param));
        let is_below =
            |ceiling| as_var(bound).is_some() || self.program.args_at(bound, ceiling).is_some();
        self.store[var].floor.is_none() && self.store[var].ceilings().all(is_below)
    }

    /// That the variable is a further type parameter of its method, if it can be.
    pub fn extra_value(&mut self, var: Var, why: &mut Reason) -> Option<Alternative<'a>> {
        // Inside a guess it is no better than the type parameter that the guess stands in for. For
        // `t <: Ord<t>`, an extra `U` in the guess `t = Box<U>` gains nothing over an extra `T`.
        let is_inside_guess =
            self.store[var].depth >= GUESSED_LEVEL && self.terms.depth <= FIRST_DEPTH;
        let obstacle =
            self.closed(self.store[var].scope).or(is_inside_guess.then(|| Premise::Depth.into()));
        obstacle.into_iter().for_each(|obstacle| self.reasons.add(why, obstacle));
        obstacle.is_none().then_some(Alternative::Extra(var))
    }

    /// The variable's supertype at `class`, if one of its bounds already says what that would be.
    pub(super) fn known_type_at(&self, var: Var, class: ClassId) -> Option<Fact<Ty<'a>>> {
        let program = self.program;
        if program[class].generics.is_empty() {
            return Some(Fact::given(program[class].self_type));
        }
        let upper = self.store[var].upper.and_then(|upper| {
            let is_at_class = |ty: &&Ty| ty.as_class().is_some_and(|(own, _)| own == class);
            Some(Fact { value: *upper.value.conjuncts().iter().find(is_at_class)?, ..upper })
        });
        upper.or_else(|| {
            self.store.below(var).find_map(|lower| {
                let args = program.args_at(lower.value, class)?;
                Some(Fact { value: program.types.class(class, args), ..lower })
            })
        })
    }

    /// Whether the limits allow the variable to get type arguments that are `level` deeper.
    pub(super) fn may_invent(
        &mut self,
        var: Var,
        class: ClassId,
        level: u32,
        why: &mut Reason,
    ) -> bool {
        let is_too_deep = self.store[var].depth + level > self.terms.depth;
        let is_one_too_many = level == GUESSED_LEVEL
            && self.terms.guesses.is_some_and(|most| self.scopes.guesses.len() >= most);
        if !(is_too_deep || is_one_too_many) || self.known_type_at(var, class).is_some() {
            return true;
        } else if is_too_deep {
            self.reasons.add(why, Premise::Depth);
        } else {
            self.reasons.add(why, Premise::Guesses);
            self.scopes.guesses.iter().for_each(|&guess| self.reasons.add(why, guess));
        }
        false
    }
}
