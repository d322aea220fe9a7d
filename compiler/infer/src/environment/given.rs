//! The signatures that no body has a say in.

use fgj_types::{ClassId, MethodId, Program, Signature, Subst, Ty, Written};
use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

/// A signature is *given* if it is written in full, or inherited from a given one whose result
/// can't be narrowed. Every other is *inferred*. `downwards` has each method after those that it
/// overrides.
pub(super) fn given_signatures<'a>(
    program: &Program<'a>,
    downwards: &[MethodId],
    has_subtypes: impl Fn(ClassId) -> bool,
) -> IndexVec<MethodId, Option<Signature<'a>>> {
    let mut given: IndexVec<MethodId, Option<Signature>> = index_vec![None; program.methods.len()];
    for &id in downwards {
        let method = &program[id];
        given[id] = match method.written.is_full() {
            true => Some(method.written.signature(&program.types)),
            false => method.overrides.iter().find_map(|&above| {
                let inherited =
                    seen_from(program, program[method.class].self_type, above, given[above]?);
                let may_narrow = inherited.result.as_class().is_some_and(|(c, _)| has_subtypes(c));
                (method.written.result.is_some() || !may_narrow)
                    .then(|| fill_gaps(program, id, inherited))?
            }),
        };
    }
    given
}

/// A signature of `method`, in terms of the type parameters of a class that inherits it.
pub(crate) fn seen_from<'a>(
    program: &Program<'a>,
    heir: Ty<'a>,
    method: MethodId,
    signature: Signature<'a>,
) -> Signature<'a> {
    let args = program.args_at(heir, program[method].class);
    signature.subst(&program.types, Subst::class(args.unwrap_or_default()))
}

fn fill_gaps<'a>(
    program: &Program<'a>,
    method: MethodId,
    inherited: Signature<'a>,
) -> Option<Signature<'a>> {
    let written = program[method].written;
    let generics = written.generics.unwrap_or_default();
    let keep = |written: Option<Written<'a>>, inherited| written.map_or(inherited, |w| w.ty);
    let params = written.params.iter().zip(inherited.params).map(|(&w, &ty)| keep(w, ty));
    let bounds = generics.iter().chain(inherited.generics.get(generics.len()..)?);
    let bounds: SmallVec<[Ty; 4]> = bounds.map(|generic| generic.bound).collect();
    Some(Signature {
        generics: program.name_generics(method, &bounds),
        params: program.types.arena().alloc_slice_fill_iter(params),
        result: keep(written.result, inherited.result),
    })
}
