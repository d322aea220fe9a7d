//! Well-typed programs don't go wrong, and erasure doesn't change what they do.

use fgj_check::Derivation;
use fgj_driver::Bump;
use fgj_runtime::{Reducer, Semantics};
use fgj_source::{Code, Severity};
use fgj_testsuite::generate::{Programs, Style, compile};
use fgj_testsuite::{Result, ensure};
use fgj_types::{Completion, Expr, Program, Ty};

use crate::runner::{Evidence, Language, hold, in_both_languages, success};

in_both_languages!(progress_and_preservation, erased_and_typed_evaluation_agree);

/// A term can double with each step, and the checker reads it written out.
const STEPS: u64 = 40;
const LONGEST_TERM: usize = 5000;

/// The ways in which a well-typed program may stop without a value.
const ENDINGS: [Code; 4] =
    [Code::FailedCast, Code::AbstractCall, Code::DivisionByZero, Code::Thrown];

fn hold_of_main(
    language: Language,
    property: impl for<'a> Fn(&Program<'a>, &Derivation<'a>, &Expr<'a>) -> Result<Evidence> + Sync,
) {
    hold(400, Programs::WellTyped(language.large), |program| {
        let arena = Bump::new();
        let compilation = compile(&arena, &program.print(Style::Annotated));
        let (table, derivation) =
            (compilation.program(), success(&compilation, compilation.verify(false))?);
        table.main.map_or(Ok(Evidence::None), |main| property(table, &derivation, main))
    });
}

/// A term is a value, or takes a step to a term of a subtype, or is stuck at a cast, a
/// division or a `throw`. A call of an
/// abstract method would step to itself for ever, and is stopped.
fn progress_and_preservation(language: Language) {
    hold_of_main(language, |table, derivation, main| {
        let completion = Completion::start(table);
        let mut reducer = Reducer::new(table, derivation, main, Semantics::Typed, None);
        let mut before = derivation.types[main.id];
        for _ in 0..STEPS {
            let step = reducer.step();
            let text = reducer.show().map_err(|limit| limit.message)?;
            match step {
                Ok(Some(_)) if text.len() > LONGEST_TERM => break,
                Ok(Some(_)) => {}
                Ok(None) => {
                    ensure!(reducer.term().is_value(), "{text} is no value, but takes no step");
                    break;
                }
                Err(fault) if ENDINGS.contains(&fault.code) => {
                    break;
                }
                Err(fault) => return Err(format!("{text} is stuck: {}", fault.message).into()),
            }
            let after = fgj_check::type_of(table, &completion, &reducer.term().to_expr(table));
            let after = after.map_err(|error| format!("{text} is ill typed: {}", error.message))?;
            ensure!(
                is_subtype(table, after, before),
                "the type of {text} is not below the last one"
            );
            before = after;
        }
        Ok(Evidence::Holds)
    });
}

/// For closed types.
fn is_subtype<'a>(table: &Program<'a>, sub: Ty<'a>, sup: Ty<'a>) -> bool {
    sup.conjuncts().iter().all(|wanted| {
        wanted.as_class().is_some_and(|(class, args)| {
            sub.conjuncts().iter().any(|&ty| table.args_at(ty, class) == Some(args))
        })
    })
}

/// Where a cast tests a type argument, erasure is known to lose the test.
fn erased_and_typed_evaluation_agree(language: Language) {
    hold_of_main(language, |table, derivation, main| {
        let [typed, erased] = [Semantics::Typed, Semantics::Erased].map(|semantics| {
            let value = Reducer::new(table, derivation, main, semantics, Some(25 * STEPS)).finish();
            value.map(|text| without_type_args(&text)).map_err(|fault| fault.code)
        });
        let is_cut_short = [&typed, &erased]
            .iter()
            .any(|end| matches!(end, Err(code) if code.severity() == Severity::Limit));
        if is_cut_short || derivation.has_unchecked_cast && typed == Err(Code::FailedCast) {
            return Ok(Evidence::None);
        }
        ensure!(typed == erased, "type passing gives {typed:?}, and erasure {erased:?}");
        Ok(Evidence::Holds)
    });
}

fn without_type_args(value: &str) -> String {
    let mut depth = 0;
    let is_outside = |&c: &char| {
        depth += i32::from(c == '<') - i32::from(c == '>');
        depth == 0 && c != '>'
    };
    value.replace("<lambda>", "lambda").chars().filter(is_outside).collect()
}
