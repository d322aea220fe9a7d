//! The algorithm of Stadelmeier, Plümicke and Thiemann, *Global Type Inference for Featherweight
//! Generic Java*, as an executable specification.
//!
//! [`order`] sorts the methods into groups, [`fjtype`] generates a group's constraints, [`unify`]
//! solves them with the [`rules`], and [`search`] backtracks when a later group has no solution.
//! Each departure from the printed text is marked `Repair`. The algorithm is exponential in the
//! size of a method, and types fewer programs than the default solver.
//!
//! Every function here expects a program without errors, whose written types are well formed.

#![allow(rustdoc::private_intra_doc_links)]

mod constraint;
mod explain;
mod failure;
mod fjtype;
mod guide;
mod order;
mod repairs;
mod rules;
mod search;
mod set;
mod solution;
mod unify;

use fgj_source::{Budget, Diagnostic};
use fgj_types::{Completion, MethodId, Program, Signature};

pub use explain::{Explanation, account, explain};
pub use guide::Guide;
use order::Order;
use search::Search;

/// The first completion that the algorithm finds.
pub fn infer<'a>(program: &Program<'a>, budget: Budget) -> Result<Completion<'a>, Diagnostic> {
    let order = Order::of_program(program)?;
    let mut search = Search::new(program, &order, budget);
    search.complete()?;
    Ok(search.completion)
}

/// Every type that the algorithm gives `method` in some completion, in the order found. Some may
/// be instances of others.
pub fn typings<'a>(
    program: &Program<'a>,
    method: MethodId,
    budget: Budget,
) -> Result<Vec<Signature<'a>>, Diagnostic> {
    Search::new(program, &Order::of_program(program)?, budget).typings(method)
}
