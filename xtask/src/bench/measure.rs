//! Times whole processes, and finds their peak memory.

use std::ffi::OsString;
use std::fs;
use std::process::{Command, Output, Stdio};
use std::time::{Duration, Instant};

use super::Lab;
use crate::Result;

/// GNU time. It starts the command from a small process, whose memory doesn't add to the peak.
const TIME: &str = "/usr/bin/time";

/// One command, run on some inputs in turn.
pub struct Job {
    pub label: String,
    program: OsString,
    /// The arguments of each process.
    calls: Vec<Vec<String>>,
    /// The exit statuses that are answers.
    statuses: &'static [i32],
}

pub struct Sample {
    pub label: String,
    pub time: Duration,
    /// In bytes, unless GNU time is missing.
    pub peak_memory: Option<u64>,
    /// What each process answered.
    pub outputs: Vec<Output>,
}

pub struct Comparison {
    pub ours: Sample,
    /// Or else why there is none.
    pub baseline: std::result::Result<Sample, String>,
}

impl Job {
    pub fn new(label: &str, program: impl Into<OsString>, args: &[&str]) -> Job {
        let calls = vec![args.iter().map(|&arg| arg.to_owned()).collect()];
        Job { label: label.to_owned(), program: program.into(), calls, statuses: &[0] }
    }

    /// Runs once for each file, with that as the last argument.
    pub fn on_each(self, files: Vec<String>, statuses: &'static [i32]) -> Job {
        let calls = files.into_iter().map(|file| [&self.calls[0][..], &[file]].concat()).collect();
        Job { calls, statuses, ..self }
    }
}

/// Why a baseline's program can't be run, if it can't.
pub fn installed(program: &str, package: &str) -> std::result::Result<(), String> {
    let mut directories = std::env::var_os("PATH")
        .into_iter()
        .flat_map(|path| Vec::from_iter(std::env::split_paths(&path)));
    let is_found = directories.any(|directory| directory.join(program).is_file());
    is_found.then_some(()).ok_or_else(|| format!("`{program}` is missing (Debian: {package})"))
}

impl Lab {
    pub(super) fn fgj(&self, label: &str, args: &[&str]) -> Job {
        Job::new(label, &self.fgj, args)
    }

    /// The timed runs alternate, so that a change in the machine's load touches both alike.
    pub(super) fn compare(
        &self,
        ours: &Job,
        baseline: std::result::Result<Job, String>,
    ) -> Result<Comparison> {
        let jobs: Vec<&Job> = [ours].into_iter().chain(&baseline).collect();
        let mut samples = jobs.iter().map(|job| self.warm_up(job)).collect::<Result<Vec<_>>>()?;
        let mut times = vec![Vec::new(); jobs.len()];
        for _ in 0..self.runs {
            for (job, times) in jobs.iter().zip(&mut times) {
                times.push(self.time(job)?);
            }
        }
        for (sample, times) in samples.iter_mut().zip(times) {
            sample.time = median(times);
        }
        let ours = samples.remove(0);
        Ok(Comparison { ours, baseline: baseline.map(|_| samples.remove(0)) })
    }

    /// An untimed run, which gives the answers and the memory.
    pub(super) fn warm_up(&self, job: &Job) -> Result<Sample> {
        let report = self.scratch.path().join("memory");
        let has_time =
            Command::new(TIME).arg("--version").output().is_ok_and(|o| o.status.success());
        let mut sample = Sample {
            label: job.label.clone(),
            time: Duration::ZERO,
            peak_memory: None,
            outputs: Vec::new(),
        };
        for args in &job.calls {
            let mut command =
                Command::new(if has_time { TIME.as_ref() } else { job.program.as_os_str() });
            if has_time {
                command.args(["--quiet", "--format=%M", "--output"]).arg(&report).arg(&job.program);
            }
            sample.outputs.push(self.answer(job, command.args(args))?);
            if has_time {
                let kibibytes: u64 = fs::read_to_string(&report)?.trim().parse()?;
                sample.peak_memory = sample.peak_memory.max(Some(kibibytes << 10));
            }
        }
        Ok(sample)
    }

    fn time(&self, job: &Job) -> Result<Duration> {
        let start = Instant::now();
        for args in &job.calls {
            self.answer(job, Command::new(&job.program).args(args).stdout(Stdio::null()))?;
        }
        Ok(start.elapsed())
    }

    fn answer(&self, job: &Job, command: &mut Command) -> Result<Output> {
        let output = command.current_dir(self.scratch.path()).output()?;
        if output.status.code().is_some_and(|status| job.statuses.contains(&status)) {
            return Ok(output);
        }
        let complaint = String::from_utf8_lossy(&output.stderr);
        Err(format!(
            "{} ended with {}: {}",
            job.label,
            output.status,
            complaint.lines().next().unwrap_or("")
        )
        .into())
    }
}

pub fn median(mut times: Vec<Duration>) -> Duration {
    times.sort_unstable();
    (times[(times.len() - 1) / 2] + times[times.len() / 2]) / 2
}
