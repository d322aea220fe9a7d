//! Java's operators and native methods, each at one type, and how they are written.

use super::model::{BOOL, DOUBLE, INT, STRING, Type};

/// How tightly an expression binds, as in Java.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Any,
    Or,
    And,
    Equality,
    Comparison,
    Sum,
    Product,
    Unary,
    Cast,
    Primary,
}

#[derive(PartialEq)]
pub struct Operation {
    /// With `_` for each operand.
    pub text: &'static str,
    pub precedence: Precedence,
    /// Each with the least precedence that needs no parentheses there.
    pub operands: &'static [(Type, Precedence)],
    pub result: Type,
}

pub const AND_ALSO: &str = "_ && _";

macro_rules! operations {
    ($($text:literal $own:ident ($($ty:ident $least:ident),*) $result:ident;)*) => {
        &[$(Operation {
            text: $text,
            precedence: Precedence::$own,
            operands: &[$(($ty, Precedence::$least)),*],
            result: $result,
        }),*]
    };
}

/// They keep clear of what the manual lists as different from Java. Numbers stay small, and one
/// side of `==` is never boxed.
pub static OPERATIONS: &[Operation] = operations! {
    "_ + _" Sum (INT Sum, INT Product) INT;
    "_ - _" Sum (INT Sum, INT Product) INT;
    "_ * _ % 97" Product (INT Product, INT Unary) INT;
    "_ / _" Product (INT Product, INT Unary) INT;
    "-_" Unary (INT Cast) INT;
    "_ < _" Comparison (INT Sum, INT Sum) BOOL;
    "_ >= _" Comparison (INT Sum, INT Sum) BOOL;
    "_ % 2 == 0" Equality (INT Product) BOOL;
    "_ != !_" Equality (BOOL Equality, BOOL Unary) BOOL;
    "_ && _" And (BOOL And, BOOL Equality) BOOL;
    "_ || _" Or (BOOL Or, BOOL And) BOOL;
    "!_" Unary (BOOL Unary) BOOL;
    "Math.max(_, _)" Primary (INT Any, INT Any) INT;
    "_ + _" Sum (DOUBLE Sum, INT Product) DOUBLE;
    "_ - _" Sum (DOUBLE Sum, DOUBLE Product) DOUBLE;
    "_ / 2.0" Product (INT Product) DOUBLE;
    "(double) _" Unary (INT Unary) DOUBLE;
    "(int) (_ * 1.5)" Unary (DOUBLE Product) INT;
    "Math.abs(_)" Primary (DOUBLE Any) DOUBLE;
    "_ <= _" Comparison (INT Sum, DOUBLE Sum) BOOL;
    "_ + _" Sum (STRING Sum, STRING Product) STRING;
    "_ + _" Sum (STRING Sum, DOUBLE Product) STRING;
    "_ + _" Sum (STRING Sum, BOOL Product) STRING;
    "_ + _" Sum (INT Sum, STRING Product) STRING;
    "String.valueOf(_)" Primary (INT Any) STRING;
    "_.toUpperCase()" Primary (STRING Primary) STRING;
    "_.length()" Primary (STRING Primary) INT;
    "_.equals(_)" Primary (STRING Primary, STRING Any) BOOL;
};

impl Operation {
    pub fn params(&self) -> Vec<Type> {
        self.operands.iter().map(|(ty, _)| ty.clone()).collect()
    }
}
