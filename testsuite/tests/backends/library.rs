//! The operators and Java's library give what the JDK gives, at the edges of their domains.
//!
//! Each expression is evaluated as Java by the JVM, where an `Int` is a `long`, and as FGJ by the
//! machine, by the reducer and by the Java output.

use std::fmt::Write;

use fgj_source::Code;
use fgj_testsuite::{Result, Shell, ensure, is_installed};
use fgj_types::{Native, Operator};

use crate::corpus::{Sample, if_runnable};
use crate::jvm;

/// On both sides of where the machine stops keeping an `Int` in one word.
#[rustfmt::skip]
const INTS: &[i64] = &[0, 1, -1, 2, -7, (1 << 30) - 1, 1 << 30, 2 - (1 << 30), 1 - (1 << 30), (1 << 53) + 1, i64::MAX, i64::MIN];

/// These print as in Java.
const PLAIN: &[&str] = &[
    "0.0",
    "-0.0",
    "1.0",
    "-1.0",
    "0.5",
    "-2.5",
    "0.001",
    "(0.1 + 0.2)",
    "9999999.5",
    "(0.0 / 0.0)",
    "(1.0 / 0.0)",
    "(-1.0 / 0.0)",
];
const EXTREME: &[&str] = &["1.0e300", "4.9e-324", "9007199254740992.0", "-9.3e18"];

/// None needs two `char`s for one character.
const STRINGS: &[&str] = &["", "a", "ab", "Straße", "ΟΔΟΣ Σ", "İıǅﬁ", "Привет"];
const NUMERALS: &[&str] = &[
    "0",
    "-0",
    "+7",
    "007",
    "-",
    "+-1",
    " 1",
    "1.0",
    "1_0",
    "٤٢",
    "１２",
    "²",
    "9223372036854775807",
    "9223372036854775808",
    "-9223372036854775808",
];

/// An `L` after a digit marks an `Int`, and is there only in Java.
fn as_fgj(java: &str) -> String {
    let before = [' '].into_iter().chain(java.chars());
    let kept = java.chars().zip(before).filter(|&(c, before)| c != 'L' || !before.is_ascii_digit());
    String::from_iter(kept.map(|(c, _)| c)).replace("(long)", "(int)").replace("Long.", "Integer.")
}

fn values(native: Native, is_printed: bool) -> Vec<String> {
    match native {
        Native::Bool => vec!["true".to_owned(), "false".to_owned()],
        Native::Int => INTS.iter().map(|value| format!("{value}L")).collect(),
        Native::Double => PLAIN
            .iter()
            .chain(if is_printed { &[] } else { EXTREME })
            .map(|&v| v.to_owned())
            .collect(),
        Native::String => STRINGS.iter().map(|text| format!("\"{text}\"")).collect(),
    }
}

fn operations() -> Vec<String> {
    use Operator::*;
    let infix = [
        Add,
        Subtract,
        Multiply,
        Divide,
        Remainder,
        Less,
        LessOrEqual,
        Greater,
        GreaterOrEqual,
        Equal,
        NotEqual,
    ];
    let others = [Negate, Not, ToInt, ToDouble, ValueOf, Max, Min, Abs, Sqrt, Pow, Floor, Ceil];
    let mut all = Vec::new();
    for operator in infix.into_iter().chain(others) {
        let name = operator.name().replace("(int)", "(long)");
        for row in operator.rows() {
            let values =
                |position: usize| values(row.operands[position], row.result == Native::String);
            for a in values(0) {
                if row.operands.len() == 1 {
                    all.push(format!("{name}({a})"));
                    continue;
                }
                all.extend(values(1).iter().map(|b| match infix.contains(&operator) {
                    true => format!("{a} {name} {b}"),
                    false => format!("{name}({a}, {b})"),
                }));
            }
        }
    }
    all
}

fn methods() -> Vec<String> {
    let mut all = vec![
        "Math.PI".to_owned(),
        "\"1\".equals(1L)".to_owned(),
        "\"\".equals(new Object())".to_owned(),
    ];
    for text in values(Native::String, true) {
        all.extend(
            ["length", "isEmpty", "toLowerCase", "toUpperCase"].map(|m| format!("{text}.{m}()")),
        );
        for other in values(Native::String, true)
            .into_iter()
            .chain(["\"ß\"".to_owned(), "\"вет\"".to_owned()])
        {
            let binary = ["equals", "concat", "contains", "startsWith", "endsWith", "indexOf"];
            all.extend(binary.map(|m| format!("{text}.{m}({other})")));
            all.extend(["<", ">"].map(|sign| format!("{text}.compareTo({other}) {sign} 0")));
        }
    }
    for (text, start) in
        ["", "Привет"].into_iter().flat_map(|text| [-1, 0, 2, 6, 7].map(|at| (text, at)))
    {
        all.push(format!("\"{text}\".substring({start})"));
        all.extend([0, 1, 6, 7].map(|end| format!("\"{text}\".substring({start}, {end})")));
    }
    all.extend(NUMERALS.iter().map(|text| format!("Long.parseLong(\"{text}\")")));
    all.extend(values(Native::Int, true).iter().map(|value| format!("Long.toString({value})")));
    all.extend(
        values(Native::Double, true).iter().map(|value| format!("Double.toString({value})")),
    );
    all
}

/// What the JVM gives for each expression: a value, or `!` and the class of an exception.
fn on_the_jvm(expressions: &[String]) -> Result<Vec<String>> {
    let mut java = String::from(include_str!("Edges.java"));
    let groups = expressions.chunks(500).enumerate();
    for (number, group) in groups.clone() {
        writeln!(java, "class Group{number} extends Edges {{ Object at(int n) {{ switch (n) {{")?;
        for (position, expression) in group.iter().enumerate() {
            writeln!(java, "case {position}: return {expression};")?;
        }
        writeln!(java, "}} return null; }} }}")?;
    }
    let shell = Shell::new()?;
    shell.write("Edges.java", java)?;
    let compile = "javac -J-XX:TieredStopAtLevel=1 -nowarn -encoding UTF-8 Edges.java";
    let lines = shell.run(&format!("{compile} && java Edges {}", groups.count()))?.success()?;
    Ok(lines.lines().map(str::to_owned).collect())
}

/// Doubles are compared as numbers. The JDK allows `Math.pow` to be one unit off in the last place.
fn is_same(expression: &str, ours: &str, jvm: &str) -> bool {
    let bits =
        |text: &str| text.parse::<f64>().ok().filter(|_| text.contains('.')).map(f64::to_bits);
    let slack = u64::from(expression.starts_with("Math.pow"));
    ours == jvm || bits(ours).zip(bits(jvm)).is_some_and(|(a, b)| a.abs_diff(b) <= slack)
}

#[test]
fn operators_and_methods_agree_with_the_jdk() -> Result {
    if !is_installed("javac", &["-version"]) {
        return Ok(());
    }
    let expressions = [operations(), methods()].concat();
    let expected = on_the_jvm(&expressions)?;
    ensure!(expected.len() == expressions.len(), "the JVM stopped early");
    let spelled = expressions.iter().map(|java| as_fgj(java).replace("parseLong", "parseInt"));
    let (failing, ending): (Vec<_>, Vec<_>) =
        spelled.zip(expected).partition(|(_, jvm)| jvm.starts_with('!'));
    assert!(ending.len() > 10_000 && failing.len() > 50);

    let mut samples = Vec::new();
    for group in ending.chunks(2_000) {
        let cells: String = group.iter().map(|(fgj, _)| format!("new C({fgj}, ")).collect();
        let text = format!(
            "class C {{ Object a; Object b; }} {cells}new Object(){}",
            ")".repeat(group.len())
        );
        let ends =
            if_runnable(&text, |runnable| [runnable.machine(None), runnable.reduce(u64::MAX).0]);
        for list in ends.ok_or("an expression is rejected")? {
            let list = list.map_err(|why| why.message)?;
            let (list, _) = list.split_once(", new Object()").ok_or("the value is a list")?;
            for ((fgj, jvm), ours) in group.iter().zip(list["new C(".len()..].split(", new C(")) {
                ensure!(is_same(fgj, ours, jvm), "`{fgj}` is {ours}, and {jvm} on the JVM");
            }
        }
        if !text.contains("Math.pow") {
            samples.push(Sample {
                name: format!("the list from `{}`", group[0].0),
                text,
                fuel: u64::MAX,
            });
        }
    }
    for (number, (fgj, jvm)) in failing.into_iter().enumerate() {
        let ends =
            if_runnable(&fgj, |runnable| [runnable.machine(None), runnable.reduce(u64::MAX).0]);
        for end in ends.ok_or_else(|| format!("`{fgj}` is rejected"))? {
            let ours = end.unwrap_or_else(|why| format!("!{}", jvm::exception(&why)));
            ensure!(ours == jvm, "`{fgj}` is {ours}, and {jvm} on the JVM");
        }
        if number % 10 == 0 {
            samples.push(Sample { name: fgj.clone(), text: fgj, fuel: u64::MAX });
        }
    }
    let count = samples.len();
    assert_eq!(jvm::agree(samples)?, Some(count));
    Ok(())
}

/// Each of these is in docs/language.md. They keep what programs printed before there were operators.
#[test]
fn the_listed_differences_are_real() -> Result {
    if !is_installed("javac", &["-version"]) {
        return Ok(());
    }
    let differences = [
        ("2147483647 + 1", "2147483648", "-2147483648"),
        ("(int) 1.0e10", "10000000000", "2147483647"),
        ("Integer.parseInt(\"3000000000\")", "3000000000", "!NumberFormatException"),
        ("\"\" + 1.0e7", "\"10000000.0\"", "\"1.0E7\""),
        ("\"\" + 0.0001", "\"0.0001\"", "\"1.0E-4\""),
        ("\"\" + 1.0e21", "\"1.0e21\"", "\"1.0E21\""),
        ("\"a\".compareTo(\"c\")", "-1", "-2"),
        ("\"😀\".length()", "1", "2"),
        ("\"😀a\".indexOf(\"a\")", "1", "2"),
        ("\"😀ab\".substring(2)", "\"b\"", "\"ab\""),
        ("\"😀\".compareTo(\"ﬁ\") > 0", "true", "false"),
        ("\"a\".concat(\"b\") == \"ab\"", "true", "false"),
    ];
    let jvm = on_the_jvm(&differences.map(|(expression, ..)| expression.to_owned()))?;
    assert_eq!(jvm, differences.map(|(.., java)| java));
    for (expression, ours, _) in differences {
        let end =
            if_runnable(expression, |runnable| runnable.machine(None).map_err(|why| why.code));
        assert_eq!(end, Some(Ok::<_, Code>(ours.to_owned())), "{expression}");
    }
    Ok(())
}
