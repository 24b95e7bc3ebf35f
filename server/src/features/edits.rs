//! Changes to documents, in the form that the client takes.

use lsp_types::{
    DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, TextEdit, Url, WorkspaceEdit,
};

use crate::capabilities::Capabilities;

pub struct Change {
    pub uri: Url,
    /// `None` for a file that is not open.
    pub version: Option<i32>,
    pub edits: Vec<TextEdit>,
}

/// With versions where the client takes them, so that it refuses to apply the edit to a later text.
pub fn workspace_edit(capabilities: &Capabilities, changes: Vec<Change>) -> WorkspaceEdit {
    if !capabilities.versioned_edits {
        return WorkspaceEdit::new(changes.into_iter().map(|change| (change.uri, change.edits)).collect());
    }
    let versioned = |Change { uri, version, edits }| TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
        edits: edits.into_iter().map(OneOf::Left).collect(),
    };
    let document_changes = Some(DocumentChanges::Edits(changes.into_iter().map(versioned).collect()));
    WorkspaceEdit { document_changes, ..WorkspaceEdit::default() }
}
