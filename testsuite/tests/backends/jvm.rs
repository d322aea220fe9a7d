//! The Java output ends on the JVM as the program does on the machine.
//!
//! Each program gets a package of its own, so that one run of javac and one of java do for many.

use fgj_source::{Code, Diagnostic};
use fgj_testsuite::{Result, Shell, ensure, is_installed};

use crate::corpus::{self, Sample, if_runnable};

/// Prints a line for each package: the value, or the class of the exception.
const DRIVER: &str = include_str!("Driver.java");

/// Returns how many samples were compared, or `None` without a JDK.
pub fn agree(samples: Vec<Sample>) -> Result<Option<usize>> {
    if !is_installed("javac", &["-version"]) {
        return Ok(None);
    }
    let shell = Shell::new()?;
    shell.write("Driver.java", DRIVER)?;
    let mut expected = Vec::new();
    for sample in samples {
        let package = format!("p{}", expected.len());
        let options = fgj_java::Options { package: Some(package.parse()?) };
        let translated = if_runnable(&sample.text, |runnable| {
            let ending = runnable.machine(Some(sample.fuel));
            let ends = !corpus::is_cut_short(&ending);
            ends.then(|| {
                (fgj_java::translate(runnable.program, runnable.derivation, &options), ending)
            })
        });
        let Some((files, ending)) = translated.flatten() else { continue };
        let files = files.map_err(|why| format!("{}: {}", sample.name, why.message))?;
        // Each package has a launcher, and they can't all be `FgjMain`.
        for file in files.iter().filter(|file| !file.name.contains("launcher")) {
            ensure!(file.text.is_ascii(), "{} of {} is not ASCII", file.name, sample.name);
            shell.write(format!("{package}/{}", file.name), &file.text)?;
        }
        expected.push((sample.name, ending.unwrap_or_else(|why| exception(&why))));
    }

    let compile =
        "find . -name '*.java' > sources && javac -J-XX:TieredStopAtLevel=1 -nowarn -d . @sources";
    let found = shell.run(&format!("{compile} && java Driver {}", expected.len()))?.success()?;
    ensure!(found.lines().count() == expected.len(), "the driver stopped early");
    for ((name, expected), found) in expected.iter().zip(found.lines()) {
        let same = expected.chars().zip(found.chars()).take_while(|(a, b)| a == b).count();
        let near =
            |text: &str| text.chars().skip(same.saturating_sub(40)).take(120).collect::<String>();
        ensure!(
            found == expected,
            "the JVM gives `{}` for `{}` in {name}",
            near(found),
            near(expected)
        );
    }
    Ok(Some(expected.len()))
}

/// What the driver prints for a failure.
pub fn exception(failure: &Diagnostic) -> String {
    let class = match failure.code {
        Code::FailedCast => "ClassCastException",
        Code::AbstractCall => "UnsupportedOperationException",
        Code::DivisionByZero => "ArithmeticException",
        Code::NotANumber => "NumberFormatException",
        Code::OutOfRange => "StringIndexOutOfBoundsException",
        Code::Thrown => failure.message.split(':').next().unwrap_or_default(),
        code => code.as_str(),
    };
    class.to_owned()
}

#[test]
fn on_golden_cases() -> Result {
    assert!(agree(corpus::golden())?.is_none_or(|compared| compared >= 40));
    Ok(())
}

#[test]
fn on_generated_programs() -> Result {
    assert!(agree(corpus::generated(100))?.is_none_or(|compared| compared >= 40));
    Ok(())
}

#[test]
fn on_programs_that_strain_java() -> Result {
    let list = "class L { } class C extends L { Object head; L tail; }";
    let repeat =
        |count: usize, piece: &dyn Fn(usize) -> String| (0..count).map(piece).collect::<String>();
    let nest = |open: &str, inner: &str, close: &str, depth| {
        format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
    };

    // Powers of two have lopsided rounding intervals, and 0.5^n ends in a 5, which makes for ties.
    let mut random = fastrand::Rng::with_seed(1);
    let doubles = (-1074..1024).map(|power| 2f64.powi(power / 2) * 2f64.powi(power - power / 2));
    let doubles = doubles
        .chain((0..1_000).map(|_| f64::from_bits(random.u64(..))))
        .filter(|value| value.is_finite());
    let doubles: Vec<String> = doubles.map(|value| format!("new C({value:e}, ")).collect();

    let programs = [
        ("doubles", format!("{list} {}new L(){}", doubles.concat(), ")".repeat(doubles.len()))),
        (
            "a deep body in a generic method",
            format!(
                "{list} class A<X> {{ <Y extends L> L m(X x, Y y) {{ return {}; }} }} new A<L>().m<L>(new L(), new L())",
                nest("new C(x, true ? (L) ", "y", " : y)", 1_000)
            ),
        ),
        (
            "conditionals in each place",
            format!(
                "{}.add({}).add({})",
                nest("(true ? ", "1", ".abs() : 2)", 200),
                nest("(false ? 1 : 2.add(", "1", "))", 200),
                nest("(false ? 1 : ", "2", ")", 200)
            ),
        ),
        ("conditions in conditions", nest("true.and(", "true", " ? false : true)", 200)),
        ("a long chain", format!("0{}", ".add(1)".repeat(5_000))),
        ("a long text", format!("\"{}\"", "é😀\\\"".repeat(30_000))),
        (
            "a long name",
            format!("class {0} {{ Object {0}; }} new {0}(new Object())", "é".repeat(1_000)),
        ),
        (
            "the most fields, each large",
            format!(
                "{list} class W {{ {} }} new W({})",
                repeat(254, &|n| format!("L f{n}; ")),
                vec![nest("new C(new L(), ", "new L()", ")", 40); 254].join(", ")
            ),
        ),
        ("the deepest type", format!("class B<X> {{ }} new {}()", nest("B<", "Object", ">", 199))),
        (
            "the most superclasses",
            format!(
                "class C0<X> {{ }} {} new C99<Object>()",
                repeat(99, &|n| format!("class C{}<X> extends C{n}<X> {{ }}", n + 1))
            ),
        ),
        (
            "the longest chain of headers",
            format!(
                "class Box<X> {{ }} class C1199 {{ }} {} new C1000()",
                repeat(199, &|n| format!("class C{} extends Box<C{}> {{ }}", 1000 + n, 1001 + n))
            ),
        ),
        (
            "many parameters, and as many large arguments",
            format!(
                "{list} class A {{ L m({}) {{ return true ? p0 : this.m({}); }} }} new A().m({})",
                (0..200).map(|n| format!("L p{n}")).collect::<Vec<_>>().join(", "),
                (0..200)
                    .map(|n| nest(&format!("new C(p{n}, "), "p0", ")", 120))
                    .collect::<Vec<_>>()
                    .join(", "),
                ["new L()"; 200].join(", ")
            ),
        ),
        (
            "many inherited methods, each called on as many subclasses",
            format!(
                "class B {{ {} }} {} class A {{ {} }} new A().on0(new S0())",
                repeat(262, &|n| format!("B m{n}(B b) {{ return b; }}")),
                repeat(262, &|n| format!("class S{n} extends B {{ }}")),
                repeat(262, &|s| format!(
                    "B on{s}(S{s} s) {{ return {}s{}; }}",
                    repeat(262, &|n| format!("s.m{n}(")),
                    ")".repeat(262)
                ))
            ),
        ),
        (
            "a list of a million",
            format!(
                "{list} class A {{ L of(Int n) {{ return n.eq(0) ? new L() : new C(n, this.of(n.sub(1))); }} }} new A().of(1000000)"
            ),
        ),
    ];
    let count = programs.len();
    let samples =
        programs.map(|(name, text)| Sample { name: name.to_owned(), text, fuel: u64::MAX });
    assert!(agree(samples.into())?.is_none_or(|compared| compared == count));
    Ok(())
}

#[test]
fn on_statements_and_lambdas_that_strain_java() -> Result {
    let repeat =
        |count: usize, piece: &dyn Fn(usize) -> String| (0..count).map(piece).collect::<String>();
    let method = |body: String| {
        format!(
            "import std.Function;
            interface F {{ Int of(Int n); }}
            interface P {{ Int p(); }} interface Q {{ }}
            class Both implements P, Q {{ Int p() {{ return 1; }} }}
            class Other implements P, Q {{ Int p() {{ return 2; }} }}
            interface I<X> {{ Int one(); default <Y> Int m(Int x0, X x, Y y) {{ {body} }} }}
            class A implements I<A> {{ Int one() {{ return 1; }} }}
            new A().m<Int>(700, new A(), 0)"
        )
    };
    let lambdas = |ty: &str, apply: &str| {
        let opened = repeat(300, &|n| format!("(({ty}) x{} -> ", n + 1));
        let closed = repeat(300, &|n| format!(").{apply}(x{} + this.one())", 299 - n));
        format!("return {opened}x300 + x0{closed};")
    };
    let programs = [
        (
            "many locals",
            format!("{} return x3000;", repeat(3_000, &|n| format!("var x{} = x{n} + 1;", n + 1))),
        ),
        (
            "a long `else if`",
            format!(
                "{} return -1;",
                repeat(1_000, &|n| format!("if (x0 == {n}) return {n} * 2; else "))
            ),
        ),
        (
            "many statements that go on",
            format!(
                "{} return -1;",
                repeat(1_000, &|n| format!(
                    "if (x0 > 0) {{ var k = {n}; if (x0 == k) return k * 2; }}"
                ))
            ),
        ),
        (
            "deep statements that go on",
            format!(
                "{} if (x0 < 0) throw new Never(); {} return 5;",
                "if (x0 > 0) {".repeat(300),
                "}".repeat(300)
            ),
        ),
        ("nested lambdas", lambdas("F", "of")),
        ("nested lambdas for a class", lambdas("Function<Int, Int>", "apply")),
        ("a long sum of texts", format!("return (\"\"{}).length();", " + x0 + 0.5".repeat(2_000))),
        (
            "an intersection in a large body",
            format!(
                "var b = x0 > 0 ? new Both() : new Other(); return 0{};",
                " + (x0 > 0 ? b : new Other()).p()".repeat(400)
            ),
        ),
    ];
    let count = programs.len();
    let samples = programs.map(|(name, body)| Sample {
        name: name.to_owned(),
        text: method(body),
        fuel: u64::MAX,
    });
    assert!(agree(samples.into())?.is_none_or(|compared| compared == count));
    Ok(())
}
