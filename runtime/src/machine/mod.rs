//! The machine: the erased program, compiled to code for slots in frames, over a garbage-collected heap.

mod code;
mod compile;
mod execute;
mod heap;
mod layout;
mod operand;
mod show;
mod trace;
mod value;

use fgj_check::Derivation;
use fgj_erase::Erasure;
use fgj_source::Diagnostic;
use fgj_types::{Expr, Program};

use crate::fault::{Fault, anchored};

/// Evaluates `main`, the main expression of a well-typed program, and writes out its value. The
/// fuel is a number of steps of the erased [`Reducer`](crate::Reducer).
pub fn run<'a>(
    program: &Program<'a>,
    derivation: &Derivation<'a>,
    main: &Expr<'a>,
    fuel: Option<u64>,
) -> Result<String, Diagnostic> {
    let code = compile::compile(&Erasure::new(program, derivation), main, fuel.is_some());
    let mut heap = heap::Heap::new(&code.layouts, &code.constants);
    let value = execute::execute(program, &code, &mut heap, fuel.unwrap_or(u64::MAX))
        .map_err(|failure| anchored(failure, main.span, program))?;
    show::show(program, &heap, value).ok_or_else(|| Fault::TooLargeToPrint.at(main.span, program))
}
