//! The value of a literal.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Literal<'a> {
    Bool(bool),
    Int(i64),
    Double(f64),
    /// With its escapes decoded.
    String(&'a str),
}
