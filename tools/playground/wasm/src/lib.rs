//! The compiler as the playground's page sees it: a request in JSON, and its reply.
//!
//! `../src/compiler/protocol.ts` gives the shape of each. A request holds the whole program, so the
//! page may end a worker at any time and ask another. Only `exports.rs` knows of WebAssembly.

mod algorithm;
mod derivation;
mod editing;
#[cfg(target_arch = "wasm32")]
mod exports;
mod places;
mod request;
mod running;
mod subject;
mod translations;

use std::time::Duration;

use fgj_driver::Options;
use fgj_ide::Snapshot;
use fgj_source::{Budget, Code, Diagnostic, Sources, limits};
use serde_json::{Value, json};

use places::Places;
use request::{Program, Query, Request};
use subject::Subject;

/// The time since some fixed moment. `Instant` is of no use in a browser.
pub type Clock = fn() -> Duration;

/// What was asked for, or why there is none.
type Answer = Result<Value, Vec<Diagnostic>>;

/// Answers requests, and keeps its analysis for as long as they are about the same program.
pub struct Session {
    clock: Clock,
    latest: Option<(Program, Snapshot)>,
}

impl Session {
    pub fn new(clock: Clock) -> Self {
        Self { clock, latest: None }
    }

    /// Fails if `request` does not follow the protocol, which is the page's fault.
    pub fn reply(&mut self, request: &[u8]) -> Result<String, serde_json::Error> {
        let Request { program, query } = serde_json::from_slice(request)?;
        let clock = self.clock;
        self.latest.take_if(|(known, _)| *known != program);
        let (_, snapshot) = self.latest.get_or_insert_with(|| {
            let snapshot = within(limits::TIMEOUT, clock, |budget| analyze(&program, budget));
            (program, snapshot)
        });
        let reply = snapshot.with(|analysis| {
            let places = Places::new(analysis.sources());
            let answer = within(query.patience(), clock, |budget| {
                answer(&Subject { analysis, places: &places, budget }, query)
            });
            match answer {
                Ok(answer) => json!({ "answer": answer }),
                Err(problems) => json!({ "problems": places.problems(&problems) }),
            }
        });
        Ok(reply.to_string())
    }
}

fn within<T>(time: Duration, clock: Clock, work: impl FnOnce(Budget) -> T) -> T {
    let deadline = clock() + time;
    work(Budget { is_overdue: Some(&|| clock() >= deadline), ..Budget::default() })
}

fn analyze(program: &Program, budget: Budget) -> Snapshot {
    let mut sources = Sources::default();
    sources.add("program.fgj", &program.source);
    let options = Options { strict: program.strict, budget, ..Options::default() };
    Snapshot::new(sources, options).expect(subject::NEVER_CANCELLED)
}

fn answer(subject: &Subject, query: Query) -> Answer {
    match query {
        Query::Overview => Ok(subject.overview()),
        Query::Hover { at } => Ok(subject.hover(at)),
        Query::Candidates { at } => Ok(subject.candidates(at)),
        Query::Reasons { method } => subject.reasons(&method),
        Query::Typings { method } => subject.typings(&method),
        Query::Explanation { code } => Ok(json!(Code::named(&code).and_then(Code::explanation))),
        Query::Translation { into } => subject.translation(into),
        Query::Value => subject.value(),
        Query::Steps { typed, up_to } => subject.steps(typed, up_to),
        Query::Derivation { method } => subject.derivation(&method),
        Query::Algorithm { method } => subject.algorithm(method.as_deref()),
    }
}
