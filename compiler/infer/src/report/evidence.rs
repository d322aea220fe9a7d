//! What speaks for a suspect's being the mistake, and how much.
//!
//! The points only put the suspects in order. docs/errors.md says how well they do.

use fgj_types::ExprKind;

use super::clash::Clarity;
use super::suspects::Part;
use super::trial::Verdict;

/// The kind of mistake that a mend undoes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slip {
    /// A number is of the wrong class, or in quotes.
    Conversion,
    /// Those around a cast are missing.
    Parentheses,
    /// Two arguments are swapped.
    Order,
    /// A `new` around a value is missing.
    Wrapper,
    /// A call or a field access after a value is missing.
    Call,
    /// One of these two is there, and should not be.
    Surplus,
    /// The wrong one is named.
    Variable,
    Member,
    Class,
    /// One is missing.
    Cast,
}

/// How well a mend goes with the text around it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fit {
    pub slip: Slip,
    /// It uses a variable, member or class that the program declares and never uses.
    pub takes_up: bool,
    /// It removes the only use of one.
    pub abandons: bool,
    /// The name that it writes is spelt nearly as the old one, or is that of the method it is in.
    pub is_alike: bool,
}

impl Fit {
    /// A mend counts for less the more often one of its kind works by chance.
    pub fn points(self) -> i32 {
        let slip = match self.slip {
            Slip::Conversion | Slip::Parentheses => 16,
            Slip::Order => 14,
            Slip::Wrapper | Slip::Variable => 8,
            Slip::Call | Slip::Surplus => 7,
            Slip::Member | Slip::Class => 6,
            Slip::Cast => 0,
        };
        slip + 6 * i32::from(self.takes_up) + 3 * i32::from(self.is_alike)
            - 5 * i32::from(self.abandons)
    }

    /// Many names have the right type. One is only worth suggesting if more speaks for it.
    pub fn is_worth_suggesting(self) -> bool {
        !matches!(self.slip, Slip::Member | Slip::Class) || self.takes_up || self.is_alike
    }
}

/// All that is known of a suspect without which the conflict goes away.
#[derive(Clone, Copy)]
pub(super) struct Evidence<'a> {
    pub part: Part<'a>,
    /// Of the trial without it.
    pub verdict: Verdict,
    /// That of its clash with the types that the rest of the program then has.
    pub clarity: Clarity,
    /// The uses outside the conflict of its method, if that had a signature before the conflict.
    pub supporters: usize,
    /// The first mend that works, and the verdict of its trial.
    pub mend: Option<(Fit, Verdict)>,
}

impl Evidence<'_> {
    pub fn points(&self) -> i32 {
        let few = |count: usize| count.min(4) as i32;
        let part = match self.part {
            // It only hands on the types of its branches, which are suspects too.
            Part::Value(expr) if is_compound(expr.kind) => -6,
            Part::Value(_) | Part::Site(_) => 0,
            Part::Creation(_) => -2,
            Part::Declaration => -6,
        };
        let clarity = match self.clarity {
            Clarity::Vague => -3,
            Clarity::Indirect => -2,
            Clarity::Chosen => -1,
            Clarity::Plain => 0,
        };
        let verdict = self.mend.map_or(self.verdict, |(_, verdict)| verdict);
        part + clarity + self.mend.map_or(0, |(fit, _)| fit.points())
            - 20 * few(self.verdict.objectors)
            - few(self.supporters)
            - few(verdict.changed)
            - 2 * verdict.vague_results as i32
    }
}

fn is_compound(kind: ExprKind) -> bool {
    matches!(kind, ExprKind::Conditional { .. } | ExprKind::Sequence { .. } | ExprKind::Let { .. })
}
