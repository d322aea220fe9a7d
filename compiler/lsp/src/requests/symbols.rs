//! The outline of a document, and the search for a declaration by its name.

use fgj_ide::{Cancelled, Kind, Symbol};
use gen_lsp_types as lsp;

use super::{Answer, Query};
use crate::document::Document;
use crate::workspace::{Workspace, without_repeats};

/// How many directories are searched, as a root may be someone's whole home.
const MOST_DIRECTORIES: usize = 5_000;

/// How many matches are sent. The editor asks again at each letter.
const MOST_MATCHES: usize = 500;

pub(super) fn in_document(
    query: &Query,
    _: lsp::DocumentSymbolParams,
) -> Answer<lsp::DocumentSymbolRequest> {
    let (classes, document) = (query.analysis.symbols(query.file), query.document);
    Ok(Some(match query.server.client.nested_symbols {
        true => classes.iter().map(|class| nested(class, document)).collect::<Vec<_>>().into(),
        false => flat(&classes, document, |_| true).collect::<Vec<_>>().into(),
    }))
}

/// Searches the open documents' directories and the roots. Java counts once a `.java` file is open.
pub(super) fn in_workspace(
    workspace: &Workspace,
    params: lsp::WorkspaceSymbolParams,
    is_unwanted: &dyn Fn() -> bool,
) -> Result<Vec<lsp::SymbolInformation>, Cancelled> {
    let mut files: Vec<_> = workspace.all_open().cloned().collect();
    let has_java = files.iter().any(|file| fgj_source::has_extension(file.document.name(), "java"));
    let open = workspace
        .all_open()
        .filter_map(|file| Some(file.document.path.as_ref()?.parent()?.to_owned()));
    for directory in open.chain(workspace.directories().take(MOST_DIRECTORIES)) {
        let extensions = ["fgj"].into_iter().chain(has_java.then_some("java"));
        files.extend(extensions.flat_map(|extension| workspace.sources_in(&directory, extension)));
        if is_unwanted() {
            return Err(Cancelled);
        }
    }
    let (wanted, mut found) = (params.query.to_lowercase(), Vec::new());
    let has_letters = |name: &str| {
        let mut letters = name.chars().flat_map(char::to_lowercase);
        wanted.chars().all(|next| letters.any(|letter| letter == next))
    };
    for file in without_repeats(files) {
        found.extend(flat(file.symbols(), &file.document, has_letters));
        if is_unwanted() {
            return Err(Cancelled);
        }
    }
    found.sort_by_cached_key(|symbol| {
        let name = symbol.base_symbol_information.name.to_lowercase();
        (!name.starts_with(&wanted), name.len())
    });
    found.truncate(MOST_MATCHES);
    Ok(found)
}

#[expect(deprecated, reason = "the struct has no default for that field")]
fn nested(symbol: &Symbol, document: &Document) -> lsp::DocumentSymbol {
    lsp::DocumentSymbol {
        name: symbol.name.clone(),
        detail: Some(symbol.detail.clone()),
        kind: kind(symbol.kind),
        range: document.range(symbol.span),
        selection_range: document.range(symbol.name_span),
        children: Some(symbol.members.iter().map(|member| nested(member, document)).collect()),
        tags: None,
        deprecated: None,
    }
}

/// The classes and members whose names pass the test.
#[expect(deprecated, reason = "the struct has no default for that field")]
fn flat(
    classes: &[Symbol],
    document: &Document,
    test: impl Fn(&str) -> bool,
) -> impl Iterator<Item = lsp::SymbolInformation> {
    let all = classes.iter().flat_map(|class| {
        [(class, None)]
            .into_iter()
            .chain(class.members.iter().map(|member| (member, Some(&class.name))))
    });
    all.filter(move |(symbol, _)| test(&symbol.name)).map(|(symbol, class)| {
        lsp::SymbolInformation {
            location: document.location(symbol.span),
            base_symbol_information: lsp::BaseSymbolInformation {
                name: symbol.name.clone(),
                kind: kind(symbol.kind),
                container_name: class.cloned(),
                tags: None,
            },
            deprecated: None,
        }
    })
}

fn kind(kind: Kind) -> lsp::SymbolKind {
    match kind {
        Kind::Class => lsp::SymbolKind::Class,
        Kind::Interface => lsp::SymbolKind::Interface,
        Kind::Field => lsp::SymbolKind::Field,
        Kind::Constructor => lsp::SymbolKind::Constructor,
        Kind::Method => lsp::SymbolKind::Method,
        Kind::Variable => lsp::SymbolKind::Variable,
    }
}
