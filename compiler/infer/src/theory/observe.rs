//! What the theory knows about the program's expressions, for errors and for `why`.

use fgj_types::{ClassId, ExprId, MethodId, Ty, TyKind};
use rustc_hash::FxHashMap;

use super::Theory;
use super::site::SiteState;
use super::store::{Var, Watcher, as_var, parts};
use crate::budgets::{LOOKAHEAD, SHOWN_DEPTH};
use crate::problem::{Problem, Terms};
use crate::reason::{Reason, Step};

/// Types in the scope of the body that they belong to. They may have variables.
#[derive(Default)]
pub(crate) struct Observations<'a> {
    /// The type of each expression.
    pub found: FxHashMap<ExprId, Ty<'a>>,
    /// The type that the place of each argument, condition and body asks for.
    pub wanted: FxHashMap<ExprId, Ty<'a>>,
    /// The parameter types and the result of each method.
    pub signatures: FxHashMap<MethodId, (&'a [Ty<'a>], Ty<'a>)>,
    /// How many type parameters each method is known to have.
    pub generic_counts: FxHashMap<MethodId, usize>,
    /// The method that each call goes to.
    pub callees: FxHashMap<ExprId, MethodId>,
    /// Whether the types are those that the program gives, and not only a few of its constraints.
    pub is_whole: bool,
    /// What was known of each variable before any choice.
    pub forced: Vec<Forced>,
    /// The value of each variable in the end, or else the variable that stands for it.
    pub values: Vec<Ty<'a>>,
    pub uppers: Vec<Option<Ty<'a>>>,
    /// Whether each variable got its value from the types below it.
    pub joins: Vec<bool>,
}

/// What follows about a type from the constraints alone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Forced {
    Exactly,
    /// It lies above a type of this class.
    Above(ClassId),
    Below(ClassId),
    Nothing,
}

impl<'a> Observations<'a> {
    pub fn forced(&self, ty: Ty<'a>) -> Forced {
        let of_var = |var: Var| self.forced.get(var.index()).copied().unwrap_or(Forced::Nothing);
        as_var(ty).map_or(Forced::Exactly, of_var)
    }

    /// The type with its outermost variable replaced by its value, if it has one.
    pub fn value(&self, ty: Ty<'a>) -> Ty<'a> {
        as_var(ty).map_or(ty, |var| self.values[var.index()])
    }

    /// The upper bound of a variable that has no value.
    pub fn upper(&self, ty: Ty<'a>) -> Option<Ty<'a>> {
        self.uppers[as_var(ty)?.index()]
    }

    pub fn is_join(&self, ty: Ty<'a>) -> bool {
        as_var(ty).is_some_and(|var| self.joins[var.index()])
    }
}

impl<'a> Theory<'_, 'a> {
    /// Poses a problem, and notes the type of each expression and what is forced about it.
    pub fn pose_observing(&mut self, problem: &Problem, terms: &Terms) -> Step {
        self.observations = Some(Observations::default());
        let posed = self.pose(problem, terms);
        let forced = self.all_variables().map(|var| self.forced(var)).collect();
        self.observations.get_or_insert_default().forced = forced;
        posed
    }

    pub fn is_observing(&self) -> bool {
        self.observations.is_some()
    }

    fn forced(&self, var: Var) -> Forced {
        let Some(var) = self.store.unbound(self.store.ty(var)) else { return Forced::Exactly };
        let floor = self.store[var].floor.and_then(|floor| floor.value.classes().next());
        match (floor, self.store[var].upper) {
            (Some(floor), _) => Forced::Above(floor),
            _ if self.store.lower_parameter(var).is_some() => Forced::Exactly,
            (_, Some(_)) => Forced::Below(self.store[var].ceiling()),
            _ => Forced::Nothing,
        }
    }

    /// What has been observed, with the values that the variables have now.
    pub fn finish_observing(&mut self) -> Observations<'a> {
        let seen = self.observations.take().unwrap_or_default();
        let callees = self.sites.all.iter().filter_map(|site| match site.state {
            SiteState::Call(callee) | SiteState::Family(callee) => {
                Some((site.expr.id, callee.method))
            }
            _ => None,
        });
        let scopes = self.scopes.ids().map(|id| &self.scopes[id]);
        let generic_counts = scopes.clone().filter_map(|s| Some((s.method?, s.bounds.len())));
        let signatures = scopes.filter_map(|s| Some((s.method?, (s.params, s.result))));
        let last = |var| self.chain(self.store.ty(var)).last().unwrap_or(var);
        let is_open = |var| seen.forced(self.store.ty(var)) != Forced::Exactly;
        let value = |var| match last(var) {
            last if is_open(last) && self.is_made_up(last) => self.store.ty(last),
            last => self.store.peek(self.store.ty(last)),
        };
        let is_join = |var| is_open(last(var)) && self.store[last(var)].floor.is_some();
        Observations {
            generic_counts: generic_counts.collect(),
            callees: callees.collect(),
            signatures: signatures.collect(),
            values: self.all_variables().map(value).collect(),
            uppers: self.all_variables().map(|var| Some(self.store[var].upper?.value)).collect(),
            joins: self.all_variables().map(is_join).collect(),
            ..seen
        }
    }

    fn all_variables(&self) -> impl Iterator<Item = Var> {
        (0..self.store.len()).map(Var::from_usize)
    }

    /// The variable that a type is, and those that it is bound to in turn. Each keeps the bounds
    /// that it had when it was bound.
    fn chain(&self, ty: Ty<'a>) -> impl Iterator<Item = Var> {
        std::iter::successors(as_var(ty), |&var| as_var(self.store[var].binding?.value))
    }

    /// Whether a variable is its upper bound only because it had to be something.
    fn is_made_up(&self, var: Var) -> bool {
        let is_upper = |ty: Ty<'a>| {
            ty == self.upper(var)
                && ty.as_class().is_none_or(|(class, _)| !self.env.is_sealed(class))
        };
        self.store[var].binding.is_some_and(|binding| is_upper(binding.value))
            && !self.store.has_lower_bounds(var)
    }

    /// Where a method leaves a type open, this puts in what its users give or ask for. Without its
    /// call, `feed(pet) { return pet.purr(); }` takes anything, but its caller gives it a `Dog`.
    pub fn hear_users(&self, seen: &mut Observations<'a>) {
        let is_open = |ty| as_var(seen.value(ty)).is_some() && seen.upper(seen.value(ty)).is_none();
        let given = |var: Var| {
            let class = self.store[var].floor?.value.classes().next()?;
            let lower = self.store.below(var).map(|lower| self.store.peek(lower.value));
            let mut of_class =
                lower.filter(|ty| ty.as_class().is_some_and(|(own, _)| own == class));
            Some(of_class.next().unwrap_or(self.program[class].self_type))
        };
        let asked = |var: Var| {
            let bound = self.store[var].binding.map(|binding| binding.value);
            let known = self.store[var].upper.map(|upper| upper.value).or(bound)?;
            known.as_class().filter(|_| !known.is_object()).map(|_| known)
        };
        let heard = |types: &FxHashMap<ExprId, Ty<'a>>, tell: &dyn Fn(Var) -> Option<Ty<'a>>| {
            let open = types.iter().filter(|&(_, &ty)| is_open(ty));
            open.filter_map(|(&expr, &ty)| Some((expr, self.in_images(ty, tell)?))).collect()
        };
        let (found, wanted): (Vec<_>, Vec<_>) =
            (heard(&seen.found, &given), heard(&seen.wanted, &asked));
        seen.found.extend(found);
        seen.wanted.extend(wanted);
    }

    /// What the nearest image of a variable tells, or an image of that.
    fn in_images(&self, ty: Ty<'a>, tell: &dyn Fn(Var) -> Option<Ty<'a>>) -> Option<Ty<'a>> {
        let (mut reached, mut next): (Vec<_>, _) = (self.chain(ty).collect(), 0);
        let own = reached.len();
        while let Some(&var) = reached.get(next).filter(|_| next < LOOKAHEAD) {
            if let Some(told) = tell(var).filter(|_| next >= own) {
                return Some(self.without_scope(told, SHOWN_DEPTH / 2));
            }
            for watcher in self.store.watchers(var).take(LOOKAHEAD) {
                if let Watcher::Source(image) = watcher {
                    reached.extend(self.chain(self.instances[image].ty.value));
                }
            }
            next += 1;
        }
        None
    }

    /// The classes in a type, which mean the same in every method. The rest is the error type.
    fn without_scope(&self, ty: Ty<'a>, depth: u32) -> Ty<'a> {
        match (self.store.peek(ty).kind(), depth.checked_sub(1)) {
            (TyKind::Class(class, args), Some(depth)) => {
                let args: Vec<_> = args.iter().map(|&arg| self.without_scope(arg, depth)).collect();
                self.program.types.class(class, &args)
            }
            _ => self.program.types.error(),
        }
    }

    /// The parameter types and the result of a method that is being inferred.
    pub fn open_signature(&self, method: MethodId) -> Option<Vec<Ty<'a>>> {
        let scope = &self.scopes[self.scopes.open(method)?];
        Some([scope.params, &[scope.result]].concat())
    }

    /// The constraints and decisions that make a type what it is. A variable that was left to a
    /// choice is what it is because of its bounds, too.
    pub fn grounds(&mut self, ty: Ty<'a>) -> Vec<Reason> {
        let (mut pending, mut next, mut reasons) = (vec![ty], 0, Vec::new());
        while let Some(&ty) = pending.get(next).filter(|_| next < LOOKAHEAD) {
            next += 1;
            let Some(var) = as_var(ty) else {
                pending.extend(parts(ty).iter().filter(|part| part.has_vars()));
                continue;
            };
            let known = self.store[var];
            let was_open =
                self.observations.as_ref().is_none_or(|s| s.forced(ty) != Forced::Exactly);
            let is_last = known.binding.is_none_or(|binding| as_var(binding.value).is_none());
            let upper = known.upper.filter(|_| is_last && known.floor.is_none());
            let bound = known.binding.or(upper);
            reasons.extend(bound.map(|bound| bound.why));
            pending.extend(bound.map(|bound| bound.value).filter(|ty| !pending.contains(ty)));
            if is_last && (was_open || known.binding.is_none()) {
                reasons.extend(upper.map(|upper| upper.why));
                reasons.extend(known.floor.map(|floor| floor.why));
                reasons.extend(self.store.lower_parameter(var).map(|lower| lower.why));
            }
        }
        let mut leaves = self.reasons.leaves(&reasons, 0);
        leaves.sort_unstable();
        leaves.dedup();
        leaves
    }
}
