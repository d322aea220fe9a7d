//! javac agrees with the checker, the JVM with the machine, and what comes back as Java is Java.

use std::sync::Mutex;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use fgj_check::Derivation;
use fgj_driver::{Bump, Compilation};
use fgj_source::{Code, Diagnostic, Severity, Sources};
use fgj_testsuite::generate::{Program, Programs, Size, Style, compile};
use fgj_testsuite::{Judge, Result, ensure, fgj};

use crate::runner::{Evidence, complaint, hold, options, success};

/// Many generated programs loop, and the others are short.
const FUEL: u64 = 300;

fn hold_before_javac(
    cases: u32,
    programs: Programs,
    property: impl Fn(&Program, &mut Judge) -> Result<Evidence> + Sync,
) -> Result {
    if let Some(judge) = Judge::start()?.map(Mutex::new) {
        hold(cases, programs, |program| {
            property(program, &mut judge.lock().expect("no test panics"))
        });
    }
    Ok(())
}

#[test]
fn typed_programs_have_the_same_value() -> Result {
    hold_before_javac(200, Programs::WellTyped(Size::LARGE_JAVA), |program, judge| {
        let arena = Bump::new();
        let compilation = compile(&arena, &program.print(Style::Annotated));
        let derivation = success(&compilation, compilation.verify(false))?;
        runs_alike(&compilation, &derivation, &program.print_classes(Style::Annotated), judge)
    })
}

#[test]
fn inferred_programs_have_the_same_value() -> Result {
    hold_before_javac(200, Programs::WellTyped(Size::LARGE_JAVA), |program, judge| {
        let arena = Bump::new();
        let compilation = compile(&arena, &program.print(Style::Stripped));
        let typed = success(&compilation, compilation.infer(options()))?;
        let java =
            fgj(&["infer", "--java", "-"], program.print_classes(Style::Stripped)).success()?;
        runs_alike(&compilation, &typed.derivation, &java, judge)
    })
}

/// javac must accept `java`. Where a cast lets a wrong value through, the two may notice it at
/// different places, so the endings are not compared.
fn runs_alike<'a>(
    compilation: &Compilation<'a>,
    derivation: &Derivation<'a>,
    java: &str,
    judge: &mut Judge,
) -> Result<Evidence> {
    if let Some(error) = judge.compile(java)? {
        return Err(format!("javac says {error}\nof:\n{java}").into());
    }
    let table = compilation.program();
    let Some(main) = table.main else { return Ok(Evidence::None) };
    let ours = match fgj_runtime::run(table, derivation, main, Some(FUEL)) {
        Ok(value) => value,
        Err(fault) => match fault.code {
            Code::Thrown => "Error".to_owned(),
            code if code == Code::AbstractCall || fault.severity() == Severity::Limit => {
                return Ok(Evidence::None);
            }
            Code::FailedCast => "ClassCastException".to_owned(),
            Code::DivisionByZero => "ArithmeticException".to_owned(),
            _ => return Err(complaint(compilation, &[fault])),
        },
    };
    let theirs = judge.run()?;
    if ours != theirs
        && derivation.has_unchecked_cast
        && [&ours, &theirs].contains(&&"ClassCastException".to_owned())
    {
        return Ok(Evidence::None);
    }
    ensure!(ours == theirs, "the value is {ours}, but on the JVM {theirs}, for:\n{java}");
    Ok(Evidence::Holds)
}

#[test]
fn mutants_get_the_same_verdict() -> Result {
    let (tried, rejected) = (AtomicU32::new(0), AtomicU32::new(0));
    hold_before_javac(400, Programs::Misannotated(Size::LARGE_JAVA), |program, judge| {
        let (arena, java) = (Bump::new(), program.print_classes(Style::Annotated));
        let mut sources = Sources::default();
        sources.add("generated.fgj", &java);
        let compilation = Compilation::as_written(&arena, sources, Default::default());
        let mut errors = compilation.verify(false).diagnostics;
        errors.retain(|found| found.severity() != Severity::Warning);
        let theirs = judge.compile(&java)?;
        tried.fetch_add(1, Relaxed);
        match theirs {
            None if errors.is_empty() => Ok(Evidence::Holds),
            None if errors.iter().all(|error| is_deliberate(error, &errors)) => Ok(Evidence::None),
            None => {
                Err(format!("only javac accepts it:{}", complaint(&compilation, &errors)).into())
            }
            Some(error) if errors.is_empty() => Err(format!("only javac says {error}").into()),
            Some(_) => {
                ensure!(
                    errors.iter().all(|e| e.severity() == Severity::Error),
                    "{}",
                    complaint(&compilation, &errors)
                );
                rejected.fetch_add(1, Relaxed);
                Ok(Evidence::Holds)
            }
        }
    })?;
    let [tried, rejected] = [tried, rejected].map(AtomicU32::into_inner);
    ensure!(3 * rejected >= tried, "only {rejected} of {tried} mutants are ill typed");
    Ok(())
}

/// Whether the error is about what Java allows, and this subset is meant not to. javac has accepted
/// the program. docs/properties.md lists these.
fn is_deliberate(error: &Diagnostic, all: &[Diagnostic]) -> bool {
    let text = words(error);
    let calls_an_overload = error.code.as_str() == "E0307"
        && all.iter().any(|other| is_overloading(other) && subject(other) == subject(error));
    let widens_an_int = text.contains("`Int`, which is not a subtype of `Double`");
    let unboxes_by_cast =
        ["`(double)` does not apply", "`(int)` does not apply"].iter().any(|it| text.contains(it));
    let concatenates_an_object = text.contains("`+` does not apply") && text.contains("`String`");
    let needs_a_method_of_object = text.contains("has no method `equals`");
    // javac takes no `Object` for a number, so it came from a conditional.
    let mixes_numbers = text.contains("does not apply to") && text.contains("`Object`");
    let constructs_a_native = text.contains("a native class has no constructor");
    is_overloading(error)
        || calls_an_overload
        || constructs_a_native
        || mixes_numbers
        || needs_a_method_of_object
        || widens_an_int
        || unboxes_by_cast
        || concatenates_an_object
}

fn is_overloading(error: &Diagnostic) -> bool {
    error.code.as_str() == "E0309"
        && ["this must be `", "the bound of `"].iter().any(|it| words(error).contains(it))
}

/// The name of the first method that the message quotes: `m` for `C.m`.
fn subject(error: &Diagnostic) -> Option<&str> {
    error.message.split('`').find_map(|quoted| Some(quoted.split_once('.')?.1))
}

fn words(error: &Diagnostic) -> String {
    let labels = error.labels.iter().map(|label| label.message.as_str());
    [error.message.as_str()].into_iter().chain(labels).collect()
}
