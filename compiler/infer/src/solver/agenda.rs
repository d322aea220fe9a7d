//! Which choice to make next. The order is what makes the first solution the preferred one.
//!
//! The constraints are in solved form when every site has its declaration and no variable has a
//! lower bound. A variable that a signature reaches is *visible*, and then becomes a type parameter.
//! Any other is *hidden*, and needs one value that does the signatures no harm.

use super::choice::Choice;
use super::scope::StageId;
use super::store::Var;
use super::visible::Roots;
use super::{Changes, Solver};

/// The passes over one stage, in order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Phase {
    /// After a restart, the sites of any stage that have run out of meanings.
    #[default]
    Urgent,
    Families,
    Declarations,
    /// Under `--strict`, the paper's rules on recursion.
    Cycles,
    /// The parameters of overridden methods, to keep them wide.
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
    /// The phase's place in its list: of sites, casts, variables or types reached.
    cursor: usize,
    twins: usize,
    suspects: usize,
    /// The mark that the current walk over the signatures leaves, and where its types start.
    pub mark: u32,
    pub walk_start: usize,
    walk_began: Changes,
    /// When the current pass over all stages began.
    sweep_began: Changes,
}

/// What a look at one item of a phase finds.
pub(super) enum Finding<'a> {
    /// The item is looked at again afterwards.
    Needs(Choice<'a>),
    /// The item is not, whichever alternative is taken.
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
            if let Some(&image) = self.suspects.get(self.agenda.suspects) {
                match self.exactness_choice(image) {
                    None => self.agenda.suspects += 1,
                    choice => return choice,
                }
            } else if let Some(&image) = self.twins.get(self.agenda.twins) {
                match self.twin_choice(image) {
                    None => self.agenda.twins += 1,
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
                    None if self.next_phase() => {}
                    None => return self.refuse_shadowed_classes(),
                }
            }
        }
    }

    /// Gives nothing at the end of the phase.
    fn look(&mut self) -> Option<Finding<'a>> {
        let Agenda { phase, cursor, stage, walk_began, .. } = self.agenda;
        let is_last = stage + 1 == self.stages.len();
        let is_disturbed = self.changes.visible != walk_began.visible;
        let (stage, reached) = (&self.stages[stage], self.walks.reached.get(cursor).copied());
        Some(match phase {
            Phase::Urgent => {
                let site = *self.urgent.get(cursor)?;
                self.family_choice(site).or_else(|| self.declaration_choice(site)).into()
            }
            Phase::Families => self.family_choice(*stage.sites.get(cursor)?).into(),
            Phase::Declarations => self.declaration_choice(*stage.sites.get(cursor)?).into(),
            Phase::Cycles if !self.rules.strict || !is_last || cursor > 0 => return None,
            Phase::Cycles => Finding::Offers(self.restrict_cycles()),
            Phase::Widths => self.keep_wide(reached?),
            Phase::Floors => self.expose(reached?, cursor, Self::above_a_type).into(),
            Phase::Edges => self.expose(reached?, cursor, Self::above_anything).into(),
            Phase::Parameters => self.widen_parameter(reached?),
            Phase::Narrowed => self.expose(reached?, cursor, Self::in_narrowed_result).into(),
            Phase::Generics => self.use_written_generics(reached?),
            Phase::Casts => self.make_upcast(*stage.casts.get(cursor)?),
            Phase::Hidden | Phase::Bounded | Phase::Witnesses if is_disturbed => return None,
            Phase::Hidden => self.settle(*stage.variables.get(cursor)?, |_| false).into(),
            // An error message should show no type that nothing in the program asks for.
            Phase::Bounded | Phase::Witnesses if self.observations.is_some() => return None,
            Phase::Bounded => {
                self.settle(*stage.variables.get(cursor)?, |upper| upper.has_vars()).into()
            }
            Phase::Witnesses => self.settle(*stage.variables.get(cursor)?, |_| true).into(),
        })
    }

    /// False after the last phase of the last stage.
    fn next_phase(&mut self) -> bool {
        use Phase::*;
        let Agenda { phase, walk_began, stage, .. } = self.agenda;
        let is_stale = self.changes.all != walk_began.all;
        let is_disturbed = self.changes.visible != walk_began.visible;
        let is_bound = |&var: &Var| self.store[var].binding.is_some();
        self.begin(match phase {
            Urgent => Families,
            Families => Declarations,
            Declarations => Cycles,
            Cycles if self.stages[stage].variables.iter().all(is_bound) => {
                return self.next_stage();
            }
            Cycles => Widths,
            Widths => Floors,
            Floors => Edges,
            Edges | Parameters | Narrowed | Generics if is_stale => Edges,
            Edges => Parameters,
            Parameters => Narrowed,
            Narrowed => Generics,
            Generics => Casts,
            Casts => Hidden,
            Hidden | Bounded | Witnesses if is_disturbed => Edges,
            Hidden => Bounded,
            Bounded => Witnesses,
            Witnesses => return self.next_stage(),
        });
        true
    }

    /// A later stage can reach an earlier one through a cycle, so the last pass changes nothing.
    fn next_stage(&mut self) -> bool {
        if self.agenda.stage + 1 < self.stages.len() {
            self.agenda.stage += 1;
        } else if self.stages.len() > 1 && self.changes.all != self.agenda.sweep_began.all {
            self.agenda.stage = 0;
            self.agenda.sweep_began = self.changes;
        } else {
            return false;
        }
        self.agenda.mark = 0;
        self.begin(Phase::Families);
        true
    }

    fn begin(&mut self, phase: Phase) {
        let (stage, start) = (StageId::from_usize(self.agenda.stage), self.walks.reached.len());
        let roots = match phase {
            Phase::Widths if self.rules.prefers => Some(Roots::OverriddenParameters),
            Phase::Floors | Phase::Edges => Some(Roots::Signatures),
            Phase::Parameters => Some(Roots::Parameters),
            Phase::Narrowed => Some(Roots::NarrowedResults),
            _ => None,
        };
        if let Some(Roots::Signatures) = roots {
            let (mark, walk_began) = (self.walks.new_mark(), self.changes);
            self.agenda = Agenda { mark, walk_start: start, walk_began, ..self.agenda };
        }
        self.agenda.phase = phase;
        self.agenda.cursor = match phase {
            Phase::Generics => self.agenda.walk_start,
            _ if phase == Phase::Widths || roots.is_some() => start,
            _ => 0,
        };
        roots.into_iter().for_each(|roots| self.reach(stage, roots));
    }
}
