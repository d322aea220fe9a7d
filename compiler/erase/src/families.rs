//! `mtypemax`: one erased signature for each [family](Program::families) of methods.
//!
//! FJ has no overloading, and so no bridge methods. With `interface A<X> { m(X x); }` and
//! `interface B { m(Int x); }`, a class that implements `A<Int>` and `B` makes both take an `Object`.

use fgj_check::Derivation;
use fgj_types::{ClassId, MethodId, Program};
use index_vec::IndexVec;

use crate::erase;

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Signature {
    pub(crate) params: Vec<ClassId>,
    pub(crate) result: ClassId,
}

pub(crate) struct Families {
    /// One member stands for each family.
    leaders: IndexVec<MethodId, MethodId>,
    /// For each leader, the signature that is wide enough for all of the family's highest methods.
    signatures: IndexVec<MethodId, Option<Signature>>,
    /// The library's classes are erased once and for all, so what overrides one of their methods
    /// keeps its result.
    results: IndexVec<MethodId, Option<ClassId>>,
    /// A method of the library, if its family needs wider parameters than it has.
    pub(crate) too_narrow: Option<MethodId>,
}

impl Families {
    pub(crate) fn new<'a>(program: &Program<'a>, derivation: &Derivation<'a>) -> Self {
        let leaders = program.families();
        let own = |method: MethodId| {
            let (signature, scope) =
                (derivation.signatures[method], derivation.scope(program, Some(method)));
            let params = signature.params.iter().map(|&param| erase(param, scope)).collect();
            Signature { params, result: erase(signature.result, scope) }
        };
        let wider = |a, b| match (program.is_subclass(a, b), program.is_subclass(b, a)) {
            (true, _) => b,
            (_, true) => a,
            _ => ClassId::OBJECT,
        };
        let highest =
            || program.methods.indices().filter(|&method| program[method].overrides.is_empty());
        let mut signatures: IndexVec<MethodId, Option<Signature>> =
            leaders.iter().map(|_| None).collect();
        for method in highest() {
            let mut own = own(method);
            if let Some(others) = &signatures[leaders[method]] {
                own.params.iter_mut().zip(&others.params).for_each(|(a, &b)| *a = wider(*a, b));
                own.result = wider(own.result, others.result);
            }
            signatures[leaders[method]] = Some(own);
        }

        let is_fixed = |&method: &MethodId| is_imported(program, program[method].class);
        let fixed_result = |method| {
            Some(program.root_method(method)).filter(is_fixed).map(|root| own(root).result)
        };
        let results = program.methods.indices().map(fixed_result).collect();
        let mut families = Self { leaders, signatures, results, too_narrow: None };
        families.too_narrow =
            highest().filter(is_fixed).find(|&m| own(m).params != families.params(m));
        families
    }

    fn signature(&self, method: MethodId) -> &Signature {
        self.signatures[self.leaders[method]].as_ref().expect("a family has a highest method")
    }

    pub(crate) fn params(&self, method: MethodId) -> &[ClassId] {
        &self.signature(method).params
    }

    pub(crate) fn result(&self, method: MethodId) -> ClassId {
        self.results[method].unwrap_or_else(|| self.signature(method).result)
    }

    pub(crate) fn are_related(&self, a: MethodId, b: MethodId) -> bool {
        self.leaders[a] == self.leaders[b]
    }
}

/// Whether the erased program imports a class. It declares the library's interfaces itself, as their
/// methods may have to be widened.
pub(crate) fn is_imported(program: &Program, class: ClassId) -> bool {
    program[class].in_library && !program.is_interface(class)
}
