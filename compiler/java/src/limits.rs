//! What javac and the JVM cannot take, and the translation cannot work around.

use fgj_source::{Code, Diagnostic, Span};

pub(crate) struct Limit {
    most: usize,
    of: &'static str,
}

/// With `this`, that is the 255 of a class file.
pub(crate) const PARAMETERS: Limit =
    Limit { most: 254, of: "parameters for a method or constructor" };

/// A class file has 65,535 bytes for a signature, which is at most twice as long there.
pub(crate) const SIGNATURE: Limit = Limit { most: 32_000, of: "characters in a signature" };

/// A class file has 65,535 entries in its constant pool. The rest are for what any class may need.
pub(crate) const CONSTANTS: Limit =
    Limit { most: 65_000, of: "entries in the constant pool of a class" };

/// A method has 65,535 bytes of code, and one expression adds at most this many to its operands'.
pub(crate) const CODE: Limit = Limit { most: 65_000, of: "bytes of code in a method" };
pub(crate) const NODE_BYTES: usize = 16;

/// javac and the class loader recurse over these on an ordinary stack.
pub(crate) const TYPE_DEPTH: Limit = Limit { most: 200, of: "levels in a type" };
pub(crate) const HIERARCHY_DEPTH: Limit =
    Limit { most: 100, of: "levels of supertypes above a class" };
pub(crate) const HEADER_CHAIN: Limit =
    Limit { most: 200, of: "classes in a chain of headers that each name the next" };

pub(crate) const TYPE_SIZE: Limit = Limit { most: 10_000, of: "names in a type" };
pub(crate) const OUTPUT: Limit = Limit { most: 256 << 20, of: "bytes in all" };

impl Limit {
    pub(crate) fn check(&self, found: usize, span: Span) -> Result<(), Diagnostic> {
        if found <= self.most { Ok(()) } else { Err(self.exceeded(span)) }
    }

    #[cold]
    fn exceeded(&self, span: Span) -> Diagnostic {
        let message = format!("the Java output can have at most {} {}", self.most, self.of);
        Diagnostic::new(Code::TooLargeForJava, message).label(span, "this needs more")
    }
}
