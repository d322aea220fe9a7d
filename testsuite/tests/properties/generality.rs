//! `covers` meets its definition: a method of the one type can be written as a call of the other.

use fgj_driver::Bump;
use fgj_source::Severity;
use fgj_testsuite::ensure;
use fgj_testsuite::generate::{Programs, Style, compile};
use fgj_types::{Completion, MethodId, Param, Program, Subst, Ty, TyKind};

use crate::runner::{
    Evidence, Language, covers, hold, in_both_languages, options, own_methods, verdict,
};

in_both_languages!(covers_exactly_when_the_call_can_be_checked);

/// Type arguments that the checker accepts are a proof of generality. Inference proposes some, and
/// so does a search that knows nothing of `covers` or of the solver.
fn covers_exactly_when_the_call_can_be_checked(language: Language) {
    hold(1000, Programs::Forwarding(language.small), |program| {
        let arena = Bump::new();
        let compilation = compile(&arena, &program.print(Style::Annotated));
        let own = own_methods(compilation.program());
        let (table, (callee, caller)) = (compilation.program(), (own[0], own[1]));
        let [general, specific] =
            [callee, caller].map(|m| table[m].written.signature(&table.types));
        let claim = covers(table, table[caller].class, general, specific)?;

        let is_inferred = verdict(&compilation, compilation.infer(options()))?.is_some();
        ensure!(
            claim == is_inferred,
            "`m` covers `n` is {claim}, but the call is inferred is {is_inferred}"
        );
        let candidates = candidates(table, caller);
        let is_found = can_be_checked(table, callee, caller, &candidates, &[]);
        ensure!(claim || !is_found, "`m` does not cover `n`, but the checker accepts the call");
        Ok(if claim == is_found { Evidence::Holds } else { Evidence::None })
    });
}

/// The parts of the caller's signature, its type parameters, and all that is above those.
fn candidates<'a>(table: &Program<'a>, caller: MethodId) -> Vec<Ty<'a>> {
    let signature = table[caller].written.signature(&table.types);
    let scope = table.scope(table[caller].class, signature.generics);
    let generics =
        (0..signature.generics.len() as u32).map(|i| table.types.param(Param::Method(i)));
    let mut pending: Vec<Ty> =
        signature.types().chain(generics).chain([table[table[caller].class].self_type]).collect();
    let mut found = Vec::new();
    // Expansive inheritance would make this endless.
    while let Some(ty) = pending.pop().filter(|_| found.len() < 24) {
        if !found.contains(&ty) {
            found.push(ty);
            match ty.kind() {
                TyKind::Class(_, args) => {
                    pending.extend(args.iter().copied().chain(direct_supertypes(table, ty)))
                }
                TyKind::Param(param) => pending
                    .extend(scope.get(param).iter().flat_map(|generic| generic.bound.conjuncts())),
                TyKind::Intersection(_) | TyKind::Var(_) | TyKind::Error => {}
            }
        }
    }
    found
}

fn direct_supertypes<'a>(table: &Program<'a>, ty: Ty<'a>) -> Vec<Ty<'a>> {
    let Some((class, args)) = ty.as_class() else { return Vec::new() };
    let header = table[class].superclass.iter().chain(table[class].interfaces);
    header.map(|above| table.types.subst(above.ty, Subst::class(args))).collect()
}

fn can_be_checked<'a>(
    table: &Program<'a>,
    callee: MethodId,
    caller: MethodId,
    candidates: &[Ty<'a>],
    chosen: &[Ty<'a>],
) -> bool {
    if chosen.len() < table[callee].written.generics.unwrap_or_default().len() {
        let extended =
            |&next| can_be_checked(table, callee, caller, candidates, &[chosen, &[next]].concat());
        return candidates.iter().any(extended);
    }
    let mut completion = Completion::start(table);
    completion.type_args[table[caller].body.id] = table.types.list(chosen);
    let options = fgj_check::Options { strict_casts: false, unsolved: &[Some(callee)] };
    fgj_check::check(table, &completion, options)
        .diagnostics
        .iter()
        .all(|d| d.severity() == Severity::Warning)
}
