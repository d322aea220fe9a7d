//! The commands that print a typed Java program again keep what it says.

use fgj_testsuite::generate::{Programs, Size, Style};
use fgj_testsuite::{Shell, ensure, fgj};

use crate::runner::{Evidence, hold};

const TYPED: Programs = Programs::WellTyped(Size::LARGE_JAVA);

#[test]
fn java_comes_back_unchanged() {
    hold(100, TYPED, |program| {
        let java = program.print_classes(Style::Annotated);
        let printed = fgj(&["infer", "--java", "-"], &java).success()?;
        ensure!(printed == java, "it comes back as:\n{printed}");
        Ok(Evidence::Holds)
    });
}

#[test]
fn a_program_completes_what_is_stripped_from_it() {
    hold(100, TYPED, |program| {
        let shell = Shell::new()?;
        shell.write("typed.java", program.print(Style::Annotated))?;
        let check = "fgj strip typed.java > bare.java && fgj verify typed.java --against bare.java";
        shell.run(check)?.success().map(|_| Evidence::Holds)
    });
}

#[test]
fn lowering_keeps_the_value() {
    hold(100, TYPED, |program| {
        let text = program.print(Style::Annotated);
        let lowered = fgj(&["lower", "-"], &text).success()?;
        fgj(&["verify", "-"], &lowered).success()?;
        let [before, after] = [&text, &lowered].map(|it| fgj(&["run", "--fuel", "300", "-"], it));
        let is_same = (before.status, &before.stdout) == (after.status, &after.stdout);
        ensure!(is_same, "it gives\n{before}and then\n{after}as:\n{lowered}");
        Ok(if before.status == 0 { Evidence::Holds } else { Evidence::None })
    });
}
