//! `cargo xtask bench`: each workload beside its baseline, in the same run.

mod editing;
mod measure;
mod rows;
mod table;

use std::fs;
use std::path::PathBuf;

use clap::Args;
use tempfile::TempDir;

use crate::Result;
use crate::cargo::release_binary;
use crate::workload::Workload;

#[derive(Args)]
pub struct Bench {
    /// Run only the rows whose name contains this
    filter: Option<String>,
    /// How many timed runs each median is taken of
    #[arg(long, default_value = "5", value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
}

/// What the rows work with.
struct Lab {
    fgj: PathBuf,
    scratch: TempDir,
    runs: u32,
}

impl Bench {
    /// A missed target is a result. Only a row that can't be measured is an error.
    pub fn run(self) -> Result {
        let mut rows = rows::all();
        rows.retain(|row| self.filter.as_ref().is_none_or(|filter| row.name.contains(filter)));
        if rows.is_empty() {
            let names: Vec<_> = rows::all().into_iter().map(|row| row.name).collect();
            return Err(format!("no row matches; there are: {}", names.join("; ")).into());
        }
        let lab = Lab { fgj: release_binary()?, scratch: TempDir::new()?, runs: self.runs };
        println!("{}", table::heading(self.runs));
        let mut failures = Vec::new();
        for row in rows {
            match (row.measure)(&lab) {
                Ok(comparison) => println!("{}", table::line(&row.name, &comparison, row.targets)),
                Err(why) => failures.push(format!("{}: {why}", row.name)),
            }
        }
        if failures.is_empty() { Ok(()) } else { Err(failures.join("\n").into()) }
    }
}

impl Lab {
    /// Puts a file into the directory that the commands run in, and returns its name.
    fn write(&self, name: &str, text: &str) -> Result<String> {
        fs::write(self.scratch.path().join(name), text)?;
        Ok(name.to_owned())
    }

    fn input(&self, workload: Workload) -> Result<String> {
        let name = workload.name();
        let (stem, extension) = name.split_once('.').unwrap_or((&name, "fgj"));
        self.write(
            &format!("{stem}_{}_{}.{extension}", workload.size, workload.seed),
            &workload.text()?,
        )
    }
}
