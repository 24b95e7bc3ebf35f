//! Navigation and editing. These requests need only the text, so they do not wait for expansion or verdicts.

#[path = "../features/completion.rs"]
pub mod completion;
#[path = "../features/formatting.rs"]
pub mod formatting;
#[path = "../files/mod.rs"]
mod library;
#[path = "../features/navigation.rs"]
pub mod navigation;
#[path = "../features/rename.rs"]
pub mod rename;
#[path = "../features/semantic.rs"]
pub mod semantic;
#[path = "../features/structure.rs"]
pub mod structure;
#[path = "../features/symbols.rs"]
pub mod symbols;

use std::sync::Arc;

use prop_analysis::ide::Project;
use prop_analysis::{Location, ROOT, Source};
use prop_logic::Cancel;
use prop_syntax::Span;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{self as lsp, *};

pub use self::library::Library;
use self::library::Shelf;
use crate::capabilities::Abilities;
use crate::positions::{Encoding, Positions};
use crate::snapshot::blocking;
use crate::text::Text;
use crate::workspace::Workspace;

/// Adds this module's features to `others`.
pub fn offered(abilities: &Abilities, others: ServerCapabilities) -> ServerCapabilities {
    let rename = RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
    let folders =
        WorkspaceFoldersServerCapabilities { supported: Some(true), change_notifications: Some(OneOf::Left(true)) };
    ServerCapabilities {
        completion_provider: Some(completion::options()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_link_provider: Some(DocumentLinkOptions {
            resolve_provider: Some(false),
            work_done_progress_options: Default::default(),
        }),
        rename_provider: Some(match abilities.has("/textDocument/rename/prepareSupport") {
            true => OneOf::Right(rename),
            false => OneOf::Left(true),
        }),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(semantic::options().into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        workspace: Some(WorkspaceServerCapabilities { workspace_folders: Some(folders), file_operations: None }),
        ..others
    }
}

/// One version of a document, with the other files as they were at that moment.
pub struct View {
    text: Arc<Text>,
    source: Arc<Source>,
    shelf: Shelf,
    abilities: Arc<Abilities>,
    style: Option<prop_syntax::Style>,
}

impl Workspace {
    /// Answers a request about the text as it is now, on another thread. `None` if the document is not open.
    pub async fn view<T: Send + 'static>(
        &self,
        uri: &Url,
        work: impl FnOnce(&View) -> Result<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(text) = self.document(uri).map(|document| document.text()) else { return Ok(None) };
        let cancel = Cancel::default();
        let shelf = Shelf::new(self, &cancel);
        let abilities = self.abilities();
        let style = self.settings().style;
        let slot = self.library.slot().await;
        blocking(cancel, move || (work(&View { source: text.source(), text, shelf, abilities, style }), slot).0).await
    }
}

impl View {
    /// The document and what it imports.
    fn project(&self) -> Project {
        Project::new(self.source.clone(), &self.shelf)
    }

    fn offset(&self, position: Position) -> u32 {
        Positions::new(&self.source, self.abilities.encoding).offset(position)
    }

    fn ranges(&self) -> Ranges<'_> {
        Ranges::new(&self.source, self.abilities.encoding)
    }

    fn uri_of(&self, project: &Project, file: usize) -> Option<Url> {
        if file == ROOT { Some(self.text.uri.clone()) } else { self.shelf.open.uri_of(&project.file(file).path) }
    }

    /// It is quickest if those of one file are adjacent.
    fn locations(&self, project: &Project, locations: &[Location]) -> Vec<lsp::Location> {
        let mut converted = Vec::new();
        for same in locations.chunk_by(|a, b| a.file == b.file) {
            let Some(uri) = self.uri_of(project, same[0].file) else { continue };
            let mut ranges = Ranges::new(project.file(same[0].file), self.abilities.encoding);
            converted.extend(same.iter().map(|it| lsp::Location::new(uri.clone(), ranges.of(it.span))));
        }
        converted
    }
}

/// Converts many spans. It counts on from the last position, so that a very long line is not scanned for each.
struct Ranges<'a> {
    source: &'a Source,
    encoding: Encoding,
    offset: u32,
    position: Position,
}

impl<'a> Ranges<'a> {
    fn new(source: &'a Source, encoding: Encoding) -> Self {
        Self { source, encoding, offset: 0, position: Position::default() }
    }

    fn of(&mut self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    fn position(&mut self, offset: u32) -> Position {
        let text = &self.source.text;
        let line = self.source.lines.line_of(offset);
        if line as u32 != self.position.line {
            self.offset = self.source.lines.span(text, line).start;
            self.position = Position::new(line as u32, 0);
        }
        let between = Span { start: offset.min(self.offset), end: offset.max(self.offset) }.text(text);
        let units = if self.encoding == Encoding::Utf8 { between.len() } else { between.encode_utf16().count() } as u32;
        let column = self.position.character;
        self.position.character = if offset < self.offset { column - units } else { column + units };
        self.offset = offset;
        self.position
    }
}
