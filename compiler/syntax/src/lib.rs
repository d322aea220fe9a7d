//! The one grammar of FJ, FGJ and FGJ-GT.

mod literal;
mod names;

pub use literal::Literal;
pub use names::{Ident, Names, Symbol};
