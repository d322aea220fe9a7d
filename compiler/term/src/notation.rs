//! Where operators stand and how tightly they bind, here as in Java.

use fgj_types::Operator;

/// From the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    /// `?:` and lambdas.
    Loosest,
    Equality,
    /// With `instanceof`.
    Relational,
    Additive,
    Multiplicative,
    /// With casts.
    Unary,
    Primary,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// It binds to the left, so its right operand needs the second precedence.
    Infix(Precedence, Precedence),
    Prefix,
    /// Like `Math.max(a, b)`.
    Call,
}

impl Notation {
    pub fn of(operator: Operator) -> Self {
        use Operator::*;
        use Precedence::*;
        match operator {
            Equal | NotEqual => Notation::Infix(Equality, Relational),
            Less | LessOrEqual | Greater | GreaterOrEqual => Notation::Infix(Relational, Additive),
            Add | Subtract => Notation::Infix(Additive, Multiplicative),
            Multiply | Divide | Remainder => Notation::Infix(Multiplicative, Unary),
            Negate | Not | ToInt | ToDouble => Notation::Prefix,
            ValueOf | Max | Min | Abs | Sqrt | Pow | Floor | Ceil => Notation::Call,
        }
    }

    pub fn precedence(self) -> Precedence {
        match self {
            Notation::Infix(precedence, _) => precedence,
            Notation::Prefix => Precedence::Unary,
            Notation::Call => Precedence::Primary,
        }
    }
}
