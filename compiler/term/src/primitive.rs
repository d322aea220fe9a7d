//! The values of `Bool`, `Int`, `Double` and `String`.

use std::rc::Rc;

use fgj_syntax::Literal;
use fgj_types::Native;

#[derive(Clone, Debug)]
pub enum Primitive {
    Bool(bool),
    Int(i64),
    Double(f64),
    String(Rc<Text>),
}

#[derive(Debug)]
pub struct Text {
    utf8: Box<str>,
    code_points: usize,
}

impl Text {
    pub fn as_str(&self) -> &str {
        &self.utf8
    }

    pub fn code_points(&self) -> usize {
        self.code_points
    }

    #[must_use]
    pub fn concat(&self, other: &Text) -> Text {
        let code_points = self.code_points + other.code_points;
        Text { utf8: [self.as_str(), other.as_str()].concat().into(), code_points }
    }

    /// The code points from `start` up to `end`. A position outside the text means the nearer edge.
    pub fn slice(&self, start: i64, end: i64) -> &str {
        &self.utf8[self.offset(start)..self.offset(end.max(start))]
    }

    fn offset(&self, position: i64) -> usize {
        let position = position.clamp(0, self.code_points as i64) as usize;
        if self.code_points == self.utf8.len() {
            return position;
        }
        self.utf8.char_indices().nth(position).map_or(self.utf8.len(), |(offset, _)| offset)
    }
}

impl Primitive {
    pub fn string(text: impl Into<Box<str>>) -> Self {
        let utf8 = text.into();
        Primitive::String(Rc::new(Text { code_points: utf8.chars().count(), utf8 }))
    }

    pub fn native(&self) -> Native {
        match self {
            Primitive::Bool(_) => Native::Bool,
            Primitive::Int(_) => Native::Int,
            Primitive::Double(_) => Native::Double,
            Primitive::String(_) => Native::String,
        }
    }

    pub fn literal(&self) -> Literal<'_> {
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
