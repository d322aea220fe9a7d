//! The results as a Markdown table, each against its target.

use std::time::Duration;

use serde_json::Value;

use super::measure::{Comparison, Sample};

const WIDTHS: [usize; 8] = [40, 9, 7, 21, 9, 7, 30, 6];

/// A factor compares with the baseline.
#[derive(Clone, Copy)]
pub enum Target {
    Faster(f64),
    TimeAtMost(f64),
    MemoryAtMost(f64),
    LessMemory,
    UnderMb(u64),
    UnderMs(u64),
    AddsUnderMs(u64),
    /// In percent of the lists of typings.
    CutShortAtMost(f64),
}

impl Target {
    fn describe(self, ours: &Sample) -> String {
        match self {
            Self::Faster(factor) => format!("{factor}× faster"),
            Self::TimeAtMost(factor) => format!("≤ {factor}× time"),
            Self::MemoryAtMost(factor) => format!("≤ {factor}× memory"),
            Self::LessMemory => "less memory".to_owned(),
            Self::UnderMb(most) => format!("< {most} MB"),
            Self::UnderMs(most) => format!("< {most} ms"),
            Self::AddsUnderMs(most) => format!("adds < {most} ms"),
            Self::CutShortAtMost(most) => {
                let (cut, all) = lists_cut_short(ours).unwrap_or_default();
                format!("≤ {most}% cut short ({cut} of {all})")
            }
        }
    }

    /// Unknown where the figure that it needs is missing.
    fn is_met(self, Comparison { ours, baseline }: &Comparison) -> Option<bool> {
        let baseline = baseline.as_ref().ok();
        Some(match self {
            Self::Faster(factor) => time_ratio(baseline?, ours) >= factor,
            Self::TimeAtMost(factor) => time_ratio(ours, baseline?) <= factor,
            Self::MemoryAtMost(factor) => memory_ratio(ours, baseline?)? <= factor,
            Self::LessMemory => memory_ratio(ours, baseline?)? < 1.0,
            Self::UnderMb(most) => ours.peak_memory? < most * 1_000_000,
            Self::UnderMs(most) => ours.time < Duration::from_millis(most),
            Self::AddsUnderMs(most) => ours.time < baseline?.time + Duration::from_millis(most),
            Self::CutShortAtMost(most) => {
                let (cut, all) = lists_cut_short(ours)?;
                100.0 * cut as f64 <= most * all as f64
            }
        })
    }
}

/// How many lists of `infer --all --format json` are cut short, and how many there are.
fn lists_cut_short(sample: &Sample) -> Option<(usize, usize)> {
    let document: Value = serde_json::from_slice(&sample.outputs.first()?.stdout).ok()?;
    let lists = document["signatures"].as_array()?;
    Some((lists.iter().filter(|list| list["cut_short"] == true).count(), lists.len()))
}

pub fn heading(runs: u32) -> String {
    let titles = ["fgj", "Time", "Memory", "Baseline", "Time", "Memory", "Ratio", "Target"];
    let (titles, rule) =
        (cells(titles.map(String::from)), cells(WIDTHS.map(|width| "-".repeat(width))));
    format!(
        "Wall time is the median of {runs} runs, unless the row says otherwise. Memory is the peak resident set.\n\n{titles}\n{rule}"
    )
}

pub fn line(name: &str, comparison: &Comparison, targets: &[Target]) -> String {
    let ours = &comparison.ours;
    let [label, time, peak, ratio] = match &comparison.baseline {
        Ok(theirs) => {
            [theirs.label.clone(), duration(theirs), memory(theirs), ratios(ours, theirs)]
        }
        Err(why) => [why.clone(), String::new(), String::new(), String::new()],
    };
    let verdict = |target: &Target| {
        let verdict =
            target.is_met(comparison).map_or("unknown", |met| if met { "met" } else { "MISSED" });
        format!("{}: {verdict}", target.describe(ours))
    };
    let targets = targets.iter().map(verdict).collect::<Vec<_>>().join("; ");
    cells([name.to_owned(), duration(ours), memory(ours), label, time, peak, ratio, targets])
}

fn cells(cells: [String; 8]) -> String {
    cells.iter().zip(WIDTHS).map(|(cell, width)| format!("| {cell:<width$} ")).collect::<String>()
        + "|"
}

fn ratios(ours: &Sample, theirs: &Sample) -> String {
    let time = match time_ratio(ours, theirs) {
        ratio if ratio < 1.0 => format!("{:.1}× faster", ratio.recip()),
        ratio => format!("{ratio:.1}× time"),
    };
    memory_ratio(ours, theirs)
        .iter()
        .fold(time, |time, ratio| format!("{time}, {ratio:.2}× memory"))
}

fn time_ratio(sample: &Sample, to: &Sample) -> f64 {
    sample.time.div_duration_f64(to.time)
}

fn memory_ratio(sample: &Sample, to: &Sample) -> Option<f64> {
    Some(sample.peak_memory? as f64 / to.peak_memory? as f64)
}

fn duration(sample: &Sample) -> String {
    match sample.time.as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.2} s"),
        seconds => format!("{:.1} ms", seconds * 1000.0),
    }
}

fn memory(sample: &Sample) -> String {
    sample
        .peak_memory
        .map_or("no GNU time".to_owned(), |bytes| format!("{:.0} MB", bytes as f64 / 1e6))
}
