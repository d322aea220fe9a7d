//! Times two contestants in turn.

use std::process::Output;
use std::time::Duration;

use crate::Result;

/// Something that does the same work each time that it is asked.
pub trait Contestant {
    /// An untimed run, which gives all of a sample but its time.
    fn warm_up(&mut self) -> Result<Sample>;

    fn time(&mut self) -> Result<Duration>;
}

#[derive(Default)]
pub struct Sample {
    pub label: String,
    pub time: Duration,
    /// In bytes, where it can be read.
    pub peak_memory: Option<u64>,
    /// What each process answered.
    pub outputs: Vec<Output>,
}

pub struct Comparison {
    pub ours: Sample,
    /// Or else why there is none.
    pub baseline: std::result::Result<Sample, String>,
}

/// How one time is made of so many runs.
#[derive(Clone, Copy)]
pub enum Summary {
    MedianOf(u32),
    BestOf(u32),
}

/// The timed runs alternate, so that a change in the machine's load touches both alike.
pub fn compare(
    mut ours: Box<dyn Contestant>,
    mut baseline: std::result::Result<Box<dyn Contestant>, String>,
    summary: Summary,
) -> Result<Comparison> {
    let mut entries = Vec::new();
    for contestant in [&mut ours].into_iter().chain(&mut baseline) {
        entries.push((contestant.warm_up()?, Vec::new(), contestant));
    }
    let (Summary::MedianOf(runs) | Summary::BestOf(runs)) = summary;
    for _ in 0..runs {
        for (_, times, contestant) in &mut entries {
            times.push(contestant.time()?);
        }
    }
    let samples = entries.into_iter().map(|(sample, mut times, _)| {
        times.sort_unstable();
        let time = match summary {
            Summary::MedianOf(_) => (times[(times.len() - 1) / 2] + times[times.len() / 2]) / 2,
            Summary::BestOf(_) => times[0],
        };
        Sample { time, ..sample }
    });
    let mut samples: Vec<Sample> = samples.collect();
    let ours = samples.remove(0);
    Ok(Comparison { ours, baseline: baseline.map(|_| samples.remove(0)) })
}
