//! What the editor can do, and what the server offers it in return.

use gen_lsp_types as lsp;
use serde_json::Value;

use crate::requests::actions;

#[derive(Clone, Copy, Default)]
pub(crate) struct Client {
    pub action_literals: bool,
    pub preferred_actions: bool,
    pub applies_edits: bool,
    pub renames_files: bool,
    pub prepares_renames: bool,
    pub nested_symbols: bool,
    pub markdown: bool,
    pub related_information: bool,
    pub label_offsets: bool,
    pub refreshes_hints: bool,
    pub watches_files: bool,
    pub has_configuration: bool,
    pub registers_configuration: bool,
}

impl Client {
    /// Reads each capability by itself, so that one which is malformed or newer than our types costs
    /// nothing else.
    pub fn new(capabilities: &Value) -> Self {
        let at = |path: &str| capabilities.pointer(path).unwrap_or(&Value::Null);
        let can = |path: &str| at(path) == true;
        let list = |path: &str| at(path).as_array().map_or(&[][..], Vec::as_slice);
        let formats = list("/textDocument/hover/contentFormat");
        let format = formats.iter().find(|&format| format == "markdown" || format == "plaintext");
        Self {
            action_literals: at("/textDocument/codeAction/codeActionLiteralSupport").is_object(),
            preferred_actions: can("/textDocument/codeAction/isPreferredSupport"),
            applies_edits: can("/workspace/applyEdit"),
            renames_files: can("/workspace/workspaceEdit/documentChanges")
                && list("/workspace/workspaceEdit/resourceOperations").contains(&"rename".into()),
            prepares_renames: can("/textDocument/rename/prepareSupport"),
            nested_symbols: can("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            markdown: format.is_some_and(|format| format == "markdown"),
            related_information: can("/textDocument/publishDiagnostics/relatedInformation"),
            label_offsets: can(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            refreshes_hints: can("/workspace/inlayHint/refreshSupport"),
            watches_files: can("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            has_configuration: can("/workspace/configuration"),
            registers_configuration: can("/workspace/didChangeConfiguration/dynamicRegistration"),
        }
    }

    pub fn offer(self) -> lsp::ServerCapabilities {
        let strings = |all: &[&str]| all.iter().map(|&one| one.to_owned()).collect::<Vec<_>>();
        let sync = lsp::TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(lsp::TextDocumentSyncKind::Incremental),
            save: Some(true.into()),
            ..<_>::default()
        };
        let kinds = Some(actions::KINDS.to_vec());
        let actions = lsp::CodeActionOptions { code_action_kinds: kinds, ..<_>::default() };
        let rename = lsp::RenameOptions { prepare_provider: Some(true), ..<_>::default() };
        lsp::ServerCapabilities {
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            definition_provider: Some(true.into()),
            implementation_provider: Some(true.into()),
            references_provider: Some(true.into()),
            document_highlight_provider: Some(true.into()),
            document_symbol_provider: Some(true.into()),
            workspace_symbol_provider: Some(true.into()),
            inlay_hint_provider: Some(true.into()),
            completion_provider: Some(lsp::CompletionOptions {
                trigger_characters: Some(strings(&["."])),
                ..<_>::default()
            }),
            signature_help_provider: Some(lsp::SignatureHelpOptions {
                trigger_characters: Some(strings(&["(", ","])),
                ..<_>::default()
            }),
            code_action_provider: Some(if self.action_literals {
                actions.into()
            } else {
                true.into()
            }),
            rename_provider: Some(if self.prepares_renames { rename.into() } else { true.into() }),
            execute_command_provider: self.applies_edits.then(|| lsp::ExecuteCommandOptions {
                commands: strings(&[actions::APPLY, actions::WRITE_TYPES]),
                ..<_>::default()
            }),
            ..<_>::default()
        }
    }

    /// What the server asks to be told of.
    pub fn registrations(self) -> Vec<lsp::Registration> {
        let registration = |method: &str, options| lsp::Registration {
            id: method.to_owned(),
            method: method.to_owned(),
            register_options: Some(options),
        };
        let watcher = |glob: &str| lsp::FileSystemWatcher {
            glob_pattern: glob.to_owned().into(),
            kind: None,
        };
        let watchers = ["**/*.fgj", "**/*.java", "**/fgj.files"].map(watcher).to_vec();
        let files = serde_json::json!(lsp::DidChangeWatchedFilesRegistrationOptions { watchers });
        let files =
            self.watches_files.then(|| registration("workspace/didChangeWatchedFiles", files));
        let section = serde_json::json!({ "section": crate::settings::SECTION });
        let settings = self
            .registers_configuration
            .then(|| registration("workspace/didChangeConfiguration", section));
        files.into_iter().chain(settings).collect()
    }
}
