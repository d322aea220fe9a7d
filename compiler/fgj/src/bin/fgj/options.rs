//! The options that every command takes.

use std::env;
use std::io::{IsTerminal, Write, stderr};
use std::time::{Duration, Instant};

use clap::{Args, ColorChoice, ValueEnum};
use fgj_source::{Budget, Color, Encoding, limits};

use crate::progress::Progress;
use crate::supervisor;

#[derive(Args, Clone, Copy)]
pub struct Options {
    /// Reject what the paper's rules reject
    #[arg(long, global = true)]
    pub strict: bool,
    /// Which algorithm infers the types
    #[arg(long, global = true, default_value = "default")]
    pub solver: Solver,
    /// Give up on inference after this long
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    #[arg(default_value_t = limits::TIMEOUT.as_secs_f64())]
    pub timeout: f64,
    /// How the files are saved, such as UTF-8, Cp1251 or GBK [default: detected]
    #[arg(long, global = true, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<Encoding>,
    /// Print for people or for programs
    #[arg(long, global = true, default_value = "text")]
    pub format: Format,
    /// Colour the diagnostics
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Solver {
    Default,
    Paper,
}

impl Options {
    pub fn color(self) -> Color {
        let unwanted = || env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        match self.color {
            ColorChoice::Always => {
                enable_escapes();
                Color::Ansi
            }
            ColorChoice::Auto if on_terminal() && !unwanted() => Color::Ansi,
            _ => Color::Plain,
        }
    }

    pub fn resolving(self) -> fgj_resolve::Options {
        fgj_resolve::Options { strict: self.strict, expression: None }
    }

    /// The same as `solving`, and prints the solver's steps on standard error if asked to.
    pub fn tracing<T>(self, is_asked: bool, work: impl FnOnce(fgj_driver::Options) -> T) -> T {
        // A reader that has gone away wants no more of it.
        let tell = |line: &str| _ = writeln!(stderr(), "{line}");
        let trace = is_asked.then_some(&tell as &dyn Fn(&str));
        self.solving(|options| work(fgj_driver::Options { trace, ..options }))
    }

    /// Does `work` under the timeout, and shows its progress on a terminal.
    pub fn solving<T>(self, work: impl FnOnce(fgj_driver::Options) -> T) -> T {
        let progress = Progress::start();
        let show = |method: &str| progress.show(method);
        let timeout = Duration::try_from_secs_f64(self.timeout).ok();
        let budget = Budget {
            deadline: timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            progress: if on_terminal() { Some(&show) } else { None },
            ..Budget::default()
        };
        let solver = match self.solver {
            Solver::Default => fgj_driver::Solver::Default,
            Solver::Paper => fgj_driver::Solver::Paper,
        };
        let options = fgj_driver::Options { strict: self.strict, solver, budget, ..<_>::default() };
        supervisor::enforce(budget.deadline, || work(options))
    }
}

/// The value of `--color`, which help and usage errors need before the command line is parsed.
pub fn color_for_usage() -> ColorChoice {
    let args: Vec<_> = env::args_os().map(|arg| arg.to_string_lossy().into_owned()).collect();
    let value = |at: usize| match args[at].as_str() {
        "--color" => args.get(at + 1).map(String::as_str),
        arg => arg.strip_prefix("--color="),
    };
    (0..args.len()).rev().find_map(value).and_then(|when| when.parse().ok()).unwrap_or_default()
}

/// Whether standard error is a terminal that understands escape sequences.
fn on_terminal() -> bool {
    stderr().is_terminal()
        && env::var_os("TERM").is_none_or(|term| term != "dumb")
        && enable_escapes()
}

/// A console of Windows must be told to understand them, and an old one can't.
fn enable_escapes() -> bool {
    anstyle_query::windows::enable_ansi_colors().unwrap_or(true) || env::var_os("TERM").is_some()
}

fn encoding(name: &str) -> Result<Encoding, &'static str> {
    Encoding::named(name)
        .ok_or("expected an encoding, such as UTF-8, Cp1252, Cp1251, GBK or Shift_JIS")
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds >= 0.0);
    seconds.ok_or("expected a number of seconds, such as 10 or 0.5")
}
