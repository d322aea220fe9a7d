//! Interned names.

use std::ops::Index;

use fgj_source::Span;
use rustc_hash::FxBuildHasher;
use string_interner::{DefaultBackend, DefaultSymbol, StringInterner};

/// A name that compares by identity. Its text is in [`Names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(DefaultSymbol);

/// A name at a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ident {
    pub symbol: Symbol,
    pub span: Span,
}

/// Every name of one program.
#[derive(Clone, Debug)]
pub struct Names(StringInterner<DefaultBackend, FxBuildHasher>);

impl Default for Names {
    fn default() -> Self {
        Self(StringInterner::new())
    }
}

impl Names {
    pub fn intern(&mut self, text: &str) -> Symbol {
        Symbol(self.0.get_or_intern(text))
    }

    pub fn get(&self, text: &str) -> Option<Symbol> {
        self.0.get(text).map(Symbol)
    }
}

impl Index<Symbol> for Names {
    type Output = str;

    fn index(&self, symbol: Symbol) -> &str {
        self.0.resolve(symbol.0).expect("a symbol belongs to the names of its program")
    }
}
