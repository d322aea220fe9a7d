//! Where a signature needs `Integer`, and can't have `int`.
//!
//! Java wants a method and all that it overrides to agree on that. So in `class Twice implements
//! Function<Integer, Integer>`, the `T` and `R` of `Function.apply` make it `Integer apply(Integer)`.

use fgj_check::{Derivation, Member};
use fgj_resolve::Resolved;
use fgj_types::{Expr, ExprKind, MethodId, Ty};
use index_vec::IndexVec;
use rustc_hash::FxHashSet;

/// A part of a signature.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Slot {
    Param(usize),
    Result,
}

pub(super) struct Boxing {
    families: IndexVec<MethodId, MethodId>,
    /// By family.
    boxed: FxHashSet<(MethodId, Slot)>,
}

impl Boxing {
    pub fn new<'a>(resolved: &Resolved<'a>, derivation: &Derivation<'a>) -> Self {
        let program = &resolved.program;
        let mut boxing = Self { families: program.families(), boxed: FxHashSet::default() };
        let is_native =
            |ty: Ty| ty.as_class().is_some_and(|(class, _)| program[class].native.is_some());
        for (id, method) in program.methods.iter_enumerated() {
            let (signature, syntax) = (derivation.signatures[id], resolved.method_syntax[id]);
            let params = signature.params.iter().zip(syntax.params.items).enumerate();
            let params =
                params.map(|(position, (&ty, param))| (Slot::Param(position), ty, param.ty));
            let in_library = program[method.class].in_library;
            for (slot, ty, written) in
                params.chain([(Slot::Result, signature.result, syntax.result)])
            {
                let written =
                    written.filter(|_| !in_library).map(|ty| &program.names[ty.name.symbol]);
                if !is_native(ty) || matches!(written, Some("Integer" | "Double" | "Boolean")) {
                    boxing.boxed.insert((boxing.families[id], slot));
                }
            }
            if !in_library {
                boxing.add_objects(derivation, Some(id), method.body);
            }
        }
        program.main.into_iter().for_each(|main| boxing.add_objects(derivation, None, main));
        boxing
    }

    /// A value must be an object to be called or tested: `n.compareTo(m)`, `size().toString()`.
    fn add_objects<'a>(
        &mut self,
        derivation: &Derivation<'a>,
        method: Option<MethodId>,
        body: &'a Expr<'a>,
    ) {
        body.walk(&mut |expr| {
            let (ExprKind::Call { receiver: object, .. }
            | ExprKind::InstanceOf { operand: object, .. }) = expr.kind
            else {
                return;
            };
            let source = match (object.kind, derivation.members[object.id]) {
                (ExprKind::Var(position), _) => method.map(|m| (m, Slot::Param(position as usize))),
                (_, Some(Member::Method { method, .. })) => Some((method, Slot::Result)),
                _ => None,
            };
            self.boxed.extend(source.map(|(method, slot)| (self.families[method], slot)));
        });
    }

    pub fn is_boxed(&self, method: MethodId, slot: Slot) -> bool {
        self.boxed.contains(&(self.families[method], slot))
    }
}
