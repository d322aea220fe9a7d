//! A literal as text, which is also how a value of a native class is printed.

use std::fmt::{self, Display, Formatter, Write};

use crate::Literal;

/// Reads back as the same literal, but for `NaN` and the infinities, which have none.
impl Display for Literal<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match *self {
            Literal::Bool(value) => write!(f, "{value}"),
            Literal::Int(value) => write!(f, "{value}"),
            Literal::Double(value) if value.is_nan() => f.write_str("NaN"),
            Literal::Double(value) => {
                f.write_str(if value.is_sign_negative() { "-" } else { "" })?;
                magnitude(f, value.abs())
            }
            Literal::String(text) => quoted(f, text),
        }
    }
}

/// Rounds to the fewest digits that read back as `value`. Libraries differ in their shortest
/// digits, whereas the Java output can follow this definition exactly.
fn magnitude(f: &mut Formatter, value: f64) -> fmt::Result {
    let mut rounded = (0..17).map(|decimals| format!("{value:.decimals$e}"));
    let scientific = rounded.find(|text| text.parse() == Ok(value)).unwrap_or_default();
    let Some((mantissa, exponent)) = scientific.split_once('e') else {
        return f.write_str("Infinity");
    };
    let digits = mantissa.replace('.', "");
    let with_point = |f: &mut Formatter, whole: usize| {
        let padded = format!("{digits:0<width$}", width = whole + 1);
        write!(f, "{}.{}", &padded[..whole], &padded[whole..])
    };
    match exponent.parse::<isize>() {
        Ok(exponent @ -7..0) => write!(f, "0.{}{digits}", "0".repeat(exponent.unsigned_abs() - 1)),
        Ok(exponent @ 0..21) => with_point(f, exponent.unsigned_abs() + 1),
        _ => with_point(f, 1).and_then(|()| write!(f, "e{exponent}")),
    }
}

fn quoted(f: &mut Formatter, text: &str) -> fmt::Result {
    f.write_char('"')?;
    for character in text.chars() {
        match character {
            '"' | '\\' => write!(f, "\\{character}")?,
            '\n' => f.write_str("\\n")?,
            '\r' => f.write_str("\\r")?,
            '\t' => f.write_str("\\t")?,
            _ if character.is_control() => write!(f, "\\u{:04x}", u32::from(character))?,
            _ => f.write_char(character)?,
        }
    }
    f.write_char('"')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_double_has_a_point_and_few_digits() {
        for text in [
            "0.0",
            "-0.0",
            "1.0",
            "100.0",
            "-12.5",
            "0.002",
            "0.30000000000000004",
            "0.0000001",
            "1.0e-8",
            "100000000000000000000.0",
            "1.0e21",
            "1.25e300",
            "5.0e-324",
            "NaN",
            "-Infinity",
        ] {
            assert_eq!(Literal::Double(text.parse().unwrap()).to_string(), text);
        }
    }

    #[test]
    fn a_string_stays_on_one_line() {
        assert_eq!(Literal::String("é\"\\\n\0").to_string(), r#""é\"\\\n\u0000""#);
    }
}
