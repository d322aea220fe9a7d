//! The one object that `--format json` prints. docs/cli.md describes it.

use std::fmt::{self, Display, Formatter};

use fgj_driver::{Cause, MethodTypings, WhyPart};
use fgj_source::{Color, Severity, SourceFile, Sources};
use serde::Serialize;

#[derive(Default, Serialize)]
pub struct Document {
    diagnostics: Vec<Diagnostic>,
    omitted: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    signatures: Option<Vec<Method>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    why: Option<Why>,
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<String>,
}

#[derive(Serialize)]
struct Why {
    method: String,
    signature: String,
    parts: Vec<Part>,
    others: Vec<String>,
}

#[derive(Serialize)]
struct Part {
    parameter: Option<String>,
    r#type: String,
    cause: &'static str,
    rule: Option<&'static str>,
    sentence: String,
    labels: Vec<Label>,
    notes: Vec<String>,
    alternatives: Vec<String>,
}

#[derive(Serialize)]
struct Method {
    class: String,
    method: String,
    typings: Vec<String>,
    cut_short: bool,
}

#[derive(Serialize)]
struct Diagnostic {
    code: &'static str,
    severity: &'static str,
    message: String,
    labels: Vec<Label>,
    notes: Vec<String>,
    help: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    suggestions: Vec<Suggestion>,
    rendered: String,
}

#[derive(Serialize)]
struct Suggestion {
    message: String,
    edits: Vec<Edit>,
}

#[derive(Serialize)]
struct Edit {
    span: Span,
    replacement: String,
}

#[derive(Serialize)]
struct Label {
    message: String,
    primary: bool,
    span: Span,
}

#[derive(Serialize)]
struct Span {
    file: String,
    start: Position,
    end: Position,
}

#[derive(Serialize)]
struct Position {
    line: usize,
    column: usize,
    offset: u32,
}

impl Document {
    pub fn add_output(&mut self, text: impl Display) {
        self.output.get_or_insert_default().push_str(&text.to_string());
    }

    pub fn set_signatures(&mut self, methods: Vec<MethodTypings>) {
        let method = |MethodTypings { class, method, signatures, cut_short }| Method {
            class,
            method,
            typings: signatures,
            cut_short,
        };
        self.signatures = Some(methods.into_iter().map(method).collect());
    }

    pub fn set_why(&mut self, sources: &Sources, why: fgj_driver::Why) {
        let part = |part: WhyPart| {
            let (cause, rule) = match part.cause {
                Cause::Written => ("written", None),
                Cause::Inherited => ("inherited", None),
                Cause::Forced => ("forced", None),
                Cause::Free => ("free", None),
                Cause::Chosen(rule) => ("chosen", Some(rule)),
            };
            let WhyPart { parameter, ty, sentence, labels, notes, alternatives, .. } = part;
            let labels = Label::all(sources, &labels);
            Part { parameter, r#type: ty, cause, rule, sentence, labels, notes, alternatives }
        };
        let fgj_driver::Why { method, signature, parts, others } = why;
        let parts = parts.into_iter().map(part).collect();
        self.why = Some(Why { method, signature, parts, others });
    }

    pub fn add_diagnostics<'d>(
        &mut self,
        sources: &Sources,
        diagnostics: impl Iterator<Item = &'d fgj_source::Diagnostic>,
        omitted: usize,
    ) {
        self.omitted += omitted;
        self.diagnostics.extend(diagnostics.map(|diagnostic| {
            let suggestions = diagnostic.suggestions.iter().map(|s| Suggestion::new(sources, s));
            Diagnostic {
                code: diagnostic.code.as_str(),
                severity: match diagnostic.severity() {
                    Severity::Warning => "warning",
                    Severity::Error => "error",
                    Severity::Failure => "failure",
                    Severity::Limit => "limit",
                    Severity::Usage => "usage",
                    Severity::Bug => "bug",
                },
                message: diagnostic.message.clone(),
                labels: Label::all(sources, &diagnostic.labels),
                notes: diagnostic.notes.clone(),
                help: diagnostic.help.clone(),
                suggestions: suggestions.collect(),
                rendered: diagnostic.render(sources, Color::Plain),
            }
        }));
    }
}

impl Label {
    fn all(sources: &Sources, labels: &[fgj_source::Label]) -> Vec<Self> {
        let labels = labels.iter().enumerate().map(|(position, label)| Label {
            message: label.message.clone(),
            primary: position == 0,
            span: Span::new(&sources[label.span.file], label.span),
        });
        labels.collect()
    }
}

impl Suggestion {
    fn new(sources: &Sources, suggestion: &fgj_source::Suggestion) -> Self {
        let edit = |edit: &fgj_source::Edit| Edit {
            span: Span::new(&sources[edit.span.file], edit.span),
            replacement: edit.text.clone(),
        };
        Self {
            message: suggestion.message.clone(),
            edits: suggestion.edits.iter().map(edit).collect(),
        }
    }
}

impl Span {
    fn new(file: &SourceFile, span: fgj_source::Span) -> Self {
        let position = |offset: u32| {
            let fgj_source::Position { line, column } = file.position(offset as usize);
            Position { line, column, offset }
        };
        Self { file: file.name.clone(), start: position(span.start), end: position(span.end) }
    }
}

impl Display for Document {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(&serde_json::to_string_pretty(self).map_err(|_| fmt::Error)?)
    }
}
