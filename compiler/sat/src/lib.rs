//! Boolean satisfiability, as an oracle: many questions about one growing set of clauses.
//!
//! ```
//! use fgj_sat::{Answer, Solver};
//!
//! let mut solver = Solver::default();
//! let [a, b, c] = [(); 3].map(|()| solver.new_var());
//! solver.add_clause([a, b]);
//! let Answer::Model(model) = solver.solve(&[!a], &|| false) else { panic!("b is a model") };
//! assert!(model.holds(b));
//!
//! solver.add_clause([!b]);
//! assert_eq!(solver.solve(&[c, !a], &|| false), Answer::Unsatisfiable(vec![!a]));
//! ```
//!
//! Most variables of a generated formula only name a subformula or repeat another variable.
//! `simplify` removes those, and `search` runs on the `kernel` that is left. So a hard formula
//! costs what its problem does, and not what its encoding does. The whole formula stays beside the
//! kernel, so any variable can be assumed or put into a new clause at any time.

mod kernel;
mod lit;
mod search;
mod simplify;
mod solver;
mod watch;

pub use lit::{Lit, Model};
pub use solver::{Answer, Solver};
