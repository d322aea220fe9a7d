//! The native methods that Java overloads. Each has a table of types in place of one signature.
//!
//! The rows of a table never overlap, as native classes have no subclasses. So the values of the
//! operands say which row is meant, and evaluation needs no types.

use crate::Native::{self, Bool, Double, Int, String};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    /// Adds or concatenates.
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Negate,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    Not,
    /// `(int) e`
    ToInt,
    /// `(double) e`
    ToDouble,
    /// `String.valueOf`
    ValueOf,
    Max,
    Min,
    Abs,
    Sqrt,
    Pow,
    Floor,
    Ceil,
}

/// One type of an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Row {
    pub operands: &'static [Native],
    pub result: Native,
}

macro_rules! rows {
    ($($($operand:ident)+ => $result:ident),+ $(,)?) => {
        &[$(Row { operands: &[$($operand),+], result: $result }),+]
    };
}

impl Operator {
    /// In the order in which inference prefers them, so like operands come before mixed ones.
    pub fn rows(self) -> &'static [Row] {
        use Operator::*;
        match self {
            Add => rows![
                Int Int => Int, Double Double => Double, String String => String,
                Int Double => Double, Double Int => Double,
                String Int => String, String Double => String, String Bool => String,
                Int String => String, Double String => String, Bool String => String,
            ],
            Subtract | Multiply | Divide | Remainder | Max | Min => rows![
                Int Int => Int, Double Double => Double, Int Double => Double, Double Int => Double,
            ],
            Less | LessOrEqual | Greater | GreaterOrEqual => rows![
                Int Int => Bool, Double Double => Bool, Int Double => Bool, Double Int => Bool,
            ],
            Equal | NotEqual => rows![
                Int Int => Bool, Double Double => Bool, String String => Bool, Bool Bool => Bool,
                Int Double => Bool, Double Int => Bool,
            ],
            Negate | Abs => rows![Int => Int, Double => Double],
            Not => rows![Bool => Bool],
            ToInt => rows![Double => Int, Int => Int],
            ToDouble => rows![Int => Double, Double => Double],
            ValueOf => rows![Int => String, Double => String, Bool => String, String => String],
            Sqrt | Floor | Ceil => rows![Double => Double, Int => Double],
            Pow => rows![
                Double Double => Double, Double Int => Double,
                Int Double => Double, Int Int => Double,
            ],
        }
    }

    /// The operator that a native method of this name applies to its receiver and its arguments. The
    /// conversions of a `String` are none, as they parse it.
    pub fn of_native_method(name: &str) -> Option<Self> {
        use Operator::*;
        Some(match name {
            "add" | "concat" => Add,
            "sub" => Subtract,
            "mult" => Multiply,
            "div" => Divide,
            "rem" => Remainder,
            "negate" => Negate,
            "not" => Not,
            "eq" => Equal,
            "lt" => Less,
            "le" => LessOrEqual,
            "gt" => Greater,
            "ge" => GreaterOrEqual,
            "sqrt" => Sqrt,
            "toInt" => ToInt,
            "toDouble" => ToDouble,
            "toString" => ValueOf,
            _ => return None,
        })
    }

    /// As it is written.
    pub fn name(self) -> &'static str {
        use Operator::*;
        match self {
            Add => "+",
            Subtract | Negate => "-",
            Multiply => "*",
            Divide => "/",
            Remainder => "%",
            Less => "<",
            LessOrEqual => "<=",
            Greater => ">",
            GreaterOrEqual => ">=",
            Equal => "==",
            NotEqual => "!=",
            Not => "!",
            ToInt => "(int)",
            ToDouble => "(double)",
            ValueOf => "String.valueOf",
            Max => "Math.max",
            Min => "Math.min",
            Abs => "Math.abs",
            Sqrt => "Math.sqrt",
            Pow => "Math.pow",
            Floor => "Math.floor",
            Ceil => "Math.ceil",
        }
    }
}
