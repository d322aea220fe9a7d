//! The default signature is a function of the program's text, and no better one is to be had.

use fgj_check::Member;
use fgj_driver::{Bump, Compilation, Options, Typed};
use fgj_infer::SatOracle;
use fgj_roundtrip::Multigraph;
use fgj_source::Sources;
use fgj_testsuite::generate::{Programs, Style, compile};
use fgj_testsuite::{Result, ensure};
use fgj_types::{ExprKind, MethodId, Param, Program, Signature, Ty, TyKind};

use crate::runner::{
    Evidence, Language, complaint, covers, hold, in_both_languages, options, own_methods, success,
    verdict, write_signature,
};

in_both_languages!(
    an_unrelated_file_changes_no_signature,
    the_oracle_changes_no_signature,
    the_default_is_maximal
);

/// The other file has the same names of members, and its own classes.
fn an_unrelated_file_changes_no_signature(language: Language) {
    let programs = Programs::WellTyped(language.large);
    hold(200, programs, |program| {
        let own = program.print(Style::Stripped);
        let alone = signatures(&[&own])?;
        // It stays the same while a failure is shrunk.
        for seed in [1, 2] {
            let other =
                with_other_classes(&programs.with_seed(seed).print_classes(Style::Stripped));
            let files = if seed == 1 { [&*own, &*other] } else { [&*other, &*own] };
            let together = signatures(&files)?;
            if let Some(changed) = alone.iter().find(|line| !together.contains(line)) {
                let name = changed.split(' ').next().unwrap_or_default();
                let now = together.iter().find(|line| line.starts_with(name));
                return Err(
                    format!("`{changed}` becomes {now:?} in:\n{}", files.join("// ---\n")).into()
                );
            }
        }
        Ok(Evidence::Holds)
    });
}

/// A model may say whether there is a solution, but never which.
fn the_oracle_changes_no_signature(language: Language) {
    hold(300, Programs::Mutated(language.large), |program| {
        let arena = Bump::new();
        let compilation = compile(&arena, &program.print(Style::Stripped));
        let [always, never] = [SatOracle::Always, SatOracle::Never].map(|oracle| {
            let outcome = compilation.infer(Options { oracle, ..options() });
            verdict(&compilation, outcome.and_then(|typed| compilation.complete(&typed)))
        });
        let [always, never] = [always?, never?].map(|texts| texts.unwrap_or_default().concat());
        ensure!(always == never, "with the oracle it is:\n{always}\nand without:\n{never}");
        Ok(Evidence::Holds)
    });
}

fn signatures(files: &[&str]) -> Result<Vec<String>> {
    let (arena, mut sources) = (Bump::new(), Sources::default());
    for (number, &text) in files.iter().enumerate() {
        sources.add(format!("file{number}.fgj"), text);
    }
    let compilation = Compilation::new(&arena, sources, Default::default());
    let methods = compilation.infer(options()).and_then(|typed| compilation.signatures(&typed));
    let methods = success(&compilation, methods)?.into_iter();
    Ok(methods.map(|it| format!("{}.{}: {}", it.class, it.method, it.signatures[0])).collect())
}

/// The generator calls its classes `A` to `H`, and `Main`.
fn with_other_classes(text: &str) -> String {
    let renamed = text.split_inclusive(|c: char| !c.is_alphanumeric()).map(|piece| {
        let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
        let is_class = word == "Main" || word.len() == 1 && ("A"..="H").contains(&word);
        format!("{}{piece}", if is_class { "Other" } else { "" })
    });
    renamed.collect()
}

/// With all other families as they are, no listed typing of a method leads to signatures that cover
/// the default for each member of its family, and not the other way round. Three preferences come
/// before this one: fewer warnings, an abstract method that can be implemented, and nearer members.
/// And a default is in simplest form, so no member may get a type parameter only for another's sake.
fn the_default_is_maximal(language: Language) {
    hold(300, Programs::Mutated(language.small), |program| {
        let arena = Bump::new();
        let mut compilation = compile(&arena, &program.print(Style::Stripped));
        let outcome = compilation.infer(options());
        let warnings = outcome.diagnostics.len();
        let Some(default) = verdict(&compilation, outcome)? else { return Ok(Evidence::None) };
        let (methods, original) =
            (own_methods(compilation.program()), compilation.program().methods.clone());
        for &method in &methods {
            let family = family_of(compilation.program(), method);
            let is_abstract = |member: &fgj_types::Method| {
                let throws = matches!(member.body.kind, ExprKind::Throw { .. });
                member.is_abstract() || (throws && member.overrides.is_empty())
            };
            if family.iter().any(|&member| is_abstract(&original[member])) {
                continue;
            }
            compilation.resolved.program.methods = original.clone();
            for &other in methods.iter().filter(|other| !family.contains(other)) {
                write_signature(&mut compilation, other, default.completion.signatures[other]);
            }
            let listed =
                options().typings(compilation.program(), &default.completion, &[method], 6);
            for typing in
                listed.map_err(|limit| complaint(&compilation, &[limit]))?.remove(0).signatures
            {
                write_signature(&mut compilation, method, typing);
                let outcome = compilation.infer(options());
                let has_more_warnings = outcome.diagnostics.len() > warnings;
                let (table, rival) = (compilation.program(), success(&compilation, outcome)?);
                let is_better = !has_more_warnings
                    && family.iter().all(|&member| {
                        needs_its_type_parameters(table, rival.completion.signatures[member])
                    })
                    && mean_the_same_members(table, &default, &rival)
                    && covers_family(table, &family, &rival, &default)?
                    && !covers_family(table, &family, &default, &rival)?
                    && Multigraph::new(table, &rival.derivation)
                        .polymorphic_cycle(table, &methods)
                        .is_none();
                let show = |signature| table.show_signature(table[method].class, signature);
                ensure!(
                    !is_better,
                    "{} could be `{}`, and is `{}`",
                    table.method_name(method),
                    show(typing),
                    show(default.completion.signatures[method])
                );
            }
        }
        Ok(Evidence::Holds)
    });
}

/// The methods that are tied to this one because they meet in some class, directly or not.
fn family_of(table: &Program, method: MethodId) -> Vec<MethodId> {
    let name = table[method].name.symbol;
    let in_class = |class| -> Vec<MethodId> {
        let declared = table
            .all_ancestors(class)
            .filter_map(|above| table.declared_method.get(&(above, name)));
        declared.copied().collect()
    };
    let (mut family, mut next) = (vec![method], 0);
    while let Some(&member) = family.get(next) {
        for meeting in table.classes.indices().map(in_class).filter(|all| all.contains(&member)) {
            family.extend(
                meeting.into_iter().filter(|other| !family.contains(other)).collect::<Vec<_>>(),
            );
        }
        next += 1;
    }
    family
}

/// Whether it is in simplest form. `<T extends Bool> (T) -> Bool` is not: it says `(Bool) -> Bool`.
fn needs_its_type_parameters<'a>(table: &Program<'a>, signature: Signature<'a>) -> bool {
    let mut used = vec![false; signature.generics.len()];
    let simplest = |&ty: &Ty<'a>| match ty.kind() {
        TyKind::Param(Param::Method(index)) => {
            Some(signature.generics[index as usize].bound).filter(|it| it.as_class().is_some())
        }
        _ => None,
    };
    let params = signature.params.iter().map(|ty| simplest(ty).unwrap_or(*ty));
    let mut pending: Vec<_> = params.chain([signature.result]).collect();
    while let Some(ty) = pending.pop() {
        table.types.replace(ty, |part| {
            if let TyKind::Param(Param::Method(index)) = part.kind()
                && !std::mem::replace(&mut used[index as usize], true)
            {
                pending.push(signature.generics[index as usize].bound);
            }
            None
        });
    }
    !used.contains(&false)
}

fn mean_the_same_members<'a>(table: &Program<'a>, first: &Typed<'a>, second: &Typed<'a>) -> bool {
    let lambdas =
        |typed: &Typed<'a>, id| typed.derivation.lambdas.get(&id).map(|lambda| lambda.method);
    first.derivation.members.iter_enumerated().all(|(id, &member)| {
        let is_same = match (member, second.derivation.members[id]) {
            (Some(Member::Method { method: a, .. }), Some(Member::Method { method: b, .. })) => {
                a == b || family_of(table, a).contains(&b)
            }
            (a, b) => a == b,
        };
        is_same && lambdas(first, id) == lambdas(second, id)
    })
}

fn covers_family<'a>(
    table: &Program<'a>,
    family: &[MethodId],
    general: &Typed<'a>,
    specific: &Typed<'a>,
) -> Result<bool> {
    family.iter().try_fold(true, |all, &member| {
        let [general, specific] =
            [general, specific].map(|typed| typed.completion.signatures[member]);
        Ok(all && covers(table, table[member].class, general, specific)?)
    })
}
