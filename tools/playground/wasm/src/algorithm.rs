//! The paper's algorithm at work: the account from which `fgj explain` makes its text.

use fgj_paper::account::{Action, Branch, Ending, Move, OrConstraint, Run};
use serde_json::{Value, json};

use crate::Answer;
use crate::subject::Subject;

impl Subject<'_, '_> {
    pub fn algorithm(&self, method: Option<&str>) -> Answer {
        let outcome = self.analysis.compilation.explain(method, self.budget);
        let explanation = outcome.value.ok_or(outcome.diagnostics)?;
        let groups = explanation.groups.iter().flatten().map(|group| {
            let shortfall = group.shortfall.as_ref();
            json!({
                "name": group.name,
                "run": group.run.as_ref().map(|run| self.run(run)),
                "shortfall": shortfall.map(|why| format!("{} {}", why.gap.sentence(), why.detail)),
                "adopted": group.adopted,
            })
        });
        let failure = explanation.failure.as_ref().map(|why| self.places.problem(why));
        Ok(json!({
            "groups": Value::from_iter(groups),
            "fellShortAt": explanation.fell_short_at,
            "failure": failure,
        }))
    }

    fn run(&self, run: &Run) -> Value {
        let ending = match &run.ending {
            Ending::Solved(solution) => json!({
                "kind": "solved",
                "solvedForm": solution.solved_form,
                "generalized": solution.generalized,
                "signatures": solution.signatures,
            }),
            Ending::NoSolution { furthest } => {
                json!({ "kind": "noSolution", "furthest": furthest })
            }
            Ending::Unfinished => json!({ "kind": "unfinished" }),
        };
        json!({
            "assumptions": run.assumptions,
            "constraints": Value::from_iter(run.constraints.iter().map(|or| self.constraint(or))),
            "branches": Value::from_iter(run.branches.iter().map(|branch| self.branch(branch))),
            "branchCount": run.branch_count,
            "ending": ending,
        })
    }

    fn constraint(&self, or: &OrConstraint) -> Value {
        let alternatives = or.alternatives.iter().map(|alternative| {
            json!({ "class": alternative.class, "constraints": alternative.constraints })
        });
        let source = self.places.label(or.span, &or.source);
        json!({ "source": source, "alternatives": Value::from_iter(alternatives) })
    }

    fn branch(&self, branch: &Branch) -> Value {
        let picks = branch.picks.iter().map(|pick| {
            json!({ "source": self.places.label(pick.span, &pick.source), "class": pick.class })
        });
        json!({
            "number": branch.number,
            "picks": Value::from_iter(picks),
            "start": branch.start,
            "moves": Value::from_iter(branch.moves.iter().map(one_move)),
            "omitted": branch.omitted,
        })
    }
}

fn one_move(Move { step, premises, action, leaving, entering }: &Move) -> Value {
    let action = match action {
        Action::Rule { name, conclusion } => {
            json!({ "kind": "rule", "name": name, "conclusion": conclusion })
        }
        Action::Subst => json!({ "kind": "subst", "name": "subst" }),
        Action::Choice { name, alternatives, taken } => {
            json!({ "kind": "choice", "name": name, "alternatives": alternatives, "taken": taken })
        }
        Action::Failure { reason } => {
            json!({ "kind": "failure", "name": "fails", "reason": reason })
        }
    };
    json!({
        "step": step,
        "premises": premises,
        "action": action,
        "leaving": leaving,
        "entering": entering,
    })
}
