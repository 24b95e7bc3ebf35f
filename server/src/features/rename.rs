//! Rename, across the files of the workspace.

use prop_analysis::ide::Project;
use prop_analysis::{Files, ROOT};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::library::has_import;
use super::{Ranges, View};
use crate::snapshot::refusal;
use crate::workspace::Workspace;

const TOO_LARGE: &str = "The workspace is too large to search in full, so a distant file that imports this one may \
    still have the old name. Open a smaller folder to be sure.";

pub fn prepare(view: &View, position: Position) -> Option<PrepareRenameResponse> {
    let span = view.project().prepare_rename(view.offset(position))?;
    Some(PrepareRenameResponse::Range(view.ranges().of(span)))
}

pub async fn rename(workspace: &Workspace, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
    let TextDocumentPositionParams { text_document, position } = params.text_document_position;
    let work = move |view: &View| {
        view.shelf.forget();
        let found = view.shelf.search(has_import);
        let project = Project::with_workspace(view.source.clone(), &view.shelf, found.sources);
        Ok(Some((edit(view, &project, position, &params.new_name)?, found.is_complete)))
    };
    let Some((edit, is_complete)) = workspace.view(&text_document.uri, work).await? else { return Ok(None) };
    if !is_complete {
        workspace.client.show_message(MessageType::WARNING, TOO_LARGE).await;
    }
    Ok(Some(edit))
}

/// With versions where the client takes them, so that it refuses to apply the edit to a later text.
fn edit(view: &View, project: &Project, position: Position, new_name: &str) -> Result<WorkspaceEdit> {
    let mut changes = Vec::new();
    for (file, edits) in project.rename(view.offset(position), new_name).map_err(refusal)? {
        let source = project.file(file);
        let uri = view.uri_of(project, file).ok_or_else(|| refusal(format!("{} cannot be edited.", source.name())))?;
        let open =
            if file == ROOT { Some(&view.text) } else { view.shelf.open.0.get(&view.shelf.identity(&source.path)) };
        let mut ranges = Ranges::new(source, view.abilities.encoding);
        let edits: Vec<_> = edits.into_iter().map(|edit| TextEdit::new(ranges.of(edit.span), edit.text)).collect();
        changes.push((OptionalVersionedTextDocumentIdentifier { uri, version: open.map(|text| text.version) }, edits));
    }
    if !view.abilities.has("/workspace/workspaceEdit/documentChanges") {
        return Ok(WorkspaceEdit::new(changes.into_iter().map(|(document, edits)| (document.uri, edits)).collect()));
    }
    let versioned = |(text_document, edits): (_, Vec<TextEdit>)| TextDocumentEdit {
        text_document,
        edits: edits.into_iter().map(OneOf::Left).collect(),
    };
    let document_changes = Some(DocumentChanges::Edits(changes.into_iter().map(versioned).collect()));
    Ok(WorkspaceEdit { document_changes, ..WorkspaceEdit::default() })
}
