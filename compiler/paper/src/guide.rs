//! Another solver's answer, with which `fgj explain` goes on where the algorithm falls short.

use fgj_syntax::Symbol;
use fgj_types::{ClassId, Completion, ExprId, ExprKind, MethodId, Program};
use rustc_hash::FxHashMap;

/// A completion of the program, which stands in for `Π`.
pub struct Guide<'a> {
    pub completion: Completion<'a>,
    /// For each call and field access, the class that declares the member which it means.
    pub owners: FxHashMap<ExprId, ClassId>,
}

impl Guide<'_> {
    /// The methods that the body of `caller` calls.
    pub(crate) fn callees(&self, program: &Program, caller: MethodId) -> Vec<MethodId> {
        let meant = |call: ExprId, name: Symbol| {
            program.declared_method.get(&(*self.owners.get(&call)?, name)).copied()
        };
        let mut callees = Vec::new();
        program[caller].body.walk(&mut |expr| {
            if let ExprKind::Call { name, .. } = expr.kind {
                callees.extend(meant(expr.id, name.symbol));
            }
        });
        callees
    }
}
