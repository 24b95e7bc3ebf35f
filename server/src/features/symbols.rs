//! Document symbols, as a tree or flat, and workspace symbols.

use lsp_types::*;
use prop_analysis::ide::{Entry, EntryKind, outline, search};

use crate::positions::Positions;
use crate::snapshot::{Context, TextSnapshot};

pub fn of_document(snapshot: &TextSnapshot) -> DocumentSymbolResponse {
    let entries = outline(&snapshot.source);
    let positions = snapshot.positions();
    if snapshot.capabilities.nested_symbols {
        return DocumentSymbolResponse::Nested(entries.into_iter().map(|entry| nested(entry, &positions)).collect());
    }
    let mut symbols = Vec::new();
    for entry in &entries {
        let children = entry.children.iter().map(|child| (child, Some(entry.name.clone())));
        for (entry, container) in std::iter::once((entry, None)).chain(children) {
            symbols.push(flat(entry, Location::new(snapshot.text.uri.clone(), positions.range(entry.span)), container));
        }
    }
    DocumentSymbolResponse::Flat(symbols)
}

pub fn of_workspace(context: &Context, query: &str) -> Vec<SymbolInformation> {
    let sources = context.files.search(|_| true, &context.cancel).sources;
    let convert = |(file, container, entry): (usize, _, Entry)| {
        let range = Positions::new(&sources[file], context.capabilities.encoding).range(entry.focus);
        Some(flat(&entry, Location::new(context.files.uri_of(&sources[file].path)?, range), container))
    };
    search(&sources, query.trim()).into_iter().filter_map(convert).collect()
}

#[expect(deprecated, reason = "the struct cannot be built without that field")]
fn nested(entry: Entry, positions: &Positions) -> DocumentSymbol {
    let selection_range = positions.range(entry.focus);
    let range = positions.range(entry.span);
    let children: Vec<_> = entry.children.into_iter().map(|child| nested(child, positions)).collect();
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
