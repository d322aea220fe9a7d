//! What is measured, against what, and what it should come to.

use std::process::Output;

use super::Lab;
use super::editing::{Editor, Mistake};
use super::job::Job;
use super::measure::Contestant;
use super::row::Row;
use super::table::Target::{
    self, AddsUnderMs, CutShortAtMost, Faster, LessMemory, MemoryAtMost, TimeAtMost, UnderMb,
    UnderMs,
};
use super::warm_javac::WarmJavac;
use crate::Result;
use crate::workload::{Kind, Workload};

const JDK: &str = "default-jdk-headless";

/// javac stops after flow analysis, and so generates no code either.
const JAVAC_OPTIONS: [&str; 2] = ["-proc:none", "-XDshould-stop.ifNoError=FLOW"];

/// The workloads that are checked at this size and at ten times it.
const GROWING: &[(Kind, u32)] = &[
    (Kind::Project, 2),
    (Kind::ProjectWrong, 2),
    (Kind::Java, 2),
    (Kind::JavaWrong, 2),
    (Kind::Library, 10),
    (Kind::Homonyms, 3),
    (Kind::HomonymsBare, 2),
    (Kind::Visitor, 100),
    (Kind::VisitorWrong, 100),
    (Kind::Combinators, 200),
    (Kind::CombinatorsWrong, 200),
    (Kind::Entities, 200),
    (Kind::EntitiesWrong, 200),
    (Kind::Tower, 190),
    (Kind::Layers, 2000),
    (Kind::Chain, 2000),
    (Kind::Wide, 1000),
    (Kind::Demands, 1000),
];

/// `first_seed` is that of the first of the eight formulas.
pub fn all(first_seed: u32) -> Vec<Row> {
    let (project, library) = (|size| sized(Kind::Project, size), |size| sized(Kind::Library, size));
    let mut rows = vec![
        against_verify(project(10), &[TimeAtMost(3.0), MemoryAtMost(3.0)]),
        against_verify(sized(Kind::Java, 10), &[]),
        against_verify(library(50), &[TimeAtMost(4.0), UnderMb(300)]),
        against_cold_javac(),
        against_warm_javac(),
        against_ocaml(),
        against_minisat(first_seed),
        listing(project(1), &[], &[TimeAtMost(20.0), CutShortAtMost(1.0)]),
        listing(project(10), &["--method", "EvalAlg_0_0.add"], &[]),
    ];
    rows.extend(GROWING.iter().map(|&(kind, size)| growth(kind, size)));
    let fibonacci = (sized(Kind::Fibonacci, 30), Kind::FibonacciJava);
    let pipeline = (sized(Kind::Pipeline, 2), Kind::PipelineJava);
    rows.extend([
        against_java(fibonacci, "-Xint", &[Faster(2.0), LessMemory]),
        against_java(fibonacci, "-Xmixed", &[TimeAtMost(1.0)]),
        against_java(pipeline, "-Xint", &[]),
        against_java(pipeline, "-Xmixed", &[]),
        import_cost(),
        editing("edit", library(5), Mistake::MisspeltName),
        editing("edit", project(10), Mistake::MisspeltName),
        editing("type error", project(10), Mistake::Of(sized(Kind::ProjectWrong, 10))),
    ]);
    rows
}

fn sized(kind: Kind, size: u32) -> Workload {
    Workload { kind, size, seed: 0 }
}

/// A search that is stuck ends the row soon.
fn check(lab: &Lab, workload: Workload) -> Result<Job> {
    let statuses: &[i32] = if workload.has_mistake() { &[1] } else { &[0] };
    let job = lab.fgj(&workload.to_string(), &["check", "--timeout", "20"]);
    Ok(job.on_each(vec![lab.input(workload)?], statuses))
}

fn checking<B: Contestant + 'static>(
    workload: Workload,
    baseline_name: &str,
    targets: &'static [Target],
    baseline: impl Fn(&Lab) -> Result<B> + 'static,
) -> Row {
    let name = format!("check {workload}, {baseline_name}");
    Row::new(&name, targets, move |lab| check(lab, workload), baseline)
}

/// A workload at ten times `size`, against itself at `size`.
fn growth(kind: Kind, size: u32) -> Row {
    let targets = &[TimeAtMost(15.0), MemoryAtMost(15.0)];
    checking(sized(kind, 10 * size), "growth", targets, move |lab| check(lab, sized(kind, size)))
}

fn against_verify(workload: Workload, targets: &'static [Target]) -> Row {
    checking(workload, "verify", targets, move |lab| {
        let infer = ["infer", "--timeout", "20", &lab.input(workload)?];
        let inferred = lab.fgj("fgj infer", &infer).warm_up()?;
        let completion = lab.write("completion.fgj", &text(&inferred.outputs[0]))?;
        Ok(lab.fgj("fgj verify", &["verify", &completion]))
    })
}

fn against_cold_javac() -> Row {
    let row = checking(sized(Kind::Library, 10), "cold javac", &[Faster(50.0)], |lab| {
        let input = lab.input(sized(Kind::LibraryJava, 10))?;
        Ok(lab.job("javac", "javac", &JAVAC_OPTIONS).on_each(vec![input], &[0]))
    });
    row.needing("javac", JDK)
}

fn against_warm_javac() -> Row {
    let row =
        checking(sized(Kind::Library, 10), "warm javac, best of 25", &[Faster(30.0)], |lab| {
            let input = lab.input(sized(Kind::LibraryJava, 10))?;
            WarmJavac::start(lab, &[&JAVAC_OPTIONS[..], &[&input]].concat())
        });
    row.needing("javac", JDK).best_of(25)
}

fn against_ocaml() -> Row {
    let row = checking(sized(Kind::Layers, 10_000), "ocamlc", &[Faster(2.0)], |lab| {
        Ok(lab.job("ocamlc -i", "ocamlc", &["-i", &lab.input(sized(Kind::LayersOcaml, 10_000))?]))
    });
    row.needing("ocamlc", "ocaml-nox")
}

/// minisat ends with 10 if there is a model, and with 20 if there is none.
fn against_minisat(first_seed: u32) -> Row {
    let inputs = move |lab: &Lab, kind| -> Result<Vec<String>> {
        let seeds = (0..8).map(|offset| first_seed.wrapping_add(offset));
        seeds.map(|seed| lab.input(Workload { kind, size: 200, seed })).collect()
    };
    let row = Row::new(
        "check sat 200, 8 seeds",
        &[TimeAtMost(3.0)],
        move |lab| Ok(lab.fgj("sat 200", &["check"]).on_each(inputs(lab, Kind::Sat)?, &[0, 1])),
        move |lab| {
            let formulas = inputs(lab, Kind::SatDimacs)?;
            Ok(lab.job("minisat", "minisat", &["-verb=0"]).on_each(formulas, &[10, 20]))
        },
    );
    row.needing("minisat", "minisat")
        .agreeing(|ours, theirs| ours.status.success() == (theirs.status.code() == Some(10)))
}

fn listing(workload: Workload, options: &'static [&str], targets: &'static [Target]) -> Row {
    let name =
        format!("infer --all {workload}{}", if options.is_empty() { "" } else { ", one method" });
    let list = move |lab: &Lab| {
        let args = ["infer", "--all", "--format", "json", &lab.input(workload)?];
        Ok(lab.fgj("infer --all", &[&args[..], options].concat()))
    };
    Row::new(&name, targets, list, move |lab| check(lab, workload))
}

/// The Java is compiled beforehand, while `fgj run` starts from the source. Of an object it prints
/// only the class.
fn against_java(
    (workload, twin): (Workload, Kind),
    mode: &'static str,
    targets: &'static [Target],
) -> Row {
    let row = Row::new(
        &format!("run {workload}, java {mode}"),
        targets,
        move |lab| Ok(lab.fgj(&workload.to_string(), &["run", &lab.input(workload)?])),
        move |lab| {
            let (source, classes) =
                (lab.input(Workload { kind: twin, ..workload })?, workload.name());
            lab.job("javac", "javac", &["-d", &classes, &source]).warm_up()?;
            Ok(lab.job(&format!("java {mode}"), "java", &[mode, "-cp", &classes, "Main"]))
        },
    );
    row.needing("javac", JDK).agreeing(|ours, theirs| {
        text(ours) == text(theirs)
            || text(ours).starts_with(&format!("new {}(", text(theirs).trim()))
    })
}

fn import_cost() -> Row {
    let run = |label: &'static str, import: &'static str| {
        move |lab: &Lab| {
            let program = import.to_owned() + &sized(Kind::Fibonacci, 3).text()?;
            Ok(lab.fgj(label, &["run", &lab.write(&format!("{label}.fgj"), &program)?]))
        }
    };
    let (with, without) = (run("with the import", "import std.*;\n"), run("no import", ""));
    Row::new("run with import std.*", &[AddsUnderMs(10)], with, without)
}

fn editing(what: &str, workload: Workload, mistake: Mistake) -> Row {
    let name = format!("lsp {what} in {workload}");
    let editor = move |lab: &Lab| Editor::open(lab, workload, mistake);
    Row::new(&name, &[UnderMs(100)], editor, move |lab| check(lab, workload))
}

fn text(output: &Output) -> String {
    String::from_utf8_lossy(&output.stdout).into_owned()
}
