//! The methods of `Bool`, `Int`, `Double` and `String`, for both evaluators.

use std::cmp::Ordering;

use fgj_term::Primitive::{self, Bool, Double, Int};
use fgj_term::Text;
use fgj_types::{MethodId, Native, Operator, Program};

use crate::fault::Fault;
use crate::operators;

/// A method of one or more of the native classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NativeMethod {
    /// Does what an operator does, with the receiver as its first operand.
    Operator(Operator),
    And,
    Or,
    CompareTo,
    Equals,
    Length,
    IsEmpty,
    Slice,
    Substring,
    IndexOf,
    Contains,
    StartsWith,
    EndsWith,
    ToLowerCase,
    ToUpperCase,
    IsInt,
    IsDouble,
    ToInt,
    ToDouble,
    ParseInt,
}

impl NativeMethod {
    /// What implements `method`, if a native class declares it as abstract.
    pub(crate) fn of(program: &Program, method: MethodId) -> Option<Self> {
        let method = &program[method];
        let class = program[method.class].native.filter(|_| method.is_abstract())?;
        Some(match &program.names[method.name.symbol] {
            "and" => Self::And,
            "or" => Self::Or,
            "compareTo" => Self::CompareTo,
            "equals" => Self::Equals,
            "length" => Self::Length,
            "isEmpty" => Self::IsEmpty,
            "slice" => Self::Slice,
            "substring" | "substringFrom" => Self::Substring,
            "indexOf" => Self::IndexOf,
            "contains" => Self::Contains,
            "startsWith" => Self::StartsWith,
            "endsWith" => Self::EndsWith,
            "toLowerCase" => Self::ToLowerCase,
            "toUpperCase" => Self::ToUpperCase,
            "isInt" => Self::IsInt,
            "isDouble" => Self::IsDouble,
            "toInt" if class == Native::String => Self::ToInt,
            "toDouble" if class == Native::String => Self::ToDouble,
            "parseInt" => Self::ParseInt,
            name => Self::Operator(Operator::of_native_method(name)?),
        })
    }

    /// The receiver is the first operand. The others have the classes that the method declares, but
    /// for that of `equals`, which is left out unless it is of a native class.
    pub(crate) fn apply<'a>(self, operands: &[Primitive]) -> Result<Primitive, Fault<'a>> {
        Ok(match (self, operands) {
            (Self::Operator(operator), _) => operators::apply(operator, operands)?,
            (Self::And, &[Bool(a), Bool(b)]) => Bool(a && b),
            (Self::Or, &[Bool(a), Bool(b)]) => Bool(a || b),
            (Self::CompareTo, [a, b]) => {
                Int(order(a, b).map_or_else(|| self.undeclared(), |o| o as i64))
            }
            (Self::Equals, [a, b]) => Bool(order(a, b) == Some(Ordering::Equal)),
            (Self::Equals, [_]) => Bool(false),
            (_, [Primitive::String(text), args @ ..]) => self.on_string(text, args)?,
            _ => self.undeclared(),
        })
    }

    fn on_string<'a>(self, text: &Text, args: &[Primitive]) -> Result<Primitive, Fault<'a>> {
        use Primitive::String;
        let (utf8, length) = (text.as_str(), text.code_points());
        let not_a_number = |class| Fault::NotANumber { text: utf8.to_owned(), class };
        let substring = |start, end| match 0 <= start && start <= end && end <= length as i64 {
            true => Ok(Primitive::string(text.slice(start, end))),
            false => Err(Fault::OutOfRange { start, end, length }),
        };
        Ok(match (self, args) {
            (Self::Length, []) => Int(length as i64),
            (Self::IsEmpty, []) => Bool(length == 0),
            (Self::Slice, &[Int(start), Int(end)]) => Primitive::string(text.slice(start, end)),
            (Self::Substring, &[Int(start), Int(end)]) => substring(start, end)?,
            (Self::Substring, &[Int(start)]) => substring(start, length as i64)?,
            (Self::IndexOf, [String(part)]) => Int(utf8
                .find(part.as_str())
                .map_or(-1, |offset| utf8[..offset].chars().count() as i64)),
            (Self::Contains, [String(part)]) => Bool(utf8.contains(part.as_str())),
            (Self::StartsWith, [String(part)]) => Bool(utf8.starts_with(part.as_str())),
            (Self::EndsWith, [String(part)]) => Bool(utf8.ends_with(part.as_str())),
            (Self::ToLowerCase, []) => Primitive::string(utf8.to_lowercase()),
            (Self::ToUpperCase, []) => Primitive::string(utf8.to_uppercase()),
            (Self::IsInt, []) => Bool(parse_int(utf8).is_some()),
            (Self::IsDouble, []) => Bool(parse_double(utf8).is_some()),
            (Self::ToInt, []) => Int(parse_int(utf8).ok_or_else(|| not_a_number("Int"))?),
            (Self::ToDouble, []) => {
                Double(parse_double(utf8).ok_or_else(|| not_a_number("Double"))?)
            }
            (Self::ParseInt, []) => Int(parse_as_java(utf8).ok_or_else(|| not_a_number("Int"))?),
            _ => self.undeclared(),
        })
    }

    #[cold]
    fn undeclared(self) -> ! {
        unreachable!("the library declares no {self:?} for these operands")
    }
}

/// Whether a native method overrides one of `Comparable`. Erasure then widens its parameter, so the
/// argument must be cast to the class of the receiver.
pub(crate) fn casts_its_argument(program: &Program, method: MethodId) -> bool {
    !program[method].overrides.is_empty()
}

/// The total order of one native class.
fn order(a: &Primitive, b: &Primitive) -> Option<Ordering> {
    // The sign of a NaN depends on the processor, and must not show.
    let canonical = |value: f64| if value.is_nan() { f64::NAN.abs() } else { value };
    Some(match (a, b) {
        (Bool(a), Bool(b)) => a.cmp(b),
        (Int(a), Int(b)) => a.cmp(b),
        (&Double(a), &Double(b)) => canonical(a).total_cmp(&canonical(b)),
        // UTF-8 orders text as its code points do.
        (Primitive::String(a), Primitive::String(b)) => a.as_str().cmp(b.as_str()),
        _ => return None,
    })
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn parse_int(text: &str) -> Option<i64> {
    text.parse().ok().filter(|_| !text.starts_with('+'))
}

/// `Long.parseLong` also takes a `+`, and the digits of any script.
fn parse_as_java(text: &str) -> Option<i64> {
    /// The zero of each run of ten digits that fits one `char` of Java 17.
    const ZEROS: &[u32] = &[
        0x0660, 0x06f0, 0x07c0, 0x0966, 0x09e6, 0x0a66, 0x0ae6, 0x0b66, 0x0be6, 0x0c66, 0x0ce6,
        0x0d66, 0x0de6, 0x0e50, 0x0ed0, 0x0f20, 0x1040, 0x1090, 0x17e0, 0x1810, 0x1946, 0x19d0,
        0x1a80, 0x1a90, 0x1b50, 0x1bb0, 0x1c40, 0x1c50, 0xa620, 0xa8d0, 0xa900, 0xa9d0, 0xa9f0,
        0xaa50, 0xabf0, 0xff10,
    ];
    let to_ascii = |character: char| {
        let digit = ZEROS
            .iter()
            .find_map(|&zero| char::from_digit(u32::from(character).checked_sub(zero)?, 10));
        digit.unwrap_or(character)
    };
    text.chars().map(to_ascii).collect::<String>().parse().ok()
}

/// Takes what `Double.toString` can give, and whole numbers.
fn parse_double(text: &str) -> Option<f64> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let mantissa = unsigned.split(['e', 'E']).next()?;
    let is_number =
        mantissa.splitn(2, '.').all(is_digits) || unsigned == "Infinity" || text == "NaN";
    text.parse().ok().filter(|_| is_number)
}
