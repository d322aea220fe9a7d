//! The values and methods of `Bool`, `Int`, `Double` and `String`, for both evaluators.

use std::cmp::Ordering;
use std::rc::Rc;

use fgj_source::limits;
use fgj_syntax::Literal;
use fgj_types::{ClassId, MethodId, Native, Program};

use crate::fault::Fault;

#[derive(Clone, Debug)]
pub(crate) enum Primitive {
    Bool(bool),
    Int(i64),
    Double(f64),
    String(Rc<Text>),
}

#[derive(Debug)]
pub(crate) struct Text {
    pub(crate) utf8: Box<str>,
    code_points: usize,
}

impl Text {
    /// Where the code point at `position` starts, with `position` kept inside the text.
    fn offset(&self, position: i64) -> usize {
        let position = usize::try_from(position).unwrap_or(0).min(self.code_points);
        if self.code_points == self.utf8.len() {
            return position;
        }
        self.utf8.char_indices().nth(position).map_or(self.utf8.len(), |(offset, _)| offset)
    }
}

impl Primitive {
    fn string(text: impl Into<Box<str>>) -> Self {
        let utf8 = text.into();
        Primitive::String(Rc::new(Text { code_points: utf8.chars().count(), utf8 }))
    }

    pub(crate) fn native(&self) -> Native {
        match self {
            Primitive::Bool(_) => Native::Bool,
            Primitive::Int(_) => Native::Int,
            Primitive::Double(_) => Native::Double,
            Primitive::String(_) => Native::String,
        }
    }

    pub(crate) fn literal(&self) -> Literal<'_> {
        match self {
            &Primitive::Bool(value) => Literal::Bool(value),
            &Primitive::Int(value) => Literal::Int(value),
            &Primitive::Double(value) => Literal::Double(value),
            Primitive::String(text) => Literal::String(&text.utf8),
        }
    }
}

impl From<Literal<'_>> for Primitive {
    fn from(literal: Literal) -> Self {
        match literal {
            Literal::Bool(value) => Primitive::Bool(value),
            Literal::Int(value) => Primitive::Int(value),
            Literal::Double(value) => Primitive::Double(value),
            Literal::String(text) => Primitive::string(text),
        }
    }
}

/// The class of each [`Native`], in that order. One that is not imported has no values, and
/// `Object` fills its place.
pub(crate) fn native_classes(program: &Program) -> [ClassId; 4] {
    [Native::Bool, Native::Int, Native::Double, Native::String].map(|native| {
        program.classes.rposition(|class| class.native == Some(native)).unwrap_or(ClassId::OBJECT)
    })
}

/// A method of one or more of the native classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NativeMethod {
    Not,
    And,
    Or,
    Negate,
    Add,
    Sub,
    Mult,
    Div,
    Rem,
    Sqrt,
    CompareTo,
    Eq,
    Lt,
    Le,
    Gt,
    Ge,
    Concat,
    Length,
    Slice,
    IndexOf,
    IsInt,
    IsDouble,
    ToInt,
    ToDouble,
    ToString,
}

impl NativeMethod {
    /// What implements `method`, if a native class declares it as abstract.
    pub(crate) fn of(program: &Program, method: MethodId) -> Option<Self> {
        let method = &program[method];
        if program[method.class].native.is_none() || !method.is_abstract() {
            return None;
        }
        Some(match &program.names[method.name.symbol] {
            "not" => Self::Not,
            "and" => Self::And,
            "or" => Self::Or,
            "negate" => Self::Negate,
            "add" => Self::Add,
            "sub" => Self::Sub,
            "mult" => Self::Mult,
            "div" => Self::Div,
            "rem" => Self::Rem,
            "sqrt" => Self::Sqrt,
            "compareTo" => Self::CompareTo,
            "eq" => Self::Eq,
            "lt" => Self::Lt,
            "le" => Self::Le,
            "gt" => Self::Gt,
            "ge" => Self::Ge,
            "concat" => Self::Concat,
            "length" => Self::Length,
            "slice" => Self::Slice,
            "indexOf" => Self::IndexOf,
            "isInt" => Self::IsInt,
            "isDouble" => Self::IsDouble,
            "toInt" => Self::ToInt,
            "toDouble" => Self::ToDouble,
            "toString" => Self::ToString,
            _ => return None,
        })
    }

    /// The receiver is the first operand. The operands have the classes that the method declares.
    pub(crate) fn apply<'a>(self, operands: &[Primitive]) -> Result<Primitive, Fault<'a>> {
        use Primitive::{Bool, Double, Int, String};
        Ok(match (self, operands) {
            (_, &[Int(a), Int(b)]) => self.on_ints(a, b).ok_or(Fault::DivisionByZero)?,
            (_, &[Double(a), Double(b)]) => self.on_doubles(a, b),
            (_, [String(text), args @ ..]) => self.on_string(text, args)?,
            (Self::Not, &[Bool(a)]) => Bool(!a),
            (Self::And, &[Bool(a), Bool(b)]) => Bool(a && b),
            (Self::Or, &[Bool(a), Bool(b)]) => Bool(a || b),
            (Self::CompareTo, [Bool(a), Bool(b)]) => Int(a.cmp(b) as i64),
            (Self::Negate, &[Int(a)]) => Int(a.wrapping_neg()),
            (Self::Negate, &[Double(a)]) => Double(-a),
            (Self::Sqrt, &[Double(a)]) => Double(a.sqrt()),
            (Self::ToInt, &[Double(a)]) => Int(a as i64),
            (Self::ToDouble, &[Int(a)]) => Double(a as f64),
            (Self::ToString, [value]) => Primitive::string(value.literal().to_string()),
            _ => self.undeclared(),
        })
    }

    /// `None` for a division by zero.
    #[inline(always)]
    pub(crate) fn on_ints(self, a: i64, b: i64) -> Option<Primitive> {
        Some(Primitive::Int(match self {
            Self::Add => a.wrapping_add(b),
            Self::Sub => a.wrapping_sub(b),
            Self::Mult => a.wrapping_mul(b),
            Self::Div | Self::Rem if b == 0 => return None,
            Self::Div => a.wrapping_div(b),
            Self::Rem => a.wrapping_rem(b),
            Self::CompareTo => a.cmp(&b) as i64,
            _ => return Some(self.compare(Some(a.cmp(&b)))),
        }))
    }

    fn on_doubles(self, a: f64, b: f64) -> Primitive {
        // The sign of a NaN depends on the processor, and must not show.
        let canonical = |value: f64| if value.is_nan() { f64::NAN.abs() } else { value };
        match self {
            Self::Add => Primitive::Double(a + b),
            Self::Sub => Primitive::Double(a - b),
            Self::Mult => Primitive::Double(a * b),
            Self::Div => Primitive::Double(a / b),
            Self::CompareTo => Primitive::Int(canonical(a).total_cmp(&canonical(b)) as i64),
            _ => self.compare(a.partial_cmp(&b)),
        }
    }

    fn on_string<'a>(self, text: &Text, args: &[Primitive]) -> Result<Primitive, Fault<'a>> {
        use Primitive::{Bool, Double, Int, String};
        let utf8 = &*text.utf8;
        let not_a_number = |class| Fault::NotANumber { text: utf8.to_owned(), class };
        Ok(match (self, args) {
            (Self::Concat, [String(other)]) => {
                if utf8.len() + other.utf8.len() > limits::LIVE_DATA {
                    return Err(Fault::TooMuchData);
                }
                let code_points = text.code_points + other.code_points;
                String(Rc::new(Text { utf8: [utf8, &other.utf8].concat().into(), code_points }))
            }
            (Self::Length, []) => Int(text.code_points as i64),
            (Self::Slice, &[Int(start), Int(end)]) => {
                Primitive::string(&utf8[text.offset(start)..text.offset(end.max(start))])
            }
            (Self::IndexOf, [String(part)]) => Int(utf8
                .find(&*part.utf8)
                .map_or(-1, |offset| utf8[..offset].chars().count() as i64)),
            // UTF-8 orders text as its code points do.
            (Self::CompareTo, [String(other)]) => Int(utf8.cmp(&other.utf8) as i64),
            (Self::IsInt, []) => Bool(parse_int(utf8).is_some()),
            (Self::IsDouble, []) => Bool(parse_double(utf8).is_some()),
            (Self::ToInt, []) => Int(parse_int(utf8).ok_or_else(|| not_a_number("Int"))?),
            (Self::ToDouble, []) => {
                Double(parse_double(utf8).ok_or_else(|| not_a_number("Double"))?)
            }
            _ => self.undeclared(),
        })
    }

    #[inline(always)]
    fn compare(self, order: Option<Ordering>) -> Primitive {
        Primitive::Bool(order.is_some_and(|order| match self {
            Self::Eq => order.is_eq(),
            Self::Lt => order.is_lt(),
            Self::Le => order.is_le(),
            Self::Gt => order.is_gt(),
            Self::Ge => order.is_ge(),
            _ => self.undeclared(),
        }))
    }

    /// Whether the method overrides one of `Comparable`. Erasure then widens its parameter, so the
    /// argument must be cast to the class of the receiver.
    pub(crate) fn casts_its_argument(self) -> bool {
        matches!(self, Self::CompareTo | Self::Eq | Self::Lt | Self::Le | Self::Gt | Self::Ge)
    }

    #[cold]
    fn undeclared(self) -> ! {
        unreachable!("the library declares no {self:?} for these operands")
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn parse_int(text: &str) -> Option<i64> {
    text.parse().ok().filter(|_| !text.starts_with('+'))
}

/// Takes what `Double.toString` can give, and whole numbers.
fn parse_double(text: &str) -> Option<f64> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let mantissa = unsigned.split(['e', 'E']).next()?;
    let is_number =
        mantissa.splitn(2, '.').all(is_digits) || unsigned == "Infinity" || text == "NaN";
    text.parse().ok().filter(|_| is_number)
}
