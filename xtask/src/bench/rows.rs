//! What is measured, against what, and what it should come to.

use std::process::Output;

use super::measure::{Comparison, Job, installed};
use super::table::Target::{
    self, AddsUnderMs, Faster, LessMemory, MemoryAtMost, TimeAtMost, UnderMb, UnderMs,
};
use super::{Lab, editing};
use crate::Result;
use crate::workload::{Kind, Workload};

const JDK: &str = "default-jdk-headless";

type Measure = Box<dyn Fn(&Lab) -> Result<Comparison>>;

pub struct Row {
    pub name: String,
    pub targets: &'static [Target],
    pub(super) measure: Measure,
}

pub fn all() -> Vec<Row> {
    let tenfold = |kind, size| growth(kind, size, &[TimeAtMost(15.0), MemoryAtMost(15.0)]);
    vec![
        row("check library 10, javac", &[Faster(50.0)], against_javac),
        row("check library 50, verify", &[TimeAtMost(4.0), UnderMb(300)], against_verify),
        row("check layers 10000, ocamlc", &[Faster(2.0)], against_ocaml),
        row("check sat 200, 8 seeds", &[TimeAtMost(10.0)], against_minisat),
        tenfold(Kind::Library, 10),
        tenfold(Kind::Layers, 2000),
        tenfold(Kind::Chain, 2000),
        tenfold(Kind::Wide, 1000),
        tenfold(Kind::Demands, 1000),
        growth(Kind::Homonyms, 3, &[TimeAtMost(30.0)]),
        row("run fibonacci 30, interpreter", &[Faster(2.0), LessMemory], |lab| {
            against_java(lab, "-Xint")
        }),
        row("run fibonacci 30, JIT", &[], |lab| against_java(lab, "-Xmixed")),
        row("run with import std.*", &[AddsUnderMs(10)], import_cost),
        row("lsp edit in library 5, check", &[UnderMs(100)], editing::against_check),
    ]
}

fn row(
    name: &str,
    targets: &'static [Target],
    measure: impl Fn(&Lab) -> Result<Comparison> + 'static,
) -> Row {
    Row { name: name.to_owned(), targets, measure: Box::new(measure) }
}

fn sized(kind: Kind, size: u32) -> Workload {
    Workload { kind, size, seed: 0 }
}

fn check(lab: &Lab, kind: Kind, size: u32) -> Result<Job> {
    let workload = sized(kind, size);
    Ok(lab.fgj(&format!("{} {size}", workload.name()), &["check", &lab.input(workload)?]))
}

/// A workload at ten times `size`, against itself at `size`.
fn growth(kind: Kind, size: u32, targets: &'static [Target]) -> Row {
    let name = format!("check {} {}, growth", sized(kind, size).name(), 10 * size);
    row(&name, targets, move |lab| {
        lab.compare(&check(lab, kind, 10 * size)?, Ok(check(lab, kind, size)?))
    })
}

/// javac stops after flow analysis, and so generates no code either.
fn against_javac(lab: &Lab) -> Result<Comparison> {
    let input = lab.input(sized(Kind::LibraryJava, 10))?;
    let javac =
        Job::new("javac", "javac", &["-proc:none", "-XDshould-stop.ifNoError=FLOW", &input]);
    lab.compare(&check(lab, Kind::Library, 10)?, installed("javac", JDK).map(|()| javac))
}

fn against_verify(lab: &Lab) -> Result<Comparison> {
    let inferred =
        lab.warm_up(&lab.fgj("fgj infer", &["infer", &lab.input(sized(Kind::Library, 50))?]))?;
    let completion = lab.write("completion.fgj", &text(&inferred.outputs[0]))?;
    lab.compare(
        &check(lab, Kind::Library, 50)?,
        Ok(lab.fgj("fgj verify", &["verify", &completion])),
    )
}

fn against_ocaml(lab: &Lab) -> Result<Comparison> {
    let ocamlc =
        Job::new("ocamlc -i", "ocamlc", &["-i", &lab.input(sized(Kind::LayersOcaml, 10_000))?]);
    lab.compare(
        &check(lab, Kind::Layers, 10_000)?,
        installed("ocamlc", "ocaml-nox").map(|()| ocamlc),
    )
}

/// minisat ends with 10 if there is a model, and with 20 if there is none.
fn against_minisat(lab: &Lab) -> Result<Comparison> {
    let inputs = |kind| {
        (0..8).map(|seed| lab.input(Workload { kind, size: 200, seed })).collect::<Result<_>>()
    };
    let ours = lab.fgj("sat 200", &["check"]).on_each(inputs(Kind::Sat)?, &[0, 1]);
    let minisat =
        Job::new("minisat", "minisat", &["-verb=0"]).on_each(inputs(Kind::SatDimacs)?, &[10, 20]);
    let comparison = lab.compare(&ours, installed("minisat", "minisat").map(|()| minisat))?;
    agreeing(comparison, |ours, theirs| ours.status.success() == (theirs.status.code() == Some(10)))
}

/// The Java is compiled beforehand, while `fgj run` starts from the source.
fn against_java(lab: &Lab, mode: &str) -> Result<Comparison> {
    let java = installed("javac", JDK)
        .map(|()| Job::new(&format!("java {mode}"), "java", &[mode, "-cp", ".", "Main"]));
    if java.is_ok() {
        lab.warm_up(&Job::new("javac", "javac", &[&lab.input(sized(Kind::FibonacciJava, 30))?]))?;
    }
    let ours = lab.fgj("fibonacci 30", &["run", &lab.input(sized(Kind::Fibonacci, 30))?]);
    agreeing(lab.compare(&ours, java)?, |ours, theirs| {
        text(ours).starts_with(&format!("new {}(", text(theirs).trim()))
    })
}

fn import_cost(lab: &Lab) -> Result<Comparison> {
    let small = sized(Kind::Fibonacci, 3).text()?;
    let with = lab.write("with.fgj", &format!("import std.*;\n{small}"))?;
    let without = lab.write("without.fgj", &small)?;
    lab.compare(
        &lab.fgj("with the import", &["run", &with]),
        Ok(lab.fgj("no import", &["run", &without])),
    )
}

/// A fast wrong answer is no measurement.
fn agreeing(
    comparison: Comparison,
    agree: impl Fn(&Output, &Output) -> bool,
) -> Result<Comparison> {
    let theirs = comparison.baseline.iter().flat_map(|sample| &sample.outputs);
    match comparison.ours.outputs.iter().zip(theirs).position(|(ours, theirs)| !agree(ours, theirs))
    {
        Some(input) => Err(format!("the answers differ on input {input}").into()),
        None => Ok(comparison),
    }
}

fn text(output: &Output) -> String {
    String::from_utf8_lossy(&output.stdout).into_owned()
}
