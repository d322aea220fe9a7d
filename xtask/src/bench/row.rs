//! A row of the benchmark, and how it is measured.

use std::path::Path;
use std::process::Output;

use super::Lab;
use super::measure::{Comparison, Contestant, Summary, compare};
use super::table::Target;
use crate::Result;

type Entry = Box<dyn Fn(&Lab) -> Result<Box<dyn Contestant>>>;

/// Whether our answer and the baseline's are the same.
type Agreement = fn(&Output, &Output) -> bool;

pub struct Row {
    pub name: String,
    pub targets: &'static [Target],
    ours: Entry,
    baseline: Entry,
    /// The program that the baseline runs, and its Debian package.
    needs: Option<(&'static str, &'static str)>,
    agreement: Option<Agreement>,
    best_of: Option<u32>,
}

impl Row {
    pub(super) fn new<A: Contestant + 'static, B: Contestant + 'static>(
        name: &str,
        targets: &'static [Target],
        ours: impl Fn(&Lab) -> Result<A> + 'static,
        baseline: impl Fn(&Lab) -> Result<B> + 'static,
    ) -> Row {
        Row {
            name: name.to_owned(),
            targets,
            ours: Box::new(move |lab| Ok(Box::new(ours(lab)?))),
            baseline: Box::new(move |lab| Ok(Box::new(baseline(lab)?))),
            needs: None,
            agreement: None,
            best_of: None,
        }
    }

    pub fn needing(self, program: &'static str, package: &'static str) -> Row {
        Row { needs: Some((program, package)), ..self }
    }

    /// A fast wrong answer is no measurement.
    pub fn agreeing(self, agreement: Agreement) -> Row {
        Row { agreement: Some(agreement), ..self }
    }

    pub fn best_of(self, runs: u32) -> Row {
        Row { best_of: Some(runs), ..self }
    }

    pub(super) fn measure(&self, lab: &Lab, runs: u32) -> Result<Comparison> {
        let baseline = match self.needs.filter(|(program, _)| !is_installed(program)) {
            Some((program, package)) => Err(format!("`{program}` is missing (Debian: {package})")),
            None => Ok((self.baseline)(lab)?),
        };
        let comparison = compare((self.ours)(lab)?, baseline, self.summary(runs))?;
        agreed(comparison, self.agreement.unwrap_or(|_, _| true))
    }

    /// With another build of `fgj` in place of the baseline.
    pub(super) fn measure_against(&self, lab: &Lab, fgj: &Path, runs: u32) -> Result<Comparison> {
        let other = (self.ours)(&Lab { fgj, ..*lab })?;
        let mut comparison = compare((self.ours)(lab)?, Ok(other), self.summary(runs))?;
        comparison.baseline.iter_mut().for_each(|other| other.label = "the other build".to_owned());
        agreed(comparison, |ours, theirs| ours.status == theirs.status)
    }

    fn summary(&self, runs: u32) -> Summary {
        self.best_of.map_or(Summary::MedianOf(runs), Summary::BestOf)
    }
}

fn agreed(comparison: Comparison, agree: Agreement) -> Result<Comparison> {
    let theirs = comparison.baseline.iter().flat_map(|sample| &sample.outputs);
    match comparison.ours.outputs.iter().zip(theirs).position(|(ours, theirs)| !agree(ours, theirs))
    {
        Some(input) => Err(format!("the answers differ on input {input}").into()),
        None => Ok(comparison),
    }
}

fn is_installed(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&path).any(|directory| directory.join(program).is_file())
}
