//! Interned names.

use std::ops::Index;

use fgj_source::Span;
use rustc_hash::{FxBuildHasher, FxHashSet};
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
pub struct Names {
    all: StringInterner<DefaultBackend, FxBuildHasher>,
    made_up: FxHashSet<Symbol>,
}

impl Default for Names {
    fn default() -> Self {
        Self { all: StringInterner::new(), made_up: FxHashSet::default() }
    }
}

impl Names {
    pub fn intern(&mut self, text: &str) -> Symbol {
        Symbol(self.all.get_or_intern(text))
    }

    /// A name that is not written anywhere: `text`, with as many `$` after it as that takes. The
    /// same text gives the same name.
    pub fn fresh(&mut self, mut text: String) -> Symbol {
        while self.get(&text).is_some_and(|known| !self.made_up.contains(&known)) {
            text.push('$');
        }
        let name = self.intern(&text);
        self.made_up.insert(name);
        name
    }

    pub fn get(&self, text: &str) -> Option<Symbol> {
        self.all.get(text).map(Symbol)
    }
}

impl Index<Symbol> for Names {
    type Output = str;

    fn index(&self, symbol: Symbol) -> &str {
        self.all.resolve(symbol.0).expect("a symbol belongs to the names of its program")
    }
}
