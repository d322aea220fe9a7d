//! Times javac in a JVM that stays, as a build daemon or an editor has it.

use std::io::{BufRead, Write};
use std::process::Command;
use std::time::Duration;

use super::Lab;
use super::measure::{Contestant, Sample};
use super::server::Server;
use crate::Result;

pub struct WarmJavac(Server);

impl WarmJavac {
    pub(super) fn start(lab: &Lab, args: &[&str]) -> Result<Self> {
        let driver = lab.write("WarmJavac.java", include_str!("WarmJavac.java"))?;
        let mut java = Command::new("java");
        Ok(Self(Server::start(java.arg(driver).args(args).current_dir(lab.directory))?))
    }
}

impl Contestant for WarmJavac {
    fn warm_up(&mut self) -> Result<Sample> {
        self.time()?;
        let (label, peak_memory) = ("warm javac".to_owned(), self.0.peak_memory());
        Ok(Sample { label, peak_memory, ..Sample::default() })
    }

    fn time(&mut self) -> Result<Duration> {
        writeln!(self.0.input)?;
        let mut answer = String::new();
        self.0.output.read_line(&mut answer)?;
        Ok(Duration::from_nanos(answer.trim().parse().map_err(|_| "javac has failed")?))
    }
}
