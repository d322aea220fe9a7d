//! Publishing diagnostics, and taking them back.

use std::collections::BTreeMap;
use std::rc::Rc;

use fgj_source::{Diagnostic, FileId, Severity, Sources, Span};
use gen_lsp_types as lsp;

use crate::capabilities::Client;
use crate::mailbox::Mailbox;
use crate::programs::Analysed;
use crate::workspace::{File, Workspace};

/// An editor shows no more than this for one file, and is slowed by more.
const MOST_SHOWN: usize = 500;

/// What the editor was last told, by URI.
pub(crate) struct Published<'m> {
    mailbox: &'m Mailbox,
    told: BTreeMap<String, Publication>,
}

struct Publication {
    file: Rc<File>,
    /// The open document whose program it came from.
    owner: lsp::Uri,
    params: lsp::PublishDiagnosticsParams,
}

impl<'m> Published<'m> {
    pub fn new(mailbox: &'m Mailbox) -> Self {
        Self { mailbox, told: BTreeMap::new() }
    }

    /// Brings the editor up to date on `owner`, and on the files of its program that are not open.
    pub fn update(
        &mut self,
        owner: &lsp::Uri,
        program: &Analysed,
        workspace: &Workspace,
        client: Client,
    ) {
        let has = |uri: &lsp::Uri| program.files.iter().any(|(_, file)| file.document.uri == *uri);
        self.withdraw_where(|last| last.owner == *owner && !has(&last.params.uri));
        for (id, file) in &program.files {
            let uri = &file.document.uri;
            if workspace.is_open(file) && uri != owner {
                continue;
            }
            let diagnostics: Vec<_> = program.snapshot.with(|analysis| {
                let converter = Converter { program, sources: analysis.sources(), client };
                let all = analysis.diagnostics.iter();
                let here =
                    all.filter(|d| converter.place(d).map_or(uri == owner, |at| at.file == *id));
                here.filter_map(|d| converter.convert(d, *id)).take(MOST_SHOWN).collect()
            });
            if uri != owner && diagnostics.is_empty() && !self.told.contains_key(&uri.0) {
                continue;
            }
            // The editor may take two spellings for one file, so the old one must be cleared first.
            self.withdraw_where(|last| {
                last.params.uri != *uri
                    && last.file.is_same_as(file)
                    && !workspace.is_open(&last.file)
            });
            let params = lsp::PublishDiagnosticsParams {
                uri: uri.clone(),
                version: file.version,
                diagnostics,
            };
            let new =
                Publication { file: Rc::clone(file), owner: owner.clone(), params: params.clone() };
            if self.told.insert(uri.to_string(), new).is_none_or(|last| last.params != params) {
                self.mailbox.notify::<lsp::PublishDiagnosticsNotification>(params);
            }
        }
    }

    /// Clears all that came from a document that is closed.
    pub fn withdraw(&mut self, owner: &lsp::Uri) {
        self.withdraw_where(|last| last.owner == *owner);
    }

    /// From now on a document that was opened answers for its own diagnostics.
    pub fn hand_over(&mut self, opened: &File, workspace: &Workspace) {
        self.withdraw_where(|last| last.file.is_same_as(opened) && !workspace.is_open(&last.file));
        if let Some(last) = self.told.get_mut(&opened.document.uri.0) {
            last.owner = opened.document.uri.clone();
        }
    }

    fn withdraw_where(&mut self, test: impl Fn(&Publication) -> bool) {
        for (uri, _) in self.told.extract_if(.., |_, last| test(last)) {
            let nothing = lsp::PublishDiagnosticsParams {
                uri: uri.into(),
                version: None,
                diagnostics: Vec::new(),
            };
            self.mailbox.notify::<lsp::PublishDiagnosticsNotification>(nothing);
        }
    }
}

pub(crate) struct Converter<'c> {
    pub program: &'c Analysed,
    pub sources: &'c Sources,
    pub client: Client,
}

impl Converter<'_> {
    /// A diagnostic stands at its first label in the user's text.
    fn primary(&self, diagnostic: &Diagnostic) -> Option<usize> {
        diagnostic.labels.iter().position(|label| self.program.file(label.span.file).is_some())
    }

    fn place(&self, diagnostic: &Diagnostic) -> Option<Span> {
        Some(diagnostic.labels[self.primary(diagnostic)?].span)
    }

    /// One without a place stands at the start of `file`.
    pub fn convert(&self, diagnostic: &Diagnostic, file: FileId) -> Option<lsp::Diagnostic> {
        let primary = self.primary(diagnostic);
        let span = self.place(diagnostic).unwrap_or(Span { file, start: 0, end: 0 });
        let (mut lines, mut related) = (vec![diagnostic.message.clone()], Vec::new());
        for (position, label) in diagnostic.labels.iter().enumerate() {
            let message = if label.message.is_empty() { "also here" } else { &label.message };
            match self.program.file(label.span.file) {
                _ if primary == Some(position) => lines.push(label.message.clone()),
                Some(file) if self.client.related_information => {
                    let (location, message) =
                        (file.document.location(label.span), message.to_owned());
                    related.push(lsp::DiagnosticRelatedInformation { location, message });
                }
                _ => lines.push(format!("{}: {message}", self.sources.location(label.span))),
            }
        }
        lines.extend(diagnostic.notes.iter().cloned());
        lines.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
        lines.retain(|line| !line.is_empty());
        Some(lsp::Diagnostic {
            range: self.program.file(span.file)?.document.range(span),
            severity: Some(match diagnostic.severity() {
                Severity::Warning | Severity::Limit => lsp::DiagnosticSeverity::Warning,
                _ => lsp::DiagnosticSeverity::Error,
            }),
            code: Some(diagnostic.code.as_str().to_owned().into()),
            source: Some("fgj".to_owned()),
            message: lines.join("\n").into(),
            related_information: self.client.related_information.then_some(related),
            code_description: None,
            tags: None,
            data: None,
        })
    }
}
