//! Java programs lose their types and get them back.
//!
//! Each file in `testsuite/java` is typed Java whose value is `Main.result()`.

use std::fmt::Write;
use std::fs;
use std::path::PathBuf;

use fgj_driver::{Bump, Compilation, on_deep_stack};
use fgj_source::{Edit, Sources, Span, apply};
use fgj_testsuite::{Result, Shell, ensure, expect_golden, files_below, is_installed, root};
use fgj_types::{ClassId, Param, Program, Signature, Subst, TyKind, TypeParam};

use crate::print;

const FOLDERS: [&str; 2] = ["coursework", "functional"];

/// Prints the value of the program in each package that it is given.
const DRIVER: &str = r#"class Driver {
  public static void main(String[] packages) throws Exception {
    for (String name : packages) {
      var result = Class.forName(name + ".Main").getDeclaredMethod("result");
      result.setAccessible(true);
      System.out.println("\"" + result.invoke(null) + "\"");
    }
  }
}"#;

fn programs(folders: &[&str]) -> Result<Vec<(PathBuf, String)>> {
    let paths =
        folders.iter().flat_map(|folder| files_below(&root().join("java").join(folder), "java"));
    let programs = paths
        .map(|path| Ok((path.clone(), fs::read_to_string(path)?)))
        .collect::<Result<Vec<_>>>()?;
    ensure!(!programs.is_empty(), "there are no programs in {folders:?}");
    Ok(programs)
}

fn value(text: &str) -> Result<String> {
    print(&["run", "-e", "Main.result()"], text)
}

fn with_compilation<T: Send>(text: &str, work: impl FnOnce(&Compilation) -> T + Send) -> T {
    let compile = || {
        let (arena, mut sources) = (Bump::new(), Sources::default());
        sources.add("Program.java", text);
        work(&Compilation::new(&arena, sources, Default::default()))
    };
    on_deep_stack(compile).expect("there is room for the stack")
}

/// Unlike `fgj strip`, this leaves the bodies and the constructors alone. So a method keeps its
/// type parameters if its body names one.
fn without_signatures(text: &str) -> String {
    let removal = |span: Span| {
        let end = text.len() - text[span.end as usize..].trim_start().len();
        Edit::replace(Span { end: end as u32, ..span }, "")
    };
    with_compilation(text, |compilation| {
        let classes = compilation.resolved.files.iter().flat_map(|file| file.classes);
        let spans = classes.flat_map(|class| class.methods()).flat_map(|method| {
            let types =
                method.params.items.iter().filter_map(|param| param.ty).chain(method.result);
            let words = || text[method.body.span.range()].split(|c: char| !c.is_alphanumeric());
            let generics = method.generics.filter(|list| {
                list.items
                    .iter()
                    .all(|generic| words().all(|word| word != &text[generic.name.span.range()]))
            });
            types.map(|ty| ty.span).chain(generics.map(|list| list.span))
        });
        apply(text, spans.map(removal).collect())
    })
}

#[test]
fn typed_java_comes_back_unchanged() -> Result {
    programs(&FOLDERS)?.iter().try_for_each(|(path, text)| {
        let java = print(&["infer", "--java"], text)?;
        ensure!(java == *text, "{} comes back as\n{java}", path.display());
        Ok(())
    })
}

#[test]
fn lowering_keeps_the_value() -> Result {
    programs(&FOLDERS)?.iter().try_for_each(|(path, text)| {
        let lowered = print(&["lower"], text)?;
        ensure!(
            value(&lowered)? == value(text)?,
            "{} has another value as\n{lowered}",
            path.display()
        );
        ensure!(print(&["lower"], &lowered)? == lowered, "there is sugar left in\n{lowered}");
        Ok(())
    })
}

#[test]
fn the_completion_verifies_by_itself() -> Result {
    programs(&FOLDERS)?.iter().try_for_each(|(_, text)| {
        let (shell, bare) = (Shell::new()?, print(&["strip"], text)?);
        shell.write("completion.java", print(&["infer"], &bare)?)?;
        shell.write("bare.java", bare)?;
        shell.run("fgj verify completion.java --against bare.java")?.success().map(drop)
    })
}

#[test]
fn bare_java_comes_back_as_java_with_the_same_value() -> Result {
    if !is_installed("javac", &["-version"]) {
        return Ok(());
    }
    let mut bare = Vec::new();
    for (path, typed) in programs(&FOLDERS)? {
        let value = value(&typed)?;
        bare.push(("bare", path.clone(), without_signatures(&typed), value.clone()));
        bare.push(("stripped", path, print(&["strip"], &typed)?, value));
    }
    for path in files_below(&root().join("cases/to_java"), "java") {
        let text = fs::read_to_string(&path)?;
        let value = value(&text)?;
        bare.push(("case", path, text, value));
    }
    let (shell, mut expected) = (Shell::new()?, Vec::new());
    for (how, path, bare, value) in bare {
        let name = path.file_stem().ok_or("a file has a name")?.display();
        let (java, package) = (print(&["infer", "--java"], &bare)?, format!("{how}_{name}"));
        let rest = java.strip_prefix("package ").and_then(|rest| rest.split_once(';'));
        let rest = rest.map_or(java.as_str(), |(_, rest)| rest);
        shell.write(format!("{package}/{name}.java"), format!("package {package};{rest}"))?;
        expected.push((package, value));
    }
    shell.write("Driver.java", DRIVER)?;
    let packages: Vec<_> = expected.iter().map(|(package, _)| package.as_str()).collect();
    let compile =
        "javac -J-XX:TieredStopAtLevel=1 -Xlint:rawtypes,unchecked -Werror Driver.java */*.java";
    let found =
        shell.run(&format!("{compile} && java Driver {}", packages.join(" ")))?.success()?;
    ensure!(found.lines().count() == expected.len(), "the driver stopped early");
    for ((package, expected), found) in expected.iter().zip(found.lines()) {
        ensure!(found == expected.trim_end(), "the JVM gives {found} for {expected} in {package}");
    }
    Ok(())
}

/// With its type parameters in the order in which the parameters and the result first name them.
fn shape<'a>(program: &Program<'a>, class: ClassId, signature: Signature<'a>) -> String {
    let mut order = Vec::new();
    let bounds = signature.generics.iter().map(|generic| generic.bound);
    for ty in signature.params.iter().copied().chain([signature.result]).chain(bounds) {
        program.types.replace(ty, |part| {
            if let TyKind::Param(Param::Method(index)) = part.kind()
                && !order.contains(&index)
            {
                order.push(index);
            }
            None
        });
    }
    let position =
        |index| order.iter().position(|&known| known == index).unwrap_or(order.len()) as u32;
    let renumbered: Vec<_> = (0..signature.generics.len() as u32)
        .map(|index| program.types.param(Param::Method(position(index))))
        .collect();
    let signature = signature.subst(&program.types, Subst { class: &[], method: &renumbered });
    let generics = order.iter().enumerate().map(|(position, &index)| {
        let name = program.types.arena().alloc_str(&format!("#{position}"));
        TypeParam { name, ..signature.generics[index as usize] }
    });
    let generics = program.types.arena().alloc_slice_fill_iter(generics);
    program.show_signature(class, Signature { generics, ..signature }).to_string()
}

/// The name, the signature and its shape for each of the user's methods.
fn signatures(text: &str) -> Result<Vec<[String; 3]>> {
    let signatures = with_compilation(text, |compilation| {
        let (program, typed) =
            (compilation.program(), compilation.infer(Default::default()).value?);
        let own = program
            .methods
            .iter_enumerated()
            .filter(|(_, m)| !program[m.class].in_library && !m.is_synthetic);
        Some(
            own.map(|(id, method)| {
                let signature = typed.completion.signatures[id];
                let shown = program.show_signature(method.class, signature).to_string();
                [program.method_name(id), shown, shape(program, method.class, signature)]
            })
            .collect(),
        )
    });
    signatures.ok_or_else(|| format!("this is rejected:\n{text}").into())
}

/// `FOLDER.out` counts the signatures that come back as they were written, and lists the others.
#[test]
fn signatures_come_back_as_recorded() -> Result {
    FOLDERS.into_iter().try_for_each(|folder| {
        let (mut others, mut same, mut all) = (String::new(), 0, 0);
        for (path, typed) in programs(&[folder])? {
            let file = path.file_name().ok_or("a file has a name")?.display();
            for ([method, written, old], [_, inferred, new]) in
                signatures(&typed)?.into_iter().zip(signatures(&without_signatures(&typed))?)
            {
                all += 1;
                same += usize::from(old == new);
                if old != new {
                    writeln!(
                        others,
                        "\n{file} {method}\n  written   {written}\n  inferred  {inferred}"
                    )?;
                }
            }
        }
        let report = format!("{same} of {all} signatures come back as written.\n{others}");
        expect_golden(&root().join(format!("java/{folder}.out")), &report)
    })
}
