//! Boolean satisfiability, as an oracle: many questions about one formula.
//!
//! ```
//! use fgj_sat::{Answer, Formula, Solver};
//!
//! let mut formula = Formula::default();
//! let [a, b, c] = [(); 3].map(|()| formula.new_var());
//! formula.add_clause([a, b]);
//! let mut solver = Solver::new(&formula, &|| false).expect("nothing stops it");
//! assert_eq!(solver.solve(&[!a], &|| false), Answer::Satisfiable);
//! assert!(solver.follows(&[!a], b));
//! assert_eq!(solver.solve(&[!a, c, !b], &|| false), Answer::Unsatisfiable(vec![!a, !b]));
//! ```
//!
//! Most variables of a generated formula only name a subformula or repeat another variable.
//! `simplify` removes those, and `search` runs on the `kernel` that is left. So a hard formula
//! costs what its problem does, and not what its encoding does.

mod formula;
mod kernel;
mod lit;
mod search;
mod simplify;
mod solver;
mod watch;

pub use formula::Formula;
pub use lit::Lit;
pub use solver::{Answer, Solver};
