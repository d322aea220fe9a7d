//! The generator does what the other properties rely on.

use fgj_check::{Derivation, Member};
use fgj_driver::Bump;
use fgj_testsuite::ensure;
use fgj_testsuite::generate::{Programs, Size, Style, compile};
use fgj_types::{ClassKind, ExprKind, Program, Ty, TyKind};
use proptest::test_runner::{Config, TestCaseError, TestError, TestRunner};

use crate::runner::{Evidence, Language, hold, in_both_languages, success};

in_both_languages!(programs_are_well_typed_without_polymorphic_recursion);

const WELL_TYPED: Programs = Programs::WellTyped(Size::LARGE);

fn programs_are_well_typed_without_polymorphic_recursion(language: Language) {
    let programs = Programs::WellTyped(language.large);
    hold(300, programs, |program| {
        let arena = Bump::new();
        let compilation = compile(&arena, &program.print(Style::Annotated));
        success(&compilation, compilation.verify(false))?;
        ensure!(programs.contains(program), "there is polymorphic recursion");
        Ok(Evidence::Holds)
    });
}

type Feature = for<'a> fn(&Program<'a>, &Derivation<'a>) -> bool;

const FEATURES: &[(&str, Feature)] = &[
    ("an F-bounded class", |p, _| {
        p.classes.iter().any(|c| c.generics.iter().any(|g| g.bound.has_params()))
    }),
    ("an F-bounded method", |p, _| {
        p.methods
            .iter()
            .flat_map(|m| m.written.generics.unwrap_or_default())
            .any(|g| g.bound.has_params())
    }),
    ("unrelated methods of one name", |p, _| {
        let roots = || p.methods.iter().filter(|m| m.overridden().is_none());
        roots().any(|m| roots().any(|n| m.class != n.class && m.name.symbol == n.name.symbol))
    }),
    ("an override through a generic superclass", |p, _| {
        p.methods.iter().filter_map(|m| m.overridden()).any(|m| !p[p[m].class].generics.is_empty())
    }),
    ("a narrower result", |p, _| {
        let class = |ty: Option<fgj_types::Written>| {
            ty.and_then(|w| Ty::as_class(w.ty)).map(|(class, _)| class)
        };
        p.methods.iter().any(|m| {
            let inherited = m.overridden().and_then(|o| class(p[o].written.result));
            inherited.is_some_and(|inherited| class(m.written.result) != Some(inherited))
        })
    }),
    ("a cast", |p, _| has_expr(p, |kind| matches!(kind, ExprKind::Cast { .. }))),
    ("a call with a class as a type argument", |p, _| {
        has_expr(
            p,
            |kind| matches!(kind, ExprKind::Call { type_args: Some([first, ..]), .. } if matches!(first.ty.kind(), TyKind::Class(..))),
        )
    }),
    ("a main expression", |p, _| p.main.is_some()),
    ("a class that is its own self type", |p, _| {
        p.classes.iter().any(|class| {
            let parent = class.superclass.and_then(|written| written.ty.as_class());
            parent.is_some_and(|(parent, args)| {
                args == [class.self_type] && p[parent].generics[0].bound == p[parent].self_type
            })
        })
    }),
    ("an override that calls its family at other class arguments", |p, derivation| {
        p.methods.indices().filter(|&method| p.root_method(method) != method).any(|method| {
            let (root, mut found) = (p.root_method(method), false);
            let args = |ty| p.args_at(ty, p[root].class);
            p[method].body.walk(&mut |expr| {
                if let ExprKind::Call { receiver, .. } = expr.kind
                    && let Some(Member::Method { method: callee, .. }) = derivation.members[expr.id]
                {
                    found |= p.root_method(callee) == root
                        && args(derivation.types[receiver.id]).is_some_and(|theirs| {
                            Some(theirs) != args(p[p[method].class].self_type)
                        });
                }
            });
            found
        })
    }),
];

const JAVA_FEATURES: &[(&str, Feature)] = &[
    ("a class with two interfaces", |p, _| p.classes.iter().any(|c| c.interfaces.len() > 1)),
    ("an abstract class", |p, _| {
        p.classes.iter().any(|c| c.kind == ClassKind::Abstract && !c.in_library)
    }),
    ("a default method", |p, _| {
        p.methods.iter().any(|m| p.is_interface(m.class) && m.has_body() && !m.is_static)
    }),
    ("a method that implements two", |p, _| p.methods.iter().any(|m| m.overrides.len() > 1)),
    ("a bound of two types", |p, _| {
        let mut generics = p.methods.iter().flat_map(|m| m.written.generics.unwrap_or_default());
        generics.any(|generic| generic.bound.conjuncts().len() > 1)
    }),
    ("a lambda of its own interface", |p, derivation| {
        derivation.lambdas.values().any(|lambda| !p[p[lambda.method].class].in_library)
    }),
    ("a lambda of the library's", |p, derivation| {
        derivation.lambdas.values().any(|lambda| p[p[lambda.method].class].in_library)
    }),
    ("a local", |p, _| has_expr(p, |kind| matches!(kind, ExprKind::Let { .. }))),
    ("a static call", |p, _| has_expr(p, |kind| matches!(kind, ExprKind::StaticCall { .. }))),
    ("an operator", |p, _| has_expr(p, |kind| matches!(kind, ExprKind::Operation { .. }))),
    ("a test of a class", |p, _| has_expr(p, |kind| matches!(kind, ExprKind::InstanceOf { .. }))),
    ("an `if` that may go on", |p, _| {
        has_expr(p, |kind| matches!(kind, ExprKind::Sequence { .. }))
    }),
];

fn has_expr(program: &Program, is_wanted: fn(ExprKind) -> bool) -> bool {
    let mut found = false;
    program
        .methods
        .iter()
        .for_each(|method| method.body.walk(&mut |expr| found |= is_wanted(expr.kind)));
    found
}

#[test]
fn every_feature_is_common() {
    for (size, features) in [(Size::LARGE, FEATURES), (Size::LARGE_JAVA, JAVA_FEATURES)] {
        let mut counts = vec![0; features.len()];
        for seed in 0..200 {
            let arena = Bump::new();
            let text = Programs::WellTyped(size).with_seed(seed).print(Style::Annotated);
            let compilation = compile(&arena, &text);
            let derivation = compilation.verify(false).value.expect("it is well typed");
            for (count, (_, has_feature)) in counts.iter_mut().zip(features) {
                *count += u32::from(has_feature(compilation.program(), &derivation));
            }
        }
        let counts: Vec<_> = features.iter().map(|&(name, _)| name).zip(counts).collect();
        assert!(counts.iter().all(|&(_, count)| count >= 20), "of 200 programs: {counts:#?}");
    }
}

#[test]
fn a_failure_shrinks_to_its_cause() {
    let mut runner = TestRunner::new_with_rng(
        Config { max_shrink_iters: 20_000, failure_persistence: None, ..Config::default() },
        TestRunner::deterministic().new_rng(),
    );
    let outcome =
        runner.run(&WELL_TYPED, |program| match program.print(Style::Stripped).contains("x0.f") {
            true => Err(TestCaseError::fail("a parameter's field is read")),
            false => Ok(()),
        });
    let Err(TestError::Fail(_, program)) = outcome else { panic!("no program reads the field") };
    let text = program.print(Style::Annotated);
    assert!(
        WELL_TYPED.contains(&program) && text.matches("return").count() == 1 && text.len() < 160,
        "{text}"
    );
}
