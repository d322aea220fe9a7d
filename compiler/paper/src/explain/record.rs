//! Writes down what the search did with one group.

use fgj_source::Sources;
use fgj_types::TyKind;
use rustc_hash::FxHashSet;

use super::account::{self, Action, Branch, Ending, Move, Pick, Run};
use super::notation::{Notation, SHOWN};
use crate::constraint::{Constraint, OrConstraint, SourceKind};
use crate::search::Attempt;
use crate::set::Set;
use crate::solution::Solution;
use crate::unify::{Derivation, Event, Unify};

/// A branch is cut short after this many moves.
const MOVES_SHOWN: usize = 2000;

/// Without a solution, `has_failed` tells a search that has ended from one that was stopped.
pub fn run(attempt: &Attempt, sources: &Sources, has_failed: bool) -> Run {
    let unify = &attempt.unify;
    let notation = Notation::new(&unify.problem, sources);
    let mut derivations: Vec<_> = unify.abandoned.iter().collect();
    let furthest = &unify.longest_failure;
    let ending = match &attempt.solution {
        Some((set, solution)) => {
            derivations.push(&unify.current);
            Ending::Solved(notation.solution(set, solution))
        }
        None if !has_failed => Ending::Unfinished,
        None if furthest.events.is_empty() => Ending::NoSolution { furthest: None },
        None => {
            let position = furthest.earlier.min(derivations.len());
            derivations.extend((position == derivations.len()).then_some(furthest));
            Ending::NoSolution { furthest: Some(position) }
        }
    };
    let constraints = unify.problem.constraints.iter();
    Run {
        assumptions: unify.problem.assumptions.iter().map(|a| notation.assumption(a)).collect(),
        constraints: constraints.filter_map(|or| notation.or_constraint(or)).collect(),
        branches: derivations.into_iter().map(|branch| notation.branch(unify, branch)).collect(),
        branch_count: unify.current.earlier + usize::from(attempt.solution.is_some()),
        ending,
    }
}

impl<'a> Notation<'_, 'a> {
    /// Nothing, for a place that asks for nothing.
    fn or_constraint(&self, or: &OrConstraint<'a>) -> Option<account::OrConstraint> {
        if matches!(&or.alternatives[..], [only] if only.constraints.is_empty()) {
            return None;
        }
        let (span, text) = (or.source.span, self.excerpt(or.source.span));
        let source = match or.source.kind {
            SourceKind::Declaration => format!("the signature of {text}"),
            SourceKind::Override(method) => {
                format!("{text} overrides {}", self.program.method_name(method))
            }
            SourceKind::Return => format!("return {text}"),
            SourceKind::Expr(_) => text,
        };
        let alternatives = or.alternatives.iter().map(|alternative| account::Alternative {
            class: alternative.declared_in.map(|class| self.program.class_name(class).to_owned()),
            constraints: self.alternative(alternative),
        });
        let (location, alternatives) = (self.sources.location(span), alternatives.collect());
        Some(account::OrConstraint { span, location, source, alternatives })
    }

    /// Plays the branch again, as the search keeps only its events and not each set.
    fn branch(&self, unify: &Unify<'_, 'a>, derivation: &Derivation<'a>) -> Branch {
        let choices = self.problem.constraints.iter().zip(&derivation.selection);
        let picks = choices.filter(|(or, _)| or.alternatives.len() > 1).filter_map(|(or, &at)| {
            let class = self.program.class_name(or.alternatives[at].declared_in?).to_owned();
            Some(Pick { span: or.source.span, source: self.excerpt(or.source.span), class })
        });
        let mut set = unify.selected_set(&derivation.selection);
        let start = self.each(&members(&set));
        let moves = derivation.events.iter().take(MOVES_SHOWN).map(|(step, event)| {
            let before = members(&set);
            self.replay(event, &mut set);
            let after = members(&set);
            let (premises, action) = self.action(event);
            let leaving = self.each(&difference(&before, &after));
            let entering = self.each(&difference(&after, &before));
            Move { step: *step, premises, action, leaving, entering }
        });
        Branch {
            number: derivation.earlier + 1,
            picks: picks.collect(),
            start,
            moves: moves.collect(),
            omitted: derivation.events.len().saturating_sub(MOVES_SHOWN),
        }
    }

    fn replay(&self, event: &Event<'a>, set: &mut Set<'a>) {
        match *event {
            Event::Rule(ref step) => set.apply(step),
            Event::Subst(equation @ Constraint::Eq(var, ty)) => {
                set.constraints.retain(|&constraint| constraint != equation);
                set.substitute(&self.program.types, var, ty);
            }
            Event::Chose(ref choice, taken) => {
                set.constraints.retain(|&constraint| Some(constraint) != choice.removed);
                choice.alternatives[taken].iter().for_each(|&constraint| set.add(constraint));
            }
            Event::Subst(Constraint::Sub(..)) | Event::Failed(_) => {}
        }
    }

    /// The premises, and what is done with them.
    fn action(&self, event: &Event<'a>) -> (Vec<String>, Action) {
        match event {
            Event::Rule(step) => {
                let premises = match step.resumed {
                    Some(delayed) => vec![self.delayed(delayed)],
                    None => self.each(&[&step.kept[..], &step.removed].concat()),
                };
                (premises, Action::Rule { name: step.rule, conclusion: self.all(&step.added) })
            }
            Event::Subst(equation) => (self.each(&[*equation]), Action::Subst),
            Event::Chose(choice, taken) => {
                let alternatives = choice.alternatives.iter().map(|set| self.all(set)).collect();
                let action = Action::Choice { name: choice.rule, alternatives, taken: *taken };
                (self.each(&choice.premises), action)
            }
            Event::Failed(clash) => {
                (self.each(&clash.constraints), Action::Failure { reason: clash.reason })
            }
        }
    }

    fn solution(&self, set: &Set<'a>, solution: &Solution<'a>) -> account::Solution {
        let mut solved = set.solved.clone();
        solved.sort_by_key(|(var, _)| if let TyKind::Var(index) = var.kind() { index } else { 0 });
        let equations = solved.into_iter().map(|(var, ty)| Constraint::Eq(var, ty));
        let variables = &solution.generalized;
        let bounds =
            variables.iter().filter_map(|&a| Some(Constraint::Sub(a, set.upper_bound(a)?)));
        let new_generics = solution.signatures.first().map_or(&[][..], |(_, signature)| {
            &signature.generics[signature.generics.len() - variables.len()..]
        });
        let generalized = variables.iter().zip(new_generics);
        let signatures = solution.signatures.iter().map(|&(method, signature)| {
            let signature = self.program.show_signature(self.program[method].class, signature);
            format!("{}: {signature:.SHOWN$}", self.program.method_name(method))
        });
        account::Solution {
            solved_form: self.each(&equations.chain(bounds).collect::<Vec<_>>()),
            generalized: generalized.map(|(&var, g)| (self.ty(var), g.name.to_owned())).collect(),
            signatures: signatures.collect(),
        }
    }

    fn each(&self, constraints: &[Constraint<'a>]) -> Vec<String> {
        constraints.iter().map(|constraint| self.all([constraint])).collect()
    }
}

/// The set as the paper has it, with the solved equations among the rest, and nothing twice.
fn members<'a>(set: &Set<'a>) -> Vec<Constraint<'a>> {
    let solved = set.solved.iter().map(|&(var, ty)| Constraint::Eq(var, ty));
    let mut seen = FxHashSet::default();
    set.constraints.iter().copied().chain(solved).filter(|&member| seen.insert(member)).collect()
}

fn difference<'a>(all: &[Constraint<'a>], without: &[Constraint<'a>]) -> Vec<Constraint<'a>> {
    let without: FxHashSet<_> = without.iter().collect();
    all.iter().filter(|constraint| !without.contains(constraint)).copied().collect()
}
