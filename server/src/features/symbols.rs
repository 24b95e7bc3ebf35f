//! Document symbols, as a tree or flat, and workspace symbols.

use prop_analysis::ide::{Entry, EntryKind, outline, search};
use prop_logic::Cancel;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::library::Shelf;
use super::{Ranges, View};
use crate::snapshot::blocking;
use crate::workspace::Workspace;

pub fn of_document(view: &View) -> DocumentSymbolResponse {
    let entries = outline(&view.source);
    let mut ranges = view.ranges();
    if view.abilities.has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") {
        return DocumentSymbolResponse::Nested(entries.into_iter().map(|entry| nested(entry, &mut ranges)).collect());
    }
    let mut symbols = Vec::new();
    for entry in &entries {
        let children = entry.children.iter().map(|child| (child, Some(entry.name.clone())));
        for (entry, container) in std::iter::once((entry, None)).chain(children) {
            symbols.push(flat(entry, Location::new(view.text.uri.clone(), ranges.of(entry.span)), container));
        }
    }
    DocumentSymbolResponse::Flat(symbols)
}

pub async fn of_workspace(workspace: &Workspace, query: String) -> Result<Option<Vec<SymbolInformation>>> {
    let cancel = Cancel::default();
    let shelf = Shelf::new(workspace, &cancel);
    let encoding = workspace.abilities().encoding;
    let slot = workspace.library.slot().await;
    let work = move || {
        let sources = shelf.search(|_| true).sources;
        let convert = |(file, container, entry): (usize, _, Entry)| {
            let range = Ranges::new(&sources[file], encoding).of(entry.focus);
            Some(flat(&entry, Location::new(shelf.open.uri_of(&sources[file].path)?, range), container))
        };
        let symbols = search(&sources, query.trim()).into_iter().filter_map(convert).collect();
        drop(slot);
        Ok(Some(symbols))
    };
    blocking(cancel, work).await
}

#[expect(deprecated, reason = "the struct cannot be built without that field")]
fn nested(entry: Entry, ranges: &mut Ranges) -> DocumentSymbol {
    let selection_range = ranges.of(entry.focus);
    let range = ranges.of(entry.span);
    let children: Vec<_> = entry.children.into_iter().map(|child| nested(child, ranges)).collect();
    DocumentSymbol {
        name: entry.name,
        detail: Some(entry.detail).filter(|detail| !detail.is_empty()),
        kind: kind(entry.kind),
        tags: None,
        deprecated: None,
        range,
        selection_range,
        children: Some(children).filter(|children| !children.is_empty()),
    }
}

#[expect(deprecated, reason = "the struct cannot be built without that field")]
fn flat(entry: &Entry, location: Location, container_name: Option<String>) -> SymbolInformation {
    let name = entry.name.clone();
    let kind = kind(entry.kind);
    SymbolInformation { name, kind, tags: None, deprecated: None, location, container_name }
}

/// Only kinds from the first version of the protocol, which every client knows.
fn kind(kind: EntryKind) -> SymbolKind {
    match kind {
        EntryKind::Problem => SymbolKind::NAMESPACE,
        EntryKind::Set => SymbolKind::ENUM,
        EntryKind::Number => SymbolKind::CONSTANT,
        EntryKind::Atom => SymbolKind::BOOLEAN,
        EntryKind::Predicate => SymbolKind::FUNCTION,
        EntryKind::Sentence => SymbolKind::PROPERTY,
        EntryKind::Task => SymbolKind::FIELD,
        EntryKind::Question => SymbolKind::METHOD,
    }
}
