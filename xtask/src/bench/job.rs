//! Times whole processes, and finds their peak memory.

use std::ffi::OsString;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};
use std::time::{Duration, Instant};

use super::Lab;
use super::measure::{Contestant, Sample};
use crate::Result;

/// GNU time. It starts the command from a small process, whose memory doesn't add to the peak.
const TIME: &str = "/usr/bin/time";

/// One command, run on some inputs in turn.
pub struct Job {
    label: String,
    program: OsString,
    directory: PathBuf,
    /// The arguments of each process.
    calls: Vec<Vec<String>>,
    /// The exit statuses that are answers.
    statuses: &'static [i32],
}

impl Lab<'_> {
    pub(super) fn job(&self, label: &str, program: impl Into<OsString>, args: &[&str]) -> Job {
        Job {
            label: label.to_owned(),
            program: program.into(),
            directory: self.directory.to_owned(),
            calls: vec![args.iter().map(|&arg| arg.to_owned()).collect()],
            statuses: &[0],
        }
    }

    pub(super) fn fgj(&self, label: &str, args: &[&str]) -> Job {
        self.job(label, self.fgj, args)
    }
}

impl Job {
    /// Runs once for each file, with that as the last argument.
    pub fn on_each(self, files: Vec<String>, statuses: &'static [i32]) -> Job {
        let calls = files.into_iter().map(|file| [&self.calls[0][..], &[file]].concat()).collect();
        Job { calls, statuses, ..self }
    }

    fn answer(&self, command: &mut Command) -> Result<Output> {
        let output = command.current_dir(&self.directory).output()?;
        if output.status.code().is_some_and(|status| self.statuses.contains(&status)) {
            return Ok(output);
        }
        let complaint = String::from_utf8_lossy(&output.stderr);
        let complaint = complaint.lines().next().unwrap_or("");
        Err(format!("{} ended with {}: {complaint}", self.label, output.status).into())
    }
}

impl Contestant for Job {
    fn warm_up(&mut self) -> Result<Sample> {
        let report = self.directory.join("memory");
        let has_time =
            Command::new(TIME).arg("--version").output().is_ok_and(|o| o.status.success());
        let mut sample = Sample { label: self.label.clone(), ..Sample::default() };
        for args in &self.calls {
            let mut command =
                Command::new(if has_time { TIME.as_ref() } else { self.program.as_os_str() });
            if has_time {
                command
                    .args(["--quiet", "--format=%M", "--output"])
                    .arg(&report)
                    .arg(&self.program);
            }
            sample.outputs.push(self.answer(command.args(args))?);
            if has_time {
                let kibibytes: u64 = fs::read_to_string(&report)?.trim().parse()?;
                sample.peak_memory = sample.peak_memory.max(Some(kibibytes << 10));
            }
        }
        Ok(sample)
    }

    fn time(&mut self) -> Result<Duration> {
        let start = Instant::now();
        for args in &self.calls {
            self.answer(Command::new(&self.program).args(args).stdout(Stdio::null()))?;
        }
        Ok(start.elapsed())
    }
}
