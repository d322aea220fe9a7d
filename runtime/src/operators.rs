//! The operators, for both evaluators. They are Java's, with `long` for `Int`.

use std::cmp::Ordering;
use std::rc::Rc;

use fgj_source::limits;
use fgj_term::Primitive::{self, Bool, Double, Int};
use fgj_term::Text;
use fgj_types::Operator::{self, *};

use crate::fault::Fault;

/// The operands have the classes of one of the operator's rows.
pub(crate) fn apply<'a>(
    operator: Operator,
    operands: &[Primitive],
) -> Result<Primitive, Fault<'a>> {
    Ok(match (operator, operands) {
        (ValueOf, [value]) => Primitive::String(text(value)),
        (Not, &[Bool(a)]) => Bool(!a),
        (Negate, &[Int(a)]) => Int(a.wrapping_neg()),
        (Abs, &[Int(a)]) => Int(a.wrapping_abs()),
        (ToInt, &[Int(a)]) => Int(a),
        (_, [a]) => on_double(operator, widen(a)),
        (_, &[Int(a), Int(b)]) if operator != Pow => {
            on_ints(operator, a, b).ok_or(Fault::DivisionByZero)?
        }
        (_, [a @ (Int(_) | Double(_)), b @ (Int(_) | Double(_))]) => {
            on_doubles(operator, widen(a), widen(b))
        }
        (Add, [a, b]) => {
            let (a, b) = (text(a), text(b));
            if a.as_str().len() + b.as_str().len() > limits::LIVE_DATA {
                return Err(Fault::TooMuchData);
            }
            Primitive::String(Rc::new(a.concat(&b)))
        }
        (Equal | NotEqual, [a, b]) => Bool((a.literal() == b.literal()) == (operator == Equal)),
        _ => no_row(operator),
    })
}

/// `None` for a division by zero. `Math.pow` takes its operands as doubles.
#[inline(always)]
pub(crate) fn on_ints(operator: Operator, a: i64, b: i64) -> Option<Primitive> {
    Some(Int(match operator {
        Add => a.wrapping_add(b),
        Subtract => a.wrapping_sub(b),
        Multiply => a.wrapping_mul(b),
        Divide | Remainder if b == 0 => return None,
        Divide => a.wrapping_div(b),
        Remainder => a.wrapping_rem(b),
        Max => a.max(b),
        Min => a.min(b),
        _ => return Some(Bool(compare(operator, Some(a.cmp(&b))))),
    }))
}

#[inline(always)]
pub(crate) fn on_doubles(operator: Operator, a: f64, b: f64) -> Primitive {
    Double(match operator {
        Add => a + b,
        Subtract => a - b,
        Multiply => a * b,
        Divide => a / b,
        Remainder => a % b,
        // Unlike Rust's, Java's keep a NaN, and put -0.0 below 0.0.
        Max | Min if a.is_nan() || b.is_nan() => f64::NAN,
        Max => std::cmp::max_by(a, b, f64::total_cmp),
        Min => std::cmp::min_by(a, b, f64::total_cmp),
        // IEEE 754 has 1 for these.
        Pow if a.abs() == 1.0 && !b.is_finite() => f64::NAN,
        Pow => a.powf(b),
        _ => return Bool(compare(operator, a.partial_cmp(&b))),
    })
}

fn on_double(operator: Operator, a: f64) -> Primitive {
    Double(match operator {
        Negate => -a,
        Abs => a.abs(),
        Sqrt => a.sqrt(),
        Floor => a.floor(),
        Ceil => a.ceil(),
        ToDouble => a,
        ToInt => return Int(a as i64),
        _ => no_row(operator),
    })
}

/// There is no order if one number is a NaN.
#[inline(always)]
pub(crate) fn compare(operator: Operator, order: Option<Ordering>) -> bool {
    order.map_or(operator == NotEqual, |order| match operator {
        Equal => order.is_eq(),
        NotEqual => order.is_ne(),
        Less => order.is_lt(),
        LessOrEqual => order.is_le(),
        Greater => order.is_gt(),
        GreaterOrEqual => order.is_ge(),
        _ => no_row(operator),
    })
}

fn widen(number: &Primitive) -> f64 {
    match *number {
        Int(value) => value as f64,
        Double(value) => value,
        _ => unreachable!("the operand is a number"),
    }
}

fn text(value: &Primitive) -> Rc<Text> {
    match value {
        Primitive::String(text) => text.clone(),
        _ => text(&Primitive::string(value.literal().to_string())),
    }
}

#[cold]
fn no_row(operator: Operator) -> ! {
    unreachable!("{operator:?} has no row for these operands")
}
