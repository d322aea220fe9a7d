//! `cargo xtask bench`: each workload beside its baseline, in the same run.

mod editing;
mod job;
mod measure;
mod row;
mod rows;
mod server;
mod table;
mod warm_javac;

use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;
use tempfile::TempDir;

use crate::Result;
use crate::cargo::release_binary;
use crate::workload::Workload;
use table::Target;

#[derive(Args)]
pub struct Bench {
    /// Run only the rows whose name contains one of these
    filters: Vec<String>,
    /// How many timed runs each median is taken of
    #[arg(long, default_value = "5", value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// The first of the eight seeds of `sat`
    #[arg(long, default_value = "0")]
    seed: u32,
    /// Measure each row beside this other build of fgj, in place of its baseline
    #[arg(long, value_name = "FGJ")]
    against: Option<PathBuf>,
}

/// What the rows work with.
struct Lab<'l> {
    fgj: &'l Path,
    /// Where the commands run.
    directory: &'l Path,
}

impl Bench {
    /// A missed target is a result. Only a row that can't be measured is an error.
    pub fn run(self) -> Result {
        let mut rows = rows::all(self.seed);
        let matches = |filter: &String| rows.iter().any(|row| row.name.contains(filter));
        if let Some(filter) = self.filters.iter().find(|filter| !matches(filter)) {
            let names: Vec<_> = rows.into_iter().map(|row| row.name).collect();
            return Err(format!("no row has `{filter}`; there are: {}", names.join("; ")).into());
        }
        if !self.filters.is_empty() {
            rows.retain(|row| self.filters.iter().any(|filter| row.name.contains(filter)));
        }
        let find =
            |path: PathBuf| path.canonicalize().map_err(|why| format!("{}: {why}", path.display()));
        let other = self.against.map(find).transpose()?;
        let (fgj, scratch) = (release_binary()?, TempDir::new()?);
        let lab = Lab { fgj: &fgj, directory: scratch.path() };
        println!("{}", table::heading(self.runs));
        let mut failures = Vec::new();
        for row in rows {
            let (measured, targets): (_, &[Target]) = match &other {
                Some(fgj) => {
                    (row.measure_against(&lab, fgj, self.runs), &[Target::TimeAtMost(1.1)])
                }
                None => (row.measure(&lab, self.runs), row.targets),
            };
            match measured {
                Ok(comparison) => println!("{}", table::line(&row.name, &comparison, targets)),
                Err(why) => failures.push(format!("{}: {why}", row.name)),
            }
        }
        if failures.is_empty() { Ok(()) } else { Err(failures.join("\n").into()) }
    }
}

impl Lab<'_> {
    /// Puts a file into the directory that the commands run in, and returns its name.
    fn write(&self, name: &str, text: &str) -> Result<String> {
        fs::write(self.directory.join(name), text)?;
        Ok(name.to_owned())
    }

    fn input(&self, workload: Workload) -> Result<String> {
        let (stem, extension) = (workload.name().replace('.', "_"), workload.extension());
        let name = format!("{stem}_{}_{}.{extension}", workload.size, workload.seed);
        self.write(&name, &workload.text()?)
    }
}
