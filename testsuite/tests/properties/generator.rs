//! The generator does what the other properties rely on.

use fgj_driver::Bump;
use fgj_testsuite::ensure;
use fgj_testsuite::generate::{Programs, Size, Style, compile};
use fgj_types::{ExprKind, Program, Ty, TyKind};
use proptest::test_runner::{Config, TestCaseError, TestError, TestRunner};

use crate::runner::{Evidence, hold, success};

const WELL_TYPED: Programs = Programs::WellTyped(Size::LARGE);

#[test]
fn programs_are_well_typed_without_polymorphic_recursion() {
    hold(300, WELL_TYPED, |program| {
        let arena = Bump::new();
        let compilation = compile(&arena, &program.print(Style::Annotated));
        success(&compilation, compilation.verify(false))?;
        ensure!(WELL_TYPED.contains(program), "there is polymorphic recursion");
        Ok(Evidence::Holds)
    });
}

type Feature = fn(&Program) -> bool;

const FEATURES: [(&str, Feature); 8] = [
    ("an F-bounded class", |p| {
        p.classes.iter().any(|c| c.generics.iter().any(|g| g.bound.has_params()))
    }),
    ("an F-bounded method", |p| {
        p.methods
            .iter()
            .flat_map(|m| m.written.generics.unwrap_or_default())
            .any(|g| g.bound.has_params())
    }),
    ("unrelated methods of one name", |p| {
        let roots = || p.methods.iter().filter(|m| m.overridden().is_none());
        roots().any(|m| roots().any(|n| m.class != n.class && m.name.symbol == n.name.symbol))
    }),
    ("an override through a generic superclass", |p| {
        p.methods.iter().filter_map(|m| m.overridden()).any(|m| !p[p[m].class].generics.is_empty())
    }),
    ("a narrower result", |p| {
        let class = |ty: Option<fgj_types::Written>| {
            ty.and_then(|w| Ty::as_class(w.ty)).map(|(class, _)| class)
        };
        p.methods.iter().any(|m| {
            let inherited = m.overridden().and_then(|o| class(p[o].written.result));
            inherited.is_some_and(|inherited| class(m.written.result) != Some(inherited))
        })
    }),
    ("a cast", |p| has_expr(p, |kind| matches!(kind, ExprKind::Cast { .. }))),
    ("a call with a class as a type argument", |p| {
        has_expr(
            p,
            |kind| matches!(kind, ExprKind::Call { type_args: Some([first, ..]), .. } if matches!(first.ty.kind(), TyKind::Class(..))),
        )
    }),
    ("a main expression", |p| p.main.is_some()),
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
    let arena = Bump::new();
    let texts = (0..200).map(|seed| WELL_TYPED.with_seed(seed).print(Style::Annotated));
    let compilations: Vec<_> = texts.map(|text| compile(&arena, &text)).collect();
    for (name, has_feature) in FEATURES {
        let count = compilations.iter().filter(|c| has_feature(c.program())).count();
        println!("{count} of 200 programs have {name}");
        assert!(count >= 20, "only {count} of 200 programs have {name}");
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
