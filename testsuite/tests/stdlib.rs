//! Keeps the generated parts of the library, and its page in the manual, true to its sources.

use std::fmt::Write;
use std::fs;
use std::path::PathBuf;

use fgj_check::Derivation;
use fgj_driver::{Bump, Compilation};
use fgj_erase::Erasure;
use fgj_source::Sources;
use fgj_stdlib::{FILES, LibraryFile, Package};
use fgj_testsuite::{Result, expect_golden, fgj, root};
use fgj_types::{ClassId, Program, Ty};

fn path(folder: &str, file: &LibraryFile) -> PathBuf {
    root().join(format!("../stdlib/{folder}/{}.fgj", file.classes[0]))
}

/// Calls `test` on the whole library, which the checker accepts without a warning.
fn with_library(
    package: Package,
    test: impl for<'a> FnOnce(&Program<'a>, &Derivation<'a>) -> Result,
) -> Result {
    let (arena, mut sources) = (Bump::new(), Sources::default());
    sources.add("all.fgj", format!("import {}.*;", package.name()));
    let compilation = Compilation::new(&arena, sources, Default::default());
    let verified = compilation.verify(true);
    assert_eq!(verified.diagnostics, []);
    test(compilation.program(), &verified.value.ok_or("the library is ill typed")?)
}

fn class_named(program: &Program, name: &str) -> ClassId {
    program.class_named[&program.names.get(name).expect("the library declares the class")]
}

#[test]
fn each_package_declares_the_classes_that_it_lists() -> Result {
    [Package::Std, Package::Fj].into_iter().try_for_each(|package| {
        with_library(package, |program, _| {
            let declared = program.classes.indices().skip(1).map(|class| program.class_name(class));
            assert!(declared.eq(FILES.iter().flat_map(|file| file.classes).copied()));
            Ok(())
        })
    })
}

#[test]
fn the_embedded_classes_are_the_completions_of_their_sources() -> Result {
    FILES.iter().filter(|file| !path("base", file).exists()).try_for_each(|file| {
        let completion = fgj(&["infer", "-"], fs::read(path("source", file))?).success()?;
        let note = format!("// Generated: the completion of source/{}.fgj.\n", file.classes[0]);
        expect_golden(&path("completed", file), &(note + &completion))
    })
}

#[test]
fn the_package_fj_is_the_erasure_of_std() -> Result {
    with_library(Package::Std, |program, derivation| {
        FILES.iter().try_for_each(|file| {
            let mut text = format!("// Generated: the erasure of {}.\n", file.name(Package::Std));
            for import in
                file.text(Package::Std).lines().filter_map(|line| line.strip_prefix("import std."))
            {
                writeln!(text, "import fj.{import}")?;
            }
            for class in file.classes {
                write!(
                    text,
                    "\n{}",
                    Erasure::new(program, derivation).print_class(class_named(program, class))
                )?;
            }
            expect_golden(&path("erased", file), &text)
        })
    })
}

/// The page has a `text` block for each file, with its headers, fields and signatures. The block
/// starts with `class NAME`.
#[test]
fn the_manual_lists_the_signatures() -> Result {
    let page = root().join("../docs/stdlib.md");
    with_library(Package::Std, |program, derivation| {
        let mut text = fs::read_to_string(&page)?;
        for file in FILES {
            let opening = format!("```text\nclass {}", file.classes[0]);
            let start =
                text.find(&opening).ok_or_else(|| format!("no block starts with {opening}"))?
                    + "```text\n".len();
            let end = start + text[start..].find("```").ok_or("a block does not end")?;
            let listings = file
                .classes
                .iter()
                .map(|class| listing(program, derivation, class_named(program, class)));
            text.replace_range(start..end, &listings.collect::<Result<String>>()?);
        }
        expect_golden(&page, &text)
    })
}

/// Overrides are left out.
fn listing<'a>(program: &Program<'a>, derivation: &Derivation<'a>, id: ClassId) -> Result<String> {
    let class = &program[id];
    let show = |ty| program.show(ty, program.scope(id, &[])).to_string();
    let extends =
        |ty: Ty<'a>| if ty.is_object() { String::new() } else { format!(" extends {}", show(ty)) };
    let mut text = format!("class {}", program.class_name(id));
    if !class.generics.is_empty() {
        let generics: Vec<_> = class
            .generics
            .iter()
            .map(|generic| format!("{}{}", generic.name, extends(generic.bound)))
            .collect();
        write!(text, "<{}>", generics.join(", "))?;
    }
    writeln!(text, "{}", extends(class.superclass.ok_or("only Object has no superclass")?.ty))?;
    for field in class.fields {
        writeln!(text, "  {}: {}", &program.names[field.name.symbol], show(field.ty.ty))?;
    }
    for &method in class.methods.iter().filter(|&&method| program[method].overridden().is_none()) {
        let signature = program.show_signature(id, derivation.signatures[method]);
        let modifier = if program[method].is_static { "static " } else { "" };
        writeln!(text, "  {modifier}{}: {signature}", &program.names[program[method].name.symbol])?;
    }
    Ok(text)
}
