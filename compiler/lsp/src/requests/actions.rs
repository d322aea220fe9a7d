//! Code actions: quick fixes, writing a method's signature or another typing, writing all types.

use fgj_source::{Edit, Span};
use gen_lsp_types::{self as lsp, CodeActionKind};
use lsp_server::ErrorCode;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Answer, Failure, Query};
use crate::diagnostics::Converter;
use crate::server::Server;

const ALL_TYPES: CodeActionKind = CodeActionKind::new("source.writeAllTypes");

pub(crate) const KINDS: [CodeActionKind; 3] =
    [CodeActionKind::QuickFix, CodeActionKind::RefactorRewrite, ALL_TYPES];

/// The command that makes the edit which is its argument, for an editor whose actions carry none.
pub(crate) const APPLY: &str = "fgj.applyEdit";

/// The command that writes all types in the document whose URI is its argument.
pub(crate) const WRITE_TYPES: &str = "fgj.writeTypes";

const WRITE_TYPES_TITLE: &str = "Write all types";

pub(super) fn actions(
    query: &Query,
    params: lsp::CodeActionParams,
) -> Answer<lsp::CodeActionRequest> {
    let (range, only, client) =
        (query.span(params.range), params.context.only, query.server.client);
    let is_wanted = |kind: CodeActionKind| {
        let is_within = |outer: &CodeActionKind| {
            *outer == CodeActionKind::Empty || format!("{kind}.").starts_with(&format!("{outer}."))
        };
        only.as_ref().is_none_or(|kinds| kinds.iter().any(is_within))
    };
    let mut actions = Vec::new();
    if is_wanted(CodeActionKind::QuickFix) {
        actions.extend(fixes(query, range));
    }
    if is_wanted(CodeActionKind::RefactorRewrite) {
        actions.extend(typings(query, range)?);
    }
    if is_wanted(ALL_TYPES) {
        actions.extend(all_types(query, only.is_some()));
    }
    let offered = |action: lsp::CodeAction| match client.action_literals {
        true => Some(action.into()),
        false if client.applies_edits => Some(
            action
                .command
                .unwrap_or_else(|| command(&action.title, APPLY, json!(action.edit)))
                .into(),
        ),
        false => None,
    };
    Ok(Some(actions.into_iter().filter_map(offered).collect()))
}

fn fixes(query: &Query, range: Span) -> Vec<lsp::CodeAction> {
    let client = query.server.client;
    let converter = Converter { program: query.program, sources: query.analysis.sources(), client };
    let fix = |fgj_ide::Fix { diagnostic, suggestion }| lsp::CodeAction {
        diagnostics: converter.convert(diagnostic, query.file).map(|one| vec![one]),
        is_preferred: client
            .preferred_actions
            .then(|| diagnostic.suggestions.first() == Some(suggestion)),
        ..action(
            query,
            capitalised(&suggestion.message),
            CodeActionKind::QuickFix,
            &suggestion.edits,
        )
    };
    query.analysis.fixes(range).map(fix).collect()
}

fn typings(query: &Query, range: Span) -> Result<Vec<lsp::CodeAction>, Failure> {
    let methods = &query.analysis.program().methods;
    let method = query.analysis.method_at(Span { end: range.start, ..range });
    let Some(method) = method.or_else(|| methods.position(|method| range.touches(method.span)))
    else {
        return Ok(Vec::new());
    };
    let typings = query.analysis.typings(method, query.budget)?.all.into_iter().enumerate();
    let choice = |(position, fgj_ide::Typing { signature, edits })| {
        let verb = if position == 0 { "Write this signature" } else { "Use this typing" };
        action(query, format!("{verb}: {signature}"), CodeActionKind::RefactorRewrite, &edits)
    };
    Ok(typings.filter(|(_, typing)| !typing.edits.is_empty()).map(choice).collect())
}

/// Editors ask for actions at every move of the cursor, so the edits of a whole file are sent only
/// if this kind `is_asked_for`. Otherwise a command fetches them.
fn all_types(query: &Query, is_asked_for: bool) -> Option<lsp::CodeAction> {
    let (title, uri) = (WRITE_TYPES_TITLE.to_owned(), json!(query.document.uri));
    if is_asked_for {
        let edits = query.analysis.all_types(query.file).ok().filter(|edits| !edits.is_empty())?;
        return Some(action(query, title, ALL_TYPES, &edits));
    }
    let command = Some(command(&title, WRITE_TYPES, uri));
    let is_offered = query.server.client.applies_edits && query.analysis.lacks_types(query.file);
    is_offered.then(|| lsp::CodeAction { title, kind: Some(ALL_TYPES), command, ..<_>::default() })
}

pub(super) fn execute(
    server: &mut Server,
    params: lsp::ExecuteCommandParams,
    is_unwanted: &dyn Fn() -> bool,
) -> Result<Value, Failure> {
    let argument = params.arguments.iter().flatten().next().unwrap_or(&Value::Null);
    let (label, edit) = match params.command.as_str() {
        APPLY => (None, Some(lsp::WorkspaceEdit::deserialize(argument)?)),
        WRITE_TYPES => {
            let edit =
                |query: &Query| Ok(query.workspace_edit(&query.analysis.all_types(query.file)?));
            let edit = server.query(&lsp::Uri::deserialize(argument)?, is_unwanted, edit)?;
            (Some(WRITE_TYPES_TITLE.to_owned()), edit)
        }
        _ => return Err(Failure::new(ErrorCode::InvalidParams, "fgj has no such command")),
    };
    let edit =
        edit.ok_or_else(|| Failure::new(ErrorCode::RequestFailed, "the file is not open"))?;
    let params = lsp::ApplyWorkspaceEditParams { label, edit, metadata: None };
    server.mailbox.request::<lsp::ApplyWorkspaceEditRequest>(params);
    Ok(Value::Null)
}

fn action(query: &Query, title: String, kind: CodeActionKind, edits: &[Edit]) -> lsp::CodeAction {
    lsp::CodeAction {
        title,
        kind: Some(kind),
        edit: Some(query.workspace_edit(edits)),
        ..<_>::default()
    }
}

fn command(title: &str, name: &str, argument: Value) -> lsp::Command {
    let (title, command) = (title.to_owned(), name.to_owned());
    lsp::Command { title, command, arguments: Some(vec![argument]), tooltip: None }
}

fn capitalised(message: &str) -> String {
    let mut letters = message.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
