//! An explanation as text. Of Unify's branches it has the one that decides.

use std::fmt::{self, Display, Formatter};

use super::Explanation;
use super::account::{Action, Branch, Ending, Group, Move, OrConstraint, Run, Shortfall, Solution};

impl Display for Explanation {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let Some(groups) = &self.groups else { return Ok(()) };
        writeln!(f, "Groups, in the order of inference")?;
        for (group, number) in groups.iter().zip(1..) {
            writeln!(f, "  {number}. {}", group.name)?;
        }
        if let Some(position) = self.fell_short_at {
            let (group, number) = (&groups[position], position + 1);
            writeln!(
                f,
                "\nThe program is well typed, but the paper's algorithm falls short at group {number}."
            )?;
            group.shortfall.iter().try_for_each(|shortfall| shortfall.fmt(f))?;
            writeln!(
                f,
                "So each group is shown alone, with the default solver's signatures for the others."
            )?;
        }
        let mut shown = groups
            .iter()
            .zip(1..)
            .filter(|(group, _)| group.run.is_some() || !group.adopted.is_empty());
        shown.try_for_each(|(group, number)| {
            write!(f, "\n== Group {number}: {} ==\n{group}", group.name)
        })
    }
}

impl Display for Group {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.run.iter().try_for_each(|run| run.fmt(f))?;
        if let Some(shortfall) = &self.shortfall {
            write!(f, "\nThe algorithm falls short here.\n{shortfall}")?;
        }
        if !self.adopted.is_empty() {
            writeln!(f, "\nGoing on with the default solver's")?;
        }
        self.adopted.iter().try_for_each(|signature| writeln!(f, "    {signature}"))
    }
}

impl Display for Shortfall {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "  {}\n  {}", self.gap.sentence(), self.detail)
    }
}

impl Display for Run {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if !self.assumptions.is_empty() {
            writeln!(f, "\nAssumptions (small letters are type variables)")?;
        }
        self.assumptions.iter().try_for_each(|assumption| writeln!(f, "  {assumption}"))?;
        writeln!(f, "\nConstraints (⋖ is a subtype of, ≐ equals)")?;
        self.constraints.iter().try_for_each(|or| or.fmt(f))?;
        match self.ending {
            Ending::Solved(ref solution) => {
                writeln!(f, "\nUnify")?;
                self.branches.last().map_or(Ok(()), |branch| branch.fmt(f))?;
                solution.fmt(f)
            }
            Ending::Unfinished => writeln!(f, "\nUnify did not finish."),
            Ending::NoSolution { furthest: None } => writeln!(f, "\nUnify has no solution."),
            Ending::NoSolution { furthest: Some(position) } => {
                writeln!(f, "\nUnify has no solution. This branch gets furthest:")?;
                self.branches[position].fmt(f)
            }
        }
    }
}

impl Display for OrConstraint {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "  {}: {}", self.location, self.source)?;
        if self.alternatives.is_empty() {
            writeln!(f, "      an or-constraint with no alternative")?;
        }
        self.alternatives.iter().enumerate().try_for_each(|(position, alternative)| {
            let lead = if position == 0 { "  " } else { "or" };
            let class = alternative.class.as_ref().map(|class| format!("in {class}: "));
            writeln!(f, "   {lead} {}{}", class.unwrap_or_default(), alternative.constraints)
        })
    }
}

impl Display for Branch {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for pick in &self.picks {
            writeln!(f, "  For {}, take the alternative in {}.", pick.source, pick.class)?;
        }
        let mut last_step = 0;
        for next @ Move { step, .. } in &self.moves {
            if last_step == 3 && *step < 3 {
                writeln!(f, "  Step 4: the set has changed, so back to step 1")?;
            }
            if std::mem::replace(&mut last_step, *step) != *step {
                writeln!(f, "  Step {step}")?;
            }
            next.fmt(f)?;
        }
        match self.omitted {
            0 => Ok(()),
            more => writeln!(f, "    … and {more} more"),
        }
    }
}

impl Display for Move {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let mut line = |rule: &str, text: &str| writeln!(f, "    {rule:<10} {text}");
        let premises = self.premises.join(", ");
        match &self.action {
            Action::Rule { name, conclusion } => {
                line(&format!("({name})"), &format!("{premises}  ⟹  {}", or_nothing(conclusion)))
            }
            Action::Subst => line("(subst)", &premises),
            Action::Choice { name, alternatives, taken } => {
                line(name, &format!("{premises}  ⟹  {}", alternatives.join("  or  ")))?;
                let take = format!("take {}", alternatives[*taken]);
                match taken {
                    0 if alternatives.len() == 1 => Ok(()),
                    0 => line("", &take),
                    _ => line("", &format!("{take}, as what is before it led to no completion")),
                }
            }
            Action::Failure { reason } => line("fails", &format!("{premises}: {reason}")),
        }
    }
}

impl Display for Solution {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "  Solved form\n    {}", or_nothing(&self.solved_form.join(", ")))?;
        if !self.signatures.is_empty() {
            writeln!(f, "  Step 6")?;
        }
        for (variable, parameter) in &self.generalized {
            writeln!(f, "    {variable} becomes the type parameter {parameter}")?;
        }
        self.signatures.iter().try_for_each(|signature| writeln!(f, "    {signature}"))
    }
}

fn or_nothing(constraints: &str) -> &str {
    if constraints.is_empty() { "nothing" } else { constraints }
}
