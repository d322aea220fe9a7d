//! Spans, edits and diagnostics with their places as the page counts them: in UTF-16 code units.

use fgj_source::{Diagnostic, Edit, FileId, Label, Severity, Sources, Span};
use serde_json::{Value, json};

pub struct Places<'s> {
    sources: &'s Sources,
    /// The file in the page's editor. The others are the library's.
    file: FileId,
    /// The offset in bytes at which each code unit's character starts, and then the text's length.
    starts: Vec<u32>,
}

impl<'s> Places<'s> {
    pub fn new(sources: &'s Sources) -> Self {
        let file = sources.ids().next().expect("the program is the first file");
        let text = &sources[file].text;
        let units = text.char_indices().flat_map(|(at, c)| std::iter::repeat_n(at, c.len_utf16()));
        Self { sources, file, starts: units.chain([text.len()]).map(|at| at as u32).collect() }
    }

    pub fn cursor(&self, at: usize) -> Span {
        let offset = self.starts[at.min(self.starts.len() - 1)];
        Span { file: self.file, start: offset, end: offset }
    }

    pub fn everything(&self) -> Span {
        self.cursor(0).to(self.cursor(usize::MAX))
    }

    pub fn offset(&self, byte: u32) -> usize {
        self.starts.partition_point(|&start| start < byte)
    }

    /// Null for a place in the library.
    pub fn range(&self, span: Span) -> Value {
        if span.file != self.file {
            return Value::Null;
        }
        json!({ "from": self.offset(span.start), "to": self.offset(span.end) })
    }

    pub fn label(&self, span: Span, message: &str) -> Value {
        let location = match self.sources[span.file].position(span.start as usize) {
            at if span.file == self.file => format!("{}:{}", at.line, at.column),
            _ => self.sources.location(span),
        };
        json!({ "range": self.range(span), "location": location, "message": message })
    }

    pub fn labels(&self, labels: &[Label]) -> Value {
        labels.iter().map(|label| self.label(label.span, &label.message)).collect()
    }

    pub fn edits(&self, edits: &[Edit]) -> Value {
        let edit = |Edit { span, text }: &Edit| json!({ "from": self.offset(span.start), "to": self.offset(span.end), "insert": text });
        edits.iter().map(edit).collect()
    }

    pub fn problems(&self, diagnostics: &[Diagnostic]) -> Value {
        Diagnostic::reported(diagnostics).map(|diagnostic| self.problem(diagnostic)).collect()
    }

    pub fn problem(&self, diagnostic: &Diagnostic) -> Value {
        let fixes = (diagnostic.suggestions.iter())
            .filter(|fix| fix.edits.iter().all(|edit| edit.span.file == self.file))
            .map(|fix| json!({ "message": fix.message, "edits": self.edits(&fix.edits) }));
        let severity = match diagnostic.severity() {
            Severity::Warning => "warning",
            Severity::Error | Severity::Usage => "error",
            Severity::Failure => "failure",
            Severity::Limit => "limit",
            Severity::Bug => "bug",
        };
        json!({
            "severity": severity,
            "code": diagnostic.code.as_str(),
            "message": diagnostic.message,
            "labels": self.labels(&diagnostic.labels),
            "notes": diagnostic.notes,
            "help": diagnostic.help,
            "fixes": Value::from_iter(fixes),
        })
    }
}
