//! A run of the algorithm as plain data, with types and constraints written in the paper's notation.

use fgj_source::Span;

/// Methods that are inferred in one go, or the main expression.
pub struct Group {
    /// Such as `List.map, List.concat`.
    pub name: String,
    /// Missing if the explanation is about another group.
    pub run: Option<Run>,
    /// Why the algorithm has no solution here, though the program is well typed.
    pub shortfall: Option<Shortfall>,
    /// After a shortfall anywhere: the default solver's signatures, which the other groups see.
    pub adopted: Vec<String>,
}

impl Group {
    pub(crate) fn named(name: String) -> Group {
        Group { name, run: None, shortfall: None, adopted: Vec::new() }
    }
}

pub struct Shortfall {
    pub gap: Gap,
    /// A sentence on how this program meets it.
    pub detail: String,
}

/// A way in which the algorithm misses typings that the paper's rules allow.
#[derive(Clone, Copy)]
pub enum Gap {
    SuperclassFirst,
    RecursionAcrossClasses,
    CycleOfNames,
    MergedVariables,
    RecursiveTypeArguments,
    Combinations,
}

impl Gap {
    /// As docs/paper.md has it.
    pub fn sentence(self) -> &'static str {
        match self {
            Gap::SuperclassFirst => {
                "FJType fixes a superclass's signature before it sees the overrides."
            }
            Gap::RecursionAcrossClasses => "Classes may not call each other in a cycle.",
            Gap::CycleOfNames => "The call graph goes by name.",
            Gap::MergedVariables => "Step 5 merges every leftover `a ⋖ b`.",
            Gap::RecursiveTypeArguments => {
                "A call within a group passes its type parameters on unchanged."
            }
            Gap::Combinations => "Unify tries every combination of alternatives.",
        }
    }
}

/// FJType and Unify at work on one group.
pub struct Run {
    /// The type that each method is assumed to have, such as `Pair<X, Y>.setfst : (a) -> b`.
    pub assumptions: Vec<String>,
    pub constraints: Vec<OrConstraint>,
    /// In the order that they were tried: the first few, and the one that `ending` names.
    pub branches: Vec<Branch>,
    /// How many branches were followed to their end.
    pub branch_count: usize,
    pub ending: Ending,
}

/// The constraints from one place.
pub struct OrConstraint {
    pub span: Span,
    /// `pair.fgj:3:14`
    pub location: String,
    /// What stands there, such as `return this.fst`.
    pub source: String,
    pub alternatives: Vec<Alternative>,
}

pub struct Alternative {
    /// The class whose field or method this alternative takes to be meant.
    pub class: Option<String>,
    pub constraints: String,
}

/// One way through Unify's choices.
pub struct Branch {
    /// Its place among all branches tried, from 1.
    pub number: usize,
    /// What it takes of each or-constraint that has several alternatives.
    pub picks: Vec<Pick>,
    /// The set of constraints that those picks give.
    pub start: Vec<String>,
    pub moves: Vec<Move>,
    /// How many more moves there were.
    pub omitted: usize,
}

pub struct Pick {
    pub span: Span,
    pub source: String,
    pub class: String,
}

/// One thing that Unify does to the set.
pub struct Move {
    /// Which of the steps 1 to 5 it belongs to.
    pub step: u8,
    pub premises: Vec<String>,
    pub action: Action,
    /// The constraints that are no longer in the set, and those that are new in it.
    pub leaving: Vec<String>,
    pub entering: Vec<String>,
}

pub enum Action {
    /// A rule such as (adapt). Its conclusion may be empty.
    Rule {
        name: &'static str,
        conclusion: String,
    },
    /// The premise `a ≐ T` replaces `a` everywhere else.
    Subst,
    Choice {
        name: &'static str,
        alternatives: Vec<String>,
        taken: usize,
    },
    Failure {
        reason: &'static str,
    },
}

pub enum Ending {
    /// The last of the branches is solved, and its solution stands.
    Solved(Solution),
    /// `furthest` is the position of the branch that got furthest, if there was any to try.
    NoSolution { furthest: Option<usize> },
    /// The time or the patience ran out.
    Unfinished,
}

/// The solved form, and what step 6 makes of it.
pub struct Solution {
    pub solved_form: Vec<String>,
    /// Each variable that is left, and the type parameter that it becomes.
    pub generalized: Vec<(String, String)>,
    /// Such as `Pair.setfst: <Z> (Z) -> Pair<Z, Y>`.
    pub signatures: Vec<String>,
}
