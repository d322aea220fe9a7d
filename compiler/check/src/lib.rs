//! The FGJ type checker.
