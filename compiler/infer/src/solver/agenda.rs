//! Which choice to make next. The order is what makes the first solution the preferred one.
//!
//! The constraints are in solved form when every site has its declaration and no variable has a
//! lower bound. A variable that a signature reaches is *visible*, and then becomes a type parameter.
//! Any other is *hidden*, and needs one value that does the signatures no harm.

use fgj_types::{Param, Ty};
use rustc_hash::FxHashMap;

use super::choice::{Alternative, Choice, Rest};
use super::scope::{Scope, ScopeId, StageId};
use super::store::{Var, Watcher, as_var};
use super::visited::Visited;
use super::{Changes, Solver};

/// The passes over one stage, in order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Phase {
    /// After a restart, the sites of any stage that have run out of families.
    #[default]
    Urgent,
    Families,
    Declarations,
    /// Under `--strict`, the paper's rules on recursion.
    Cycles,
    /// Keeps the parameters of overridden methods as wide as the class that declares them.
    Widths,
    /// Visible variables above a type, from the outside in.
    Floors,
    /// Visible variables above anything. This and the next three repeat until nothing changes.
    Edges,
    /// Variables that occur only as the type of a parameter.
    Parameters,
    /// The narrower results of overrides.
    Narrowed,
    /// Visible variables where type parameters are written.
    Generics,
    Casts,
    /// Hidden variables with lower bounds.
    Hidden,
    /// Hidden variables whose upper bounds have variables, which their witnesses may determine.
    Bounded,
    Witnesses,
}

/// How far the solver has got. It is saved with each decision.
#[derive(Clone, Copy, Default)]
pub(super) struct Agenda {
    stage: usize,
    phase: Phase,
    cursor: usize,
    twins: usize,
    suspects: usize,
    /// The current walk over the signatures: its mark, where its types start, and when it began.
    mark: u32,
    walk_start: usize,
    walk_began: Changes,
    /// When the current pass over all stages began.
    sweep_began: Changes,
}

impl Agenda {
    pub fn rewind(&mut self) {
        *self = Self::default();
    }
}

/// The types that walks over signatures have reached, breadth first.
#[derive(Default)]
pub(super) struct Walks<'a> {
    pub reached: Vec<Ty<'a>>,
    /// Where each large type was last opened. Backtracking may have cut that place away.
    opened_at: FxHashMap<Ty<'a>, usize>,
    count: u32,
}

impl Walks<'_> {
    pub fn clear(&mut self) {
        self.reached.clear();
        self.count = 0;
        if !self.opened_at.is_empty() {
            self.opened_at = FxHashMap::default();
        }
    }
}

/// What a look at one item of a phase finds.
enum Finding<'a> {
    /// The item is looked at again afterwards.
    Needs(Choice<'a>),
    Offers(Choice<'a>),
    Nothing,
}

impl<'a> From<Option<Choice<'a>>> for Finding<'a> {
    fn from(choice: Option<Choice<'a>>) -> Self {
        choice.map_or(Finding::Nothing, Finding::Needs)
    }
}

impl<'a> Solver<'_, 'a> {
    /// There is none when the constraints are solved.
    pub(super) fn next_choice(&mut self) -> Option<Choice<'a>> {
        loop {
            if let Some(&image) = self.twins.get(self.agenda.twins) {
                match self.twin_choice(image) {
                    None => self.agenda.twins += 1,
                    choice => return choice,
                }
            } else if let Some(&image) = self.suspects.get(self.agenda.suspects) {
                match self.exactness_choice(image) {
                    None => self.agenda.suspects += 1,
                    choice => return choice,
                }
            } else {
                match self.look() {
                    Some(Finding::Needs(choice)) => return Some(choice),
                    Some(Finding::Offers(choice)) => {
                        self.agenda.cursor += 1;
                        return Some(choice);
                    }
                    Some(Finding::Nothing) => self.agenda.cursor += 1,
                    None => self.next_phase()?,
                }
            }
        }
    }

    /// Gives nothing at the end of the phase.
    fn look(&mut self) -> Option<Finding<'a>> {
        let Agenda { phase, cursor, stage, .. } = self.agenda;
        let is_last = stage + 1 == self.stages.len();
        let (stage, reached) = (self.stages.get(stage)?, self.walks.reached.get(cursor).copied());
        let is_disturbed = self.changes.visible != self.agenda.walk_began.visible;
        Some(match phase {
            Phase::Urgent => self.family_choice(*self.urgent.get(cursor)?).into(),
            Phase::Families => self.family_choice(*stage.sites.get(cursor)?).into(),
            Phase::Declarations => self.declaration_choice(*stage.sites.get(cursor)?).into(),
            Phase::Cycles if self.rules.strict && is_last && cursor == 0 => {
                Finding::Offers(self.restrict_cycles())
            }
            Phase::Cycles => return None,
            Phase::Widths => self.keep_wide(reached?),
            Phase::Floors | Phase::Edges | Phase::Narrowed => self.expose(reached?).into(),
            Phase::Parameters => self.widen_parameter(reached?),
            Phase::Generics => self.use_written_generics(reached?),
            Phase::Casts => {
                let cast = *stage.casts.get(cursor)?;
                match self.rules.prefers && self.has_hidden_variable(cast.operand) {
                    true => Finding::Offers(
                        Choice::optional([]).after_gently(&[Alternative::Upcast(cast)]),
                    ),
                    false => Finding::Nothing,
                }
            }
            Phase::Hidden | Phase::Bounded | Phase::Witnesses if is_disturbed => return None,
            Phase::Bounded | Phase::Witnesses if self.observations.is_some() => return None,
            Phase::Hidden | Phase::Bounded | Phase::Witnesses => {
                self.settle(*stage.variables.get(cursor)?).into()
            }
        })
    }

    /// Gives nothing after the last phase of the last stage.
    fn next_phase(&mut self) -> Option<()> {
        let Agenda { phase, walk_began, stage, .. } = self.agenda;
        let is_stale = self.changes.all != walk_began.all;
        let is_disturbed = self.changes.visible != walk_began.visible;
        let is_solved = |&var: &Var| self.store[var].binding.is_some();
        let next = match phase {
            Phase::Urgent => Phase::Families,
            Phase::Families => Phase::Declarations,
            Phase::Declarations => Phase::Cycles,
            Phase::Cycles if self.stages.get(stage)?.variables.iter().all(is_solved) => {
                Phase::Families
            }
            Phase::Cycles => Phase::Widths,
            Phase::Widths => Phase::Floors,
            Phase::Floors => Phase::Edges,
            Phase::Edges | Phase::Parameters | Phase::Narrowed | Phase::Generics if is_stale => {
                Phase::Edges
            }
            Phase::Edges => Phase::Parameters,
            Phase::Parameters => Phase::Narrowed,
            Phase::Narrowed => Phase::Generics,
            Phase::Generics => Phase::Casts,
            Phase::Casts => Phase::Hidden,
            Phase::Hidden | Phase::Bounded | Phase::Witnesses if is_disturbed => Phase::Edges,
            Phase::Hidden => Phase::Bounded,
            Phase::Bounded => Phase::Witnesses,
            Phase::Witnesses => Phase::Families,
        };
        if next == Phase::Families && phase != Phase::Urgent {
            self.next_stage()?;
        }
        self.begin(next);
        Some(())
    }

    /// A later stage can reach an earlier one through a cycle, so the last pass changes nothing.
    fn next_stage(&mut self) -> Option<()> {
        if self.agenda.stage + 1 < self.stages.len() {
            self.agenda.stage += 1;
        } else if self.stages.len() > 1 && self.changes.all != self.agenda.sweep_began.all {
            self.agenda.stage = 0;
            self.agenda.sweep_began = self.changes;
        } else {
            return None;
        }
        self.agenda.mark = 0;
        Some(())
    }

    fn begin(&mut self, phase: Phase) {
        let start = self.walks.reached.len();
        if matches!(phase, Phase::Floors | Phase::Edges) {
            self.walks.count += 1;
            let (mark, walk_began) = (self.walks.count, self.changes);
            self.agenda = Agenda { mark, walk_start: start, walk_began, ..self.agenda };
        }
        self.agenda.phase = phase;
        self.agenda.cursor = match phase {
            Phase::Widths | Phase::Floors | Phase::Edges | Phase::Parameters | Phase::Narrowed => {
                start
            }
            Phase::Generics => self.agenda.walk_start,
            _ => return self.agenda.cursor = 0,
        };
        let stage = StageId::from_usize(self.agenda.stage);
        for id in self.stages[stage].scopes.clone().map(ScopeId::from_usize) {
            let Scope { bounds, params, result, overrides, .. } = self.scopes[id];
            let is_top_of_family = overrides.is_none() && self.is_overridden(id);
            let reached = &mut self.walks.reached;
            match phase {
                Phase::Floors | Phase::Edges => {
                    let inside = |&param: &Ty<'a>| match as_var(self.store.peek(param)) {
                        Some(var) => Some(self.store[var].upper?.value),
                        None => Some(param),
                    };
                    let result = overrides.map_or(result, |overridden| overridden.result);
                    let types = [result].into_iter().chain(params.iter().filter_map(inside));
                    reached.extend(types.chain(bounds.iter().copied()).filter(|ty| ty.has_vars()));
                }
                Phase::Widths if is_top_of_family && self.rules.prefers => reached.extend(params),
                Phase::Parameters => reached.extend(params),
                Phase::Narrowed if overrides.is_some() => reached.push(result),
                _ => {}
            }
        }
        if matches!(phase, Phase::Floors | Phase::Edges) {
            let extras = self.extras.iter().filter(|(scope, _)| self.scopes[*scope].stage == stage);
            self.walks.reached.extend(extras.map(|&(_, ty)| ty));
        }
    }

    #[inline]
    pub(super) fn is_visible(&self, var: Var) -> bool {
        self.agenda.mark != 0 && self.store[var].mark == self.agenda.mark
    }

    pub(super) fn mark_visible(&mut self, var: Var) {
        self.store.edit(var).mark = self.agenda.mark;
    }

    /// The type parameters that the signatures have so far, some more than once.
    pub(super) fn visible_variables(&self) -> impl Iterator<Item = Var> {
        let reached = self.walks.reached[self.agenda.walk_start..].iter();
        reached.filter_map(|&ty| as_var(self.store.peek(ty))).filter(|&var| self.is_visible(var))
    }

    /// Takes one step of a walk over the signatures.
    fn expose(&mut self, ty: Ty<'a>) -> Option<Choice<'a>> {
        if as_var(ty).is_some_and(|var| self.is_visible(var)) {
            return None;
        }
        let value = self.store.peek(ty);
        let Some(var) = as_var(value) else {
            if let Some(var) = as_var(ty) {
                self.mark_visible(var);
            }
            self.open_type(value);
            return None;
        };
        if self.is_visible(var) {
            return None;
        }
        let is_due = match self.agenda.phase {
            Phase::Floors => self.store[var].floor.is_some() || self.lower_parameter(var).is_some(),
            _ => self.has_lower_bounds(var),
        };
        if is_due {
            return Some(self.least_first(var));
        }
        if self.agenda.phase == Phase::Narrowed {
            // The overridden method knows nothing of this variable. As a type parameter it is more
            // general here, but unused there.
            let mut choice = self.greatest_first(var);
            if self.scopes[self.store[var].scope].generalises {
                choice
                    .alternatives
                    .insert(usize::from(self.rules.prefers), Alternative::Extra(var));
            }
            return Some(choice);
        }
        self.mark_visible(var);
        self.walks.reached.extend(self.store[var].upper.map(|upper| upper.value));
        None
    }

    fn open_type(&mut self, ty: Ty<'a>) {
        const SMALL: u32 = 16;
        let Some((_, args)) = ty.as_class().filter(|_| ty.has_vars()) else { return };
        let (Agenda { cursor, walk_start, .. }, walks) = (self.agenda, &mut self.walks);
        if ty.size() > SMALL {
            let is_current = |&at: &usize| {
                (walk_start..cursor).contains(&at) && self.store.peek(walks.reached[at]) == ty
            };
            if walks.opened_at.get(&ty).is_some_and(is_current) {
                return;
            }
            walks.opened_at.insert(ty, cursor);
        }
        walks.reached.extend(args.iter().filter(|arg| arg.has_vars()));
    }

    /// `Bool and(Bool)`, not `False and(False)`.
    fn keep_wide(&mut self, param: Ty<'a>) -> Finding<'a> {
        let Some(var) = as_var(self.store.peek(param)) else { return Finding::Nothing };
        let class = self.scopes[self.store[var].scope].class;
        match self.program.is_subclass(class, self.store.ceiling(var)) {
            true => Finding::Offers(Choice::optional([Alternative::NotBelow(var, class)])),
            false => Finding::Nothing,
        }
    }

    fn widen_parameter(&mut self, param: Ty<'a>) -> Finding<'a> {
        let var = as_var(self.store.peek(param)).filter(|&var| !self.is_visible(var));
        let Some(var) = var else { return Finding::Nothing };
        if self.has_lower_bounds(var) {
            return Finding::Needs(self.greatest_first(var));
        }
        self.mark_visible(var);
        // Elsewhere the variable is replaced by its bound when the solution is read. Here that
        // must happen before an override makes it its result.
        let scope = self.store[var].scope;
        let Scope { overrides: None, bounds: [], .. } = self.scopes[scope] else {
            return Finding::Nothing;
        };
        match self.rules.prefers && self.is_overridden(scope) {
            true => {
                Finding::Offers(Choice::optional([Alternative::Head(var, self.store.ceiling(var))]))
            }
            false => Finding::Nothing,
        }
    }

    /// Type parameters that are written were meant to be used, and there may be room for no others.
    fn use_written_generics(&mut self, ty: Ty<'a>) -> Finding<'a> {
        let Some(var) = as_var(self.store.peek(ty)) else { return Finding::Nothing };
        let id = self.store[var].scope;
        let Scope { overrides: None, bounds, generalises, .. } = self.scopes[id] else {
            return Finding::Nothing;
        };
        if (generalises && (bounds.is_empty() || !self.rules.prefers)) || self.is_bound(var) {
            return Finding::Nothing;
        }
        let fits = |bound: Ty<'a>| {
            self.store
                .peek(bound)
                .as_class()
                .is_none_or(|(class, _)| class == self.store.ceiling(var))
        };
        let params = bounds.iter().zip(0..).filter(|&(&bound, _)| fits(bound));
        let unused =
            params.map(|(_, index)| Param::Method(index)).find(|&p| !self.is_in_signature(id, p));
        let wish =
            unused.map(|p| Alternative::Equal(self.store.ty(var), self.program.types.param(p)));
        if generalises {
            return wish.map_or(Finding::Nothing, |wish| Finding::Offers(Choice::optional([wish])));
        }
        Finding::Needs(wish.into_iter().fold(self.greatest_first(var), Choice::after))
    }

    fn is_bound(&self, var: Var) -> bool {
        !self.scopes[self.store[var].scope].bounds.is_empty()
            && self.store.watchers(var).any(|watcher| matches!(watcher, Watcher::Bound(_)))
    }

    fn has_hidden_variable(&self, ty: Ty<'a>) -> bool {
        let (mut pending, mut visited) = (vec![ty], Visited::default());
        while let Some(ty) = pending.pop().map(|ty| self.store.peek(ty)) {
            if as_var(ty).is_some_and(|var| !self.is_visible(var)) {
                return true;
            }
            if let Some((_, args)) = ty.as_class().filter(|_| ty.has_vars() && visited.enter(ty)) {
                pending.extend(args);
            }
        }
        false
    }

    /// A hidden variable takes its least value if no signature pays for it, or else its greatest.
    fn settle(&mut self, var: Var) -> Option<Choice<'a>> {
        let var = as_var(self.store.peek(self.store.ty(var)))?;
        if self.is_visible(var) {
            let is_due = self.agenda.phase == Phase::Witnesses && self.is_bound(var);
            return is_due.then(|| self.greatest_first(var));
        }
        if self.has_lower_bounds(var) {
            let choice = self.greatest_first(var);
            let least = choice.alternatives.clone();
            return Some(choice.after_gently(&least[1..]));
        }
        let is_due = match self.agenda.phase {
            Phase::Bounded => self.upper(var).has_vars(),
            phase => phase == Phase::Witnesses,
        };
        is_due.then(|| self.greatest_first(var).or_else(Rest::Witness(var)))
    }
}
