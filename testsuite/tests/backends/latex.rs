//! What `fgj derive --latex` prints compiles, and fits its pages.

use fgj_testsuite::{Result, Shell, ensure, is_installed};

#[test]
fn derivations_compile() -> Result {
    if !is_installed("pdflatex", &["--version"]) {
        return Ok(());
    }
    let ascii: String = (' '..='~').collect();
    let awkward =
        ascii.as_bytes().chunks(20).map(|part| format!("{:?}", String::from_utf8_lossy(part)));
    let awkward = awkward.collect::<Vec<_>>().join(").concat(");
    let fields: String = (0..200).map(|n| format!("Object f{n}; ")).collect();
    let programs = [
        "interface F { f(x); } interface G { } class A { static <T extends F & G> m(T t, b) {
            F g = x -> x % 2; if (b) { if (t instanceof A) throw new E(); } return g.f(t.f(-1)); } }".to_owned(),
        "class P<X, Y> { X a; Y b; } class A<X> { P<X, X> p; m(z) { return new P(z, this.p.b); } }"
            .to_owned(),
        format!(
            "class $é_Ж {{ }} class A {{ m($é_Ж 名) {{ return \"😀  <<--\".concat({awkward}); }} }}"
        ),
        format!("class A {{ m(A x) {{ return x{}; }} }}", ".m(x)".repeat(300)),
        format!(
            "class W {{ {fields} }} class A {{ m() {{ return new W({}); }} }}",
            ["new A().m()"; 200].join(", ")
        ),
        format!("class {0} {{ }} class A {{ m() {{ return new {0}(); }} }}", "N".repeat(5_000)),
    ];
    let shell = Shell::new()?;
    for program in programs {
        shell.write("a.fgj", &program)?;
        let compile =
            "fgj derive a.fgj A.m --latex > a.tex && pdflatex -interaction=nonstopmode a.tex";
        let log = shell.run(&format!("{compile} && test -s a.pdf && cat a.log"))?.success()?;
        for complaint in ["Overfull", "Missing character"] {
            ensure!(!log.contains(complaint), "LaTeX complains of {program}:\n{log}");
        }
    }
    Ok(())
}
