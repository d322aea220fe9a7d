//! The value of a literal.

use bumpalo::Bump;
use fgj_source::{Code, Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Literal<'a> {
    Bool(bool),
    Int(i64),
    Double(f64),
    /// With its escapes decoded.
    String(&'a str),
}

impl<'a> Literal<'a> {
    /// The library class of the value.
    pub fn class_name(self) -> &'static str {
        match self {
            Literal::Bool(_) => "Bool",
            Literal::Int(_) => "Int",
            Literal::Double(_) => "Double",
            Literal::String(_) => "String",
        }
    }

    pub(crate) fn number(text: &str, span: Span) -> Result<Self, Diagnostic> {
        let invalid = |message: &str, help: &str| {
            Diagnostic::new(Code::InvalidLiteral, message).label(span, "").help(help)
        };
        let (sign, unsigned) = text.split_at(usize::from(text.starts_with('-')));
        let unsigned = unsigned.replace('_', "").to_ascii_lowercase();
        let (radix, digits) = match unsigned.split_at_checked(2) {
            Some(("0x", digits)) => (16, digits),
            Some(("0b", digits)) => (2, digits),
            _ => (10, unsigned.as_str()),
        };
        let is_whole =
            |digits: &str| !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix));
        if is_whole(digits) && !text.ends_with('_') {
            if radix == 10 && digits.len() > 1 && digits.starts_with('0') {
                let help = "Java would read it as octal; leave out the leading zero";
                return Err(invalid("an `Int` can't start with 0", help));
            }
            return i64::from_str_radix(&[sign, digits].concat(), radix).map(Literal::Int).map_err(
                |_| {
                    let help = format!("an `Int` lies between {} and {}", i64::MIN, i64::MAX);
                    invalid("this number doesn't fit in an `Int`", &help)
                },
            );
        }
        if digits.strip_suffix('l').is_some_and(is_whole) {
            return Err(invalid(
                "FGJ has no `long` literals",
                "leave out the `L`: an `int` has 64 bits",
            ));
        }
        if unsigned.strip_suffix('f').is_some_and(|rest| rest.parse::<f64>().is_ok()) {
            return Err(invalid(
                "FGJ has no `float` literals",
                "leave out the `f`, to get a `double`",
            ));
        }
        let decimal = unsigned.strip_suffix('d').unwrap_or(&unsigned);
        let text = if text.ends_with('_') { String::new() } else { [sign, decimal].concat() };
        match text.parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(Literal::Double(value)),
            Ok(_) => Err(invalid(
                "this number doesn't fit in a `Double`",
                "the largest `Double` is about 1.8e308",
            )),
            Err(_) => Err(invalid(
                "this is neither a number nor a name",
                "a number is written like `42`, `-1.5` or `2.5e-3`, and a name starts with a letter",
            )),
        }
    }

    /// `quoted` has its quotes, and no backslash just before the last one but an escaped one.
    pub(crate) fn string(quoted: &str, span: Span, arena: &'a Bump) -> Result<Self, Diagnostic> {
        let mut value = bumpalo::collections::String::with_capacity_in(quoted.len(), arena);
        let mut rest = &quoted[1..quoted.len() - 1];
        while let Some(backslash) = rest.find('\\') {
            value.push_str(&rest[..backslash]);
            rest = &rest[backslash..];
            let Some((character, length)) = escape(rest) else {
                let start = span.end - 1 - rest.len() as u32;
                let length: usize = rest.chars().take(2).map(char::len_utf8).sum();
                return Err(Diagnostic::new(
                    Code::InvalidLiteral,
                    "this escape means no character",
                )
                .label(Span { start, end: start + length as u32, ..span }, "")
                .help(
                    r#"the escapes are \n \r \t \b \f \s \" \' \\ and \u with four hex digits"#,
                ));
            };
            value.push(character);
            rest = &rest[length..];
        }
        value.push_str(rest);
        Ok(Literal::String(value.into_bump_str()))
    }
}

/// The character that the escape at the start of `text` stands for, and the escape's length.
fn escape(text: &str) -> Option<(char, usize)> {
    let character = match text.as_bytes().get(1)? {
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        b's' => ' ',
        &same @ (b'"' | b'\'' | b'\\') => char::from(same),
        first @ b'0'..=b'7' => {
            let most = if *first <= b'3' { 3 } else { 2 };
            let length =
                text.bytes().skip(1).take(most).take_while(|d| matches!(d, b'0'..=b'7')).count();
            return Some((char::from(u8::from_str_radix(&text[1..=length], 8).ok()?), 1 + length));
        }
        b'u' => {
            // As in Java, a character past U+FFFF is written as its two UTF-16 code units.
            let units = [0, 6].into_iter().map_while(|start| code_unit(text.get(start..)?));
            let character = char::decode_utf16(units).next()?.ok()?;
            return Some((character, 6 * character.len_utf16()));
        }
        _ => return None,
    };
    Some((character, 2))
}

fn code_unit(text: &str) -> Option<u16> {
    let digits = text.strip_prefix("\\u")?.get(..4).filter(|digits| !digits.starts_with('+'))?;
    u16::from_str_radix(digits, 16).ok()
}
