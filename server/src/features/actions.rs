//! Code actions: the fixes of the findings at the cursor, then the analysis's other actions.

use std::time::Duration;

use prop_syntax::{Edit, Span};
use tower_lsp::lsp_types::*;

use super::diagnostics::diagnostic;
use crate::commands::command;
use crate::snapshot::Snapshot;

/// Editors ask on every move of the cursor.
const TIME: Duration = Duration::from_millis(300);

pub fn at(snapshot: &Snapshot, params: &CodeActionParams) -> Vec<CodeActionOrCommand> {
    let span = snapshot.positions().span(params.range);
    let is_wanted = |action: &CodeAction| {
        let kind = action.kind.as_ref().map_or("", CodeActionKind::as_str);
        let covers = |wanted: &CodeActionKind| {
            kind.strip_prefix(wanted.as_str()).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        params.context.only.as_ref().is_none_or(|only| only.is_empty() || only.iter().any(covers))
    };
    fixes(snapshot, span).into_iter().filter(is_wanted).map(Into::into).collect()
}

/// A fix is offered anywhere on the lines of its finding, since a one-character mark is hard to hit.
fn fixes(snapshot: &Snapshot, span: Span) -> Vec<CodeAction> {
    let (lines, positions) = (&snapshot.program.root().lines, snapshot.positions());
    let mut findings = snapshot.findings();
    findings.retain(|finding| {
        let marked = finding.diagnostic.span;
        lines.line_of(marked.start) <= lines.line_of(span.end) && lines.line_of(span.start) <= lines.line_of(marked.end)
    });
    findings.sort_by_key(|finding| !finding.diagnostic.span.touches(span.start));
    let mut actions = Vec::new();
    for finding in &findings {
        actions.extend(finding.diagnostic.fixes.iter().map(|fix| {
            CodeAction {
                title: fix.title.clone(),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![diagnostic(snapshot, positions, finding)]),
                edit: Some(workspace_edit(snapshot, &fix.edits)),
                is_preferred: (finding.diagnostic.fixes.len() == 1
                    && snapshot.abilities.has("/textDocument/codeAction/isPreferredSupport"))
                .then_some(true),
                ..CodeAction::default()
            }
        }));
    }
    actions
}

/// With a version where the client takes one, so that it refuses to apply the edit to a later text.
fn workspace_edit(snapshot: &Snapshot, edits: &[Edit]) -> WorkspaceEdit {
    let (uri, edits) = (snapshot.uri.clone(), snapshot.text_edits(edits));
    if !snapshot.abilities.has("/workspace/workspaceEdit/documentChanges") {
        return WorkspaceEdit::new([(uri, edits)].into());
    }
    let text_document = OptionalVersionedTextDocumentIdentifier { uri, version: snapshot.version };
    let change = TextDocumentEdit { text_document, edits: edits.into_iter().map(OneOf::Left).collect() };
    WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(vec![change])), ..WorkspaceEdit::default() }
}
